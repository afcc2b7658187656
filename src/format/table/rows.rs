//! Splitting CSV into cells. The `csv` crate would take an unclosed quote to mean the rest of
//! the file, and cannot say which blanks were inside quotes.

use std::borrow::Cow;

use crate::diagnostic::{Code, Problem};
use crate::format::input::Input;

/// A spreadsheet has 16,384.
const MAX_COLUMNS: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) struct Cell<'a> {
    /// Without its quotes, or else without the blanks around it.
    pub text: Cow<'a, str>,
    pub at: &'a str,
}

#[derive(Clone)]
pub(super) struct Rows<'a> {
    input: Input<'a>,
    rest: &'a str,
    pub delimiter: u8,
}

impl<'a> Rows<'a> {
    pub fn new(input: Input<'a>, rest: &'a str, delimiter: u8) -> Self {
        Rows { input, rest, delimiter }
    }

    /// Reads the next row that has something in it, without its empty cells at the end.
    pub fn next(&mut self, row: &mut Vec<Cell<'a>>) -> Result<bool, Problem> {
        row.clear();
        while row.is_empty() && !self.rest.is_empty() {
            loop {
                push_cell(row, self.cell()?, self.input)?;
                let end = self.rest.bytes().next();
                self.rest = self.rest.get(1..).unwrap_or(self.rest);
                if end != Some(self.delimiter) {
                    break;
                }
            }
            while row.pop_if(|cell| cell.text.is_empty()).is_some() {}
        }
        Ok(!row.is_empty())
    }

    fn skip_blanks(&mut self) {
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t') && *byte != self.delimiter;
        self.rest = &self.rest[self.rest.bytes().take_while(is_blank).count()..];
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    fn cell(&mut self) -> Result<Cell<'a>, Problem> {
        self.skip_blanks();
        if self.rest.starts_with('"') {
            return self.quoted_cell();
        }
        let length = self.rest.bytes().take_while(|&byte| !self.ends_cell(byte)).count();
        let at = self.rest[..length].trim_matches(is_padding);
        self.rest = &self.rest[length..];
        Ok(Cell { text: at.into(), at })
    }

    fn quoted_cell(&mut self) -> Result<Cell<'a>, Problem> {
        const HELP: &str = "a quote inside a quoted cell is written twice: \"say \"\"hi\"\"\"";
        let (start, mut end) = (self.rest, 1);
        loop {
            end += 1 + start[end..].find('"').ok_or_else(|| {
                self.input.error(&start[..1], "this quote is never closed", "here").with_help(HELP)
            })?;
            if !start[end..].starts_with('"') {
                break;
            }
            end += 1;
        }
        self.rest = &start[end..];
        self.skip_blanks();
        if self.rest.bytes().next().is_some_and(|byte| !self.ends_cell(byte)) {
            let message = "a cell goes on after its closing quote";
            return Err(self.input.error(&start[..end], message, "this cell").with_help(HELP));
        }
        let inside = &start[1..end - 1];
        let text = match inside.contains(['"', '\r']) {
            true => inside.replace("\"\"", "\"").replace("\r\n", "\n").into(),
            false => inside.into(),
        };
        Ok(Cell { text, at: &start[..end] })
    }
}

pub(super) fn push_cell<'a>(
    row: &mut Vec<Cell<'a>>,
    cell: Cell<'a>,
    input: Input,
) -> Result<(), Problem> {
    if row.len() == MAX_COLUMNS {
        let message = format!("a row has more than {MAX_COLUMNS} cells");
        return Err(
            Problem::error(Code::Limit, message).at(input.place(cell.at), "past the limit here")
        );
    }
    row.push(cell);
    Ok(())
}

/// What is trimmed from a cell without quotes. Joined files have byte-order marks inside.
pub(super) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}
