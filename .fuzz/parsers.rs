//! Feeds the parser that `PARSER` names. None may panic, and what one reads must survive rewriting.
#![no_main]

use std::sync::LazyLock;

use content::{ron_edit::Node, source::Source};
use libfuzzer_sys::fuzz_target;
use puzzles::{
    Kind, code,
    collection::{Collection, detect_kind},
    for_each_kind,
    journey::Syllabus,
    refraction::Expression,
    story::{Story, Term, Texts},
};

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").expect("set PARSER"));

fuzz_target!(|bytes: &[u8]| {
    if *PARSER == "codes" {
        for_each_kind!(K => packed::<K>(bytes));
    } else if *PARSER == "archives" {
        if let Ok(source) = Source::decode("a.zip".into(), bytes) {
            let kind = source.kind();
            for_each_kind!(K => if kind == Some(K::NAME) {
                source.faults(source.levels::<K>().problems);
            });
        }
    } else if let Ok(text) = puzzles::text::decode(bytes) {
        parse(&text);
    }
});

fn parse(text: &str) {
    match PARSER.as_str() {
        "terms" => {
            if let Ok(term) = text.parse::<Term>() {
                assert_eq!(term.to_string().parse(), Ok(term));
            }
        }
        "syllabus" => for_each_kind!(K => drop(Syllabus::<K>::read(text))),
        "expressions" => drop(text.parse::<Expression>()),
        "story" => {
            let mut files = text.splitn(3, "\n---\n");
            let mut next = || files.next().unwrap_or_default();
            drop(Story::read(Texts { items: next(), rules: next(), areas: next() }));
        }
        "ron" => {
            let root = Node::parse(text);
            for node in root.iter().flat_map(Node::descendants) {
                node.string(text);
            }
        }
        name => {
            detect_kind(text);
            for_each_kind!(K => if name == K::NAME {
                for entry in Collection::<K>::read(text).entries {
                    survives::<K>(&entry.puzzle);
                }
            });
        }
    }
}

/// No fuzzer would get past the checksum, so it is given a right one.
fn packed<K: Kind>(bytes: &[u8]) {
    static BASE32: LazyLock<data_encoding::Encoding> = LazyLock::new(|| {
        let mut base32 = data_encoding::Specification::new();
        base32.symbols.push_str("0123456789ABCDEFGHJKMNPQRSTVWXYZ");
        base32.encoding().unwrap()
    });
    let sum = crc32fast::hash(&[K::NAME.as_bytes(), bytes].concat()).to_be_bytes();
    let body = BASE32.encode(&[bytes, &sum].concat());
    if let Ok(puzzle) = code::decode::<K>(&format!("PW1-{}-{body}", K::NAME)) {
        survives::<K>(&puzzle);
    }
    drop(code::decode::<K>(&String::from_utf8_lossy(bytes)));
}

fn survives<K: Kind>(puzzle: &K::Puzzle) {
    assert_eq!(code::decode::<K>(&code::encode::<K>(puzzle)).as_ref(), Ok(puzzle));
    let text = K::write_text(puzzle);
    let again = K::read_text(&text);
    assert_eq!(
        again.entries.first().map(|entry| &entry.puzzle),
        Some(puzzle),
        "{text}\n{:?}",
        again.problems
    );
    K::is_solved(puzzle, &K::start(puzzle));
}
