//! Bytes to text, whatever the encoding and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Diagnostic;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// Decodes UTF-8, UTF-16 or Windows-1252, or the encoding that an XML file declares.
/// Every line of the result ends in `\n` alone.
///
/// # Errors
///
/// If the bytes are too many, or are not text.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(Diagnostic::new(
            1,
            1,
            format!("the file is larger than {limit} MiB; split it"),
        ));
    }
    let text = match Encoding::for_bom(bytes)
        .map(|(marked, _)| marked)
        .or_else(|| guess_encoding(bytes))
    {
        Some(encoding) => encoding.decode(bytes).0,
        // Byte by byte, so that a word pasted from elsewhere does not garble the rest of the file.
        None => bytes
            .utf8_chunks()
            .map(|chunk| {
                chunk.valid().to_owned()
                    + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
            })
            .collect(),
    };
    // DOS editors end a file with Ctrl+Z.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
    // Files joined end to end keep their marks.
    let text = text.replace('\u{feff}', "");
    match text.find('\0') {
        Some(at) => {
            Err(Diagnostic::at_offset(&text, at, "this is not a text file; save it as plain text"))
        }
        None => Ok(text),
    }
}

fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // All the formats are mostly ASCII, which leaves every other byte of UTF-16 zero.
    let head = &bytes[..bytes.len().min(1024)];
    let mostly_zero = |from| {
        head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ if str::from_utf8(bytes).is_ok() => Some(UTF_8),
        _ => declared_in_xml(head),
    }
}

/// The declaration is believed only where it can be true: editors re-encode without changing it.
fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
    let label = head.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|found| found.is_ascii_compatible() && *found != UTF_8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let files: [Vec<u8>; 8] = [
            "Café\nnext\n".into(),
            "\u{feff}Café\r\nnext\r\n".into(),
            b"Caf\xe9\rnext\r".into(),
            b"Caf\xe9\r\nnext\r\n\x1a".into(),
            utf16("\u{feff}Café\r\nnext\n", u16::to_le_bytes),
            utf16("\u{feff}Café\nnext\n", u16::to_be_bytes),
            utf16("Café\nnext\n", u16::to_le_bytes),
            utf16("Café\nnext\n", u16::to_be_bytes),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).unwrap(), "Café\nnext\n", "{bytes:?}");
        }
    }

    #[test]
    fn a_stray_byte_does_not_garble_utf8() {
        assert_eq!(decode(b"Caf\xc3\xa9 \x96 ok").unwrap(), "Café – ok");
    }

    #[test]
    fn xml_may_declare_another_code_page() {
        let text = decode(b"<?xml version='1.0' encoding='windows-1251'?><a>\xc4\xe0</a>").unwrap();
        assert!(text.ends_with("<a>Да</a>"));
    }

    #[test]
    fn binary_and_huge_files_are_refused() {
        assert!(
            decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
                .unwrap_err()
                .message
                .contains("not a text file")
        );
        assert!(decode(&vec![b' '; MAX_FILE_BYTES + 1]).unwrap_err().message.contains("16 MiB"));
    }
}
