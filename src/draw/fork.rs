//! A graph between two that it leads to: a critical pair, or a witness with its results.

use super::excerpt::{Excerpt, Extent};
use super::figure::{Figure, Look, hidden_labels_note};
use super::geometry::point;
use super::layout::Setting;
use super::paint::pointer;
use super::panels::{Panel, Row};
use super::picture::Picture;
use super::svg::{Block, Font};
use crate::graph::{Graph, Matching};

/// The most that each of the three graphs shows.
const LIMIT: Extent = Extent { nodes: 60, edges: 200 };
/// The space for an arrow between two panels.
const GAP: f64 = 50.0;

pub struct Fork<'a> {
    pub heading: String,
    pub caption: String,
    /// Of the left, the middle and the right panel.
    pub titles: [&'static str; 3],
    pub start: &'a Graph,
    /// What to mark in it.
    pub marked: Matching,
    /// Each with how it is reached, if they are known.
    pub ends: Option<[(&'a Graph, String); 2]>,
}

/// One below the other. `left_out` is how many more there are.
pub fn forks_svg(title: &str, forks: &[Fork], left_out: usize) -> Picture {
    let mut notes: Vec<String> = Vec::new();
    let mut blocks: Vec<Block> = forks.iter().map(|fork| fork.block(&mut notes)).collect();
    let width = blocks.iter().map(|block| block.size.x).fold(480.0, f64::max);
    blocks.insert(0, Block::paragraph(title, Font::TITLE, width));
    notes.dedup();
    notes.extend((left_out > 0).then(|| format!("{left_out} more pairs are not drawn.")));
    Block::column(blocks, 22.0).picture(title, notes)
}

impl Fork<'_> {
    fn block(&self, notes: &mut Vec<String>) -> Block {
        let nothing = Graph::default();
        let end =
            |side: usize| self.ends.as_ref().map_or((&nothing, ""), |it| (it[side].0, &it[side].1));
        let graphs = [end(0), (self.start, ""), end(1)];
        let excerpts = graphs.map(|(graph, _)| Excerpt::around(graph, &[], LIMIT));
        let mut figures: [Figure; 3] = excerpts.each_ref().map(|it| it.figure(Setting::Panel));
        figures[1] = excerpts[1].highlighted(Setting::Panel, &self.marked, &[]);
        // A node that keeps its name keeps its place.
        let namesakes = |&node| {
            let name = self.start.name(node);
            [0, 2].map(|side| {
                excerpts[side].nodes.iter().position(|&it| graphs[side].0.name(it) == name)
            })
        };
        let maps: Vec<_> = excerpts[1].nodes.iter().map(namesakes).collect();
        let Row { contents, hidden_labels } = Row::of(figures.each_ref(), &maps);
        for ((graph, _), figure) in graphs.iter().zip(&figures) {
            let part = Extent::of_figure(figure).part_of(Extent::of(graph));
            notes.extend(part.map(|part| format!("A panel shows {part}.")));
        }
        notes.extend(hidden_labels_note(hidden_labels));

        let panel = |(side, content): (usize, Block)| {
            let subtitle = Font::SMALL.shortened(graphs[side].1, 260.0);
            (side == 1 || self.ends.is_some()).then_some(Panel {
                title: self.titles[side],
                subtitle,
                content,
            })
        };
        let panels: Vec<Panel> = contents.into_iter().enumerate().filter_map(panel).collect();
        let height = panels.iter().map(|panel| panel.size().y).fold(0.0, f64::max).ceil();
        let (mut row, mut left) = (Block::default(), 0.0);
        for (index, panel) in panels.iter().enumerate() {
            let [near, far] = [7.0, GAP - 7.0].map(|by| point(left - by, height / 2.0));
            if index > 0 {
                let [from, to] = if index == 1 { [near, far] } else { [far, near] };
                row.markup += &pointer(from, to, &Look::default());
            }
            let width = panel.size().x.ceil();
            row.put(point(left, 0.0), &panel.framed(point(width, height)));
            left += width + GAP;
        }
        let caption = Block::paragraph(&self.caption, Font::BODY, row.size.x.max(480.0));
        Block::column([Block::line(&self.heading, Font::HEADING), caption, row], 6.0)
    }
}
