//! The state of a run, and the things that control can do with it.

mod glued;
mod history;
mod single;

use fastrand::Rng;

use super::expr::Host;
use super::instance::Instances;
use super::monitor::{Monitor, Observer};
use super::outcome::{Failure, Outcome, RuleStats, StopReason};
use super::search::{Census, Neighbours};
use super::settings::Settings;
use super::step::Stepping;
use super::world::World;
use crate::graph::{Graph, Label};

pub type Stop = Box<StopReason>;

pub struct Machine<'a> {
    pub world: World<'a>,
    pub settings: Settings,
    observer: &'a mut dyn Observer,
    pub rng: Option<Rng>,
    pub instances: Instances<'a>,
    /// How long the log of changes may get before it is trimmed.
    trim_at: usize,
    stepping: Stepping,
    neighbours: Neighbours,
    pub outcome: Outcome,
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
        for (instance, enrolment) in instances.all.iter_mut().zip(enrolments) {
            instance.enrolment = enrolment;
        }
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
        let (changes, journal, stepping, neighbours) = Default::default();
        let max_size = settings.max_size;
        Machine {
            world: World { graph, cells, census, monitor, changes, journal, max_size },
            settings,
            observer,
            rng: settings.seed.map(Rng::with_seed),
            instances,
            trim_at: settings.tuning.batch,
            stepping,
            neighbours,
            outcome,
        }
    }

    pub fn finish(mut self, stop: StopReason) -> Outcome {
        self.instances.all.iter().for_each(|instance| instance.report(&mut self.outcome.stats));
        Outcome {
            failure: self.outcome.failure.filter(|_| stop == StopReason::Failed),
            stop,
            #[cfg(test)]
            compactions: self.world.journal.compactions,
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
            self.instances.all[evaluator].open(&self.world, parameters);
        let arguments = &mut self.instances.sites[site].arguments;
        let computed =
            arguments.iter_mut().zip(&compiled.arguments).try_for_each(|(argument, computed)| {
                computed.value(&mut search).map(|value| *argument = value)
            });
        self.heed_monitor()?;
        computed.map_err(|error| Box::new(StopReason::BadLabel(error)))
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
        Ok(self.world.monitor.heed()?)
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
