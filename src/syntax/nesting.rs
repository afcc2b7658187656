//! The guard that keeps the grammar's recursion within its stack.

use std::sync::Arc;

use super::classify::{Class, Classifier, Inside, Slot};
use super::keywords::Group;
use crate::diagnostic::{Code, Loc, Problem, Source};
use crate::limits::MAX_NESTING;

/// Stack for one level of nesting, with room to spare even without optimization.
const STACK_PER_LEVEL: usize = 24 << 10;

/// Runs work that recurses as the grammar does on text nested so deep.
pub fn with_stack_for<T>(nesting: usize, work: impl FnOnce() -> T) -> T {
    let stack = (nesting + 16) * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, stack, work)
}

/// How deep the grammar can recurse on the item, program or formula at an offset, or where that
/// first passes the limit. Parentheses, queries, `each` and branches are a level each.
pub fn nesting(text: &str, start: usize, slot: Slot) -> Result<usize, Loc> {
    let mut classifier = Classifier::starting_at(slot);
    // For each open bracket, the depth just outside it and just inside it.
    let mut brackets: Vec<[usize; 2]> = Vec::new();
    let (mut depth, mut deepest, mut continues_branch, mut at) = (0, 0, false, start);
    let mut was_at_rest = false;
    while let Some(lexeme) = classifier.read(text, at) {
        at = lexeme.loc.end;
        let spelling = &text[lexeme.loc.range()];
        let (open, top) = (classifier.frames().len() - 1, classifier.top());
        if open > brackets.len() {
            let nests = matches!(top.inside, Inside::Block("for") | Inside::Rule { is_each: true });
            let inside = depth + usize::from(nests || top.bracket == '(');
            brackets.push([std::mem::replace(&mut depth, inside), inside]);
        } else if let Some([outside, _]) = brackets.drain(open..).next() {
            depth = outside;
        }
        // `if` and `try` nest without brackets.
        if lexeme.class == Class::Keyword && matches!(spelling, "if" | "try") {
            let floor = brackets.last().map_or(0, |[_, inside]| *inside);
            depth = if continues_branch { depth + 1 } else { floor };
        }
        if depth > MAX_NESTING {
            return Err(lexeme.loc);
        }
        deepest = deepest.max(depth);
        if lexeme.class != Class::Comment && !spelling.starts_with(['\n', '\r']) {
            continues_branch = matches!(spelling, "if" | "try" | "then" | "else" | "|");
        }
        // A formula has no end of its own, but that the next item starts.
        let starts_next = was_at_rest && Group::Item.find(spelling).is_some();
        if open == 0 && (top.slot == Slot::Item || starts_next) {
            break;
        }
        was_at_rest = classifier.is_at_rest();
    }
    Ok(deepest)
}

pub fn too_deep(source: &Arc<Source>, loc: Loc) -> Problem {
    Problem::error(Code::Limit, format!("this is nested more than {MAX_NESTING} levels deep"))
        .at(source.at(loc), "the limit is passed here")
        .with_help("spread it over several nodes, rules or named programs")
}
