//! The slides of a run: the start, each step and undo, and the result.

use indexmap::IndexSet;
use serde::Serialize;

use super::recording::{Event, MAX_EDGES, Recording};
use super::scene::{Scene, Style};
use super::{caption, changes};
use crate::draw::excerpt::Extent;
use crate::draw::figure::Figure;
use crate::draw::geometry::{Point, Rect, point};
use crate::draw::graph::graph_block;
use crate::draw::layout::{Drawing, Frame, draw_series};
use crate::draw::paint;
use crate::draw::picture::Picture;
use crate::draw::svg::{Block, MARGIN};
use crate::draw::text::{bounded, counted, grouped};
use crate::graph::{Graph, Matching, Name};
use crate::rule::Rule;

const TOO_BIG: &str =
    "The graph is too big to draw whole, so the page shows the part around the matches.";

/// What the page says about a run besides its steps.
pub struct Run<'a> {
    pub title: &'a str,
    /// The rules that the recorded steps refer to by index.
    pub rules: &'a [Rule],
    pub result: &'a Graph,
    /// Why it stopped, as a sentence.
    pub ending: &'a str,
}

#[derive(Default)]
pub struct Deck {
    pub slides: Vec<Slide>,
    /// Every distinct SVG element of the views. Most recur from one step to the next.
    pub elements: IndexSet<String>,
    /// The rules that the slides show.
    pub rules: IndexSet<usize>,
    pub notes: Vec<String>,
}

/// `page.js` describes these fields as it reads them.
#[derive(Serialize)]
pub struct Slide {
    pub kind: Kind,
    pub title: String,
    pub detail: String,
    pub rules: Vec<usize>,
    pub views: Vec<View>,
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

#[derive(Serialize)]
pub struct View {
    pub caption: String,
    pub frame: [i64; 4],
    pub elements: Vec<usize>,
    #[serde(skip)]
    pub is_whole: bool,
}

/// The scenes of a run, all laid out on one page.
struct Stage {
    scenes: Vec<Scene>,
    style: Style,
    drawings: Vec<Drawing>,
    bounds: Rect,
    /// The scene at the start, and after each event.
    moments: Vec<usize>,
    /// The scene of the result, unless that has to be drawn on its own.
    end: Option<usize>,
}

impl Stage {
    fn of(recording: &Recording, run: &Run) -> Stage {
        let window = recording.window();
        let mut scenes = vec![Scene::of(&recording.start, &window)];
        let mut moments = vec![0];
        for (index, event) in recording.events.iter().enumerate() {
            moments.push(match event {
                Event::Step(step) => {
                    scenes.push(scenes[moments[index]].after(step, &window));
                    scenes.len() - 1
                }
                Event::Undo(steps) => moments[steps[0]],
            });
        }
        let names: IndexSet<Name> = scenes.iter().flat_map(Scene::names).cloned().collect();
        let result = run.result;
        let end = if !recording.is_cut {
            moments.last().copied()
        } else if result.edge_count() <= MAX_EDGES
            && result.nodes().all(|node| names.contains(&result.name(node)))
        {
            scenes.push(Scene::of(result, &result.nodes().collect()));
            Some(scenes.len() - 1)
        } else {
            None
        };
        let style = Style::new(run.rules, &scenes);
        let frame = |scene: &Scene| Frame {
            skeleton: scene.figure(&style).skeleton(),
            identities: scene.names().filter_map(|name| names.get_index_of(name)).collect(),
        };
        let drawings = draw_series(&scenes.iter().map(frame).collect::<Vec<_>>());
        let filled = drawings.iter().filter(|drawing| !drawing.nodes.is_empty());
        let bounds = Rect::enclosing(filled.map(|drawing| drawing.bounds));
        Stage { scenes, style, drawings, bounds, moments, end }
    }
}

pub fn deck(recording: &Recording, run: &Run) -> Deck {
    let stage = Stage::of(recording, run);
    let mut deck = Deck::default();
    let number = |event: usize| match &recording.events[event] {
        Event::Step(step) => step.number,
        Event::Undo(_) => 0,
    };

    let views = vec![deck.view("The start", &stage, 0, &stage.scenes[0].figure(&stage.style))];
    let (title, detail) = ("Start".to_owned(), format!("The run makes {}.", tally(recording)));
    deck.slides.push(Slide { kind: Kind::Start, title, detail, rules: Vec::new(), views });

    for (event, pair) in recording.events.iter().zip(stage.moments.windows(2)) {
        let scenes = [&stage.scenes[pair[0]], &stage.scenes[pair[1]]];
        let (mut slide, figures) = match event {
            Event::Step(step) => {
                let rules: IndexSet<usize> = step.calls.iter().map(|&(rule, _)| rule).collect();
                let span = (!step.taken.is_glued).then(|| &run.rules[rules[0]].span);
                let slide = Slide {
                    kind: if step.is_undone { Kind::Undone } else { Kind::Step },
                    title: bounded(format_args!(
                        "Step {}: {}",
                        step.number,
                        caption::called(step, run.rules)
                    )),
                    detail: caption::describe(scenes, step),
                    rules: rules.into_iter().map(|rule| deck.rules.insert_full(rule).0).collect(),
                    views: Vec::new(),
                };
                (slide, changes::compare(scenes, &stage.style, Some(step), span))
            }
            Event::Undo(steps) => {
                let first = number(steps[0]);
                let slide = Slide {
                    kind: Kind::Undo,
                    title: format!("Undo {}", counted(steps.len() as u64, "step")),
                    detail: format!(
                        "The graph is again as it was before step {first}. Steps are undone when \
                         they were the test of an if, or part of something that failed."
                    ),
                    rules: Vec::new(),
                    views: Vec::new(),
                };
                (slide, changes::compare(scenes, &stage.style, None, None))
            }
        };
        for ((title, &scene), figure) in ["Before", "After"].iter().zip(pair).zip(&figures) {
            slide.views.push(deck.view(title, &stage, scene, figure));
        }
        deck.slides.push(slide);
    }

    let mut detail = run.ending.to_owned();
    if recording.is_cut {
        let shown = (0..recording.events.len()).map(number).max().unwrap_or(0);
        let cut = match recording.steps - shown {
            0 => "The page leaves out the last undo.".to_owned(),
            _ => format!(
                "The page shows the first {} of {}, and then the result.",
                grouped(shown),
                counted(recording.steps, "step")
            ),
        };
        detail = format!("{cut} {detail}");
        deck.notes.push(cut);
    }
    deck.note_omissions(&stage);
    let view = match stage.end {
        Some(end) => deck.view("The result", &stage, end, &stage.scenes[end].figure(&stage.style)),
        None => deck.view_apart(run),
    };
    let title = "Result".to_owned();
    deck.slides.push(Slide {
        kind: Kind::Result,
        title,
        detail,
        rules: Vec::new(),
        views: vec![view],
    });
    deck
}

/// `7 steps, and undoes 2 of them`.
fn tally(recording: &Recording) -> String {
    let steps = counted(recording.steps, "step");
    match recording.steps - recording.standing {
        0 => steps,
        undone => format!("{steps}, and undoes {}", grouped(undone)),
    }
}

impl Deck {
    /// A view as a document of its own.
    pub fn picture(&self, view: &View) -> Picture {
        let [left, top, width, height] = view.frame.map(|length| length as f64);
        // The document has a margin of its own.
        let (corner, size) = (
            point(left + MARGIN, top + MARGIN),
            point(width, height) - point(MARGIN, MARGIN) * 2.0,
        );
        let elements: Vec<&str> =
            view.elements.iter().map(|&index| &*self.elements[index]).collect();
        let markup = format!(
            "<g transform=\"translate({})\">\n{}\n</g>\n",
            Point::ZERO - corner,
            elements.join("\n")
        );
        let text = Block { markup, size }.element(&view.caption);
        Picture { text, note: (!view.is_whole).then(|| TOO_BIG.to_owned()) }
    }

