//! K from a `keep` block, whose names are followed into `lhs` and `rhs`.

use super::interface::{Interface, KeptItem, Sides, Unclaimed, changed_arrow, strayed_edge};
use crate::check::block::{Block, BlockItem, BlockItems};
use crate::check::report::{Report, listing, suggest};
use crate::diagnostic::{Code, Loc, Problem};
use crate::graph::Side;
use crate::rule::{Kept, Polarity};
use crate::syntax::scan::{self, Kind};

impl Sides<'_> {
    pub fn follow(self, keep: &Block, report: &mut Report) -> Interface {
        let mut interface = Interface::default();
        // For each node of `keep`, its original and its index in K, as far as it has them.
        let mut placed = Vec::new();
        for node in &keep.nodes.list {
            let original = original_of(node, &keep.nodes, &self.lhs.nodes, "node", report);
            let copy = original.and_then(|original| {
                let (image, rank) = self.image_of(node, &self.rhs.nodes, report)?;
                Some(copy_of(node, original, &self.lhs.nodes, image, rank, report))
            });
            placed.push((original, copy.is_some().then_some(interface.nodes.len())));
            interface.nodes.extend(copy);
        }
        let mut unclaimed = Unclaimed::new(&self.rhs.edges);
        for edge in &keep.edges.list {
            let [(Some(from), source), (Some(to), target)] = edge.ends.map(|end| placed[end])
            else {
                continue;
            };
            let original = self.edge_original(edge, [from, to], keep, report);
            let matched = original.map(|original| &self.lhs.edges.list[original]);
            if let Some(matched) = matched.filter(|it| it.is_undirected != edge.is_undirected) {
                report.add(changed_arrow(matched, edge, report));
                continue;
            } else if !edge.is_undirected {
                check_polarity(edge, keep, report);
            }
            let Some((original, matched)) = original.zip(matched) else { continue };
            let (Some(source), Some(target)) = (source, target) else { continue };
            let mut copy = copy_of(edge, original, &self.lhs.edges, 0, 0, report);
            let is_turned = edge.is_undirected && matched.ends != [from, to];
            copy.item.ends = if is_turned { [target, source] } else { [source, target] };
            let image_ends = copy.item.ends.map(|end| interface.nodes[end].kept.image);
            let image = match edge.name {
                Some(_) => self.image_of(edge, &self.rhs.edges, report),
                None => self
                    .claim_image(&copy, image_ends, &mut unclaimed, report)
                    .map(|image| (image, 0)),
            };
            let Some((image, rank)) = image else { continue };
            let after = &self.rhs.edges.list[image];
            if after.is_undirected != edge.is_undirected {
                report.add(changed_arrow(edge, after, report));
            } else if !after.joins(image_ends) {
                report.add(strayed_edge(edge, keep, after, self.rhs, report));
            }
            copy.kept = Kept { image, rank, ..copy.kept };
            interface.edges.push(copy);
        }
        check_new_names([&self.lhs.nodes, &keep.nodes, &self.rhs.nodes], true, keep.loc, report);
        check_new_names([&self.lhs.edges, &keep.edges, &self.rhs.edges], false, keep.loc, report);
        interface
    }

    fn image_of(
        &self,
        item: &BlockItem,
        rhs: &BlockItems,
        report: &mut Report,
    ) -> Option<(usize, usize)> {
        let name = item.name.as_deref()?;
        let alias = rhs.names.get(name);
        if alias.is_none() {
            let problem = self.missing_from_rhs(item, report);
            report.add(match std::ptr::eq(rhs, &self.rhs.nodes) {
                true => problem.fix(
                    format!("Add `{name}` to `rhs`"),
                    vec![mention(name, self.rhs.loc, report)],
                ),
                false => problem,
            });
        }
        alias.map(|alias| (alias.item, alias.rank))
    }

    fn missing_from_rhs(&self, item: &BlockItem, report: &Report) -> Problem {
        report
            .error(
                Code::NotKept,
                format!("{} is in `keep` but not in `rhs`", item.title),
                item.loc,
                "kept here",
            )
            .at(report.at(self.rhs.loc), "missing from this")
            .with_help("mention it in `rhs`; or, to delete it, take it out of `keep`")
    }

    fn edge_original(
        &self,
        edge: &BlockItem,
        ends: [usize; 2],
        keep: &Block,
        report: &mut Report,
    ) -> Option<usize> {
        let lhs = &self.lhs.edges;
        if edge.name.is_some() {
            let original = original_of(edge, &keep.edges, lhs, "edge", report)?;
            if lhs.list[original].is_undirected == edge.is_undirected
                && !lhs.list[original].joins(ends)
            {
                report.add(strayed_edge(&lhs.list[original], self.lhs, edge, keep, report));
            }
            return Some(original);
        }
        let is_between = |other: &BlockItem| {
            other.joins(ends) || (edge.is_undirected && other.ends == [ends[1], ends[0]])
        };
        let mut between: Vec<usize> =
            (0..lhs.list.len()).filter(|&other| is_between(&lhs.list[other])).collect();
        // An edge with the other kind of arrow is a candidate only to be reported.
        let is_alike = |&other: &usize| lhs.list[other].is_undirected == edge.is_undirected;
        if between.iter().any(is_alike) {
            between.retain(is_alike);
        }
        let has_label = |&other: &usize| {
            edge.pattern().is_none_or(|label| lhs.list[other].pattern() == Some(label))
        };
        let fitting: Vec<usize> = between.iter().copied().filter(has_label).collect();
        let [source, target] = ends.map(|end| &self.lhs.nodes.list[end].title);
        let problem = match (&fitting[..], &between[..]) {
            // With the wrong label on the only candidate, the label is what gets reported.
            (&[only], _) | ([], &[only]) => return Some(only),
            ([], _) => {
                let label = if between.is_empty() { "" } else { " with this label" };
                let message = format!("`lhs` has no edge from {source} to {target}{label}");
                report
                    .error(Code::UnknownName, message, edge.loc, "this edge has no original")
                    .with_help("`keep` holds only copies of what `lhs` has; a new edge goes in `rhs` alone")
            }
            _ => {
                let message = format!(
                    "`lhs` has several edges from {source} to {target} that this one could be"
                );
                let problem =
                    report.error(Code::AmbiguousEdge, message, edge.loc, "which one is kept?");
                let candidates =
                    fitting.iter().take(8).map(|&other| report.at(lhs.list[other].loc));
                candidates
                    .fold(problem, |problem, place| problem.at(place, "it could be this one"))
                    .with_help("write the label of the one you mean, or name it `-[e]->` in all three blocks")
            }
        };
        report.add(problem);
        None
    }

    fn claim_image(
        &self,
        copy: &KeptItem,
        ends: [usize; 2],
        unclaimed: &mut Unclaimed,
        report: &mut Report,
    ) -> Option<usize> {
        let held =
            self.lhs.edges.list[copy.kept.original].pattern().filter(|_| copy.kept.holds_label);
        let is_undirected = copy.item.is_undirected;
        let image = unclaimed.claim(ends, is_undirected, |label| label.is_none() || label == held);
        let image = image.or_else(|| unclaimed.claim(ends, is_undirected, |_| held.is_none()));
        // One with the other kind of arrow is taken to be reported.
        let image = image.or_else(|| {
            unclaimed.claim(ends, !is_undirected, |label| label.is_none() || label == held)
        });
        if image.is_none() {
            let problem = self.missing_from_rhs(&copy.item, report);
            report.add(match unclaimed.first(ends, is_undirected) {
                Some(other) => problem
                    .at(report.at(self.rhs.edges.list[other].loc), "this edge has another label")
                    .with_help("to relabel the edge, first erase its label in `keep` with `-_->`")
                    .fix("Erase the label in `keep`", vec![copy.item.relabel("_")]),
                None => problem,
            });
        }
        image
    }
}

