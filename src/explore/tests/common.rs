use std::ops::ControlFlow;

use crate::check::Script;
use crate::engine::{CompiledRule, Monitor, Unobserved};
use crate::explore::{Error, Exploration, MoveKind, Options, Trace, explore};
use crate::graph::iso::{Keys, isomorphism};
use crate::graph::{Graph, Matching, Name};
use crate::rule::Program;
use crate::theory::{NEVER, Part, Step};

pub fn host(script: &Script) -> &Graph {
    &script.graphs[0].value
}

pub fn try_explore(
    script: &Script,
    program: &Program,
    options: &Options,
) -> Result<Exploration, Box<Error>> {
    explore(&script.rule_set, program, host(script), options, &Monitor::new(), &mut drop)
}

/// The graph at the start and after each move, as `psq step` makes them from the names alone.
/// It panics unless the moves can be made, and lead where they say.
pub fn graphs_along(trace: &Trace, script: &Script) -> Vec<Graph> {
    let rules = &script.rule_set.rules;
    let mut graphs = vec![host(script).clone()];
    for next in &trace.moves {
        let mut here = graphs.last().unwrap().clone();
        here.forget_old_names();
        let matches = |rule: usize, arguments| {
            let mut found = Vec::new();
            let _ = CompiledRule::new(&rules[rule]).for_each_match(
                &here,
                arguments,
                &Monitor::new(),
                |matching| {
                    found.push(matching.clone());
                    ControlFlow::Continue(())
                },
            );
            found.into_iter().map(move |matching| (&rules[rule], arguments, matching))
        };
        let names =
            |m: &Matching| -> Vec<Name> { m.nodes.iter().map(|&node| here.name(node)).collect() };
        let parts: Vec<_> = match &next.kind {
            MoveKind::Undo { to } => {
                graphs.push(graphs[*to].clone());
                continue;
            }
            MoveKind::All(instances) => {
                instances.iter().flat_map(|rule| matches(rule.callee, &rule.arguments)).collect()
            }
            MoveKind::Step { part, at, nth } => {
                let there = matches(part.rule, &part.arguments).filter(|(.., m)| names(m) == *at);
                there.skip(*nth as usize - 1).take(1).collect()
            }
        };
        assert!(!parts.is_empty(), "{next:?}");
        let parts: Vec<Part> = parts
            .iter()
            .map(|(rule, arguments, matching)| Part { rule, arguments, matching })
            .collect();
        graphs.push(Step::of(&parts, &here, NEVER).unwrap().pushout.graph);
    }
    let replayed =
        trace.replay(&script.rule_set, host(script), &Monitor::new(), &mut Unobserved).unwrap();
    for end in [graphs.last().unwrap(), &replayed] {
        assert!(
            isomorphism(end, &trace.end, &Keys::only(script.spelled_keys.iter().cloned()))
                .is_some()
        );
    }
    graphs
}
