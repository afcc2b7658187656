//! The scenes of a run, all on one page.

use std::sync::OnceLock;

use indexmap::IndexSet;

use super::recording::{Event, MAX_EDGES, Recording};
use super::scene::{Scene, Style};
use crate::draw::geometry::Rect;
use crate::draw::layout::{Drawing, Frame, draw_series};
use crate::graph::{Graph, Name};
use crate::rule::Rule;

pub struct Stage {
    pub scenes: Vec<Scene>,
    pub style: Style,
    /// The scene at the start, and after each event.
    pub moments: Vec<usize>,
    /// The scene of the result, unless that has to be drawn on its own.
    pub end: Option<usize>,
    names: IndexSet<Name>,
    layout: OnceLock<Layout>,
}

pub struct Layout {
    /// By scene.
    pub drawings: Vec<Drawing>,
    pub bounds: Rect,
}

impl Stage {
    pub fn of(recording: &Recording, rules: &[Rule], result: &Graph) -> Stage {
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
        let style = Style::new(rules, &scenes);
        Stage { scenes, style, moments, end, names, layout: OnceLock::new() }
    }

    /// It is most of the work, so it waits until a scene is drawn.
    pub fn layout(&self) -> &Layout {
        let frame = |scene: &Scene| Frame {
            skeleton: scene.figure(&self.style).skeleton(),
            identities: scene.names().filter_map(|name| self.names.get_index_of(name)).collect(),
        };
        self.layout.get_or_init(|| {
            let drawings = draw_series(&self.scenes.iter().map(frame).collect::<Vec<_>>());
            let filled = drawings.iter().filter(|drawing| !drawing.nodes.is_empty());
            let bounds = Rect::enclosing(filled.map(|drawing| drawing.bounds));
            Layout { drawings, bounds }
        })
    }
}
