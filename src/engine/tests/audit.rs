//! Checking each step and each undo of a run as it happens.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::compare::{Expected, contents, identical};
use crate::engine::{Monitor, Observer, Part, Step};
use crate::graph::{Graph, Label, Matching};
use crate::rule::{Clause, RuleSet};
use crate::theory::{self, Bindings, Scope, StepError};

/// How many candidates the literal matcher may try in one run, which is given up after that.
const FUEL: u64 = 300_000;

/// An index into [`Audit::graphs`].
pub type GraphId = usize;

/// A rule and its arguments.
pub type Use = (usize, Vec<Label>);

type KnownMatches = HashMap<(GraphId, Use), Rc<[Matching]>>;

pub struct Audit<'a> {
    pub rules: &'a RuleSet,
    pub text: String,
    monitor: &'a Monitor,
    /// The host, and the result of each step.
    pub graphs: Vec<Graph>,
    /// Each step, with the graph that it was taken in.
    pub steps: Vec<(GraphId, Step)>,
    /// The host, and the result of each step that stands.
    standing: Vec<GraphId>,
    expected: Option<Expected>,
    known: RefCell<KnownMatches>,
    fuel: Cell<u64>,
}

impl<'a> Audit<'a> {
    pub fn new(rules: &'a RuleSet, host: &Graph, text: String, monitor: &'a Monitor) -> Self {
        Audit {
            rules,
            text,
            monitor,
            graphs: vec![host.clone()],
            steps: Vec::new(),
            standing: vec![0],
            expected: None,
            known: RefCell::default(),
            fuel: Cell::new(FUEL),
        }
    }

    /// If so, what the audit has said since is void.
    pub fn is_given_up(&self) -> bool {
        self.fuel.get() == 0
    }

    fn spend(&self) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(1));
        self.is_given_up()
    }

    pub fn matches(&self, graph: GraphId, used: &Use) -> Rc<[Matching]> {
        let (rule, host) = (&self.rules.rules[used.0], &self.graphs[graph]);
        let find = || theory::matches_with(rule, &used.1, host, &|| self.spend());
        let mut known = self.known.borrow_mut();
        known
            .entry((graph, used.clone()))
            .or_insert_with(|| find().unwrap_or_default().into())
            .clone()
    }

    pub fn values(
        &self,
        graph: GraphId,
        clauses: &[Clause],
        bound: &[Label],
    ) -> Option<Vec<Label>> {
        let (bindings, stop) = (Bindings::of(bound), || self.spend());
        let scope = Scope::outermost(&self.graphs[graph], &bindings, &stop);
        clauses.iter().map(|clause| scope.value(&clause.expr).ok()).collect()
    }

    pub fn result(&self, graph: GraphId, parts: &[Part]) -> Result<Expected, StepError> {
        let literal: Vec<_> = (parts.iter())
            .map(|Part { rule, arguments, matching }| theory::Part {
                rule: &self.rules.rules[*rule],
                arguments,
                matching,
            })
            .collect();
        let is_glued = parts.len() > 1 || literal[0].rule.is_compound();
        let step = theory::Step::of(&literal, &self.graphs[graph], &|| self.spend())?;
        Ok(Expected::of(step, is_glued))
    }

    /// The script and the steps so far, for the message of a failure.
    pub fn story(&self) -> String {
        let mut story = format!("in\n{}", self.text);
        for (index, (from, step)) in self.steps.iter().enumerate() {
            let before = &self.graphs[*from];
            let part = |Part { rule, arguments, matching }: &Part| {
                let nodes: Vec<String> =
                    matching.nodes.iter().map(|&it| before.name(it).text()).collect();
                format!("r{rule}{arguments:?} at {} {:?}", nodes.join(","), matching.edges)
            };
            let parts: Vec<String> = step.parts.iter().map(part).collect();
            story += &format!("step {}, on graph {from}: {}\n", index + 1, parts.join(" and "));
        }
        let last = self.steps.last().map_or(0, |&(from, _)| from);
        story + &format!("graph {last} is {}\n", contents(&self.graphs[last]).join(";  "))
    }
}

impl Observer for Audit<'_> {
    fn before_step(&mut self, graph: &Graph, step: &Step) {
        let now = self.standing[self.standing.len() - 1];
        self.steps.push((now, step.clone()));
        assert!(identical(graph, &self.graphs[now]), "it changed between steps {}", self.story());
        let is_match = |part: &Part| {
            self.matches(now, &(part.rule, part.arguments.clone())).contains(&part.matching)
        };
        let result = step.parts.iter().all(is_match).then(|| self.result(now, &step.parts));
        self.expected = match result {
            _ if self.is_given_up() => None,
            None => panic!("the last step is at no match {}", self.story()),
            Some(Err(error)) => panic!("the last step is taken despite {error:?} {}", self.story()),
            Some(Ok(expected)) => Some(expected),
        };
    }

    fn after_step(&mut self, graph: &Graph, step: &Step) {
        self.standing.push(self.graphs.len());
        self.graphs.push(graph.clone());
        let Some(expected) = &self.expected else { return self.monitor.interrupt() };
        expected.assert_is(graph, || self.story());
        let Step { comatch, node_origins, edge_origins, .. } = step;
        let is_there = comatch.nodes.iter().all(|&node| graph.has_node(node))
            && comatch.edges.iter().all(|&edge| graph.has_edge(edge))
            && (node_origins.len(), edge_origins.len())
                == (comatch.nodes.len(), comatch.edges.len());
        let mut edges =
            self.rules.rules[step.parts[0].rule].span.rhs.edges.iter().zip(&comatch.edges);
        let is_r = step.is_glued
            || edges.all(|(edge, &image)| {
                let [source, target] = edge.ends.map(|end| comatch.nodes[end]);
                graph.ends(image) == [source, target]
                    || (edge.is_undirected && graph.ends(image) == [target, source])
            });
        assert!(is_there && is_r, "the comatch is wrong {}", self.story());
    }

    fn after_undo(&mut self, graph: &Graph, steps: u64) {
        self.standing.truncate(self.standing.len() - steps as usize);
        let earlier = &self.graphs[self.standing[self.standing.len() - 1]];
        assert!(
            identical(graph, earlier),
            "undoing {steps} gives {:?} {}",
            contents(graph),
            self.story()
        );
    }
}