fn original_of(
    item: &BlockItem,
    keep: &BlockItems,
    lhs: &BlockItems,
    noun: &str,
    report: &mut Report,
) -> Option<usize> {
    let alias = &keep.names[item.name.as_deref()?];
    let original = lhs.find(&alias.base);
    if original.is_none() {
        let message = format!("`lhs` has no {noun} `{}`", alias.base);
        let problem = report.error(Code::UnknownName, message, alias.loc, "this has no original");
        let written = report.source.text[alias.loc.range()].split('.').next()?;
        let base = Loc::new(alias.loc.start, alias.loc.start + written.len());
        let help =
            format!("`keep` holds only copies of what `lhs` has; a new {noun} goes in `rhs` alone");
        report.add(suggest(problem, &alias.base, base, lhs.all_names(), help));
    }
    original
}

fn copy_of(
    item: &BlockItem,
    original: usize,
    lhs: &BlockItems,
    image: usize,
    rank: usize,
    report: &mut Report,
) -> KeptItem {
    let matched = &lhs.list[original];
    if item.pattern().is_some_and(|label| Some(label) != matched.pattern()) {
        let message = format!("`keep` gives {} a label that it does not have in `lhs`", item.title);
        let before =
            if matched.pattern().is_some() { "its label in `lhs`" } else { "a wildcard in `lhs`" };
        let problem = report.error(Code::LabelChanged, message, item.label_loc(), "new in `keep`");
        let help = "`keep` can only repeat a label or erase it with `_`; new labels go in `rhs`";
        let problem = problem.at(report.at(matched.label_loc()), before).with_help(help);
        report.add(problem.fix("Erase the label in `keep`", vec![item.relabel("_")]));
    }
    let holds_label = matched.pattern().is_some()
        && (item.label.is_none() || item.pattern() == matched.pattern());
    KeptItem { item: item.clone(), kept: Kept { original, image, holds_label, rank }, count: 1 }
}

