//! What a span does to a host at one injective match, worked out once.
//!
//! The items of L are known by their registers: its nodes first, then its edges.

use indexmap::IndexSet;

use super::output::{Computed, Output, Outputs};
use crate::engine::expr::Reg;
use crate::graph::{Side, Sort};
use crate::rule::Span;

/// A span sorted by what its items need. Most items of most rules stay where they are and need nothing.
#[derive(Default)]
pub struct Effect {
    /// How many nodes and edges L has.
    pub matched: [usize; 2],
    /// By [`Sort`] and for each item of R, the items of L that it comes from, first member first.
    pub originals: [Vec<Vec<Reg>>; 2],
    /// For each node of R, the original of each of its members, which for clones may repeat.
    pub node_origins: Vec<Vec<Reg>>,
    /// Items of R that stay on the host item of an item of L, as pairs (R, L).
    pub staying_nodes: Vec<(usize, Reg)>,
    pub staying_edges: Vec<(usize, Reg)>,
    /// Those of them that get a label.
    pub relabelled: Vec<(Sort, Reg)>,
    /// The other items of R.
    pub made_nodes: Vec<MadeNode>,
    pub made_edges: Vec<MadeEdge>,
    /// The items of R that get attributes written.
    pub attributed: Vec<(Sort, usize, Output)>,
    /// The labels of the relabelled, the made nodes and the made edges, and then all that is written.
    pub values: Vec<Computed>,
    /// The edges of L that do not stay.
    pub removed_edges: Vec<Reg>,
    /// The nodes of L whose unmatched edges do not simply stay.
    pub donors: Vec<Donor>,
    /// Which made nodes could take over which donors' host nodes, as (made node, donor).
    pub claims: Vec<(usize, usize)>,
    /// Whether some unmatched edge can get more than one copy.
    pub clones_edges: bool,
    /// Whether a made item has anything to read from its originals.
    pub has_heritage: bool,
    /// The change in nodes plus edges, not counting unmatched edges.
    pub growth: i64,
}

/// A node of R that is new, or a clone, or a merge.
pub struct MadeNode {
    pub image: usize,
    /// The node of L whose name it takes.
    pub namesake: Option<Reg>,
}

pub struct MadeEdge {
    pub image: usize,
    pub ends: [usize; 2],
    /// For the copy of a `<->`: its original, and the node of L that is its source unless it is turned.
    pub either: Option<[Reg; 2]>,
}

/// A node of L, and who gets its unmatched edges.
pub struct Donor {
    pub original: Reg,
    /// As [`Span::heirs`].
    pub heirs: [Vec<(usize, u64)>; 2],
    pub totals: [u64; 2],
    /// Whether it is one of the staying nodes, so that only some of its edges go or multiply.
    pub stays: bool,
}

impl Donor {
    pub fn is_inherited_by(&self, image: usize, side: Side) -> bool {
        self.heirs[side as usize].binary_search_by_key(&image, |&(heir, _)| heir).is_ok()
    }
}

impl Effect {
    pub fn new(span: &Span, outputs: &Outputs) -> Effect {
        let (lhs, rhs) = (&span.lhs, &span.rhs);
        let mut effect = Effect {
            matched: [lhs.nodes.len(), lhs.edges.len()],
            growth: (rhs.nodes.len() + rhs.edges.len()) as i64
                - (lhs.nodes.len() + lhs.edges.len()) as i64,
            ..Effect::default()
        };
        effect.sort_nodes(span);
        effect.sort_edges(span);
        effect.clones_edges =
            effect.donors.iter().flat_map(|donor| donor.totals).any(|total| total > 1);
        effect.has_heritage =
            effect.made_nodes.iter().any(|node| !effect.originals[0][node.image].is_empty())
                || effect.made_edges.iter().any(|edge| !effect.originals[1][edge.image].is_empty());

        let sorts = [
            (Sort::Node, &outputs.nodes, &effect.staying_nodes),
            (Sort::Edge, &outputs.edges, &effect.staying_edges),
        ];
        for (sort, outputs, staying) in sorts {
            for &(image, reg) in staying.iter().filter(|(image, _)| !outputs[*image].carries_label)
            {
                effect.relabelled.push((sort, reg));
                effect.values.push(outputs[image].label.clone());
            }
            let attributed = outputs
                .iter()
                .enumerate()
                .filter(|(_, output)| !(output.writes.is_empty() && output.spreads.is_empty()));
            effect
                .attributed
                .extend(attributed.map(|(image, output)| (sort, image, output.clone())));
        }
        effect
            .values
            .extend(effect.made_nodes.iter().map(|node| outputs.nodes[node.image].label.clone()));
        effect
            .values
            .extend(effect.made_edges.iter().map(|edge| outputs.edges[edge.image].label.clone()));
        effect.values.extend(
            effect
                .attributed
                .iter()
                .flat_map(|(.., output)| &output.writes)
                .map(|write| write.value.clone()),
        );
        effect
    }

