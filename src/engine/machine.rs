//! The state of a run, and the things that control can do with it.

use std::ops::Range;

use fastrand::Rng;
use smallvec::SmallVec;

use super::expr::{Cells, Host};
use super::instance::{Instances, World};
use super::monitor::{Monitor, Observer};
use super::outcome::{Failure, Outcome, RuleStats, StopReason};
use super::search::Census;
use super::settings::Settings;
use super::step::{Editor, Stepping};
use crate::graph::{Bits, Change, Checkpoint, Graph, Journal, Label};
use crate::limits::has_room;

pub type Stop = Box<StopReason>;

pub struct Machine<'a> {
    graph: &'a mut Graph,
    pub settings: Settings,
    monitor: &'a Monitor,
    observer: &'a mut dyn Observer,
    pub rng: Option<Rng>,
    pub instances: Instances<'a>,
    cells: Vec<Cells>,
    census: Census,
    /// The alternatives of choices, but for those that wait for the census to count something.
    pub awake: Bits,
    /// The changes that some finder has yet to hear of. Each listens only when its rule is tried.
    changes: Vec<Change>,
    trim_at: usize,
    journal: Journal,
    stepping: Stepping,
    pub outcome: Outcome,
}

/// What searches read, borrowed field by field so that the instances stay free.
macro_rules! world {
    ($machine:ident) => {
        World {
            graph: $machine.graph,
            cells: &$machine.cells,
            keys: &$machine.instances.keys,
            census: &$machine.census,
            monitor: $machine.monitor,
            changes: &$machine.changes,
        }
    };
}

macro_rules! editor {
    ($machine:ident) => {
        &mut Editor {
            graph: $machine.graph,
            journal: &mut $machine.journal,
            changes: &mut $machine.changes,
            max_size: $machine.settings.max_size,
        }
    };
}

impl<'a> Machine<'a> {
    pub fn new(
        mut instances: Instances<'a>,
        rules: usize,
        graph: &'a mut Graph,
        settings: Settings,
        monitor: &'a Monitor,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let cells = instances.keys.open(graph);
        let matchers: Vec<_> =
            instances.all.iter().map(|instance| &instance.compiled.matcher).collect();
        let (census, enrolments) =
            Census::take(&matchers, &Host { graph, cells: &cells, arguments: &[] });
        instances
            .all
            .iter_mut()
            .zip(enrolments)
            .for_each(|(instance, enrolment)| instance.enrolment = enrolment);
        let outcome = Outcome {
            stop: StopReason::Succeeded,
            last_rule: 0,
            steps: 0,
            undone: 0,
            stats: vec![RuleStats::default(); rules],
            failure: None,
            #[cfg(test)]
            compactions: 0,
        };
        let (awake, changes, journal, stepping) = Default::default();
        let (rng, trim_at) = (settings.seed.map(Rng::with_seed), settings.tuning.batch);
        Machine {
            graph,
            settings,
            monitor,
            observer,
            rng,
            instances,
            cells,
            census,
            awake,
            changes,
            trim_at,
            journal,
            stepping,
            outcome,
        }
    }

    pub fn finish(self, stop: StopReason) -> Outcome {
        Outcome {
            failure: self.outcome.failure.filter(|_| stop == StopReason::Failed),
            stop,
            #[cfg(test)]
            compactions: self.journal.compactions,
            ..self.outcome
        }
    }

    /// Computes the arguments of a call.
    #[inline]
    pub fn pass_arguments(&mut self, site: usize, parameters: &[Label]) -> Result<(), Stop> {
        self.instances.sites[site]
            .evaluator
            .map_or(Ok(()), |evaluator| self.compute_arguments(site, evaluator, parameters))
    }

