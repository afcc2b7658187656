//! A run as one HTML page.
//!
//! A [`Recording`] notes what each step does, [`scene`] replays that within a window onto the
//! graph, [`slides`] lays all the scenes out together, and the script in the page only switches
//! between pictures that are already drawn.

mod caption;
mod changes;
mod recording;
mod scene;
mod slides;
#[cfg(test)]
mod tests;

pub use recording::Recording;
pub use slides::{Deck, Kind, Run, Slide, View, deck};

use super::figure::{Look, Role};
use super::paint::node_key;
use super::picture::Picture;
use super::rule::rule_svg;
use super::svg::{FONT, joined};
use super::text::Escaped;

pub fn run_html(recording: &Recording, run: &Run) -> Picture {
    let deck = deck(recording, run);
    let note = joined(deck.notes);
    let notice = note.as_ref().map(|note| format!("<p id=\"note\">{}</p>\n", Escaped(note)));
    let rule = |&index: &usize| format!("<div hidden>{}</div>\n", rule_svg(&run.rules[index]).text);
    let keys = [
        (Look { matched: true, ..Look::default() }, "the match, and what it became"),
        (Look { colours: vec![0], ..Look::default() }, "coloured as in the rule"),
        (Role::Deleted.into(), "about to go"),
        (Role::Added.into(), "new"),
    ];
    let key = |(look, meaning): &(Look, &str)| node_key(look, meaning).inline();
    // With no `<` in it, the data cannot end its element, whatever the labels say.
    let slides = serde_json::to_string(&deck.slides).expect("plain data").replace('<', "\\u003c");
    let text = format!(
        include_str!("page.html"),
        title = Escaped(run.title),
        font = FONT,
        style = include_str!("page.css"),
        notice = notice.unwrap_or_default(),
        last = deck.slides.len() - 1,
        keys = keys.iter().map(key).collect::<String>(),
        rules = deck.rules.iter().map(rule).collect::<String>(),
        elements = deck.elements.iter().map(String::as_str).collect::<Vec<_>>().join("\n"),
        slides = slides,
        script = include_str!("page.js"),
    );
    Picture { text, note }
}
