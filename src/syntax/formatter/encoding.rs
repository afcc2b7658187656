//! Writing a formatted script in the encoding that its file had.

use encoding_rs::WINDOWS_1252;

type Encoder = fn(&str) -> Vec<u8>;

const ENCODERS: [Encoder; 6] = [
    |text| text.as_bytes().to_vec(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
    |text| text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    |text| WINDOWS_1252.encode(text).0.into_owned(),
];

/// `new`, stored the way that `bytes` store `old`: in the same encoding, and between the same
/// byte-order marks and DOS end-of-file marks. `None` if no known encoding gives these bytes.
pub fn encode_like(bytes: &[u8], old: &str, new: &str) -> Option<Vec<u8>> {
    ENCODERS.into_iter().find_map(|encode| {
        let body = without_leading(bytes, &encode("\u{feff}"));
        let after = body.strip_prefix(&encode(old)[..])?;
        let before = &bytes[..bytes.len() - body.len()];
        without_leading(after, &encode("\u{1a}"))
            .is_empty()
            .then(|| [before, &encode(new), after].concat())
    })
}

fn without_leading<'a>(mut bytes: &'a [u8], mark: &[u8]) -> &'a [u8] {
    while let Some(rest) = bytes.strip_prefix(mark) {
        bytes = rest;
    }
    bytes
}