    fn sort_nodes(&mut self, span: &Span) {
        let copies = span.node_copies();
        let kept = |copy: usize| span.kept_nodes[copy].kept;
        let has_one_image: Vec<bool> = copies
            .iter()
            .map(|copies| copies.iter().all(|&copy| kept(copy).image == kept(copies[0]).image))
            .collect();
        let mut stays = vec![false; copies.len()];
        for (image, members) in span.node_members().iter().enumerate() {
            let originals: IndexSet<usize> =
                members.iter().map(|&member| kept(member).original).collect();
            if originals.len() == 1 && has_one_image[originals[0]] {
                stays[originals[0]] = true;
                self.staying_nodes.push((image, originals[0]));
            } else {
                let first_copies =
                    members.iter().filter(|&&member| copies[kept(member).original][0] == member);
                self.made_nodes.push(MadeNode {
                    image,
                    namesake: first_copies.map(|&member| kept(member).original).next(),
                });
            }
            self.node_origins.push(members.iter().map(|&member| kept(member).original).collect());
            self.originals[0].push(originals.into_iter().collect());
        }

        let mut donor_of = vec![0; copies.len()];
        for (original, heirs) in span.heirs().into_iter().enumerate() {
            let totals = heirs.each_ref().map(|heirs| heirs.iter().map(|&(_, count)| count).sum());
            if !stays[original] || totals != [1, 1] {
                donor_of[original] = self.donors.len();
                self.donors.push(Donor { original, heirs, totals, stays: stays[original] });
            }
        }
        for (made, node) in self.made_nodes.iter().enumerate() {
            self.claims.extend(
                self.originals[0][node.image].iter().map(|&original| (made, donor_of[original])),
            );
        }
        // Where nothing else decides, a name stays with its id, and so in its place in the output.
        self.claims.sort_by_key(|&(made, donor)| {
            self.made_nodes[made].namesake != Some(self.donors[donor].original)
        });
    }

    fn sort_edges(&mut self, span: &Span) {
        let (lhs, first) = (&span.lhs, span.lhs.nodes.len());
        let mut is_settled = vec![[true; 2]; first];
        for donor in &self.donors {
            is_settled[donor.original] = donor.totals.map(|total| donor.stays && total == 1);
        }
        let mut stays = vec![false; lhs.edges.len()];
        for (image, members) in span.edge_members().iter().enumerate() {
            let originals: Vec<usize> =
                members.iter().map(|&member| span.kept_edges[member].kept.original).collect();
            let is_end_settled = |edge: usize, end: usize| {
                let sides = is_settled[lhs.edges[edge].ends[end]];
                sides[end] && (sides[1 - end] || !lhs.edges[edge].is_undirected)
            };
            if let [original] = originals[..]
                && (0..2).all(|end| is_end_settled(original, end))
                && !std::mem::replace(&mut stays[original], true)
            {
                self.staying_edges.push((image, first + original));
            } else {
                let either = originals.first().filter(|&&edge| lhs.edges[edge].is_undirected);
                let either = either.map(|&edge| [first + edge, lhs.edges[edge].ends[0]]);
                self.made_edges.push(MadeEdge { image, ends: span.rhs.edges[image].ends, either });
            }
            self.originals[1].push(originals.into_iter().map(|edge| first + edge).collect());
        }
        // Last first, since freed ids are reused in reverse: remade edges then keep their order.
        self.removed_edges =
            (0..stays.len()).rev().filter(|&edge| !stays[edge]).map(|edge| first + edge).collect();
    }
}
