//! A graph ready to be drawn: what each item says and how it looks, but not where it is.

use super::geometry::{Point, Shape, point};
use super::layout::{self, Drawing, Link, Setting, Skeleton};
use super::svg::{Block, Font, INK};
use super::text::{bounded, counted};

/// The widest that a name or a label gets before it is shortened.
const MAX_TEXT_WIDTH: f64 = 190.0;
const MAX_EDGE_TEXT_WIDTH: f64 = 140.0;
/// A name and a label that are wider than this together go on two lines.
const MAX_LINE_WIDTH: f64 = 110.0;
/// The most attributes that an item shows. Its tooltip has them all.
const MAX_ATTRIBUTES: usize = 3;
/// In a figure with more nodes than this, attributes are in the tooltips only.
const MAX_NODES_WITH_ATTRIBUTES: usize = 100;
const ATTRIBUTE_FONT: Font = Font { size: 11.5, colour: "#46515f", bold: false };
pub const LINE_HEIGHT: f64 = 16.0;
pub const EDGE_FONT: Font = Font { size: 12.0, colour: INK, bold: false };

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Pairs of nodes that are placed as if an edge joined them.
    pub guides: Vec<[usize; 2]>,
    pub setting: Setting,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The host's id for it, by which a page can find it.
    pub id: Option<u32>,
    pub name: String,
    pub marks: &'static str,
    pub label: String,
    pub attributes: Attributes,
    pub look: Look,
    /// A picture to show in place of the text.
    pub inset: Option<Block>,
}

#[derive(Clone, Debug, Default)]
pub struct Edge {
    pub id: Option<u32>,
    pub ends: [usize; 2],
    pub label: String,
    pub attributes: Attributes,
    pub heads: Heads,
    pub look: Look,
}

/// Each as `key: value`.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub all: Vec<String>,
    pub are_hidden: bool,
}

impl From<Vec<String>> for Attributes {
    fn from(all: Vec<String>) -> Attributes {
        Attributes { all, are_hidden: false }
    }
}

impl Attributes {
    fn shown(&self) -> Vec<String> {
        let mut shown: Vec<String> = self.all.iter().take(MAX_ATTRIBUTES).cloned().collect();
        if self.are_hidden {
            shown.clear();
        } else if self.all.len() > MAX_ATTRIBUTES {
            shown[MAX_ATTRIBUTES - 1] += ", …";
        }
        shown
    }
}

/// `road {km: 3}`.
fn with_attributes(text: &str, attributes: &[String]) -> String {
    match (text, attributes) {
        (_, []) => text.to_owned(),
        ("", _) => bounded(format_args!("{{{}}}", attributes.join(", "))),
        _ => bounded(format_args!("{text} {{{}}}", attributes.join(", "))),
    }
}

/// Which ends of an edge have an arrowhead.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Heads {
    #[default]
    Target,
    Both,
    Neither,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub role: Role,
    /// A number for each node of L that this node is, or holds a copy of.
    pub colours: Vec<usize>,
    /// Whether it is in the image of the match or of the comatch.
    pub matched: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Plain,
    Deleted,
    Added,
    /// Its label or an attribute has changed.
    Relabelled,
    /// A line that stands for a walk.
    Path,
    /// A line between nodes that may coincide.
    Overlap,
    /// A node that has edges which the picture leaves out.
    Partial,
    Start,
    Result,
    StartAndResult,
}

impl From<Role> for Look {
    fn from(role: Role) -> Look {
        Look { role, ..Look::default() }
    }
}

/// A line of text in several fonts.
pub type Line = Vec<(Font, String)>;

fn line_width(line: &Line) -> f64 {
    line.iter().map(|(font, text)| font.width(text)).sum()
}

impl Node {
    /// Everything that the node says, unshortened.
    pub fn text(&self) -> String {
        let colon = if self.name.is_empty() || self.label.is_empty() { "" } else { ": " };
        let text = format!("{}{}{colon}{}", self.name, self.marks, self.label);
        with_attributes(&text, &self.attributes.all)
    }

