//! A run: one program on one graph.

use std::time::Instant;

use fastrand::Rng;

use super::control::{Control, Verdict};
use super::search::{Finder, Found};
use super::step::{Editor, Stepper};
use super::{
    CompiledRule, Monitor, Observer, Outcome, Part, RuleStats, Settings, Step, StopReason,
};
use crate::graph::{Change, Graph, Journal, Matching};
use crate::limits::MAX_GRAPH_SIZE;
use crate::rule::{Program, RuleSet};

/// Runs a program, rewriting the graph in place.
pub fn run(
    rules: &RuleSet,
    program: &Program,
    graph: &mut Graph,
    settings: Settings,
    monitor: &Monitor,
    observer: &mut dyn Observer,
) -> Outcome {
    let mut machine = Machine {
        rules,
        graph,
        settings: Settings { max_size: settings.max_size.min(MAX_GRAPH_SIZE), ..settings },
        monitor,
        observer,
        rng: settings.seed.map(Rng::with_seed),
        matchers: rules.rules.iter().map(|_| None).collect(),
        changes: Vec::new(),
        trim_at: SHORT_LOG,
        journal: Journal::default(),
        stepper: Stepper::default(),
        matching: Matching::default(),
        outcome: Outcome {
            stop: StopReason::Succeeded,
            last_rule: 0,
            steps: 0,
            undone: 0,
            failure: None,
            #[cfg(test)]
            compactions: 0,
            stats: vec![RuleStats::default(); rules.rules.len()],
        },
    };
    match Control::new(rules, program).run(&mut machine) {
        Ok(true) => machine.outcome,
        Ok(false) => Outcome { stop: StopReason::Failed, ..machine.outcome },
        Err(stop) => Outcome { stop: *stop, ..machine.outcome },
    }
}

/// The log of changes is left alone up to this length.
const SHORT_LOG: usize = if cfg!(test) { 16 } else { 2048 };

/// A rule that the run has tried.
struct Matcher {
    rule: CompiledRule,
    /// Dropped if it falls so far behind that starting afresh is cheaper than catching up.
    finder: Option<Finder>,
    /// How much of the log the finder has taken in.
    heard: usize,
}

/// The state of a run, and the things that control can do with it.
pub(super) struct Machine<'a> {
    rules: &'a RuleSet,
    graph: &'a mut Graph,
    settings: Settings,
    monitor: &'a Monitor,
    observer: &'a mut dyn Observer,
    rng: Option<Rng>,
    matchers: Vec<Option<Box<Matcher>>>,
    /// The changes that some finder has yet to hear of. Each listens only when its rule is tried.
    changes: Vec<Change>,
    trim_at: usize,
    journal: Journal,
    stepper: Stepper,
    matching: Matching,
    outcome: Outcome,
}

