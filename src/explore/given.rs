//! The trace of steps that were found elsewhere.

use super::parallel_edges::number_matches;
use super::trace::{MoveKind, Trace, TraceMove};
use crate::engine::{CompiledRule, Monitor, Part, Unobserved};
use crate::graph::Graph;
use crate::graph::iso::{Canoniser, Keys};
use crate::rule::RuleSet;

/// The steps must have been taken one after the other, from a copy of this host.
pub fn trace_of(steps: &[Part], rules: &RuleSet, host: &Graph, keys: &Keys) -> Trace {
    let compiled: Vec<CompiledRule> = rules.rules.iter().map(CompiledRule::new).collect();
    let mut trace = Trace { moves: Vec::new(), end: host.clone() };
    for part in steps {
        let at = part.matching.nodes.iter().map(|&node| trace.end.name(node).clone()).collect();
        let kind = MoveKind::Step { part: part.clone(), at, nth: 1 };
        let taken = kind.take(&compiled, &mut trace.end, &Monitor::new(), &mut Unobserved);
        taken.expect("it has been taken before");
        trace.moves.push(TraceMove { kind, atomic: None });
    }
    number_matches(&mut trace, rules, host, Canoniser::new(keys.clone()));
    trace
}
