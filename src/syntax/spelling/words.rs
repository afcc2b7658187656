//! Words, strings and ground labels.

use std::fmt::{self, Display, Write};

use unicode_normalization::is_nfc;

use crate::graph::{Label, Name, Symbol};
use crate::limits::deeper;
use crate::rule::Polarity;
use crate::syntax::literal::{continues_word, starts_word};

/// Whether the text can stand without quotes. Words are read in composed form, and `_` is no word.
pub fn is_word(text: &str) -> bool {
    let mut chars = text.trim_end_matches('\'').chars();
    chars.next().is_some_and(starts_word)
        && chars.all(continues_word)
        && text != "_"
        && (text.is_ascii() || is_nfc(text))
}

/// Text in double quotes, with escapes.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' => f.write_str("\\\"")?,
                '\\' => f.write_str("\\\\")?,
                '\n' => f.write_str("\\n")?,
                '\t' => f.write_str("\\t")?,
                c if is_invisible(c) => write!(f, "\\u{{{:x}}}", c as u32)?,
                c => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

/// Characters that a terminal or an editor would act on instead of showing.
pub fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

impl Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.as_str();
        if is_word(text) { f.write_str(text) } else { Quoted(text).fmt(f) }
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name::Number(number) => write!(f, "{number}"),
            Name::Fresh(number) => write!(f, "n{number}"),
            Name::Text(text) => text.fmt(f),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::None => f.write_str("()"),
            Label::Int(number) => write!(f, "{number}"),
            // `Debug` is the shortest form that reads back, and always has a point or an exponent.
            Label::Decimal(number) => write!(f, "{:?}", number.value()),
            Label::Symbol(symbol) => symbol.fmt(f),
            Label::Term(term) => write_call(f, term.head(), term.args()),
        }
    }
}

pub(super) fn write_call(
    f: &mut fmt::Formatter<'_>,
    head: impl Display,
    args: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    write!(f, "{head}(")?;
    for (index, arg) in args.into_iter().enumerate() {
        if index > 0 {
            f.write_str(", ")?;
        }
        deeper(|| arg.fmt(f))?;
    }
    f.write_char(')')
}

impl Display for Polarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.plus { "+" } else { "" })?;
        f.write_str(if self.minus { "-" } else { "" })
    }
}
