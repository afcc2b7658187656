//! What a span does to a host at one injective match, worked out once.
//!
//! The items of L are known by their registers: its nodes first, then its edges.

use indexmap::IndexSet;

use super::output::{Computed, Output, Outputs};
use crate::engine::expr::{Code, Reg};
use crate::graph::{Aspects, Label, Side, Sort};
use crate::rule::{Expr, Span};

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
    /// The other nodes of R, and how many other edges it has.
    pub made_nodes: Vec<MadeNode>,
    pub made_edges: usize,
    /// The items of R that get attributes written.
    pub attributed: Vec<(Sort, usize, Output)>,
    /// What a step does, in order.
    pub instructions: Vec<Instruction>,
    /// The values that those need computed, in the same order.
    pub values: Vec<Computed>,
    /// By [`Sort`], what they can change of the values on an id, and of whether it is in use.
    pub altered: [Aspects; 2],
    /// The nodes of L whose unmatched edges do not simply stay.
    pub donors: Vec<Donor>,
    /// Which made nodes could take over which donors' host nodes, as (made node, donor).
    pub claims: Vec<(usize, usize)>,
    /// Whether some unmatched edge can get more than one copy.
    pub clones_edges: bool,
    /// The change in nodes plus edges, not counting unmatched edges.
    pub growth: i64,
}

/// A label, if it is always the same. If not, it is the next of the computed values.
pub type Value = Option<Label>;

#[repr(u8)]
pub enum Instruction {
    /// Reads what made items inherit and what is spread, before their originals change.
    ReadHeritage,
    Relabel(Sort, Reg, Value),
    RemoveEdge(Reg),
    /// For this node of R.
    AddNode(usize, Value),
    /// With all its edges.
    RemoveNode(Reg),
    /// Takes the place of the last two in a rule that clones, merges or has marks.
    Redistribute,
    AddEdge(MadeEdge),
    /// Adds an edge in the place of one that goes, and says whether their labels may differ.
    ReplaceEdge(Reg, MadeEdge, bool),
    WriteAttributes,
}

/// A node of R that is new, or a clone, or a merge.
pub struct MadeNode {
    pub image: usize,
    /// The node of L whose name it takes.
    pub namesake: Option<Reg>,
    pub label: Value,
}

pub struct MadeEdge {
    pub image: usize,
    pub ends: [End; 2],
    /// For the copy of a `<->`: its original, and the node of L that is its source unless it is turned.
    pub either: Option<[Reg; 2]>,
    pub label: Value,
}