    #[inline(never)]
    fn compute_arguments(
        &mut self,
        site: usize,
        evaluator: usize,
        parameters: &[Label],
    ) -> Result<(), Stop> {
        let (_, mut search, _, compiled) =
            self.instances.all[evaluator].open(world!(self), parameters);
        let arguments = &mut self.instances.sites[site].arguments;
        let computed =
            arguments.iter_mut().zip(&compiled.arguments).try_for_each(|(argument, computed)| {
                computed.value(&mut search).map(|value| *argument = value)
            });
        self.monitor.heed()?;
        computed.map_err(|error| Box::new(StopReason::BadLabel(error)))
    }

    /// One step of a rule, if it has a match. If it is an alternative, and lacks something that the
    /// census counts, that is no longer `awake` until there is some.
    #[inline]
    pub fn apply(&mut self, site: usize, alternative: Option<u32>) -> Result<bool, Stop> {
        if self.rng.is_some() {
            return self.draw(&[(site, alternative)]);
        }
        let (instance, arguments) = (
            &mut self.instances.all[self.instances.sites[site].instance],
            &self.instances.sites[site].arguments,
        );
        let (index, root) = (instance.index, self.census.smallest(&instance.enrolment.lhs));
        if let Some((_, class, [])) = root {
            self.sleep(alternative, class);
            self.outcome.stats[index].failures += 1;
            return Ok(false);
        }
        let (finder, mut search, source, compiled) = instance.open(world!(self), arguments);
        let is_found =
            finder.find(source, &mut search, root.map(|(reg, _, members)| (reg, members)));
        let stats = &mut self.outcome.stats[index];
        stats.candidates += search.memory.unreported();
        self.monitor.heed()?;
        if !is_found {
            stats.failures += 1;
            return Ok(false);
        }
        if compiled.needs_gluing(&search.memory.regs) {
            return self.step_glued(site).map(|()| true);
        }
        admit_step(index, &self.settings, &mut self.outcome)?;
        self.stepping.evaluate(index, compiled, &mut search)?;
        self.commit(site).map(|()| true)
    }

    #[inline]
    fn sleep(&mut self, alternative: Option<u32>, class: u32) {
        if let Some(alternative) = alternative {
            self.census.sleep_on(class, alternative);
            self.awake.remove(alternative);
        }
    }

    /// One step at a match drawn from those of all these rules, in proportion to its weight.
    #[inline(never)]
    pub fn draw(&mut self, sites: &[(usize, Option<u32>)]) -> Result<bool, Stop> {
        let mut bounds: SmallVec<[f64; 8]> =
            sites.iter().map(|&(site, alternative)| self.weigh(site, alternative)).collect();
        loop {
            self.monitor.heed()?;
            let rng = self.rng.as_mut().expect("the run is random");
            let Some(last) = bounds.iter().rposition(|&bound| bound > 0.0) else {
                sites.iter().for_each(|&(site, _)| {
                    self.outcome.stats[self.instances.sites[site].call.callee].failures += 1
                });
                return Ok(false);
            };
            let mut rest = rng.f64() * bounds.iter().sum::<f64>();
            let is_drawn = |bound: &f64| {
                rest -= bound;
                rest < 0.0
            };
            let drawn = bounds.iter().position(is_drawn).unwrap_or(last);
            let (site, alternative) = sites[drawn];
            let call = &self.instances.sites[site];
            let (finder, mut search, _, compiled) =
                self.instances.all[call.instance].open(world!(self), &call.arguments);
            if !finder.draw(&mut search, rng) {
                bounds[drawn] = self.weigh(site, alternative);
                continue;
            }
            if compiled.needs_gluing(&search.memory.regs) {
                return self.step_glued(site).map(|()| true);
            }
            admit_step(call.call.callee, &self.settings, &mut self.outcome)?;
            self.stepping.evaluate(call.call.callee, compiled, &mut search)?;
            return self.commit(site).map(|()| true);
        }
    }

    fn weigh(&mut self, site: usize, alternative: Option<u32>) -> f64 {
        let call = &self.instances.sites[site];
        let instance = &mut self.instances.all[call.instance];
        let root = self.census.smallest(&instance.enrolment.lhs);
        if let Some((_, class, [])) = root {
            self.sleep(alternative, class);
            return 0.0;
        }
        let (finder, mut search, source, _) = instance.open(world!(self), &call.arguments);
        let bound = finder.weigh(source, &mut search, root.map(|(reg, _, members)| (reg, members)));
        self.outcome.stats[call.call.callee].candidates += search.memory.unreported();
        bound
    }

