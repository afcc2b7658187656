//! Splitting a table into cells. The `csv` crate would take an unclosed quote to mean the rest of
//! the file, and cannot say which blanks were inside quotes.

use std::borrow::Cow;

use crate::diagnostic::{Code, Problem};
use crate::format::input::{Input, is_padding, next_line};
use crate::format::label_text;
use crate::format::loader::Loader;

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
    /// In a list, 0 stands for any white space.
    pub delimiter: u8,
    /// Whether a row is a line, with comments and a script's strings.
    pub is_list: bool,
    /// Whether tabs have separated fields of a list.
    pub has_tabs: bool,
    /// The first thing that may have been split wrongly: a message, its place and the help.
    doubt: Option<(&'static str, &'a str, &'static str)>,
}

impl<'a> Rows<'a> {
    pub fn csv(input: Input<'a>, rest: &'a str, delimiter: u8) -> Self {
        Rows { input, rest, delimiter, is_list: false, has_tabs: false, doubt: None }
    }

    pub fn list(input: Input<'a>, delimiter: Option<u8>) -> Self {
        Rows { is_list: true, ..Rows::csv(input, input.text, delimiter.unwrap_or(0)) }
    }

    pub fn warn_of_doubts(&self, loader: &mut Loader) {
        if let Some((message, at, help)) = self.doubt {
            loader.warn(message, at, help);
        }
    }

    /// Reads the next row that has something in it, without its empty cells at the end.
    pub fn next(&mut self, row: &mut Vec<Cell<'a>>) -> Result<bool, Problem> {
        row.clear();
        while self.is_list
            && row.is_empty()
            && let Some(line) = next_line(&mut self.rest)
        {
            self.split(line, row)?;
        }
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
        const HELP: &str = "a quote inside a quoted cell is written twice: \"say \"\"hi\"\"\"";
        self.skip_blanks();
        let start = self.rest;
        if start.starts_with('"') {
            // Many programs that separate cells by tabs never quote one.
            let is_tsv = self.delimiter == b'\t';
            match self.quoted_cell() {
                Ok(cell) if !self.swallows_rows(cell.at) => return Ok(cell),
                Ok(cell) if !is_tsv => {
                    let message = "a quote takes what look like whole rows into one cell";
                    self.doubt.get_or_insert((message, &start[..1], HELP));
                    return Ok(cell);
                }
                Err((message, at)) if !is_tsv => {
                    return Err(self.input.error(at, message, "here").with_help(HELP));
                }
                _ => {
                    let message = "a quote that does not enclose a cell is read as part of it";
                    self.doubt.get_or_insert((message, &start[..1], HELP));
                    self.rest = start;
                }
            }
        }
        let length = self.rest.bytes().take_while(|&byte| !self.ends_cell(byte)).count();
        let at = self.rest[..length].trim_matches(is_padding);
        self.rest = &self.rest[length..];
        Ok(Cell { text: at.into(), at })
    }

    /// `Err` has a message and its place.
    fn quoted_cell(&mut self) -> Result<Cell<'a>, (&'static str, &'a str)> {
        let (start, mut end) = (self.rest, 1);
        loop {
            end += 1 + start[end..].find('"').ok_or(("this quote is never closed", &start[..1]))?;
            if !start[end..].starts_with('"') {
                break;
            }
            end += 1;
        }
        self.rest = &start[end..];
        self.skip_blanks();
        if self.rest.bytes().next().is_some_and(|byte| !self.ends_cell(byte)) {
            return Err(("a cell goes on after its closing quote", &start[..end]));
        }
        let inside = &start[1..end - 1];
        let text = match inside.contains(['"', '\r']) {
            true => inside.replace("\"\"", "\"").replace("\r\n", "\n").into(),
            false => inside.into(),
        };
        Ok(Cell { text, at: &start[..end] })
    }

    /// Whether the line ends in a quoted cell cut its row into rows that are all as wide.
    /// That is what two stray quotes in one column do.
    fn swallows_rows(&self, cell: &'a str) -> bool {
        if !cell.contains(['\n', '\r']) {
            return false;
        }
        let (text, range) = (self.input.text, self.input.range(cell));
        let start = text[..range.start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let end = text[range.end..].find(['\n', '\r']).map_or(text.len(), |at| range.end + at);
        let lines = text[start..end].split(['\n', '\r']).filter(|line| !line.is_empty());
        let mut widths = lines.map(|line| line.bytes().filter(|&it| it == self.delimiter).count());
        widths.next().is_some_and(|first| first > 0 && widths.all(|width| width == first))
    }

    /// Splits a line of a list. NetworkX's dictionary after the ends is one field.
    fn split(&mut self, line: &'a str, row: &mut Vec<Cell<'a>>) -> Result<(), Problem> {
        let delimiter = (self.delimiter != 0).then(|| char::from(self.delimiter));
        let is_gap = |c: char| delimiter.map_or(c.is_whitespace(), |it| c == it);
        let mut rest = if line.starts_with('%') { "" } else { line };
        let mut gaps = [false; 2];
        while !rest.is_empty() && !rest.starts_with('#') {
            if row.len() == 2 && rest.starts_with('{') {
                return push_cell(row, Cell { text: rest.into(), at: rest }, self.input);
            }
            let cell = if rest.starts_with('"') {
                let (text, after) = label_text::string(rest).ok_or_else(|| {
                    let problem = self.input.error(rest, "this string cannot be read", "here");
                    problem
                        .with_help(r#"it ends on its line, and its escapes are \" \\ \n \t \u{…}"#)
                })?;
                Cell { text: text.into(), at: &rest[..rest.len() - after.len()] }
            } else {
                let at = rest[..rest.find(is_gap).unwrap_or(rest.len())].trim_end();
                Cell { text: at.into(), at }
            };
            let after = &rest[cell.at.len()..];
            rest = after.trim_start_matches(|c: char| c.is_whitespace() || is_gap(c));
            if !rest.is_empty() && !rest.starts_with('#') {
                gaps[usize::from(after[..after.len() - rest.len()].contains('\t'))] = true;
            }
            push_cell(row, cell, self.input)?;
        }
        self.has_tabs |= gaps[1];
        if gaps == [true; 2] && delimiter.is_none() {
            let help = "pass `--delimiter tab` if the spaces are part of the names";
            self.doubt.get_or_insert((
                "both tabs and spaces separate the fields of a line",
                line,
                help,
            ));
        }
        Ok(())
    }
}

fn push_cell<'a>(row: &mut Vec<Cell<'a>>, cell: Cell<'a>, input: Input) -> Result<(), Problem> {
    if row.len() == MAX_COLUMNS {
        let message = format!("a row has more than {MAX_COLUMNS} cells");
        return Err(
            Problem::error(Code::Limit, message).at(input.place(cell.at), "past the limit here")
        );
    }
    row.push(cell);
    Ok(())
}
