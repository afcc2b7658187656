//! One way through the states.

use std::fmt;
use std::sync::Arc;

use crate::api::error::Error;
use crate::api::graph::Graph;
use crate::api::options::Options;
use crate::api::picture::Picture;
use crate::api::script::Script;
use crate::draw::{self, Recording};
use crate::engine;
use crate::explore::{self, MoveKind, Sequel, TraceMove};
use crate::limits::with_room;
use crate::rule::RuleSet;

/// The moves of one run from its start. It displays as numbered lines.
#[derive(Clone)]
pub struct Trace {
    script: Script,
    host: Graph,
    trace: Arc<explore::Trace>,
    sequel: Sequel,
    moral: String,
}

impl Trace {
    /// `moral` says what it shows, in a sentence.
    pub(crate) fn new(
        script: &Script,
        host: &Graph,
        trace: &explore::Trace,
        sequel: Sequel,
        moral: &str,
    ) -> Trace {
        let (script, host, trace) = (script.clone(), host.clone(), Arc::new(trace.clone()));
        Trace { script, host, trace, sequel, moral: moral.to_owned() }
    }

    /// Its moves, in order.
    pub fn moves(&self) -> impl ExactSizeIterator<Item = Move<'_>> {
        self.trace.moves.iter().map(|next| Move { rules: self.script.rule_set(), next })
    }

    /// How many of its last moves can be made again and again; 0 unless it is a run without end.
    pub fn cycle(&self) -> usize {
        if let Sequel::Cycle(moves) = self.sequel { moves } else { 0 }
    }

    /// Whether the run ends after its last move.
    pub fn ends(&self) -> bool {
        self.sequel == Sequel::Ends
    }

    /// The graph before its first move.
    pub fn start(&self) -> &Graph {
        &self.host
    }

    /// The graph after its last move.
    pub fn end(&self) -> Graph {
        Graph::of(self.trace.end.clone())
    }

    /// What it shows, in a sentence or two.
    pub fn moral(&self) -> &str {
        &self.moral
    }

    /// An HTML page that steps through it.
    pub fn page(&self, title: &str, options: &Options) -> Result<Picture, Error> {
        let rules = self.script.rule_set();
        let mut recording = Recording::new(&self.host.0);
        let result = self.drive(options, &mut recording)?;
        let run = draw::Run { recording: &recording, rules: &rules.rules, result: &result.0 };
        Ok(Picture(with_room(|| draw::run_html(&run, title, &self.moral))))
    }

    pub(crate) fn script(&self) -> &Script {
        &self.script
    }

    /// Makes its moves again, and returns the last graph.
    pub(crate) fn drive(
        &self,
        options: &Options,
        observer: &mut dyn engine::Observer,
    ) -> Result<Graph, Error> {
        let (rules, monitor) = (self.script.rule_set(), options.monitor.engine());
        let replayed = with_room(|| self.trace.replay(rules, &self.host.0, monitor, observer));
        replayed
            .map(Graph::of)
            .map_err(|stop| self.script.stopped(&stop, 0, &self.host.0, options.settings()))
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.trace.lines(self.script.rule_set()).join("\n"))
    }
}

/// A step or an undo. It displays as `grow at a=x, b=y`, or as `undo back to the start`.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    rules: &'a RuleSet,
    next: &'a TraceMove,
}

impl<'a> Move<'a> {
    /// If it is a step, its rule as a program would call it: `grow`, `grow(2)` or `all grow`.
    pub fn rule(self) -> Option<String> {
        self.next.call(self.rules)
    }

    /// Each node of the rule's `lhs`, with the name of the host node that it matched. An `all` has none.
    pub fn at(self) -> Vec<(&'a str, String)> {
        let MoveKind::Step { part, at, .. } = &self.next.kind else { return Vec::new() };
        let pairs = self.rules.rules[part.rule].span.lhs.nodes.iter().zip(at);
        pairs.map(|(node, at)| (node.name.as_str(), at.text())).collect()
    }

    /// Which of the matches on those nodes it is, from 1. Only parallel edges make more than one.
    pub fn nth(self) -> u64 {
        if let MoveKind::Step { nth, .. } = self.next.kind { nth } else { 1 }
    }

    /// If it is an undo: it returns to the graph as it was after this many moves.
    pub fn undo_to(self) -> Option<usize> {
        if let MoveKind::Undo { to } = self.next.kind { Some(to) } else { None }
    }

    /// The call of the atomic program in which it is made, if there is one.
    pub fn atomic(self) -> Option<String> {
        self.next.atomic.as_ref().map(|program| program.program_text(self.rules))
    }
}

impl fmt::Display for Move<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.next.describe(self.rules))
    }
}