    fn view(&mut self, title: &str, stage: &Stage, scene: usize, figure: &Figure) -> View {
        let (drawing, scene) = (&stage.drawings[scene], &stage.scenes[scene]);
        let size = scene.extent().part_of(scene.whole).unwrap_or_else(|| scene.whole.spelled());
        let view = self.view_of(
            format!("{title}: {size}"),
            stage.bounds,
            paint::elements(figure, drawing),
        );
        View { is_whole: scene.extent() == scene.whole, ..view }
    }

    /// The result, laid out afresh because it has nodes that the steps shown never had.
    fn view_apart(&mut self, run: &Run) -> View {
        let (block, notes) = graph_block(run.result, &Matching::default());
        let size = Extent::of(run.result).spelled();
        if !notes.is_empty() {
            self.notes.push("The picture of the result is cut down too.".to_owned());
        }
        let caption = [format!("The result: {size}.")].into_iter().chain(notes);
        let caption = caption.collect::<Vec<_>>().join(" ");
        let element = format!("<g>{}</g>", block.markup);
        self.view_of(caption, Rect::at(Point::ZERO, block.size), vec![element])
    }

    fn view_of(&mut self, caption: String, bounds: Rect, elements: Vec<String>) -> View {
        let page = bounds.grown(MARGIN);
        View {
            caption,
            is_whole: false,
            frame: [page.min.x, page.min.y, page.size().x, page.size().y].map(|n| n.round() as i64),
            elements: elements.into_iter().map(|one| self.elements.insert_full(one).0).collect(),
        }
    }

    fn note_omissions(&mut self, stage: &Stage) {
        if stage.scenes.iter().any(|scene| scene.extent() != scene.whole) {
            self.notes.push(TOO_BIG.to_owned());
        }
        let mut pairs = stage.scenes.iter().zip(&stage.drawings);
        if pairs.any(|(scene, drawing)| scene.figure(&stage.style).hidden_labels(drawing) > 0) {
            self.notes.push(
                "There is no room for some edge labels; each edge's tooltip has its label."
                    .to_owned(),
            );
        }
    }
}
