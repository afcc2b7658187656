//! The first rows of a table, from which all that it does not say is worked out.

use super::rows::{Cell, Rows};
use crate::diagnostic::Problem;
use crate::format::loader::Loader;

const DELIMITERS: [u8; 4] = *b"\t;|,";
const SAMPLED_ROWS: usize = 100;
/// How far down a header is looked for.
pub(super) const TITLE_ROWS: usize = 20;

/// The first rows, as one delimiter splits them.
pub(super) struct Sample<'a> {
    pub rows: Vec<Vec<Cell<'a>>>,
    /// The reader before each row, and after the last.
    pub readers: Vec<Rows<'a>>,
    /// What cut the sample short.
    pub failure: Option<Problem>,
}

impl<'a> Sample<'a> {
    pub fn new(mut reader: Rows<'a>) -> Self {
        let mut sample = Sample { rows: Vec::new(), readers: vec![reader.clone()], failure: None };
        let mut row = Vec::new();
        while sample.rows.len() < SAMPLED_ROWS {
            if !reader.next(&mut row).map_err(|it| sample.failure = Some(it)).unwrap_or(false) {
                break;
            }
            sample.rows.push(std::mem::take(&mut row));
            sample.readers.push(reader.clone());
        }
        sample
    }

    /// One for each delimiter that a CSV file could have.
    pub fn of_csv(loader: &Loader<'a>) -> Vec<Self> {
        let input = loader.input;
        // Excel's way to name the delimiter.
        let (declared, body) = match input.text.trim_start().as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', it, b'\r' | b'\n', ..] => {
                (Some(*it), &input.text.trim_start()[5..])
            }
            _ => (None, input.text),
        };
        let chosen = loader.options.delimiter.or(declared);
        let delimiters = chosen.map_or(DELIMITERS.to_vec(), |it| vec![it]);
        delimiters.into_iter().map(|it| Sample::new(Rows::csv(input, body, it))).collect()
    }

    pub fn is_blank(&self) -> bool {
        self.rows.is_empty() && self.failure.is_none()
    }

    /// Whether the file may go on after these rows.
    pub fn is_partial(&self) -> bool {
        self.rows.len() == SAMPLED_ROWS
    }

    /// The first row that is not a title or a comment.
    pub fn start(&self) -> Option<usize> {
        self.rows.iter().position(|row| row.len() > 1 && !row[0].at.starts_with("# "))
    }

    /// How many rows have room for an edge.
    pub fn score(&self) -> usize {
        self.rows.iter().filter(|row| row.len() > 1).count()
    }

    pub fn delimiter(&self) -> u8 {
        self.readers[0].delimiter
    }

    pub fn is_list(&self) -> bool {
        self.readers[0].is_list
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }
}

pub(super) fn texts<'c>(row: &'c [Cell]) -> Vec<&'c str> {
    row.iter().map(|cell| &*cell.text).collect()
}
