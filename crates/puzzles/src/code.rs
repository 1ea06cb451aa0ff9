//! Share codes: a whole puzzle as one word, such as `PW1-SOKOBAN-1C2G…`.
//!
//! The parts are the format version, the kind, and Crockford base 32 of the kind's packed bits
//! followed by a CRC-32 of the kind's name and those bits. Letter case does not matter.

use std::sync::LazyLock;

use data_encoding::{Encoding, Specification};

use crate::Kind;

const VERSION: u32 = 1;

static BASE32: LazyLock<Encoding> = LazyLock::new(|| {
    let mut spec = Specification::new();
    spec.symbols.push_str("0123456789ABCDEFGHJKMNPQRSTVWXYZ");
    spec.translate.from.push_str("OIL");
    spec.translate.to.push_str("011");
    spec.encoding().expect("32 distinct symbols")
});

/// The share code of a puzzle.
pub fn encode<K: Kind>(puzzle: &K::Puzzle) -> String {
    let mut bits = BitWriter::default();
    K::pack(puzzle, &mut bits);
    let mut bytes = bits.bytes;
    bytes.extend(checksum::<K>(&bytes));
    format!("PW{VERSION}-{}-{}", K::NAME.to_uppercase(), BASE32.encode(&bytes))
}

/// The puzzle that a share code describes, or what is wrong with the code.
///
/// # Errors
///
/// If the code is damaged, of another kind, or from a newer version.
pub fn decode<K: Kind>(code: &str) -> Result<K::Puzzle, String> {
    const DAMAGED: &str = "this share code is damaged or cut short; copy it again, whole";
    let (version, kind, body) =
        split(code).ok_or(format!("this is not a share code; one begins with PW{VERSION}-"))?;
    if version != VERSION {
        return Err(format!(
            "this share code has version {version}; update Puzzlewright to open it"
        ));
    }
    if !kind.eq_ignore_ascii_case(K::NAME) {
        return Err(format!("this is a share code for {}, not {}", kind.to_lowercase(), K::NAME));
    }
    let bytes = BASE32.decode(body.to_ascii_uppercase().as_bytes()).map_err(|_| DAMAGED)?;
    match bytes.split_last_chunk() {
        Some((bytes, sum)) if *sum == checksum::<K>(bytes) => {
            K::unpack(&mut BitReader { bytes, at: 0 })
        }
        _ => Err(DAMAGED.into()),
    }
}

/// The kind a text names, in lower case, if it has the outward form of a share code.
pub fn kind_of(code: &str) -> Option<String> {
    split(code).map(|(_, kind, _)| kind.to_lowercase())
}

fn split(code: &str) -> Option<(u32, &str, &str)> {
    let (head, rest) = code.trim().split_once('-')?;
    let (magic, version) = head.split_at_checked(2)?;
    let (kind, body) = rest.split_once('-').unwrap_or((rest, ""));
    let plausible =
        magic.eq_ignore_ascii_case("PW") && kind.bytes().all(|b| b.is_ascii_alphabetic());
    plausible.then_some((version.parse().ok()?, kind, body))
}

fn checksum<K: Kind>(bytes: &[u8]) -> [u8; 4] {
    crc32fast::hash(&[K::NAME.as_bytes(), bytes].concat()).to_be_bytes()
}

/// Collects the bits of a share code.
#[derive(Debug, Default)]
pub struct BitWriter {
    bytes: Vec<u8>,
    length: usize,
}

impl BitWriter {
    /// Appends one bit.
    pub fn flag(&mut self, bit: bool) {
        if self.length.is_multiple_of(8) {
            self.bytes.push(0);
        }
        self.bytes[self.length / 8] |= u8::from(bit) << (self.length % 8);
        self.length += 1;
    }

    /// Appends the low `width` bits of a number.
    pub fn number(&mut self, number: usize, width: u32) {
        for bit in 0..width {
            self.flag(number >> bit & 1 == 1);
        }
    }

    /// Appends each item after a 1 bit, and then a 0 bit.
    pub fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        for item in items {
            self.flag(true);
            write(self, item);
        }
        self.flag(false);
    }
}

/// Hands out the bits of a share code.
#[derive(Debug)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl BitReader<'_> {
    /// Takes one bit.
    ///
    /// # Errors
    ///
    /// If the code ends too soon.
    pub fn flag(&mut self) -> Result<bool, String> {
        let byte =
            self.bytes.get(self.at / 8).ok_or("this share code ends before its puzzle does")?;
        let bit = byte >> (self.at % 8) & 1 == 1;
        self.at += 1;
        Ok(bit)
    }

    /// Takes what [`BitWriter::list`] wrote.
    ///
    /// # Errors
    ///
    /// If the code ends too soon, or `read` fails.
    pub fn list<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        const LONGEST: usize = 1000;
        let mut items = Vec::new();
        while self.flag()? {
            items.push(read(self)?);
            if items.len() > LONGEST {
                return Err("this share code describes more than a puzzle can hold".into());
            }
        }
        Ok(items)
    }

    /// Takes a number of `width` bits.
    ///
    /// # Errors
    ///
    /// If the code ends too soon.
    pub fn number(&mut self, width: u32) -> Result<usize, String> {
        (0..width).try_fold(0, |number, bit| Ok(number | usize::from(self.flag()?) << bit))
    }
}
