//! What a rule does, in words.

use indexmap::{IndexMap, IndexSet};

use crate::graph::{Label, Side};
use crate::rule::{Diagram, Edge, Expr, Kept, Labelling, Polarity, Rule, Span};
use crate::syntax::spelling::{Spelled, Speller};

/// A longer list is cut short.
const MAX_LISTED: usize = 12;

/// One clause to a line, such as `deletes n and q` and `m's incoming edges go to p`.
pub fn describe(rule: &Rule) -> String {
    let teller = Teller::new(&rule.span);
    let mut clauses = teller.deletions();
    clauses.extend(teller.clones_and_merges());
    clauses.extend((0..rule.span.lhs.nodes.len()).flat_map(|node| teller.edges_around(node)));
    clauses.extend(teller.additions());
    clauses.extend(teller.relabellings());
    if clauses.is_empty() {
        clauses.push("changes nothing".to_owned());
    }
    if rule.dpo && teller.copies.iter().any(Vec::is_empty) {
        clauses.push("does not apply if a node to be deleted has other edges".to_owned());
    }
    clauses.join("\n")
}

/// `a`, `a and b`, `a, b and c`.
fn list(mut parts: Vec<String>) -> String {
    if parts.len() > MAX_LISTED {
        let rest = parts.drain(MAX_LISTED - 1..).count();
        parts.push(format!("{rest} more"));
    }
    match parts.split_last() {
        Some((last, before @ [_, ..])) => format!("{} and {last}", before.join(", ")),
        _ => parts.concat(),
    }
}

/// `deletes a and b`, `deletes the edge a -> b`: a clause for each list that is not empty.
fn clauses(verb: &str, nodes: Vec<String>, edges: Vec<String>) -> Vec<String> {
    let noun = if edges.len() == 1 { "the edge " } else { "the edges " };
    let lists = [("", nodes), (noun, edges)].into_iter().filter(|(_, parts)| !parts.is_empty());
    lists.map(|(noun, parts)| format!("{verb} {noun}{}", list(parts))).collect()
}

struct Teller<'a> {
    span: &'a Span,
    /// For each node of L its copies, and for each node of R its members.
    copies: Vec<Vec<usize>>,
    members: Vec<Vec<usize>>,
    /// What each node of R is called.
    names: Vec<&'a str>,
}

impl<'a> Teller<'a> {
    fn new(span: &'a Span) -> Self {
        let members = span.node_members();
        // In `m = p`, where p keeps all its edges and m does not, a reader thinks of the node as p.
        let name = |(image, members): (usize, &Vec<usize>)| {
            let own = span.rhs.nodes[image].name.as_str();
            let mut members = members.iter().map(|&member| &span.kept_nodes[member]);
            let is_borrowed = members.clone().any(|member| member.name == own);
            let whole = members.find(|member| is_borrowed && member.polarity == Polarity::BOTH);
            whole.map_or(own, |member| &member.name)
        };
        let names = members.iter().enumerate().map(name).collect();
        Teller { span, copies: span.node_copies(), members, names }
    }

    fn old_node(&self, node: usize) -> String {
        self.span.lhs.nodes[node].name.clone()
    }

    fn old_edge(&self, edge: usize) -> String {
        self.edge(&self.span.lhs, edge, |node| self.old_node(node), true)
    }

    fn new_edge(&self, edge: usize, with_label: bool) -> String {
        self.edge(&self.span.rhs, edge, |node| self.names[node].to_owned(), with_label)
    }

    fn edge(
        &self,
        diagram: &Diagram,
        edge: usize,
        name: impl Fn(usize) -> String,
        with_label: bool,
    ) -> String {
        let edge = &diagram.edges[edge];
        let [source, target] = edge.ends.map(name);
        let bare =
            Edge { name: edge.name.clone(), is_undirected: edge.is_undirected, ..Edge::default() };
        let arrow = Speller(&self.span.lhs).arrow(if with_label { edge } else { &bare });
        format!("{source} {arrow} {target}")
    }

    /// The edges of a deleted node go without saying.
    fn deletions(&self) -> Vec<String> {
        let nodes = empty(&self.copies).map(|node| self.old_node(node));
        let has_ends = |&edge: &usize| {
            self.span.lhs.edges[edge].ends.iter().all(|&end| !self.copies[end].is_empty())
        };
        let edge_copies = self.span.edge_copies();
        let edges = empty(&edge_copies).filter(has_ends).map(|edge| self.old_edge(edge));
        clauses("deletes", nodes.collect(), edges.collect())
    }

    fn additions(&self) -> Vec<String> {
        let nodes = empty(&self.members).map(|node| match &self.span.rhs.nodes[node].label {
            Some(label) => {
                format!("{}: {}", self.names[node], Spelled::label(label, &self.span.lhs))
            }
            None => self.names[node].to_owned(),
        });
        let edge_members = self.span.edge_members();
        let edges = empty(&edge_members).map(|edge| self.new_edge(edge, true));
        clauses("adds", nodes.collect(), edges.collect())
    }

