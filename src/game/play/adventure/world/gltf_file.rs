//! Reads a designer's glTF model into the game's flat-coloured style.
//!
//! Each triangle takes one colour: its material's, times its vertex colour, times its PNG texture
//! at its middle. That is how low-poly kits are painted. Skins and animations are left out.

use std::{error::Error, path::Path};

use bevy::{
    asset::RenderAssetUsages,
    image::{CompressedImageFormats, ImageSampler, ImageType},
    prelude::*,
};
use content::palette::Colour;
use gltf::{Gltf, Node, buffer, image, mesh::Mode};

use crate::game::presentation::diorama::Model;

const MAX_BYTES: u64 = 64 << 20;
const MAX_TRIANGLES: usize = 200_000;
const MAX_NODES: usize = 10_000;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn read_file(path: &Path) -> Outcome<Vec<u8>> {
    let file = path.metadata()?;
    if !file.is_file() || file.len() > MAX_BYTES {
        return Err(format!(
            "a model's files must be ordinary ones of at most {} MiB",
            MAX_BYTES >> 20
        )
        .into());
    }
    Ok(std::fs::read(path)?)
}

fn fetch(uri: &str, beside: &Path) -> Outcome<Vec<u8>> {
    match uri.strip_prefix("data:").and_then(|data| data.split_once(";base64,")) {
        Some((_, encoded)) => Ok(data_encoding::BASE64.decode(encoded.as_bytes())?),
        None => read_file(&beside.with_file_name(uri.replace("%20", " "))),
    }
}

pub(super) fn read(path: &Path) -> Outcome<Model> {
    let bytes = read_file(path)?;
    // The library indexes by numbers in the file, and not all of those are validated.
    std::panic::catch_unwind(|| convert(&bytes, path))
        .unwrap_or_else(|_| Err("the file is damaged; export it again".into()))
}

fn convert(bytes: &[u8], path: &Path) -> Outcome<Model> {
    let Gltf { document, blob } = Gltf::from_slice(bytes)?;
    let load = |buffer: buffer::Buffer| match buffer.source() {
        buffer::Source::Bin => blob.clone().ok_or("the file has no binary part".into()),
        buffer::Source::Uri(uri) => fetch(uri, path),
    };
    let buffers = document.buffers().map(load).collect::<Outcome<Vec<_>>>()?;
    let decode = |image: image::Image| {
        let bytes = match image.source() {
            image::Source::View { view, .. } => buffers
                .get(view.buffer().index())?
                .get(view.offset()..view.offset() + view.length())?
                .to_vec(),
            image::Source::Uri { uri, .. } => fetch(uri, path).ok()?,
        };
        Image::from_buffer(
            &bytes,
            ImageType::Extension("png"),
            CompressedImageFormats::NONE,
            true,
            ImageSampler::Default,
            RenderAssetUsages::MAIN_WORLD,
        )
        .ok()
    };
    let images: Vec<Option<Image>> = document.images().map(decode).collect();

    let scene = document
        .default_scene()
        .or_else(|| document.scenes().next())
        .ok_or("the file has no scene")?;
    let mut pending: Vec<(Node, Mat4)> = scene.nodes().map(|node| (node, Mat4::IDENTITY)).collect();
    let (mut model, mut triangles) = (Model::default(), 0);
    for _ in 0..MAX_NODES {
        let Some((node, parent)) = pending.pop() else { return Ok(model) };
        let matrix = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        pending.extend(node.children().map(|child| (child, matrix)));
        for primitive in node
            .mesh()
            .iter()
            .flat_map(gltf::Mesh::primitives)
            .filter(|primitive| primitive.mode() == Mode::Triangles)
        {
            triangles += primitive
                .indices()
                .or(primitive.get(&gltf::Semantic::Positions))
                .map_or(0, |accessor| accessor.count() / 3);
            if triangles > MAX_TRIANGLES {
                return Err(format!(
                    "the model has more than {MAX_TRIANGLES} triangles; simplify it"
                )
                .into());
            }
            add_primitive(&mut model, &primitive, matrix, &buffers, &images)
                .ok_or("a mesh in the file is damaged")?;
        }
    }
    Err(format!("the model has more than {MAX_NODES} nodes; simplify it").into())
}

