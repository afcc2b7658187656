//! Runs of many steps, in which what the engine remembers must follow what other rules change.

use super::audit::Audit;
use super::compare::{contents, identical};
use super::replay::confirm;
use crate::engine::{Monitor, Settings, StopReason, Tuning, Unobserved, run};
use crate::random::{self, Dice, Features, Sample, Shape, Tally};

#[derive(Clone, Copy)]
struct Trial {
    cases: u32,
    features: Features,
    shape: Shape,
    rules: usize,
    nodes: usize,
    tuning: Tuning,
    is_seeded: bool,
    max_steps: u64,
}

const USUAL: Trial = Trial {
    cases: 150,
    features: Features::ALL,
    shape: Shape::Loop,
    rules: 5,
    nodes: 6,
    tuning: Tuning::TINY,
    is_seeded: false,
    max_steps: 60,
};

#[derive(Default)]
struct Seen {
    steps: Tally,
    /// The steps after which the graph is another.
    changes: Tally,
    glued: Tally,
    undone: Tally,
    failures: Tally,
    conflicts: Tally,
    bad_labels: Tally,
    compactions: Tally,
}

impl Trial {
    fn run(self) -> Seen {
        let seen = Seen::default();
        random::check(self.cases, |dice| self.audit(dice, &seen));
        seen
    }

    fn audit(self, dice: &mut Dice, seen: &Seen) {
        let features = self.features.some(dice);
        let sample = Sample::new(&mut dice.branch(), self.rules, self.shape, features);
        let mut graph = random::host(dice, self.nodes, features);
        // One hub is past the threshold, and one is about to cross it.
        let few = self.tuning.few as usize;
        random::hub(&mut graph, few + few / 2, features, dice);
        random::hub(&mut graph, few - few / 8, features, dice);
        let settings = Settings {
            seed: self.is_seeded.then(|| dice.below(1000) as u64),
            max_steps: Some(self.max_steps),
            max_size: graph.size() + 40,
            tuning: self.tuning,
            ..Settings::default()
        };
        let (script, monitor) = (random::script(&sample.text), &Monitor::new());
        let (rules, main) = (&script.rule_set, &script.main());
        let mut audit =
            Audit::new(rules, &graph, format!("{}{settings:?}\n", sample.on(&graph)), monitor);
        let mut unobserved = graph.clone();
        let outcome = run(rules, main, &mut graph, settings, monitor, &mut audit);
        assert!(graph.size() <= settings.max_size, "it is too large {}", audit.story());
        if !audit.is_given_up() {
            confirm(&audit, main, settings, &outcome, &graph);
        }
        if audit.is_given_up() {
            return;
        }
        let quiet = run(rules, main, &mut unobserved, settings, monitor, &mut Unobserved);
        let is_alike = quiet.stop == outcome.stop && contents(&unobserved) == contents(&graph);
        assert!(is_alike, "without an observer it ends otherwise {}", audit.story());

        seen.steps.add(outcome.steps);
        seen.glued.add(audit.steps.iter().filter(|(_, step)| step.is_glued).count());
        let results = audit.steps.iter().zip(&audit.graphs[1..]);
        seen.changes
            .add(results.filter(|((from, _), to)| !identical(&audit.graphs[*from], to)).count());
        seen.undone.add(outcome.undone);
        seen.failures.add(outcome.stats.iter().map(|stats| stats.failures).sum::<u64>());
        seen.conflicts.add(matches!(outcome.stop, StopReason::Conflict(_)));
        seen.bad_labels.add(matches!(outcome.stop, StopReason::BadLabel(_)));
        seen.compactions.add(outcome.compactions);
    }
}

#[test]
fn programs_do_what_their_definition_says() {
    let seen = Trial { cases: 300, shape: Shape::Nested, rules: 4, nodes: 5, ..USUAL }.run();
    seen.steps.at_least(1000);
    seen.undone.at_least(200);
}

#[test]
fn seeded_programs_do_what_their_definition_says() {
    let seen = Trial { shape: Shape::Nested, rules: 4, is_seeded: true, ..USUAL }.run();
    seen.steps.at_least(500);
}

#[test]
fn long_runs_miss_no_match() {
    let seen = Trial { cases: 250, ..USUAL }.run();
    seen.steps.at_least(3000);
    seen.failures.at_least(3000);
    seen.glued.at_least(200);
    seen.conflicts.at_least(5);
    seen.bad_labels.at_least(1);
    seen.changes.at_least(1500);
}

#[test]
fn seeded_runs_miss_no_match() {
    Trial { is_seeded: true, ..USUAL }.run().steps.at_least(2000);
}

/// Steps of several parts often end a run with a conflict, so here there are none.
#[test]
fn queries_paths_and_rankings_follow_what_other_rules_change() {
    let features = Features { each: false, all: false, overlaps: false, ..Features::ALL };
    for is_seeded in [false, true] {
        let trial =
            Trial { cases: 60, features, rules: 6, nodes: 9, max_steps: 120, is_seeded, ..USUAL };
        trial.run().steps.at_least(1500);
    }
}

#[test]
fn keys_that_read_several_pieces_choose_the_best_of_all_matches() {
    let features = Features { each: false, overlaps: false, ..Features::ALL };
    // The literal construction tries every triple of nodes, so the hubs must be small.
    Trial { cases: 60, features, shape: Shape::Pairs, rules: 2, ..USUAL }
        .run()
        .changes
        .at_least(200);
}

#[test]
fn rounds_of_all_read_their_neighbours_as_they_are_now() {
    let features = Features { each: false, overlaps: false, ..Features::ALL };
    let seen =
        Trial { cases: 100, features, shape: Shape::Rounds, rules: 2, nodes: 8, ..USUAL }.run();
    seen.glued.at_least(400);
    seen.conflicts.at_least(3);
    seen.bad_labels.at_least(1);
}

#[test]
fn runs_miss_no_match_at_the_shipped_thresholds() {
    for is_seeded in [false, true] {
        let trial = Trial { cases: 25, nodes: 30, tuning: Tuning::SHIPPED, is_seeded, ..USUAL };
        trial.run().steps.at_least(250);
    }
}

#[test]
fn undo_survives_a_journal_that_was_compacted() {
    let seen =
        Trial { cases: 40, shape: Shape::Undone, rules: 3, nodes: 2, max_steps: 250, ..USUAL }
            .run();
    seen.undone.at_least(200);
    seen.compactions.at_least(5);
}
