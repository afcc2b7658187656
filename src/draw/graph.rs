//! A host graph.

use super::excerpt::{Excerpt, Extent};
use super::figure::{Role, hidden_labels_note};
use super::layout::{self, Setting};
use super::paint;
use super::picture::Picture;
use super::svg::{Block, Font};
use crate::graph::{Graph, Matching};

/// The largest graph that is drawn whole.
const WHOLE: Extent = Extent { nodes: 500, edges: 1_500 };
/// How much of a larger one is drawn: a sample need not be as big, and reads better if it is not.
const SAMPLE: Extent = Extent { nodes: 200, edges: 400 };

pub fn graph_svg(graph: &Graph) -> Picture {
    match_svg(graph, &Matching::default())
}

/// The graph, or the part around a match, with that match marked.
pub fn match_svg(graph: &Graph, matching: &Matching) -> Picture {
    let (block, notes) = graph_block(graph, matching);
    block.picture(&format!("A graph: {}", Extent::of(graph).spelled()), notes)
}

/// The picture, and a sentence for each thing that it leaves out.
pub(super) fn graph_block(graph: &Graph, matching: &Matching) -> (Block, Vec<String>) {
    if graph.node_count() == 0 {
        return (Block::line("the empty graph", Font { size: 14.0, ..Font::SMALL }), Vec::new());
    }
    let limit = if Extent::of(graph).fits(WHOLE) { WHOLE } else { SAMPLE };
    let figure =
        Excerpt::around(graph, &matching.nodes, limit).highlighted(Setting::Alone, matching, &[]);
    let drawing = layout::draw(&figure.skeleton());
    let has_partial = figure.nodes.iter().any(|node| node.look.role == Role::Partial);
    let dashed = if has_partial { " A dashed node has edges that are not shown." } else { "" };
    let part = Extent::of_figure(&figure).part_of(Extent::of(graph));
    let cut = part.map(|part| format!("The picture shows {part}.{dashed}"));
    let notes = cut.into_iter().chain(hidden_labels_note(figure.hidden_labels(&drawing)));
    (paint::block(&figure, &drawing), notes.collect())
}
