//! What a cell's text stands for.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::rows::{Cell, Rows};
use crate::format::loader::Loader;
use crate::format::options::Options;
use crate::format::{label_text, value_text};
use crate::graph::{AttributeValue, Label};

/// How a table writes its cells.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub decimal_mark: Option<char>,
    pub delimiter: u8,
    is_list: bool,
    guards_formulas: bool,
}

impl Notation {
    pub fn new(options: &Options, rows: &Rows) -> Notation {
        let delimiter = if rows.is_list { b' ' } else { rows.delimiter };
        Notation { is_list: rows.is_list, ..Notation::for_writing(options, delimiter) }
    }

    pub fn for_writing(options: &Options, delimiter: u8) -> Notation {
        let Options { decimal_mark, guards_formulas, .. } = *options;
        Notation { decimal_mark, delimiter, is_list: false, guards_formulas }
    }

    /// What goes before text that a spreadsheet would run.
    pub fn guard(self, text: &str) -> &'static str {
        if self.guards_formulas && needs_guard(text) { "'" } else { "" }
    }

    pub fn unguarded(self, text: &str) -> &str {
        text.strip_prefix('\'').filter(|rest| !self.guard(rest).is_empty()).unwrap_or(text)
    }

    /// A cell's value, unless it is empty.
    pub fn value(self, cell: &Cell, loader: &mut Loader) -> Option<AttributeValue> {
        // Only a list says something by its quotes.
        if self.is_list && cell.at.starts_with('"') {
            return Some(AttributeValue::text(&cell.text));
        }
        let text = self.unguarded(&cell.text);
        let (label, is_doubtful) = self.read(text);
        if is_doubtful {
            let message = match label {
                Label::Symbol(_) => "a number with a comma could mean two things, and stays text",
                _ => "a point is read as the decimal mark, but could separate thousands",
            };
            loader.warn(message, cell.at, "pass `--decimal-mark ,` or `--decimal-mark .`");
        }
        Some(match (label, text) {
            (Label::None, _) => return None,
            (_, "True" | "TRUE") => value_text::spelled(text, Label::symbol("true")),
            (_, "False" | "FALSE") => value_text::spelled(text, Label::symbol("false")),
            (Label::Symbol(symbol), _) => AttributeValue::Text(symbol),
            (number, _) => value_text::spelled(text, number),
        })
    }

    /// A cell's label, and whether another decimal mark would make it another number.
    pub fn read(self, text: &str) -> (Label, bool) {
        let (number, is_doubtful) = match self.decimal_mark {
            Some(mark) => (grouped(text, mark), false),
            None if !text.contains([',', '\u{a0}', '\u{202f}']) => {
                let number = label_text::number(text);
                let is_decimal = number.is_some() && text.contains('.');
                (number, is_decimal && self.delimiter == b';' && grouped(text, ',').is_some())
            }
            None => match (grouped(text, '.'), grouped(text, ',')) {
                (Some(number), Some(same)) if number == same => (Some(number), false),
                (None, Some(number)) if self.delimiter != b',' => (Some(number), false),
                (Some(number), None) | (None, Some(number)) if text.contains('.') => {
                    (Some(number), false)
                }
                (with_point, with_comma) => (None, with_point.or(with_comma).is_some()),
            },
        };
        (number.unwrap_or_else(|| symbol(text)), is_doubtful)
    }

    pub fn write(self, number: &str) -> String {
        number.replace('.', if self.decimal_mark == Some(',') { "," } else { "." })
    }
}

/// Accents are composed, as they are in a script's words.
fn symbol(text: &str) -> Label {
    match text {
        "" => Label::None,
        _ if text.is_ascii() || is_nfc(text) => Label::symbol(text),
        _ => Label::symbol(&text.nfc().collect::<String>()),
    }
}

/// The number that the text spells with this decimal mark,
/// and the other mark or a no-break space between thousands.
fn grouped(text: &str, mark: char) -> Option<Label> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.') {
        return None;
    }
    let (whole, fraction) = text.split_once(mark).map_or((text, None), |(a, b)| (a, Some(b)));
    let mut groups = whole.split([if mark == '.' { ',' } else { '.' }, '\u{a0}', '\u{202f}']);
    let mut digits = groups.next()?.to_owned();
    let leading = digits.trim_start_matches('-').len();
    for group in groups {
        if group.len() != 3 || !(1..=3).contains(&leading) {
            return None;
        }
        digits.push_str(group);
    }
    digits.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    label_text::number(&digits).filter(|_| leading > 0 || mark == '.')
}

/// Whether a spreadsheet could take the text for a formula, or would once apostrophes are gone.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_sign = |c| matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠');
    let is_formula = bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(is_sign);
    is_formula && label_text::number(bare).is_none()
}