fn add_primitive(
    model: &mut Model,
    primitive: &gltf::Primitive,
    matrix: Mat4,
    buffers: &[Vec<u8>],
    images: &[Option<Image>],
) -> Option<()> {
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    let positions: Vec<Vec3> =
        reader.read_positions()?.map(|position| matrix.transform_point3(position.into())).collect();
    let indices: Vec<u32> = reader.read_indices().map_or_else(
        || (0..positions.len() as u32).collect(),
        |indices| indices.into_u32().collect(),
    );
    let tints: Vec<[f32; 3]> =
        reader.read_colors(0).map(|colours| colours.into_rgb_f32().collect()).unwrap_or_default();
    let uvs: Vec<[f32; 2]> =
        reader.read_tex_coords(0).map(|uvs| uvs.into_f32().collect()).unwrap_or_default();
    let material = primitive.material().pbr_metallic_roughness();
    let texture = material
        .base_color_texture()
        .and_then(|info| images.get(info.texture().source().index())?.as_ref());
    for triangle in
        indices.as_chunks::<3>().0.iter().map(|triangle| triangle.map(|index| index as usize))
    {
        let mut corners = [
            *positions.get(triangle[0])?,
            *positions.get(triangle[1])?,
            *positions.get(triangle[2])?,
        ];
        if matrix.determinant() < 0.0 {
            corners.reverse();
        }
        let middle = triangle
            .iter()
            .filter_map(|&index| uvs.get(index))
            .map(|&uv| Vec2::from(uv))
            .sum::<Vec2>()
            / 3.0;
        let texel = texture.and_then(|image| {
            let pixel = (middle.rem_euclid(Vec2::ONE) * image.size_f32()).as_uvec2();
            image.get_color_at(pixel.x, pixel.y).ok()
        });
        let linear = Vec4::from(material.base_color_factor()).truncate()
            * tints.get(triangle[0]).map_or(Vec3::ONE, |&tint| tint.into())
            * texel.map_or(Vec3::ONE, |colour| colour.to_linear().to_vec3());
        model.face(
            &corners,
            Colour(Srgba::from(LinearRgba::from_vec3(linear)).to_u8_array_no_alpha()),
        );
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_is_placed_and_coloured_and_damage_is_an_error() {
        let corners: Vec<u8> = [0.0_f32, 0., 0., 1., 0., 0., 0., 1., 0.]
            .iter()
            .flat_map(|number| number.to_le_bytes())
            .collect();
        let text = format!(
            r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}], "nodes": [{{"mesh": 0, "translation": [0, 2, 0]}}],
            "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}, "material": 0}}]}}],
            "materials": [{{"pbrMetallicRoughness": {{"baseColorFactor": [1, 0, 0, 1]}}}}],
            "accessors": [{{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]}}],
            "bufferViews": [{{"buffer": 0, "byteLength": 36}}],
            "buffers": [{{"byteLength": 36, "uri": "data:application/octet-stream;base64,{}"}}]}}"#,
            data_encoding::BASE64.encode(&corners)
        );
        let model = convert(text.as_bytes(), Path::new("")).unwrap();
        let triangles: Vec<_> = model.triangles().collect();
        assert_eq!(triangles.len(), 1);
        assert_eq!(
            (triangles[0].0[2], triangles[0].2),
            (Vec3::new(0.0, 3.0, 0.0), LinearRgba::RED)
        );
        for damaged in [
            text.replace("\"count\": 3", "\"count\": 30"),
            text.replace("\"mesh\": 0", "\"children\": [0]"),
            text[..50].to_owned(),
        ] {
            assert!(convert(damaged.as_bytes(), Path::new("")).is_err());
        }
    }
}
