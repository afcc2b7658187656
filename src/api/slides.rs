//! The pictures of a film.

use std::sync::OnceLock;

use super::graph::Graph;
use super::picture::Picture;
use super::script::Script;
use crate::draw::{self, Deck};

/// A slide for each moment of a [`Film`](crate::Film).
pub struct Slides {
    deck: Deck,
    script: Script,
    /// The start and the end, each with its picture once that is asked for.
    ends: [(Graph, OnceLock<Picture>); 2],
}

/// The start, a step, an undo, or the end of a run.
#[derive(Clone, Copy)]
pub struct Slide<'a> {
    slides: &'a Slides,
    slide: &'a draw::Slide,
}

impl Slides {
    pub(super) fn new(deck: Deck, script: Script, ends: [Graph; 2]) -> Slides {
        Slides { deck, script, ends: ends.map(|graph| (graph, OnceLock::new())) }
    }

    /// The slide of a moment.
    pub fn get(&self, moment: usize) -> Option<Slide<'_>> {
        self.deck.slides.get(moment).map(|slide| Slide { slides: self, slide })
    }

    /// Each of them. There is always the start.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Slide<'_>> {
        self.deck.slides.iter().map(|slide| Slide { slides: self, slide })
    }
}

impl<'a> Slide<'a> {
    /// `Start`, `Step 3: grow`, `Undo 2 steps` or `Result`.
    pub fn title(self) -> &'a str {
        &self.slide.title
    }

    /// What happened, in a few sentences.
    pub fn detail(self) -> &'a str {
        &self.slide.detail
    }

    /// Whether it is a step that is taken back later.
    pub fn is_undone(self) -> bool {
        self.slide.kind == draw::SlideKind::Undone
    }

    /// The names of the rules of its step.
    pub fn rules(self) -> impl Iterator<Item = &'a str> {
        let (rules, shown) = (&self.slides.script.rule_set().rules, &self.slides.deck.rules);
        self.slide.rules.iter().map(move |&rule| rules[shown[rule]].name.as_str())
    }

    /// Its pictures, each with a caption: the graph before and after, or at the start and the end just the
    /// graph. Each item in one has its [index](crate::Node::index) as `data-id`.
    pub fn pictures(self) -> Vec<(String, Picture)> {
        let picture = |view: &draw::View| {
            // With no step to keep in view, more of a big graph can be shown.
            if self.slide.views.len() == 1 && !view.is_whole {
                let is_result = self.slide.kind == draw::SlideKind::Result;
                let (graph, picture) = &self.slides.ends[usize::from(is_result)];
                let title = if is_result { "The result" } else { "The start" };
                let caption = format!("{title}: {}", draw::Extent::of(&graph.0).spelled());
                return (caption, picture.get_or_init(|| graph.draw()).clone());
            }
            (view.caption.clone(), Picture(self.slides.deck.picture(view)))
        };
        self.slide.views.iter().map(picture).collect()
    }
}
