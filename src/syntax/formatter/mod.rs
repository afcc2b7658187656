//! The one layout of a script.
//!
//! The author decides where lines break; everything else follows from the text's pieces. They are
//! cut out by the grammar (`pieces`), rid of idle separators and given the few line breaks that are
//! not the author's (`breaks`), indented and spaced (`print`), and aligned (`columns`).

mod breaks;
mod columns;
mod encoding;
mod pieces;
mod print;

#[cfg(test)]
pub(super) mod tests;

use std::sync::Arc;

pub use encoding::encode_like;

use super::parse::{Graphs, parse};
use crate::diagnostic::{Problem, Source};
use crate::limits::{MAX_GRAPH_SIZE, with_room};

/// The script in its canonical layout, with the line ends of its first line; or why it does not parse.
pub fn format(source: &Arc<Source>) -> Result<String, Vec<Problem>> {
    let text = source.text.as_str();
    let mut pieces = with_room(|| {
        let (items, problems) = parse(source, Graphs::Built { max_size: MAX_GRAPH_SIZE });
        if problems.is_empty() { Ok(pieces::cut(text, &items)) } else { Err(problems) }
    })?;
    breaks::settle(&mut pieces);
    Ok(print::print(&pieces, line_end(text)))
}

fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
