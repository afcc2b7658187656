//! Matching and rewriting the current graph, and taking that back.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use super::state::{Run, State, TakenStep};
use super::{Done, Repl};
use crate::cli::console::Exit;
use crate::cli::watch::{run_progress, watched};
use crate::diagnostic::{Problem, plural};
use crate::engine::{
    self, CompiledRule, Monitor, Observer, Outcome, Settings, Stepper, StopReason,
};
use crate::explain::{self, Account, MatchNamer, PendingAccount, effect, joined};
use crate::graph::{Graph, Journal, Matching};
use crate::limits::MAX_GRAPH_SIZE;
use crate::rule::{Program, Rule};
use crate::session::choose::find_match;
use crate::session::{stop_problem, summary};

/// A run of up to so many steps is told step by step, and a longer one rule by rule.
const MOST_STEPS_TOLD: u64 = 6;

/// Advice for the command line, reworded for the session.
pub fn in_session_terms(advice: &str) -> String {
    let terms = [
        ("--max-steps", ":limit steps"),
        ("--max-size", ":limit size"),
        ("--max-states", ":limit states"),
        ("psq why SCRIPT", ":why"),
    ];
    terms.iter().fold(advice.to_owned(), |advice, (flag, command)| advice.replace(flag, command))
}

enum Event {
    Step(Account),
    Undo(u64),
}

/// Keeps the accounts of the steps that follow the first `skipped`.
struct Narrator<'a> {
    rules: &'a [Rule],
    skipped: u64,
    steps: u64,
    pending: Option<PendingAccount<'a>>,
    events: Vec<Event>,
    first: Option<(usize, Matching)>,
}

impl Narrator<'_> {
    fn is_listening(&self) -> bool {
        self.steps > self.skipped && self.steps - self.skipped <= MOST_STEPS_TOLD
    }
}

impl Observer for Narrator<'_> {
    fn before_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        let (rule, matching) = (step.parts[0].rule, &step.matching);
        self.steps += 1;
        if self.is_listening() {
            self.first.get_or_insert_with(|| (rule, matching.clone()));
            self.pending = Some(PendingAccount::new(&self.rules[rule], graph, matching));
        }
    }

    fn after_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        let (_, comatch) = (step.parts[0].rule, &step.comatch);
        if let Some(pending) = self.pending.take() {
            self.events.push(Event::Step(pending.finish(graph, comatch)));
        }
    }

    fn after_undo(&mut self, _: &Graph, steps: u64) {
        if self.is_listening() {
            self.events.push(Event::Undo(steps));
        }
    }
}

