//! A run as one HTML page.
//!
//! A [`Recording`] notes what each step does, [`scene`] replays that within a window onto the
//! graph, [`stage`] lays all the scenes out together, and [`slides`] tells and paints each. The script
//! in the page only switches between the pictures of a [`deck`](mod@deck), which are already drawn.

mod caption;
mod changes;
mod deck;
mod recording;
mod scene;
mod slides;
mod stage;
#[cfg(test)]
mod tests;

pub use recording::Recording;
pub use slides::{Kind, Run, Slide, Storyboard};

use super::figure::{Look, Role};
use super::paint::node_key;
use super::picture::Picture;
use super::rule::rule_svg;
use super::svg::{FONT, joined};
use super::text::Escaped;

/// `ending` says why the run stopped, as a sentence.
pub fn run_html(run: &Run, title: &str, ending: &str) -> Picture {
    let deck = deck::deck(run, ending);
    let note = joined(deck.notes.clone());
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
    let slides = deck.json().replace('<', "\\u003c");
    let text = format!(
        include_str!("page.html"),
        title = Escaped(title),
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
