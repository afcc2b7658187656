//! The right square: the pushout of d and r among plain graphs.

use super::complement::by_host_id;
use super::evaluate::Scope;
use super::pattern::{Bindings, bind};
use super::{Complement, Morphism, StepError};
use crate::graph::{EdgeId, Graph, Label, Matching, Name, NodeId, merged_attributes};
use crate::rule::{Expr, Span};

/// H: since d is injective, it is D with K replaced by R.
#[derive(Clone, Debug)]
pub struct Pushout {
    /// H. Its ids have no gaps; what comes from D is in the order of D, and new items follow.
    pub graph: Graph,
    /// h: R → H.
    pub comatch: Matching,
    /// D → H.
    pub from_complement: Morphism,
}

/// The host and the matching give values to the expressions of R, and names to the nodes.
pub fn pushout(
    span: &Span,
    host: &Graph,
    matching: &Matching,
    complement: &Complement,
) -> Result<Pushout, StepError> {
    let bindings =
        bind(&span.lhs, host, matching, Bindings::new()).expect("the matching is a match");
    let scope = Scope { host, nodes: &matching.nodes, bindings: &bindings, in_where: false };
    let (d, kept) = (&complement.graph, &complement.kept);
    let mut h = Graph::default();
    h.header = d.header.clone();

    let members = span.node_members();
    let names = names_of_rhs(host, complement, &members);
    let images = span.kept_nodes.iter().map(|node| node.kept.image);
    let images = by_host_id(kept.nodes.iter().map(|id| id.index()), images);
    let (from_d, from_rhs) = glue(d.node_count(), &images, members.len(), |origin| {
        let (name, label, attributes) = match origin {
            Origin::Context(id) => {
                let node = NodeId(id);
                (d.name(node), d.node_label(node).clone(), d.node_attributes(node).cloned())
            }
            Origin::Rhs(index) => {
                let members =
                    || members[index].iter().map(|&x| (&span.kept_nodes[x], kept.nodes[x]));
                let labels = members().map(|(x, id)| (x.kept.holds_label, d.node_label(id)));
                let label = label_in_h(&span.rhs.nodes[index].label, labels, &scope)?;
                let attributes = members().filter_map(|(_, id)| d.node_attributes(id));
                (&names[index], label, merged_attributes(attributes))
            }
        };
        let node = h.add_node(name.clone(), label);
        h.set_node_attributes(node, attributes);
        Ok(node)
    })?;

    let members = span.edge_members();
    let images = span.kept_edges.iter().map(|edge| edge.kept.image);
    let images = by_host_id(kept.edges.iter().map(|id| id.index()), images);
    let edges = glue(d.edge_count(), &images, members.len(), |origin| {
        let ([source, target], label, attributes) = match origin {
            Origin::Context(id) => {
                let edge = EdgeId(id);
                let ends = d.ends(edge).map(|end| from_d[end.index()]);
                (ends, d.edge_label(edge).clone(), d.edge_attributes(edge).cloned())
            }
            Origin::Rhs(index) => {
                let members =
                    || members[index].iter().map(|&x| (&span.kept_edges[x], kept.edges[x]));
                let labels = members().map(|(x, id)| (x.kept.holds_label, d.edge_label(id)));
                let label = label_in_h(&span.rhs.edges[index].label, labels, &scope)?;
                let attributes = members().filter_map(|(_, id)| d.edge_attributes(id));
                let ends = span.rhs.edges[index].ends.map(|end| from_rhs[end]);
                (ends, label, merged_attributes(attributes))
            }
        };
        let edge = h.add_edge(source, target, label);
        h.set_edge_attributes(edge, attributes);
        Ok(edge)
    })?;

    Ok(Pushout {
        graph: h,
        comatch: Matching { nodes: from_rhs, edges: edges.1 },
        from_complement: Morphism { nodes: from_d, edges: edges.0 },
    })
}

/// Where an item of H comes from.
enum Origin {
    /// An item of D outside K.
    Context(u32),
    Rhs(usize),
}

/// The pushout of sets, for nodes or for edges. `images` is r on the items of D that lie in K.
/// Makes each item of H once, and returns the maps into H from D and from R.
fn glue<Id: Copy>(
    in_d: usize,
    images: &[Option<usize>],
    in_rhs: usize,
    mut make: impl FnMut(Origin) -> Result<Id, StepError>,
) -> Result<(Vec<Id>, Vec<Id>), StepError> {
    let mut made: Vec<Option<Id>> = vec![None; in_rhs];
    let mut item = |origin| match origin {
        Origin::Context(_) => make(origin),
        Origin::Rhs(index) => match made[index] {
            Some(id) => Ok(id),
            None => Ok(*made[index].insert(make(origin)?)),
        },
    };
    let origin = |id: usize| match images.get(id) {
        Some(&Some(image)) => Origin::Rhs(image),
        _ => Origin::Context(id as u32),
    };
    let from_d = (0..in_d).map(origin).map(&mut item).collect::<Result<_, _>>()?;
    Ok((from_d, (0..in_rhs).map(Origin::Rhs).map(item).collect::<Result<_, _>>()?))
}

/// The one label of all that maps to an item of R. Each member says whether it is labelled in K,
/// where even `()` counts, and gives its label in D.
fn label_in_h<'a>(
    written: &Option<Expr>,
    members: impl Iterator<Item = (bool, &'a Label)> + Clone,
    scope: &Scope,
) -> Result<Label, StepError> {
    // A label that K holds is a pattern, which stands for whatever it matched.
    let is_held = members.clone().any(|(holds_label, _)| holds_label);
    let own = written.as_ref().filter(|_| !is_held).map(|expr| scope.value(expr)).transpose()?;
    let labelled = members.filter(|(holds_label, label)| *holds_label || !label.is_none());
    let mut labels = own.into_iter().chain(labelled.map(|(_, label)| label.clone()));
    let first = labels.next().unwrap_or_default();
    match labels.find(|label| *label != first) {
        Some(other) => Err(StepError::LabelConflict(first, other)),
        None => Ok(first),
    }
}

/// For each node of R, the name of its first member that has its host node's name, or a fresh one.
fn names_of_rhs(host: &Graph, complement: &Complement, members: &[Vec<usize>]) -> Vec<Name> {
    let mut namer = host.clone();
    let inherited = |&member: &usize| {
        let copy = complement.kept.nodes[member];
        let name = host.name(complement.to_host.nodes[copy.index()]);
        (complement.graph.name(copy) == name).then(|| name.clone())
    };
    let name = |members: &Vec<usize>| {
        members.iter().find_map(inherited).unwrap_or_else(|| namer.fresh_name())
    };
    members.iter().map(name).collect()
}
