//! Running a program.

use std::sync::Arc;

use super::error::{Diagnostic, Error, attempt};
use super::graph::Graph;
use super::observer::{Audience, NextStep, Observer};
use super::options::Options;
use super::outcome::Outcome;
use super::script::{Deep, Script};
use super::step::Step;
use crate::draw::Recording;
use crate::engine::{self, Part};
use crate::limits::with_room;
use crate::rule;
use crate::session::room_for_copies;

/// A program that has been checked against a [`Script`], and can run on any graph.
#[derive(Clone)]
pub struct Program {
    pub(crate) script: Script,
    body: Arc<Deep<rule::Program>>,
    warnings: Vec<Diagnostic>,
}

impl Script {
    /// Its program `main`. If it declares none, that applies its rules until none matches.
    pub fn main(&self) -> Program {
        let warnings = Diagnostic::all(self.session().default_main_warnings.clone());
        Program { script: self.clone(), body: Arc::new(Deep(self.checked().main())), warnings }
    }

    /// Checks any program text, such as `main` or `grow^3; tidy!`.
    pub fn program(&self, text: &str) -> Result<Program, Error> {
        self.program_from(text, "<program>")
    }

    /// `origin` is what diagnostics call the text.
    pub(crate) fn program_from(&self, text: &str, origin: &str) -> Result<Program, Error> {
        let (body, warnings) = attempt(|problems| self.session().program(text, origin, problems))?;
        Ok(Program { script: self.clone(), body: Arc::new(Deep(body)), warnings })
    }
}

impl Program {
    /// What the checker warns of in it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs it, rewriting the graph in place. If it fails the graph is as it was, and if anything
    /// else stops it, as the last step left it.
    pub fn run(&self, graph: &mut Graph, options: &Options) -> Outcome {
        self.run_before(None, graph, options)
    }

    /// As [`Program::run`], and tells an observer of every step.
    pub fn follow(
        &self,
        graph: &mut Graph,
        options: &Options,
        observer: &mut dyn Observer,
    ) -> Outcome {
        self.run_before(Some(observer), graph, options)
    }

    /// The first step that it takes on a graph, if it takes any. So `all grow` gives its one step.
    pub fn step(&self, graph: &Graph, options: &Options) -> Result<Option<Step>, Error> {
        struct First(Option<Vec<Part>>);
        impl Observer for First {
            fn before_step(&mut self, step: &NextStep) -> bool {
                self.0 = Some(step.parts().to_vec());
                false
            }
        }
        let (mut first, one) = (First(None), Options { max_steps: Some(1), ..options.clone() });
        let error = self.follow(&mut graph.clone(), &one, &mut first).error().cloned();
        match first.0 {
            Some(parts) => Step::take(&self.script, parts, graph, options).map(Some),
            None => error.map_or(Ok(None), Err),
        }
    }

    fn run_before(
        &self,
        observer: Option<&mut dyn Observer>,
        graph: &mut Graph,
        options: &Options,
    ) -> Outcome {
        // A recording keeps a copy of the start.
        let room = room_for_copies(&graph.0, usize::from(options.record));
        let recording = (options.record && room.is_ok()).then(|| Recording::new(&graph.0));
        let observer = observer.map(|observer| observer as &mut dyn Observer);
        let mut audience = Audience::new(self.script.rule_set(), &graph.0, observer, recording);
        let heard: &mut dyn engine::Observer =
            if audience.is_empty() { &mut engine::Unobserved } else { &mut audience };
        let ending =
            room.map_or_else(engine::Outcome::unbegun, |()| self.drive(graph, options, heard));
        Outcome::new(&self.script, ending, graph, options.settings(), audience)
    }

    pub(crate) fn drive(
        &self,
        graph: &mut Graph,
        options: &Options,
        observer: &mut dyn engine::Observer,
    ) -> engine::Outcome {
        let (rules, monitor) = (self.script.rule_set(), options.monitor.engine());
        with_room(|| match graph.store_mut() {
            Ok(graph) => {
                engine::run(rules, &self.body, graph, options.settings(), monitor, observer)
            }
            Err(stop) => engine::Outcome::unbegun(stop),
        })
    }

    pub(crate) fn body(&self) -> &rule::Program {
        &self.body
    }

    pub(super) fn of(script: &Script, body: rule::Program) -> Program {
        Program { script: script.clone(), body: Arc::new(Deep(body)), warnings: Vec::new() }
    }
}
