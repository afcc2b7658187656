//! One step as its two squares: L ← K → R over G ← D → H.

use rustc_hash::FxHashSet;

use super::clauses::heading;
use super::excerpt::{Excerpt, Extent};
use super::figure::{Figure, Role, hidden_labels_note};
use super::layout::Setting;
use super::panels::{Panel, Row, grid, key_to};
use super::picture::Picture;
use super::rule::{headline, span_panels};
use super::span::{self, Around};
use super::svg::Block;
use crate::graph::{Graph, Matching, Morphism, NodeId};
use crate::rule::{Polarity, Rule};

/// The most that each of G, D and H shows, around the match.
const LIMIT: Extent = Extent { nodes: 60, edges: 200 };

/// One step, opened up: the rule L ← K → R over G ← D → H.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub rule: &'a Rule,
    /// G.
    pub host: &'a Graph,
    /// m: L → G.
    pub matching: &'a Matching,
    /// D.
    pub context: &'a Graph,
    /// The marks of D's nodes, by id.
    pub marks: &'a [Polarity],
    /// d: K → D.
    pub kept: &'a Matching,
    /// D → G.
    pub to_host: &'a Morphism,
    /// D → H.
    pub to_result: &'a Morphism,
    /// H.
    pub result: &'a Graph,
    /// h: R → H.
    pub comatch: &'a Matching,
}

pub fn step_svg(step: &Step) -> Picture {
    let pieces = span::pieces(&step.rule.span, &Around::default());
    let (top, hidden_above) = span_panels(&step.rule.span, &pieces);

    // D shows what lies over the part of G that shows, and H what that becomes.
    let host = Excerpt::around(step.host, &step.matching.nodes, LIMIT);
    let over = step.context.nodes().filter(|n| host.nodes.contains(&step.to_host.nodes[n.index()]));
    let context = Excerpt::around(step.context, &seeds(step.kept, over), LIMIT);
    let images = context.nodes.iter().map(|node| step.to_result.nodes[node.index()]);
    let result = Excerpt::around(step.result, &seeds(step.comatch, images), LIMIT);

    let [lhs_looks, kept_looks, rhs_looks] = span::node_looks(&step.rule.span);
    let mut figures = [
        host.highlighted(Setting::Panel, step.matching, &lhs_looks),
        context.highlighted(Setting::Panel, step.kept, &kept_looks),
        result.highlighted(Setting::Panel, step.comatch, &rhs_looks),
    ];
    for (node, id) in figures[1].nodes.iter_mut().zip(&context.nodes) {
        node.marks = span::marks(step.marks[id.index()]);
    }
    mark_unreached(&mut figures[0], &host, step.context, step.to_host, Role::Deleted);
    mark_unreached(&mut figures[2], &result, step.context, step.to_result, Role::Added);

    let images = |node: &NodeId| {
        [(&host, step.to_host), (&result, step.to_result)]
            .map(|(excerpt, map)| excerpt.nodes.get_index_of(&map.nodes[node.index()]))
    };
    let maps: Vec<_> = context.nodes.iter().map(images).collect();
    let Row { contents: [g, d, h], hidden_labels } = Row::of(figures.each_ref(), &maps);
    let bottom = [("G", step.host, g), ("D", step.context, d), ("H", step.result, h)];

    let mut notes: Vec<String> = pieces.iter().filter_map(|piece| piece.note.clone()).collect();
    for ((title, graph, _), figure) in bottom.iter().zip(&figures) {
        let part = Extent::of_figure(figure).part_of(Extent::of(graph));
        notes.extend(part.map(|part| format!("{title} shows {part}.")));
    }
    notes.extend(hidden_labels_note(hidden_above + hidden_labels));

    let panel =
        |(title, graph, content)| Panel { title, subtitle: Extent::of(graph).spelled(), content };
    let diagram = grid(&[top, bottom.map(panel)]);
    let width = diagram.size.x;
    let all: Vec<&Figure> = pieces.iter().map(|piece| &piece.figure).chain(&figures).collect();
    let title = format!("One step of {}", heading(step.rule));
    Block::column([headline(step.rule, width), diagram, key_to(&all, width)], 12.0)
        .picture(&title, notes)
}

/// The nodes of a matching, and then the others.
fn seeds(matching: &Matching, others: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
    let mut seen = FxHashSet::default();
    let all = matching.nodes.iter().copied().chain(others);
    all.filter(|&node| seen.insert(node)).take(LIMIT.nodes).collect()
}

/// Gives a role to the edges that are the image of no edge of D.
fn mark_unreached(
    figure: &mut Figure,
    excerpt: &Excerpt,
    context: &Graph,
    map: &Morphism,
    role: Role,
) {
    figure.edges.iter_mut().for_each(|edge| edge.look.role = role);
    for edge in context.edges() {
        if let Ok(index) = excerpt.edges.binary_search(&map.edges[edge.index()]) {
            figure.edges[index].look.role = Role::Plain;
        }
    }
}
