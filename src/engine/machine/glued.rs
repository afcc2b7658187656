//! Steps of several parts: `each`, `~` and `all`.

use std::ops::Range;

use super::{Machine, Stop, admit_step};
use crate::engine::outcome::StopReason;
use crate::graph::Aspects;

impl Machine<'_> {
    /// The step at the match that was just found, with its `each`s or its coinciding nodes.
    #[inline(never)]
    pub(super) fn step_glued(&mut self, site: usize) -> Result<(), Stop> {
        let (instance, arguments) = self.instances.at(site);
        let index = instance.index;
        let (_, mut search, _, compiled) = instance.open(&self.world, arguments);
        let gluer = &mut self.stepping.gluer;
        gluer.begin(compiled.splits(), self.observer.is_listening(), self.settings.max_size);
        let job = gluer.enlist(index, compiled, &search);
        let added = gluer.add(&job, &mut search);
        self.world.monitor.heed().and(added)?;
        self.commit_glued(&[site])
    }

    /// One step at all matches of some rules, if they have any.
    pub fn apply_all(&mut self, sites: Range<usize>) -> Result<bool, Stop> {
        let splits = sites.clone().any(|site| self.instances.at(site).0.compiled.splits());
        self.stepping.gluer.begin(splits, self.observer.is_listening(), self.settings.max_size);
        let (is_alone, mut matched) = (sites.len() == 1, Vec::new());
        for site in sites {
            let added = self.add_all(site, is_alone);
            self.heed_monitor()?;
            let (instance, _) = self.instances.at(site);
            if added == Ok(false) {
                instance.failures += 1;
                continue;
            }
            admit_step(instance.index, &self.settings, &mut self.outcome)?;
            matched.push(added.map(|_| site)?);
        }
        if !matched.is_empty() {
            self.commit_glued(&matched)?;
        }
        Ok(!matched.is_empty())
    }

    /// Gives the gluer a rule's matches, and says whether there were any.
    fn add_all(&mut self, site: usize, is_alone: bool) -> Result<bool, StopReason> {
        let (instance, arguments) = self.instances.at(site);
        let (index, is_sparse) = (instance.index, instance.is_sparse);
        let root = self.world.census.smallest(&instance.enrolment.lhs);
        if self.world.census.lacks(root, None) {
            return Ok(false);
        }
        let (finder, mut search, source, compiled) = instance.open(&self.world, arguments);
        let gluer = &mut self.stepping.gluer;
        let job = gluer.enlist(index, compiled, &search);
        if let Some(tuples) = finder.list(source, &mut search, root, is_sparse) {
            for tuple in &tuples {
                search.memory.regs[..tuple.len()].copy_from_slice(tuple);
                gluer.add(&job, &mut search)?;
            }
            return Ok(!tuples.is_empty());
        }
        let swept = gluer.add_all(&job, &search, is_alone, &mut self.neighbours)?;
        search.memory.tries += swept.tries;
        instance.forget();
        // A sweep that starts from many more items than it finds matches is not worth repeating.
        instance.is_sparse = swept.matches * u64::from(self.settings.tuning.few) / 2 < swept.items;
        Ok(swept.matches > 0)
    }

    /// Ends a step whose parts, from these sites, the gluer has.
    fn commit_glued(&mut self, sites: &[usize]) -> Result<(), Stop> {
        let logged = self.world.changes.len();
        self.stepping.apply_glued(&mut self.world.editor().0, self.observer)?;
        sites.iter().for_each(|&site| self.instances.at(site).0.steps += 1);
        self.count_step(logged, [Aspects::ALL; 2]);
        Ok(())
    }
}
