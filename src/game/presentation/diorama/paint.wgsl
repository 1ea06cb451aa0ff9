// Vertex colour under one sun and a sky. A top face in full sun shows exactly its own colour.

#import bevy_pbr::{
    forward_io::VertexOutput,
    mesh_view_bindings::{lights, view},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows::fetch_directional_shadow,
}

const SKY: vec3<f32> = vec3(0.60, 0.61, 0.68);
const BOUNCE: vec3<f32> = vec3(0.44, 0.38, 0.35);

// The height of the point that the adventure's camera looks at.
const EYE_LEVEL: f32 = 0.9;

// Whether a point is within a cone from the camera to the player, dithered towards its edge.
fn hides_the_focus(point: vec3<f32>, pixel: vec2<f32>) -> bool {
    let forward = -view.world_from_view[2].xyz;
    let focus = (EYE_LEVEL - view.world_position.y) / forward.y;
    let offset = point - view.world_position;
    let along = dot(offset, forward);
    let off_axis = length(offset - forward * along) * focus / along;
    let noise = fract(52.9829189 * fract(dot(floor(pixel), vec2(0.06711056, 0.00583715))));
    return focus < 40.0 && point.y > 1.3 && along < focus - 1.8 && off_axis < 1.7 + 0.9 * noise;
}

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    if in.color.a < 0.9 && hides_the_focus(in.world_position.xyz, in.position.xy) {
        discard;
    }
    // A mark has no normal: it is a sign to the player, and takes no light.
    if dot(in.world_normal, in.world_normal) < 0.01 {
        return vec4(in.color.rgb, 1.0);
    }
    let normal = normalize(in.world_normal);
    let sun = lights.directional_lights[0].direction_to_light;
    var sunlight = max(dot(normal, sun), 0.0) / sun.y;
    if (lights.directional_lights[0].flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u {
        let depth = (view.view_from_world * in.world_position).z;
        sunlight *= fetch_directional_shadow(0u, in.world_position, normal, depth, in.position.xy);
    }
    let light = mix(BOUNCE, SKY, normal.y * 0.5 + 0.5) + (1.0 - SKY) * sunlight;
    return vec4(in.color.rgb * light, 1.0);
}
