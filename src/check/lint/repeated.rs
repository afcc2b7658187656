//! An edge of `lhs` that a nested pattern writes again, as if that were the same one.

use crate::check::block::{Block, BlockItem};
use crate::check::kept::{Interface, Sides};
use crate::check::report::Report;
use crate::diagnostic::{Code, Loc, Problem};

/// The edges of a nested pattern that read like one around it, each with that one. A pattern that
/// says nothing else does mean a second edge, and so does an edge with a name of its own.
fn repeats<'a>(inner: &'a Block, outer: &'a Block) -> Vec<(usize, &'a BlockItem)> {
    let is_like = |edge: &BlockItem, other: &BlockItem| {
        other.joins(edge.ends)
            && edge.is_undirected == other.is_undirected
            && (edge.label.is_none() || edge.pattern() == other.pattern())
            && edge
                .attributes
                .iter()
                .all(|(key, (value, _))| other.attributes.get(key).is_some_and(|it| it.0 == *value))
    };
    let unnamed = inner.edges.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none());
    let found = unnamed.filter_map(|(index, edge)| {
        Some((index, outer.edges.list.iter().find(|other| is_like(edge, other))?))
    });
    let mut found: Vec<_> = found.collect();
    let demands_more = |(node, other): (&BlockItem, &BlockItem)| {
        node.pattern().is_some_and(|label| Some(label) != other.pattern())
    };
    let says_more = found.len() < inner.edges.list.len() + inner.paths.len()
        || inner.nodes.list.len() > inner.outer
        || inner.nodes.list.iter().zip(&outer.nodes.list).any(demands_more);
    found.retain(|_| says_more);
    found
}

fn warning(edge: &BlockItem, matched: &BlockItem, keyword: &str, report: &Report) -> Problem {
    Problem::warning(Code::RepeatedEdge, format!("{} in this {keyword} is a second edge, beside the matched one", edge.title))
        .at(report.at(edge.loc), "this needs another edge between the two")
        .at(report.at(matched.loc), "this one is matched already")
        .with_help(format!(
            "leave it out, since an {keyword} holds only what it adds to the match; if you mean a second edge, give it a name: `-[other]->`"
        ))
}

/// The edit that breaks a chain in two at an arrow.
fn cut(arrow: Loc, report: &Report) -> (Loc, String) {
    (report.removal(arrow).0, "; ".to_owned())
}

pub fn repeated_in_unless(unless: &Block, lhs: &Block, report: &mut Report) {
    for (index, matched) in repeats(unless, lhs) {
        let edge = &unless.edges.list[index];
        report.add(
            warning(edge, matched, "`unless`", report)
                .fix("Remove the edge", vec![cut(edge.loc, report)]),
        );
    }
}

pub fn repeated_in_each(each: Sides, interface: &Interface, lhs: &Block, report: &mut Report) {
    for (index, matched) in repeats(each.lhs, lhs) {
        let edge = &each.lhs.edges.list[index];
        let copies = interface.edges.iter().filter(|copy| copy.kept.original == index);
        let arrows = copies.map(|copy| each.rhs.edges.list[copy.kept.image].loc).chain([edge.loc]);
        let edits = arrows.map(|arrow| cut(arrow, report)).collect();
        report.add(warning(edge, matched, "`each`", report).fix("Remove the edge", edits));
    }
}
