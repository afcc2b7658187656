//! What a run keeps of its past: the log of changes, and checkpoints.

use super::Machine;
use crate::engine::world::World;
use crate::graph::{Aspects, Checkpoint};
use crate::limits::has_room;

impl Machine<'_> {
    /// `logged` is how long the log was before the step.
    #[inline(always)]
    pub(super) fn count_step(&mut self, logged: usize, altered: [Aspects; 2]) {
        self.outcome.steps += 1;
        self.world.monitor.publish(self.outcome.steps, self.world.graph);
        self.after_changes(logged, altered);
    }

    #[inline(always)]
    fn after_changes(&mut self, logged: usize, altered: [Aspects; 2]) {
        self.world.recount(logged, altered);
        if self.world.changes.len() > self.trim_at {
            self.trim_log();
        }
    }

    #[cold]
    fn trim_log(&mut self) {
        let (batch, instances) = (self.settings.tuning.batch, &mut self.instances.all);
        let World { graph, changes, census, .. } = &mut self.world;
        let fresh_start = 4 * batch + (graph.node_bound() + graph.edge_bound()) / 4;
        let oldest_worth_hearing = changes.len().saturating_sub(fresh_start);
        let mut start = changes.len();
        for instance in instances.iter_mut().filter(|instance| instance.is_listening()) {
            if instance.heard < oldest_worth_hearing {
                instance.forget();
            } else {
                start = start.min(instance.heard);
            }
        }
        changes.drain(..start);
        for instance in instances.iter_mut() {
            instance.heard = instance.heard.saturating_sub(start);
            census.drop_crowded(&mut instance.enrolment);
        }
        self.trim_at = changes.len() * 3 / 2 + batch + 16 * instances.len();
    }

    /// A state to come back to, with how many steps stand in it.
    #[inline]
    pub fn checkpoint(&mut self) -> (Checkpoint, u64) {
        (self.world.journal.open(self.world.graph), self.standing())
    }

    /// Ends a checkpoint, and takes back the steps since if `undoes`.
    #[inline]
    pub fn release(&mut self, (checkpoint, standing): (Checkpoint, u64), undoes: bool) {
        let steps = self.standing() - standing;
        if steps > 0 && undoes {
            self.undo(checkpoint, steps)
        } else {
            self.world.journal.commit(checkpoint)
        }
    }

    fn undo(&mut self, checkpoint: Checkpoint, steps: u64) {
        let World { graph, changes, journal, .. } = &mut self.world;
        // Room for the copy is asked for first, since copying cannot say that it has none.
        if let Some(failure) =
            self.outcome.failure.as_mut().filter(|failure| failure.graph.is_none())
            && has_room(graph.bytes_to_copy())
        {
            failure.graph = Some(graph.clone());
        }
        let logged = changes.len();
        journal.undo(checkpoint, graph, |change| changes.push(change));
        self.outcome.undone += steps;
        self.observer.after_undo(graph, steps);
        self.after_changes(logged, [Aspects::ALL; 2]);
    }
}
