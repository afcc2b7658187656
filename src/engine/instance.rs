//! The rules that a program uses, each compiled for the way that it is called.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::expr::Keys;
use super::incremental::{Finder, Source, Want};
use super::outcome::RuleStats;
use super::search::{Enrolment, Memory, Mode, Search};
use super::settings::Settings;
use super::step::CompiledRule;
use super::world::World;
use crate::graph::Label;
use crate::rule::{Call, Clause, Expr, Flow, Op, Rule, RuleSet};

/// A rule with those of its arguments that are constant, and its matcher in the graph of the run.
pub struct Instance<'a> {
    pub index: usize,
    source: Source<'a>,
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
    pub steps: u64,
    pub failures: u64,
    /// How many candidates were tried with the memories that it has dropped.
    earlier_tries: u64,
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
        let keys = Arc::new(instances.keys.clone());
        instances.all.iter_mut().for_each(|instance| instance.source.keys = keys.clone());
        instances
    }

    /// The instance that a site calls, and its arguments.
    #[inline(always)]
    pub fn at(&mut self, site: usize) -> (&mut Instance<'a>, &[Label]) {
        let site = &self.sites[site];
        (&mut self.all[site.instance], &site.arguments)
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
        let (is_for_all, keys) = (want == Want::All, &mut self.keys);
        let compiled =
            CompiledRule::among(rule, &constants, arguments, is_for_all, keys, settings.tuning);
        let (memory, enrolment) =
            (Memory::new(&compiled.matcher, Mode::Afresh), Enrolment::default());
        self.all.push(Instance {
            index,
            source: Source { rule, constants, keys: Arc::default() },
            want,
            compiled,
            enrolment,
            memory,
            finder: None,
            heard: 0,
            is_sparse: false,
            steps: 0,
            failures: 0,
            earlier_tries: 0,
        });
        self.all.len() - 1
    }
}

impl Instance<'_> {
    /// Its finder, up to date, with a search to use it.
    #[inline(always)]
    pub fn open<'s>(
        &'s mut self,
        world: &'s World,
        arguments: &'s [Label],
    ) -> (&'s mut Finder, Search<'s>, &'s Source<'s>, &'s CompiledRule) {
        let is_behind = self.heard < world.changes.len() || !arguments.is_empty();
        if self.finder.is_none() || (is_behind && self.is_listening()) {
            self.catch_up(world, arguments);
        }
        self.heard = world.changes.len();
        let Instance { finder, compiled, enrolment, memory, source, .. } = self;
        let search = world.search(&compiled.matcher, enrolment, memory, arguments);
        (finder.as_mut().expect("it has caught up"), search, source, compiled)
    }

    #[inline(never)]
    fn catch_up(&mut self, world: &World, arguments: &[Label]) {
        let search =
            &mut world.search(&self.compiled.matcher, &self.enrolment, &mut self.memory, arguments);
        match &mut self.finder {
            Some(finder) => finder.follow(&world.changes[self.heard..], search),
            None => self.finder = Some(Finder::new(self.want, search)),
        }
    }

    /// Adds what it has done to its rule's account.
    pub fn report(&self, stats: &mut [RuleStats]) {
        if self.compiled.arguments.is_empty() {
            let stats = &mut stats[self.index];
            stats.steps += self.steps;
            stats.failures += self.failures;
            stats.candidates += self.earlier_tries + self.memory.tries;
        }
    }

    #[inline]
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// Whether it needs the changes since it last heard.
    #[inline(always)]
    pub fn is_listening(&self) -> bool {
        self.finder
            .as_ref()
            .is_some_and(|finder| finder.is_tracking() || self.memory.is_perishable())
    }

    /// Drops all that it knows of the graph.
    pub fn forget(&mut self) {
        (self.finder, self.is_sparse) = (None, false);
        self.earlier_tries += self.memory.tries;
        self.memory = Memory::new(&self.compiled.matcher, Mode::Afresh);
    }
}
