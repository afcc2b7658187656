//! A script cut into the pieces between which space may change.

use pest::Parser;
use pest::iterators::Pairs;

use crate::diagnostic::Loc;
use crate::limits::MAX_NESTING;
use crate::syntax::classify::Slot;
use crate::syntax::grammar::{Grammar, Rule as G};
use crate::syntax::nesting::{nesting, with_stack_for};
use crate::syntax::tree::{GraphBody, Item, ItemKind};
use crate::syntax::{plain, scan};

#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub kind: Kind,
    pub lead: Lead,
    /// Line ends since the piece before: none, one, or two for an empty line.
    pub breaks: u8,
    /// Whether it touches the piece before, and the piece after.
    pub clings: [bool; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    /// `;` or `,` between two statements.
    Separator(Between),
    Comment,
    /// A unary `-`.
    Negation,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Between {
    Chains,
    Steps,
    /// Items, or the sections of a rule, which need no separator.
    Sections,
}

/// What a piece begins, which decides how a line that starts with it is indented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Item,
    /// A section of a rule, but for `where`.
    Section,
    /// A statement, or something that stands level with one.
    Level,
    Continuation,
}

impl Piece<'_> {
    pub fn is_solid(&self) -> bool {
        !matches!(self.kind, Kind::Comment | Kind::Separator(_))
    }
}

/// `items` are those of `text`, and none is broken.
pub fn cut<'a>(text: &'a str, items: &[Item]) -> Vec<Piece<'a>> {
    let mut cutter = Cutter {
        text,
        at: 0,
        rules: Vec::new(),
        labels: 0,
        arrows: Vec::new(),
        lead: None,
        breaks: 0,
        pieces: Vec::new(),
    };
    for item in items {
        cutter.cut_up_to(item.loc.start);
        cutter.lead = Some(Lead::Item);
        let is_plain = matches!(item.kind, ItemKind::Graph(_, GraphBody::Built(..)));
        with_stack_for(nesting(text, item.loc.start, Slot::Item).unwrap_or(MAX_NESTING), || {
            match is_plain {
                true => cutter.plain_graph(item.loc.end),
                false => cutter.follow(G::item),
            }
        });
    }
    cutter.cut_up_to(text.len());
    cutter.pieces
}

