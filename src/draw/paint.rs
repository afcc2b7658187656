//! A figure and its layout as SVG, and the colours of all pictures.

use super::figure::{EDGE_FONT, Edge, Figure, Heads, LINE_HEIGHT, Look, Node, Role};
use super::geometry::{Curve, Point, Rect, Shape, point};
use super::layout::{Drawing, Route};
use super::svg::{Block, Font, GREY, INK, PAPER, Px, centred_text, tooltip};

/// Fill and outline. Red and green are kept for what is deleted and added.
const PALETTE: [[&str; 2]; 8] = [
    ["#c5dfff", "#1f66c1"],
    ["#ffd8a8", "#b85c00"],
    ["#e0ccff", "#7040c0"],
    ["#b3ecf0", "#0b7c87"],
    ["#ffcdee", "#b0308a"],
    ["#e9e9a1", "#77770f"],
    ["#e3cdbb", "#7d5433"],
    ["#c3c9e8", "#3c478c"],
];
const RED: &str = "#c92a2a";
const GREEN: &str = "#187a34";
const HIGHLIGHT: &str = "#ffe97a";
const LINE: &str = "#4a5666";

/// How an item is painted, in SVG and in DOT alike.
pub struct Style {
    pub fills: Vec<&'static str>,
    pub stroke: &'static str,
    pub width: f64,
    pub dashed: bool,
    pub dotted: bool,
    pub text: &'static str,
}

impl Look {
    pub fn style(&self) -> Style {
        let colours = || self.colours.iter().map(|colour| PALETTE[colour % PALETTE.len()]);
        let mut style = Style {
            fills: vec!["#f3f5f8"],
            stroke: LINE,
            width: 1.3,
            dashed: false,
            dotted: false,
            text: INK,
        };
        if let Some([_, stroke]) = colours().next() {
            style.fills = colours().take(PALETTE.len()).map(|[fill, _]| fill).collect();
            style.stroke = if self.colours.len() == 1 { stroke } else { INK };
        }
        let tinted = |fill, stroke, width| Style { fills: vec![fill], stroke, width, ..style };
        match self.role {
            Role::Plain => style,
            Role::Deleted => Style { dashed: true, ..tinted("#fff3f3", RED, 1.4) },
            Role::Added if !self.colours.is_empty() => Style { stroke: GREEN, width: 2.2, ..style },
            Role::Added => tinted("#e3f9e5", GREEN, 1.8),
            Role::Relabelled => Style { text: GREEN, ..style },
            Role::Path => Style { stroke: PALETTE[2][1], width: 1.7, dotted: true, ..style },
            Role::Overlap => Style { stroke: GREY, dotted: true, ..style },
            Role::Partial => Style { dashed: true, ..tinted(PAPER, GREY, 1.3) },
            Role::Start => tinted("#eaf3ff", PALETTE[0][1], 2.6),
            Role::Result => tinted("#eefbef", GREEN, 1.5),
            Role::StartAndResult => tinted("#eefbef", PALETTE[0][1], 2.6),
        }
    }

    pub fn has_double_outline(&self) -> bool {
        matches!(self.role, Role::Result | Role::StartAndResult)
    }

    /// For those who restyle a picture or search it.
    fn classes(&self) -> String {
        let role = match self.role {
            Role::Plain => "",
            Role::Deleted => " deleted",
            Role::Added => " added",
            Role::Relabelled => " relabelled",
            Role::Path => " path",
            Role::Overlap => " overlap",
            Role::Partial => " partial",
            Role::Start => " start",
            Role::Result => " result",
            Role::StartAndResult => " start result",
        };
        format!("{role}{}", if self.matched { " matched" } else { "" })
    }
}

