//! Labels in formats whose values are only text.

use std::borrow::Cow;

use crate::graph::{Label, Symbol};
use crate::limits::MAX_NESTING;
use crate::syntax::spelling::continues_word;

/// The attribute that says how to read a label whose text alone would be misread.
pub(super) const TYPE_KEY: &str = "psq_type";
/// Its value when the text is a symbol, whatever it looks like.
pub(super) const SYMBOL: &str = "symbol";
/// Its value when the text is spelled as in a script.
pub(super) const LITERAL: &str = "literal";

/// The label that untyped text stands for: none if it is empty, else a number or a symbol.
pub(super) fn guess(text: &str) -> Label {
    if text.is_empty() { Label::None } else { number(text).unwrap_or_else(|| Label::symbol(text)) }
}

/// The number that the text spells.
/// `007`, `+1`, `2310009E13` and integers past 64 bits are codes, not numbers.
pub(super) fn number(text: &str) -> Option<Label> {
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if (digits > 1 && unsigned[0] == b'0') || text == "-0" {
        return None;
    }
    match unsigned.get(digits) {
        None => text.parse().ok().map(Label::Int),
        Some(b'.') if !text.ends_with('.') => Label::decimal(text.parse().ok()?),
        Some(b'e' | b'E') if digits == 1 => Label::decimal(text.parse().ok()?),
        Some(_) => None,
    }
}

/// A finite number with a point and no exponent.
pub(super) fn positional(number: f64) -> String {
    if number.fract() == 0.0 { format!("{number}.0") } else { number.to_string() }
}

/// A label's text, and its [`TYPE_KEY`] if it needs one. A symbol with a character that
/// `is_banned` is spelled as in a script.
pub(super) fn typed(
    label: &Label,
    is_banned: fn(char) -> bool,
) -> (Cow<'_, str>, Option<&'static str>) {
    match label {
        Label::Symbol(symbol) if !symbol.as_str().contains(is_banned) => {
            let text = symbol.as_str();
            (text.into(), (text.is_empty() || number(text).is_some()).then_some(SYMBOL))
        }
        Label::Symbol(_) | Label::Term(_) => {
            (escaped(&label.to_string(), is_banned).into(), Some(LITERAL))
        }
        _ => (plain(label), None),
    }
}

/// A script's spelling, with `\u{…}` for more of the characters inside its strings.
pub(super) fn escaped(spelling: &str, is_banned: impl Fn(char) -> bool) -> String {
    let mut text = String::with_capacity(spelling.len());
    for c in spelling.chars() {
        if is_banned(c) { text.extend(c.escape_unicode()) } else { text.push(c) }
    }
    text
}

/// A script's spelling with no escapes but `\u{…}` and those of letters, which even DOT can quote.
pub(super) fn portable(label: &Label, is_banned: fn(char) -> bool) -> String {
    let spelling = label.to_string().replace("\\\\", "\\u{5c}").replace("\\\"", "\\u{22}");
    escaped(&spelling, is_banned)
}

/// A symbol's own text, and any other label as a script spells it.
pub(super) fn plain(label: &Label) -> Cow<'_, str> {
    match label {
        Label::None => "".into(),
        Label::Symbol(symbol) => symbol.as_str().into(),
        label => label.to_string().into(),
    }
}

/// Why text is not a label as a script spells it.
#[derive(Debug, PartialEq)]
pub(super) enum BadLiteral {
    Malformed,
    TooDeep,
}

/// Reads what `Label`'s `Display` writes.
pub(super) fn literal(text: &str) -> Result<Label, BadLiteral> {
    let mut open: Vec<(Symbol, Vec<Label>)> = Vec::new();
    let mut rest = text;
    loop {
        let mut label;
        (label, rest) = atom(rest.trim_start()).ok_or(BadLiteral::Malformed)?;
        if let (Label::Symbol(head), Some(inside)) = (&label, rest.strip_prefix('(')) {
            if open.len() == MAX_NESTING {
                return Err(BadLiteral::TooDeep);
            }
            open.push((head.clone(), Vec::new()));
            rest = inside;
            continue;
        }
        while let Some(after) = rest.trim_start().strip_prefix(')') {
            let (head, mut args) = open.pop().ok_or(BadLiteral::Malformed)?;
            args.push(label);
            (label, rest) = (Label::term(head, args), after);
        }
        match (open.last_mut(), rest.trim_start().strip_prefix(',')) {
            (None, _) if rest.trim().is_empty() => return Ok(label),
            (Some((_, args)), Some(after)) => {
                args.push(label);
                rest = after;
            }
            _ => return Err(BadLiteral::Malformed),
        }
    }
}

fn atom(text: &str) -> Option<(Label, &str)> {
    if let Some(rest) = text.strip_prefix("()") {
        return Some((Label::None, rest));
    }
    if text.starts_with('"') {
        return string(text).map(|(text, rest)| (Label::symbol(&text), rest));
    }
    let length = text.find(|c| !continues_word(c) && !"'.+-".contains(c)).unwrap_or(text.len());
    (length > 0).then(|| (guess(&text[..length]), &text[length..]))
}

/// The script's string that the text starts with, and what follows it.
pub(super) fn string(text: &str) -> Option<(String, &str)> {
    let mut chars = text.strip_prefix('"')?.chars();
    let mut string = String::new();
    loop {
        string.push(match chars.next()? {
            '"' => return Some((string, chars.as_str())),
            '\\' => match chars.next()? {
                'n' => '\n',
                't' => '\t',
                'u' => {
                    let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                c @ ('"' | '\\') => c,
                _ => return None,
            },
            c => c,
        });
    }
}
