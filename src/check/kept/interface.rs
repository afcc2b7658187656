//! K while it is being found.

use rustc_hash::FxHashMap;

use crate::check::block::{Block, BlockItem, BlockItems};
use crate::check::report::Report;
use crate::diagnostic::{Code, Problem};
use crate::rule::{Expr, Kept};

/// An item of K, with where it is written or, if K is inferred, where `rhs` implies it.
#[derive(Clone)]
pub struct KeptItem {
    pub item: BlockItem,
    pub kept: Kept,
    /// How many items of K it stands for; more than one only for a line of `clone`.
    pub count: u64,
}

#[derive(Default)]
pub struct Interface {
    pub nodes: Vec<KeptItem>,
    /// Their ends are indices into `nodes`, in the order of their originals' ends.
    pub edges: Vec<KeptItem>,
    /// In an `each`, how many of the nodes are those of the enclosing K.
    pub outer: usize,
}

/// The two outer graphs of a rule, between which K is to be found.
#[derive(Clone, Copy)]
pub struct Sides<'a> {
    pub lhs: &'a Block,
    pub rhs: &'a Block,
}

/// The unnamed edges of `rhs` that are not yet the image of anything.
pub struct Unclaimed<'a> {
    rhs: &'a BlockItems,
    between: FxHashMap<([usize; 2], bool), Vec<usize>>,
}

fn route([source, target]: [usize; 2], is_undirected: bool) -> ([usize; 2], bool) {
    (
        if is_undirected && target < source { [target, source] } else { [source, target] },
        is_undirected,
    )
}

impl<'a> Unclaimed<'a> {
    pub fn new(rhs: &'a BlockItems) -> Self {
        let mut between: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, edge) in rhs.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none()) {
            between.entry(route(edge.ends, edge.is_undirected)).or_default().push(index);
        }
        Unclaimed { rhs, between }
    }

    pub fn first(&self, ends: [usize; 2], is_undirected: bool) -> Option<usize> {
        self.between.get(&route(ends, is_undirected))?.first().copied()
    }

    /// Takes the first with this kind of arrow between these ends whose label fits.
    pub fn claim(
        &mut self,
        ends: [usize; 2],
        is_undirected: bool,
        fits: impl Fn(Option<&Expr>) -> bool,
    ) -> Option<usize> {
        let edges = self.between.get_mut(&route(ends, is_undirected))?;
        let position = edges.iter().position(|&edge| fits(self.rhs.list[edge].pattern()))?;
        Some(edges.remove(position))
    }
}

/// A kept edge whose ends differ from one block to the next.
pub fn strayed_edge(
    before: &BlockItem,
    earlier: &Block,
    after: &BlockItem,
    later: &Block,
    report: &Report,
) -> Problem {
    let route = |edge: &BlockItem, block: &Block| {
        let [source, target] = edge.ends.map(|end| &block.nodes.list[end].title);
        match edge.is_undirected {
            true => format!("here it joins {source} and {target}"),
            false => format!("here it goes from {source} to {target}"),
        }
    };
    report
        .error(Code::EdgeEnds, format!("{} does not keep its ends", after.title), after.loc, route(after, later))
        .at(report.at(before.loc), route(before, earlier))
        .with_help("a kept edge follows its ends; to move one, delete it and add another, passing its label in a variable and its attributes with `..`: `-?x{..e}->`")
}

/// A kept edge that is `<->` in one block and `->` in the next.
pub fn changed_arrow(before: &BlockItem, after: &BlockItem, report: &Report) -> Problem {
    let problem = |message: String, label, earlier| {
        report.error(Code::EdgeEnds, message, after.loc, label).at(report.at(before.loc), earlier)
    };
    if before.is_undirected {
        problem(format!("{} may point either way, so it cannot be kept with `->`", before.title), "one way here", "either way here")
            .with_help("keep it with `<->`, and it stays as the host has it; to direct it, make a new edge under another name")
    } else {
        problem(
            format!("{} has a direction, so it cannot be kept with `<->`", before.title),
            "either way here",
            "one way here",
        )
        .with_help("keep it with `->`, or match it with `<->` too")
    }
}
