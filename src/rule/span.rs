//! The span L ← K → R.

use std::collections::BTreeMap;

use super::origin::Origin;
use super::pattern::{Clause, Diagram, Expr, Pattern};
use crate::graph::{Side, Symbol};

/// A rule: a span, and what narrows its matches.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    /// An `each` has the name of its rule.
    pub name: String,
    /// They have the first slots. An `each` has none of its own.
    pub parameters: Vec<Symbol>,
    pub span: Span,
    /// Whether the dangling condition applies.
    pub dpo: bool,
    pub ranking: Option<Ranking>,
    pub weight: Option<Clause>,
    /// The span of an `each` extends the enclosing one: the first nodes of its L, K and R are those of
    /// the enclosing L, K and R, with the same indices, and its edges are its own only. In its R those
    /// nodes have no label and no attributes, and one that has further members absorbs them.
    pub each: Vec<Rule>,
    /// Its name, or the word `each`.
    pub origin: Origin,
}

/// `least` or `most`.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    pub is_most: bool,
    pub keys: Vec<Clause>,
}

impl Rule {
    /// Whether a step of it can have several parts, even without `all`.
    pub fn is_compound(&self) -> bool {
        !self.each.is_empty() || !self.span.lhs.overlaps.is_empty()
    }

    /// It, and every `each` inside it, outermost first.
    pub fn with_each(&self) -> Vec<&Rule> {
        let (mut all, mut open) = (Vec::new(), vec![self]);
        while let Some(rule) = open.pop() {
            all.push(rule);
            open.extend(rule.each.iter().rev());
        }
        all
    }

    /// Every expression that it or an `each` writes, but for those inside others.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut all = Vec::new();
        for rule in self.with_each() {
            let keys = rule.ranking.iter().flat_map(|ranking| &ranking.keys);
            all.extend(rule.span.lhs.expressions());
            all.extend(keys.chain(&rule.weight).map(|clause| &clause.expr));
            all.extend(rule.span.rhs.expressions());
        }
        all
    }
}

/// L ←l K →r R, with K polarized.
///
/// Neither morphism need be injective: an item of L with no copy in K is deleted and one with several
/// is cloned; an item of R with no member in K is added and one with several is a merge. Each item of
/// K holds its own part of both morphisms. Whichever way a rule was written (`keep`, inferred or
/// `clone`), this is what it means, and a span that the checker accepted never meets a label conflict.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Span {
    /// L, with the conditions on its matches.
    pub lhs: Pattern,
    /// The nodes of K. Of several copies of a node, the first takes its name in the host.
    pub kept_nodes: Vec<KeptNode>,
    pub kept_edges: Vec<KeptEdge>,
    /// R. An item with a member that holds its label has that label here too, as L writes it.
    pub rhs: Diagram,
}

/// What nodes and edges of K have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kept {
    /// l(x): the index of its original in L.
    pub original: usize,
    /// r(x): the index of its image in R.
    pub image: usize,
    /// Whether it has its original's label in K. A wildcard's copy has none.
    pub holds_label: bool,
    /// Orders the members of a merge; ties go by the order of K.
    pub rank: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct KeptNode {
    pub name: String,
    pub polarity: Polarity,
    pub kept: Kept,
}

#[derive(Clone, Debug, PartialEq)]
pub struct KeptEdge {
    pub name: Option<String>,
    /// Source and target among the nodes of K.
    pub ends: [usize; 2],
    pub kept: Kept,
}

/// The marks of a node of K: which of its original's edges it inherits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polarity {
    /// `+`: the outgoing edges.
    pub plus: bool,
    /// `-`: the incoming edges.
    pub minus: bool,
}

impl Polarity {
    pub const NEUTRAL: Polarity = Polarity { plus: false, minus: false };
    pub const PLUS: Polarity = Polarity { plus: true, minus: false };
    pub const MINUS: Polarity = Polarity { plus: false, minus: true };
    pub const BOTH: Polarity = Polarity { plus: true, minus: true };

