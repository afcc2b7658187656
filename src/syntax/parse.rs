//! Parsing a script an item at a time, so that one error does not hide the rest.

use std::sync::Arc;

use pest::Parser as _;
use pest::iterators::Pair;

use super::ahead::Ahead;
use super::classify::Slot;
use super::construct::Builder;
use super::grammar::{Grammar, Rule};
use super::nesting::{nesting, too_deep, with_stack_for};
use super::plain::{self, Reading};
use super::tree::{Expr, GraphBody, Item, ItemKind, Namespace, Program, Text};
use super::{error, literal, scan};
use crate::diagnostic::{Code, Loc, Problem, Source};

/// After this many syntax errors the text is most likely not a script at all.
const MAX_ERRORS: usize = 50;

/// What becomes of the blocks of `graph` items.
#[derive(Clone, Copy, Debug)]
pub enum Graphs {
    /// They stay trees, with a location for every part.
    AsWritten,
    /// Those that are plain are read straight into graphs of at most this many nodes plus edges.
    Built { max_size: u64 },
}

/// The items of a script. Text that does not parse becomes a problem and a broken item.
pub fn parse(source: &Arc<Source>, graphs: Graphs) -> (Vec<Item>, Vec<Problem>) {
    let text = &source.text;
    let (mut items, mut problems) = (Vec::new(), Vec::new());
    let parse_at = |at: usize| item(source, at, graphs);
    Ahead::beside(
        text,
        |at| parse_at(at).ok(),
        |ahead| {
            let mut at = plain::skip_between(text, 0);
            while at < text.len() && problems.len() < MAX_ERRORS {
                let item =
                    ahead.take(at).map_or_else(|| parse_at(at), Ok).unwrap_or_else(|problem| {
                        problems.push(problem);
                        let end = scan::next_item(text, at);
                        Item {
                            kind: ItemKind::Broken(declared_name(text, at)),
                            loc: Loc::new(at, end),
                        }
                    });
                at = plain::skip_between(text, item.loc.end);
                items.push(item);
            }
        },
    );
    (items, problems)
}

/// A program that is the whole of a text.
pub fn parse_program(source: &Arc<Source>) -> Result<Program, Problem> {
    let parser = Parser { source, start: 0, slot: Slot::Step };
    parser.run(Rule::program_text, 0, |builder, pair| builder.program(pair, 0))
}

/// A formula that is the whole of a text.
pub fn parse_formula(source: &Arc<Source>) -> Result<Expr, Problem> {
    let parser = Parser { source, start: 0, slot: Slot::Operand };
    parser.run(Rule::formula_text, 0, |builder, pair| builder.expr(pair, 0))
}

fn item(source: &Arc<Source>, start: usize, graphs: Graphs) -> Result<Item, Problem> {
    let parser = Parser { source, start, slot: Slot::Item };
    if let Graphs::Built { max_size } = graphs {
        match plain::read_item(&source.text, start, max_size) {
            Reading::Graph(name, graph, keys, end) => {
                let kind = ItemKind::Graph(name, GraphBody::Built(graph, keys));
                return Ok(Item { kind, loc: Loc::new(start, end) });
            }
            // A typo late in a big graph is found without making a tree of all before it.
            Reading::Declined(at) => parser.run(Rule::block_rest, at, |_, _| Ok(()))?,
            Reading::TooLarge(at) => return Err(too_large(source, at, max_size)),
            Reading::NoGraphBlock => {}
        }
    }
    parser.run(Rule::item, start, |builder, pair| builder.item(pair))
}

/// For the item, program or formula that begins at `start`; `slot` says which it is.
struct Parser<'a> {
    source: &'a Arc<Source>,
    start: usize,
    slot: Slot,
}

impl Parser<'_> {
    /// Runs a rule of the grammar at an offset.
    fn run<T>(
        &self,
        rule: Rule,
        at: usize,
        build: impl FnOnce(&Builder, Pair<Rule>) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let Parser { source, start, slot } = *self;
        let nesting = nesting(&source.text, start, slot).map_err(|loc| too_deep(source, loc))?;
        with_stack_for(nesting, || match Grammar::parse(rule, &source.text[at..]) {
            Ok(mut pairs) => build(
                &Builder { source, offset: at },
                pairs.next().expect("each entry rule makes a pair"),
            ),
            Err(failure) => Err(error::explain(source, start, slot, at, &failure)),
        })
    }
}

fn too_large(source: &Arc<Source>, at: usize, max_size: u64) -> Problem {
    Problem::error(Code::Limit, "this graph is too large to load")
        .at(source.at(Loc::point(at)), "reading stopped here")
        .note(format!("a graph must fit in memory and have at most {max_size} nodes plus edges"))
        .with_help("`--max-size` sets that number")
}

/// The name that a broken item starts to declare, so that its uses are not reported as well.
fn declared_name(text: &str, start: usize) -> Option<(Namespace, Text)> {
    let mut words = scan::solid_tokens(text, start).map(|token| (token, &text[token.loc.range()]));
    let (_, keyword) = words.find(|(_, word)| !matches!(*word, "dpo" | "atomic"))?;
    let namespace = if keyword == "graph" { Namespace::Graphs } else { Namespace::Programs };
    let (name, word) =
        words.next().filter(|(name, _)| keyword != "expect" && name.kind == scan::Kind::Word)?;
    Some((namespace, Text { text: literal::word(word).into_owned(), loc: name.loc }))
}
