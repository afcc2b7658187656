//! Nodes and edges alike, and the fibres of a span's two morphisms.

use crate::graph::{EdgeId, Graph, Item, Label, Matching, NodeId, Symbol};
use crate::rule::{Attribute, Diagram, Edge, Element, Expr, Kept, Origin};

/// Where an element of L lies.
pub(super) fn under(element: Element, nodes: &[NodeId], edges: &[EdgeId]) -> Item {
    match element {
        Element::Node(node) => nodes[node].into(),
        Element::Edge(edge) => edges[edge].into(),
    }
}

/// The attributes that rules can see, as they see them.
pub(super) fn values(graph: &Graph, item: Item) -> impl Iterator<Item = (Symbol, Label)> {
    let all = graph.attributes(item).iter().map(|(key, value)| (Symbol::new(key), value.label()));
    all.filter(|(_, value)| !value.is_none())
}

/// Whether this edge of L is a `<->` that the host has the other way round.
pub(super) fn lies_reversed(lhs: &[Edge], edge: usize, host: &Graph, m: &Matching) -> bool {
    host.ends(m.edges[edge]) != lhs[edge].ends.map(|end| m.nodes[end])
}

/// l⁻¹: for each of so many items of L, its copies, in the order of K.
pub(super) fn copies(kept: impl Iterator<Item = Kept>, count: usize) -> Vec<Vec<usize>> {
    let mut fibres = vec![Vec::new(); count];
    kept.enumerate().for_each(|(index, kept)| fibres[kept.original].push(index));
    fibres
}

/// r⁻¹: for each of so many items of R, its members, in the order of its `=` chain.
pub(super) fn members(kept: impl Iterator<Item = Kept>, count: usize) -> Vec<Vec<usize>> {
    let mut chains: Vec<_> = kept.zip(0..).map(|(kept, x)| (kept.rank, x, kept.image)).collect();
    chains.sort_unstable();
    let mut fibres = vec![Vec::new(); count];
    chains.into_iter().for_each(|(_, index, image)| fibres[image].push(index));
    fibres
}

/// A table from host ids to the values of the items that they are the images of.
pub(super) fn by_host_id<T>(
    ids: impl Iterator<Item = usize>,
    values: impl IntoIterator<Item = T>,
) -> Vec<Option<T>> {
    let mut table = Vec::new();
    for (id, value) in ids.zip(values) {
        table.resize_with(table.len().max(id + 1), || None);
        table[id] = Some(value);
    }
    table
}

/// `key: value`, in a rule that psq makes.
pub(super) fn constant(key: Symbol, value: Label) -> Attribute {
    Attribute { key, value: Expr::Const(value), origin: Origin::default() }
}

/// An edge that `{..e}` copies from needs a name.
pub(super) fn name_sources(lhs: &mut Diagram, spreads: &[Element]) {
    for spread in spreads {
        if let Element::Edge(edge) = *spread {
            lhs.edges[edge].name = Some(format!("e{}", edge + 1));
        }
    }
}