fn check_polarity(edge: &BlockItem, keep: &Block, report: &mut Report) {
    for side in Side::BOTH {
        let node = &keep.nodes.list[edge.ends[side as usize]];
        if node.polarity.inherits(side) {
            continue;
        }
        let (mark, name) = (Polarity::of(side), node.name.as_deref().unwrap_or_default());
        let (verb, edges) = [("leaves", "outgoing"), ("enters", "incoming")][side as usize];
        let marks = node.polarity.union(mark).to_string();
        let message = format!("an edge of `keep` {verb} `{name}`, which has no `{mark}`");
        let problem = report
            .error(Code::Polarity, message, node.loc, format!("this needs `{mark}`"))
            .at(report.at(edge.loc), "because of this edge")
            .with_help(format!(
                "write `{name}{marks}`, which also keeps its other {edges} edges; or leave the edge out of `keep`"
            ));
        report.add(problem.fix(format!("Add `{mark}` to `{name}`"), vec![(node.marks_loc, marks)]));
    }
}

/// Names in `rhs` that `keep` lacks make new items, which is a mistake if they come from `lhs`.
fn check_new_names(
    [lhs, keep, rhs]: [&BlockItems; 3],
    are_nodes: bool,
    keep_loc: Loc,
    report: &mut Report,
) {
    let mut is_image = vec![false; rhs.list.len()];
    keep.all_names().filter_map(|name| rhs.find(name)).for_each(|image| is_image[image] = true);
    for (name, alias) in rhs.names.iter().filter(|(name, _)| keep.find(name).is_none()) {
        let Some(original) = lhs.names.get(&alias.base) else { continue };
        let problem = if *name == alias.base {
            let copies = keep
                .names
                .iter()
                .filter(|(_, copy)| copy.base == *name)
                .map(|(copy, _)| copy.as_str());
            let help = match listing(copies) {
                copies if copies.is_empty() => {
                    format!("add `{name}` to `keep`; or, for a new item, choose another name")
                }
                copies => format!("use the name of one of its copies: {copies}"),
            };
            report
                .error(
                    Code::NotKept,
                    format!("`{name}` is in `rhs`, but `keep` does not keep it"),
                    alias.loc,
                    "used here",
                )
                .at(report.at(original.loc), "matched here")
                .with_help(help)
        } else if is_image[alias.item] {
            continue;
        } else {
            Problem::warning(
                Code::NotACopy,
                format!("`{name}` is a new item, not a copy of `{}`", alias.base),
            )
            .at(report.at(alias.loc), "this inherits nothing")
            .with_help(format!("add `{name}` to `keep` to make it a copy, or give it a plain name"))
        };
        let problem = problem.at(report.at(keep_loc), format!("no `{name}` here"));
        let edit = mention(&format!("{name}+-"), keep_loc, report);
        report.add(match are_nodes {
            true => problem.fix(format!("Add `{name}+-` to `keep`"), vec![edit]),
            false if problem.is_warning => {
                let mut plain = name.replace('.', "_");
                while [lhs, rhs].iter().any(|edges| edges.find(&plain).is_some()) {
                    plain.push('_');
                }
                problem.fix(format!("Change to `{plain}`"), vec![(alias.loc, plain)])
            }
            false => problem,
        });
    }
}

/// The edit that makes a node the last statement of a block.
fn mention(node: &str, block: Loc, report: &Report) -> (Loc, String) {
    let tokens = scan::solid_tokens(&report.source.text[..block.end - 1], block.start);
    let last = tokens.last().expect("a block starts with a brace");
    let separator = if matches!(last.kind, Kind::Mark('{' | ';' | ',')) { " " } else { ";  " };
    (Loc::point(last.loc.end), format!("{separator}{node}"))
}
