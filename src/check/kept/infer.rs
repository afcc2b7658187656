//! K for a rule without `keep` or `clone`.

use rustc_hash::FxHashMap;

use super::{Copy, Middle, Sides, Unclaimed, strayed_edge};
use crate::check::block::{Part, Parts};
use crate::check::report::Report;
use crate::rule::{Kept, Polarity};

impl Sides<'_> {
    pub fn infer(&self, report: &mut Report) -> Middle {
        let (lhs, rhs) = (self.lhs, self.rhs);
        let nodes = named_copies(&lhs.nodes, &rhs.nodes);
        let mut copy_over: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        for (index, node) in nodes.iter().enumerate() {
            copy_over.entry((node.kept.original, node.kept.image)).or_insert(index);
        }
        let mut edges = named_copies(&lhs.edges, &rhs.edges);
        edges.retain_mut(|edge| {
            let (original, image) =
                (&lhs.edges.list[edge.kept.original], &rhs.edges.list[edge.kept.image]);
            let ends = [0, 1].map(|end| copy_over.get(&(original.ends[end], image.ends[end])));
            if let [Some(&source), Some(&target)] = ends {
                edge.part.ends = [source, target];
                return true;
            }
            report.add(strayed_edge(original, lhs, image, rhs, report));
            false
        });
        let own_copy = |node: usize| {
            let image = rhs.nodes.find(lhs.nodes.list[node].name.as_deref()?)?;
            copy_over.get(&(node, image)).copied()
        };
        let mut unclaimed = Unclaimed::new(&rhs.edges);
        for (original, edge) in
            lhs.edges.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none())
        {
            let [Some(source), Some(target)] = edge.ends.map(own_copy) else { continue };
            let ends = [source, target];
            if let Some(image) = unclaimed
                .claim(ends.map(|end| nodes[end].kept.image), |label| label == edge.pattern())
            {
                let mut part = rhs.edges.list[image].clone();
                part.ends = ends;
                edges.push(Copy {
                    part,
                    kept: Kept { original, image, holds_label: edge.pattern().is_some(), rank: 0 },
                    count: 1,
                });
            }
        }
        Middle { nodes, edges }
    }
}

/// A `+-` copy for each name in `rhs` that is an `lhs` item or a copy of one.
fn named_copies(lhs: &Parts, rhs: &Parts) -> Vec<Copy> {
    let mut names: Vec<_> = rhs.names.iter().collect();
    // `n` comes before `n.1`, so that it is the copy that keeps the host node's name.
    names.sort_by_key(|(name, alias)| **name != alias.base);
    let copies = names.into_iter().filter_map(|(name, alias)| {
        let (original, image) = (lhs.find(&alias.base)?, alias.part);
        let (before, after) = (lhs.list[original].pattern(), &rhs.list[image].label);
        let holds_label =
            before.is_some() && after.as_ref().is_none_or(|(label, _)| Some(label) == before);
        let mut part = Part::new(format!("`{name}`"), Some(name.clone()), alias.loc);
        part.polarity = Polarity::BOTH;
        Some(Copy { part, kept: Kept { original, image, holds_label, rank: alias.rank }, count: 1 })
    });
    copies.collect()
}
