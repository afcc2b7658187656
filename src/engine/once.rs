//! Matches, values and steps outside a run, with nothing kept from one call to the next.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};

use super::expr::{Cells, Host};
use super::monitor::{Monitor, Observer, Step};
use super::outcome::{LabelError, Part, StopReason};
use super::search::{Goal, Halt, Memory, Search};
use super::settings::Tuning;
use super::step::{CompiledRule, Editor, Stepping};
use crate::graph::{Change, Graph, Journal, Label, Matching};
use crate::rule::{Clause, Expr, Rule};

thread_local! {
    /// Exploration makes millions of small searches, which should not each allocate.
    static SPARE: Cell<Option<Box<(Memory, Matching)>>> = const { Cell::new(None) };
}

impl CompiledRule {
    fn with_search<T>(
        &self,
        graph: &Graph,
        cells: &[Cells],
        arguments: &[Label],
        monitor: &Monitor,
        work: impl FnOnce(&mut Search, &mut Matching) -> T,
    ) -> T {
        let mut spare = SPARE.take().unwrap_or_default();
        let (memory, matching) = &mut *spare;
        memory.reset(&self.matcher);
        let host = Host { graph, cells, arguments };
        let result = work(
            &mut Search { matcher: &self.matcher, host, census: None, monitor, memory },
            matching,
        );
        memory.reset(&self.matcher);
        SPARE.set(Some(spare));
        result
    }

    /// Visits every match once, in an order that depends only on the graph.
    /// Breaks if the visitor does, or if the monitor is asked to stop.
    pub fn for_each_match(
        &self,
        graph: &Graph,
        arguments: &[Label],
        monitor: &Monitor,
        mut visit: impl FnMut(&Matching) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let flow = self.with_search(
            graph,
            &self.keys.locate(graph),
            arguments,
            monitor,
            |search, matching| {
                let lhs = search.matcher.lhs();
                search.for_each_best(lhs, &mut |search| {
                    // Once a query has been cut short, what passes for a match may be none.
                    if monitor.should_stop() {
                        return Break(Halt::Stopped);
                    }
                    search.memory.write_matching(lhs, matching);
                    visit(matching).map_break(|()| Halt::Stopped)
                })
            },
        );
        if flow.is_break() || monitor.should_stop() { Break(()) } else { Continue(()) }
    }
}

/// The value of an argument.
pub fn evaluate(
    clause: &Clause,
    parameters: &[Label],
    graph: &Graph,
    monitor: &Monitor,
) -> Result<Label, Box<LabelError>> {
    if let Expr::Const(label) = &clause.expr {
        return Ok(label.clone());
    }
    let mut keys = Default::default();
    let constants: Vec<_> = parameters.iter().cloned().map(Some).collect();
    let compiled = CompiledRule::among(
        &Rule::default(),
        &constants,
        std::slice::from_ref(clause),
        false,
        &mut keys,
        Tuning::SHIPPED,
    );
    let (cells, memory) =
        (&keys.locate(graph), &mut Memory::new(&compiled.matcher, Default::default()));
    let host = Host { graph, cells, arguments: &[] };
    compiled.arguments[0].value(&mut Search {
        matcher: &compiled.matcher,
        host,
        census: None,
        monitor,
        memory,
    })
}

/// A `where` with nothing in scope.
pub struct Condition(CompiledRule);

impl Condition {
    pub fn new(expr: &Expr) -> Condition {
        let mut rule = Rule::default();
        rule.span.lhs.conditions.push(expr.clone().into());
        Condition(CompiledRule::new(&rule))
    }

    pub fn holds(&self, graph: &Graph, monitor: &Monitor) -> bool {
        let holds = |search: &mut Search, _: &mut Matching| {
            search.reach(&mut Goal::one(search.matcher.lhs())).is_break()
        };
        self.0.with_search(graph, &self.0.keys.locate(graph), &[], monitor, holds)
    }
}

/// Takes single steps. After an error, nothing has changed.
#[derive(Default)]
pub struct Stepper {
    stepping: Stepping,
    memory: Memory,
    changes: Vec<Change>,
    last: LastStep,
}

/// `None` if steps are not to be described.
#[derive(Default)]
struct LastStep(Option<Step>);

impl Observer for LastStep {
    fn is_listening(&self) -> bool {
        self.0.is_some()
    }

