//! Random programs against the plain reference.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::common::{graphs_along, host, try_explore};
use super::reference::{Reference, code};
use crate::check::Script;
use crate::engine::{self, Monitor, Settings, StopReason, Unobserved};
use crate::explore::{Error, Options};
use crate::graph::iso::Keys;
use crate::random::{self, Features, Sample, Shape, Tally, script};
use crate::rule::{Connective, Formula, Modality, Program};

const RULES: &str = "
    graph host { x: a -> y: a -> z: b }
    rule ab { lhs { n: a }  rhs { n: b } }
    rule ba { lhs { n: b -> m }  rhs { n: a -> m } }
    rule bc { lhs { n: b }  rhs { n: c } }
    rule cut { lhs { n: ?x -> m: ?x }  rhs { n; m } }
    rule drop { lhs { n: c }  rhs { } }
    rule fuse { lhs { n: b; m: c }  rhs { n = m: b } }
    rule has_c { lhs { n: c }  rhs { n } }
    rule paint(?from, ?to) { lhs { n: ?from }  rhs { n: ?to } }
    rule flag { lhs { n {seen: ()} -> m: b }  rhs { n {seen: true} -> m } }
    rule spread { lhs { n: b }  rhs { n }  each { lhs { m: a -> n }  rhs { m: b -> n } } }
    rule busiest { lhs { n: a }  most @outdeg(n)  weight @indeg(n)  rhs { n: c } }
    rule push { lhs { n: ?x -> m: ?y }  rhs { n -> m: ?x } }
    rule bump { lhs { n: c; m: ?x -> n }  rhs { n; m: (?x + 1) -> n } }";

const CALLS: [&str; 16] = [
    "ab",
    "ba",
    "bc",
    "cut",
    "drop",
    "fuse",
    "has_c",
    "paint(?k, a)",
    "paint(b, ?k)",
    "flag",
    "spread",
    "busiest",
    "all ab",
    "all (bc | drop | push)",
    "all paint(?k, c)",
    "bump",
];

/// A program in which `?k` is in scope, and which may call those before it.
fn program_text(rng: &mut Rng, earlier: usize, depth: u32, may_break: bool) -> String {
    let kind = if depth == 0 { rng.u8(..10) } else { rng.u8(8..22) };
    let (number, flag) = (rng.usize(..CALLS.len()), rng.bool());
    let mut part = |may_break| program_text(rng, earlier, depth.saturating_sub(1), may_break);
    match kind {
        0 => if flag { "skip" } else { "fail" }.to_owned(),
        1 if may_break => "break".to_owned(),
        2..4 if earlier > 0 => {
            let argument = ["a", "?k", "@if(@exists({ n: c }), c, b)"][number % 3];
            format!("p{}({argument})", number % earlier)
        }
        1..10 => CALLS[number].to_owned(),
        10..13 => format!("({})!", part(true)),
        13 => format!("({})^{}", part(true), number % 4),
        14..20 => {
            let parts: Vec<String> = (0..2 + u8::from(flag)).map(|_| part(may_break)).collect();
            format!("({})", parts.join(if kind < 17 { " | " } else { "; " }))
        }
        _ => {
            let word = if flag { "try" } else { "if" };
            format!("({word} {} then {} else {})", part(false), part(may_break), part(may_break))
        }
    }
}