    /// The one mark that inherits the edges on this side.
    pub fn of(side: Side) -> Polarity {
        match side {
            Side::Out => Polarity::PLUS,
            Side::In => Polarity::MINUS,
        }
    }

    pub fn inherits(self, side: Side) -> bool {
        match side {
            Side::Out => self.plus,
            Side::In => self.minus,
        }
    }

    pub fn union(self, other: Polarity) -> Polarity {
        Polarity { plus: self.plus || other.plus, minus: self.minus || other.minus }
    }
}

/// Where an item of R gets its label in H.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Labelling<'a> {
    /// From the host item that this item of L matched.
    Carried(usize),
    Computed(&'a Expr),
    Blank,
}

impl Span {
    /// For each node of R, its members in K, first member first.
    pub fn node_members(&self) -> Vec<Vec<usize>> {
        let kept: Vec<Kept> = self.kept_nodes.iter().map(|node| node.kept).collect();
        members(&kept, self.rhs.nodes.len())
    }

    /// For each edge of R, its members in K, first member first.
    pub fn edge_members(&self) -> Vec<Vec<usize>> {
        let kept: Vec<Kept> = self.kept_edges.iter().map(|edge| edge.kept).collect();
        members(&kept, self.rhs.edges.len())
    }

    /// For each node of L, its copies in K.
    pub fn node_copies(&self) -> Vec<Vec<usize>> {
        group(self.kept_nodes.iter().map(|node| node.kept.original), self.lhs.nodes.len())
    }

    /// For each edge of L, its copies in K.
    pub fn edge_copies(&self) -> Vec<Vec<usize>> {
        group(self.kept_edges.iter().map(|edge| edge.kept.original), self.lhs.edges.len())
    }

    /// The paper's C⁺ and C⁻: for each node of L and each [`Side`], the nodes of R that inherit its
    /// edges on that side, in order, with how many copies of each edge they get.
    pub fn heirs(&self) -> Vec<[Vec<(usize, u64)>; 2]> {
        let mut counts = vec![[BTreeMap::new(), BTreeMap::new()]; self.lhs.nodes.len()];
        for KeptNode { polarity, kept, .. } in &self.kept_nodes {
            for side in Side::BOTH.into_iter().filter(|&side| polarity.inherits(side)) {
                *counts[kept.original][side as usize].entry(kept.image).or_default() += 1;
            }
        }
        counts.into_iter().map(|sides| sides.map(Vec::from_iter)).collect()
    }

    /// How each node of R is labelled.
    pub fn node_labellings(&self) -> Vec<Labelling<'_>> {
        let kept = self.kept_nodes.iter().map(|node| node.kept);
        let written = self.rhs.nodes.iter().map(|node| &node.label);
        labellings(written, kept, |original| self.lhs.nodes[original].label.is_none())
    }

    /// How each edge of R is labelled.
    pub fn edge_labellings(&self) -> Vec<Labelling<'_>> {
        let kept = self.kept_edges.iter().map(|edge| edge.kept);
        let written = self.rhs.edges.iter().map(|edge| &edge.label);
        labellings(written, kept, |original| self.lhs.edges[original].label.is_none())
    }
}

fn group(keys: impl Iterator<Item = usize>, count: usize) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); count];
    for (index, key) in keys.enumerate() {
        groups[key].push(index);
    }
    groups
}

fn members(kept: &[Kept], count: usize) -> Vec<Vec<usize>> {
    let mut groups = group(kept.iter().map(|kept| kept.image), count);
    for members in &mut groups {
        members.sort_by_key(|&member| kept[member].rank);
    }
    groups
}

fn labellings<'a>(
    written: impl Iterator<Item = &'a Option<Expr>>,
    kept: impl Iterator<Item = Kept>,
    is_wildcard: impl Fn(usize) -> bool,
) -> Vec<Labelling<'a>> {
    let mut labellings: Vec<Labelling> =
        written.map(|label| label.as_ref().map_or(Labelling::Blank, Labelling::Computed)).collect();
    for kept in kept.filter(|kept| kept.holds_label || is_wildcard(kept.original)) {
        labellings[kept.image] = Labelling::Carried(kept.original);
    }
    labellings
}
