//! XML an element at a time. No entity but XML's own five is ever expanded, and none is fetched.

use std::borrow::Cow;

use encoding_rs::Encoding;
use indexmap::IndexMap;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::{Reader, XmlVersion};
use smallvec::SmallVec;

use crate::diagnostic::Problem;
use crate::format::input::{Input, shortened};
use crate::format::label_text::TYPE_KEY;
use crate::format::text::encoding_named;
use crate::format::value_text::Type;

/// The encoding that the XML declaration names.
pub fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes.utf8_chunks().next()?.valid().trim_start();
    let Ok(Event::Decl(declaration)) = Reader::from_str(start).read_event() else { return None };
    encoding_named(declaration.encoding()?.ok()?.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible())
}

/// A start tag.
pub struct Element<'a> {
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

    /// Whether an attribute is one of these words, in any case; `None` if it is not there.
    pub fn says(&self, name: &str, words: &[&str]) -> Option<bool> {
        let value = self.get(name)?.trim();
        Some(words.iter().any(|word| word.eq_ignore_ascii_case(value)))
    }

    /// The type that psq gave this value, where its column has another.
    pub fn own_type(&self) -> Option<Type> {
        self.get(TYPE_KEY).map(|name| Type::named(name))
    }
}

/// What an element holds.
pub enum Content<'a> {
    Text(Cow<'a, str>),
    /// Its source, when it has elements of its own.
    Markup(&'a str),
}

pub enum Piece<'a> {
    Open(Element<'a>),
    Text(Cow<'a, str>),
    Close,
    End,
}

#[derive(Clone)]
pub struct Xml<'a> {
    input: Input<'a>,
    reader: Reader<&'a [u8]>,
    /// The `xmlns:…` declarations of the elements that were met as children or as the root.
    pub namespaces: IndexMap<String, String>,
}

impl<'a> Xml<'a> {
    pub fn new(input: Input<'a>) -> Self {
        // quick-xml skips a byte-order mark without counting it, and decoding has removed any.
        Xml { input, reader: Reader::from_str(input.text), namespaces: IndexMap::new() }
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

    /// The outermost element, which must have this name.
    pub fn root(&mut self, name: &str) -> Result<Element<'a>, Problem> {
        let (input, wanted) = (self.input, format!("`<{name}>`"));
        loop {
            let rest = input.text[input.range(input.point(self.position())).start..].trim_start();
            match self.next()? {
                Piece::Open(root) if root.name == name => return Ok(self.noting_namespaces(root)),
                Piece::Open(other) => return Err(input.expected(&wanted, other.source)),
                Piece::Text(text) if text.trim().is_empty() => {}
                _ => return Err(input.expected(&wanted, rest)),
            }
        }
    }

    /// The next start tag at any depth.
    pub fn any_element(&mut self) -> Result<Option<Element<'a>>, Problem> {
        loop {
            match self.next()? {
                Piece::Open(element) => return Ok(Some(element)),
                Piece::End => return Ok(None),
                Piece::Text(_) | Piece::Close => {}
            }
        }
    }

    fn noting_namespaces(&mut self, element: Element<'a>) -> Element<'a> {
        for (name, value) in element.attributes.iter().filter(|it| it.0.starts_with("xmlns:")) {
            self.namespaces.entry((*name).to_owned()).or_insert_with(|| value.to_string());
        }
        element
    }

    pub fn required<'e>(
        &self,
        element: &'e Element<'a>,
        name: &str,
    ) -> Result<&'e Cow<'a, str>, Problem> {
        element.get(name).ok_or_else(|| {
            let message = format!("this `<{}>` has no `{name}`", shortened(element.name));
            self.input.error(element.source, message, "here")
        })
    }

    /// The error for a file whose root holds no graph.
    pub fn no_graph(&self, root: &Element) -> Problem {
        self.input.error(root.source, "the file has no `<graph>`", "in here")
    }

    pub fn no_hyperedges(&self, element: &Element) -> Problem {
        let problem = self.input.error(element.source, "psq has no hyperedges", "here");
        problem.with_help("make it a node, with an edge to each endpoint")
    }

    /// The next element directly inside `parent`, whose end tag is consumed after the last.
    pub fn child(&mut self, parent: &Element) -> Result<Option<Element<'a>>, Problem> {
        if parent.is_empty {
            return Ok(None);
        }
        loop {
            match self.next()? {
                Piece::Open(element) => return Ok(Some(self.noting_namespaces(element))),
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
