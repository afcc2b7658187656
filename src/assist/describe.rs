//! What a rule does, in words.

use indexmap::IndexMap;

use super::lists::{clauses, empty, list, several};
use crate::graph::{Label, Side};
use crate::limits::deeper;
use crate::rule::{Clause, Diagram, Edge, Expr, Kept, Labelling, Polarity, Rule, Span};
use crate::syntax::spelling::{Spelled, Speller};

/// A longer account of an `each` is cut short.
const MAX_LINES: usize = 50;

/// One clause to a line, such as `deletes n and q` and `m's incoming edges go to p`.
pub fn describe(rule: &Rule) -> String {
    let mut clauses = deeds(rule, &Diagram::default(), &[]);
    if clauses.is_empty() {
        clauses.push("changes nothing".to_owned());
    }
    let spelled = |clause: &Clause| Spelled::condition(&clause.expr, &rule.span.lhs).to_string();
    if rule.dpo && rule.span.node_copies().iter().any(Vec::is_empty) {
        clauses.push("does not apply if a node to be deleted has other edges".to_owned());
    }
    if let Some(ranking) = &rule.ranking {
        let keys = ranking.keys.iter().map(spelled).collect::<Vec<_>>().join(", then ");
        clauses.push(format!(
            "applies only at the {} {keys}",
            if ranking.is_most { "greatest" } else { "least" }
        ));
    }
    clauses.extend(
        rule.weight.iter().map(|weight| format!("is drawn in proportion to {}", spelled(weight))),
    );
    clauses.join("\n")
}

/// What a rule or an `each` does, given the edges in scope around it and the names of the outer nodes of its R.
fn deeds(rule: &Rule, around: &Diagram, outer: &[&str]) -> Vec<String> {
    let lhs = &rule.span.lhs;
    let scope = Diagram {
        nodes: lhs.nodes.clone(),
        edges: around.edges.iter().chain(&lhs.edges).cloned().collect(),
    };
    let teller = Teller::new(&rule.span, Speller(&scope), outer);
    let mut clauses = teller.deletions();
    clauses.extend(teller.clones_and_merges());
    clauses.extend((lhs.outer..lhs.nodes.len()).flat_map(|node| teller.edges_around(node)));
    clauses.extend(teller.additions());
    clauses.extend(teller.relabellings());
    clauses.extend(teller.writings());
    for each in &rule.each {
        let inside = deeper(|| deeds(each, &scope, &teller.names));
        if !inside.is_empty() {
            let edges = scope.edges.iter().chain(&each.span.lhs.edges).cloned().collect();
            let pattern = Speller(&Diagram { nodes: each.span.lhs.nodes.clone(), edges })
                .statements(&each.span.lhs);
            clauses.push(format!("for each match of {{ {} }}:", pattern.join(";  ")));
            clauses.extend(inside.into_iter().take(MAX_LINES).map(|clause| format!("  {clause}")));
        }
    }
    clauses
}

struct Teller<'a> {
    span: &'a Span,
    /// For each node of L its copies, and for each node of R its members.
    copies: Vec<Vec<usize>>,
    members: Vec<Vec<usize>>,
    /// What each node of R is called.
    names: Vec<&'a str>,
    /// In an `each`, how many nodes of R are those around it.
    outer: usize,
    speller: Speller<'a>,
}

impl<'a> Teller<'a> {
    fn new(span: &'a Span, speller: Speller<'a>, outer: &[&'a str]) -> Self {
        let members = span.node_members();
        // In `m = p`, where p keeps all its edges and m does not, a reader thinks of the node as p.
        let name = |(image, members): (usize, &Vec<usize>)| {
            let own = span.rhs.nodes[image].name.as_str();
            let mut members = members.iter().map(|&member| &span.kept_nodes[member]);
            let is_borrowed = members.clone().any(|member| member.name == own);
            let whole = members.find(|member| is_borrowed && member.polarity == Polarity::BOTH);
            whole.map_or(own, |member| &member.name)
        };
        let names = outer
            .iter()
            .copied()
            .chain(members.iter().enumerate().skip(outer.len()).map(name))
            .collect();
        Teller { span, copies: span.node_copies(), members, names, outer: outer.len(), speller }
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
        let arrow = self.speller.arrow(if with_label { edge } else { &bare });
        format!("{source} {arrow} {target}")
    }

    /// The edges of a deleted node go without saying.
    fn deletions(&self) -> Vec<String> {
        let nodes = empty(&self.copies)
            .filter(|&node| node >= self.span.lhs.outer)
            .map(|node| self.old_node(node));
        let has_ends = |&edge: &usize| {
            self.span.lhs.edges[edge].ends.iter().all(|&end| !self.copies[end].is_empty())
        };
        let edge_copies = self.span.edge_copies();
        let edges = empty(&edge_copies).filter(has_ends).map(|edge| self.old_edge(edge));
        clauses("deletes", nodes.collect(), edges.collect())
    }

    fn additions(&self) -> Vec<String> {
        let nodes = empty(&self.members).filter(|&node| node >= self.outer);
        let nodes = nodes.map(|node| {
            format!("{}{}", self.names[node], self.speller.details(&self.span.rhs.nodes[node]))
        });
        let edge_members = self.span.edge_members();
        let edges = empty(&edge_members).map(|edge| self.new_edge(edge, true));
        clauses("adds", nodes.collect(), edges.collect())
    }

    fn clones_and_merges(&self) -> Vec<String> {
        let nodes = || {
            self.span
                .kept_nodes
                .iter()
                .map(|node| node.kept)
                .filter(|it| it.original >= self.span.lhs.outer)
        };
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
        for (image, originals) in several(nodes().filter(|it| it.image >= self.outer).map(up)) {
            let originals = originals.into_iter().map(|node| self.old_node(node)).collect();
            clauses.push(format!("merges {} into {}", list(originals), self.names[image]));
        }
        for kept in nodes().filter(|it| it.image < self.outer) {
            clauses.push(format!(
                "merges {} into {}",
                self.old_node(kept.original),
                self.names[kept.image]
            ));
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
        let nodes =
            self.span.node_labellings().into_iter().zip(&self.members).enumerate().skip(self.outer);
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

    /// The attributes that kept items get.
    fn writings(&self) -> Vec<String> {
        let rhs = &self.span.rhs;
        let nodes = rhs
            .nodes
            .iter()
            .zip(&self.members)
            .zip(&self.names)
            .filter(|((_, members), _)| !members.is_empty());
        let nodes = nodes.filter_map(|((node, _), name)| {
            Some(format!(
                "writes {} to {name}",
                self.speller.attributes(&node.attributes, &node.spreads)?
            ))
        });
        let edges = rhs
            .edges
            .iter()
            .zip(self.span.edge_members())
            .enumerate()
            .filter(|(_, (_, members))| !members.is_empty());
        let edges = edges.filter_map(|(index, (edge, _))| {
            let list = self.speller.attributes(&edge.attributes, &edge.spreads)?;
            Some(format!("writes {list} to the edge {}", self.new_edge(index, false)))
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