    /// Ends a step at one injective match, whose values have been computed.
    #[inline(always)]
    fn commit(&mut self, site: usize) -> Result<(), Stop> {
        let (call, logged) = (&self.instances.sites[site], self.changes.len());
        let instance = &self.instances.all[call.instance];
        self.stepping.apply(
            &instance.compiled,
            (instance.index, &call.arguments),
            instance.memory(),
            &self.cells,
            editor!(self),
            self.observer,
        )?;
        self.outcome.stats[instance.index].steps += 1;
        self.count_step(logged);
        Ok(())
    }

    /// The step at the match that was just found, with its `each`s or its coinciding nodes.
    #[inline(never)]
    fn step_glued(&mut self, site: usize) -> Result<(), Stop> {
        let call = &self.instances.sites[site];
        let (index, logged) = (call.call.callee, self.changes.len());
        admit_step(index, &self.settings, &mut self.outcome)?;
        let (_, mut search, _, compiled) =
            self.instances.all[call.instance].open(world!(self), &call.arguments);
        let gluer = &mut self.stepping.gluer;
        gluer.begin(compiled.splits(), self.observer.is_listening(), self.settings.max_size);
        let job = gluer.enlist(index, compiled, &search);
        let added = gluer.add(&job, &mut search);
        self.outcome.stats[index].candidates += search.memory.unreported();
        self.monitor.heed().and(added)?;
        self.stepping.apply_glued(editor!(self), self.observer)?;
        self.outcome.stats[index].steps += 1;
        self.count_step(logged);
        Ok(())
    }

    /// One step at all matches of some rules, if they have any.
    pub fn apply_all(&mut self, sites: Range<usize>) -> Result<bool, Stop> {
        let splits = sites
            .clone()
            .any(|site| self.instances.all[self.instances.sites[site].instance].compiled.splits());
        self.stepping.gluer.begin(splits, self.observer.is_listening(), self.settings.max_size);
        let mut matched = Vec::new();
        for site in sites {
            let index = self.instances.sites[site].call.callee;
            let added = self.add_all(site);
            self.monitor.heed()?;
            if added == Ok(false) {
                self.outcome.stats[index].failures += 1;
                continue;
            }
            admit_step(index, &self.settings, &mut self.outcome)?;
            matched.push(added.map(|_| index)?);
        }
        if !matched.is_empty() {
            let logged = self.changes.len();
            self.stepping.apply_glued(editor!(self), self.observer)?;
            matched.iter().for_each(|&index| self.outcome.stats[index].steps += 1);
            self.count_step(logged);
        }
        Ok(!matched.is_empty())
    }

    /// Gives the gluer a rule's matches, and says whether there were any.
    fn add_all(&mut self, site: usize) -> Result<bool, StopReason> {
        let call = &self.instances.sites[site];
        let instance = &mut self.instances.all[call.instance];
        let (index, is_sparse) = (instance.index, instance.is_sparse);
        let root =
            self.census.smallest(&instance.enrolment.lhs).map(|(reg, _, members)| (reg, members));
        if let Some((_, [])) = root {
            return Ok(false);
        }
        let (finder, mut search, source, compiled) = instance.open(world!(self), &call.arguments);
        let (gluer, stats) = (&mut self.stepping.gluer, &mut self.outcome.stats[index]);
        let job = gluer.enlist(index, compiled, &search);
        if let Some(tuples) = finder.list(source, &mut search, root, is_sparse) {
            for tuple in &tuples {
                search.memory.regs[..tuple.len()].copy_from_slice(tuple);
                gluer.add(&job, &mut search)?;
            }
            stats.candidates += search.memory.unreported();
            return Ok(!tuples.is_empty());
        }
        let swept = gluer.add_all(&job, &search)?;
        stats.candidates += swept.tries;
        instance.forget();
        // A sweep that starts from many more items than it finds matches is not worth repeating.
        instance.is_sparse = swept.matches * u64::from(self.settings.tuning.few) / 2 < swept.items;
        Ok(swept.matches > 0)
    }

