// Vertex colour under one sun and a sky. At noon a top face in full sun shows exactly its own colour.
//
// A vertex's uv.x is how far the wind moves it. Its uv.y is its finish: 0 plain, -1 shining,
// -2 in front of all else, and from 1 up water, with the depth added.

#import bevy_pbr::{
    forward_io::{Vertex, VertexOutput},
    mesh_functions,
    mesh_view_bindings::{lights, view},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows::fetch_directional_shadow,
    view_transformations::position_world_to_clip,
}

struct Air {
    sky: vec3<f32>,
    time: f32,
    bounce: vec3<f32>,
    shine: f32,
    sun: vec3<f32>,
    contact: f32,
    horizon: vec3<f32>,
    has_hero: f32,
    hero: vec3<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> air: Air;

@vertex
fn vertex(in: Vertex) -> VertexOutput {
    var out: VertexOutput;
    let place = mesh_functions::get_world_from_local(in.instance_index);
    var at = mesh_functions::mesh_position_local_to_world(place, vec4(in.position, 1.0)).xyz;
    let gust = sin(air.time * 1.5 + at.x * 0.3 + at.z * 0.2) + 0.4 * sin(air.time * 2.9 + at.x * 0.9 - at.z * 0.7);
    at += vec3(0.9, 0.0, 0.45) * gust * in.uv.x;
    out.world_position = vec4(at, 1.0);
    // Along the line of sight, so that it stays in its place on the screen.
    out.position = position_world_to_clip(at + select(0.0, 2.0, in.uv.y < -1.5) * normalize(view.world_position - at));
    out.world_normal = mesh_functions::mesh_normal_local_to_world(in.normal, in.instance_index);
    out.uv = in.uv;
    out.color = in.color;
#ifdef VERTEX_OUTPUT_INSTANCE_INDEX
    out.instance_index = in.instance_index;
#endif
    return out;
}

// Whether a point lies between the camera and the hero's body, dithered at its outline.
fn hides_the_hero(point: vec3<f32>, pixel: vec2<f32>) -> bool {
    let sight = point - view.world_position;
    let to_hero = air.hero - view.world_position;
    let beyond = dot(to_hero.xz, sight.xz) / dot(sight.xz, sight.xz);
    let passing = sight * beyond - to_hero;
    let miss = length(vec2(length(passing.xz), passing.y - clamp(passing.y, 0.35, 1.2)));
    let noise = fract(52.9829189 * fract(dot(floor(pixel), vec2(0.06711056, 0.00583715))));
    return point.y > 0.7 && (beyond - 1.0) * length(sight.xz) > 0.45 && miss < 0.72 + 0.22 * noise;
}

// Surf runs up the shallows, and farther out small crests come and go.
fn water(colour: vec3<f32>, at: vec3<f32>, depth: f32) -> vec3<f32> {
    let swell = sin(at.x * 0.55 + air.time * 0.5) + sin(at.z * 0.7 - air.time * 0.4);
    let lapping = depth - 0.05 - 0.022 * sin(air.time * 1.1 + swell);
    let breaker = fract(depth * 3.6 + air.time * 0.13 + swell * 0.09);
    let surf = smoothstep(0.0, 0.03, breaker) * (1.0 - smoothstep(0.05, 0.2, breaker)) * (1.0 - smoothstep(0.15, 0.6, depth));
    let crest = sin(at.x * 0.9 + swell * 1.3 + air.time * 0.35) * sin(at.z * 2.6 + swell * 1.7 + air.time * 0.8);
    let away = distance(at, view.world_position);
    let crests = 0.2 * smoothstep(0.9, 0.96, crest) * (1.0 - smoothstep(40.0, 170.0, away));
    let foam = max(1.0 - smoothstep(0.0, 0.012, lapping), max(0.7 * surf, crests));
    let lit = mix(colour * (1.0 + 0.025 * swell), vec3(0.95), foam) * (air.sky + air.sun);
    return mix(lit, air.horizon, 0.85 * smoothstep(120.0, 650.0, away));
}

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
#ifdef YIELDING
    if in.color.a < 0.9 && air.has_hero > 0.5 && hides_the_hero(in.world_position.xyz, in.position.xy) {
        discard;
    }
#endif
#ifdef WATER
    if in.uv.y > 0.5 {
        return vec4(water(in.color.rgb, in.world_position.xyz, in.uv.y - 1.0), 1.0);
    }
#endif
    // A mark has no normal: it is a sign to the player, and takes no light.
    if dot(in.world_normal, in.world_normal) < 0.01 {
        return vec4(in.color.rgb * select(1.0, air.shine, abs(in.uv.y + 1.0) < 0.5), 1.0);
    }
    let normal = normalize(in.world_normal);
    let sun = lights.directional_lights[0].direction_to_light;
    var sunlight = min(max(dot(normal, sun), 0.0) / sun.y, 1.3);
#ifdef SHADOWED
    if (lights.directional_lights[0].flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u {
        let depth = (view.view_from_world * in.world_position).z;
        sunlight *= fetch_directional_shadow(0u, in.world_position, normal, depth, in.position.xy);
    }
#endif
    // Less of the sky is seen from the foot of whatever stands on the ground.
    let foot = air.contact * (1.0 - max(normal.y, 0.0)) * (1.0 - smoothstep(0.0, 0.4, abs(in.world_position.y)));
    let light = mix(air.bounce, air.sky, normal.y * 0.5 + 0.5) * (1.0 - 0.5 * foot) + air.sun * sunlight;
    return vec4(in.color.rgb * light, 1.0);
}
