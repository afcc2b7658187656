//! An `rhs` that does not do what it seems to.

use rustc_hash::FxHashSet;

use crate::check::block::{Block, BlockItem};
use crate::check::fresh::FreshVariable;
use crate::check::kept::{Interface, Sides};
use crate::check::report::Report;
use crate::diagnostic::{Code, Problem};
use crate::syntax::tree;

/// An edge that stands in `lhs` and `rhs` but not in K looks kept, and yet loses its label.
pub fn dropped_labels(
    sides: Sides,
    interface: &Interface,
    variable: &FreshVariable,
    report: &mut Report,
) {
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

/// `a.km: 3` in `rhs`, where `lhs` has `a {km: …}`, makes a copy of a and writes no attribute.
pub fn copies_like_keys(written: &tree::Rule, lhs: &Block, report: &mut Report) {
    if !matches!(written.middle, tree::Middle::Inferred) {
        return;
    }
    let lines = written
        .rhs
        .chains
        .iter()
        .filter(|chain| chain.nodes.len() == 1)
        .map(|chain| &chain.nodes[0]);
    for node in lines.filter(|node| node.members.len() == 1 && node.attributes.is_none()) {
        let tree::Name { base, copy: Some(key), .. } = &node.members[0].name else { continue };
        let tested = lhs
            .nodes
            .find(&base.text)
            .and_then(|it| lhs.nodes.list[it].attributes.get(&key.symbol()));
        let Some((label, (_, tested))) = node.label.as_ref().zip(tested) else { continue };
        let meant = format!(
            "{} {{{}: {}}}",
            base.text,
            key.symbol(),
            &report.source.text[label.loc.range()]
        );
        let message = format!(
            "`{0}.{1}` is a copy of the node `{0}`, not its attribute",
            base.text, key.text
        );
        let problem = Problem::warning(Code::NotACopy, message)
            .at(report.at(node.loc), "this labels a copy")
            .at(report.at(*tested), "the attribute")
            .with_help(format!(
                "write `{} {{{}: …}}`; if you mean a copy, give it another suffix",
                base.text,
                key.symbol()
            ));
        report.add(problem.fix("Write the attribute", vec![(node.loc, meant)]));
    }
}
