//! Pieces of SVG that know their size, and ways to put them together.
//!
//! Styles are attributes and nothing has an id, so a picture looks the same in any viewer and any
//! number of them can share a page.

use std::fmt::{self, Display};

use super::geometry::{Point, Rect, point};
use super::picture::Picture;
use super::text::{self, Escaped};

pub const INK: &str = "#1f2733";
pub const GREY: &str = "#5f6b7a";
pub const PAPER: &str = "#ffffff";
pub const FRAME: &str = "#d5dbe3";
pub const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";

pub const MARGIN: f64 = 16.0;

/// A length, to a tenth of a pixel.
pub struct Px(pub f64);

impl Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        let sign = if tenths < 0 { "-" } else { "" };
        match tenths.abs() % 10 {
            0 => write!(f, "{}", tenths / 10),
            tenth => write!(f, "{sign}{}.{tenth}", tenths.abs() / 10),
        }
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", Px(self.x), Px(self.y))
    }
}

/// As the attributes of a `rect`.
impl Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] = [self.min.x, self.min.y, self.size().x, self.size().y].map(Px);
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: &'static str,
    pub bold: bool,
}

impl Font {
    pub const TITLE: Font = Font { size: 17.0, colour: INK, bold: true };
    pub const HEADING: Font = Font { size: 15.0, colour: INK, bold: true };
    pub const BODY: Font = Font { size: 14.0, colour: INK, bold: false };
    pub const SMALL: Font = Font { size: 12.0, colour: GREY, bold: false };

    /// The size to measure by: bold letters are wider.
    fn gauge(self) -> f64 {
        self.size * if self.bold { 1.09 } else { 1.0 }
    }

    pub fn width(self, text: &str) -> f64 {
        text::width(text, self.gauge())
    }

    pub fn shortened(self, text: &str, max_width: f64) -> String {
        text::shortened(text, self.gauge(), max_width)
    }
}

/// As the attributes of a `text` or `tspan`.
impl Display for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weight = if self.bold { r#" font-weight="bold""# } else { "" };
        write!(f, r#"font-size="{}" fill="{}"{weight}"#, Px(self.size), self.colour)
    }
}

/// One line of text in several fonts, centred on a point.
pub fn centred_text(centre: Point, runs: &[(Font, String)]) -> String {
    let Some(size) = runs.iter().map(|(font, _)| font.size).reduce(f64::min) else {
        return String::new();
    };
    let start = format!(r#"<text x="{}" y="{}""#, Px(centre.x), Px(centre.y + 0.35 * size));
    if let [(font, text)] = runs {
        return format!(r#"{start} text-anchor="middle" {font}>{}</text>"#, Escaped(text));
    }
    let span = |(font, text): &(Font, String)| format!("<tspan {font}>{}</tspan>", Escaped(text));
    format!(
        r#"{start} text-anchor="middle" xml:space="preserve">{}</text>"#,
        runs.iter().map(span).collect::<String>()
    )
}

pub fn tooltip(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<title>{}</title>", Escaped(text)) }
}

/// Markup that fills a box whose top left corner is the origin.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub markup: String,
    pub size: Point,
}

impl Block {
    pub fn blank(size: Point) -> Block {
        Block { markup: String::new(), size }
    }

    pub fn line(text: &str, font: Font) -> Block {
        let baseline = Px(1.02 * font.size);
        Block {
            markup: format!("<text y=\"{baseline}\" {font}>{}</text>\n", Escaped(text)),
            size: point(font.width(text), 1.35 * font.size),
        }
    }

    /// Up to six lines. If that is not the whole text, a tooltip has it.
    pub fn paragraph(text: &str, font: Font, width: f64) -> Block {
        let mut lines = text::wrapped(text, font.gauge(), width);
        if lines.len() > 6 {
            lines.truncate(6);
            lines[5].push_str(" …");
        }
        let mut block = Block::column(lines.iter().map(|line| Block::line(line, font)), 0.0);
        if lines.join(" ") != text {
            block.markup = format!("<g>{}\n{}</g>\n", tooltip(text), block.markup);
        }
        block
    }

    /// Takes in another block, with its top left corner here.
    pub fn put(&mut self, corner: Point, block: &Block) {
        self.size = self.size.max(corner + block.size);
        if corner == Point::ZERO || block.markup.is_empty() {
            self.markup += &block.markup;
        } else {
            self.markup +=
                &format!("<g transform=\"translate({corner})\">\n{}</g>\n", block.markup);
        }
    }

    pub fn put_centred(&mut self, centre: Point, block: &Block) {
        self.put(centre - block.size * 0.5, block);
    }

    /// One under another, flush left. Empty blocks take no space.
    pub fn column(blocks: impl IntoIterator<Item = Block>, gap: f64) -> Block {
        let mut column = Block::default();
        for block in blocks.into_iter().filter(|block| block.size.y > 0.0) {
            let top = if column.size.y > 0.0 { column.size.y + gap } else { 0.0 };
            column.put(point(0.0, top), &block);
        }
        column
    }

    /// Left to right, on as many lines as it takes to stay within a width.
    pub fn flow(blocks: impl IntoIterator<Item = Block>, gap: Point, width: f64) -> Block {
        let mut flow = Block::default();
        let mut corner = Point::ZERO;
        for block in blocks {
            if corner.x > 0.0 && corner.x + block.size.x > width {
                corner = point(0.0, flow.size.y + gap.y);
            }
            flow.put(corner, &block);
            corner.x += block.size.x + gap.x;
        }
        flow
    }

    pub fn scaled(self, factor: f64) -> Block {
        let markup = format!("<g transform=\"scale({factor:.3})\">\n{}</g>\n", self.markup);
        Block { markup, size: self.size * factor }
    }

    /// An `svg` element on a background of its own, so that it reads on a dark page.
    pub fn element(&self, title: &str) -> String {
        let size = self.size + point(MARGIN, MARGIN) * 2.0;
        let (width, height) = (size.x.ceil(), size.y.ceil());
        let page = Rect::at(point(-MARGIN, -MARGIN), point(width, height));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" font-family=\"{FONT}\" role=\"img\" \
             aria-label=\"{}\">\n<rect {page} rx=\"8\" fill=\"{PAPER}\"/>\n{}</svg>\n",
            Escaped(title),
            self.markup
        )
    }

    /// An `svg` element for use inside an HTML page.
    pub fn inline(&self) -> String {
        let [width, height] = [self.size.x, self.size.y].map(Px);
        format!("<svg width=\"{width}\" height=\"{height}\">{}</svg>", self.markup)
    }

    /// This block with a paragraph under it for what had to be left out, if anything.
    pub fn noted(self, note: Option<&str>) -> Block {
        // A wide picture is seen scaled down, and the note must still be legible.
        let scale = (self.size.x / 1000.0).max(1.0);
        let font = Font { size: (13.0 * scale).round(), ..Font::SMALL };
        let note = note.map(|note| Block::paragraph(note, font, self.size.x.max(420.0)));
        Block::column([self].into_iter().chain(note), 12.0 * scale)
    }

    pub fn picture(self, title: &str, notes: impl IntoIterator<Item = String>) -> Picture {
        let note = joined(notes);
        Picture { text: self.noted(note.as_deref()).element(title), note }
    }
}

/// Sentences as one note.
pub fn joined(notes: impl IntoIterator<Item = String>) -> Option<String> {
    notes.into_iter().reduce(|all, note| format!("{all} {note}"))
}
