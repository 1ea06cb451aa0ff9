//! Bytes to text, whatever the encoding and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Diagnostic;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// Decodes UTF-8, UTF-16, the encoding that an XML file declares, or else the likeliest code page.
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
        None => decode_legacy(bytes).into(),
    };
    // DOS editors end a file with Ctrl+Z, and a file converted twice ends its lines in CR CR LF.
    let text = text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n").replace("\r\n", "\n");
    let text = text.replace('\r', "\n");
    // Files joined end to end keep their marks.
    let text = text.replace('\u{feff}', "");
    match text.find('\0') {
        Some(at) => {
            let what = match infer::get(bytes).map(|sort| sort.extension().to_uppercase()) {
                Some(sort) => format!("this is not a text file but a {sort} file"),
                None => "this is not a text file".into(),
            };
            let is_packed = infer::is_archive(bytes) && !infer::archive::is_pdf(bytes);
            let cure = if is_packed { "unpack it first" } else { "save it as plain text" };
            Err(Diagnostic::at_offset(&text, at, format!("{what}; {cure}")))
        }
        None => Ok(text),
    }
}

/// Decodes what is not all UTF-8. If it mostly is, a word pasted from elsewhere does not garble the rest.
fn decode_legacy(bytes: &[u8]) -> String {
    let is_utf8 = |bytes: &[u8]| str::from_utf8(bytes).is_ok();
    let runs = |bytes| <[u8]>::split(bytes, u8::is_ascii).filter(|run| !run.is_empty());
    let is_mostly_utf8 = |bytes| {
        let sizes = runs(bytes).map(|run| run.len() as isize * if is_utf8(run) { 1 } else { -1 });
        sizes.sum::<isize>() > 0
    };
    let lines = || bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let is_mixed = is_mostly_utf8(bytes);
    let is_legacy = |line| !(<[u8]>::is_ascii(line) || is_mixed && is_mostly_utf8(line));
    let page = code_page(lines().filter(|&line| is_legacy(line)));
    let decode = |line| match is_legacy(line) {
        true => page.decode_without_bom_handling(line).0.into_owned(),
        false => (line.utf8_chunks())
            .map(|chunk| {
                chunk.valid().to_owned()
                    + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
            })
            .collect(),
    };
    lines().map(decode).collect()
}

fn code_page<'a>(lines: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    /// The detector is slow, and sure long before this.
    const SAMPLE: usize = 100_000;
    /// Quotes, dashes and signs. Before a letter, each is also half of some Asian character.
    const WESTERN_MARKS: &[u8] = b"\x80\x85\x91\x92\x93\x94\x96\x97\xa0\xa9\xab\xb0\xb7\xbb\xd7";
    const RARE_WESTERN: &[u8] = b"\x84\x8a\x8c\x8e\x99\x9a\x9c\x9e\x9f\xa1\xae\xbf";
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_an_accent_or_two = runs().count() <= 2 && runs().all(|run| run.len() == 1);
    if runs().flatten().all(|byte| WESTERN_MARKS.contains(byte)) || is_an_accent_or_two {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    let guess = |country: Option<&[u8]>| detector.guess(country, Utf8Detection::Deny);
    // With little to go by it falls back on Western, even where that gives a jumble of signs.
    let is_a_sign =
        |byte: &u8| *byte < 0xc0 && !WESTERN_MARKS.contains(byte) && !RARE_WESTERN.contains(byte);
    match guess(None) {
        page if page != WINDOWS_1252
            || !runs().any(|run| run.len() > 2 && run.iter().any(is_a_sign)) =>
        {
            page
        }
        _ if runs().flatten().any(|&byte| byte < 0xa0) => guess(Some(b"jp")),
        _ => guess(Some(b"cn")),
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
            "\u{feff}Café\r\r\nnext\r\n".into(),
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
    fn code_pages_are_told_apart_by_a_title_or_two() {
        for (label, title) in [
            ("gbk", "小仓库"),
            ("gbk", "某人"),
            ("shift_jis", "迷路"),
            ("windows-1252", "naïve"),
            ("big5", "第一關 小倉庫"),
            ("shift_jis", "表の庭"),
            ("euc-jp", "はじめての倉庫"),
            ("euc-kr", "작은 창고"),
            ("windows-1251", "Первый склад"),
            ("koi8-u", "Первый склад"),
            ("windows-1250", "Příliš žluťoučký kůň"),
            ("windows-1253", "Η πρώτη αποθήκη"),
            ("windows-1252", "Größe, déjà vu"),
            ("windows-1252", "Jordi Domènech"),
            ("windows-1252", "It’s “odd” ©2020"),
        ] {
            let text = format!("#####\n#@$.#\n#####\nTitle: {title}\n");
            let bytes = Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0;
            assert_eq!(decode(&bytes).unwrap(), text, "{label}");
        }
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
