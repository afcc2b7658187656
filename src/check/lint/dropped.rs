//! An edge that looks kept, and is not.

use rustc_hash::FxHashSet;

use crate::check::block::BlockItem;
use crate::check::kept::{Interface, Sides};
use crate::check::report::Report;
use crate::diagnostic::{Code, Problem};

/// An edge that stands in `lhs` and `rhs` but not in K looks kept, and yet loses its label.
pub fn dropped_labels(sides: Sides, interface: &Interface, variable: &str, report: &mut Report) {
    let (lhs, rhs) = (&sides.lhs.edges.list, &sides.rhs.edges.list);
    let is_kept: FxHashSet<usize> = interface.edges.iter().map(|copy| copy.kept.original).collect();
    let mut taken: FxHashSet<usize> = interface.edges.iter().map(|copy| copy.kept.image).collect();
    let becomes: FxHashSet<(usize, usize)> =
        interface.nodes.iter().map(|copy| (copy.kept.original, copy.kept.image)).collect();
    // Between two sets of clones that go by other names, a new edge does not look like the old one.
    let is_recognizable = |node: usize| {
        let copies = || interface.nodes.iter().filter(|copy| copy.kept.original == node);
        copies().count() == 1
            || copies().any(|copy| copy.item.name == sides.lhs.nodes.list[node].name)
    };
    for (_, old) in lhs
        .iter()
        .enumerate()
        .filter(|(index, edge)| edge.pattern().is_none() && !is_kept.contains(index))
        .filter(|(_, edge)| edge.ends.into_iter().any(is_recognizable))
    {
        let follows =
            |ends: [usize; 2]| (0..2).all(|end| becomes.contains(&(old.ends[end], ends[end])));
        let is_twin = |(index, new): &(usize, &BlockItem)| {
            new.label.is_none()
                && !taken.contains(index)
                && (follows(new.ends) || (old.is_undirected && follows([new.ends[1], new.ends[0]])))
        };
        let Some((index, new)) = rhs.iter().enumerate().find(is_twin) else { continue };
        taken.insert(index);
        let problem = Problem::warning(Code::LabelDropped, format!("{} is deleted and made again without its label", old.title))
            .at(report.at(new.loc), "a new edge, with no label")
            .at(report.at(old.loc), "this matches an edge with any label, and is not kept")
            .with_help(format!("keep the edge, or write `-{variable}->` on both sides; if no label is what you want, write `-()->` in `rhs`"))
            .fix("Pass the label along", vec![old.relabel(variable), new.relabel(variable)]);
        report.add(problem);
    }
}
