//! Isomorphism.

use super::graph::{Graph, Node};
use crate::graph::{self, iso};

/// One reason why two graphs are not isomorphic.
#[derive(Debug)]
pub struct Difference {
    difference: iso::Difference,
    is_undirected: bool,
}

impl Difference {
    /// In words that call the two graphs by these names.
    pub fn describe(&self, first: &str, second: &str) -> String {
        let way =
            if self.is_undirected { "counting each edge once in each direction, " } else { "" };
        format!("{way}{}", self.difference.describe(first, second))
    }
}

impl Graph {
    /// Whether the two are the same but for the names of their nodes. Labels and the directions of
    /// edges count, and attributes do not.
    pub fn is_isomorphic_to(&self, other: &Graph) -> bool {
        iso::isomorphic(&self.0, &other.0)
    }

    /// Each of its nodes with the counterpart in an isomorphic graph, or else a difference. As for
    /// `psq iso`, the directions of edges count unless both graphs are undirected.
    pub fn isomorphism<'a, 'b>(
        &'a self,
        other: &'b Graph,
        compare_attributes: bool,
    ) -> Result<Vec<(Node<'a>, Node<'b>)>, Difference> {
        let keys = if compare_attributes { iso::Keys::All } else { iso::Keys::None };
        let is_undirected = self.is_undirected() && other.is_undirected();
        let doubled = is_undirected.then(|| [self, other].map(|graph| both_ways(&graph.0)));
        let [a, b] = doubled.as_ref().map_or([&*self.0, &*other.0], |both| both.each_ref());
        let mut pairs = iso::isomorphism(a, b, &keys).ok_or_else(|| Difference {
            difference: iso::Difference::between(a, b, &keys),
            is_undirected,
        })?;
        pairs.sort_unstable();
        let pair = |(x, y)| (Node { graph: &self.0, id: x }, Node { graph: &other.0, id: y });
        Ok(pairs.into_iter().map(pair).collect())
    }
}

fn both_ways(graph: &graph::Graph) -> graph::Graph {
    let mut doubled = graph.clone();
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        let reverse = doubled.add_edge(target, source, graph.edge_label(edge).clone());
        doubled.set_attributes(reverse, graph.attributes(edge).shared());
    }
    doubled
}
