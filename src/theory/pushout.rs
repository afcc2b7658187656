//! The right square: the pushout of d and r among plain graphs.

use std::sync::Arc;

use indexmap::IndexMap;

use super::complement::Complement;
use super::error::StepError;
use super::item::{by_host_id, lies_reversed, members as members_of, under};
use super::scope::Scope;
use crate::graph::{
    AttributeValue, EdgeId, Graph, Item, Label, Matching, Morphism, Name, NodeId, SharedAttributes,
};
use crate::rule::{Attribute, Element, Expr, Span};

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

/// The scope of the match gives values to the expressions of R, and its host names to the nodes.
pub(super) fn pushout(
    span: &Span,
    scope: Scope,
    matching: &Matching,
    complement: &Complement,
) -> Result<Pushout, StepError> {
    let (d, kept) = (&complement.graph, &complement.kept);
    let mut h = Graph::default();
    h.header = d.header.clone();
    let writer = Writer { scope, matching, d };

    let members = members_of(span.kept_nodes.iter().map(|x| x.kept), span.rhs.nodes.len());
    let names = names_of_rhs(scope.host, complement, &members);
    let images = span.kept_nodes.iter().map(|node| node.kept.image);
    let images = by_host_id(kept.nodes.iter().map(|id| id.index()), images);
    let (from_d, from_rhs) = glue(d.node_count(), &images, members.len(), |origin| {
        let (name, label, attributes) = match origin {
            Origin::Context(id) => {
                let node = NodeId(id);
                (d.name(node), d.node_label(node).clone(), d.attributes(node).shared())
            }
            Origin::Rhs(index) => {
                let member =
                    |&x: &usize| (span.kept_nodes[x].kept.holds_label, Item::from(kept.nodes[x]));
                let members: Vec<Member> = members[index].iter().map(member).collect();
                let node = &span.rhs.nodes[index];
                let label = writer.label(&node.label, &members)?;
                (
                    names[index].clone(),
                    label,
                    writer.attributes(&node.attributes, &node.spreads, &members)?,
                )
            }
        };
        let node = h.add_node(name, label);
        h.set_attributes(node, attributes);
        Ok(node)
    })?;

    let members = members_of(span.kept_edges.iter().map(|x| x.kept), span.rhs.edges.len());
    let images = span.kept_edges.iter().map(|edge| edge.kept.image);
    let images = by_host_id(kept.edges.iter().map(|id| id.index()), images);
    let edges = glue(d.edge_count(), &images, members.len(), |origin| {
        let ([source, target], label, attributes) = match origin {
            Origin::Context(id) => {
                let edge = EdgeId(id);
                let ends = d.ends(edge).map(|end| from_d[end.index()]);
                (ends, d.edge_label(edge).clone(), d.attributes(edge).shared())
            }
            Origin::Rhs(index) => {
                let edge = &span.rhs.edges[index];
                let mut ends = edge.ends.map(|end| from_rhs[end]);
                let mut originals =
                    members[index].iter().map(|&x| span.kept_edges[x].kept.original);
                if originals.any(|x| lies_reversed(&span.lhs.edges, x, scope.host, matching)) {
                    ends.reverse();
                }
                let member =
                    |&x: &usize| (span.kept_edges[x].kept.holds_label, Item::from(kept.edges[x]));
                let members: Vec<Member> = members[index].iter().map(member).collect();
                let label = writer.label(&edge.label, &members)?;
                (ends, label, writer.attributes(&edge.attributes, &edge.spreads, &members)?)
            }
        };
        let edge = h.add_edge(source, target, label);
        h.set_attributes(edge, attributes);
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

/// Whether an item of K is labelled there, where even `()` counts, and the item in D.
type Member = (bool, Item);

/// Finds what an item of R carries in H.
struct Writer<'a> {
    scope: Scope<'a>,
    matching: &'a Matching,
    d: &'a Graph,
}

impl Writer<'_> {
    /// The one label of all that maps to it.
    fn label(&self, written: &Option<Expr>, members: &[Member]) -> Result<Label, StepError> {
        // A label that K holds is a pattern, which stands for whatever it matched.
        let is_held = members.iter().any(|&(holds_label, _)| holds_label);
        let own = written.as_ref().filter(|_| !is_held).map(|expr| self.scope.value(expr));
        let labelled = members.iter().filter(|(holds, x)| *holds || !self.d.label(*x).is_none());
        let labelled = labelled.map(|(_, x)| self.d.label(*x).clone());
        let mut labels = own.transpose()?.into_iter().chain(labelled);
        let first = labels.next().unwrap_or_default();
        match labels.find(|label| *label != first) {
            Some(other) => Err(StepError::LabelConflict(first, other)),
            None => Ok(first),
        }
    }

    /// Those of its members, the first winning; over them the spreads; and over those what is written.
    fn attributes(
        &self,
        written: &[Attribute],
        spreads: &[Element],
        members: &[Member],
    ) -> Result<SharedAttributes, StepError> {
        let mut all: IndexMap<Arc<str>, AttributeValue> = IndexMap::new();
        // A value that rules take for absent never wins over one that they see.
        let is_seen = |value: &AttributeValue| !value.label().is_none();
        for (key, value) in members.iter().flat_map(|(_, x)| self.d.attributes(*x).iter()) {
            if all.get(key).is_none_or(|old| !is_seen(old) && is_seen(&value)) {
                all.insert(key.clone(), value.into_owned());
            }
        }
        for &spread in spreads {
            let source = under(spread, &self.matching.nodes, &self.matching.edges);
            for (key, value) in self.scope.host.attributes(source).iter() {
                let is_of_the_file = matches!(
                    *value,
                    AttributeValue::SpelledLabel(_)
                        | AttributeValue::DotLabel { .. }
                        | AttributeValue::Subgraphs(_)
                );
                if !is_of_the_file && (is_seen(&value) || !all.get(key).is_some_and(is_seen)) {
                    all.insert(key.clone(), value.into_owned());
                }
            }
        }
        for Attribute { key, value, .. } in written {
            match self.scope.value(value)? {
                Label::None => all.shift_remove(key.as_str()),
                value => all.insert(key.as_str().into(), AttributeValue::of(&value)),
            };
        }
        Ok((!all.is_empty()).then(|| Arc::new(all.into_iter().collect())))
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
