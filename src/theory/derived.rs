//! The bottom row of a step, G ← D → H, as a rule.

use super::item::{by_host_id, constant, members, name_sources, under, values};
use super::step::Step;
use crate::graph::{Graph, Item, Label, Matching, NodeId, Sort, Symbol};
use crate::rule::{
    Attribute, Diagram, Edge, Element, Expr, Kept, KeptEdge, KeptNode, Node, Rule, Span,
};

impl Step<'_> {
    /// The derived rule. Wherever G lies in a larger graph, it does what the rule does there.
    ///
    /// An item without a label becomes a wildcard, unless the rule asked for its label: then it is
    /// `()`. The items of each graph keep their order and their names, which need not be words.
    pub fn derived(&self) -> Rule {
        let (span, d, h) = (&self.rule.span, &self.complement, &self.pushout);
        let mut lhs = diagram(self.host, &span.lhs, &self.matching);
        let mut rhs = diagram(&h.graph, &span.rhs, &h.comatch);
        let node_index = by_host_id(self.host.nodes().map(NodeId::index), 0..);
        let edge_index = by_host_id(self.host.edges().map(|edge| edge.index()), 0..);
        let in_lhs = |item: Item| match item.sort {
            Sort::Node => Element::Node(node_index[item.id as usize].expect("it is in G")),
            Sort::Edge => Element::Edge(edge_index[item.id as usize].expect("it is in G")),
        };
        self.demand_attributes(&mut lhs);
        self.write_attributes(&mut lhs, &mut rhs, in_lhs);

        let in_k = span.kept_nodes.iter().map(|node| node.kept.holds_label);
        let held_nodes = by_host_id(d.kept.nodes.iter().map(|id| id.index()), in_k);
        let in_k = span.kept_edges.iter().map(|edge| edge.kept.holds_label);
        let held_edges = by_host_id(d.kept.edges.iter().map(|id| id.index()), in_k);
        let kept =
            |original: Option<usize>, image, label: &Label, held: Option<&Option<bool>>| Kept {
                original: original.expect("D maps into G"),
                image,
                holds_label: !label.is_none() || held == Some(&Some(true)),
                rank: 0,
            };

        let mut kept_nodes: Vec<KeptNode> = (d.graph.nodes().enumerate())
            .map(|(index, node)| KeptNode {
                name: d.graph.name(node).text(),
                polarity: d.polarities[index],
                kept: kept(
                    node_index[d.to_host.nodes[index].index()],
                    h.from_complement.nodes[index].index(),
                    d.graph.node_label(node),
                    held_nodes.get(index),
                ),
            })
            .collect();
        let mut kept_edges: Vec<KeptEdge> = (d.graph.edges().enumerate())
            .map(|(index, edge)| KeptEdge {
                name: None,
                ends: d.graph.ends(edge).map(NodeId::index),
                kept: kept(
                    edge_index[d.to_host.edges[index].index()],
                    h.from_complement.edges[index].index(),
                    d.graph.edge_label(edge),
                    held_edges.get(index),
                ),
            })
            .collect();
        let chains = members(span.kept_nodes.iter().map(|x| x.kept), span.rhs.nodes.len());
        for (rank, &member) in chains.iter().flat_map(|chain| chain.iter().enumerate()) {
            kept_nodes[d.kept.nodes[member].index()].kept.rank = rank;
        }
        let chains = members(span.kept_edges.iter().map(|x| x.kept), span.rhs.edges.len());
        for (rank, &member) in chains.iter().flat_map(|chain| chain.iter().enumerate()) {
            kept_edges[d.kept.edges[member].index()].kept.rank = rank;
        }
        let span = Span { lhs: lhs.into(), kept_nodes, kept_edges, rhs };
        Rule { name: "derived".to_owned(), span, ..Rule::default() }
    }

    fn demand_attributes(&self, lhs: &mut Diagram) {
        let demands =
            |item: Item| values(self.host, item).map(|(key, value)| constant(key, value)).collect();
        for (node, id) in lhs.nodes.iter_mut().zip(self.host.nodes()) {
            node.attributes = demands(Item::from(id));
        }
        for (edge, id) in lhs.edges.iter_mut().zip(self.host.edges()) {
            edge.attributes = demands(Item::from(id));
        }
    }

    /// R writes the values that the step wrote, and copies from the items that it copied from.
    fn write_attributes(
        &self,
        lhs: &mut Diagram,
        rhs: &mut Diagram,
        in_lhs: impl Fn(Item) -> Element,
    ) {
        let (span, h, m) = (&self.rule.span, &self.pushout, &self.matching);
        let mut writes = |written: &[Attribute], spreads: &[Element], item: Item| {
            let value = |key: &Symbol| h.graph.attributes(item).label(key.as_str());
            let written = written.iter().map(|it| constant(it.key.clone(), value(&it.key)));
            let spreads = spreads.iter().map(|&x| in_lhs(under(x, &m.nodes, &m.edges)));
            let spreads: Vec<Element> = spreads.collect();
            name_sources(lhs, &spreads);
            (written.collect(), spreads)
        };
        for (node, &id) in span.rhs.nodes.iter().zip(&h.comatch.nodes) {
            let Node { attributes, spreads, .. } = &mut rhs.nodes[id.index()];
            (*attributes, *spreads) = writes(&node.attributes, &node.spreads, Item::from(id));
        }
        for (edge, &id) in span.rhs.edges.iter().zip(&h.comatch.edges) {
            let Edge { attributes, spreads, .. } = &mut rhs.edges[id.index()];
            (*attributes, *spreads) = writes(&edge.attributes, &edge.spreads, Item::from(id));
        }
    }
}

/// A graph as part of a rule, given the part of the original rule that lies in it.
fn diagram(graph: &Graph, part: &Diagram, matching: &Matching) -> Diagram {
    let written = part.nodes.iter().map(|node| node.label.is_some());
    let written_nodes = by_host_id(matching.nodes.iter().map(|id| id.index()), written);
    let written = part.edges.iter().map(|edge| edge.label.is_some());
    let written_edges = by_host_id(matching.edges.iter().map(|id| id.index()), written);
    let label = |label: &Label, written: Option<&Option<bool>>| {
        (!label.is_none() || written == Some(&Some(true))).then(|| Expr::Const(label.clone()))
    };
    let index = by_host_id(graph.nodes().map(NodeId::index), 0..);
    let nodes = graph.nodes().map(|node| Node {
        name: graph.name(node).text(),
        label: label(graph.node_label(node), written_nodes.get(node.index())),
        ..Node::default()
    });
    let edges = graph.edges().map(|edge| Edge {
        ends: graph.ends(edge).map(|end| index[end.index()].expect("an edge has its ends")),
        label: label(graph.edge_label(edge), written_edges.get(edge.index())),
        ..Edge::default()
    });
    Diagram { nodes: nodes.collect(), edges: edges.collect() }
}
