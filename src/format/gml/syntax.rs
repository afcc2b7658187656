//! GML's keys, values and strings.

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::escape::resolve_xml_entity;

use crate::diagnostic::Problem;
use crate::format::input::Input;
use crate::format::value_text;
use crate::graph::{AttributeValue, Label};

/// The names of the entities from U+00A0 to U+00FF, in which GML spells what ASCII lacks.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
    Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml \
    Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml \
    igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute \
    ucirc uuml yacute thorn yuml";

/// A value, as its source.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    /// A number, or a word where some tools leave the quotes out.
    Bare(&'a str),
    /// What stands between the quotes.
    String(&'a str),
    /// The `[` of a list, whose pairs come next.
    List(&'a str),
}

impl<'a> Value<'a> {
    pub fn source(self) -> &'a str {
        let (Value::Bare(source) | Value::String(source) | Value::List(source)) = self;
        source
    }

    pub fn text(self) -> Cow<'a, str> {
        match self {
            Value::String(source) => unescaped(source),
            other => other.source().into(),
        }
    }

    /// For what is no list.
    pub fn attribute(self) -> AttributeValue {
        let number = match self {
            // An integer past 64 bits is a code, which a decimal would round.
            Value::Bare(word) if word.bytes().all(|it| it.is_ascii_digit() || it == b'-') => {
                value_text::Type::Int.parse(word)
            }
            Value::Bare(word) => value_text::number(word).map(|value| match value.label() {
                // That point is GML's demand, and no spelling to keep.
                number @ Label::Decimal(_)
                    if word.contains(".0e") && numeral(&number.to_string(), true) == word =>
                {
                    AttributeValue::of(&number)
                }
                _ => value,
            }),
            _ => None,
        };
        number.unwrap_or_else(|| AttributeValue::text(&self.text()))
    }
}

pub(super) struct Pairs<'a> {
    pub input: Input<'a>,
    rest: &'a str,
}

impl<'a> Pairs<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Pairs { input, rest: input.text }
    }

    /// The next key and value of the list that `open` began, or of the file.
    pub fn next(&mut self, open: Option<&str>) -> Result<Option<(&'a str, Value<'a>)>, Problem> {
        let key = self.token();
        match (key, open) {
            ("", None) | ("]", Some(_)) => return Ok(None),
            ("", Some(open)) => {
                return Err(self.input.error(open, "this `[` is never closed", "here"));
            }
            _ if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            _ => return Err(self.input.expected("a key", key)),
        }
        let value = match self.token() {
            found @ ("" | "]") => return Err(self.input.expected("a value", found)),
            open @ "[" => Value::List(open),
            quote @ "\"" => {
                let unclosed =
                    || self.input.error(quote, "this string is never closed", "it starts here");
                let inside;
                (inside, self.rest) = self.rest.split_once('"').ok_or_else(unclosed)?;
                Value::String(inside)
            }
            word => Value::Bare(word),
        };
        Ok(Some((key, value)))
    }

    /// A word, a bracket or an opening quote; empty at the end.
    #[inline]
    fn token(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            let end = self.rest.find(['\n', '\r']).unwrap_or(self.rest.len());
            self.rest = self.rest[end..].trim_start();
        }
        let ends_word = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"');
        let length = self.rest.find(ends_word).map_or(self.rest.len(), |it| it.max(1));
        let token;
        (token, self.rest) = self.rest.split_at(length);
        token
    }
}

fn unescaped(source: &str) -> Cow<'_, str> {
    if !source.contains(['&', '\r']) {
        return source.into();
    }
    let source = source.replace("\r\n", "\n").replace('\r', "\n");
    let mut parts = source.split('&');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (c, rest) = known.unwrap_or(('&', part));
        text.push(c);
        text.push_str(rest);
    }
    text.into()
}

fn character(entity: &str) -> Option<char> {
    if let Some(number) = entity.strip_prefix('#') {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
        return char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    }
    let latin =
        || LATIN_1.split(' ').zip('\u{a0}'..).find(|(name, _)| *name == entity).map(|it| it.1);
    resolve_xml_entity(entity).and_then(|text| text.chars().next()).or_else(latin)
}

/// Writes a string in ASCII, which is all that NetworkX reads.
pub(super) fn write_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"\"")?;
    let mut copied = 0;
    for (at, c) in
        text.char_indices().filter(|&(_, c)| !(' '..='~').contains(&c) || c == '"' || c == '&')
    {
        out.write_all(&text.as_bytes()[copied..at])?;
        match c {
            '"' => out.write_all(b"&quot;")?,
            '&' => out.write_all(b"&amp;")?,
            c => write!(out, "&#{};", u32::from(c))?,
        }
        copied = at + c.len_utf8();
    }
    out.write_all(&text.as_bytes()[copied..])?;
    out.write_all(b"\"")
}

/// Whether every tool takes this for a key.
pub(super) fn is_key(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !["inf", "nan"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// A finite number as GML has it: a decimal has a point, even before an exponent.
pub(super) fn numeral(text: &str, is_decimal: bool) -> Cow<'_, str> {
    if !is_decimal || text.contains('.') {
        return text.into();
    }
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    format!("{digits}.0{exponent}").into()
}