    /// `logged` is how long the log was before the step.
    #[inline(always)]
    fn count_step(&mut self, logged: usize) {
        self.outcome.steps += 1;
        self.monitor.publish(self.outcome.steps, self.graph);
        self.after_changes(logged);
    }

    #[inline(always)]
    fn after_changes(&mut self, logged: usize) {
        if self.census.is_listening() {
            self.census.follow(
                &self.changes[logged..],
                &Host { graph: self.graph, cells: &self.cells, arguments: &[] },
            );
            while let Some(alternative) = self.census.woken.pop() {
                self.awake.insert(alternative);
            }
        }
        if self.changes.len() > self.trim_at {
            self.trim_log();
        }
    }

    #[cold]
    fn trim_log(&mut self) {
        let (batch, instances) = (self.settings.tuning.batch, &mut self.instances.all);
        let fresh_start = 4 * batch + (self.graph.node_bound() + self.graph.edge_bound()) / 4;
        let oldest_worth_hearing = self.changes.len().saturating_sub(fresh_start);
        let mut start = self.changes.len();
        for instance in instances.iter_mut().filter(|instance| instance.is_listening()) {
            if instance.heard < oldest_worth_hearing {
                instance.forget();
            } else {
                start = start.min(instance.heard);
            }
        }
        self.changes.drain(..start);
        instances
            .iter_mut()
            .for_each(|instance| instance.heard = instance.heard.saturating_sub(start));
        self.trim_at = self.changes.len() * 3 / 2 + batch + instances.len();
    }

    /// A state to come back to, with how many steps stand in it.
    #[inline]
    pub fn checkpoint(&mut self) -> (Checkpoint, u64) {
        (self.journal.open(self.graph), self.standing())
    }

    /// Ends a checkpoint, and takes back the steps since if `undoes`.
    #[inline]
    pub fn release(&mut self, (checkpoint, standing): (Checkpoint, u64), undoes: bool) {
        let (steps, logged) = (self.standing() - standing, self.changes.len());
        if steps == 0 || !undoes {
            return self.journal.commit(checkpoint);
        }
        // Room for the copy is asked for first, since copying cannot say that it has none.
        if let Some(failure) =
            self.outcome.failure.as_mut().filter(|failure| failure.graph.is_none())
            && has_room((self.graph.size() as usize).saturating_mul(160))
        {
            failure.graph = Some(self.graph.clone());
        }
        self.journal.undo(checkpoint, self.graph, |change| self.changes.push(change));
        self.outcome.undone += steps;
        self.observer.after_undo(self.graph, steps);
        self.after_changes(logged);
    }

    /// Notes that the program has failed for good, for want of a match at these sites.
    #[cold]
    pub fn note_failure(&mut self, sites: impl Iterator<Item = usize>) {
        let calls = sites
            .map(|site| &self.instances.sites[site])
            .map(|site| (site.call.clone(), site.arguments.clone()));
        self.outcome.failure =
            Some(Box::new(Failure { calls: calls.collect(), steps: self.standing(), graph: None }));
    }

    /// How many steps have been taken and not undone.
    #[inline]
    pub fn standing(&self) -> u64 {
        self.outcome.steps - self.outcome.undone
    }

    #[inline]
    pub fn heed_monitor(&self) -> Result<(), Stop> {
        Ok(self.monitor.heed()?)
    }
}

/// Notes which rule is about to take a step, unless the run has had all that it may.
#[inline]
fn admit_step(rule: usize, settings: &Settings, outcome: &mut Outcome) -> Result<(), Stop> {
    outcome.last_rule = rule;
    if settings.max_steps == Some(outcome.steps) {
        Err(Box::new(StopReason::StepLimit))
    } else {
        Ok(())
    }
}
