//! Rows of three framed graphs with the arrows of a span between them.

use super::figure::{Figure, Look, Role};
use super::geometry::{Point, Rect, point};
use super::layout::{Frame, draw_side_by_side};
use super::paint::{self, legend, line_key, mark_key, node_key, pointer};
use super::svg::{Block, FRAME, Font, centred_text};

const PADDING: f64 = 18.0;
const HEADER: f64 = 20.0;
/// The space for an arrow between two panels.
const GAP: f64 = 50.0;

pub struct Panel {
    pub title: &'static str,
    pub subtitle: String,
    pub content: Block,
}

impl Panel {
    fn header(&self) -> Block {
        let mut header = Block::line(self.title, Font::HEADING);
        if !self.subtitle.is_empty() {
            header.put(point(header.size.x + 7.0, 3.0), &Block::line(&self.subtitle, Font::SMALL));
        }
        header
    }

    pub fn size(&self) -> Point {
        let inside = self.content.size.max(point(self.header().size.x - 12.0, 30.0));
        inside + point(2.0 * PADDING, 2.0 * PADDING + HEADER)
    }

    pub fn framed(&self, size: Point) -> Block {
        let frame = Rect::at(Point::ZERO, size);
        let markup = format!("<rect {frame} rx=\"8\" fill=\"none\" stroke=\"{FRAME}\"/>\n");
        let mut block = Block { markup, size };
        block.put(point(11.0, 6.0), &self.header());
        block.put_centred(frame.centre() + point(0.0, HEADER / 2.0), &self.content);
        block
    }
}

/// A span of figures, laid out alike where that helps.
pub struct Row {
    pub contents: [Block; 3],
    pub hidden_labels: usize,
}

impl Row {
    /// `maps` has, for each node of the middle figure, its nodes in the left and the right one.
    pub fn of(figures: [&Figure; 3], maps: &[[Option<usize>; 2]]) -> Row {
        let mut identities = figures.map(|figure| vec![None; figure.nodes.len()]);
        let mut fresh = 0..;
        // A node stands where its first copy does, and so does what that copy becomes.
        for (middle, &[left, right]) in maps.iter().enumerate() {
            let identity = fresh.next();
            identities[1][middle] = identity;
            for (side, node) in [(0, left), (2, right)] {
                if let Some(node) = node {
                    identities[side][node] = identities[side][node].or(identity);
                }
            }
        }
        let mut frames = [0, 1, 2].map(|side| Frame {
            skeleton: figures[side].skeleton(),
            identities: identities[side]
                .iter()
                .filter_map(|id| id.or_else(|| fresh.next()))
                .collect(),
        });
        frames[1].skeleton.guides = guides(figures, maps);
        let drawings = draw_side_by_side(&frames);
        let content = |side: usize| match figures[side].nodes[..] {
            [] => Block::line("empty", Font::SMALL),
            _ => paint::block(figures[side], &drawings[side]),
        };
        Row {
            contents: [0, 1, 2].map(content),
            hidden_labels: (0..3).map(|side| figures[side].hidden_labels(&drawings[side])).sum(),
        }
    }
}

/// K often has no edges. It then borrows those of L, so that copies stand as their originals do.
fn guides([left, middle, _]: [&Figure; 3], maps: &[[Option<usize>; 2]]) -> Vec<[usize; 2]> {
    if !middle.edges.is_empty() || maps.len() > 12 {
        return Vec::new();
    }
    let copies = |node: usize| (0..maps.len()).filter(move |&copy| maps[copy][0] == Some(node));
    let between = |[source, target]: [usize; 2]| {
        copies(source).flat_map(move |a| copies(target).map(move |b| [a, b]))
    };
    left.edges.iter().flat_map(|edge| between(edge.ends)).collect()
}

