//! Making a trace agree with `psq step`, taken each time on the graph that the last one wrote.
//!
//! Two things in a trace depend on the order in which a graph has its items: which of several parallel
//! edges is a rule's first match, and which new node of a glued step gets which name. A file need not
//! have the engine's order. So such a trace is followed once more as a user would, by literal pushouts.

use std::ops::ControlFlow::Continue;

use rustc_hash::{FxHashMap, FxHashSet};

use super::action::Instance;
use super::trace::{MoveKind, Trace};
use crate::engine::{self, CompiledRule, Monitor, Observer, Part, Settings, Unobserved};
use crate::graph::iso::{Keys, isomorphism};
use crate::graph::{Graph, Label, Matching, Name, NodeId, Side, Symbol};
use crate::rule::{Call, Expr, Program, RuleSet};
use crate::theory::{self, NEVER};

/// Whether a match has an edge for which another could stand in.
pub(super) fn has_parallel_edge(matching: &Matching, graph: &Graph) -> bool {
    matching.edges.iter().any(|&edge| {
        let [source, target] = graph.ends(edge);
        let joins = |other| {
            other != edge && [[source, target], [target, source]].contains(&graph.ends(other))
        };
        Side::BOTH.into_iter().flat_map(|side| graph.incident(source, side)).any(joins)
    })
}

/// Gives each step its `nth`, and each node the name that it has in the files.
pub(super) fn agree_with_files(trace: &mut Trace, rules: &RuleSet, host: &Graph, keys: &Keys) {
    let user = User { rules, compiled: rules.rules.iter().map(CompiledRule::new).collect(), keys };
    let (returned_to, mut saved) = (trace.returned_to(), FxHashMap::default());
    let (mut graph, mut file) = (host.clone(), host.clone());
    for (index, next) in trace.moves.iter_mut().enumerate() {
        if returned_to.contains(&index) {
            saved.insert(index, (graph.clone(), file.clone()));
        }
        if let MoveKind::Undo { to } = next.kind {
            (graph, file) = saved[&to].clone();
            continue;
        }
        if let MoveKind::Step { part, at, .. } = &mut next.kind {
            *at = part.matching.nodes.iter().map(|&node| graph.name(node)).collect();
        }
        let taken = next.take(&user.compiled, &mut graph, &Monitor::new(), &mut Unobserved);
        taken.expect("it has been taken before");
        file.forget_old_names();
        let Some((number, written, pairs)) = user.follow(&next.kind, &file, &graph) else {
            file = graph.clone();
            continue;
        };
        if let MoveKind::Step { nth, .. } = &mut next.kind {
            *nth = number;
        }
        let names = pairs.into_iter().map(|(node, filed)| (node, written.name(filed)));
        next.renamed = names.filter(|(node, name)| !graph.is_named(*node, name)).collect();
        next.rename(&mut graph);
        file = written;
    }
    trace.end = graph;
}

struct User<'a> {
    rules: &'a RuleSet,
    compiled: Vec<CompiledRule>,
    keys: &'a Keys,
}

/// Which match it takes, the graph that it writes, and there the counterpart of each node of the result.
type Followed = (u64, Graph, Vec<(NodeId, NodeId)>);

impl User<'_> {
    /// The command that leads from the file to this result, if possible with each old node in its place.
    fn follow(&self, kind: &MoveKind, file: &Graph, result: &Graph) -> Option<Followed> {
        let steps = match kind {
            MoveKind::Step { part, at, .. } => self.steps_at(part, at, file),
            MoveKind::All(rules) => vec![self.step_at_all(rules, file)],
            MoveKind::Undo { .. } => Vec::new(),
        };
        [file.nodes().map(|node| file.name(node)).collect(), FxHashSet::default()].iter().find_map(
            |fixed| {
                let result = with_names_in_labels(result, fixed);
                (1..).zip(&steps).find_map(|(nth, parts)| {
                    let written = self.pushout(parts, file)?;
                    let pairs =
                        isomorphism(&result, &with_names_in_labels(&written, fixed), self.keys)?;
                    Some((nth, written, pairs))
                })
            },
        )
    }

    fn steps_at(&self, part: &Part, at: &[Name], file: &Graph) -> Vec<Vec<Part>> {
        let mut steps = Vec::new();
        let _ = self.compiled[part.rule].for_each_match(
            file,
            &part.arguments,
            &Monitor::new(),
            |matching| {
                if matching.nodes.iter().map(|&node| file.name(node)).eq(at.iter().cloned()) {
                    steps.push(vec![Part { matching: matching.clone(), ..part.clone() }]);
                }
                Continue(())
            },
        );
        steps
    }

    /// The parts in the order in which a run has them.
    fn step_at_all(&self, rules: &[Instance], file: &Graph) -> Vec<Part> {
        struct Parts(Vec<Part>);
        impl Observer for Parts {
            fn before_step(&mut self, _: &Graph, step: &engine::Step) {
                self.0.clone_from(&step.parts);
            }
        }
        let call = |Instance { callee, arguments }: &Instance| {
            let arguments = arguments.iter().map(|value| Expr::Const(value.clone()).into());
            Call { arguments: arguments.collect(), ..Call::from(*callee) }
        };
        let (program, mut parts) =
            (Program::All(rules.iter().map(call).collect()), Parts(Vec::new()));
        engine::run(
            self.rules,
            &program,
            &mut file.clone(),
            Settings::default(),
            &Monitor::new(),
            &mut parts,
        );
        parts.0
    }

    fn pushout(&self, parts: &[Part], file: &Graph) -> Option<Graph> {
        let parts = parts.iter().map(|Part { rule, arguments, matching }| theory::Part {
            rule: &self.rules.rules[*rule],
            arguments,
            matching,
        });
        theory::Step::of(&parts.collect::<Vec<_>>(), file, NEVER)
            .ok()
            .map(|step| step.pushout.graph)
    }
}

fn with_names_in_labels(graph: &Graph, names: &FxHashSet<Name>) -> Graph {
    let mut named = graph.clone();
    for node in graph.nodes() {
        let name = Some(graph.name(node)).filter(|name| names.contains(name));
        let name = name.map_or(Label::None, |name| Label::symbol(&name.text()));
        named.set_node_label(
            node,
            Label::term(Symbol::new("named"), vec![name, graph.node_label(node).clone()]),
        );
    }
    named
}