impl Repl<'_> {
    pub(super) fn host(&self) -> Done<Arc<Graph>> {
        self.state.graph().cloned().ok_or_else(|| {
            let help = "type one, such as `graph g { a -> b }`, or `:load` a file";
            self.console.usage("there is no graph to work on yet", help)
        })
    }

    pub(super) fn rule_named(&self, name: &str) -> Done<usize> {
        self.state.script().rule_named(name).map_err(|problem| self.fail(problem))
    }

    pub(super) fn rules(&self) -> &[Rule] {
        &self.state.script().rule_set.rules
    }

    /// Empty text is `main`.
    pub(super) fn program(&self, text: &str) -> Done<Program> {
        let text = Some(text.trim()).filter(|text| !text.is_empty());
        self.console.attempt(|problems| self.state.session.program(text, "<input>", problems))
    }

    pub(super) fn report(&self, mut problem: Problem) {
        problem.help = problem.help.map(|help| in_session_terms(&help).into());
        self.console.report(&[problem]);
    }

    pub(super) fn report_stop(&self, stop: &StopReason, rule: usize, graph: &Graph) -> Exit {
        match stop_problem(stop, self.state.script(), rule, graph, self.settings) {
            Some(problem) => self.report(problem),
            None => self.console.say("interrupted"),
        }
        Exit::Error
    }

    /// Work that Ctrl-C can stop, after which it has no result.
    fn search<T>(&self, host: &Graph, work: impl FnOnce(&Monitor) -> T) -> Done<T> {
        let found = watched(self.console, Some(&|_| "searching".into()), |monitor| {
            let found = work(monitor);
            if monitor.should_stop() { Err(monitor.stop_reason()) } else { Ok(found) }
        });
        found.map_err(|stop| self.report_stop(&stop, 0, host))
    }

    pub(super) fn run(&mut self, text: &str) -> Done {
        let start = self.host()?;
        let (program, settings) = (self.program(text)?, self.settings);
        self.advance(
            Run { start, program, settings, stop: StopReason::Succeeded, is_paused: false },
            0,
        )
    }

    /// A run is reproducible, so `main` goes on by running again for one step more.
    pub(super) fn step_main(&mut self) -> Done {
        let paused = self.state.last_run.as_ref().filter(|run| run.is_paused);
        let (start, program, seed, taken) = match paused {
            Some(run) => {
                let taken = run.settings.max_steps.unwrap_or_default();
                (run.start.clone(), run.program.clone(), run.settings.seed, taken)
            }
            None => (self.host()?, self.state.script().main(), self.settings.seed, 0),
        };
        let settings = Settings { seed, max_steps: Some(taken + 1), ..self.settings };
        self.advance(
            Run { start, program, settings, stop: StopReason::Succeeded, is_paused: true },
            taken,
        )
    }

    /// Carries out a run, of which so many steps have been told before.
    fn advance(&mut self, mut run: Run, skipped: u64) -> Done {
        let session = self.state.session.clone();
        let rule_set = &session.script.rule_set;
        let mut graph = Graph::clone(&run.start);
        let (pending, events, first) = Default::default();
        let mut narrator =
            Narrator { rules: &rule_set.rules, skipped, steps: 0, pending, events, first };
        let outcome = watched(self.console, Some(&run_progress), |monitor| {
            engine::run(rule_set, &run.program, &mut graph, run.settings, monitor, &mut narrator)
        });
        let Outcome { stop, steps, last_rule, .. } = &outcome;
        let is_stepping = run.is_paused;
        let is_error = match stop {
            StopReason::BadLabel(_) | StopReason::OutOfMemory => true,
            StopReason::SizeLimit { .. } | StopReason::Interrupted => {
                is_stepping && *steps <= skipped
            }
            _ => false,
        };
        if is_error {
            let exit = self.report_stop(stop, *last_rule, &graph);
            if *steps > skipped {
                self.console.say(format!(
                    "That was after {}. The current graph is as it was.",
                    plural(*steps, "step")
                ));
            }
            return Err(exit);
        }

        if steps - skipped <= MOST_STEPS_TOLD {
            narrator.events.iter().try_for_each(|event| match event {
                Event::Step(account) => self.tell(account),
                Event::Undo(steps) => self.print(format!("undo {}", plural(*steps, "step"))),
            })?;
        } else {
            self.tally(&outcome)?;
        }
        if matches!(stop, StopReason::SizeLimit { .. }) {
            self.report_stop(stop, *last_rule, &graph);
        }
        let is_unchanged = skipped == 0 && *steps == outcome.undone;
        match stop {
            _ if !is_stepping => self.print(in_session_terms(&summary(&outcome, &graph, None)))?,
            _ if *steps == 0 => self.print("`main` has no step to take")?,
            StopReason::Succeeded => self.print("`main` has finished")?,
            StopReason::Failed => self.print("`main` has failed")?,
            _ => {}
        }
        if is_unchanged {
            self.suggest_why(&outcome)?;
        }
        run.is_paused &= *stop == StopReason::StepLimit;
        if is_unchanged && !run.is_paused {
            return Ok(());
        }
        if is_stepping {
            self.print_result(&graph)?
        } else {
            self.print_if_small("", &graph)?
        }

        let host = self.host()?;
        let only = narrator.first.filter(|_| steps - skipped == 1);
        let last_step = only.map(|(rule, matching)| Rc::new(TakenStep { rule, host, matching }));
        (run.settings.max_steps, run.stop) = (Some(*steps), stop.clone());
        self.commit(State {
            last_run: Some(Rc::new(run)),
            last_step,
            ..self.state.with_graph(graph)
        });
        Ok(())
    }

    fn tell(&self, account: &Account) -> Done {
        self.print(self.palette.strong(&account.heading))?;
        let mut previous = None;
        for (deed, line) in &account.lines {
            let verb = if previous.replace(deed) == Some(deed) { "" } else { deed.verb() };
            self.print(format!("  {} {line}", self.palette.deed(*deed, &format!("{verb:10}"))))?;
        }
        Ok(())
    }

    fn tally(&self, outcome: &Outcome) -> Done {
        let applied = self.rules().iter().zip(&outcome.stats).filter(|(_, stats)| stats.steps > 0);
        applied.into_iter().try_for_each(|(rule, stats)| {
            let name = self.palette.strong(&rule.name);
            self.print(format!("{name} ×{}: each {}", stats.steps, effect(&rule.span)))
        })
    }

    fn suggest_why(&self, outcome: &Outcome) -> Done {
        let tried = self.rules().iter().zip(&outcome.stats);
        let idle = tried.filter(|(_, stats)| stats.failures > 0 && stats.steps == 0);
        match idle.map(|(rule, _)| rule).collect::<Vec<_>>()[..] {
            [] => Ok(()),
            [rule] => self.no_match(rule),
            ref rules => {
                let names = joined(rules.iter().map(|rule| format!("`{}`", rule.name)).collect());
                self.print(format!("{names} have no match; `:why RULE` says why"))
            }
        }
    }

    fn no_match(&self, Rule { name, .. }: &Rule) -> Done {
        self.print(format!("`{name}` has no match; `:why {name}` says why"))
    }

    pub(super) fn step(&mut self, name: &str, number: Option<u64>) -> Done {
        let (index, host) = (self.rule_named(name)?, self.host()?);
        if number.is_none() && self.settings.seed.is_some() {
            return self.run(name);
        }
        let rule = &self.rules()[index];
        let compiled = CompiledRule::new(rule);
        let earlier = number.map_or(0, |number| number - 1);
        let found =
            self.search(&host, |monitor| find_match(&compiled, &host, &[], earlier, monitor))?;
        let Some(matching) = found else {
            let Some(number @ 2..) = number else { return self.no_match(rule) };
            let message = format!("`{name}` has fewer than {number} matches");
            return Err(self.console.usage(message, format!("`:matches {name}` lists them")));
        };
        let pending = PendingAccount::new(rule, &host, &matching);
        let (mut graph, mut stepper) = (Graph::clone(&host), Stepper::describing());
        let max_size = self.settings.max_size.min(MAX_GRAPH_SIZE);
        stepper
            .step_at(
                &compiled,
                &[],
                &matching,
                &mut graph,
                &mut Journal::default(),
                max_size,
                &crate::engine::Monitor::new(),
            )
            .map_err(|stop| self.report_stop(&stop, index, &host))?;
        let heading = format!("{name} at {}", MatchNamer::new(rule, &host).name(&matching));
        self.tell(&Account { heading, ..pending.finish(&graph, &stepper.last_step().comatch) })?;
        self.print_result(&graph)?;
        let last_step = Some(Rc::new(TakenStep { rule: index, host, matching }));
        self.commit(State { last_step, ..self.state.with_graph(graph) });
        Ok(())
    }

    pub(super) fn matches(&self, name: &str, most: u64) -> Done {
        let (rule, host) = (&self.rules()[self.rule_named(name)?], self.host()?);
        let namer = MatchNamer::new(rule, &host);
        let (mut count, mut printed) = (0, Ok(()));
        let stop = watched(self.console, None, |monitor| {
            let _ = CompiledRule::new(rule).for_each_match(&host, &[], monitor, |matching| {
                count += 1;
                if count <= most {
                    printed = self.print(format!("{count}. {}", namer.name(matching)));
                }
                let goes_on = count <= most && printed.is_ok() && !monitor.should_stop();
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            monitor.should_stop().then(|| monitor.stop_reason())
        });
        printed?;
        match stop {
            Some(stop) => Err(self.report_stop(&stop, 0, &host)),
            None if count == 0 => self.no_match(rule),
            None if count > most => {
                self.print(format!("… and more; `:matches {name} N` lists up to N"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn why(&self, name: &str) -> Done {
        let (rule, host) = (self.rule_named(name)?, self.host()?);
        let answer = self.search(&host, |monitor| {
            explain::why(self.state.script(), rule, &host, monitor, self.palette.is_on)
        })?;
        answer.map_or(Ok(()), |answer| self.print(answer.text.trim_end()))
    }

    pub(super) fn undo(&mut self) -> Done {
        let before = self.state.graph().cloned();
        match self.timeline.undo(&mut self.state) {
            Some(command) => self.travelled("undid", &command, before),
            None if self.timeline.has_forgotten => {
                self.print("older commands can no longer be undone")
            }
            None => self.print("there is nothing to undo"),
        }
    }

    pub(super) fn redo(&mut self) -> Done {
        let before = self.state.graph().cloned();
        match self.timeline.redo(&mut self.state) {
            Some(command) => self.travelled("redid", &command, before),
            None => self.print("there is nothing to redo"),
        }
    }

    fn travelled(&self, verb: &str, command: &str, before: Option<Arc<Graph>>) -> Done {
        self.print(format!("{verb} `{command}`"))?;
        let changed =
            self.state.graph().filter(|now| before.is_none_or(|old| !Arc::ptr_eq(&old, now)));
        changed.map_or(Ok(()), |graph| self.print_result(graph))
    }
}