    fn after_step(&mut self, _: &Graph, step: &Step) {
        self.0 = Some(step.clone());
    }
}

/// A rule with its index and arguments, at one match or at all.
type Use<'a> = (usize, &'a CompiledRule, &'a [Label], Option<&'a Matching>);

impl Stepper {
    /// One that keeps an account of each step that it takes.
    pub fn describing() -> Stepper {
        Stepper { last: LastStep(Some(Step::default())), ..Stepper::default() }
    }

    /// What a describing stepper did last.
    pub fn last_step(&self) -> Step {
        self.last.0.clone().unwrap_or_default()
    }

    /// One step of these parts together. `rules` are by index.
    pub fn step(
        &mut self,
        rules: &[CompiledRule],
        parts: &[Part],
        graph: &mut Graph,
        journal: &mut Journal,
        max_size: u64,
        monitor: &Monitor,
    ) -> Result<(), StopReason> {
        let uses = parts
            .iter()
            .map(|part| (part.rule, &rules[part.rule], &part.arguments[..], Some(&part.matching)));
        self.take(uses, graph, journal, max_size, monitor).map(drop)
    }

    /// One step at one match. An error or an account calls the rule 0.
    #[allow(clippy::too_many_arguments)]
    pub fn step_at(
        &mut self,
        rule: &CompiledRule,
        arguments: &[Label],
        matching: &Matching,
        graph: &mut Graph,
        journal: &mut Journal,
        max_size: u64,
        monitor: &Monitor,
    ) -> Result<(), StopReason> {
        self.take(
            [(0, rule, arguments, Some(matching))].into_iter(),
            graph,
            journal,
            max_size,
            monitor,
        )
        .map(drop)
    }

    /// The step of `all`, for these rules with their arguments. Says whether there was a match.
    pub fn step_all(
        &mut self,
        rules: &[CompiledRule],
        calls: &[(usize, Vec<Label>)],
        graph: &mut Graph,
        journal: &mut Journal,
        max_size: u64,
        monitor: &Monitor,
    ) -> Result<bool, StopReason> {
        self.take(
            calls.iter().map(|(rule, arguments)| (*rule, &rules[*rule], &arguments[..], None)),
            graph,
            journal,
            max_size,
            monitor,
        )
    }

    fn take<'a>(
        &mut self,
        uses: impl ExactSizeIterator<Item = Use<'a>> + Clone,
        graph: &mut Graph,
        journal: &mut Journal,
        max_size: u64,
        monitor: &Monitor,
    ) -> Result<bool, StopReason> {
        let Stepper { stepping, memory, changes, last } = self;
        changes.clear();
        let is_alone = uses.len() == 1;
        let (mut has_match, mut is_begun, mut cells) = (false, false, Vec::new());
        let mut previous: Option<&CompiledRule> = None;
        for (index, rule, arguments, matching) in uses.clone() {
            if !previous.replace(rule).is_some_and(|previous| std::ptr::eq(previous, rule)) {
                cells = rule.keys.open(graph);
                memory.reset(&rule.matcher);
            }
            matching.into_iter().for_each(|matching| memory.read_matching(matching));
            let host = Host { graph, cells: &cells, arguments };
            let search =
                &mut Search { matcher: &rule.matcher, host, census: None, monitor, memory };
            if is_alone && matching.is_some() && !rule.needs_gluing(&search.memory.regs) {
                stepping.evaluate(index, rule, search)?;
                let editor = &mut Editor { graph, journal, changes, max_size };
                return stepping
                    .apply(rule, (index, arguments), memory, &cells, editor, last)
                    .map(|()| true);
            }
            let gluer = &mut stepping.gluer;
            if !std::mem::replace(&mut is_begun, true) {
                gluer.begin(
                    uses.clone().any(|(_, rule, ..)| rule.splits()),
                    last.is_listening(),
                    max_size,
                );
            }
            let job = gluer.enlist(index, rule, search);
            let added = match matching {
                Some(_) => gluer.add(&job, search).map(|()| true),
                None => gluer
                    .add_all(&job, search, is_alone, &mut Default::default())
                    .map(|swept| swept.matches > 0),
            };
            has_match |= monitor.heed().and(added)?;
        }
        if has_match {
            stepping.apply_glued(&mut Editor { graph, journal, changes, max_size }, last)?;
        }
        Ok(has_match)
    }
}
