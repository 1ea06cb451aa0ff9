//! A designer's glTF file: checked, measured, and made into one file that the engine can load.

use std::{error::Error, io::Cursor, path::Path};

use data_encoding::BASE64;
use glam::{Mat4, Vec2, Vec3, Vec4};
use gltf::{Gltf, Node, Primitive, buffer, mesh::Mode};
use image::{ImageReader, Rgba32FImage};
use itertools::Itertools;
use serde_json::{Value, json};

const MAX_BYTES: usize = 64 << 20;
const MAX_TRIANGLES: usize = 200_000;
const MAX_NODES: usize = 10_000;
const MAX_IMAGE_SIDE: u32 = 4_096;
const MAX_PIXELS: u64 = 4 * 4_096 * 4_096;
/// Of an image, only a copy of this size is kept for colouring the triangles.
const SWATCH: u32 = 64;

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Debug)]
pub struct ModelFile {
    /// glTF text that holds its own buffers and images, and no fans or strips.
    pub whole: Vec<u8>,
    pub scene: usize,
    /// The animation whose name has "idle" in it, or else the first.
    pub idle: Option<usize>,
    /// As it stands at rest, with one linear colour to a triangle, for small pictures.
    pub triangles: Vec<([Vec3; 3], Vec3)>,
}

/// Reads files until together they pass the limit.
struct Fetcher<'a> {
    beside: &'a Path,
    room: usize,
}

impl Fetcher<'_> {
    fn take(&mut self, bytes: usize) -> Outcome<()> {
        let too_large = || format!("the model's files have more than {} MiB", MAX_BYTES >> 20);
        self.room = self.room.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        let name = path.file_name().unwrap_or_default().display();
        let file = path.metadata().ok().filter(std::fs::Metadata::is_file);
        self.take(file.ok_or_else(|| format!("there is no file `{name}`"))?.len().try_into()?)?;
        Ok(std::fs::read(path)?)
    }

    /// Some exporters escape a file's name, and some do not.
    fn uri(&mut self, uri: &str) -> Outcome<Vec<u8>> {
        if let Some((_, encoded)) =
            uri.strip_prefix("data:").and_then(|data| data.split_once(";base64,"))
        {
            return Ok(BASE64.decode(encoded.as_bytes())?);
        }
        let decoded = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
        let paths = [uri, &decoded].map(|name| self.beside.with_file_name(name));
        self.file(&paths[usize::from(!paths[0].is_file())])
    }
}

fn data_uri(sort: &str, bytes: &[u8]) -> String {
    format!("data:{sort};base64,{}", BASE64.encode(bytes))
}

/// An image's media type and its swatch.
fn decode(bytes: &[u8], pixels: &mut u64) -> Outcome<(&'static str, Rgba32FImage)> {
    let reader = || ImageReader::new(Cursor::new(bytes)).with_guessed_format();
    let unreadable = |_| "it is damaged, or neither a PNG nor a JPEG";
    let (width, height) = reader()?.into_dimensions().map_err(unreadable)?;
    *pixels += u64::from(width) * u64::from(height);
    if width.max(height) > MAX_IMAGE_SIDE || *pixels > MAX_PIXELS {
        let side = MAX_IMAGE_SIDE;
        return Err(format!("it is {width} by {height}; a model may have as much as four images of {side} by {side}, and none larger").into());
    }
    let image = reader()?.decode().map_err(unreadable)?;
    Ok((
        image::guess_format(bytes)?.to_mime_type(),
        image.thumbnail_exact(SWATCH, SWATCH).into_rgba32f(),
    ))
}

/// The corners of each triangle. Points and lines have none.
fn corners(primitive: &Primitive, buffers: &[Vec<u8>]) -> Outcome<Vec<[u32; 3]>> {
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    let count = reader.read_positions().ok_or("a mesh has no positions")?.len() as u32;
    let order: Vec<u32> = match primitive.indices() {
        Some(_) => reader.read_indices().ok_or("a mesh is damaged")?.into_u32().collect(),
        None => (0..count).collect(),
    };
    if order.iter().any(|&index| index >= count) {
        return Err("a mesh is damaged".into());
    }
    let runs = order.array_windows();
    Ok(match primitive.mode() {
        Mode::Triangles => order.as_chunks().0.to_vec(),
        Mode::TriangleStrip => runs
            .enumerate()
            .map(|(at, &[a, b, c])| if at % 2 == 0 { [a, b, c] } else { [b, a, c] })
            .collect(),
        Mode::TriangleFan => runs.map(|&[_, b, c]| [order[0], b, c]).collect(),
        _ => Vec::new(),
    })
}

/// Adds an item to one of the file's lists, and returns its place.
fn append(root: &mut Value, list: &str, item: Value) -> usize {
    let mut items: Vec<Value> = serde_json::from_value(root[list].take()).unwrap_or_default();
    items.push(item);
    let place = items.len() - 1;
    root[list] = items.into();
    place
}

