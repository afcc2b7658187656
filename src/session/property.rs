//! Checking `satisfies` and `violates`, and the reports on an exploration that has no answer.

use super::narrate::abridged;
use super::stops::stop_problem;
use crate::check::{Expect, Script};
use crate::diagnostic::{Code, Place, Problem};
use crate::engine::{Monitor, Settings};
use crate::explore::{self, Error, Limit, Options, Progress};
use crate::graph::iso::Keys;
use crate::rule::Formula;

/// How many statements of a graph a report shows.
pub(super) const SHOWN: usize = 40;

/// What an `expect` that explores needs beyond the settings of a run.
pub struct Exploring<'a> {
    pub max_states: Option<u32>,
    pub watch: &'a mut dyn FnMut(Progress),
}

/// `formula` is where the formula is written, if there is one.
pub fn exploration_problem(error: &Error, script: &Script, formula: &Option<Place>) -> Problem {
    match error {
        Error::Step { stop, trace } => {
            let problem = stop_problem(stop, script, 0, &trace.end, Settings::default());
            match trace.lines(&script.rule_set).join("\n") {
                lines if lines.is_empty() => problem,
                lines => problem.note(format!("a shortest trace to it:\n{lines}")),
            }
        }
        Error::UsesName(found) => {
            let message = match found.rule {
                Some(rule) => format!("`{}` cannot be explored: it uses `@name`", script.rule_set.rules[rule].name),
                None => "`@name` cannot be used in an exploration".to_owned(),
            };
            Problem::error(Code::NotExplorable, message)
                .at_origin(&found.origin.0, "this uses `@name`")
                .note("graphs that differ only in the names of their nodes are one state")
                .with_help("put the name in a label or an attribute first, with a run of its own")
        }
        Error::FormulaTooLarge => Problem::error(Code::Limit, "the formula is too large to check")
            .at_origin(formula, "this formula")
            .note("the work can double with each `next`, `always`, `eventually` and `until` that is said of one run")
            .with_help("check its parts one by one, or set them apart with `some` or `every`"),
    }
}

/// Returns the report unless the formula is known to hold exactly if it should.
pub(super) fn check_property(
    expect: &Expect,
    (formula, place, should_hold): (&Formula, &Place, bool),
    script: &Script,
    settings: Settings,
    Exploring { max_states, watch }: Exploring,
    monitor: &Monitor,
) -> Option<Problem> {
    let options = Options {
        max_states,
        max_steps: settings.max_steps,
        max_size: settings.max_size,
        keys: Keys::only(script.spelled_keys.iter().cloned()),
        formula: Some(formula.clone()),
        ..Options::default()
    };
    let at_program =
        |problem: Problem| problem.at(expect.program_place.clone(), "while exploring this");
    let found = match explore::explore(
        &script.rule_set,
        &expect.program,
        &expect.host.graph,
        &options,
        monitor,
        watch,
    ) {
        Ok(found) if found.holds == Some(should_hold) => return None,
        Ok(found) => found,
        Err(error) => {
            return Some(at_program(exploration_problem(&error, script, &Some(place.clone()))));
        }
    };
    let failed = |message: &str, label: &str| {
        Problem::error(Code::ExpectFailed, message).at(place.clone(), label)
    };
    Some(match (&found.counterexample, found.limit) {
        (Some(run), _) if run.trace.moves.is_empty() => {
            failed("the formula does not hold", "this is false").note(run.moral())
        }
        (Some(run), _) => failed("the formula does not hold", "some run breaks this")
            .note(format!(
                "a run that shows it:\n{}\n{}",
                run.trace.lines(&script.rule_set).join("\n"),
                run.moral()
            ))
            .note(format!("it comes to {}", abridged(&run.trace.end, SHOWN)))
            .with_help("`psq explore --check FORMULA -o run.html` steps through it"),
        (None, Some(limit)) => {
            let code = if limit == Limit::Interrupted { Code::Interrupted } else { Code::Limit };
            let message =
                format!("it is unknown whether the formula holds: {}", limit.explain(&options));
            at_program(Problem::error(code, message))
                .note(format!("the search had found {}", found.counts()))
        }
        (None, None) => {
            failed("the formula was expected to be violated", "every run satisfies this")
                .note(format!("the search is complete, with {}", found.counts()))
        }
    })
}
