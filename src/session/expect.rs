//! Checking an `expect`.

use super::narrate::abridged;
use super::property::{Exploring, SHOWN, check_property};
use super::stops::stop_problem;
use crate::check::{Claim, Expect, Script};
use crate::diagnostic::{Code, Problem};
use crate::engine::{self, Monitor, Settings, StopReason, Unobserved};
use crate::explain;
use crate::graph::{Graph, iso};

/// Runs an `expect`, and returns the report if it does not hold.
pub fn check_expect(
    expect: &Expect,
    script: &Script,
    settings: Settings,
    exploring: Exploring,
    monitor: &Monitor,
) -> Option<Problem> {
    let wanted = match &expect.claim {
        Claim::Gives(wanted) => Some(wanted),
        Claim::Fails => None,
        Claim::Property { formula, place, holds } => {
            return check_property(
                expect,
                (formula, place, *holds),
                script,
                settings,
                exploring,
                monitor,
            );
        }
    };
    let mut graph = Graph::clone(&expect.host.graph);
    let outcome = engine::run(
        &script.rule_set,
        &expect.program,
        &mut graph,
        settings,
        monitor,
        &mut Unobserved,
    );
    let failed = |message: &str| Problem::error(Code::ExpectFailed, message);
    let at_program =
        |problem: Problem, label: &str| problem.at(expect.program_place.clone(), label);
    let result = || format!("the result is {}", abridged(&graph, SHOWN));
    Some(match (&outcome.stop, wanted) {
        (StopReason::Failed, None) => return None,
        (StopReason::Succeeded, Some(wanted)) => {
            let difference = iso::difference(
                &graph,
                &wanted.graph,
                &iso::Keys::only(script.spelled_keys.iter().cloned()),
            )?
            .describe("the result", "the expected graph");
            failed(&format!("the result is not as expected: {difference}"))
                .at(wanted.place.clone(), "expected this")
                .note(result())
                .note(format!("expected was  {}", abridged(&wanted.graph, SHOWN)))
        }
        (StopReason::Succeeded, None) => {
            at_program(failed("the program was expected to fail"), "this succeeds").note(result())
        }
        (StopReason::Failed, Some(wanted)) => {
            let problem = at_program(failed("the program failed"), "this fails")
                .note(format!("the host is  {}", abridged(&graph, SHOWN)))
                .note(format!("expected was {}", abridged(&wanted.graph, SHOWN)));
            outcome.failure.iter().fold(problem, |problem, moment| {
                explain::failure(problem, &script.rule_set.rules, moment, &graph, monitor)
            })
        }
        (stop, _) => {
            let problem = stop_problem(stop, script, outcome.last_rule, &graph, settings);
            at_program(problem, "while running this")
        }
    })
}
