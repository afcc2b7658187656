//! yEd and yFiles keep an item's label inside its graphics.

use std::ops::Range;

use super::xml::{Piece, Xml};
use crate::format::input::Input;

/// The first label in an item's graphics.
pub(super) struct DrawnLabel {
    pub text: String,
    /// Where its escaped text stands in the markup.
    pub range: Range<usize>,
    /// Whether it is in the desktop editor's form, which other tools read too.
    pub is_classic: bool,
}

pub(super) fn drawn_label(markup: &str) -> Option<DrawnLabel> {
    if !markup.contains("Label") || !markup.starts_with('<') {
        return None;
    }
    let input = Input { name: "", text: markup };
    let mut xml = Xml::new(input);
    loop {
        let element = match xml.next().ok()? {
            Piece::Open(element) => element,
            Piece::End => return None,
            _ => continue,
        };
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
