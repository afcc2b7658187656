//! Matching and rewriting the current graph, and taking that back.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::context::{Done, Repl, in_session_terms};
use super::narrator::{MOST_ITEMS_TOLD, Narrator};
use super::state::{Run, State, TakenStep};
use crate::api::{Graph, Options, Outcome, Stop};
use crate::diagnostic::plural;
use crate::terminal::watch::{run_progress, watched};

impl Repl<'_> {
    pub(super) fn run(&mut self, text: &str) -> Done {
        let start = self.host()?;
        let (program, options) = (self.program(text)?, self.options.clone());
        self.advance(Run { start, program, options, stop: Stop::Succeeded, is_paused: false }, 0)
    }

    /// A run is reproducible, so `main` goes on by running again for one step more.
    pub(super) fn step_main(&mut self) -> Done {
        let paused = self.state.last_run.as_ref().filter(|run| run.is_paused);
        let (start, program, seed, taken) = match paused {
            Some(run) => {
                let taken = run.options.max_steps.unwrap_or_default();
                (run.start.clone(), run.program.clone(), run.options.seed, taken)
            }
            None => (self.host()?, self.state.script.main(), self.options.seed, 0),
        };
        let options = Options { seed, max_steps: Some(taken + 1), ..self.options.clone() };
        self.advance(Run { start, program, options, stop: Stop::Succeeded, is_paused: true }, taken)
    }

    /// Carries out a run, of which so many steps have been told before.
    fn advance(&mut self, mut run: Run, skipped: u64) -> Done {
        self.failure = None;
        let (mut graph, mut narrator) =
            (run.start.clone(), Narrator::new(skipped, &run.program, &run.start));
        let outcome = watched(self.console, Some(run_progress), || {
            run.program.follow(&mut graph, &run.options, &mut narrator)
        });
        let Outcome { stop, steps, .. } = outcome;
        let is_stepping = run.is_paused;
        let is_error = match stop {
            Stop::Error | Stop::OtherLimit | Stop::OutOfMemory => true,
            Stop::SizeLimit | Stop::Interrupted => is_stepping && steps <= skipped,
            Stop::Succeeded | Stop::Failed | Stop::StepLimit => false,
        };
        if let Some(error) = outcome.error().filter(|_| is_error) {
            let exit = self.console.refuse(error);
            if steps > skipped {
                let steps = plural(steps, "step");
                self.console
                    .say(format!("That was after {steps}. The current graph is as it was."));
            }
            return Err(exit);
        }

        self.narrate(&narrator, &outcome)?;
        self.console.report(outcome.warnings());
        if let Some(error) = outcome.error().filter(|_| stop == Stop::SizeLimit) {
            self.console.refuse(error);
        }
        let is_unchanged = skipped == 0 && steps == outcome.undone;
        match stop {
            _ if !is_stepping => self.print(in_session_terms(&outcome.summary(&graph, None)))?,
            _ if steps == 0 => self.print("`main` has no step to take")?,
            Stop::Succeeded => self.print("`main` has finished")?,
            Stop::Failed => self.print("`main` has failed")?,
            _ => {}
        }
        if is_unchanged || stop == Stop::Failed {
            self.suggest_why(&outcome)?;
        }
        run.is_paused &= stop == Stop::StepLimit;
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
        let last_step = only.map(|parts| Arc::new(TakenStep { host, parts }));
        (run.options.max_steps, run.stop) = (Some(steps), stop);
        let last_run = Some(Arc::new(run));
        self.commit(State { last_run, last_step, ..self.state.with_graph(graph) });
        self.failure = outcome.failure().cloned();
        Ok(())
    }

    pub(super) fn step(&mut self, rule: &str, number: Option<u64>) -> Done {
        let (script, host) = (&self.state.script, self.host()?);
        let is_drawn = self.options.seed.is_some() && script.rule(rule).is_ok();
        let is_vast = rule.starts_with("all ") && host.0.size() > MOST_ITEMS_TOLD;
        if number.is_none() && (is_drawn || is_vast) {
            return self.run(rule);
        }
        let skip = number.map_or(0, |number| number - 1);
        let found = self.search(|options| script.open_step(rule, &host, "", skip, options))?;
        let Some(step) = found else {
            let Some(number @ 2..) = number else { return self.no_match(rule) };
            let message = format!("`{rule}` has fewer than {number} matches");
            return Err(self.console.usage(message, format!("`:matches {rule}` lists them")));
        };
        self.tell(&step.heading(), step.account())?;
        self.console.report(step.warnings());
        self.print_result(step.result())?;
        let last_step = Some(Arc::new(TakenStep { host, parts: step.parts().to_vec() }));
        self.commit(State { last_step, ..self.state.with_graph(step.result().clone()) });
        Ok(())
    }

    pub(super) fn matches(&self, text: &str, most: u64) -> Done {
        let (rule, host) = (self.rule_to_match(text)?, self.host()?);
        let (mut count, mut printed) = (0, Ok(()));
        let searched = watched(self.console, None, || {
            rule.for_each_match(&host, &self.options, |found| {
                count += 1;
                if count <= most {
                    printed = self.print(format!("{count}. {found}"));
                }
                let goes_on = count <= most && printed.is_ok();
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
        });
        printed.and(self.console.ok(searched))?;
        match count {
            0 => self.no_match(text),
            _ if count > most => {
                self.print(format!("… and more; `:matches {text} N` lists up to N"))
            }
            _ => Ok(()),
        }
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

    fn travelled(&mut self, verb: &str, command: &str, before: Option<Graph>) -> Done {
        self.failure = None;
        self.print(format!("{verb} `{command}`"))?;
        let changed = self.state.graph().filter(|now| before.is_none_or(|old| !old.is(now)));
        changed.map_or(Ok(()), |graph| self.print_result(graph))
    }
}
