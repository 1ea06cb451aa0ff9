// Vertex colour under one sun and a sky. A top face in full sun shows exactly its own colour.

#import bevy_pbr::{
    forward_io::VertexOutput,
    mesh_view_bindings::{lights, view},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows::fetch_directional_shadow,
}

const SKY: vec3<f32> = vec3(0.60, 0.61, 0.68);
const BOUNCE: vec3<f32> = vec3(0.44, 0.38, 0.35);

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    // A mark has no normal: it is a sign to the player, and takes no light.
    if dot(in.world_normal, in.world_normal) < 0.01 {
        return in.color;
    }
    let normal = normalize(in.world_normal);
    let sun = lights.directional_lights[0].direction_to_light;
    var sunlight = max(dot(normal, sun), 0.0) / sun.y;
    if (lights.directional_lights[0].flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u {
        let depth = (view.view_from_world * in.world_position).z;
        sunlight *= fetch_directional_shadow(0u, in.world_position, normal, depth, in.position.xy);
    }
    let light = mix(BOUNCE, SKY, normal.y * 0.5 + 0.5) + (1.0 - SKY) * sunlight;
    return vec4(in.color.rgb * light, in.color.a);
}
