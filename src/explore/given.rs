//! The trace of steps that were found elsewhere.

use super::as_filed::agree_with_files;
use super::trace::{MoveKind, Trace, TraceMove};
use crate::engine::{CompiledRule, Monitor, Part, Unobserved};
use crate::graph::Graph;
use crate::graph::iso::Keys;
use crate::rule::RuleSet;

/// The steps must have been taken one after the other, from a copy of this host.
pub fn trace_of(steps: &[Part], rules: &RuleSet, host: &Graph, keys: &Keys) -> Trace {
    let compiled: Vec<CompiledRule> = rules.rules.iter().map(CompiledRule::new).collect();
    let mut trace = Trace { moves: Vec::new(), end: host.clone() };
    for part in steps {
        let at = part.matching.nodes.iter().map(|&node| trace.end.name(node)).collect();
        let next = TraceMove::new(MoveKind::Step { part: part.clone(), at, nth: 1 }, None);
        let taken = next.take(&compiled, &mut trace.end, &Monitor::new(), &mut Unobserved);
        taken.expect("it has been taken before");
        trace.moves.push(next);
    }
    agree_with_files(&mut trace, rules, host, keys);
    trace
}
