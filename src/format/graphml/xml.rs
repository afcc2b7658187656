//! XML an element at a time. No entity but XML's own five is ever expanded, and none is fetched.

use std::borrow::Cow;
use std::io::{self, Write};

use encoding_rs::Encoding;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::{Reader, XmlVersion};
use smallvec::SmallVec;

use crate::diagnostic::Problem;
use crate::format::input::{Input, shortened};
use crate::format::text::encoding_named;

/// The encoding that the XML declaration names.
pub fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes.utf8_chunks().next()?.valid().trim_start();
    let Ok(Event::Decl(declaration)) = Reader::from_str(start).read_event() else { return None };
    encoding_named(declaration.encoding()?.ok()?.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible())
}

/// A start tag.
pub(super) struct Element<'a> {
    /// Without its prefix.
    pub name: &'a str,
    pub attributes: SmallVec<[(&'a str, Cow<'a, str>); 4]>,
    pub source: &'a str,
    pub is_empty: bool,
}

impl<'a> Element<'a> {
    pub fn get(&self, name: &str) -> Option<&Cow<'a, str>> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }
}

/// What an element holds.
pub(super) enum Content<'a> {
    Text(Cow<'a, str>),
    /// Its source, when it has elements of its own.
    Markup(&'a str),
}

pub(super) enum Piece<'a> {
    Open(Element<'a>),
    Text(Cow<'a, str>),
    Close,
    End,
}

pub(super) struct Xml<'a> {
    input: Input<'a>,
    reader: Reader<&'a [u8]>,
}

impl<'a> Xml<'a> {
    pub fn new(input: Input<'a>) -> Self {
        // quick-xml skips a byte-order mark without counting it, and decoding has removed any.
        Xml { input, reader: Reader::from_str(input.text) }
    }

    pub fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    pub fn next(&mut self) -> Result<Piece<'a>, Problem> {
        loop {
            let start = self.position();
            let event = self.reader.read_event().map_err(|error| {
                self.malformed(self.input.point(self.reader.error_position() as usize), &error)
            })?;
            let source = self.input.text.get(start..self.position());
            let source = source.unwrap_or_else(|| self.input.point(start));
            return Ok(match event {
                Event::Start(tag) => {
                    Piece::Open(self.element(source, tag.name().0.len(), false)?)
                }
                Event::Empty(tag) => Piece::Open(self.element(source, tag.name().0.len(), true)?),
                Event::End(_) => Piece::Close,
                Event::Text(text) => Piece::Text(text.xml10_content()),
                Event::CData(text) => Piece::Text(text.xml10_content()),
                Event::GeneralRef(entity) => Piece::Text(self.resolve(&entity, source)?),
                Event::Eof => Piece::End,
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => continue,
            });
        }
    }

    /// The next element directly inside `parent`, whose end tag is consumed after the last.
    pub fn child(&mut self, parent: &Element) -> Result<Option<Element<'a>>, Problem> {
        if parent.is_empty {
            return Ok(None);
        }
        loop {
            match self.next()? {
                Piece::Open(element) => return Ok(Some(element)),
                Piece::Text(_) => {}
                Piece::Close => return Ok(None),
                Piece::End => return Err(self.unclosed(parent)),
            }
        }
    }

    /// Reads to the end of an element that has just been opened.
    pub fn content(&mut self, element: &Element) -> Result<Content<'a>, Problem> {
        let (start, mut end) = (self.position(), self.position());
        let (mut text, mut has_elements) = (Cow::Borrowed(""), false);
        let mut depth = usize::from(!element.is_empty);
        while depth > 0 {
            end = self.position();
            match self.next()? {
                Piece::Open(inner) => {
                    has_elements = true;
                    depth += usize::from(!inner.is_empty);
                }
                Piece::Text(_) if has_elements => {}
                Piece::Text(more) => text += more,
                Piece::Close => depth -= 1,
                Piece::End => return Err(self.unclosed(element)),
            }
        }
        Ok(match has_elements {
            true => Content::Markup(self.input.text[start..end].trim_ascii()),
            false => Content::Text(text),
        })
    }

    fn element(
        &self,
        source: &'a str,
        name_length: usize,
        is_empty: bool,
    ) -> Result<Element<'a>, Problem> {
        let inside = &source[1..source.len() - 1 - usize::from(is_empty)];
        let name = inside[..name_length].rsplit(':').next().unwrap_or_default();
        let mut attributes = SmallVec::new();
        for attribute in Attributes::new(inside, name_length) {
            let attribute = attribute.map_err(|error| self.malformed(source, &error))?;
            let value = attribute
                .normalized_value_with(XmlVersion::Implicit1_0, 1, resolve_xml_entity)
                .map_err(|error| self.malformed(source, &error).with_help(ONLY_FIVE_ENTITIES))?;
            attributes.push((attribute.key.0, value));
        }
        Ok(Element { name, attributes, source, is_empty })
    }

    fn resolve(&self, entity: &BytesRef, source: &str) -> Result<Cow<'a, str>, Problem> {
        match entity.resolve_char_ref().map_err(|error| self.malformed(source, &error))? {
            Some(c) => Ok(c.to_string().into()),
            None => resolve_xml_entity(entity).map(Cow::Borrowed).ok_or_else(|| {
                let message = format!("the entity `{}` is not expanded", shortened(source));
                self.input.error(source, message, "here").with_help(ONLY_FIVE_ENTITIES)
            }),
        }
    }

    fn malformed(&self, at: &str, error: &dyn std::error::Error) -> Problem {
        let cause: String = error.to_string().chars().take(200).collect();
        self.input.error(at, format!("invalid XML: {cause}"), "here")
    }

    fn unclosed(&self, element: &Element) -> Problem {
        let message = format!("the file ends inside this `<{}>`", shortened(element.name));
        self.input.error(element.source, message, "never closed")
    }
}

const ONLY_FIVE_ENTITIES: &str = "psq expands only `&lt;`, `&gt;`, `&amp;`, `&apos;`, `&quot;` and \
    numbers such as `&#233;`; write the text itself";

/// The characters that XML 1.0 has no way to write.
pub(super) fn is_banned(c: char) -> bool {
    (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Writes text for use between tags or between double quotes.
pub(super) fn write_escaped(text: &str, out: &mut impl Write) -> io::Result<()> {
    let mut copied = 0;
    for (at, c) in text.char_indices() {
        let escape = match c {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\t' => "&#9;",
            '\n' => "&#10;",
            '\r' => "&#13;",
            c if is_banned(c) => "\u{fffd}",
            _ => continue,
        };
        out.write_all(&text.as_bytes()[copied..at])?;
        out.write_all(escape.as_bytes())?;
        copied = at + c.len_utf8();
    }
    out.write_all(&text.as_bytes()[copied..])
}

/// Writes ` name="value"`.
pub(super) fn write_attribute(name: &str, value: &str, out: &mut impl Write) -> io::Result<()> {
    write!(out, " {name}=\"")?;
    write_escaped(value, out)?;
    out.write_all(b"\"")
}
