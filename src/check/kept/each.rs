//! What an `each` may do with the items of the rule around it.

use super::interface::{Interface, KeptItem};
use crate::check::block::{Alias, Block};
use crate::check::report::{Report, listing};
use crate::check::scope::Scope;
use crate::diagnostic::{Code, Problem};
use crate::syntax::tree;

/// The span around an `each`.
#[derive(Clone, Copy)]
pub struct Enclosing<'a> {
    pub lhs: &'a Block,
    pub interface: &'a Interface,
    pub rhs: &'a Block,
}

impl Enclosing<'_> {
    /// How many nodes of K and R the `each` holds again.
    pub fn size(self) -> usize {
        self.interface.nodes.len() + self.rhs.nodes.names.len()
    }

    /// The first nodes of the K of an `each` that has this `lhs`. Their ranks are below their number.
    pub fn outer_copies(self, lhs: &Block) -> Vec<KeptItem> {
        let mut copies = self.interface.nodes.clone();
        let mut order: Vec<usize> = (0..copies.len()).collect();
        order.sort_by_key(|&index| copies[index].kept.rank);
        for (rank, index) in order.into_iter().enumerate() {
            let kept = &mut copies[index].kept;
            (kept.rank, kept.holds_label) =
                (rank, lhs.nodes.list[kept.original].pattern().is_some());
        }
        copies
    }

    /// A node that the enclosing `rhs` makes is not in the host yet. `None` if the `lhs` names one.
    pub fn check_own_names(self, lhs: &tree::Block, report: &mut Report) -> Option<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        for name in lhs.nodes().map(|node| &node.members[0].name) {
            let word = &name.base.text;
            let made =
                self.rhs.nodes.names.get(word).filter(|_| self.lhs.nodes.find(word).is_none());
            if let Some(made) = made.filter(|_| seen.insert(word)) {
                let message =
                    format!("an `each` cannot match `{word}`, which the rule around it makes");
                let problem =
                    report.error(Code::Duplicate, message, name.loc, "looked for in the host here");
                let help = format!(
                    "an `each` looks at the graph before the step; mention `{word}` only in its `rhs`, or call the matched node something else"
                );
                report.add(problem.at(report.at(made.loc), "a new node").with_help(help));
            }
        }
        seen.is_empty().then_some(())
    }

    /// Checks the `rhs` of an `each`, which has no outer nodes yet, and takes out what it may not say.
    pub fn check_rhs(self, rhs: &mut Block, lhs: &Block, scope: &Scope, report: &mut Report) {
        let mut outer: Vec<Option<(&str, usize)>> = vec![None; rhs.nodes.list.len()];
        for (name, alias) in &rhs.nodes.names {
            match (self.rhs.nodes.find(name), outer[alias.item]) {
                (Some(node), Some((other, first))) if node != first => report.misplaced(
                    format!("an `each` cannot merge `{other}` and `{name}`, which are both around it"),
                    alias.loc,
                    "merge them in the enclosing `rhs`; an `each` merges only nodes of its own into those",
                ),
                (Some(node), _) => outer[alias.item] = Some((name, node)),
                (None, _) if self.lhs.nodes.find(&alias.base).is_some() => report.add(self.not_there(name, alias, report)),
                (None, _) => {}
            }
        }
        for (node, (name, _)) in
            rhs.nodes.list.iter_mut().zip(outer).filter_map(|(node, outer)| Some((node, outer?)))
        {
            let label = node.label.take().map(|(_, loc)| ("a label", loc));
            let entries = node.attributes.drain(..).map(|(_, (_, loc))| loc);
            let attributes = entries.chain(node.spreads.drain(..).map(|(_, loc)| loc)).min();
            if let Some((what, loc)) = label.or(attributes.map(|loc| ("attributes", loc))) {
                let help = format!(
                    "write it in the enclosing `rhs`, where a query such as `@count({{ {name} -> m }})` can sum up the matches"
                );
                let problem =
                    report.refusal(format!("an `each` cannot give {what} to `{name}`"), loc, help);
                report.add(
                    problem
                        .at(report.at(self.rhs.nodes.names[name].loc), "it belongs to this `rhs`"),
                );
            }
        }
        for (name, alias) in
            rhs.edges.names.iter().filter(|(_, alias)| lhs.edges.find(&alias.base).is_none())
        {
            if let Some(matched) = scope.edge(&alias.base) {
                let help = format!(
                    "the enclosing `rhs` says what becomes of it; for a new edge with its attributes, write `-{{..{}}}->`",
                    alias.base
                );
                let problem = report.refusal(
                    format!("an `each` cannot keep or copy the edge `{name}`"),
                    alias.loc,
                    help,
                );
                report.add(problem.at(report.at(matched), "matched outside the `each`"));
            }
        }
    }

    /// A name for a node of the enclosing `lhs` that the enclosing `rhs` does not have.
    fn not_there(self, name: &str, alias: &Alias, report: &Report) -> Problem {
        let base = &alias.base;
        let copies = self.rhs.nodes.names.iter().filter(|(_, copy)| copy.base == *base);
        let copies = listing(copies.map(|(copy, _)| copy.as_str()));
        let missing = |message: String, help: String| {
            report
                .error(Code::NotKept, message, alias.loc, "used here")
                .at(report.at(self.rhs.loc), format!("no `{name}` here"))
                .with_help(help)
        };
        if copies.is_empty() {
            let help = format!("keep `{base}` in the enclosing `rhs`, or leave it out of this one");
            missing(format!("the rule around this `each` deletes `{base}`"), help)
        } else if name == base {
            let help = format!("use the name of one of its copies: {copies}");
            missing(
                format!("the rule around this `each` keeps `{base}` only under other names"),
                help,
            )
        } else {
            let help =
                format!("make the copy in the enclosing `rhs`, or use one that it has: {copies}");
            report.refusal(
                format!("an `each` cannot clone `{base}`, which is around it"),
                alias.loc,
                help,
            )
        }
    }
}