impl Machine<'_> {
    /// One step of a rule, if it has a match.
    #[inline(always)]
    pub fn apply(&mut self, rule: usize) -> Verdict {
        if self.settings.is_timed { self.apply_timed(rule) } else { self.find_and_step(rule) }
    }

    #[cold]
    fn apply_timed(&mut self, rule: usize) -> Verdict {
        let start = Instant::now();
        let verdict = self.find_and_step(rule);
        self.outcome.stats[rule].time += start.elapsed();
        verdict
    }

    fn find_and_step(&mut self, rule: usize) -> Verdict {
        let Some(Matcher { rule: CompiledRule { query, .. }, finder: Some(finder), heard }) =
            self.matchers[rule].as_deref_mut()
        else {
            self.start_finder(rule);
            return self.find_and_step(rule);
        };
        finder.follow(&self.changes[*heard..], query, self.graph);
        *heard = self.changes.len();
        let (found, tries) =
            finder.find(query, self.graph, self.monitor, self.rng.as_mut(), &mut self.matching);
        let stats = &mut self.outcome.stats[rule];
        stats.candidates += tries;
        match found {
            Found::Nothing => {
                stats.failures += 1;
                Ok(false)
            }
            Found::Match if !self.monitor.should_stop() => self.step(rule),
            _ => Err(Box::new(self.monitor.stop_reason())),
        }
    }

    #[cold]
    fn start_finder(&mut self, rule: usize) {
        let compile = || {
            Box::new(Matcher {
                rule: CompiledRule::new(&self.rules.rules[rule]),
                finder: None,
                heard: 0,
            })
        };
        let matcher = self.matchers[rule].get_or_insert_with(compile);
        matcher.finder = Some(Finder::new(&matcher.rule.query, self.graph, self.rng.is_some()));
        matcher.heard = self.changes.len();
    }

    /// Takes the step at the match that was just found.
    #[inline(never)]
    fn step(&mut self, rule: usize) -> Verdict {
        let effect = &self.matchers[rule].as_ref().expect("it found the match").rule.effect;
        self.outcome.last_rule = rule;
        if self.settings.max_steps == Some(self.outcome.steps) {
            return Err(Box::new(StopReason::StepLimit));
        }
        self.stepper.prepare(effect, self.graph, &self.matching, self.settings.max_size).map_err(
            |mut stop| {
                if let StopReason::BadLabel(error) = &mut stop {
                    error.at.iter_mut().for_each(|at| at.rule = rule);
                }
                stop
            },
        )?;
        let mut step = Step {
            parts: vec![Part { rule, arguments: Vec::new(), matching: self.matching.clone() }],
            matching: self.matching.clone(),
            ..Step::default()
        };
        self.observer.before_step(self.graph, &step);
        let mut editor =
            Editor { graph: self.graph, journal: &mut self.journal, changes: &mut self.changes };
        self.stepper.commit(effect, &mut editor, &self.matching);
        step.comatch = self.stepper.comatch.clone();
        let span = &self.rules.rules[rule].span;
        step.node_origins = span
            .node_members()
            .iter()
            .map(|all| all.iter().map(|&x| span.kept_nodes[x].kept.original).collect())
            .collect();
        step.edge_origins = span
            .edge_members()
            .iter()
            .map(|all| all.iter().map(|&x| span.kept_edges[x].kept.original).collect())
            .collect();
        self.observer.after_step(self.graph, &step);
        self.outcome.stats[rule].steps += 1;
        self.outcome.steps += 1;
        self.monitor.publish(self.outcome.steps, self.graph);
        if self.changes.len() > self.trim_at {
            self.trim_log();
        }
        Ok(true)
    }

    #[cold]
    fn trim_log(&mut self) {
        let fresh_start = SHORT_LOG + (self.graph.node_bound() + self.graph.edge_bound()) / 4;
        let oldest_worth_hearing = self.changes.len().saturating_sub(fresh_start);
        let mut start = self.changes.len();
        for matcher in self.matchers.iter_mut().flatten() {
            if matcher.heard < oldest_worth_hearing {
                matcher.finder = None;
            } else if matcher.finder.is_some() {
                start = start.min(matcher.heard);
            }
        }
        self.changes.drain(..start);
        self.matchers
            .iter_mut()
            .flatten()
            .for_each(|matcher| matcher.heard = matcher.heard.saturating_sub(start));
        self.trim_at = self.changes.len() * 3 / 2 + SHORT_LOG + self.matchers.len();
    }

    /// Runs a body, and undoes it if it fails. Unless `is_needed`, a body that fails changes nothing.
    #[inline]
    pub fn guard(&mut self, is_needed: bool, body: impl FnOnce(&mut Self) -> Verdict) -> Verdict {
        if is_needed { self.undoing(body, |succeeded| !succeeded) } else { body(self) }
    }

    /// Runs a body, and undoes it if `should_undo` says so of its success.
    pub fn undoing(
        &mut self,
        body: impl FnOnce(&mut Self) -> Verdict,
        should_undo: fn(bool) -> bool,
    ) -> Verdict {
        let (checkpoint, standing) = (self.journal.open(self.graph), self.standing());
        let succeeded = body(self)?;
        let steps = self.standing() - standing;
        if steps > 0 && should_undo(succeeded) {
            self.journal.undo(checkpoint, self.graph, |change| self.changes.push(change));
            self.outcome.undone += steps;
            self.observer.after_undo(self.graph, steps);
        } else {
            self.journal.commit(checkpoint, self.graph);
        }
        Ok(succeeded)
    }

    /// How many steps have been taken and not undone.
    #[inline]
    pub fn standing(&self) -> u64 {
        self.outcome.steps - self.outcome.undone
    }

    #[inline]
    pub fn heed_monitor(&self) -> Result<(), Box<StopReason>> {
        if self.monitor.should_stop() { Err(Box::new(self.monitor.stop_reason())) } else { Ok(()) }
    }

    /// A random order of so many alternatives, if the run is random.
    #[inline]
    pub fn shuffled(&mut self, count: usize) -> Option<Vec<usize>> {
        let rng = self.rng.as_mut()?;
        let mut order: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut order);
        Some(order)
    }

    /// Differs between two moments if anything was drawn between them.
    pub fn random_state(&self) -> Option<u64> {
        self.rng.as_ref().map(Rng::get_seed)
    }
}
