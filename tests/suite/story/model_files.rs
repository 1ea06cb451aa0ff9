//! Designers' glTF files.

use std::{fs, io::Cursor, path::Path};

use content::island::ModelFile;
use image::{ImageFormat, Rgb, RgbImage};
use serde_json::{Value, json};

use crate::support::run_with;

const STRIP: u8 = 5;
const FAN: u8 = 6;

/// A square of one texture, with `points` corners in all, in the files that `name` names.
fn write_square(
    folder: &Path,
    name: &str,
    mode: u8,
    (format, width): (ImageFormat, u32),
    points: usize,
) {
    let square = [[0.0_f32, 0.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [1.0, 0.0, 0.0]];
    let order = if mode == STRIP { [0, 1, 3, 2] } else { [0, 1, 2, 3] };
    let bytes: Vec<u8> = order
        .iter()
        .cycle()
        .take(points)
        .flat_map(|&corner| square[corner])
        .flat_map(f32::to_le_bytes)
        .collect();
    let mut picture = Cursor::new(Vec::new());
    RgbImage::from_pixel(width, 8, Rgb([255, 0, 0])).write_to(&mut picture, format).unwrap();
    let model = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "mode": mode, "material": 0 }] }],
        "materials": [{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }],
        "textures": [{ "source": 0 }],
        "images": [{ "uri": format!("{}.picture", name.replace('é', "%C3%A9")) }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "count": points, "type": "VEC3", "min": [0, 0, 0], "max": [1, 0, 1] }],
        "bufferViews": [{ "buffer": 0, "byteLength": bytes.len() }],
        "buffers": [{ "uri": format!("{name}.bin"), "byteLength": bytes.len() }],
    });
    for (extension, contents) in [
        ("gltf", model.to_string().into_bytes()),
        ("bin", bytes),
        ("picture", picture.into_inner()),
    ] {
        fs::write(folder.join(format!("{name}.{extension}")), contents).unwrap();
    }
}

#[test]
fn strips_fans_both_image_formats_and_any_file_name_are_read_as_made() {
    let folder = tempfile::tempdir().unwrap();
    for (name, mode, format) in
        [("café", STRIP, ImageFormat::Png), ("像 1", FAN, ImageFormat::Jpeg)]
    {
        write_square(folder.path(), name, mode, (format, 8), 4);
        let file = ModelFile::read(&folder.path().join(format!("{name}.gltf"))).unwrap();
        assert_eq!(file.triangles.len(), 2);
        for &([a, b, c], colour) in &file.triangles {
            assert_eq!((b - a).cross(c - a).y, 1.0, "{name}");
            assert!(colour.x > 0.95 && colour.y < 0.05, "{name}: {colour}");
        }
        let whole: Value = serde_json::from_slice(&file.whole).unwrap();
        assert_eq!(whole["meshes"][0]["primitives"][0]["mode"], 4);
        assert!(whole["images"][0]["uri"].as_str().unwrap().starts_with("data:image/"));
    }
}

#[test]
fn check_places_a_model_that_is_damaged_or_too_large() {
    for (width, points, copies, lost, expected) in [
        (8, 4, 1, None, ""),
        (8, 4, 1, Some("coin.picture"), "there is no file `coin.picture`"),
        (5_000, 4, 1, None, "it is 5000 by 8"),
        (8, 200_003, 1, None, "more than 200000 triangles"),
        (8, 50_002, 101, None, "the copies of `Coin` have 5050000"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        for file in ["items.ron", "rules.ron", "areas.ron"] {
            fs::copy(Path::new("tests/stories/one-coin").join(file), folder.path().join(file))
                .unwrap();
        }
        write_square(folder.path(), "coin", FAN, (ImageFormat::Png, width), points);
        let models = format!("{{\n\"Coin\": (parts: [Around({copies}, [File(\"coin.gltf\")])])}}");
        fs::write(folder.path().join("models.ron"), models).unwrap();
        if let Some(name) = lost {
            fs::remove_file(folder.path().join(name)).unwrap();
        }
        let run = run_with(&["check", folder.path().to_str().unwrap()], "");
        assert_eq!(run.status, i32::from(!expected.is_empty()), "{}", run.stderr);
        assert!(
            expected.is_empty()
                || run.stderr.contains(expected) && run.stderr.contains("models.ron:2:"),
            "{}",
            run.stderr
        );
    }
}
