//! The nodes and edges of one block of a rule, gathered from their mentions.

use indexmap::IndexMap;

use super::report::Report;
use crate::diagnostic::{Code, Loc, Problem};
use crate::rule::{Expr, Polarity};
use crate::syntax::tree;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Lhs,
    Unless,
    Keep,
    /// The two sides of the lines of a `clone` block.
    Clone,
    Rhs,
}

impl Role {
    fn keyword(self) -> &'static str {
        ["lhs", "unless", "keep", "clone", "rhs"][self as usize]
    }
}

/// A node or an edge of a block.
#[derive(Clone, Debug)]
pub struct Part {
    /// How messages refer to it, quotes included.
    pub title: String,
    pub loc: Loc,
    /// `Expr::Any` stands for a written `_`.
    pub label: Option<(Expr, Loc)>,
    /// Where a label would go if there is none, with the text to put before it.
    label_slot: (Loc, &'static str),
    /// Source and target, for an edge.
    pub ends: [usize; 2],
    /// Its first name; `None` for an unnamed edge.
    pub name: Option<String>,
    pub polarity: Polarity,
    /// The marks of a node's first mention, or the point where they would go.
    pub marks_loc: Loc,
}

impl Part {
    pub fn new(title: String, name: Option<String>, loc: Loc) -> Part {
        let end = Loc::point(loc.end);
        Part {
            title,
            loc,
            label: None,
            label_slot: (end, ": "),
            ends: [0; 2],
            name,
            polarity: Polarity::NEUTRAL,
            marks_loc: end,
        }
    }

    /// The label, where `_` is none.
    pub fn pattern(&self) -> Option<&Expr> {
        self.label.as_ref().map(|(label, _)| label).filter(|&label| *label != Expr::Any)
    }

    pub fn writes_blank(&self) -> bool {
        matches!(self.label, Some((Expr::Any, _)))
    }

    /// The label, or the item if it has none.
    pub fn label_loc(&self) -> Loc {
        self.label.as_ref().map_or(self.loc, |&(_, loc)| loc)
    }

    /// The edit that gives it this label.
    pub fn relabel(&self, text: &str) -> (Loc, String) {
        match self.label {
            Some((_, loc)) => (loc, text.to_owned()),
            None => (self.label_slot.0, format!("{}{text}", self.label_slot.1)),
        }
    }
}

/// One of the names of a node or an edge.
#[derive(Clone, Debug)]
pub struct Alias {
    pub part: usize,
    /// The name without its copy suffix.
    pub base: String,
    /// Its first mention.
    pub loc: Loc,
    /// Orders the names of a merge.
    pub rank: usize,
}

/// The nodes, or the edges, of a block.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub list: Vec<Part>,
    pub names: IndexMap<String, Alias>,
}

impl Parts {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.get(name).map(|alias| alias.part)
    }

    pub fn all_names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub nodes: Parts,
    pub edges: Parts,
    pub loc: Loc,
}

impl Block {
    /// `lower` turns each written label into an expression.
    pub fn gather(
        written: &tree::Block,
        role: Role,
        report: &mut Report,
        mut lower: impl FnMut(&tree::Expr, &mut Report) -> Expr,
    ) -> Block {
        let mut block = Block {
            nodes: name_nodes(written, role, report),
            edges: Parts::default(),
            loc: written.loc,
        };
        for chain in &written.chains {
            let mut previous = None;
            for (index, node) in chain.nodes.iter().enumerate() {
                let mut label = |label: &Option<tree::Expr>| {
                    label.as_ref().map(|label| (lower(label, report), label.loc))
                };
                let edge_label = previous.and_then(|_| label(&chain.arrows[index - 1].label));
                let node_label = label(&node.label);
                let target = block.mention(node, node_label, role, report);
                if let Some(source) = previous.replace(target) {
                    let ends =
                        [&chain.nodes[index - 1], node].map(|end| end.members[0].name.full());
                    block.add_edge(
                        &chain.arrows[index - 1],
                        edge_label,
                        [source, target],
                        ends,
                        role,
                        report,
                    );
                }
            }
        }
        block
    }

    fn mention(
        &mut self,
        written: &tree::Node,
        label: Option<(Expr, Loc)>,
        role: Role,
        report: &mut Report,
    ) -> usize {
        let index = self.nodes.names[&written.members[0].name.full()].part;
        let node = &mut self.nodes.list[index];
        for (marks, _) in written.members.iter().filter_map(|member| member.marks) {
            node.polarity = node.polarity.union(marks);
        }
        let blank_is_no_label = matches!(role, Role::Lhs | Role::Unless);
        match (&node.label, label) {
            (_, None) => {}
            (None, label) => node.label = label,
            (Some((Expr::Any, _)), label) if blank_is_no_label => node.label = label,
            (_, Some((Expr::Any, _))) if blank_is_no_label => {}
            (Some((first, first_loc)), Some((label, loc))) if *first != label => {
                report.add(two_labels(&written.members[0].name.full(), *first_loc, loc, report));
            }
            _ => {}
        }
        index
    }