/// The engine draws no fans, and cannot work out the normals of a strip.
fn make_list(root: &mut Value, (mesh, primitive): (usize, usize), triangles: &[[u32; 3]]) {
    let bytes = triangles.iter().flatten().flat_map(|index| index.to_le_bytes()).collect_vec();
    let uri = data_uri("application/octet-stream", &bytes);
    let buffer = append(root, "buffers", json!({ "byteLength": bytes.len(), "uri": uri }));
    let view = append(root, "bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
    let indices = json!({ "bufferView": view, "componentType": 5125, "count": bytes.len() / 4, "type": "SCALAR" });
    let accessor = append(root, "accessors", indices);
    let primitive = &mut root["meshes"][mesh]["primitives"][primitive];
    (primitive["indices"], primitive["mode"]) = (accessor.into(), 4.into());
}

impl ModelFile {
    pub fn read(path: &Path) -> Result<Self, String> {
        // The library indexes by numbers in the file, and not all of those are validated.
        std::panic::catch_unwind(|| Self::convert(path).map_err(|error| error.to_string()))
            .unwrap_or_else(|_| Err("the file is damaged; export it again".into()))
    }

    fn convert(path: &Path) -> Outcome<Self> {
        let mut fetcher = Fetcher { beside: path, room: MAX_BYTES };
        let mut bytes = fetcher.file(path)?;
        let text = if bytes.starts_with(b"glTF") {
            gltf::Glb::from_slice(&bytes)?.json.into_owned()
        } else {
            bytes = puzzles::text::decode(&bytes).map_or(bytes, String::into_bytes);
            bytes.clone()
        };
        let Gltf { document, blob } = Gltf::from_slice(&bytes)?;
        let mut root: Value = serde_json::from_slice(&text)?;
        let mut buffers = Vec::new();
        for buffer in document.buffers() {
            let data = match buffer.source() {
                buffer::Source::Bin => fetcher
                    .take(buffer.index() * bytes.len())
                    .and(blob.clone().ok_or("the file has no binary part".into()))?,
                buffer::Source::Uri(uri) => fetcher.uri(uri)?,
            };
            root["buffers"][buffer.index()]["uri"] =
                data_uri("application/octet-stream", &data).into();
            buffers.push(data);
        }
        if document
            .views()
            .any(|view| view.offset() + view.length() > buffers[view.buffer().index()].len())
        {
            return Err("a buffer is shorter than the file says; export it again".into());
        }
        let (mut swatches, mut pixels) = (Vec::new(), 0);
        for image in document.images() {
            let data = match image.source() {
                gltf::image::Source::View { view, .. } => {
                    buffers[view.buffer().index()][view.offset()..][..view.length()].to_vec()
                }
                gltf::image::Source::Uri { uri, .. } => fetcher.uri(uri)?,
            };
            let (sort, swatch) = decode(&data, &mut pixels)
                .map_err(|error| format!("image {}: {error}", image.index() + 1))?;
            root["images"][image.index()] =
                json!({ "uri": data_uri(sort, &data), "mimeType": sort });
            swatches.push(swatch);
        }
        let scene = document
            .default_scene()
            .or_else(|| document.scenes().next())
            .ok_or("the file has no scene")?;
        let triangles = stand(scene.nodes().collect(), &buffers, &swatches)?;
        for mesh in document.meshes() {
            for primitive in mesh
                .primitives()
                .filter(|it| matches!(it.mode(), Mode::TriangleFan | Mode::TriangleStrip))
            {
                let list = corners(&primitive, &buffers)?;
                fetcher.take(size_of_val(&list[..]))?;
                make_list(&mut root, (mesh.index(), primitive.index()), &list);
            }
        }
        let is_idle = |animation: &gltf::Animation| {
            animation.name().is_some_and(|name| name.to_lowercase().contains("idle"))
        };
        let idle = document.animations().find_or_first(is_idle).map(|animation| animation.index());
        Ok(Self { whole: serde_json::to_vec(&root)?, scene: scene.index(), idle, triangles })
    }
}

/// Every triangle of a scene, in its place and with its colour.
fn stand(
    roots: Vec<Node>,
    buffers: &[Vec<u8>],
    swatches: &[Rgba32FImage],
) -> Outcome<Vec<([Vec3; 3], Vec3)>> {
    let (mut pending, mut all) =
        (roots.into_iter().map(|node| (node, Mat4::IDENTITY)).collect_vec(), Vec::new());
    for _ in 0..MAX_NODES {
        let Some((node, parent)) = pending.pop() else { return Ok(all) };
        let matrix = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        pending.extend(node.children().map(|child| (child, matrix)));
        for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
            let triangles = corners(&primitive, buffers)?;
            if all.len() + triangles.len() > MAX_TRIANGLES {
                return Err(format!(
                    "the model has more than {MAX_TRIANGLES} triangles; simplify it"
                )
                .into());
            }
            let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
            let places = reader
                .read_positions()
                .into_iter()
                .flatten()
                .map(|at| matrix.transform_point3(at.into()))
                .collect_vec();
            let tints =
                reader.read_colors(0).into_iter().flat_map(|it| it.into_rgb_f32()).collect_vec();
            let uvs =
                reader.read_tex_coords(0).into_iter().flat_map(|it| it.into_f32()).collect_vec();
            let material = primitive.material().pbr_metallic_roughness();
            let swatch = material
                .base_color_texture()
                .map(|info| &swatches[info.texture().source().index()]);
            for triangle in triangles.into_iter().map(|corners| corners.map(|index| index as usize))
            {
                let middle = triangle
                    .iter()
                    .filter_map(|&index| uvs.get(index))
                    .map(|&uv| Vec2::from(uv))
                    .sum::<Vec2>()
                    / 3.0;
                let [x, y] = (middle.rem_euclid(Vec2::ONE) * SWATCH as f32)
                    .to_array()
                    .map(|at| (at as u32).min(SWATCH - 1));
                let texel = swatch
                    .map_or(Vec4::ONE, |swatch| Vec4::from(swatch.get_pixel(x, y).0).powf(2.2));
                let tint = tints.get(triangle[0]).map_or(Vec3::ONE, |&tint| tint.into());
                all.push((
                    triangle.map(|index| places[index]),
                    (Vec4::from(material.base_color_factor()) * texel).truncate() * tint,
                ));
            }
        }
    }
    Err(format!("the model has more than {MAX_NODES} nodes; simplify it").into())
}
