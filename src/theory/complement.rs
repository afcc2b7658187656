//! The left square: the final pullback complement of l and m among polarized graphs.

use std::collections::HashSet;

use super::item::{by_host_id, copies as copies_of, lies_reversed};
use crate::graph::{EdgeId, Graph, Label, Matching, Morphism, Name, NodeId, Side};
use crate::rule::{Expr, Kept, Polarity, Span};

/// D: K, the unmatched nodes, and for each unmatched edge one copy per pair of a + node over its
/// source and a − node over its target.
#[derive(Clone, Debug)]
pub struct Complement {
    /// D without its marks. Its ids have no gaps. The copies of `x` are `x`, `x.1`, `x.2` and so on.
    pub graph: Graph,
    /// The marks of each node.
    pub polarities: Vec<Polarity>,
    /// d: K → D.
    pub kept: Matching,
    /// D → G.
    pub to_host: Morphism,
}

pub(super) fn complement(span: &Span, host: &Graph, matching: &Matching) -> Complement {
    let mut d = Complement {
        graph: Graph::default(),
        polarities: Vec::new(),
        kept: Matching {
            nodes: vec![NodeId(0); span.kept_nodes.len()],
            edges: vec![EdgeId(0); span.kept_edges.len()],
        },
        to_host: Morphism::default(),
    };
    d.graph.header = host.header.clone();

    let copies = copies_of(span.kept_nodes.iter().map(|x| x.kept), span.lhs.nodes.len());
    let copies = by_host_id(matching.nodes.iter().map(|id| id.index()), copies);
    let mut names: HashSet<Name> = host.nodes().map(|node| host.name(node)).collect();
    let mut over: Vec<Vec<NodeId>> = vec![Vec::new(); host.node_bound()];
    for node in host.nodes() {
        let (name, label) = (&host.name(node), host.node_label(node));
        let Some(Some(copies)) = copies.get(node.index()) else {
            over[node.index()].push(d.add_node(host, node, name, label.clone(), Polarity::BOTH));
            continue;
        };
        let suffixed = (1..).map(|suffix| Name::new(&format!("{}.{suffix}", name.text())));
        let unused = suffixed.filter(|name| names.insert(name.clone()));
        for (&copy, name) in copies.iter().zip([name.clone()].into_iter().chain(unused)) {
            let (kept, polarity) = (span.kept_nodes[copy].kept, span.kept_nodes[copy].polarity);
            let label = label_in_d(kept, &span.lhs.nodes[kept.original].label, label);
            d.kept.nodes[copy] = d.add_node(host, node, &name, label, polarity);
            over[node.index()].push(d.kept.nodes[copy]);
        }
    }

    let heirs = Side::BOTH.map(|side| -> Vec<Vec<NodeId>> {
        let inherits = |node: &NodeId| d.polarities[node.index()].inherits(side);
        over.iter().map(|nodes| nodes.iter().copied().filter(inherits).collect()).collect()
    });
    let copies = copies_of(span.kept_edges.iter().map(|x| x.kept), span.lhs.edges.len());
    let copies = by_host_id(matching.edges.iter().map(|id| id.index()), copies);
    for edge in host.edges() {
        let label = host.edge_label(edge);
        if let Some(Some(copies)) = copies.get(edge.index()) {
            for &copy in copies {
                let kept = span.kept_edges[copy].kept;
                let label = label_in_d(kept, &span.lhs.edges[kept.original].label, label);
                let mut ends = span.kept_edges[copy].ends.map(|end| d.kept.nodes[end]);
                if lies_reversed(&span.lhs.edges, kept.original, host, matching) {
                    ends.reverse();
                }
                d.kept.edges[copy] = d.add_edge(host, edge, ends, label);
            }
            continue;
        }
        let [source, target] = host.ends(edge);
        for &plus in &heirs[Side::Out as usize][source.index()] {
            for &minus in &heirs[Side::In as usize][target.index()] {
                d.add_edge(host, edge, [plus, minus], label.clone());
            }
        }
    }
    d
}

/// A copy loses its host item's label only if L has a label there and K has none.
fn label_in_d(kept: Kept, in_lhs: &Option<Expr>, in_host: &Label) -> Label {
    if kept.holds_label || in_lhs.is_none() { in_host.clone() } else { Label::None }
}

impl Complement {
    fn add_node(
        &mut self,
        host: &Graph,
        original: NodeId,
        name: &Name,
        label: Label,
        polarity: Polarity,
    ) -> NodeId {
        let node = self.graph.add_node(name.clone(), label);
        self.graph.set_attributes(node, host.attributes(original).shared());
        self.polarities.push(polarity);
        self.to_host.nodes.push(original);
        node
    }

    fn add_edge(
        &mut self,
        host: &Graph,
        original: EdgeId,
        ends: [NodeId; 2],
        label: Label,
    ) -> EdgeId {
        let edge = self.graph.add_edge(ends[0], ends[1], label);
        self.graph.set_attributes(edge, host.attributes(original).shared());
        self.to_host.edges.push(original);
        edge
    }
}
