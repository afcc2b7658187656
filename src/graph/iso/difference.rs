//! One concrete reason why two graphs are not isomorphic.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::marks::{Keys, attributes_of, parts_of};
use super::pairing::isomorphism;
use super::partition::Partition;
use super::piece::Piece;
use super::search;
use crate::diagnostic::plural;
use crate::graph::{Graph, Label, Name, NodeId, Side, Symbol};

/// Something that one graph has more of than the other.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    feature: Feature,
    /// How many each graph has.
    counts: [usize; 2],
    /// A node that has the feature, in the graph that has more.
    example: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Feature {
    Nodes,
    Edges,
    NodeLabel(Label),
    EdgeLabel(Label),
    /// Of a "node" or an "edge".
    Attribute(&'static str, Symbol, Label),
    Loops,
    /// The labels of a source, an edge and a target.
    EdgeBetween([Label; 3]),
    Degrees(Label, [u32; 2]),
    Components,
    ComponentOf(usize),
    Surroundings,
    /// No count tells the graphs apart.
    Wiring,
}

/// The simplest difference between two graphs; `None` exactly when they are isomorphic.
pub fn difference(a: &Graph, b: &Graph, keys: &Keys) -> Option<Difference> {
    isomorphism(a, b, keys).is_none().then(|| Difference::between(a, b, keys))
}

impl Difference {
    /// The simplest difference between two graphs that are known not to be isomorphic.
    pub fn between(a: &Graph, b: &Graph, keys: &Keys) -> Difference {
        let in_labels =
            counted([a, b].map(|graph| Keys::None.fold(graph)).each_ref().map(|g| &**g));
        let found = in_labels.or_else(|| {
            let folded = [a, b].map(|graph| keys.fold(graph));
            let graphs = folded.each_ref().map(|graph| &**graph);
            let has_attributes = keys.bear_on(a) || keys.bear_on(b);
            has_attributes.then(|| among_attributes(graphs).or_else(|| counted(graphs)))?
        });
        found.unwrap_or(Difference { feature: Feature::Wiring, counts: [0; 2], example: None })
    }
}

/// A difference that some count shows, between graphs that have marks for labels.
fn counted(graphs: [&Graph; 2]) -> Option<Difference> {
    total(graphs, Feature::Nodes, Graph::node_count)
        .or_else(|| total(graphs, Feature::Edges, Graph::edge_count))
        .or_else(|| among_nodes(graphs, |g, node| Feature::NodeLabel(g.node_label(node).clone())))
        .or_else(|| among_edges(graphs))
        .or_else(|| {
            among_nodes(graphs, |g, node| {
                let degrees = Side::BOTH.map(|side| g.degree(node, side));
                Feature::Degrees(g.node_label(node).clone(), degrees)
            })
        })
        .or_else(|| in_structure(graphs))
}

fn among_attributes(graphs: [&Graph; 2]) -> Option<Difference> {
    let items = (0..2).flat_map(|side| {
        let graph = graphs[side];
        let nodes =
            graph.nodes().map(move |n| (side, "node", graph.node_label(n), Some(graph.name(n))));
        nodes.chain(graph.edges().map(move |edge| (side, "edge", graph.edge_label(edge), None)))
    });
    let entries = items.flat_map(|(side, kind, mark, name)| {
        attributes_of(mark).map(move |entry| (side, (kind, entry), name.clone()))
    });
    let ((kind, (key, value)), counts, name) = uneven(entries)?;
    let feature = Feature::Attribute(kind, key.clone(), value.clone());
    Some(Difference { feature, counts, example: name })
}

fn total(graphs: [&Graph; 2], feature: Feature, count: fn(&Graph) -> usize) -> Option<Difference> {
    let counts = graphs.map(count);
    (counts[0] != counts[1]).then_some(Difference { feature, counts, example: None })
}

/// A key that the two sides have unequally often, if possible one that only one side has, with its
/// counts and its first item on the side that has more.
fn uneven<K: Hash + Eq, T>(
    items: impl Iterator<Item = (usize, K, T)>,
) -> Option<(K, [usize; 2], T)> {
    let mut tally = IndexMap::with_hasher(FxBuildHasher);
    for (side, key, item) in items {
        let (counts, examples) = tally.entry(key).or_insert(([0usize; 2], [None, None]));
        counts[side] += 1;
        examples[side].get_or_insert(item);
    }
    let unequal = tally.into_iter().filter(|(_, ([a, b], _))| a != b);
    let (key, (counts, [a, b])) = unequal.min_by_key(|(_, ([a, b], _))| *a.min(b))?;
    Some((key, counts, if counts[0] > counts[1] { a } else { b }?))
}

fn nodes<'a>(graphs: [&'a Graph; 2]) -> impl Iterator<Item = (usize, NodeId)> + 'a {
    (0..2).flat_map(move |side| graphs[side].nodes().map(move |node| (side, node)))
}

fn among_nodes(graphs: [&Graph; 2], of: fn(&Graph, NodeId) -> Feature) -> Option<Difference> {
    let items = nodes(graphs).map(|(side, n)| (side, of(graphs[side], n), graphs[side].name(n)));
    let (feature, counts, name) = uneven(items)?;
    Some(Difference { feature, counts, example: Some(name.clone()) })
}

