//! Single searches and single steps, as exploration and `psq step` ask for them.

use std::ops::ControlFlow;

use super::audit::Audit;
use super::compare::identical;
use super::replay::is_refusal;
use crate::engine::{CompiledRule, Monitor, Part, Stepper, StopReason, Tuning};
use crate::graph::{Journal, Label};
use crate::random::{self, Dice, Features, Sample, Tally};

const MAX_SIZE: u64 = 2000;

/// Runs a test on a rule, its audit on a host where its `lhs` lies, and its arguments.
fn on_a_rule(dice: &mut Dice, test: impl Fn(&[CompiledRule], &Audit, Vec<Label>)) {
    let features = Features { is_gentle: dice.one_in(2), ..Features::ALL }.some(dice);
    let arguments = vec![Label::Int(1); dice.pick(&[0, 0, 0, 1, 2])];
    let sample = Sample { text: random::draft(dice, "r0", arguments.len(), features) };
    let (script, monitor) = (random::script(&sample.text), Monitor::new());
    let rule = &script.rule_set.rules[0];
    let (mut host, _) = random::host_for(dice, &rule.span.lhs, features);
    random::grow(&mut host, 4, 8, features, dice);
    let tuning = if dice.one_in(8) { Tuning::SHIPPED } else { Tuning::TINY };
    random::hub(&mut host, dice.up_to(2) * tuning.few as usize, features, dice);
    let audit = Audit::new(&script.rule_set, &host, sample.on(&host), &monitor);
    test(&[CompiledRule::tuned(rule, tuning)], &audit, arguments);
}

#[test]
fn all_matches_are_those_of_the_literal_matcher() {
    let count = Tally::default();
    random::check(1000, |dice| {
        on_a_rule(dice, |compiled, audit, arguments| {
            let expected = audit.matches(0, &(0, arguments.clone()));
            if audit.is_given_up() {
                return;
            }
            let mut found = Vec::new();
            let _ =
                compiled[0].for_each_match(&audit.graphs[0], &arguments, &Monitor::new(), |it| {
                    found.push(it.clone());
                    ControlFlow::Continue(())
                });
            found.sort();
            assert_eq!(found, *expected, "{}", audit.text);
            count.add(found.len());
        });
    });
    count.at_least(2000);
}

#[test]
fn a_streamed_step_at_all_matches_is_that_of_the_glued_rule() {
    let glued = Tally::default();
    random::check(300, |dice| {
        on_a_rule(dice, |compiled, audit, arguments| {
            let part = |matching| Part { rule: 0, arguments: arguments.clone(), matching };
            let calls = [(0, arguments.clone())];
            let parts: Vec<Part> = audit.matches(0, &calls[0]).iter().cloned().map(part).collect();
            let expected = (!parts.is_empty()).then(|| audit.result(0, &parts));
            if audit.is_given_up() {
                return;
            }
            let (mut graph, journal) = (audit.graphs[0].clone(), &mut Journal::default());
            match (
                Stepper::default().step_all(
                    compiled,
                    &calls,
                    &mut graph,
                    journal,
                    MAX_SIZE,
                    &Monitor::new(),
                ),
                expected,
            ) {
                (Ok(false), None) => {}
                (Ok(true), Some(Ok(expected))) => {
                    expected.assert_is(&graph, || audit.text.clone());
                    glued.add(parts.len() > 1);
                }
                (Err(stop), Some(_)) => {
                    let is_right = is_refusal(&stop, audit, 0, &parts, MAX_SIZE);
                    assert!(is_right || audit.is_given_up(), "{stop:?} in\n{}", audit.text);
                }
                (taken, _) => panic!("{taken:?} is wrong in\n{}", audit.text),
            }
        });
    });
    glued.at_least(30);
}

#[test]
fn a_step_at_any_matches_is_that_of_the_glued_rule() {
    let [glued, conflicts] = [(); 2].map(|()| Tally::default());
    random::check(1000, |dice| {
        let choice = dice.branch();
        on_a_rule(dice, |compiled, audit, arguments| {
            let (matches, mut choice) = (audit.matches(0, &(0, arguments.clone())), choice.clone());
            for size in [1, 2, 2, 3, 6].into_iter().filter(|_| !matches.is_empty()) {
                let part = |matching| Part { rule: 0, arguments: arguments.clone(), matching };
                let parts: Vec<Part> = (0..size).map(|_| part(choice.pick(&matches))).collect();
                let (expected, mut graph) = (audit.result(0, &parts), audit.graphs[0].clone());
                if audit.is_given_up() {
                    return;
                }
                let (mut stepper, journal) = (Stepper::default(), &mut Journal::default());
                let taken =
                    stepper.step(compiled, &parts, &mut graph, journal, MAX_SIZE, &Monitor::new());
                let context = || format!("at {parts:?} in\n{}", audit.text);
                match (taken, expected) {
                    (Ok(_), Ok(expected)) => {
                        expected.assert_is(&graph, context);
                        glued.add(size > 1);
                    }
                    (Ok(_), Err(error)) => panic!("it is taken despite {error:?} {}", context()),
                    (Err(stop), _) => {
                        let is_right = is_refusal(&stop, audit, 0, &parts, MAX_SIZE);
                        assert!(is_right || audit.is_given_up(), "{stop:?} is wrong {}", context());
                        assert!(identical(&graph, &audit.graphs[0]), "it changed {}", context());
                        conflicts.add(matches!(stop, StopReason::Conflict(_)));
                    }
                }
            }
        });
    });
    glued.at_least(500);
    conflicts.at_least(200);
}
