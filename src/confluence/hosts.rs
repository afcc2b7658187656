//! Small random hosts in which the rules have something to do.

use std::collections::HashMap;

use super::generic::{Generics, items};
use super::shape::extensions;
use super::work::Work;
use crate::graph::{Graph, Item, Label, NodeId};
use crate::limits::deeper;
use crate::rule::{Attribute, Expr, Pattern};
use crate::theory::{Bindings, fits};

/// One that the rules spell, or one of a few that they do not.
fn label(generics: &Generics, work: &mut Work) -> Label {
    match work.rng.u8(..4) {
        0 => generics.label(work.rng.i64(1..=3), false),
        _ => work.system.labels[work.rng.usize(..work.system.labels.len())].clone(),
    }
}

/// The graph with some of its generic labels replaced.
pub(super) fn instance(graph: &Graph, generics: &Generics, work: &mut Work) -> Graph {
    let (mut chosen, odds) = (HashMap::new(), work.rng.u8(1..=4));
    generics.instance(graph, &mut |generic| {
        let choose =
            || if work.rng.u8(..4) < odds { label(generics, work) } else { generic.clone() };
        chosen.entry(generic.clone()).or_insert_with(choose).clone()
    })
}

/// Adds a little to a graph: a left-hand side that shares some of its nodes, a node, edges or attributes.
pub(super) fn grow(graph: &mut Graph, generics: &Generics, work: &mut Work) {
    let nodes: Vec<NodeId> = graph.nodes().collect();
    match (work.rng.u8(..8), work.rng.choice(&nodes), work.rng.choice(&nodes)) {
        (0..3, Some(&node), _) => {
            let name = graph.fresh_name();
            let other = graph.add_node(name, label(generics, work));
            let [source, target] = if work.rng.bool() { [node, other] } else { [other, node] };
            graph.add_edge(source, target, label(generics, work));
        }
        (3 | 4, Some(&source), Some(&target)) => {
            _ = graph.add_edge(source, target, label(generics, work))
        }
        (5, ..) if !work.system.keys.is_empty() => {
            let key = &work.system.keys[work.rng.usize(..work.system.keys.len())];
            for (item, number) in items(graph).collect::<Vec<_>>().into_iter().zip(1..) {
                if graph.attributes(item).label(key.as_str()).is_none() {
                    graph.set_attribute(item, key.as_str(), Label::Int(number));
                }
            }
        }
        _ => {
            let member = &work.system.members[work.rng.usize(..work.system.members.len())];
            let bindings = Bindings::of(member.arguments);
            let mut builder = Builder { graph, generics, work, bindings, nodes: Vec::new() };
            builder.add(&member.rule.span.lhs, 0);
            if let Some(pattern) = builder.work.rng.choice(extensions(member.rule)) {
                let gaps = builder.work.rng.u8(..=4);
                builder.add(pattern, gaps);
            }
        }
    }
}

struct Builder<'a, 'w> {
    graph: &'a mut Graph,
    generics: &'a Generics,
    work: &'a mut Work<'w>,
    bindings: Bindings,
    /// Where the nodes in scope lie.
    nodes: Vec<NodeId>,
}

impl Builder<'_, '_> {
    /// Lays a pattern on the graph, but for so many in four of its edges.
    fn add(&mut self, pattern: &Pattern, gaps: u8) {
        for node in &pattern.nodes[pattern.outer..] {
            let fitting = |id: &NodeId| {
                let fits = |it| fits(it, self.graph.node_label(*id), &mut self.bindings.clone());
                !self.nodes.contains(id) && node.label.iter().all(fits)
            };
            let known: Vec<NodeId> = self.graph.nodes().filter(fitting).collect();
            let id = match self.work.rng.choice(known).filter(|_| self.work.rng.u8(..3) > 0) {
                Some(id) => id,
                None => {
                    let (name, label) = (self.graph.fresh_name(), self.label(node.label.as_ref()));
                    self.graph.add_node(name, label)
                }
            };
            self.finish(id.into(), &node.label, &node.attributes);
            self.nodes.push(id);
        }
        for edge in pattern.edges.iter().chain(pattern.paths.iter().map(|path| &path.edge)) {
            let mut ends = edge.ends.map(|end| self.nodes[end]);
            ends.rotate_left(usize::from(edge.is_undirected && self.work.rng.bool()));
            if self.work.rng.u8(..4) >= gaps {
                let label = self.label(edge.label.as_ref());
                let id = self.graph.add_edge(ends[0], ends[1], label);
                self.finish(id.into(), &edge.label, &edge.attributes);
            }
        }
    }

    /// Binds what the item's label gives, and sets its attributes.
    fn finish(&mut self, item: Item, label: &Option<Expr>, attributes: &[Attribute]) {
        label.iter().for_each(|it| _ = fits(it, self.graph.label(item), &mut self.bindings));
        for wanted in attributes {
            let value = self.label(Some(&wanted.value));
            self.graph.set_attribute(item, wanted.key.as_str(), value);
        }
    }

    /// A label that fits.
    fn label(&mut self, pattern: Option<&Expr>) -> Label {
        let known = if let Some(Expr::Const(label)) = pattern {
            Some(label.clone())
        } else if let Some(Expr::Term(head, args)) = pattern {
            let args = args.iter().map(|arg| deeper(|| self.label(Some(arg)))).collect();
            Some(Label::term(head.clone(), args))
        } else if let Some(Expr::Variable(variable)) = pattern {
            self.bindings.get(variable.slot).cloned()
        } else {
            None
        };
        let label = known.unwrap_or_else(|| label(self.generics, self.work));
        pattern.into_iter().for_each(|it| _ = fits(it, &label, &mut self.bindings));
        label
    }
}

/// The graph without an item, and without the edges of a node.
pub(super) fn without(graph: &Graph, item: Item) -> Graph {
    let mut smaller = graph.clone();
    for edge in graph.edges() {
        if item == edge.into() || graph.ends(edge).into_iter().any(|end| item == end.into()) {
            smaller.remove_edge(edge);
        }
    }
    graph.nodes().filter(|&node| item == node.into()).for_each(|node| smaller.remove_node(node));
    smaller
}
