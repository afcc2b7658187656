//! The history of a graph, to be looked at step by step.

use super::error::Error;
use super::explore::Trace;
use super::graph::Graph;
use super::observer::Audience;
use super::options::Options;
use super::outcome::Outcome;
use super::program::Program;
use super::script::Script;
use super::slides::Slides;
use super::step::Step;
use crate::draw::Recording;
use crate::engine;
use crate::graph;

/// The most nodes and edges, in all, of the graphs that a film keeps from along the way.
const MAX_KEPT: u64 = 500_000;

/// A graph with the steps that were made on it, by runs or one at a time. It keeps as many as the page of a
/// run shows, so that its cost does not grow with a long run.
///
/// Its moments are numbered as its [slides](Film::slides) are: the start is 0, each step and each undo
/// adds one, and the end of a run comes last.
///
/// ```
/// use psq::{Film, Options, Script};
///
/// let script = Script::parse("graph g { n: 3 }  rule down { lhs { n: ?k } where ?k > 0  rhs { n: (?k - 1) } }")?;
/// let mut film = Film::new(&script, &script.graph("g").unwrap());
/// film.run(&script.main(), &Options::default());
///
/// let slides = film.slides();
/// assert_eq!(slides.get(2).unwrap().detail(), "Relabelled n from 2 to 1.");
/// assert_eq!(film.graph(2).unwrap().node("n").unwrap().label().as_int(), Some(1));
/// # Ok::<(), psq::Error>(())
/// ```
#[derive(Clone)]
pub struct Film {
    script: Script,
    reel: Reel,
    end: Graph,
    /// How the run ended, if the last thing was one.
    ending: Option<String>,
}

#[derive(Clone)]
struct Reel {
    recording: Recording,
    /// The graph at the first moments, for as long as there is room.
    graphs: Vec<Graph>,
    kept: u64,
}

impl Reel {
    fn keep(&mut self, graph: &graph::Graph) {
        if self.graphs.len() == self.recording.event_count() && self.kept + graph.size() <= MAX_KEPT
        {
            self.kept += graph.size();
            self.graphs.push(Graph::of(graph.clone()));
        } else if self.graphs.len() <= self.recording.event_count() {
            self.kept = MAX_KEPT + 1;
        }
    }
}

impl engine::Observer for Reel {
    /// Once it is full, the run goes on at full speed.
    fn is_listening(&self) -> bool {
        !self.recording.is_cut()
    }

    fn after_step(&mut self, graph: &graph::Graph, step: &engine::Step) {
        self.recording.step(graph, step);
        self.keep(graph);
    }

    fn after_undo(&mut self, graph: &graph::Graph, steps: u64) {
        if self.is_listening() {
            self.recording.undo(steps);
            self.keep(graph);
        }
    }
}

/// The audience is there for the warnings of a run.
struct Both<'a, 'b>(&'a mut Reel, &'a mut Audience<'b>);

impl engine::Observer for Both<'_, '_> {
    fn is_listening(&self) -> bool {
        self.0.is_listening() || self.1.is_listening()
    }

    fn before_step(&mut self, graph: &graph::Graph, step: &engine::Step) {
        self.1.before_step(graph, step);
    }

    fn after_step(&mut self, graph: &graph::Graph, step: &engine::Step) {
        self.0.after_step(graph, step);
        self.1.after_step(graph, step);
    }

    fn after_undo(&mut self, graph: &graph::Graph, steps: u64) {
        self.0.after_undo(graph, steps);
    }
}

impl Film {
    /// A film with no steps yet. Those that it gets must be of this script.
    pub fn new(script: &Script, start: &Graph) -> Film {
        let reel =
            Reel { recording: Recording::new(&start.0), graphs: vec![start.clone()], kept: 0 };
        Film { script: script.clone(), reel, end: start.clone(), ending: None }
    }

    /// The film of a trace through a state space.
    pub fn of_trace(trace: &Trace, options: &Options) -> Result<Film, Error> {
        let mut film = Film::new(trace.script(), trace.start());
        film.end = trace.drive(options, &mut film.reel)?;
        let steps = trace.moves().filter(|it| it.undo_to().is_none()).count() as u64;
        film.reel.recording.catch_up(steps, steps);
        film.ending = Some(trace.moral().to_owned());
        Ok(film)
    }

    /// The graph as it now is.
    pub fn end(&self) -> &Graph {
        &self.end
    }

    /// The graph at a moment. Of a big graph, only the start and the end are kept.
    pub fn graph(&self, moment: usize) -> Option<&Graph> {
        let recording = &self.reel.recording;
        let is_end = moment >= recording.event_count() + usize::from(recording.is_cut());
        if is_end { Some(&self.end) } else { self.reel.graphs.get(moment) }
    }

    /// The film up to a moment whose [graph](Film::graph) it has, to go on from there.
    pub fn until(&self, moment: usize) -> Option<Film> {
        let (end, recording) = (self.graph(moment)?, &self.reel.recording);
        if recording.is_cut() && moment > recording.event_count() {
            return Some(Film::new(&self.script, end));
        }
        let graphs: Vec<Graph> = self.reel.graphs.iter().take(moment + 1).cloned().collect();
        let kept = graphs[1..].iter().map(|graph| graph.0.size()).sum();
        let reel = Reel { recording: recording.until(moment), graphs, kept };
        Some(Film { script: self.script.clone(), reel, end: end.clone(), ending: None })
    }

    /// Runs a program on from the end.
    ///
    /// # Panics
    /// If the program is of another script.
    pub fn run(&mut self, program: &Program, options: &Options) -> Outcome {
        self.insist_on(&program.script);
        let mut audience = Audience::new(self.script.rule_set(), &self.end.0, None, None);
        let [steps, standing] = self.reel.recording.counts();
        let ending =
            program.drive(&mut self.end, options, &mut Both(&mut self.reel, &mut audience));
        self.reel.recording.catch_up(steps + ending.steps, standing + ending.steps - ending.undone);
        let outcome = Outcome::new(&self.script, ending, &self.end, options.settings(), audience);
        self.ending = Some(outcome.summary(&self.end, None));
        outcome
    }

    /// Adds a step that was taken on [`Film::end`].
    ///
    /// # Panics
    /// If the step is of another script or another graph.
    pub fn push(&mut self, step: &Step) {
        self.insist_on(step.script());
        assert!(
            std::sync::Arc::ptr_eq(&step.host().0, &self.end.0),
            "the step is of another graph"
        );
        engine::Observer::after_step(&mut self.reel, &step.result().0, step.taken());
        (self.end, self.ending) = (step.result().clone(), None);
    }

    /// Its slides. Their pictures are laid out all together, so that a node stays in its place.
    pub fn slides(&self) -> Slides {
        let ends = [self.reel.graphs[0].clone(), self.end.clone()];
        Slides::new(self.reel.recording.clone(), self.script.clone(), ends, self.ending.as_deref())
    }

    fn insist_on(&self, script: &Script) {
        assert!(
            std::ptr::eq(script.checked(), self.script.checked()),
            "the film is of another script"
        );
    }
}