    fn add_edge(
        &mut self,
        arrow: &tree::Arrow,
        label: Option<(Expr, Loc)>,
        ends: [usize; 2],
        [source, target]: [String; 2],
        role: Role,
        report: &mut Report,
    ) {
        if arrow.names.len() > 1 && role != Role::Rhs {
            misplaced_merge(arrow.loc, role, report);
        }
        for (rank, name) in arrow.names.iter().enumerate() {
            check_name(name, role, report);
            let alias = Alias {
                part: self.edges.list.len(),
                base: name.base.text.clone(),
                loc: name.loc,
                rank,
            };
            let first = self.edges.names.entry(name.full()).or_insert(alias).loc;
            if first != name.loc {
                report.add(edge_named_twice(&name.full(), first, name.loc, report));
            }
        }
        let name = arrow.names.first().map(tree::Name::full);
        let title = match &name {
            Some(name) => format!("the edge `{name}`"),
            None => format!("the edge `{source} {} {target}`", report.text(arrow.loc)),
        };
        let label_slot = match arrow.names.last() {
            Some(last) => (Loc::point(last.loc.end), ": "),
            None => (Loc::point(arrow.loc.start), "-"),
        };
        self.edges.list.push(Part { label, label_slot, ends, ..Part::new(title, name, arrow.loc) });
    }
}

/// The nodes of a block without their labels and marks; names joined by `=` anywhere share one.
fn name_nodes(written: &tree::Block, role: Role, report: &mut Report) -> Parts {
    let mentions = || written.chains.iter().flat_map(|chain| &chain.nodes);
    let mut names: IndexMap<String, Alias> = IndexMap::new();
    // A forest over the names; each root is the earliest name of its node.
    let mut parents: Vec<usize> = Vec::new();
    let mut next_rank = 0;
    for node in mentions() {
        let is_merge = node.members.len() > 1;
        if is_merge && role != Role::Rhs {
            misplaced_merge(node.loc, role, report);
        }
        let mut joined = None;
        for member in &node.members {
            check_member(member, role, report);
            let entry = names.entry(member.name.full());
            let index = entry.index();
            let base = member.name.base.text.clone();
            let alias =
                entry.or_insert(Alias { part: 0, base, loc: member.name.loc, rank: usize::MAX });
            if is_merge {
                alias.rank = alias.rank.min(next_rank);
                next_rank += 1;
            }
            parents.extend((index == parents.len()).then_some(index));
            let own = root(&mut parents, index);
            let other = *joined.get_or_insert(own);
            parents[own.max(other)] = own.min(other);
            joined = Some(own.min(other));
        }
    }
    let mut list = Vec::new();
    for node in mentions() {
        for member in &node.members {
            let (index, name, alias) = names.get_full(&member.name.full()).expect("entered above");
            if alias.loc != member.name.loc {
                continue;
            }
            names[index].part = match root(&mut parents, index) {
                first if first < index => names[first].part,
                _ => {
                    let mut part =
                        Part::new(format!("`{name}`"), Some(name.clone()), member.name.loc);
                    part.label_slot.0 = Loc::point(node.loc.end);
                    part.marks_loc = member.marks.map_or(part.marks_loc, |(_, loc)| loc);
                    list.push(part);
                    list.len() - 1
                }
            };
        }
    }
    Parts { list, names }
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}

pub fn check_member(member: &tree::Member, role: Role, report: &mut Report) {
    check_name(&member.name, role, report);
    if let Some((_, loc)) = member.marks.filter(|_| !matches!(role, Role::Keep | Role::Clone)) {
        let problem = report.error(
            Code::Syntax,
            format!("`{}` cannot have marks", role.keyword()),
            loc,
            "not allowed here",
        );
        let help = "marks say which edges a copy inherits, so they belong in `keep` or `clone`";
        report.add(problem.with_help(help).fix("Remove the mark", vec![(loc, String::new())]));
    }
}

pub fn check_name(name: &tree::Name, role: Role, report: &mut Report) {
    if !name.is_word {
        let help = "a rule's names are its own and never refer to the host's; to match by label, write `n: LABEL`";
        report.misplaced("a name in a rule must be a word", name.base.loc, help);
    }
    if name.copy.is_some() && matches!(role, Role::Lhs | Role::Unless) {
        let message = format!("`{}` cannot have copy names", role.keyword());
        report.misplaced(
            message,
            name.loc,
            "copies are made in `keep` and `rhs`; use a plain word here",
        );
    }
}

fn misplaced_merge(loc: Loc, role: Role, report: &mut Report) {
    let help =
        "merge in `rhs`; elsewhere two names are two items, and a label follows a colon: `a: red`";
    report.misplaced(format!("`{}` cannot merge", role.keyword()), loc, help);
}

pub fn two_labels(name: &str, first: Loc, second: Loc, report: &Report) -> Problem {
    report
        .error(Code::Duplicate, format!("`{name}` has two labels"), second, "a different label here")
        .at(report.at(first), "first labelled here")
        .with_help("every mention of a name is the same node; drop one label, or give the other node a name of its own")
}

pub fn edge_named_twice(name: &str, first: Loc, second: Loc, report: &Report) -> Problem {
    report
        .error(Code::Duplicate, format!("two edges are called `{name}`"), second, "used again here")
        .at(report.at(first), "first used here")
        .with_help(format!(
            "each arrow is an edge of its own; rename one, or for a label write `-{name}->`"
        ))
}
