//! The slides of a run: the start, each step and undo, and the result.

use indexmap::IndexSet;
use serde::Serialize;

use super::recording::{Event, Recording};
use super::stage::Stage;
use super::{caption, changes};
use crate::draw::excerpt::Extent;
use crate::draw::figure::Figure;
use crate::draw::geometry::{Point, Rect, point};
use crate::draw::graph::graph_block;
use crate::draw::paint;
use crate::draw::picture::Picture;
use crate::draw::svg::{Block, MARGIN};
use crate::draw::text::{bounded, counted, grouped};
use crate::graph::{Graph, Matching};
use crate::rule::Rule;

pub(super) const TOO_BIG: &str =
    "The graph is too big to draw whole, so the page shows the part around the matches.";

/// What the slides show.
pub struct Run<'a> {
    pub recording: &'a Recording,
    /// The rules that the recorded steps refer to by index.
    pub rules: &'a [Rule],
    pub result: &'a Graph,
}

/// The slides in words. Their pictures are painted when they are asked for, from the same [`Run`].
pub struct Storyboard {
    pub slides: Vec<Slide>,
    /// The rules that the slides show.
    pub rules: IndexSet<usize>,
    /// What was not recorded, as a sentence.
    pub cut: Option<String>,
    pub(super) stage: Stage,
}

/// `page.js` describes these fields as it reads them.
#[derive(Serialize)]
pub struct Slide {
    pub kind: Kind,
    pub title: String,
    pub detail: String,
    pub rules: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Start,
    Step,
    /// A step that is taken back later.
    Undone,
    Undo,
    Result,
}

/// A picture as SVG elements, or as their numbers in a deck.
#[derive(Serialize)]
pub struct View<Element> {
    pub caption: String,
    pub frame: [i64; 4],
    pub elements: Vec<Element>,
    #[serde(skip)]
    pub is_whole: bool,
}

impl Storyboard {
    /// `ending` says why the run stopped, as a sentence.
    pub fn new(run: &Run, ending: &str) -> Storyboard {
        let recording = run.recording;
        let (stage, mut shown) = (Stage::of(recording, run.rules, run.result), IndexSet::new());
        let number = |event: usize| match &recording.events[event] {
            Event::Step(step) => step.number,
            Event::Undo(_) => 0,
        };
        let slide = |kind, title, detail| Slide { kind, title, detail, rules: Vec::new() };

        let mut slides = vec![slide(
            Kind::Start,
            "Start".into(),
            format!("The run makes {}.", tally(recording)),
        )];
        for (event, pair) in recording.events.iter().zip(stage.moments.windows(2)) {
            slides.push(match event {
                Event::Step(step) => {
                    let rules: IndexSet<usize> = step.calls.iter().map(|&(rule, _)| rule).collect();
                    let rules = rules.into_iter().map(|rule| shown.insert_full(rule).0).collect();
                    let called = caption::called(step, run.rules);
                    let title = bounded(format_args!("Step {}: {called}", step.number));
                    let detail =
                        caption::describe([pair[0], pair[1]].map(|at| &stage.scenes[at]), step);
                    let kind = if step.is_undone { Kind::Undone } else { Kind::Step };
                    Slide { rules, ..slide(kind, title, detail) }
                }
                Event::Undo(steps) => {
                    let first = number(steps[0]);
                    let detail = format!(
                        "The graph is again as it was before step {first}. Steps are undone when \
                         they were the test of an if, or part of something that failed."
                    );
                    slide(
                        Kind::Undo,
                        format!("Undo {}", counted(steps.len() as u64, "step")),
                        detail,
                    )
                }
            });
        }

        let last = (0..recording.events.len()).map(number).max().unwrap_or(0);
        let cut = recording.is_cut.then(|| match recording.steps - last {
            0 => "The page leaves out the last undo.".to_owned(),
            _ => format!(
                "The page shows the first {} of {}, and then the result.",
                grouped(last),
                counted(recording.steps, "step")
            ),
        });
        let detail = cut.as_ref().map_or(ending.to_owned(), |cut| format!("{cut} {ending}"));
        slides.push(slide(Kind::Result, "Result".into(), detail));
        Storyboard { slides, rules: shown, cut, stage }
    }