    pub fn lines(&self, label_colour: &'static str) -> Vec<Line> {
        let run = |font: Font, text: &str| {
            (!text.is_empty()).then(|| (font, font.shortened(text, MAX_TEXT_WIDTH)))
        };
        let is_labelled = !self.label.is_empty();
        let name_font = if is_labelled {
            Font { size: 13.0, colour: "#46515f", bold: false }
        } else {
            Font::BODY
        };
        let name =
            [run(name_font, &self.name), run(Font { size: 16.0, ..Font::HEADING }, self.marks)];
        let name: Line = name.into_iter().flatten().collect();
        let label_font = Font { size: 14.0, colour: label_colour, bold: true };
        let label: Line = run(label_font, &self.label).into_iter().collect();
        let mut lines = if name.is_empty() || label.is_empty() {
            vec![[name, label].concat()]
        } else if line_width(&name) + line_width(&label) > MAX_LINE_WIDTH {
            vec![name, label]
        } else {
            vec![[name, vec![(Font::BODY, ": ".to_owned())], label].concat()]
        };
        lines.retain(|line| !line.is_empty());
        let colour = if label_colour == INK { ATTRIBUTE_FONT.colour } else { label_colour };
        let attribute =
            |text: &String| Vec::from_iter(run(Font { colour, ..ATTRIBUTE_FONT }, text));
        lines.extend(self.attributes.shown().iter().map(attribute));
        lines
    }

    /// A node grows with the edges that meet it, so that their arrowheads stay apart.
    fn shape(&self, degree: usize, widest_bundle: usize) -> Shape {
        if let Some(inset) = &self.inset {
            return Shape { size: inset.size + point(20.0, 16.0), radius: 8.0 };
        }
        let lines = self.lines(INK);
        let width = lines.iter().map(line_width).fold(0.0, f64::max);
        let least = if width == 0.0 { 14.0 } else { 14.0 + LINE_HEIGHT * lines.len() as f64 };
        let crowd = (3.8 * degree as f64).min(46.0).max(9.0 * widest_bundle as f64).min(90.0);
        let height = crowd.max(least).round();
        let width = (width + if lines.len() > 1 { 26.0 } else { 18.0 }).round();
        let width = if width < height + 6.0 { height } else { width };
        let radius = if lines.len() > 1 { 15.0 } else { height / 2.0 };
        Shape { size: point(width, height), radius }
    }
}

impl Edge {
    /// Everything that the edge says, unshortened.
    pub fn text(&self) -> String {
        with_attributes(&self.label, &self.attributes.all)
    }

    pub fn shown_label(&self) -> String {
        let attributes = self.attributes.shown();
        let room = MAX_EDGE_TEXT_WIDTH * if attributes.is_empty() { 1.0 } else { 1.4 };
        match &*self.label {
            "" => EDGE_FONT.shortened(&attributes.join(", "), room),
            label => EDGE_FONT.shortened(&with_attributes(label, &attributes), room),
        }
    }
}

impl Figure {
    /// Leaves attributes to the tooltips if a graph of so many nodes would drown in them.
    pub fn thinned(mut self, nodes: usize) -> Figure {
        let on_nodes = self.nodes.iter_mut().map(|node| &mut node.attributes);
        for attributes in on_nodes.chain(self.edges.iter_mut().map(|edge| &mut edge.attributes)) {
            attributes.are_hidden = nodes > MAX_NODES_WITH_ATTRIBUTES;
        }
        self
    }

    pub fn skeleton(&self) -> Skeleton {
        let link = |edge: &Edge| {
            let label = edge.shown_label();
            let size = point(EDGE_FONT.width(&label) + 6.0, 15.0);
            Link { ends: edge.ends, label: if label.is_empty() { Point::ZERO } else { size } }
        };
        let links: Vec<Link> = self.edges.iter().map(link).collect();
        let mut degrees = vec![0; self.nodes.len()];
        let mut widest = vec![0; self.nodes.len()];
        for (ends, bundle) in layout::bundles(&links) {
            for end in ends {
                degrees[end] += bundle.len();
                widest[end] = widest[end].max(bundle.len());
            }
        }
        let shape = |(index, node): (usize, &Node)| node.shape(degrees[index], widest[index]);
        let shapes = self.nodes.iter().enumerate().map(shape).collect();
        Skeleton { shapes, links, guides: self.guides.clone(), setting: self.setting }
    }

    /// How many edge labels found no room in a drawing of this figure.
    pub fn hidden_labels(&self, drawing: &Drawing) -> usize {
        let pairs = self.edges.iter().zip(&drawing.edges);
        pairs
            .filter(|(edge, route)| route.label.is_none() && !edge.shown_label().is_empty())
            .count()
    }
}

pub fn hidden_labels_note(count: usize) -> Option<String> {
    let labels = counted(count as u64, "edge label");
    (count > 0)
        .then(|| format!("There is no room for {labels}; each edge's tooltip has its label."))
}
