//! Parsing a script an item at a time, so that one error does not hide the rest.

use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;

use super::build::Builder;
use super::plain::{self, Reading};
use super::tree::{GraphBody, Item, ItemKind, Namespace, Program, Text};
use super::{error, literal, scan};
use crate::diagnostic::{Code, Loc, Problem, Source};
use crate::limits::MAX_NESTING;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/psq.pest"]
pub(super) struct Grammar;

/// After this many syntax errors the text is most likely not a script at all.
const MAX_ERRORS: usize = 50;

/// Stack for one level of nesting, with room to spare even without optimization.
const STACK_PER_LEVEL: usize = 24 << 10;

/// Runs work that recurses as the grammar does on text nested so deep.
pub(super) fn with_stack_for<T>(nesting: usize, work: impl FnOnce() -> T) -> T {
    let stack = (nesting + 16) * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, stack, work)
}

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
    let mut parser = ItemParser { source, nesting: None };
    let (mut items, mut problems) = (Vec::new(), Vec::new());
    let mut at = plain::skip_between(text, 0);
    while at < text.len() && problems.len() < MAX_ERRORS {
        let item = parser.item(at, graphs).unwrap_or_else(|problem| {
            let is_hopeless = matches!(parser.nesting, Some(Err(_)));
            let end = if is_hopeless { text.len() } else { scan::next_item(text, at) };
            problems.push(problem);
            Item { kind: ItemKind::Broken(declared_name(text, at)), loc: Loc::new(at, end) }
        });
        at = plain::skip_between(text, item.loc.end);
        items.push(item);
    }
    (items, problems)
}

/// A program that is the whole of a text.
pub fn parse_program(source: &Arc<Source>) -> Result<Program, Problem> {
    let mut parser = ItemParser { source, nesting: None };
    parser.run(Rule::program_text, 0, 0, |builder, pair| builder.program(pair, 0))
}

struct ItemParser<'a> {
    source: &'a Arc<Source>,
    /// Measured when the grammar is first needed, which for a plain host graph is never.
    nesting: Option<Result<usize, Loc>>,
}

impl ItemParser<'_> {
    fn item(&mut self, start: usize, graphs: Graphs) -> Result<Item, Problem> {
        if let Graphs::Built { max_size } = graphs {
            match plain::read_item(&self.source.text, start, max_size) {
                Reading::Graph(name, graph, end) => {
                    let kind = ItemKind::Graph(name, GraphBody::Built(graph));
                    return Ok(Item { kind, loc: Loc::new(start, end) });
                }
                // A typo late in a big graph is found without making a tree of all before it.
                Reading::Declined(at) => self.run(Rule::block_rest, start, at, |_, _| Ok(()))?,
                Reading::TooLarge(at) => return Err(too_large(self.source, at, max_size)),
                Reading::NoGraphBlock => {}
            }
        }
        self.run(Rule::item, start, start, |builder, pair| builder.item(pair))
    }

    /// Runs a rule of the grammar at an offset inside the item that begins at `start`.
    fn run<T>(
        &mut self,
        rule: Rule,
        start: usize,
        at: usize,
        build: impl FnOnce(&Builder, Pair<Rule>) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let source = self.source;
        let nesting =
            self.nesting.get_or_insert_with(|| scan::nesting(&source.text, start, MAX_NESTING));
        let nesting = nesting.map_err(|loc| too_deep(source, loc))?;
        with_stack_for(nesting, || match Grammar::parse(rule, &source.text[at..]) {
            Ok(mut pairs) => build(
                &Builder { source, offset: at },
                pairs.next().expect("each entry rule makes a pair"),
            ),
            Err(failure) => Err(error::explain(source, start, at, &failure)),
        })
    }
}

pub(super) fn too_deep(source: &Arc<Source>, loc: Loc) -> Problem {
    Problem::error(Code::Limit, format!("this is nested more than {MAX_NESTING} levels deep"))
        .at(source.at(loc), "the limit is passed here")
        .with_help("spread it over several nodes, rules or named programs")
}

fn too_large(source: &Arc<Source>, at: usize, max_size: u64) -> Problem {
    Problem::error(Code::Limit, "this graph is too large to load")
        .at(source.at(Loc::point(at)), "reading stopped here")
        .note(format!("a graph must fit in memory and have at most {max_size} nodes plus edges"))
        .with_help("`--max-size` sets that number")
}

/// The name that a broken item starts to declare, so that its uses are not reported as well.
fn declared_name(text: &str, at: usize) -> Option<(Namespace, Text)> {
    let mut words =
        scan::solid_tokens(text, at).skip_while(|token| &text[token.loc.range()] == "dpo");
    let namespace = if &text[words.next()?.loc.range()] == "graph" {
        Namespace::Graphs
    } else {
        Namespace::Programs
    };
    let is_declaration = !text[at..].starts_with("expect");
    let loc = words.next().filter(|token| is_declaration && token.kind == scan::Kind::Word)?.loc;
    Some((namespace, Text { text: literal::word(&text[loc.range()]).into_owned(), loc }))
}