    /// Whether the scene of the start, or else of the result, is all of that graph.
    pub fn has_whole(&self, is_result: bool) -> bool {
        let scene = if is_result { self.stage.end } else { Some(0) };
        scene.is_some_and(|scene| self.stage.scenes[scene].is_whole())
    }

    /// The graph before and after, or at the start and the end just the graph.
    pub fn paint(&self, slide: usize, run: &Run) -> Vec<View<String>> {
        let Stage { scenes, style, moments, end, .. } = &self.stage;
        let still = |title, scene: usize| self.view(title, scene, &scenes[scene].figure(style));
        let Some(before) = slide.checked_sub(1) else { return vec![still("The start", 0)] };
        let Some(event) = run.recording.events.get(before) else {
            return vec![end.map_or_else(|| apart(run.result), |end| still("The result", end))];
        };
        let step = if let Event::Step(step) = event { Some(&**step) } else { None };
        let span = step.filter(|it| !it.taken.is_glued).map(|it| &run.rules[it.calls[0].0].span);
        let pair = [moments[before], moments[slide]];
        let figures = changes::compare(pair.map(|scene| &scenes[scene]), style, step, span);
        let views = ["Before", "After"].into_iter().zip(pair).zip(&figures);
        views.map(|((title, scene), figure)| self.view(title, scene, figure)).collect()
    }

    fn view(&self, title: &str, scene: usize, figure: &Figure) -> View<String> {
        let layout = self.stage.layout();
        let (drawing, scene) = (&layout.drawings[scene], &self.stage.scenes[scene]);
        let size = scene.extent().part_of(scene.whole).unwrap_or_else(|| scene.whole.spelled());
        View {
            caption: format!("{title}: {size}"),
            frame: frame(layout.bounds),
            elements: paint::elements(figure, drawing),
            is_whole: scene.is_whole(),
        }
    }
}

/// The result, laid out afresh because it has nodes that the steps shown never had.
fn apart(result: &Graph) -> View<String> {
    let (block, notes) = graph_block(result, &Matching::default());
    let is_whole = notes.is_empty();
    let caption =
        [format!("The result: {}.", Extent::of(result).spelled())].into_iter().chain(notes);
    View {
        caption: caption.collect::<Vec<_>>().join(" "),
        frame: frame(Rect::at(Point::ZERO, block.size)),
        elements: vec![format!("<g>{}</g>", block.markup)],
        is_whole,
    }
}

fn frame(bounds: Rect) -> [i64; 4] {
    let page = bounds.grown(MARGIN);
    [page.min.x, page.min.y, page.size().x, page.size().y].map(|length| length.round() as i64)
}

/// `7 steps, and undoes 2 of them`.
fn tally(recording: &Recording) -> String {
    let steps = counted(recording.steps, "step");
    match recording.steps - recording.standing {
        0 => steps,
        undone => format!("{steps}, and undoes {}", grouped(undone)),
    }
}

impl View<String> {
    /// As a document of its own.
    pub fn picture(&self) -> Picture {
        let [left, top, width, height] = self.frame.map(|length| length as f64);
        // The document has a margin of its own.
        let corner = point(left + MARGIN, top + MARGIN);
        let size = point(width, height) - point(MARGIN, MARGIN) * 2.0;
        let markup = format!(
            "<g transform=\"translate({})\">\n{}\n</g>\n",
            Point::ZERO - corner,
            self.elements.join("\n")
        );
        let text = Block { markup, size }.element(&self.caption);
        Picture { text, note: (!self.is_whole).then(|| TOO_BIG.to_owned()) }
    }
}