    fn clones_and_merges(&self) -> Vec<String> {
        let nodes = || self.span.kept_nodes.iter().map(|node| node.kept);
        let edges = || self.span.kept_edges.iter().map(|edge| edge.kept);
        let (down, up) = (|it: Kept| (it.original, it.image), |it: Kept| (it.image, it.original));
        let mut clauses = Vec::new();
        for (node, images) in several(nodes().map(down)) {
            let images = images.into_iter().map(|image| self.names[image].to_owned()).collect();
            clauses.push(format!("clones {} into {}", self.old_node(node), list(images)));
        }
        for (edge, images) in several(edges().map(down)) {
            let images = images.into_iter().map(|image| self.new_edge(image, false)).collect();
            clauses.push(format!("clones the edge {} into {}", self.old_edge(edge), list(images)));
        }
        for (image, originals) in several(nodes().map(up)) {
            let originals = originals.into_iter().map(|node| self.old_node(node)).collect();
            clauses.push(format!("merges {} into {}", list(originals), self.names[image]));
        }
        for (_, originals) in several(edges().map(up)) {
            let originals = originals.into_iter().map(|edge| self.old_edge(edge)).collect();
            clauses.push(format!("merges the edges {}", list(originals)));
        }
        clauses
    }

    /// What becomes of the edges of a node that the rule does not match.
    fn edges_around(&self, node: usize) -> Vec<String> {
        let name = self.old_node(node);
        if self.copies[node].is_empty() {
            return Vec::new();
        }
        let [outgoing, incoming] = Side::BOTH.map(|side| self.fate(node, side));
        let fates = match outgoing == incoming {
            true => vec![("", incoming)],
            false => vec![("incoming ", incoming), ("outgoing ", outgoing)],
        };
        let clause = |(which, fate): (&str, Option<String>)| {
            Some(format!("{name}'s {which}edges {}", fate?))
        };
        fates.into_iter().filter_map(clause).collect()
    }

    /// `None` if they stay where they are.
    fn fate(&self, node: usize, side: Side) -> Option<String> {
        let mut heirs: IndexMap<usize, usize> = IndexMap::new();
        for copy in self.copies[node].iter().map(|&copy| &self.span.kept_nodes[copy]) {
            if copy.polarity.inherits(side) {
                *heirs.entry(copy.kept.image).or_default() += 1;
            }
        }
        let heir = |(&image, &count): (&usize, &usize)| match count {
            1 => self.names[image].to_owned(),
            2 => format!("{} (twice)", self.names[image]),
            _ => format!("{} ({count} times)", self.names[image]),
        };
        let names = list(heirs.iter().map(heir).collect());
        match heirs.values().sum::<usize>() {
            0 => Some("are dropped".to_owned()),
            1 if names == self.old_node(node) => None,
            1 => Some(format!("go to {names}")),
            _ => Some(format!("are copied to {names}")),
        }
    }

    fn relabellings(&self) -> Vec<String> {
        let Span { lhs, kept_nodes, kept_edges, .. } = self.span;
        let nodes = self.span.node_labellings().into_iter().zip(&self.members).enumerate();
        let nodes = nodes.filter_map(|(node, (labelling, members))| {
            let before = members.iter().map(|&it| &lhs.nodes[kept_nodes[it].kept.original].label);
            self.relabelling(self.names[node], labelling, before)
        });
        let edges =
            self.span.edge_labellings().into_iter().zip(self.span.edge_members()).enumerate();
        let edges = edges.filter_map(|(edge, (labelling, members))| {
            let before = members.iter().map(|&it| &lhs.edges[kept_edges[it].kept.original].label);
            self.relabelling(&format!("the edge {}", self.new_edge(edge, false)), labelling, before)
        });
        nodes.chain(edges).collect()
    }

    /// `before` has the pattern of each member's original.
    fn relabelling(
        &self,
        item: &str,
        labelling: Labelling,
        mut before: impl Iterator<Item = &'a Option<Expr>>,
    ) -> Option<String> {
        let blank = Expr::Const(Label::None);
        let after = match labelling {
            Labelling::Carried(_) => return None,
            Labelling::Computed(label) => label,
            Labelling::Blank => &blank,
        };
        before.any(|label| label.as_ref() != Some(after)).then(|| match *after == blank {
            true => format!("erases the label of {item}"),
            false => {
                format!("sets the label of {item} to {}", Spelled::label(after, &self.span.lhs))
            }
        })
    }
}

/// The indices of the empty groups.
fn empty(groups: &[Vec<usize>]) -> impl Iterator<Item = usize> {
    (0..groups.len()).filter(|&index| groups[index].is_empty())
}

/// The keys that are paired with more than one value, each with those values.
fn several(pairs: impl Iterator<Item = (usize, usize)>) -> IndexMap<usize, IndexSet<usize>> {
    let mut groups: IndexMap<usize, IndexSet<usize>> = IndexMap::new();
    for (key, value) in pairs {
        groups.entry(key).or_default().insert(value);
    }
    groups.retain(|_, values| values.len() > 1);
    groups
}