/// One row as L ← K → R, or two with the squares between them.
pub fn grid(rows: &[[Panel; 3]]) -> Block {
    let widths =
        [0, 1, 2].map(|at| rows.iter().map(|row| row[at].size().x).fold(0.0, f64::max).ceil());
    let lefts = [0.0, widths[0] + GAP, widths[0] + widths[1] + 2.0 * GAP];
    let mut grid = Block::default();
    let arrow = |grid: &mut Block, from: Point, to: Point, name: &str, aside: Point| {
        grid.markup += &pointer(from, to, &Look::default());
        grid.markup += &caption(from.towards(to, 0.5) + aside, name, Font::BODY);
    };
    let mut top = 0.0;
    for (index, row) in rows.iter().enumerate() {
        let height = row.iter().map(|panel| panel.size().y).fold(0.0, f64::max).ceil();
        for (at, panel) in row.iter().enumerate() {
            grid.put(point(lefts[at], top), &panel.framed(point(widths[at], height)));
        }
        let names = if index == 0 { ["l", "r"] } else { ["", ""] };
        let level = |x: f64| point(x, top + height / 2.0);
        let above = point(0.0, -12.0);
        arrow(&mut grid, level(lefts[1] - 7.0), level(widths[0] + 7.0), names[0], above);
        arrow(&mut grid, level(lefts[2] - GAP + 7.0), level(lefts[2] - 7.0), names[1], above);
        if index > 0 {
            for (at, name) in ["m", "d", "h"].into_iter().enumerate() {
                let level = |y: f64| point(lefts[at] + widths[at] / 2.0, y);
                arrow(
                    &mut grid,
                    level(top - GAP + 7.0),
                    level(top - 7.0),
                    name,
                    point(-13.0, -3.0),
                );
            }
            for (at, name) in [(1, "pullback complement"), (2, "pushout")] {
                let centre = point(lefts[at] - GAP / 2.0, top - GAP / 2.0);
                grid.markup += &caption(centre, name, Font::SMALL);
            }
        }
        top += height + GAP;
    }
    grid
}

fn caption(centre: Point, text: &str, font: Font) -> String {
    if text.is_empty() {
        String::new()
    } else {
        centred_text(centre, &[(font, text.to_owned())]) + "\n"
    }
}

/// Explains the marks and looks that these figures use.
pub fn key_to(figures: &[&Figure], width: f64) -> Block {
    let nodes = || figures.iter().flat_map(|figure| &figure.nodes);
    let edges = figures.iter().flat_map(|figure| &figure.edges);
    let looks: Vec<&Look> = nodes().map(|node| &node.look).chain(edges.map(|e| &e.look)).collect();
    let mut keys = Vec::new();
    let mut explain = |used: fn(&Look) -> bool, look: Look, meaning: &str| {
        if looks.iter().any(|look| used(look)) {
            keys.push(node_key(&look, meaning));
        }
    };
    let coloured = |colours: &[usize]| Look { colours: colours.to_vec(), ..Look::default() };
    explain(|look| look.matched, Look { matched: true, ..Look::default() }, "image of the rule");
    explain(|look| !look.colours.is_empty(), coloured(&[0]), "a node and its copies");
    explain(|look| look.colours.len() > 1, coloured(&[0, 1]), "merged");
    explain(|look| look.role == Role::Deleted, Role::Deleted.into(), "deleted");
    explain(|look| look.role == Role::Added, Role::Added.into(), "added");
    explain(|look| look.role == Role::Partial, Role::Partial.into(), "has more edges");
    for (role, meaning) in [
        (Role::Path, "a walk: + one edge or more, * any number"),
        (Role::Overlap, "may be one node"),
    ] {
        keys.extend(looks.iter().any(|look| look.role == role).then(|| line_key(role, meaning)));
    }
    let marks = [
        ("+", "inherits outgoing edges"),
        ("−", "inherits incoming edges"),
        ("±", "inherits all edges"),
    ];
    let used = marks.into_iter().filter(|(mark, _)| nodes().any(|node| node.marks == *mark));
    legend(keys.into_iter().chain(used.map(|(mark, meaning)| mark_key(mark, meaning))), width)
}