/// A node of R.
#[derive(Clone, Copy)]
pub enum End {
    Staying(Reg),
    Made(usize),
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
        let (made_edges, removed_edges) = effect.sort_edges(span);
        effect.made_edges = made_edges.len();
        effect.clones_edges =
            effect.donors.iter().flat_map(|donor| donor.totals).any(|total| total > 1);
        for (sort, outputs) in [(Sort::Node, &outputs.nodes), (Sort::Edge, &outputs.edges)] {
            let attributed = outputs
                .iter()
                .enumerate()
                .filter(|(_, output)| !(output.writes.is_empty() && output.spreads.is_empty()));
            effect
                .attributed
                .extend(attributed.map(|(image, output)| (sort, image, output.clone())));
        }
        effect.instruct(span, outputs, made_edges, &removed_edges);
        effect.note_alterations();
        effect
    }

    /// Whether an unmatched edge can do anything but stay as it is, or go with a node that is deleted.
    pub fn redistributes(&self) -> bool {
        !self.claims.is_empty() || self.donors.iter().any(|donor| donor.stays)
    }

    fn instruct(
        &mut self,
        span: &Span,
        outputs: &Outputs,
        made_edges: Vec<MadeEdge>,
        removed_edges: &[Reg],
    ) {
        let (redistributes, mut all, mut values) = (self.redistributes(), Vec::new(), Vec::new());
        let mut value = |output: &Output| match &output.label.code {
            Code::Const(label) => Some(label.clone()),
            _ => {
                values.push(output.label.clone());
                None
            }
        };
        let inherits = |edge: &MadeEdge| !self.originals[1][edge.image].is_empty();
        if redistributes || made_edges.iter().any(inherits) || !self.attributed.is_empty() {
            all.push(Instruction::ReadHeritage);
        }
        for (sort, outputs, staying) in [
            (Sort::Node, &outputs.nodes, &self.staying_nodes),
            (Sort::Edge, &outputs.edges, &self.staying_edges),
        ] {
            let relabelled = staying.iter().filter(|(image, _)| !outputs[*image].carries_label);
            all.extend(
                relabelled
                    .map(|&(image, reg)| Instruction::Relabel(sort, reg, value(&outputs[image]))),
            );
        }
        // The edges that go must be out of the way of those that are redistributed.
        let replaced = if redistributes { 0 } else { removed_edges.len().min(made_edges.len()) };
        // Last first, since freed ids are reused in reverse: remade edges then keep their order.
        all.extend(removed_edges[replaced..].iter().rev().map(|&reg| Instruction::RemoveEdge(reg)));
        self.made_nodes.iter_mut().for_each(|node| node.label = value(&outputs.nodes[node.image]));
        if redistributes {
            all.push(Instruction::Redistribute);
        } else {
            all.extend(
                self.made_nodes
                    .iter()
                    .map(|node| Instruction::AddNode(node.image, node.label.clone())),
            );
        }
        let mut edges = made_edges
            .into_iter()
            .map(|edge| MadeEdge { label: value(&outputs.edges[edge.image]), ..edge });
        all.extend(removed_edges[..replaced].iter().zip(&mut edges).map(|(&reg, edge)| {
            let before = &span.lhs.edges[reg - self.matched[0]].label;
            let is_same =
                matches!(before, Some(Expr::Const(label)) if edge.label.as_ref() == Some(label));
            Instruction::ReplaceEdge(reg, edge, !is_same)
        }));
        let deleted = self.donors.iter().filter(|_| !redistributes);
        all.extend(deleted.map(|donor| Instruction::RemoveNode(donor.original)));
        all.extend(edges.map(Instruction::AddEdge));
        all.extend((!self.attributed.is_empty()).then_some(Instruction::WriteAttributes));
        let writes = self.attributed.iter().flat_map(|(.., output)| &output.writes);
        values.extend(writes.map(|write| write.value.clone()));
        (self.instructions, self.values) = (all, values);
    }

    fn note_alterations(&mut self) {
        let [nodes, edges] = &mut self.altered;
        for instruction in &self.instructions {
            match instruction {
                Instruction::ReadHeritage => {}
                Instruction::Relabel(Sort::Node, ..) => *nodes |= Aspects::LABEL,
                Instruction::Relabel(Sort::Edge, ..) => *edges |= Aspects::LABEL,
                Instruction::ReplaceEdge(.., false) => *edges |= Aspects::ATTRIBUTES,
                Instruction::ReplaceEdge(..)
                | Instruction::AddEdge(_)
                | Instruction::RemoveEdge(_) => *edges = Aspects::ALL,
                Instruction::AddNode(..) => *nodes = Aspects::ALL,
                Instruction::RemoveNode(_) | Instruction::Redistribute => {
                    (*nodes, *edges) = (Aspects::ALL, Aspects::ALL)
                }
                Instruction::WriteAttributes => {
                    *nodes |= Aspects::ATTRIBUTES;
                    *edges |= Aspects::ATTRIBUTES;
                }
            }
        }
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
                    label: None,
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

    /// Returns the edges of R that do not stay, as yet without their labels, and those of L.
    fn sort_edges(&mut self, span: &Span) -> (Vec<MadeEdge>, Vec<Reg>) {
        let mut places: Vec<End> = (0..span.rhs.nodes.len()).map(End::Made).collect();
        self.staying_nodes.iter().for_each(|&(image, reg)| places[image] = End::Staying(reg));
        let mut made = Vec::new();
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
                let ends = span.rhs.edges[image].ends.map(|end| places[end]);
                made.push(MadeEdge { image, ends, either, label: None });
            }
            self.originals[1].push(originals.into_iter().map(|edge| first + edge).collect());
        }
        (made, (0..stays.len()).filter(|&edge| !stays[edge]).map(|edge| first + edge).collect())
    }
}
