//! What may be written at the cursor. Text that is being typed seldom parses, so this reads tokens.

use indexmap::IndexSet;

use super::file::File;
use crate::diagnostic::Loc;
use crate::syntax::scan::{self, Kind, Token};
use crate::syntax::spelling::{continues_word, is_word};
use crate::syntax::tree::ItemKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Item,
    /// Only these keywords fit.
    Keywords(&'static [&'static str]),
    Section,
    /// After `where`.
    Condition,
    Node,
    Edge,
    Label,
    /// A rule or a program.
    Step,
    Graph,
    Path,
    Nothing,
}

pub struct Context<'a> {
    pub slot: Slot,
    /// The part of a name, or of a path's last component, that comes before the cursor.
    pub typed: Loc,
    /// The first word of the item.
    pub keyword: &'a str,
    /// The names of the item around the cursor.
    pub nodes: IndexSet<&'a str>,
    pub edges: IndexSet<&'a str>,
    pub variables: IndexSet<&'a str>,
}

impl<'a> Context<'a> {
    pub fn at(file: &'a File, offset: usize) -> Context<'a> {
        let item = file.item_from(offset);
        let extent = item.map_or(Loc::point(0), |item| item.loc);
        let text = &file.text()[..extent.end.max(offset)];
        let typed = typed_before(text, offset);
        let mut reader = Reader::new(text, extent.start);
        let mut context = Context {
            slot: Slot::Nothing,
            typed,
            keyword: reader.keyword,
            nodes: IndexSet::new(),
            edges: IndexSet::new(),
            variables: IndexSet::new(),
        };
        let mut slot = None;
        for token in scan::tokens(text, extent.start) {
            let (Loc { start, end }, here) = (token.loc, reader.slot(token.loc.start));
            let is_open = matches!(token.kind, Kind::OpenString | Kind::OpenComment)
                || text[start..].starts_with("//");
            if start < offset && (offset < end || (offset == end && is_open)) {
                match token.kind {
                    Kind::String | Kind::OpenString if here == Slot::Path => {
                        let last = text[start..offset].rfind('/').unwrap_or(0);
                        context.typed = Loc::new(start + last + 1, offset);
                        return Context { slot: Slot::Path, ..context };
                    }
                    Kind::Word => {}
                    _ => return context,
                }
            }
            if start >= typed.start {
                slot.get_or_insert_with(|| reader.slot(typed.start));
            }
            if token.kind == Kind::Word && !(start..=end).contains(&offset) {
                context.note(text, token.loc, here);
            }
            reader.read(token);
        }
        let is_whole = item.is_none_or(|item| !matches!(item.kind, ItemKind::Broken(_)));
        context.slot = match slot.unwrap_or_else(|| reader.slot(typed.start)) {
            _ if is_whole && typed.start >= extent.end => Slot::Item,
            Slot::Path => Slot::Nothing,
            slot => slot,
        };
        context
    }

    fn note(&mut self, text: &'a str, word: Loc, slot: Slot) {
        let before = &text[..word.start];
        let names = match slot {
            _ if before.ends_with('?') => &mut self.variables,
            Slot::Node => &mut self.nodes,
            Slot::Edge => &mut self.edges,
            _ => return,
        };
        names.insert(&text[typed_before(text, word.end).range()]);
    }
}

/// The name that ends at an offset, with its `?`, its `@` or the original that it is a copy of.
fn typed_before(text: &str, end: usize) -> Loc {
    let is_part = |c| continues_word(c) || matches!(c, '\'' | '.');
    let before = text[..end].trim_end_matches(is_part);
    Loc::new(before.strip_suffix(['?', '@']).unwrap_or(before).len(), end)
}

/// The labels of a text that are words, in order of appearance.
pub fn labels(text: &str, except_at: usize) -> IndexSet<&str> {
    let words =
        scan::solid_tokens(text, 0).filter(|token| token.kind == Kind::Word).map(|it| it.loc);
    let is_label = |word: &Loc| {
        let (before, after) = (&text[..word.start], &text[word.end..]);
        word.start != except_at
            && (before.trim_end().ends_with(':')
                || (before.ends_with('-') && after.starts_with("->")))
    };
    let labels = words.filter(is_label).map(|word| &text[word.range()]);
    labels.filter(|label| is_word(label)).collect()
}

/// Follows the tokens of one item.
struct Reader<'a> {
    text: &'a str,
    keyword: &'a str,
    brackets: Vec<char>,
    /// The words and closed blocks outside all brackets so far.
    outer: usize,
    previous: &'a str,
    /// The latest `where`, `on` or other keyword that starts a part of the item.
    part: &'a str,
    has_body: bool,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, start: usize) -> Self {
        let first =
            scan::solid_tokens(text, start).next().map_or("", |token| &text[token.loc.range()]);
        let keyword = if first == "dpo" { "rule" } else { first };
        Reader {
            text,
            keyword,
            brackets: Vec::new(),
            outer: 0,
            previous: "",
            part: "",
            has_body: false,
        }
    }

    fn read(&mut self, token: Token) {
        let spelling = &self.text[token.loc.range()];
        match (token.kind, self.keyword, spelling, &self.brackets[..]) {
            (Kind::Comment | Kind::LineEnd, ..) => return,
            (Kind::Mark(open @ ('{' | '(' | '[')), ..) => {
                self.has_body |= open == '{';
                self.brackets.push(open);
            }
            (Kind::Mark('}'), ..) => while self.brackets.pop().is_some_and(|open| open != '{') {},
            (Kind::Mark(')' | ']'), _, _, [.., '(' | '[']) => drop(self.brackets.pop()),
            (_, "rule", "lhs" | "where" | "unless" | "keep" | "clone" | "rhs", ['{'])
            | (_, "expect", "on" | "gives" | "fails", []) => self.part = spelling,
            (Kind::Word, _, _, []) => self.outer += 1,
            _ => {}
        }
        self.previous = spelling;
    }

    /// What fits at an offset, given the tokens before it.
    fn slot(&self, at: usize) -> Slot {
        let braces = self.brackets.iter().filter(|&&open| open == '{').count();
        match (self.keyword, braces, self.previous) {
            (_, _, "") => Slot::Item,
            ("use", _, "use") | ("graph", 0, "from") => Slot::Path,
            ("rule", 0, "dpo") => Slot::Keywords(&["rule"]),
            ("graph", 0, _) if self.outer == 2 && !self.has_body => Slot::Keywords(&["from"]),
            ("expect", 0, "on" | "gives") => Slot::Graph,
            ("expect", 0, _) if self.part.is_empty() => Slot::Step,
            ("expect", 0, _) if self.part == "on" => Slot::Keywords(&["gives", "fails"]),
            ("program", 1.., _) => Slot::Step,
            ("rule", 1, _) if self.part == "where" => Slot::Condition,
            ("rule", 1, _) => Slot::Section,
            ("graph" | "expect" | "rule", 1.., previous) => match self.brackets.last() {
                Some('(') => Slot::Label,
                _ if previous == ":" || self.text[..at].ends_with('-') => Slot::Label,
                Some('[') => Slot::Edge,
                _ => Slot::Node,
            },
            ("graph" | "program" | "rule", ..) if !self.has_body && self.outer < 3 => Slot::Nothing,
            _ => Slot::Item,
        }
    }
}
