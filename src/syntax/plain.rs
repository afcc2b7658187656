//! Reads a plain graph block straight into a graph, many times faster than the grammar and without
//! a tree. It reports nothing: whatever it does not accept goes to the grammar.

use std::borrow::Cow;

use super::assemble::{Assembler, Event, Sink};
use super::literal::{self, continues_word, starts_word};
use super::scan::{Kind, first_token};
use super::tree::Text;
use crate::diagnostic::Loc;
use crate::graph::{Graph, Label, Name, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub enum Reading {
    /// The graph's name, the graph, the keys that it spells, and the offset after its closing brace.
    Graph(Text, Box<Graph>, Vec<Symbol>, usize),
    /// A graph block, but not plain from the statement at this offset on.
    Declined(usize),
    /// The statement at this offset takes the graph past the size limit, or past the memory there is.
    TooLarge(usize),
    NoGraphBlock,
}

/// Reads `graph NAME { … }` at an offset.
pub fn read_item(text: &str, at: usize, max_size: u64) -> Reading {
    let (mut reader, mut assembler) = (Reader::new(text, at), Assembler::default());
    let Some(name) = reader.header() else { return Reading::NoGraphBlock };
    loop {
        let start = reader.at;
        match reader.statement(&mut assembler) {
            Statement::Chain if assembler.has_room(max_size) => {}
            Statement::Chain => return Reading::TooLarge(skip_between(text, start)),
            Statement::Close => {
                let (graph, keys) = assembler.finish();
                return Reading::Graph(name, Box::new(graph), keys, reader.at);
            }
            Statement::Other => return Reading::Declined(start),
        }
    }
}

/// The offset after any space, comments and separators.
pub fn skip_between(text: &str, at: usize) -> usize {
    skip(text, at, Skip::Between)
}

/// The grammar's three kinds of space, each of which includes the one before.
#[derive(Clone, Copy)]
enum Skip {
    Space,
    Gap,
    Between,
}

#[inline(always)]
fn skip(text: &str, mut at: usize, kind: Skip) -> usize {
    let bytes = text.as_bytes();
    loop {
        let Some(&byte) = bytes.get(at) else { return at };
        match SKIPPED_BY[byte as usize] {
            least if least <= kind as u8 => at += 1,
            PERHAPS => match unusual_space(text, at) {
                0 => return at,
                length => at += length,
            },
            _ => return at,
        }
    }
}

const PERHAPS: u8 = 3;

/// For each byte, the first kind of space that it is, or that it starts a longer one, or neither.
const SKIPPED_BY: [u8; 256] = {
    let mut table = [PERHAPS + 1; 256];
    (table[b' ' as usize], table[b'\t' as usize]) = (Skip::Space as u8, Skip::Space as u8);
    (table[b'\n' as usize], table[b'\r' as usize]) = (Skip::Gap as u8, Skip::Gap as u8);
    (table[b';' as usize], table[b',' as usize]) = (Skip::Between as u8, Skip::Between as u8);
    (table[b'/' as usize], table[0xc2]) = (PERHAPS, PERHAPS);
    table
};

/// The length of the comment or no-break space at an offset, or 0.
#[cold]
fn unusual_space(text: &str, at: usize) -> usize {
    match first_token(&text[at..]) {
        Some((Kind::Comment | Kind::Mark('\u{a0}'), length)) => length,
        _ => 0,
    }
}

/// The value and the count of the digits that these bytes start with, found for all eight at once.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = u64::MAX / 255;
    let values = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    let over_nine = (values | values.wrapping_add(EACH * 6)) & (EACH * 0xf0);
    let count = over_nine.trailing_zeros() / 8;
    // With zeros in front, neighbours are joined into pairs, those into fours, and those into one.
    let digits = values.unbounded_shl(64 - 8 * count);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff, count as usize)
}

/// The value and the count of up to seven digits without a zero in front, if the bytes start so.
#[inline(always)]
fn usual_number(bytes: &[u8]) -> Option<(u32, usize)> {
    let (number, length) = leading_digits(*bytes.first_chunk()?);
    (length == 1 || ((2..8).contains(&length) && bytes[0] != b'0'))
        .then_some((number as u32, length))
}

pub enum Statement {
    Chain,
    /// The block's closing brace.
    Close,
    Other,
}

