//! The kinds of block in a rule, and what may stand in each.

use super::report::Report;
use crate::diagnostic::{Code, Loc, Problem};
use crate::syntax::tree::{self, ExprKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Lhs,
    Unless,
    Query,
    Keep,
    /// The two sides of the lines of a `clone` block.
    Clone,
    Rhs,
}

impl Section {
    pub fn title(self) -> &'static str {
        ["`lhs`", "`unless`", "a query", "`keep`", "`clone`", "`rhs`"][self as usize]
    }

    pub fn is_pattern(self) -> bool {
        matches!(self, Section::Lhs | Section::Unless | Section::Query)
    }

    /// Reports all that may not stand in a block of this kind.
    pub fn check(self, block: &tree::Block, report: &mut Report) {
        for chain in &block.chains {
            if chain.is_overlap() {
                self.check_overlap(chain, report);
            }
            for node in &chain.nodes {
                self.check_merge(node.members.len(), node.loc, report);
                node.members.iter().for_each(|member| self.check_member(member, report));
                node.attributes.iter().for_each(|list| self.check_attributes(list, report));
            }
            for arrow in &chain.arrows {
                self.check_merge(arrow.names.len(), arrow.loc, report);
                arrow.names.iter().for_each(|name| self.check_name(name, report));
                arrow.attributes.iter().for_each(|list| self.check_attributes(list, report));
                if arrow.walk.is_some() {
                    self.check_path(arrow, report);
                }
            }
        }
    }

    pub fn check_member(self, member: &tree::Member, report: &mut Report) {
        self.check_name(&member.name, report);
        if let Some((_, loc)) =
            member.marks.filter(|_| !matches!(self, Section::Keep | Section::Clone))
        {
            let help = "marks say which edges a copy inherits, so they belong in `keep` or `clone`";
            let problem = report.refusal(format!("{} cannot have marks", self.title()), loc, help);
            report.add(problem.fix("Remove the mark", vec![(loc, String::new())]));
        }
    }

    pub fn check_name(self, name: &tree::Name, report: &mut Report) {
        if !name.is_word {
            let help = format!(
                "a rule's names are its own and never refer to the host's; match by label, `n: LABEL`, \
                 or by name, `where @name(n) == {}`",
                name.base.symbol()
            );
            report.misplaced("a name in a rule must be a word", name.base.loc, help);
        }
        if let Some(copy) = name.copy.as_ref().filter(|_| self.is_pattern()) {
            let help = format!(
                "copies are made in `keep` and `rhs`, so use a plain word here; an attribute is matched as `{} {{{}: ?x}}`",
                name.base.text,
                copy.symbol()
            );
            report.misplaced(format!("{} cannot have copy names", self.title()), name.loc, help);
        }
    }

    fn check_merge(self, names: usize, loc: Loc, report: &mut Report) {
        if names > 1 && self != Section::Rhs {
            let help = "merge in `rhs`; elsewhere two names are two items, unless `a ~ b` lets them be one node, \
                        and a label follows a colon: `a: red`";
            report.misplaced(format!("{} cannot merge", self.title()), loc, help);
        }
    }

    fn check_attributes(self, list: &tree::Attributes, report: &mut Report) {
        if self == Section::Keep {
            let help = "every copy has the attributes of its original; test them in `lhs`, and write them in `rhs`";
            let problem = report.refusal("`keep` cannot have attributes", list.loc, help);
            report.add(problem.fix("Remove the attributes", vec![report.removal(list.loc)]));
        } else if let Some(spread) = list.spreads.first().filter(|_| self != Section::Rhs) {
            let help = "`{..e}` belongs in `rhs`; a pattern lists only the keys that it tests, and ignores the others";
            report.misplaced(format!("{} cannot copy attributes", self.title()), spread.loc, help);
        }
    }

    fn check_overlap(self, chain: &tree::Chain, report: &mut Report) {
        let help = match self {
            Section::Lhs | Section::Unless => {
                let contents = chain.nodes.iter().find_map(|node| {
                    node.label
                        .as_ref()
                        .map(|it| it.loc)
                        .or(node.attributes.as_ref().map(|it| it.loc))
                });
                if let Some(loc) = contents {
                    let help =
                        "give the label or the attributes at another mention: `a: red;  a ~ b`";
                    report.misplaced("a line with `~` holds only names", loc, help);
                }
                return;
            }
            Section::Query => {
                "the nodes of a query may coincide as they are; `where not @same(a, b)` keeps two apart"
            }
            Section::Keep | Section::Clone | Section::Rhs => {
                "`~` lets two nodes of `lhs` or `unless` match one host node; to merge two, write `a = b` in `rhs`"
            }
        };
        report.misplaced(format!("{} cannot have `~`", self.title()), chain.loc, help);
    }

    fn check_path(self, arrow: &tree::Arrow, report: &mut Report) {
        if !self.is_pattern() {
            let help = "a path is only a demand, and its edges stay as they are; mention just its ends here: `a;  b`";
            return report.misplaced(
                format!("{} cannot have a path", self.title()),
                arrow.loc,
                help,
            );
        }
        if let Some(name) = arrow.names.first() {
            let help = format!(
                "a path is a demand, not an item that could be kept or deleted; for a label write `-{}->+`",
                name.full()
            );
            report.misplaced("a path has no name", name.loc, help);
        }
        let values = arrow.attributes.iter().flat_map(|list| &list.entries).map(|(_, value)| value);
        for expr in arrow.label.iter().chain(values).flat_map(tree::Expr::descendants) {
            if let ExprKind::Variable(_) = expr.kind {
                let help = "each edge of the walk could give it another value; write a label, or `_` for any";
                report.misplaced("a path cannot have a variable", expr.loc, help);
            }
        }
    }
}

pub fn two_labels(name: &str, first: Loc, second: Loc, report: &Report) -> Problem {
    report
        .error(Code::Duplicate, format!("`{name}` has two labels"), second, "a different label here")
        .at(report.at(first), "first labelled here")
        .with_help("every mention of a name is the same node; drop one label, or give the other node a name of its own")
}

pub fn two_values(key: &str, first: Loc, second: Loc, report: &Report) -> Problem {
    report
        .error(
            Code::Duplicate,
            format!("the key `{key}` has two values"),
            second,
            "a different value here",
        )
        .at(report.at(first), "the first value")
        .with_help(
            "an item has one value for a key, whichever mention gives it; drop one of the two",
        )
}

pub fn edge_named_twice(name: &str, first: Loc, second: Loc, report: &Report) -> Problem {
    report
        .error(Code::Duplicate, format!("two edges are called `{name}`"), second, "used again here")
        .at(report.at(first), "first used here")
        .with_help(format!(
            "each arrow is an edge of its own; rename one, or for a label write `-{name}->`"
        ))
}
