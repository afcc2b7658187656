//! The rules that a program uses, each compiled for the way that it is called.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::expr::{Cells, Host, Keys};
use super::incremental::{Finder, Source, Want};
use super::monitor::Monitor;
use super::search::{Census, Enrolment, Memory, Mode, Search};
use super::settings::Settings;
use super::step::CompiledRule;
use crate::graph::{Change, Graph, Label};
use crate::rule::{Call, Clause, Expr, Flow, Op, Rule, RuleSet};

/// A rule with those of its arguments that are constant, and its matcher in the graph of the run.
pub struct Instance<'a> {
    pub index: usize,
    rule: &'a Rule,
    constants: Vec<Option<Label>>,
    want: Want,
    pub compiled: CompiledRule,
    pub enrolment: Enrolment,
    memory: Memory,
    /// Dropped if it falls so far behind that starting afresh is cheaper than catching up.
    finder: Option<Finder>,
    /// How much of the log it has taken in.
    pub heard: usize,
    /// Whether its last sweep for `all` found few matches.
    pub is_sparse: bool,
}

/// A call in the program.
pub struct Site<'a> {
    pub call: &'a Call,
    /// That of the rule, if it calls one.
    pub instance: usize,
    /// The instance that computes its arguments, unless all are constants.
    pub evaluator: Option<usize>,
    /// As of the last call.
    pub arguments: Vec<Label>,
}

/// What all searches of a run read.
#[derive(Clone, Copy)]
pub struct World<'w> {
    pub graph: &'w Graph,
    pub cells: &'w [Cells],
    pub keys: &'w Keys,
    pub census: &'w Census,
    pub monitor: &'w Monitor,
    pub changes: &'w [Change],
}

#[derive(Default)]
pub struct Instances<'a> {
    pub all: Vec<Instance<'a>>,
    pub sites: Vec<Site<'a>>,
    /// For each operation, its sites.
    pub of_op: Vec<Range<usize>>,
    pub keys: Keys,
}

impl<'a> Instances<'a> {
    /// `empty` is a rule with nothing in it.
    pub fn new(flow: &'a Flow, rules: &'a RuleSet, empty: &'a Rule, settings: &Settings) -> Self {
        let mut instances = Instances::default();
        let mut known: FxHashMap<(usize, Vec<Option<Label>>, Want), usize> = FxHashMap::default();
        let one = if settings.seed.is_some() { Want::Random } else { Want::One };
        for (op, &parameters) in flow.ops.iter().zip(&flow.parameters) {
            let first = instances.sites.len();
            for call in op.calls() {
                let constant = |clause: &Clause| {
                    if let Expr::Const(label) = &clause.expr { Some(label.clone()) } else { None }
                };
                let constants: Vec<_> = call.arguments.iter().map(constant).collect();
                let evaluator = constants.contains(&None).then(|| {
                    instances.add(
                        0,
                        empty,
                        vec![None; parameters],
                        Want::One,
                        &call.arguments,
                        settings,
                    )
                });
                let want = if matches!(op, Op::All(_)) { Want::All } else { one };
                let mut add = || {
                    instances.add(
                        call.callee,
                        &rules.rules[call.callee],
                        constants.clone(),
                        want,
                        &[],
                        settings,
                    )
                };
                let instance = match evaluator {
                    _ if matches!(op, Op::Call { .. }) => 0,
                    // Calls that take turns with different arguments should not each undo what the other knows.
                    Some(_) => add(),
                    None => {
                        *known.entry((call.callee, constants.clone(), want)).or_insert_with(add)
                    }
                };
                let arguments = constants.into_iter().map(Option::unwrap_or_default).collect();
                instances.sites.push(Site { call, instance, evaluator, arguments });
            }
            instances.of_op.push(first..instances.sites.len());
        }
        instances
    }

    fn add(
        &mut self,
        index: usize,
        rule: &'a Rule,
        constants: Vec<Option<Label>>,
        want: Want,
        arguments: &[Clause],
        settings: &Settings,
    ) -> usize {
        let compiled =
            CompiledRule::among(rule, &constants, arguments, &mut self.keys, settings.tuning);
        let (memory, enrolment) =
            (Memory::new(&compiled.matcher, Mode::Afresh), Enrolment::default());
        self.all.push(Instance {
            index,
            rule,
            constants,
            want,
            compiled,
            enrolment,
            memory,
            finder: None,
            heard: 0,
            is_sparse: false,
        });
        self.all.len() - 1
    }
}

impl Instance<'_> {
    /// Its finder, up to date, with a search to use it.
    #[inline(always)]
    pub fn open<'s>(
        &'s mut self,
        world: World<'s>,
        arguments: &'s [Label],
    ) -> (&'s mut Finder, Search<'s>, Source<'s>, &'s CompiledRule) {
        let (host, census) = (
            Host { graph: world.graph, cells: world.cells, arguments },
            Some((world.census, &self.enrolment)),
        );
        let mut search = Search {
            matcher: &self.compiled.matcher,
            host,
            census,
            monitor: world.monitor,
            memory: &mut self.memory,
        };
        if let Some(finder) = self
            .finder
            .as_mut()
            .filter(|finder| finder.is_tracking() || search.memory.is_perishable())
        {
            finder.follow(&world.changes[self.heard..], &mut search);
        }
        self.heard = world.changes.len();
        let finder = self.finder.get_or_insert_with(|| Finder::new(self.want, &search));
        (
            finder,
            search,
            Source { rule: self.rule, constants: &self.constants, keys: world.keys },
            &self.compiled,
        )
    }

    #[inline]
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// Whether it needs the changes since it last heard.
    pub fn is_listening(&self) -> bool {
        self.finder
            .as_ref()
            .is_some_and(|finder| finder.is_tracking() || self.memory.is_perishable())
    }

    /// Drops all that it knows of the graph.
    pub fn forget(&mut self) {
        (self.finder, self.is_sparse) = (None, false);
        self.memory = Memory::new(&self.compiled.matcher, Mode::Afresh);
    }
}
