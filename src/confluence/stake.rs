//! What one step does that another cannot ignore.

use super::generic::demands;
use crate::graph::{Item, Label, Matching, Symbol};
use crate::rule::{Attribute, Element, Expr, Kept, Labelling, Polarity, Rule};

/// Why two steps may not commute.
#[derive(Clone, Copy, Debug)]
pub struct Stake {
    /// Which of the two does it.
    pub by: usize,
    pub deed: Deed,
    /// There is none if the two have nothing in common.
    pub item: Option<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deed {
    Deletes,
    Clones,
    Merges,
    /// Keeps it with fewer marks than `+-`.
    Trims,
    Relabels,
    WritesAttributes,
    /// Leaves the other's match in place, but no longer a match.
    Forbids,
    /// Leaves it a match, but one at which the other does something else.
    Disturbs,
}

/// Some keys, or all.
#[derive(Clone, Default)]
struct KeySet<'a> {
    is_all: bool,
    keys: Vec<&'a Symbol>,
}

impl<'a> KeySet<'a> {
    fn add(&mut self, attributes: &'a [Attribute]) {
        self.keys.extend(attributes.iter().map(|it| &it.key));
    }

    fn meets(&self, other: &KeySet) -> bool {
        let is_any = |set: &KeySet| set.is_all || !set.keys.is_empty();
        (is_any(self) && is_any(other) && (self.is_all || other.is_all))
            || self.keys.iter().any(|key| other.keys.contains(key))
    }
}

/// What a rule does with an item of L.
struct Use<'a> {
    /// Whatever keeps it from having just one copy, with both marks, that is merged with nothing.
    reshapes: Option<Deed>,
    relabels: bool,
    reads_label: bool,
    writes: KeySet<'a>,
    /// With those that it writes.
    reads: KeySet<'a>,
}

/// The uses of a rule's nodes, and then of its edges.
pub(super) struct Footprint<'a> {
    rule: &'a Rule,
    uses: Vec<Use<'a>>,
}

impl<'a> Footprint<'a> {
    pub(super) fn of(rule: &'a Rule) -> Footprint<'a> {
        let span = &rule.span;
        let spreads = span.rhs.nodes.iter().flat_map(|node| &node.spreads);
        let sources: Vec<&Element> =
            spreads.chain(span.rhs.edges.iter().flat_map(|it| &it.spreads)).collect();
        let mut uses = Vec::new();

        let (members, labellings) = (span.node_members(), span.node_labellings());
        for ((index, node), copies) in span.lhs.nodes.iter().enumerate().zip(span.node_copies()) {
            let copies: Vec<_> = copies.iter().map(|&copy| &span.kept_nodes[copy]).collect();
            let kept: Vec<_> = copies.iter().map(|copy| (copy.kept, copy.polarity)).collect();
            let mut used = Use::new(&node.label, &node.attributes, &kept, &members, &labellings);
            for image in kept.iter().map(|(kept, _)| &span.rhs.nodes[kept.image]) {
                used.write(&image.attributes, &image.spreads);
            }
            used.reads.is_all |= sources.contains(&&Element::Node(index));
            uses.push(used);
        }
        let (members, labellings) = (span.edge_members(), span.edge_labellings());
        for ((index, edge), copies) in span.lhs.edges.iter().enumerate().zip(span.edge_copies()) {
            let kept: Vec<_> =
                copies.iter().map(|&x| (span.kept_edges[x].kept, Polarity::BOTH)).collect();
            let mut used = Use::new(&edge.label, &edge.attributes, &kept, &members, &labellings);
            for image in kept.iter().map(|(kept, _)| &span.rhs.edges[kept.image]) {
                used.write(&image.attributes, &image.spreads);
            }
            used.reads.is_all |= sources.contains(&&Element::Edge(index));
            uses.push(used);
        }
        Footprint { rule, uses }
    }

    fn at(&self, matching: &'a Matching) -> impl Iterator<Item = (Item, &Use<'a>)> + Clone {
        demands(self.rule, matching).map(|(_, item, _)| item).zip(&self.uses)
    }
}

impl<'a> Use<'a> {
    fn new(
        label: &'a Option<Expr>,
        attributes: &'a [Attribute],
        copies: &[(Kept, Polarity)],
        members: &[Vec<usize>],
        labellings: &[Labelling],
    ) -> Use<'a> {
        let reshapes = match copies {
            [] => Some(Deed::Deletes),
            [(kept, _)] if members[kept.image].len() > 1 => Some(Deed::Merges),
            [(_, polarity)] => (*polarity != Polarity::BOTH).then_some(Deed::Trims),
            _ => Some(Deed::Clones),
        };
        let relabels = copies.iter().any(|(kept, _)| match labellings[kept.image] {
            Labelling::Carried(original) => original != kept.original,
            Labelling::Computed(written) => label.as_ref() != Some(written),
            Labelling::Blank => *label != Some(Expr::Const(Label::None)),
        });
        let mut reads = KeySet::default();
        reads.add(attributes);
        Use { reshapes, relabels, reads_label: label.is_some(), writes: KeySet::default(), reads }
    }

    fn write(&mut self, attributes: &'a [Attribute], spreads: &[Element]) {
        for set in [&mut self.writes, &mut self.reads] {
            set.add(attributes);
            set.is_all |= !spreads.is_empty();
        }
    }

    fn against(&self, other: &Use) -> Option<Deed> {
        (self.reshapes)
            .or((self.relabels && other.reads_label).then_some(Deed::Relabels))
            .or(self.writes.meets(&other.reads).then_some(Deed::WritesAttributes))
    }
}

/// The gravest thing that one span does to an item that both match. If there is none, the two steps
/// commute, unless a rule looks beyond its match.
pub(super) fn stake(footprints: [&Footprint; 2], matchings: [&Matching; 2]) -> Option<Stake> {
    let mut stakes = Vec::new();
    for (item, first) in footprints[0].at(matchings[0]) {
        for (_, second) in footprints[1].at(matchings[1]).filter(|&(other, _)| other == item) {
            let deeds = [first.against(second), second.against(first)].into_iter().enumerate();
            stakes.extend(
                deeds.filter_map(|(by, deed)| Some(Stake { by, deed: deed?, item: Some(item) })),
            );
        }
    }
    stakes.into_iter().min_by_key(|stake| stake.deed)
}
