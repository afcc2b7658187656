//! Measuring, shortening and escaping text.

use std::fmt::{self, Display, Write};
use std::sync::Arc;

use unicode_width::UnicodeWidthChar;

use crate::graph::{Label, Name, SharedAttributes, Symbol};
use crate::syntax::spelling::is_invisible;

/// The most characters of one label or condition that a tooltip holds.
const MAX_TOOLTIP: usize = 4_000;

/// The width of a line in pixels. No font is at hand, so this goes by the proportions of the
/// common sans-serif faces and errs on the wide side.
pub fn width(text: &str, font_size: f64) -> f64 {
    text.chars().map(ems).sum::<f64>() * font_size
}

fn ems(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | '\'' | '|' => 0.26,
        ' ' | '.' | ',' | ':' | ';' | '!' | 'f' | 't' | 'I' | '/' | '\\' | '[' | ']' => 0.3,
        'r' | '(' | ')' | '-' | '"' | '*' | '{' | '}' => 0.37,
        'm' | 'M' | 'w' | '%' => 0.86,
        'W' | '@' | '…' | '←'..='⇿' => 1.0,
        'A'..='Z' | '&' => 0.72,
        ' '..='~' => 0.57,
        '\u{1f000}'..='\u{1faff}' => 1.3,
        _ => match c.width() {
            Some(0) => 0.0,
            Some(2) => 1.04,
            _ if c.is_uppercase() => 0.76,
            _ => 0.64,
        },
    }
}

/// The text, or as much of it as fits followed by an ellipsis.
pub fn shortened(text: &str, font_size: f64, max_width: f64) -> String {
    let mut used = 0.0;
    let mut cut = 0;
    for (offset, c) in text.char_indices() {
        if used + font_size <= max_width {
            cut = offset;
        }
        // Marks of no width count a little, or a pile of them would never be cut.
        used += ems(c).max(0.05) * font_size;
        if used > max_width {
            return format!("{}…", text[..cut].trim_end());
        }
    }
    text.to_owned()
}

/// Breaks text into lines at spaces, and shortens a word that is wider than a line.
pub fn wrapped(text: &str, font_size: f64, max_width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if width(line, font_size) + width(word, font_size) < max_width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(shortened(word, font_size, max_width)),
        }
    }
    lines
}

/// The text of a value, up to the length of a tooltip. The rest is never produced.
pub fn bounded(value: impl Display) -> String {
    struct Bounded(String, usize);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(c);
            }
            Ok(())
        }
    }
    let mut text = Bounded(String::new(), MAX_TOOLTIP);
    if write!(text, "{value}").is_err() {
        text.0.push('…');
    }
    text.0
}

/// A host label as a script writes it, but without quotes where that cannot mislead.
pub fn of_label(label: &Label) -> String {
    match label {
        Label::None => String::new(),
        Label::Symbol(symbol) if reads_bare(symbol.as_str()) => bounded(symbol.as_str()),
        label => bounded(label),
    }
}

pub fn of_name(name: &Name) -> String {
    match name {
        Name::Text(text) if reads_bare(text.as_str()) => bounded(text.as_str()),
        name => bounded(name),
    }
}

/// `km: 3` for each attribute that rules can see.
pub fn of_attributes(attributes: &SharedAttributes) -> Vec<String> {
    let all = attributes.iter().flat_map(|row| row.iter()).map(|(key, value)| (key, value.label()));
    let spell = |(key, value): (&Arc<str>, Label)| {
        format!("{}: {}", bounded(Symbol::new(key)), of_label(&value))
    };
    all.filter(|(_, value)| !value.is_none()).map(spell).collect()
}

fn reads_bare(text: &str) -> bool {
    let is_no_number = text.starts_with(char::is_numeric) && text.parse::<f64>().is_err();
    (text.starts_with(char::is_alphabetic) || is_no_number)
        && !text.ends_with(char::is_whitespace)
        && !text.contains(|c| is_invisible(c) || matches!(c, '(' | '"' | ':'))
}

/// `1 node`, `12,000 nodes`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// `12,000`.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Text for XML or HTML, between tags or in an attribute.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\n' => f.write_char(c),
            // XML has no way to hold most of these, not even as references.
            c if is_invisible(c) || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                write!(f, "\\u{{{:x}}}", c as u32)
            }
            c => f.write_char(c),
        })
    }
}
