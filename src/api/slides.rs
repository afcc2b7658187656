//! The pictures of a film.

use std::sync::OnceLock;

use super::graph::Graph;
use super::picture::Picture;
use super::script::Script;
use crate::draw::{self, Recording, Run, SlideKind, Storyboard};
use crate::limits::with_room;

/// A slide for each moment of a [`Film`](crate::Film).
pub struct Slides {
    board: Storyboard,
    recording: Recording,
    script: Script,
    /// The start and the end, each with its picture once that is asked for.
    ends: [(Graph, OnceLock<Picture>); 2],
}

/// The start, a step, an undo, or the end of a run.
#[derive(Clone, Copy)]
pub struct Slide<'a> {
    slides: &'a Slides,
    slide: &'a draw::Slide,
    moment: usize,
}

impl Slides {
    /// `ending` says how the run ended, if the last thing was one.
    pub(super) fn new(
        recording: Recording,
        script: Script,
        ends: [Graph; 2],
        ending: Option<&str>,
    ) -> Slides {
        let run =
            Run { recording: &recording, rules: &script.rule_set().rules, result: &ends[1].0 };
        let mut board = with_room(|| Storyboard::new(&run, ending.unwrap_or_default()));
        // The run's own summary counts its steps.
        board.slides[0].detail.clear();
        if ending.is_none() && !recording.is_cut() {
            board.slides.pop();
        }
        Slides { board, recording, script, ends: ends.map(|graph| (graph, OnceLock::new())) }
    }

    /// The slide of a moment.
    pub fn get(&self, moment: usize) -> Option<Slide<'_>> {
        self.board.slides.get(moment).map(|slide| Slide { slides: self, slide, moment })
    }

    /// Each of them. There is always the start.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Slide<'_>> {
        let slides = self.board.slides.iter().enumerate();
        slides.map(|(moment, slide)| Slide { slides: self, slide, moment })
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
        self.slide.kind == SlideKind::Undone
    }

    /// The names of the rules of its step.
    pub fn rules(self) -> impl Iterator<Item = &'a str> {
        let (rules, shown) = (&self.slides.script.rule_set().rules, &self.slides.board.rules);
        self.slide.rules.iter().map(move |&rule| rules[shown[rule]].name.as_str())
    }

    /// Its pictures, each with a caption: the graph before and after, or at the start and the end just the
    /// graph. Each item in one has its [index](crate::Node::index) as `data-id`.
    pub fn pictures(self) -> Vec<(String, Picture)> {
        let Slides { board, recording, script, ends } = self.slides;
        let is_result = self.slide.kind == SlideKind::Result;
        // With no step to keep in view, more of a big graph can be shown.
        if (is_result || self.moment == 0) && !board.has_whole(is_result) {
            let (graph, picture) = &ends[usize::from(is_result)];
            let title = if is_result { "The result" } else { "The start" };
            let caption = format!("{title}: {}", draw::Extent::of(&graph.0).spelled());
            return vec![(caption, picture.get_or_init(|| graph.draw()).clone())];
        }
        let run = Run { recording, rules: &script.rule_set().rules, result: &ends[1].0.0 };
        let views = with_room(|| board.paint(self.moment, &run));
        views.into_iter().map(|view| (view.caption.clone(), Picture(view.picture()))).collect()
    }
}