struct Cutter<'a> {
    text: &'a str,
    /// How much of the text has been cut.
    at: usize,
    /// The rules of the grammar that are open here, innermost last.
    rules: Vec<G>,
    /// How many of them are bracketed parts of labels or arrows.
    labels: usize,
    /// Where each open arrow starts.
    arrows: Vec<usize>,
    /// What the next solid piece begins.
    lead: Option<Lead>,
    breaks: u8,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Cutter<'a> {
    /// A host graph may be huge, so the grammar sees it a chain at a time.
    fn plain_graph(&mut self, end: usize) {
        let mut tokens = scan::tokens(self.text, self.at);
        let open = tokens.find(|token| token.kind == scan::Kind::Mark('{'));
        self.rules.push(G::block);
        self.cut_up_to(open.expect("a built graph has a block").loc.end);
        loop {
            self.cut_up_to(plain::skip_between(self.text, self.at));
            if self.at + 1 >= end {
                break;
            }
            self.follow(G::chain);
        }
        self.cut_up_to(end);
        self.rules.pop();
    }

    /// Cuts what a rule of the grammar matches here.
    fn follow(&mut self, rule: G) {
        let offset = self.at;
        let pairs: Pairs<G> = Grammar::parse(rule, &self.text[offset..]).expect("it parsed before");
        let mut whole = None;
        for token in pairs.tokens() {
            match token {
                pest::Token::Start { rule, pos } if whole.is_none() => {
                    self.cut_up_to(offset + pos.pos());
                    self.enter(rule);
                    whole = is_one_piece(rule).then_some(rule);
                }
                pest::Token::End { rule, pos } if whole.is_none_or(|whole| whole == rule) => {
                    let end = offset + pos.pos();
                    if whole.take().is_some() {
                        self.push(Loc::new(self.at, end), false);
                        self.at = end;
                    }
                    self.cut_up_to(end);
                    self.labels -= usize::from(has_brackets(rule));
                    self.arrows.pop_if(|_| rule == G::arrow);
                    self.rules.pop();
                }
                _ => {}
            }
        }
    }

    fn enter(&mut self, rule: G) {
        let lead = match rule {
            G::kw_lhs | G::kw_unless | G::kw_keep | G::kw_clone | G::kw_rhs => Some(Lead::Section),
            G::kw_least | G::kw_most | G::kw_weight | G::kw_each => Some(Lead::Section),
            G::attribute | G::spread => Some(Lead::Level),
            G::invocation if self.rules.last() == Some(&G::rule_choice) => Some(Lead::Level),
            G::chain | G::clone_line | G::kw_then | G::kw_else | G::open_brace => Some(Lead::Level),
            G::choice if self.rules.last() == Some(&G::sequence) => Some(Lead::Level),
            _ => None,
        };
        // The first piece of a label stands outside that label's own brackets.
        let outside = (has_brackets(rule) && self.labels == 0).then_some(Lead::Continuation);
        self.lead = self.lead.or(lead).or(outside);
        self.labels += usize::from(has_brackets(rule));
        self.arrows.extend((rule == G::arrow).then_some(self.at));
        self.rules.push(rule);
    }

    /// Whether the innermost open arrow has brackets.
    fn is_in_edge_names(&self) -> bool {
        self.arrows
            .last()
            .is_some_and(|&start| self.text[start..].trim_start_matches('<').starts_with("-["))
    }

    /// Cuts text in which every token is a piece.
    fn cut_up_to(&mut self, end: usize) {
        for token in scan::tokens(&self.text[..end], self.at) {
            match token.kind {
                scan::Kind::LineEnd if self.text[token.loc.start..].starts_with("\r\n") => {}
                scan::Kind::LineEnd => self.breaks = 2.min(self.breaks + 1),
                kind => self.push(token.loc, kind == scan::Kind::Comment),
            }
        }
        self.at = end;
    }

    fn push(&mut self, loc: Loc, is_comment: bool) {
        let text = &self.text[loc.range()];
        let mut open = self.rules.iter().rev().copied().filter(|&rule| rule != G::separator);
        let (rule, parent) = (open.next(), open.next());
        let (kind, clings) = match (rule, text) {
            _ if is_comment => (Kind::Comment, [false, false]),
            (Some(G::attributes), "{") => {
                (Kind::Open, [parent == Some(G::arrow) && !self.is_in_edge_names(), true])
            }
            (_, "{") => (Kind::Open, [false, false]),
            (_, "}") => (Kind::Close, [parent == Some(G::attributes), false]),
            (Some(G::term | G::call | G::invocation | G::parameters), "(") | (_, "[") => {
                (Kind::Open, [true, true])
            }
            // Without the space it is a call, if the script declares `all`.
            (Some(G::rule_choice), "(") => (
                Kind::Open,
                [self.text[..loc.start].ends_with("all") && parent == Some(G::all_of), true],
            ),
            (_, "(") => (Kind::Open, [false, true]),
            (_, ")" | "]") => (Kind::Close, [true, false]),
            (Some(G::comma | G::marks | G::arrow_head | G::bang), _) | (_, ":") => {
                (Kind::Other, [true, false])
            }
            (_, ";" | ",") => (Kind::Separator(between(rule)), [true, false]),
            (Some(G::arrow), "-" | "<") | (Some(G::dots), _) => (Kind::Other, [false, true]),
            (Some(G::arrow), "+" | "*") => (Kind::Other, [true, false]),
            (Some(G::negate), _) => (Kind::Negation, [false, true]),
            (_, "^") => (Kind::Other, [true, true]),
            _ => (Kind::Other, [false, false]),
        };
        let text = match rule {
            _ if is_comment => text.trim_end_matches([' ', '\t']),
            Some(G::nothing) => "()",
            _ => text,
        };
        let breaks = std::mem::take(&mut self.breaks);
        let is_level = self.labels > 0 || text == "|";
        let lead = if is_level { Lead::Level } else { Lead::Continuation };
        let mut piece = Piece { text, kind, lead, breaks, clings };
        if piece.is_solid() {
            piece.lead = self.lead.take().unwrap_or(lead);
        }
        self.pieces.push(piece);
    }
}

/// The rules that the rough scanner would cut up, although no space may come inside them.
fn is_one_piece(rule: G) -> bool {
    use G::*;
    matches!(rule, name | number | variable | nothing | builtin | marks | infix)
        || matches!(rule, arrow_head | clone_arrow | dots | parameter)
}

fn has_brackets(rule: G) -> bool {
    matches!(rule, G::label | G::arrow)
}

fn between(rule: Option<G>) -> Between {
    match rule {
        Some(G::block | G::clone_block) => Between::Chains,
        Some(G::sequence) => Between::Steps,
        _ => Between::Sections,
    }
}