pub struct Reader<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Reader { text, at }
    }

    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn expect(&mut self, byte: u8) -> Option<()> {
        self.eat(byte).then_some(())
    }

    #[inline(always)]
    fn skip(&mut self, kind: Skip) {
        self.at = skip(self.text, self.at, kind);
    }

    /// `graph NAME {`
    pub fn header(&mut self) -> Option<Text> {
        self.word()
            .filter(|word| word == "graph" && !self.text[self.at..].starts_with(continues_word))?;
        self.skip(Skip::Gap);
        let start = self.at;
        let name = Text { text: self.word()?.into_owned(), loc: Loc::new(start, self.at) };
        self.skip(Skip::Gap);
        self.expect(b'{').map(|()| name)
    }

    #[inline]
    pub fn statement(&mut self, sink: &mut impl Sink) -> Statement {
        if let Some((source, target)) = self.numbered_line() {
            let taken = sink.take_numbered(source, false);
            let taken =
                taken.and_then(|()| target.map_or(Some(()), |it| sink.take_numbered(it, true)));
            return taken.map_or(Statement::Other, |()| Statement::Chain);
        }
        self.skip(Skip::Between);
        if self.eat(b'}') {
            return Statement::Close;
        }
        self.chain(sink).map_or(Statement::Other, |()| Statement::Chain)
    }

    /// Takes a line `17` or `17 -> 4`, the commonest in a large graph, if a number starts the next.
    #[inline(always)]
    fn numbered_line(&mut self) -> Option<(u32, Option<u32>)> {
        let line: &[u8; 32] = self.text.as_bytes()[self.at..].first_chunk()?;
        let (source, mut end) = usual_number(line)?;
        let mut target = None;
        if let Some(rest) = line[end..].strip_prefix(b" -> ") {
            let (number, length) = usual_number(rest)?;
            (target, end) = (Some(number), end + 4 + length);
        }
        self.at += match line[end..] {
            [b'\n', b' ', b' ', b'0'..=b'9', ..] => end + 3,
            [b'\n', b'0'..=b'9', ..] => end + 1,
            _ => return None,
        };
        Some((source, target))
    }

    #[inline]
    fn chain(&mut self, sink: &mut impl Sink) -> Option<()> {
        sink.take(Event::Start(self.name()?))?;
        loop {
            if self.text.as_bytes()[self.at..].starts_with(b" -> ") {
                self.at += 4;
            } else {
                if self.peek() != b'\n' {
                    self.after_name(sink)?;
                }
                let is_ended = matches!(self.peek(), b'\n' | b'\r' | b';' | b',' | b'}');
                self.skip(Skip::Gap);
                if !self.eat(b'-') {
                    return (is_ended && !matches!(self.peek(), b'~' | b'<')).then_some(());
                }
                if !self.eat(b'>') {
                    self.on_arrow(sink)?;
                }
            }
            self.skip(Skip::Gap);
            sink.take(Event::Next(self.name()?))?;
        }
    }

    /// A node's label and attributes, if it has any.
    #[inline(always)]
    fn after_name(&mut self, sink: &mut impl Sink) -> Option<()> {
        self.skip(Skip::Space);
        if self.eat(b':') {
            self.skip(Skip::Space);
            sink.take(Event::NodeLabel(self.label(0)?))?;
            self.skip(Skip::Space);
        }
        if self.eat(b'{') {
            self.attributes(sink)?;
            self.skip(Skip::Space);
        }
        Some(())
    }

    /// What follows the first `-` of an arrow that is not `->`.
    fn on_arrow(&mut self, sink: &mut impl Sink) -> Option<()> {
        let label = match self.peek() {
            b'-' => return None,
            b'{' => Label::None,
            _ => self.label(0)?,
        };
        sink.take(Event::Arrow(label))?;
        let after_space = skip(self.text, self.at, Skip::Space);
        if self.text.as_bytes().get(after_space) == Some(&b'{') {
            self.at = after_space + 1;
            self.attributes(sink)?;
        }
        (self.eat(b'-') && self.eat(b'>')).then_some(())
    }

    /// What follows the `{` of attributes.
    fn attributes(&mut self, sink: &mut impl Sink) -> Option<()> {
        loop {
            self.skip(Skip::Gap);
            if self.eat(b'}') {
                return Some(());
            }
            sink.take(Event::Key(Symbol::new(&self.symbol()?)))?;
            self.skip(Skip::Space);
            self.expect(b':')?;
            self.skip(Skip::Gap);
            sink.take(Event::Value(self.label(0)?))?;
            self.skip(Skip::Gap);
            if !self.eat(b',') {
                return self.expect(b'}');
            }
        }
    }

    #[inline(always)]
    fn name(&mut self) -> Option<Name> {
        match self.peek() {
            b'0'..=b'9' if let Some(number) = self.short_number() => Some(Name::Number(number)),
            b'0'..=b'9' => Some(Name::new(self.digits())),
            _ => Some(Name::new(&self.symbol()?)),
        }
    }

    fn label(&mut self, depth: usize) -> Option<Label> {
        match self.peek() {
            b'0'..=b'9' | b'-' => self.number(),
            b'(' if depth < MAX_NESTING => {
                self.at += 1;
                if self.eat(b')') {
                    return Some(Label::None);
                }
                let number = self.number()?;
                self.expect(b')').map(|()| number)
            }
            b'_' if matches!(first_token(&self.text[self.at..]), Some((Kind::Word, 1))) => None,
            _ => {
                let head = Symbol::new(&self.symbol()?);
                if self.eat(b'(') {
                    deeper(|| self.term(head, depth))
                } else {
                    Some(Label::Symbol(head))
                }
            }
        }
    }

    fn term(&mut self, head: Symbol, depth: usize) -> Option<Label> {
        if depth >= MAX_NESTING {
            return None;
        }
        let mut args = Vec::new();
        loop {
            self.skip(Skip::Gap);
            args.push(self.label(depth + 1)?);
            self.skip(Skip::Gap);
            if !self.eat(b',') {
                return self.expect(b')').map(|()| Label::term(head, args));
            }
        }
    }

    /// Takes digits, if they are a number of the usual spelling that is too short to overflow.
    #[inline(always)]
    fn short_number(&mut self) -> Option<u64> {
        let rest = &self.text.as_bytes()[self.at..];
        if let Some((number, length)) = usual_number(rest) {
            self.at += length;
            return Some(number.into());
        }
        let (mut number, mut length) = (0u64, 0);
        while let Some(digit @ 0..10) = rest.get(length).map(|byte| byte.wrapping_sub(b'0')) {
            (number, length) = (number.wrapping_mul(10).wrapping_add(digit.into()), length + 1);
        }
        let is_usual = length == 1 || ((2..19).contains(&length) && rest[0] != b'0');
        self.at += if is_usual { length } else { 0 };
        is_usual.then_some(number)
    }

    fn number(&mut self) -> Option<Label> {
        let start = self.at;
        match self.short_number() {
            Some(number) if !matches!(self.peek(), b'.' | b'e' | b'E') => {
                return Some(Label::Int(number as i64));
            }
            _ => self.at = start,
        }
        let rest = &self.text[self.at..];
        let length = literal::number_length(rest);
        self.at += length;
        literal::number(&rest[..length])
    }

    fn digits(&mut self) -> &'a str {
        let start = self.at;
        while self.peek().is_ascii_digit() {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    fn symbol(&mut self) -> Option<Cow<'a, str>> {
        if self.peek() != b'"' {
            return self.word();
        }
        let rest = &self.text[self.at..];
        let (Kind::String, length) = first_token(rest)? else { return None };
        self.at += length;
        literal::unescape(&rest[1..length - 1]).ok()
    }

    fn word(&mut self) -> Option<Cow<'a, str>> {
        let rest = &self.text[self.at..];
        // Most words are ASCII, and need neither decoding nor composing.
        let ascii =
            rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        let ends_there =
            rest.as_bytes().get(ascii).is_none_or(|&byte| byte.is_ascii() && byte != b'\'');
        if ends_there && self.peek().is_ascii_alphabetic() {
            self.at += ascii;
            return Some(rest[..ascii].into());
        }
        rest.chars().next().filter(|&c| starts_word(c))?;
        let (_, length) = first_token(rest)?;
        self.at += length;
        Some(literal::word(&rest[..length]))
    }
}
