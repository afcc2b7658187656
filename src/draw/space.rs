//! A state space: a box for each state, with a small picture of its graph.

use indexmap::IndexMap;

use super::excerpt::{EdgeQuota, Excerpt, Extent};
use super::figure::{Edge, Figure, Node, Role, hidden_labels_note};
use super::geometry::point;
use super::layout::{self, Setting};
use super::paint::{self, legend, node_key};
use super::picture::Picture;
use super::svg::{Block, Font};
use super::text::{self, bounded, counted, grouped};
use crate::graph::Graph;

/// The most states that a picture shows.
pub const MAX_STATES: usize = 120;
const MAX_ARROWS: usize = 800;
/// The largest graph that is shown inside its state.
const THUMBNAIL: Extent = Extent { nodes: 16, edges: 32 };

/// The states that a program can reach. The first is the start.
#[derive(Clone, Debug, Default)]
pub struct StateSpace {
    /// The first [`MAX_STATES`] are drawn, so there is no need to pass more.
    pub states: Vec<State>,
    /// Equal transitions are drawn as one, with their number. Those of undrawn states are ignored.
    pub transitions: Vec<Transition>,
    /// How many states were found, which may be more than `states` holds.
    pub found: u64,
    /// Whether the exploration reached every state.
    pub complete: bool,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub graph: Graph,
    /// Whether the program can end with this graph.
    pub is_result: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub rule: String,
}

pub fn space_svg(space: &StateSpace) -> Picture {
    let (mut figure, mut notes) = outline(space);
    for (index, (node, state)) in figure.nodes.iter_mut().zip(&space.states).enumerate() {
        let heading = Block::line(&heading(index, state), Font { bold: true, ..Font::SMALL });
        let content = thumbnail(&state.graph);
        let width = heading.size.x.max(content.size.x);
        let mut inset = Block::blank(point(width, 0.0));
        inset.put(point((width - content.size.x) / 2.0, heading.size.y + 3.0), &content);
        inset.put(point(0.0, -2.0), &heading);
        inset.size.y += 3.0;
        node.inset = Some(inset);
    }
    let drawing = layout::draw(&figure.skeleton());
    notes.extend(hidden_labels_note(figure.hidden_labels(&drawing)));
    let diagram = paint::block(&figure, &drawing);
    let has_result = space.states.iter().take(MAX_STATES).any(|state| state.is_result);
    let result = has_result.then(|| node_key(&Role::Result.into(), "a result"));
    let keys = [node_key(&Role::Start.into(), "the start")].into_iter().chain(result);
    let title = format!("A state space: {}", counted(space.found, "state"));
    Block::column([diagram, legend(keys, 300.0)], 14.0).picture(&title, notes)
}

/// The states and transitions that show, and a sentence for each thing that is left out.
pub(super) fn outline(space: &StateSpace) -> (Figure, Vec<String>) {
    let node = |(index, state): (usize, &State)| {
        let role = match (index, state.is_result) {
            (0, true) => Role::StartAndResult,
            (0, false) => Role::Start,
            (_, true) => Role::Result,
            (_, false) => Role::Plain,
        };
        let name = format!("state {}", index + 1);
        Node { name, label: summary(&state.graph, "; "), look: role.into(), ..Node::default() }
    };
    let nodes: Vec<Node> = space.states.iter().take(MAX_STATES).enumerate().map(node).collect();
    let mut arrows: IndexMap<&Transition, u64> = IndexMap::new();
    for transition in space.transitions.iter().filter(|t| t.from.max(t.to) < nodes.len()) {
        *arrows.entry(transition).or_default() += 1;
    }
    let edge = |(transition, &count): (&&Transition, &u64)| {
        let times = if count > 1 { format!(" ×{}", grouped(count)) } else { String::new() };
        let label = bounded(format_args!("{}{times}", transition.rule));
        Edge { ends: [transition.from, transition.to], label, ..Edge::default() }
    };
    let mut quota = EdgeQuota::new(MAX_ARROWS);
    let edges: Vec<Edge> = arrows.iter().map(edge).filter(|edge| quota.admits(edge.ends)).collect();

    let mut notes = Vec::new();
    if (nodes.len() as u64) < space.found {
        let found = counted(space.found, "state");
        notes.push(format!("The picture shows the first {} of {found}.", nodes.len()));
    }
    if edges.len() < arrows.len() {
        let all = counted(arrows.len() as u64, "arrow");
        notes.push(format!("It has room for {} of the {all} between its states.", edges.len()));
    }
    if !space.complete {
        notes.push("The exploration stopped early, so there may be more states.".to_owned());
    }
    (Figure { nodes, edges, ..Figure::default() }, notes)
}

/// `1 · start`.
pub(super) fn heading(index: usize, state: &State) -> String {
    let start = if index == 0 { " · start" } else { "" };
    format!("{}{start}{}", index + 1, if state.is_result { " · result" } else { "" })
}

/// A small graph item by item, and a bigger one by its size.
pub(super) fn summary(graph: &Graph, separator: &str) -> String {
    if graph.node_count() == 0 || !Extent::of(graph).fits(THUMBNAIL) {
        return Extent::of(graph).spelled();
    }
    let figure = Excerpt::around(graph, &[], THUMBNAIL).figure(Setting::Thumbnail);
    let short = |text: &str| text::shortened(text, 1.0, 20.0);
    let needs_line = |&(index, node): &(usize, &Node)| {
        node.text() != node.name || !figure.edges.iter().any(|edge| edge.ends.contains(&index))
    };
    let nodes = figure.nodes.iter().enumerate().filter(needs_line).map(|(_, n)| short(&n.text()));
    let edges = figure.edges.iter().map(|edge| {
        let [source, target] = edge.ends.map(|end| short(&figure.nodes[end].name));
        match &*edge.text() {
            "" => format!("{source} -> {target}"),
            label => format!("{source} -{}-> {target}", short(label)),
        }
    });
    nodes.chain(edges).collect::<Vec<_>>().join(separator)
}

fn thumbnail(graph: &Graph) -> Block {
    let size_only = || Block::line(&Extent::of(graph).spelled(), Font::SMALL);
    if graph.node_count() == 0 || !Extent::of(graph).fits(THUMBNAIL) {
        return size_only();
    }
    let mut figure = Excerpt::around(graph, &[], THUMBNAIL).figure(Setting::Thumbnail);
    // A state is a graph up to isomorphism, so names mean nothing.
    figure.nodes.iter_mut().for_each(|node| node.name.clear());
    // Nor does the order of edges, and a fixed one makes neighbouring states look alike.
    figure.edges.sort_by_key(Edge::text);
    let block = paint::block(&figure, &layout::draw(&figure.skeleton()));
    let scale = (300.0 / block.size.x.max(block.size.y)).min(0.8);
    if scale < 0.45 { size_only() } else { block.scaled(scale) }
}
