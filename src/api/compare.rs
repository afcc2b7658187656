//! Isomorphism.

use super::graph::{Graph, Node};
use crate::graph::{self, DIRECTED, Label, Symbol, iso};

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
    /// `psq iso`, the directions of edges count unless both graphs are undirected. If either mixes
    /// the two kinds of edge, each edge counts as what its file says it is.
    pub fn isomorphism<'a, 'b>(
        &'a self,
        other: &'b Graph,
        compare_attributes: bool,
    ) -> Result<Vec<(Node<'a>, Node<'b>)>, Difference> {
        let keys = if compare_attributes { iso::Keys::All } else { iso::Keys::None };
        let has_both_kinds = is_mixed(&self.0) || is_mixed(&other.0);
        let is_undirected = has_both_kinds || self.is_undirected() && other.is_undirected();
        let doubled =
            is_undirected.then(|| [self, other].map(|graph| both_ways(&graph.0, has_both_kinds)));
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

fn is_mixed(graph: &graph::Graph) -> bool {
    graph.has_attributes()
        && graph.edges().any(|it| graph.is_directed(it) == graph.header.undirected)
}

/// The graph with each undirected edge twice. Where edges of both kinds meet, each label says
/// which its edge is, or an undirected one would pass for two directed ones.
fn both_ways(graph: &graph::Graph, has_both_kinds: bool) -> graph::Graph {
    let mut doubled = graph.clone();
    for edge in graph.edges() {
        let ([source, target], is_directed) = (graph.ends(edge), graph.is_directed(edge));
        if has_both_kinds {
            let kind = Symbol::new(if is_directed { "directed" } else { "undirected" });
            doubled.set_edge_label(edge, Label::term(kind, vec![graph.edge_label(edge).clone()]));
            doubled.set_attribute(edge, DIRECTED, Label::None);
        }
        if !is_directed {
            let reverse = doubled.add_edge(target, source, doubled.edge_label(edge).clone());
            doubled.set_attributes(reverse, doubled.attributes(edge).shared());
        }
    }
    doubled
}