impl Style {
    fn outline(&self) -> String {
        let dashes = match (self.dashed, self.dotted) {
            (true, _) => r#" stroke-dasharray="5 3""#,
            (_, true) => r#" stroke-dasharray="1 3.5" stroke-linecap="round""#,
            _ => "",
        };
        format!(r#"stroke="{}" stroke-width="{}"{dashes}"#, self.stroke, Px(self.width))
    }
}

/// The elements of a drawing, from the back to the front.
pub fn elements(figure: &Figure, drawing: &Drawing) -> Vec<String> {
    let edges = || figure.edges.iter().zip(&drawing.edges);
    let nodes = || figure.nodes.iter().zip(&drawing.nodes);
    let title = |edge: &Edge| {
        let [source, target] = edge.ends.map(|end| &figure.nodes[end].name);
        let text = edge.text();
        let colon = if text.is_empty() { "" } else { ": " };
        tooltip(&match edge.heads {
            _ if source.is_empty() => text,
            Heads::Target => format!("{source} → {target}{colon}{text}"),
            Heads::Both => format!("{source} ↔ {target}{colon}{text}"),
            Heads::Neither => format!("{source} {text} {target}"),
        })
    };
    let mut elements = Vec::new();
    elements.extend(edges().filter(|(edge, _)| edge.look.matched).map(|(_, route)| glow(route)));
    let matched = nodes().filter(|(node, _)| node.look.matched);
    elements.extend(matched.map(|(_, &(centre, shape))| halo(centre, shape)));
    elements.extend(edges().map(|(edge, route)| arrow(route, edge, &title(edge))));
    elements.extend(nodes().map(|(node, &(centre, shape))| disc(node, centre, shape)));
    elements
        .extend(edges().filter_map(|(edge, route)| Some(tag(edge, route.label?, &title(edge)))));
    elements
}

pub fn block(figure: &Figure, drawing: &Drawing) -> Block {
    let (shift, elements) =
        (Point::ZERO - drawing.bounds.min, elements(figure, drawing).join("\n"));
    let markup = format!("<g transform=\"translate({shift})\">\n{elements}\n</g>\n");
    Block { markup, size: drawing.bounds.size() }
}

fn path(curve: &Curve) -> String {
    let piece = |&[from, control, to]: &[Point; 3]| {
        let is_straight = (control - control.nearest_on([from, to])).length() < 0.05;
        if is_straight { format!("L{to}") } else { format!("Q{control} {to}") }
    };
    format!("M{}{}", curve.pieces[0][0], curve.pieces.iter().map(piece).collect::<String>())
}

fn glow(route: &Route) -> String {
    let (line, tip) = (path(&route.line), route.tip);
    format!(r#"<path d="{line}L{tip}" fill="none" stroke="{HIGHLIGHT}" stroke-width="8"/>"#)
}

fn halo(centre: Point, shape: Shape) -> String {
    let rect = Rect::around(centre, shape.size).grown(5.0);
    format!(r#"<rect {rect} rx="{}" fill="{HIGHLIGHT}"/>"#, Px(shape.radius + 5.0))
}

/// The attribute by which a page finds a host's item.
fn identity(id: Option<u32>) -> String {
    id.map(|id| format!(r#" data-id="{id}""#)).unwrap_or_default()
}

fn arrow(route: &Route, edge: &Edge, title: &str) -> String {
    let (line, id) = (stroke(route, &edge.look.style(), edge.heads), identity(edge.id));
    format!(r#"<g class="edge{}"{id}>{title}{line}</g>"#, edge.look.classes())
}

fn stroke(route: &Route, style: &Style, heads: Heads) -> String {
    let (start, base, tip) = (route.line.at(0.0), route.line.at(1.0), route.tip);
    let head = |base: Point, tip: Point| {
        let along = (tip - base).unit();
        let (back, side) = (base - along * 0.5, along.normal() * 3.4);
        format!(
            r#"<polygon points="{tip} {} {}" fill="{}"/>"#,
            back + side,
            back - side,
            style.stroke
        )
    };
    let (rest, heads) = match heads {
        Heads::Target => (String::new(), head(base, tip)),
        Heads::Both => {
            let inwards = (route.line.at(0.08) - start).unit() * (tip - base).length();
            (String::new(), head(base, tip) + &head(start + inwards, start))
        }
        Heads::Neither => (format!("L{tip}"), String::new()),
    };
    format!(r#"<path d="{}{rest}" fill="none" {}/>{heads}"#, path(&route.line), style.outline())
}

/// A straight arrow that is no edge of a graph.
pub fn pointer(from: Point, tip: Point, look: &Look) -> String {
    let line = Curve::guided_by(&[from, tip - (tip - from).unit() * 8.5]);
    let route = Route { line, tip, label: None };
    let glow = if look.matched { glow(&route) } else { String::new() };
    glow + &stroke(&route, &look.style(), Heads::Target) + "\n"
}

fn tag(edge: &Edge, rect: Rect, title: &str) -> String {
    let is_plain = edge.look.role == Role::Plain;
    let font = Font { colour: if is_plain { INK } else { edge.look.style().stroke }, ..EDGE_FONT };
    // A sign that stands alone would be lost at the size of a word.
    let is_sign = matches!(edge.look.role, Role::Path | Role::Overlap) && edge.text().len() == 1;
    let font = if is_sign { Font { size: 19.0, bold: true, ..font } } else { font };
    let text = centred_text(rect.centre(), &[(font, edge.shown_label())]);
    let id = identity(edge.id);
    let fill = if edge.look.matched { "#fff6c4" } else { PAPER };
    format!(r#"<g class="label"{id}>{title}<rect {rect} rx="4" fill="{fill}"/>{text}</g>"#)
}

fn disc(node: &Node, centre: Point, shape: Shape) -> String {
    let mut markup = format!(
        r#"<g class="node{}"{}>{}"#,
        node.look.classes(),
        identity(node.id),
        tooltip(&node.text())
    );
    markup += &body(&node.look, centre, shape);
    if let Some(inset) = &node.inset {
        let mut holder = Block::default();
        holder.put_centred(centre, inset);
        markup += &holder.markup;
    } else {
        let lines = node.lines(node.look.style().text);
        for (index, line) in lines.iter().enumerate() {
            let rise = ((lines.len() - 1) as f64 / 2.0 - index as f64) * LINE_HEIGHT;
            markup += &centred_text(centre - point(0.0, rise), line);
        }
    }
    markup + "</g>"
}

/// The outline of a node, filled with a stripe for each of its colours.
fn body(look: &Look, centre: Point, shape: Shape) -> String {
    let (style, radius) = (look.style(), Px(shape.radius));
    let rect = Rect::around(centre, shape.size);
    let mut markup = String::new();
    let mut fill = style.fills[0];
    if style.fills.len() > 1 {
        let stripe = point(shape.size.x / style.fills.len() as f64, shape.size.y);
        for (index, fill) in style.fills.iter().enumerate() {
            // A nested `svg` clips what it holds, and needs no id to do so.
            let shift = point(stripe.x * index as f64, 0.0);
            let window = Rect::at(rect.min + shift, stripe);
            let whole = Rect::at(Point::ZERO - shift, shape.size);
            markup +=
                &format!(r#"<svg {window}><rect {whole} rx="{radius}" fill="{fill}"/></svg>"#);
        }
        fill = "none";
    }
    markup += &format!(r#"<rect {rect} rx="{radius}" fill="{fill}" {}/>"#, style.outline());
    if look.has_double_outline() {
        let (inner, radius) = (rect.grown(-3.5), Px(shape.radius - 3.0));
        markup += &format!(r#"<rect {inner} rx="{radius}" fill="none" stroke="{GREEN}"/>"#);
    }
    markup
}

/// An entry of a legend: a node that looks like this, and what that means.
pub fn node_key(look: &Look, meaning: &str) -> Block {
    let (centre, shape) = (point(12.0, 8.0), Shape { size: point(20.0, 14.0), radius: 6.0 });
    let halo = if look.matched {
        halo(centre, Shape { size: point(16.0, 10.0), ..shape })
    } else {
        String::new()
    };
    key(halo + &body(look, centre, shape) + "\n", 29.0, meaning)
}

pub fn line_key(role: Role, meaning: &str) -> Block {
    let outline = Look::from(role).style().outline();
    key(format!("<path d=\"M1,8L23,8\" {outline}/>\n"), 29.0, meaning)
}

pub fn mark_key(mark: &str, meaning: &str) -> Block {
    key(centred_text(point(6.0, 8.0), &[(Font::HEADING, mark.to_owned())]) + "\n", 16.0, meaning)
}

fn key(markup: String, width: f64, meaning: &str) -> Block {
    let mut key = Block { markup, size: point(width, 16.0) };
    key.put(point(width, 0.0), &Block::line(meaning, Font::SMALL));
    key
}

pub fn legend(keys: impl IntoIterator<Item = Block>, width: f64) -> Block {
    Block::flow(keys, point(16.0, 6.0), width)
}
