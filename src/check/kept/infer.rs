//! K for a rule without `keep` or `clone`, and for an `each`.

use rustc_hash::FxHashMap;

use super::interface::{Interface, KeptItem, Sides, Unclaimed, changed_arrow, strayed_edge};
use crate::check::block::{BlockItem, BlockItems};
use crate::check::report::Report;
use crate::graph::Side;
use crate::rule::{Kept, Polarity};

impl Sides<'_> {
    /// `nodes` are those of the enclosing K.
    pub fn infer(self, mut nodes: Vec<KeptItem>, report: &mut Report) -> Interface {
        let Sides { lhs, rhs } = self;
        let outer = nodes.len();
        for mut copy in named_copies(&lhs.nodes, &rhs.nodes) {
            // A node that merges into an outer one loses its label, and comes after that one's members.
            if copy.kept.image < rhs.outer {
                (copy.kept.holds_label, copy.kept.rank) =
                    (false, copy.kept.rank.saturating_add(outer));
            }
            nodes.extend((copy.kept.original >= lhs.outer).then_some(copy));
        }
        let copies = Copies::of(&nodes);
        let mut edges = named_copies(&lhs.edges, &rhs.edges);
        edges.retain_mut(|edge| {
            let (original, image) =
                (&lhs.edges.list[edge.kept.original], &rhs.edges.list[edge.kept.image]);
            let turned = || {
                copies
                    .ends(original, [image.ends[1], image.ends[0]])
                    .filter(|_| image.is_undirected)
            };
            match copies.ends(original, image.ends).or_else(turned) {
                _ if original.is_undirected != image.is_undirected => {
                    report.add(changed_arrow(original, image, report))
                }
                None => report.add(strayed_edge(original, lhs, image, rhs, report)),
                Some(ends) => {
                    (edge.item.ends, edge.item.is_undirected) = (ends, image.is_undirected);
                    return true;
                }
            }
            false
        });
        let own_image = |node: usize| rhs.nodes.find(lhs.nodes.list[node].name.as_deref()?);
        let mut unclaimed = Unclaimed::new(&rhs.edges);
        for (original, edge) in
            lhs.edges.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none())
        {
            let [Some(source), Some(target)] = edge.ends.map(own_image) else { continue };
            let Some(ends) = copies.ends(edge, [source, target]) else { continue };
            if let Some(image) = unclaimed
                .claim([source, target], edge.is_undirected, |label| label == edge.pattern())
            {
                let item = BlockItem { ends, ..rhs.edges.list[image].clone() };
                let kept = Kept { original, image, holds_label: edge.pattern().is_some(), rank: 0 };
                edges.push(KeptItem { item, kept, count: 1 });
            }
        }
        Interface { nodes, edges, outer }
    }
}

/// The nodes of K with their marks, by original and image.
struct Copies(FxHashMap<(usize, usize), Vec<(usize, Polarity)>>);

impl Copies {
    fn of(nodes: &[KeptItem]) -> Copies {
        let mut copies: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, KeptItem { item, kept, .. }) in nodes.iter().enumerate() {
            copies.entry((kept.original, kept.image)).or_default().push((index, item.polarity));
        }
        Copies(copies)
    }

    /// The ends in K of a copy of this edge whose image has these ends. Those with the marks for it come first.
    fn ends(&self, edge: &BlockItem, images: [usize; 2]) -> Option<[usize; 2]> {
        let [source, target] = Side::BOTH.map(|side| {
            let copies = self.0.get(&(edge.ends[side as usize], images[side as usize]))?;
            let has_marks = |marks: Polarity| {
                marks.inherits(side) && (marks == Polarity::BOTH || !edge.is_undirected)
            };
            Some(copies.iter().find(|(_, marks)| has_marks(*marks)).unwrap_or(&copies[0]).0)
        });
        Some([source?, target?])
    }
}

/// A `+-` copy for each name in `rhs` that is an `lhs` item or a copy of one.
fn named_copies(lhs: &BlockItems, rhs: &BlockItems) -> Vec<KeptItem> {
    let mut names: Vec<_> = rhs.names.iter().collect();
    // `n` comes before `n.1`, so that it is the copy that keeps the host node's name.
    names.sort_by_key(|(name, alias)| **name != alias.base);
    let copies = names.into_iter().filter_map(|(name, alias)| {
        let (original, image) = (lhs.find(&alias.base)?, alias.item);
        let (before, after) = (lhs.list[original].pattern(), &rhs.list[image].label);
        let holds_label =
            before.is_some() && after.as_ref().is_none_or(|(label, _)| Some(label) == before);
        let item = BlockItem { polarity: Polarity::BOTH, ..BlockItem::named(name, alias.loc) };
        Some(KeptItem {
            item,
            kept: Kept { original, image, holds_label, rank: alias.rank },
            count: 1,
        })
    });
    copies.collect()
}
