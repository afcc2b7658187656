//! K and its two morphisms, from each of the three ways to write a rule.

mod count;
mod follow;
mod infer;

use rustc_hash::FxHashMap;

use super::block::{Block, Part, Parts};
use super::report::Report;
use crate::diagnostic::{Code, Problem};
use crate::rule::{Expr, Kept};

/// An item of K, with where it is written or, if K is inferred, where `rhs` implies it.
#[derive(Clone)]
pub struct Copy {
    pub part: Part,
    pub kept: Kept,
    /// How many items of K it stands for; more than one only for a line of `clone`.
    pub count: u64,
}

#[derive(Default)]
pub struct Middle {
    pub nodes: Vec<Copy>,
    /// Their ends are indices into `nodes`.
    pub edges: Vec<Copy>,
}

/// The two outer graphs of a rule, between which K is to be found.
pub struct Sides<'a> {
    pub lhs: &'a Block,
    pub rhs: &'a Block,
}

/// The unnamed edges of `rhs` that are not yet the image of anything, by their ends.
struct Unclaimed<'a> {
    rhs: &'a Parts,
    between: FxHashMap<[usize; 2], Vec<usize>>,
}

impl<'a> Unclaimed<'a> {
    fn new(rhs: &'a Parts) -> Self {
        let mut between: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, edge) in rhs.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none()) {
            between.entry(edge.ends).or_default().push(index);
        }
        Unclaimed { rhs, between }
    }

    fn claim(&mut self, ends: [usize; 2], fits: impl Fn(Option<&Expr>) -> bool) -> Option<usize> {
        let edges = self.between.get_mut(&ends)?;
        let position = edges.iter().position(|&edge| fits(self.rhs.list[edge].pattern()))?;
        Some(edges.remove(position))
    }
}

/// A kept edge whose ends differ from one block to the next.
fn strayed_edge(
    before: &Part,
    earlier: &Block,
    after: &Part,
    later: &Block,
    report: &Report,
) -> Problem {
    let route = |edge: &Part, block: &Block| {
        let [source, target] = edge.ends.map(|end| &block.nodes.list[end].title);
        format!("from {source} to {target}")
    };
    report
        .error(Code::EdgeEnds, format!("{} does not keep its ends", after.title), after.loc, format!("here it goes {}", route(after, later)))
        .at(report.at(before.loc), format!("here it goes {}", route(before, earlier)))
        .with_help("a kept edge follows its ends; to move one, delete it and add another, passing its label in a variable: `-?x->`")
}