fn among_edges(graphs: [&Graph; 2]) -> Option<Difference> {
    let edges = || (0..2).flat_map(|side| graphs[side].edges().map(move |edge| (side, edge)));
    let by = |of: fn([&Label; 3]) -> Feature| {
        let (feature, counts, ()) = uneven(edges().map(|(side, edge)| {
            let [source, target] = graphs[side].ends(edge).map(|end| graphs[side].node_label(end));
            (side, of([source, graphs[side].edge_label(edge), target]), ())
        }))?;
        Some(Difference { feature, counts, example: None })
    };
    let loops = |g: &Graph| g.edges().filter(|&edge| g.ends(edge)[0] == g.ends(edge)[1]).count();
    by(|[_, label, _]| Feature::EdgeLabel(label.clone()))
        .or_else(|| total(graphs, Feature::Loops, loops))
        .or_else(|| by(|labels| Feature::EdgeBetween(labels.map(Label::clone))))
}

fn in_structure(graphs: [&Graph; 2]) -> Option<Difference> {
    let both = Piece::of(&graphs);
    let all: Vec<(usize, NodeId)> = nodes(graphs).collect();
    let keyed = |node: u32, key: usize| {
        let (side, node) = all[node as usize];
        (side, key, graphs[side].name(node))
    };
    let (reached, ends) = search::components(&both);
    let starts = || [0].into_iter().chain(ends.iter().copied()).zip(&ends);
    let components = || starts().map(|(start, end)| keyed(reached[start], end - start));
    if let Some(((), counts, _)) = uneven(components().map(|(side, _, name)| (side, (), name))) {
        return Some(Difference { feature: Feature::Components, counts, example: None });
    }
    if let Some((size, counts, name)) = uneven(components()) {
        let feature = Feature::ComponentOf(size);
        return Some(Difference { feature, counts, example: Some(name.clone()) });
    }
    let (partition, _) = Partition::new(&both);
    let cells = (0..all.len() as u32).map(|node| keyed(node, partition.cell_of(node) as usize));
    let (_, counts, name) = uneven(cells)?;
    Some(Difference { feature: Feature::Surroundings, counts, example: Some(name.clone()) })
}

impl Difference {
    /// One sentence, without a capital or a full stop. The names are phrases such as "the result".
    pub fn describe(&self, a_name: &str, b_name: &str) -> String {
        let ([mut more, mut fewer], [mut richer, mut poorer]) = (self.counts, [a_name, b_name]);
        let is_total =
            matches!(self.feature, Feature::Nodes | Feature::Edges | Feature::Components);
        if more < fewer && !is_total {
            (more, fewer, richer, poorer) = (fewer, more, poorer, richer);
        }
        let example = self.example.as_ref().map(Name::to_string).unwrap_or_default();
        let what = match &self.feature {
            Feature::Nodes => plural(more, "node"),
            Feature::Edges => plural(more, "edge"),
            Feature::Loops => plural(more, "loop"),
            Feature::Components => plural(more, "connected part"),
            Feature::NodeLabel(label) => format!("{} {}", plural(more, "node"), labelled(label)),
            Feature::EdgeLabel(label) => format!("{} {}", plural(more, "edge"), labelled(label)),
            Feature::Attribute(kind, key, value) => {
                format!("{} with `{key}: {value}`", plural(more, kind))
            }
            Feature::EdgeBetween([source, label, target]) => format!(
                "{}{} from a node {} to a node {}",
                plural(more, "edge"),
                if_labelled(label),
                labelled(source),
                labelled(target)
            ),
            Feature::Degrees(label, [outgoing, incoming]) => format!(
                "{}{} with {outgoing} outgoing and {}",
                plural(more, "node"),
                if_labelled(label),
                plural(*incoming, "incoming edge")
            ),
            Feature::ComponentOf(size) => {
                format!("{} of {}", plural(more, "connected part"), plural(*size, "node"))
            }
            Feature::Surroundings if fewer == 0 => {
                return format!(
                    "node `{example}` of {richer} has no counterpart in {poorer}: \
                     no node there has the same surroundings"
                );
            }
            Feature::Surroundings => format!("{} with like surroundings", plural(more, "node")),
            Feature::Wiring => {
                return format!(
                    "{a_name} and {b_name} agree in labels and degrees, \
                     but no pairing of their nodes preserves the edges"
                );
            }
        };
        let example = match (&self.feature, &self.example) {
            (_, None) => String::new(),
            (Feature::ComponentOf(_), _) => format!(" (see node `{example}`)"),
            _ if more == 1 => format!(" (`{example}`)"),
            _ => format!(" (such as `{example}`)"),
        };
        let fewer = if fewer == 0 { "none".to_owned() } else { fewer.to_string() };
        format!("{richer} has {what}{example}, but {poorer} has {fewer}")
    }
}

fn labelled(mark: &Label) -> String {
    let entries: Vec<String> =
        attributes_of(mark).map(|(key, value)| format!("{key}: {value}")).collect();
    match (&parts_of(mark)[0], entries.join(", ")) {
        (Label::None, entries) if entries.is_empty() => "without a label".to_owned(),
        (Label::None, entries) => format!("with just `{{{entries}}}`"),
        (label, entries) if entries.is_empty() => format!("labelled `{label}`"),
        (label, entries) => format!("labelled `{label} {{{entries}}}`"),
    }
}

fn if_labelled(label: &Label) -> String {
    if label.is_none() { String::new() } else { format!(" {}", labelled(label)) }
}