/// Holds exploration and a run to the reference. Returns which kinds of outcome there are.
fn compare(
    script: &Script,
    reference: &mut Reference,
    program: &Program,
    options: &Options,
    seed: u64,
) -> [bool; 5] {
    let expected = reference.outcomes(program, &[], &code(host(script)));
    let found = match try_explore(script, program, options).map_err(|error| *error) {
        Ok(found) => found,
        Err(Error::Step { trace, .. }) => {
            assert!(expected.errs);
            graphs_along(&trace, script);
            return [false, false, false, false, true];
        }
        Err(other) => panic!("{other:?}"),
    };
    let results: BTreeSet<_> = found.results().map(|graph| code(&graph)).collect();
    assert!(!expected.errs && found.is_complete() && results.len() == found.results().len());
    assert!(results == expected.successes.into_iter().map(|(graph, _)| graph).collect());
    assert_eq!(found.failure.is_some(), expected.fails);
    assert_eq!(found.endless.is_some(), expected.is_endless);
    let endless = found.endless.iter().map(|endless| &endless.trace);
    for trace in found.traces.iter().take(2).chain(&found.failure).chain(endless) {
        graphs_along(trace, script);
    }

    let mut graph = host(script).clone();
    let settings = Settings { seed: Some(seed), max_steps: Some(500), ..Settings::default() };
    let run = engine::run(
        &script.rule_set,
        program,
        &mut graph,
        settings,
        &Monitor::new(),
        &mut Unobserved,
    );
    match run.stop {
        StopReason::Succeeded => assert!(results.contains(&code(&graph))),
        StopReason::Failed => assert!(expected.fails),
        stop => assert!(stop == StopReason::StepLimit && expected.is_endless),
    }
    [
        results.len() > 1,
        expected.fails,
        expected.is_endless,
        expected.fails && !results.is_empty(),
        false,
    ]
}

#[test]
fn random_programs_have_the_outcomes_of_the_plain_reference() {
    let mut rng = Rng::with_seed(1);
    let mut text = RULES.to_owned();
    for index in 0..6 {
        let word = if index % 3 == 0 { "" } else { "atomic" };
        text += &format!(
            "\n{word} program p{index}(?k) {{ {} }}",
            program_text(&mut rng, index, 2, false)
        );
    }
    const COUNT: usize = 600;
    let bodies: Vec<String> =
        (0..COUNT).map(|index| program_text(&mut rng, 6, 2 + index as u32 % 3, false)).collect();
    for (index, body) in bodies.iter().enumerate() {
        let word = if index % 5 == 0 { "atomic" } else { "" };
        text += &format!(
            "\n{word} program q{index}(?k) {{ {body} }}\nprogram r{index} {{ q{index}(b) }}"
        );
    }
    let script = script(&text);
    let mut reference = Reference::new(&script.rule_set);
    // With a formula, choices are followed in another way.
    let trivial = Formula::infix(
        Connective::Or,
        Formula::Final,
        Formula::prefix(Modality::Not, Formula::Final),
    );
    let mut seen = [0; 5];
    for (index, body) in bodies.iter().enumerate() {
        println!("q{index}: {body}");
        let program = &script
            .rule_set
            .programs
            .iter()
            .find(|named| named.name == format!("r{index}"))
            .unwrap()
            .body;
        let options = Options {
            keys: Keys::All,
            formula: (index % 2 == 0).then(|| trivial.clone()),
            ..Options::default()
        };
        let kinds = compare(&script, &mut reference, program, &options, rng.u64(..));
        seen.iter_mut().zip(kinds).for_each(|(count, is_kind)| *count += usize::from(is_kind));
    }
    assert!(seen.iter().all(|&count| count > 3), "{seen:?}");
}

#[test]
fn random_rules_have_the_outcomes_of_the_plain_reference() {
    let (compared, errors) = (Tally::default(), Tally::default());
    random::check(250, |dice| {
        let features = Features { names: false, ..Features::ALL }.some(dice);
        let sample = Sample::new(dice, 2, Shape::Nested, features);
        let rules = script(&sample.text).rule_set.rules;
        let text = sample.on(&random::host_for(dice, &rules[0].span.lhs, features).0);
        let script = script(&text);
        println!("{text}");
        let max_size = host(&script).size() + 8;
        let options =
            Options { keys: Keys::All, max_states: Some(60), max_size, ..Options::default() };
        // The reference knows no limits, so it is asked only where there is an end to the states.
        match try_explore(&script, &script.main(), &options).map_err(|error| *error) {
            Ok(found) if found.is_complete() => {
                compare(
                    &script,
                    &mut Reference::new(&script.rule_set),
                    &script.main(),
                    &options,
                    1,
                );
                compared.add(found.transitions > 1);
            }
            Ok(found) => found.traces.iter().for_each(|trace| drop(graphs_along(trace, &script))),
            Err(Error::Step { trace, .. }) => errors.add(graphs_along(&trace, &script).len()),
            Err(other) => panic!("{other:?}"),
        }
    });
    compared.at_least(35);
    errors.at_least(3);
}
