//! Steps at one match: the first that is found, or one that is drawn.

use smallvec::SmallVec;

use super::{Machine, Stop, admit_step};
use crate::engine::incremental::{Finder, Source};
use crate::engine::search::Search;

impl Machine<'_> {
    /// One step of a rule, if it has a match. If it is an alternative, and lacks something that the
    /// census counts, that sleeps until there is some.
    #[inline(never)]
    pub fn apply(&mut self, site: usize, alternative: Option<u32>) -> Result<bool, Stop> {
        if self.rng.is_some() {
            return self.draw(&[(site, alternative)]);
        }
        let (instance, _) = self.instances.at(site);
        let root = self.world.census.smallest(&instance.enrolment.lhs);
        if self.world.census.lacks(root, alternative) {
            instance.failures += 1;
            return Ok(false);
        }
        self.step_if(
            site,
            true,
            #[inline(always)]
            |finder, search, source, _| finder.find(source, search, root),
        )
    }

    /// One step at a match drawn from those of all these rules, in proportion to its weight.
    #[inline(never)]
    pub fn draw(&mut self, sites: &[(usize, Option<u32>)]) -> Result<bool, Stop> {
        let mut bounds: SmallVec<[f64; 8]> = SmallVec::new();
        sites.iter().for_each(|&(site, alternative)| bounds.push(self.weigh(site, alternative)));
        loop {
            self.heed_monitor()?;
            let Some(last) = bounds.iter().rposition(|&bound| bound > 0.0) else {
                sites.iter().for_each(|&(site, _)| self.instances.at(site).0.failures += 1);
                return Ok(false);
            };
            let rng = self.rng.as_mut().expect("the run is random");
            let mut rest = rng.f64() * bounds.iter().sum::<f64>();
            let is_drawn = |bound: &f64| {
                rest -= bound;
                rest < 0.0
            };
            let drawn = bounds.iter().position(is_drawn).unwrap_or(last);
            let (site, alternative) = sites[drawn];
            if self.step_if(site, false, |finder, search, _, rng| {
                rng.is_some_and(|rng| finder.draw(search, sites.len() == 1, rng))
            })? {
                return Ok(true);
            }
            bounds[drawn] = self.weigh(site, alternative);
        }
    }

    fn weigh(&mut self, site: usize, alternative: Option<u32>) -> f64 {
        let (instance, arguments) = self.instances.at(site);
        let root = self.world.census.smallest(&instance.enrolment.lhs);
        if self.world.census.lacks(root, alternative) {
            return 0.0;
        }
        let (finder, mut search, source, _) = instance.open(&self.world, arguments);
        finder.weigh(source, &mut search, root)
    }

    /// Takes the step at the match that `finds` leaves in the registers, if it does. If it does not and
    /// that `is_final`, the rule has failed.
    #[inline(always)]
    fn step_if(
        &mut self,
        site: usize,
        is_final: bool,
        finds: impl FnOnce(&mut Finder, &mut Search, &Source, Option<&mut fastrand::Rng>) -> bool,
    ) -> Result<bool, Stop> {
        let (instance, arguments) = self.instances.at(site);
        let (index, logged) = (instance.index, self.world.changes.len());
        let (finder, mut search, source, compiled) = instance.open(&self.world, arguments);
        let is_found = finds(finder, &mut search, source, self.rng.as_mut());
        self.world.monitor.heed()?;
        if !is_found {
            instance.failures += u64::from(is_final);
            return Ok(false);
        }
        admit_step(index, &self.settings, &mut self.outcome)?;
        if compiled.needs_gluing(&search.memory.regs) {
            return self.step_glued(site).map(|()| true);
        }
        self.stepping.evaluate(index, compiled, &mut search)?;
        let ((mut editor, cells), call) = (self.world.editor(), (index, arguments));
        self.stepping.apply(
            &instance.compiled,
            call,
            instance.memory(),
            cells,
            &mut editor,
            self.observer,
        )?;
        instance.steps += 1;
        let altered = instance.compiled.altered();
        self.count_step(logged, altered);
        Ok(true)
    }
}
