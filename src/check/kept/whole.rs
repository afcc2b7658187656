//! Where a rule must keep an item whole: under `dpo`, under `~`, and at a `<->`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::interface::{Interface, KeptItem, Sides};
use crate::check::block::BlockItem;
use crate::check::report::Report;
use crate::diagnostic::{Code, Loc, Problem};
use crate::rule::Polarity;

/// The items of K that share each of so many originals, or images.
fn grouped(
    copies: &[KeptItem],
    count: usize,
    key: impl Fn(&KeptItem) -> usize,
) -> Vec<Vec<&KeptItem>> {
    let mut groups = vec![Vec::new(); count];
    copies.iter().for_each(|copy| groups[key(copy)].push(copy));
    groups
}

impl Sides<'_> {
    pub fn check_undirected(self, interface: &Interface, report: &mut Report) {
        let (lhs, rhs) = (&self.lhs.edges.list, &self.rhs.edges.list);
        let copies = grouped(&interface.edges, lhs.len(), |copy| copy.kept.original);
        for (edge, copies) in lhs.iter().zip(&copies).filter(|(edge, _)| edge.is_undirected) {
            let ends =
                copies.iter().flat_map(|copy| copy.item.ends).map(|end| &interface.nodes[end].item);
            if let [first, second, ..] = copies[..] {
                let message =
                    format!("{} may point either way, so it cannot be cloned", edge.title);
                let problem =
                    report.error(Code::EdgeEnds, message, second.item.loc, "a second copy");
                let help = "keep one copy, and add a new edge with `->`; `{..e}` gives that the same attributes";
                report.add(problem.at(report.at(first.item.loc), "the first copy").with_help(help));
            } else if let Some(end) = ends.clone().find(|end| end.polarity != Polarity::BOTH) {
                let message =
                    format!("{} may point either way, so both its ends must be `+-`", edge.title);
                let problem = report.error(Code::EdgeEnds, message, end.loc, "this is not `+-`");
                let edits: FxHashSet<_> =
                    ends.map(|end| (end.marks_loc, "+-".to_owned())).collect();
                let problem = problem.at(report.at(copies[0].item.loc), "kept here");
                let problem = problem
                    .with_help("mark both ends `+-`; or match each direction in a rule of its own");
                // The other end of an edge in an `each` has no marks to change.
                report.add(if interface.outer == 0 {
                    problem.fix("Mark both ends `+-`", edits.into_iter().collect())
                } else {
                    problem
                });
            }
        }
        let members = grouped(&interface.edges, rhs.len(), |copy| copy.kept.image);
        for (edge, members) in rhs.iter().zip(members).filter(|(edge, _)| edge.is_undirected) {
            if members.is_empty() {
                report.add(self.new_undirected(edge, &copies, report));
            } else if members.iter().any(|member| member.kept.original != members[0].kept.original)
            {
                let problem = report.error(
                    Code::EdgeEnds,
                    "an edge that may point either way cannot be merged",
                    edge.loc,
                    "merged here",
                );
                report.add(problem.with_help(
                    "keep one and delete the other; `-[e {..f}]->` gives e the attributes of f",
                ));
            }
        }
    }

    fn new_undirected(
        self,
        edge: &BlockItem,
        copies: &[Vec<&KeptItem>],
        report: &Report,
    ) -> Problem {
        let problem = report.error(
            Code::EdgeEnds,
            "a new edge needs a direction",
            edge.loc,
            "this keeps no edge of `lhs`",
        );
        let name = |end: usize| self.rhs.nodes.list[end].name.as_deref();
        let ends = edge
            .ends
            .map(|end| name(end).and_then(|name| self.lhs.nodes.find(name)).unwrap_or(usize::MAX));
        let lost = self.lhs.edges.list.iter().zip(copies).filter(|(_, copies)| copies.is_empty());
        let alike =
            lost.map(|(old, _)| old).find(|old| old.joins(ends) || old.joins([ends[1], ends[0]]));
        match alike {
            Some(old) if old.is_undirected => problem
                .at(report.at(old.loc), "this is deleted, since the two differ in label or name")
                .with_help("to keep the edge and relabel it, give it one name on both sides: `<-[e: old]->` and `<-[e: new]->`"),
            Some(old) => problem
                .at(report.at(old.loc), "this matches one direction only")
                .with_help("write the same kind of arrow on both sides"),
            None => problem
                .with_help("write `->`; every host edge has a direction, and `<->` in a pattern matches either")
                .fix("Give it a direction", vec![(Loc::new(edge.loc.start, edge.loc.start + 1), String::new())]),
        }
    }

    pub fn check_overlaps(self, interface: &Interface, report: &mut Report) {
        if self.lhs.overlaps.is_empty() {
            return;
        }
        let copies =
            grouped(&interface.nodes, self.lhs.nodes.list.len(), |copy| copy.kept.original);
        let mut unchecked: FxHashSet<usize> =
            self.lhs.overlap_pairs().into_iter().flatten().collect();
        let lines = self
            .lhs
            .overlaps
            .iter()
            .flat_map(|(nodes, line)| nodes.iter().map(move |node| (*node, *line)));
        for (node, line) in lines.filter(|(node, _)| unchecked.remove(node)) {
            let original = &self.lhs.nodes.list[node];
            let (fate, loc, label) = match copies[node][..] {
                [] => ("deleted", original.loc, "this has no copy"),
                [only] if only.item.polarity == Polarity::BOTH => continue,
                [only] => ("kept without all its edges", only.item.loc, "this is not `+-`"),
                [_, second, ..] => ("cloned", second.item.loc, "a second copy"),
            };
            let message = format!(
                "{} may coincide with another node, so it cannot be {fate}",
                original.title
            );
            let problem = report
                .error(Code::Overlap, message, loc, label)
                .at(report.at(line), "because of this");
            report.add(problem.with_help(
                "keep exactly one copy, as `+-`; or remove the `~`, and write a second rule for the case of one node",
            ));
        }
    }

    pub fn check_dpo(self, interface: &Interface, dpo: Loc, report: &mut Report) {
        let lhs = self.lhs;
        let help = "a `dpo` rule keeps an item whole or deletes it; remove `dpo` to clone or to drop edges";
        let after = &report.source.text[dpo.end..];
        let with_space = Loc::new(dpo.start, dpo.end + after.len() - after.trim_start().len());
        let refuse = |problem: Problem, report: &mut Report| {
            report.add(
                problem
                    .at(report.at(dpo), "because of this")
                    .with_help(help)
                    .fix("Remove `dpo`", vec![(with_space, String::new())]),
            );
        };
        let mut reported = FxHashSet::default();
        for (copies, originals) in [(&interface.edges, &lhs.edges), (&interface.nodes, &lhs.nodes)]
        {
            reported.clear();
            let mut firsts: FxHashMap<usize, Loc> = FxHashMap::default();
            for copy in copies {
                if let Some(first) = firsts.insert(copy.kept.original, copy.item.loc)
                    && reported.insert(copy.kept.original)
                {
                    let message = format!(
                        "a `dpo` rule cannot clone {}",
                        originals.list[copy.kept.original].title
                    );
                    let problem =
                        report.error(Code::DpoClones, message, copy.item.loc, "a second copy");
                    refuse(problem.at(report.at(first), "the first copy"), report);
                }
            }
        }
        for copy in interface.nodes.iter().filter(|copy| copy.item.polarity != Polarity::BOTH) {
            if reported.insert(copy.kept.original) {
                let message =
                    format!("a `dpo` rule must keep {} with all its edges", copy.item.title);
                refuse(
                    report.error(Code::DpoClones, message, copy.item.loc, "this is not `+-`"),
                    report,
                );
            }
        }
    }
}
