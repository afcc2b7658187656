//! Whether the engine's graph is the one that was built literally.

use std::collections::HashSet;

use crate::graph::iso::isomorphic;
use crate::graph::{Graph, Item, Label, Name, Side, Symbol};
use crate::theory;

/// An item's label and attributes, as one term.
fn carried(graph: &Graph, item: impl Into<Item>) -> Label {
    let item = item.into();
    let entry = |(key, value): (&str, Label)| Label::term(Symbol::new(key), vec![value]);
    let attributes = graph.attributes(item).iter().map(|(key, value)| (&**key, value.label()));
    let mut parts: Vec<Label> = attributes.filter(|(_, it)| !it.is_none()).map(entry).collect();
    parts.sort();
    parts.insert(0, graph.label(item).clone());
    if parts.len() == 1 { parts.remove(0) } else { Label::term(Symbol::new("with"), parts) }
}

/// Equal for graphs with the same names, labels, attributes and edges, whatever their ids.
pub fn contents(graph: &Graph) -> Vec<String> {
    let nodes = graph.nodes().map(|node| format!("{}: {}", graph.name(node), carried(graph, node)));
    let edges = graph.edges().map(|edge| {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        format!("{source} -{}-> {target}", carried(graph, edge))
    });
    let mut contents: Vec<String> = nodes.chain(edges).collect();
    contents.sort();
    contents
}

/// Whether two graphs have the same items under the same ids.
pub fn identical(a: &Graph, b: &Graph) -> bool {
    let same = |item: Item| carried(a, item) == carried(b, item);
    a.nodes().eq(b.nodes())
        && a.edges().eq(b.edges())
        && a.nodes().all(|node| a.name(node) == b.name(node) && same(node.into()))
        && a.edges().all(|edge| a.ends(edge) == b.ends(edge) && same(edge.into()))
}

/// H, and how much of its names is specified.
pub struct Expected {
    pub graph: Graph,
    /// For a glued step, the names that must stay where they are. The order of its fresh names is open,
    /// and so is the name of a node that several parts merge.
    fixed: Option<HashSet<Name>>,
}

impl Expected {
    pub fn of(step: theory::Step, is_glued: bool) -> Expected {
        let (span, host) = (&step.rule.span, step.host);
        let mut fixed: HashSet<Name> = host.nodes().map(|node| host.name(node)).collect();
        for x in &span.kept_nodes {
            let mut fellows = span.kept_nodes.iter().filter(|y| y.kept.image == x.kept.image);
            if fellows.any(|y| y.kept.original != x.kept.original) {
                fixed.remove(&host.name(step.matching.nodes[x.kept.original]));
            }
        }
        Expected { graph: step.pushout.graph, fixed: is_glued.then_some(fixed) }
    }

    #[track_caller]
    pub fn assert_is(&self, found: &Graph, context: impl Fn() -> String) {
        let is_right = match &self.fixed {
            None => contents(found) == contents(&self.graph),
            Some(fixed) => isomorphic(&spelled_out(found, fixed), &spelled_out(&self.graph, fixed)),
        };
        let (found_text, expected) =
            (|| contents(found).join(";  "), || contents(&self.graph).join(";  "));
        assert!(
            is_right,
            "the engine gives\n{}\nand not\n{}\n{}",
            found_text(),
            expected(),
            context()
        );
        let names: HashSet<Name> = found.nodes().map(|node| found.name(node)).collect();
        assert_eq!(names.len(), found.node_count(), "a name is used twice\n{}", context());
        for side in Side::BOTH {
            let listed =
                found.nodes().flat_map(|node| found.incident(node, side).map(move |it| (node, it)));
            let sound = listed.filter(|&(node, edge)| {
                found.has_edge(edge) && found.ends(edge)[side as usize] == node
            });
            assert_eq!(sound.count(), found.edge_count(), "{}", context());
        }
    }
}

/// The graph with its attributes, and some of its names, in its labels.
fn spelled_out(graph: &Graph, names: &HashSet<Name>) -> Graph {
    let mut spelled = graph.clone();
    for node in graph.nodes() {
        let name = names.get(&graph.name(node)).map_or(String::new(), Name::text);
        spelled.set_node_label(node, Label::term(Symbol::new(&name), vec![carried(graph, node)]));
    }
    graph.edges().for_each(|edge| spelled.set_edge_label(edge, carried(graph, edge)));
    spelled
}
