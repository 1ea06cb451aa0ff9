//! Collections in zip archives.

use std::io::{Cursor, Write};

use content::source::Fault;
use zip::{ZipWriter, write::SimpleFileOptions};

use super::*;

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn unzipped(bytes: &[u8]) -> Result<Source, Fault> {
    Source::decode("all.zip".into(), bytes)
}

#[test]
fn the_files_of_an_archive_make_one_collection_and_faults_name_their_file() {
    assert_eq!(good(open::<Sokoban>("sok-sheds.zip")).len(), 2);
    let pair = format!("1\n{YARD}\n\n2\n#####\n#@$. \n#####\n");
    let source = unzipped(&zipped(&[
        ("readme.txt", b"Enjoy!"),
        ("sets/yard.xsb", YARD.as_bytes()),
        ("__MACOSX/sets/._yard.xsb", YARD.as_bytes()),
        ("cover.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
        ("sets/pair.sok", pair.as_bytes()),
    ]))
    .unwrap();
    let mut collection = source.levels::<Sokoban>();
    let faults = source.faults(std::mem::take(&mut collection.problems));
    assert_eq!(titles(collection), ["yard", "pair 1"]);
    assert!(
        faults[0]
            .to_string()
            .starts_with("all.zip/sets/pair.sok:8:5: level \"2\": the wall is open")
    );
}

#[test]
fn what_cannot_be_unpacked_is_refused_with_its_cause() {
    let (half, small) = (vec![b' '; 9 << 20], zipped(&[("a.sok", YARD.as_bytes())]));
    for (bytes, expected) in [
        (zipped(&[("a.txt", &half), ("b.txt", &half)]), "more than 16 MiB"),
        (zipped(&[("word/document.xml", b"<w/>")]), "a Word document"),
        (zipped(&[("inner.zip", &small)]), "`inner.zip` is an archive within"),
        (small[..small.len() - 9].to_vec(), "cannot be read"),
    ] {
        let fault = unzipped(&bytes).unwrap_err().to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}
