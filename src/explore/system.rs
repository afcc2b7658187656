//! A program made ready to explore: what all threads share.

use std::ops::ControlFlow;

use super::action::Instance;
use super::control::{Control, Course, Frame};
use super::options::Options;
use crate::engine::{CompiledRule, Monitor};
use crate::graph::iso::{Canoniser, Keys};
use crate::graph::{Graph, Label, Symbol};
use crate::limits::MAX_GRAPH_SIZE;
use crate::rule::{
    Attribute, Call, Clause, Expr, Flow, Formula, Op, OpId, Origin, Pattern, Program, Rule, RuleSet,
};

/// A use of `@name`, which tells isomorphic graphs apart.
#[derive(Clone, Debug)]
pub struct UsesName {
    /// `None` if it is in an argument or in the formula.
    pub rule: Option<usize>,
    pub origin: Origin,
}

pub(super) struct System {
    pub(super) course: Course,
    pub(super) compiled: Vec<CompiledRule>,
    /// For each thread to clone.
    pub(super) canoniser: Canoniser,
    pub(super) keys: Keys,
    pub(super) max_size: u64,
    /// The bodies of the atomic programs that are called.
    bodies: Vec<Option<OpId>>,
}

impl System {
    pub(super) fn new(
        rules: &RuleSet,
        program: &Program,
        host: &Graph,
        options: &Options,
    ) -> Result<System, UsesName> {
        let flow = Flow::new(rules, program);
        let mut bodies = vec![None; rules.programs.len()];
        let mut calls: Vec<&Call> = flow.rule_calls().chain(&options.until).collect();
        let mut clauses: Vec<&Clause> = Vec::new();
        for op in &flow.ops {
            if let Op::Call { call, body, .. } = op {
                bodies[call.callee] = Some(*body);
                clauses.extend(&call.arguments);
            }
        }
        for atom in options.formula.iter().flat_map(Formula::atoms) {
            match atom {
                Formula::Test(clause) => clauses.push(clause),
                Formula::Enabled(call) => calls.push(call),
                Formula::Final | Formula::Prefix(..) | Formula::Infix(..) => {}
            }
        }
        clauses.extend(calls.iter().flat_map(|call| &call.arguments));
        let mut used: Vec<usize> = calls.iter().map(|call| call.callee).collect();
        used.sort_unstable();
        used.dedup();

        let mut spelled = Spelled::default();
        for index in used {
            let rule = &rules.rules[index];
            spelled.add_rule(rule);
            spelled.refuse_name(Some(index), &rule.origin)?;
        }
        for clause in clauses {
            spelled.add(&clause.expr);
            spelled.refuse_name(None, &clause.origin)?;
        }
        let keys = options.keys.and(spelled.keys.iter().cloned());
        let words = spelled.labels.into_iter().chain(spelled.keys.into_iter().map(Label::Symbol));
        Ok(System {
            canoniser: Canoniser::for_graphs_like(host, words, keys.clone()),
            keys,
            course: Course::new(flow, options.formula.is_some()),
            compiled: rules.rules.iter().map(CompiledRule::new).collect(),
            max_size: options.max_size.min(MAX_GRAPH_SIZE),
            bodies,
        })
    }

    /// The control at the start of the whole program, or of a search inside an atomic one.
    pub(super) fn start<G>(&self, atomic: Option<&Instance>) -> Control<G> {
        let Some(Instance { callee, arguments }) = atomic else {
            return vec![Frame::Run(self.course.flow.root.into())];
        };
        let body = self.bodies[*callee].expect("noted with its call");
        vec![
            Frame::Atomic { a_step_stands: false },
            Frame::Scope(arguments.clone()),
            Frame::Run(body.into()),
        ]
    }

    pub(super) fn has_match(&self, rule: &Instance, graph: &Graph, monitor: &Monitor) -> bool {
        let found = |_: &_| ControlFlow::Break(());
        self.compiled[rule.callee].for_each_match(graph, &rule.arguments, monitor, found).is_break()
    }

    /// Whether a call outside any program has a match. It has none if an argument has no value.
    pub(super) fn is_enabled(&self, call: &Call, graph: &Graph, monitor: &Monitor) -> bool {
        Instance::of(call, &[], graph, monitor)
            .is_ok_and(|rule| self.has_match(&rule, graph, monitor))
    }
}

/// What rules and expressions spell out.
#[derive(Default)]
struct Spelled {
    labels: Vec<Label>,
    keys: Vec<Symbol>,
    has_name: bool,
}

impl Spelled {
    fn refuse_name(&self, rule: Option<usize>, origin: &Origin) -> Result<(), UsesName> {
        if self.has_name { Err(UsesName { rule, origin: origin.clone() }) } else { Ok(()) }
    }

    fn add_rule(&mut self, rule: &Rule) {
        rule.expressions().into_iter().for_each(|expr| self.add(expr));
        for span in rule.with_each().into_iter().map(|rule| &rule.span) {
            self.add_pattern(&span.lhs);
            self.add_keys(span.rhs.nodes.iter().flat_map(|node| &node.attributes));
            self.add_keys(span.rhs.edges.iter().flat_map(|edge| &edge.attributes));
        }
    }

    fn add(&mut self, expr: &Expr) {
        expr.walk(&mut |part| {
            self.has_name |= matches!(part, Expr::Name(_));
            if let Expr::Const(label) = part {
                self.labels.push(label.clone());
            }
            if let Expr::Query(query) = part {
                self.add_pattern(&query.pattern);
            }
        });
    }

    fn add_pattern(&mut self, pattern: &Pattern) {
        let edges = pattern.edges.iter().chain(pattern.paths.iter().map(|path| &path.edge));
        self.add_keys(edges.flat_map(|edge| &edge.attributes));
        self.add_keys(pattern.nodes.iter().flat_map(|node| &node.attributes));
        pattern.unless.iter().for_each(|unless| self.add_pattern(unless));
    }

    fn add_keys<'a>(&mut self, attributes: impl Iterator<Item = &'a Attribute>) {
        self.keys.extend(attributes.map(|attribute| attribute.key.clone()));
    }
}
