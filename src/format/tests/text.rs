use super::*;
use crate::format::text::decode;

fn decoded(bytes: impl Into<Vec<u8>>, options: &Options) -> Result<(String, String), String> {
    let mut warnings = Vec::new();
    let text = decode("file", bytes.into(), options, &mut warnings).map_err(|it| reports(&[it]))?;
    Ok((text, reports(&warnings)))
}

#[test]
fn unicode_needs_no_flag() {
    let text = "graph é { 日本 -> \"😀\" }\n";
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        let encodings: [Vec<u8>; 5] = [
            marked.bytes().collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(decoded(bytes, &Options::default()), Ok((text.into(), String::new())));
        }
    }
}

#[test]
fn plain_utf8_is_not_copied() {
    let bytes = "é".repeat(10).into_bytes();
    let address = bytes.as_ptr();
    assert_eq!(decoded(bytes, &Options::default()).unwrap().0.as_ptr(), address);
}

#[test]
fn a_code_page_is_a_guess_unless_it_is_named() {
    let (text, warnings) = decoded(*b"a\n\x80 \xe9", &Options::default()).unwrap();
    assert_eq!(text, "a\n€ é");
    assert!(warnings.contains("file:2:1") && warnings.contains("--encoding"), "{warnings}");
    let options = Options { encoding: Some(encoding_rs::WINDOWS_1251), ..Options::default() };
    assert_eq!(decoded(*b"\xe9", &options), Ok(("й".into(), String::new())));
    assert_eq!(decoded("é", &options), Ok(("é".into(), String::new())));
}

#[test]
fn what_is_not_text_is_refused() {
    for (bytes, cause) in [
        (&b"\xc3\xa9\xc3\xa9\n\xff"[..], "file:2:1"),
        (b"\xff\xfea\0b", "not valid UTF-16LE"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"\x89PNG\0\0\x01\xff", "not a text file"),
    ] {
        let report = decoded(bytes, &Options::default()).unwrap_err();
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn composed_and_decomposed_names_are_one_node() {
    assert_reads(Format::Csv, "from,to,label\né,e\u{301},e\u{301}", "é -é-> é");
    assert_reads(Format::Dot, "digraph { é -> e\u{301} }", "é -> é");
}
