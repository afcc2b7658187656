//! The start of a text that would flood a terminal.

use std::io::{self, Write};

use crate::diagnostic::clip;

/// A text of up to so many lines and bytes is shown whole.
const MOST_LINES: usize = 200;
const MOST_BYTES: usize = 1 << 15;
/// Of a longer one, so many lines are shown, each of up to so many bytes.
const SCREEN: (usize, usize) = (16, 120);

/// The first lines of what is written, unless all of it is short. The writer is cut off early.
pub fn start_if_long(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Option<String> {
    let mut buffer = vec![0; MOST_BYTES];
    let mut room = &mut buffer[..];
    let is_cut = write(&mut room).is_err();
    let length = MOST_BYTES - room.len();
    let text = String::from_utf8_lossy(&buffer[..length]);
    let start = text.lines().take(SCREEN.0).map(|line| clip(line, SCREEN.1) + "\n");
    (is_cut || text.lines().count() > MOST_LINES).then(|| start.collect())
}
