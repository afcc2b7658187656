//! What a cell's text stands for.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::format::label_text;
use crate::graph::{AttributeValue, Label};

/// How a table writes its numbers.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub decimal_mark: Option<char>,
    pub delimiter: u8,
}

impl Notation {
    /// A cell's label, and whether another decimal mark would make it another number.
    pub fn read(self, text: &str) -> (Label, bool) {
        let (number, is_doubtful) = match self.decimal_mark {
            Some(mark) => (grouped(text, mark), false),
            None if !text.contains([',', '\u{a0}', '\u{202f}']) => {
                let number = label_text::number(text);
                let is_decimal = matches!(number, Some(Label::Decimal(_)));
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

pub(super) fn attribute(label: Label) -> Option<AttributeValue> {
    match label {
        Label::Int(number) => Some(AttributeValue::Int(number)),
        Label::Decimal(number) => Some(AttributeValue::Float(number.value())),
        Label::Symbol(text) => Some(AttributeValue::Text(text)),
        Label::None | Label::Term(_) => None,
    }
}

/// Whether a spreadsheet could take the text for a formula, or would once apostrophes are gone.
/// Such text is written after an apostrophe, which reading removes.
pub(super) fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_sign = |c| matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠');
    let is_formula = bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(is_sign);
    is_formula && label_text::number(bare).is_none()
}

pub(super) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}
