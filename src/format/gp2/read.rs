//! Reading a GP 2 host graph.

use super::words::{LIST, MARKS, POSITION, ROOT};
use crate::diagnostic::Problem;
use crate::format::input::shortened;
use crate::format::loader::{Entries, Loader};
use crate::graph::{AttributeValue, Label, Name, NodeId, Symbol};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let mut reader = Reader { rest: loader.input.text, loader };
    reader.skip(0);
    reader.expect("[")?;
    let mut canvas = Vec::new();
    if reader.position(&mut canvas)? {
        reader.expect("|")?;
    }
    reader.loader.graph().header.attributes = canvas.into_iter().collect();
    while reader.item_before("|")? {
        reader.node()?;
    }
    while reader.item_before("]")? {
        reader.edge()?;
    }
    match reader.rest {
        "" => {}
        rest if rest.starts_with('[') => reader.loader.warn_of_second_graph(&rest[..1]),
        _ => return Err(reader.expected("the end of the file")),
    }
    Ok(())
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    /// It starts with a token, or is empty.
    rest: &'a str,
}

impl<'a> Reader<'_, 'a> {
    /// Takes a token of this length, and the blanks and comments after it.
    fn skip(&mut self, length: usize) -> &'a str {
        let (token, mut rest) = self.rest.split_at(length);
        rest = rest.trim_start();
        while rest.starts_with("//") {
            rest = rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..].trim_start();
        }
        self.rest = rest;
        token
    }

    fn word_length(&self) -> usize {
        self.rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()
    }

    fn expected(&self, wanted: &str) -> Problem {
        let length = self.rest.ceil_char_boundary(self.word_length().max(1));
        self.loader.input.expected(wanted, &self.rest[..length])
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.skip(token.len()).is_empty()
    }

    fn expect(&mut self, token: &str) -> Result<(), Problem> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Opens the next item of a list, or takes the token that ends the list.
    fn item_before(&mut self, end: &str) -> Result<bool, Problem> {
        let is_item = self.eat("(");
        if is_item || self.eat(end) {
            Ok(is_item)
        } else {
            Err(self.expected(&format!("`(` or `{end}`")))
        }
    }

    /// GP 2's ids are numbers now, and were words such as `n0` before.
    fn id(&mut self) -> Result<&'a str, Problem> {
        let id = match self.word_length() {
            0 => return Err(self.expected("an id")),
            length => self.skip(length),
        };
        let zeros = id.len() - id.trim_start_matches('0').len();
        Ok(&id[zeros.min(id.len() - 1)..])
    }

    fn node(&mut self) -> Result<(), Problem> {
        let id = self.id()?;
        let node = self.loader.declare(id, id)?;
        let mut entries = Vec::new();
        if self.eat("(R)") {
            entries.push((self.loader.key(ROOT), AttributeValue::Bool(true)));
        }
        self.expect(",")?;
        let label = self.label()?;
        self.position(&mut entries)?;
        self.loader.set(node, label, &mut entries, id)?;
        self.expect(")")
    }

    fn edge(&mut self) -> Result<(), Problem> {
        let id = self.id()?;
        self.expect(",")?;
        let ends = [self.end()?, self.end()?];
        let label = self.label()?;
        self.loader.edge(ends, label, id)?;
        self.expect(")")
    }

    fn end(&mut self) -> Result<NodeId, Problem> {
        let id = self.id()?;
        self.expect(",")?;
        self.loader.builder.find(&Name::new(id)).ok_or_else(|| {
            let message = format!("no node has the id `{}`", shortened(id));
            self.loader.input.error(id, message, "this edge ends there")
        })
    }

    fn label(&mut self) -> Result<Label, Problem> {
        let mut label = self.atom()?;
        if self.rest.starts_with(':') {
            let mut atoms = vec![label];
            while self.eat(":") {
                atoms.push(self.atom()?);
            }
            atoms.retain(|atom| !atom.is_none());
            label = match atoms.len() {
                0 | 1 => atoms.pop().unwrap_or_default(),
                _ => Label::term(Symbol::new(LIST), atoms),
            };
        }
        if !self.eat("#") {
            return Ok(label);
        }
        match &self.rest[..self.word_length()] {
            mark if MARKS.contains(&mark) => {
                Ok(Label::term(Symbol::new(self.skip(mark.len())), vec![label]))
            }
            _ => Err(self.expected("`red`, `green`, `blue`, `grey` or `dashed`")),
        }
    }

    fn atom(&mut self) -> Result<Label, Problem> {
        if let Some(inside) = self.rest.strip_prefix('"') {
            let end = inside.find(['"', '\n', '\r']).filter(|&at| inside[at..].starts_with('"'));
            let Some(end) = end else {
                let message = "this string is not closed on its line";
                return Err(self.loader.input.error(&self.rest[..1], message, "it starts here"));
            };
            self.skip(end + 2);
            return Ok(Label::symbol(&inside[..end]));
        }
        if self.eat("empty") {
            return Ok(Label::None);
        }
        let sign = if self.eat("-") { -1 } else { 1 };
        let digits = &self.rest[..self.word_length()];
        let number = digits.parse::<i128>().ok().and_then(|it| i64::try_from(sign * it).ok());
        let number =
            number.ok_or_else(|| self.expected("a 64-bit integer, a string or `empty`"))?;
        self.skip(digits.len());
        Ok(Label::Int(number))
    }

    /// Reads `<x, y>`, if it is there.
    fn position(&mut self, entries: &mut Entries) -> Result<bool, Problem> {
        if !self.eat("<") {
            return Ok(false);
        }
        for (key, after) in POSITION.into_iter().zip([",", ">"]) {
            let length = self.rest.bytes().take_while(|it| b"0123456789+-.eE".contains(it)).count();
            let value = match (self.rest[..length].parse(), self.rest[..length].parse::<f64>()) {
                (Ok(number), _) => AttributeValue::Int(number),
                (_, Ok(number)) if number.is_finite() => AttributeValue::Float(number),
                _ => return Err(self.expected("a coordinate")),
            };
            entries.push((self.loader.key(key), value));
            self.skip(length);
            self.expect(after)?;
        }
        Ok(true)
    }
}
