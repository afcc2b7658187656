//! yEd and yFiles keep an item's label inside its graphics.

use std::ops::Range;

use crate::format::input::Input;
use crate::format::xml::{Piece, Xml};

/// A label in an item's graphics.
pub(super) struct DrawnLabel {
    pub text: String,
    /// Where its escaped text stands in the markup.
    pub range: Range<usize>,
    /// Whether it is in the desktop editor's form, which other tools read too.
    pub is_classic: bool,
}

/// The first label that has any text, or else the first.
pub(super) fn drawn_label(markup: &str) -> Option<DrawnLabel> {
    if !markup.contains("Label") || !markup.starts_with('<') {
        return None;
    }
    let input = Input { name: "", text: markup };
    let mut xml = Xml::new(input);
    let mut labels = std::iter::from_fn(|| next_label(&mut xml, input));
    let first = labels.next()?;
    let later = first.text.trim().is_empty().then(|| labels.find(|it| !it.text.trim().is_empty()));
    Some(later.flatten().unwrap_or(first))
}

fn next_label(xml: &mut Xml, input: Input) -> Option<DrawnLabel> {
    loop {
        let element = xml.any_element().ok()??;
        if let ("Label", Some(text)) = (element.name, element.get("Text")) {
            let (_, value) = element.source.split_once(" Text=\"")?;
            let range = input.range(value.split_once('"')?.0);
            return Some(DrawnLabel { text: text.to_string(), range, is_classic: false });
        }
        let is_classic = matches!(element.name, "NodeLabel" | "EdgeLabel");
        let has_text = !element.is_empty && element.get("hasText").is_none_or(|it| it != "false");
        if has_text && (is_classic || element.name == "Label.Text") {
            let (mut text, mut range) = (String::new(), xml.position()..xml.position());
            while let Piece::Text(more) = xml.next().ok()? {
                text.push_str(&more);
                range.end = xml.position();
            }
            return Some(DrawnLabel { text: text.trim().to_owned(), range, is_classic });
        }
    }
}
