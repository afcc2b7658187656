//! The one place where bytes become text.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::gzip::unpack;
use super::input::Input;
use super::options::Options;
use crate::diagnostic::{Code, Problem};

const NAME_THE_ENCODING: &str =
    "save the file as UTF-8, or name its encoding, as in `--encoding windows-1252`";

/// Decodes a script or a graph file. Plain UTF-8 is not copied.
pub fn decode(
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<String, Problem> {
    decode_declared(name, unpack(name, bytes)?, |_| None, options, warnings)
}

/// The same for bytes that are unpacked, of a format in which a file can declare its encoding.
pub(super) fn decode_declared(
    name: &str,
    bytes: Vec<u8>,
    declared: fn(&[u8]) -> Option<&'static Encoding>,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<String, Problem> {
    refuse_archives(name, &bytes)?;
    let mut text = if let Some(text) = utf32(&bytes) {
        text
    } else if let Some(encoding) = marked(&bytes) {
        strictly(name, bytes, encoding)?
    } else if bytes.is_ascii() {
        strictly(name, bytes, UTF_8)?
    } else {
        let declared = if options.encoding.is_some() { None } else { declared(&bytes) };
        unmarked(name, bytes, declared.filter(|&it| it != UTF_8), options, warnings)?
    };
    // Some tools add a mark to a file that has one, and DOS ended a file with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

/// The encoding with this name, as the web spells it or as Python and Graphviz do.
pub fn encoding_named(name: &[u8]) -> Option<&'static Encoding> {
    let plain: Vec<u8> = name.iter().copied().filter(u8::is_ascii_alphanumeric).collect();
    let name: &[u8] = match &plain.to_ascii_lowercase()[..] {
        b"macroman" => b"macintosh",
        b"cp932" => b"shift_jis",
        _ => name,
    };
    Encoding::for_label_no_replacement(name).or(Encoding::for_label_no_replacement(&plain))
}

fn refuse_archives(name: &str, bytes: &[u8]) -> Result<(), Problem> {
    let (kind, help) = match bytes {
        [0x1f, 0x8b, ..] => ("compressed twice", "unpack it first, with `gunzip`"),
        [b'B', b'Z', b'h', _, 0x31, 0x41, 0x59, ..]
        | [0xfd, b'7', b'z', b'X', b'Z', 0, ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            ("compressed with bzip2, xz or zstd", "unpack it first; of these, psq reads only gzip")
        }
        _ if bytes.get(257..263).is_some_and(|it| it == b"ustar\0" || it == b"ustar ")
            && bytes[99] == 0 =>
        {
            ("a tar archive", "unpack it first, with `tar -xf`")
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            ("a workbook or an archive", "save the sheet as CSV, or unpack the archive")
        }
        _ => return Ok(()),
    };
    Err(Problem::error(Code::Encoding, format!("`{name}` is {kind}, not text")).with_help(help))
}

/// The start of a file as text, near enough to tell its format.
pub(super) fn start(bytes: &[u8]) -> String {
    let bytes = &bytes[..bytes.len().min(1 << 16)];
    let encoding = marked(bytes).unwrap_or(UTF_8);
    let text = utf32(bytes).unwrap_or_else(|| encoding.decode(bytes).0.into_owned());
    text.trim_start_matches('\u{feff}').to_owned()
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let number = match units.first()? {
        [0xff, 0xfe, 0, 0] | [1..=0x7f, 0, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=0x7f] => u32::from_be_bytes,
        _ => return None,
    };
    units.iter().map(|&unit| char::from_u32(number(unit))).collect()
}

/// The encoding that a byte-order mark gives, or the zero halves of UTF-16's ASCII characters.
fn marked(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    let (units, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |half: usize| units.iter().filter(|unit| unit[half] == 0).count();
    let is_high_half = |half: usize| zeros(half) > units.len() / 16 + 4 * zeros(1 - half);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|it| is_high_half(it.0)).map(|it| it.1)
}

fn unmarked(
    name: &str,
    bytes: Vec<u8>,
    declared: Option<&'static Encoding>,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<String, Problem> {
    let bytes = match (String::from_utf8(bytes), declared) {
        (Ok(text), None) => return Ok(text),
        (Ok(text), Some(encoding)) => {
            let message = format!("`{name}` is read as {}, as it declares", encoding.name());
            let help = "its bytes look like UTF-8; if they are, pass `--encoding utf-8`";
            warnings.push(Problem::warning(Code::Encoding, message).with_help(help));
            text.into_bytes()
        }
        (Err(error), _) => error.into_bytes(),
    };
    if let Some(encoding) = options.encoding.or(declared) {
        return strictly(name, bytes, encoding);
    }
    if bytes.contains(&0) {
        let message = format!("`{name}` is not a text file");
        return Err(Problem::error(Code::Encoding, message).with_help(NAME_THE_ENCODING));
    }
    if is_mostly_utf8(&bytes) {
        return strictly(name, bytes, UTF_8);
    }
    let text = strictly(name, bytes, WINDOWS_1252)?;
    let first = text.matches(|c: char| !c.is_ascii()).next().unwrap_or(&text);
    warnings.push(
        Problem::warning(Code::Encoding, format!("`{name}` is not UTF-8; read as Windows-1252"))
            .at(Input { name, text: &text }.place(first), "check this character")
            .with_help(NAME_THE_ENCODING),
    );
    Ok(text)
}

/// Damaged UTF-8, whose sound characters a code page would garble.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut damaged) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        damaged += usize::from(!chunk.invalid().is_empty());
    }
    sound >= damaged
}

fn strictly(
    name: &str,
    mut bytes: Vec<u8>,
    encoding: &'static Encoding,
) -> Result<String, Problem> {
    if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), &bytes[..]);
    loop {
        text.reserve(rest.len() + 16);
        match decoder.decode_to_string_without_replacement(rest, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Ok(text),
            (DecoderResult::OutputFull, read) => rest = &rest[read..],
            (DecoderResult::Malformed(..), _) => break,
        }
    }
    let at = text.len();
    text.push(char::REPLACEMENT_CHARACTER);
    Err(Problem::error(Code::Encoding, format!("`{name}` is not valid {}", encoding.name()))
        .at(Input { name, text: &text }.place(&text[at..]), "these bytes are no character")
        .with_help(NAME_THE_ENCODING))
}
