//! Files inside gzip.

use std::io::{self, BufWriter, Read, Write};

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::diagnostic::{Code, Problem};
use crate::limits::MAX_FILE_SIZE;

/// What any gzip file may unpack to, and how much more for each of its bytes.
/// Graph files shrink some 5 to 40 times, and a bomb a thousand.
const FREE: u64 = 128 << 20;
const RATIO: u64 = 100;

const PIECE: u64 = 1 << 20;

/// What is inside the bytes if they are gzip, and else the bytes.
pub fn unpack(name: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Problem> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let too_big = |why: String| {
        let problem = Problem::error(Code::Limit, format!("`{name}` unpacks to {why}"));
        Err(problem.with_help("if it is what you expect, unpack it first, with `gunzip`"))
    };
    let (mut decoder, mut unpacked) = (MultiGzDecoder::new(&bytes[..]), Vec::new());
    loop {
        if unpacked.try_reserve(PIECE as usize).is_err() {
            return too_big("more than there is memory for".into());
        }
        match decoder.by_ref().take(PIECE).read_to_end(&mut unpacked) {
            Ok(0) => return Ok(unpacked),
            Ok(_) => {}
            Err(error) => {
                let cause = match error.kind() {
                    io::ErrorKind::UnexpectedEof => "it is cut short".to_owned(),
                    _ => error.to_string(),
                };
                let message = format!("`{name}` is damaged gzip: {cause}");
                return Err(Problem::error(Code::Encoding, message));
            }
        }
        let (taken, size) = ((bytes.len() - decoder.get_ref().len()) as u64, unpacked.len() as u64);
        if size > FREE + RATIO * taken {
            return too_big(format!("over {} MiB and {RATIO} times its size", FREE >> 20));
        } else if size > MAX_FILE_SIZE {
            return too_big(format!("more than {} GiB", MAX_FILE_SIZE >> 30));
        }
    }
}

/// Compresses whatever `write` writes.
pub fn pack<T>(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    let mut packer = BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::default()));
    let written = write(&mut packer)?;
    packer.into_inner()?.finish().map(|_| written)
}
