//! The two ways to take a step, as a run and a single step both use them.

use super::apply::Applier;
use super::compiled::CompiledRule;
use super::edit::Editor;
use super::glued::Gluer;
use crate::engine::expr::Cells;
use crate::engine::monitor::{Observer, Step};
use crate::engine::outcome::{Part, PartMatch, StopReason};
use crate::engine::search::{Memory, Search};
use crate::graph::{Graph, Label, Matching};

#[derive(Default)]
pub struct Stepping {
    applier: Applier,
    pub gluer: Gluer,
}

impl Stepping {
    /// The first half of a step at one injective match, which is in the registers.
    #[inline(always)]
    pub fn evaluate<'a>(
        &mut self,
        index: usize,
        rule: &'a CompiledRule,
        search: &mut Search<'a>,
    ) -> Result<(), StopReason> {
        if rule.effect.values.is_empty() {
            return Ok(());
        }
        let outcome = self.applier.evaluate(rule, search);
        // A query that was cut short has given a wrong value.
        search.monitor.heed()?;
        outcome.map_err(|mut error| {
            let mut matching = Matching::default();
            search.memory.write_matching(rule.matcher.lhs(), &mut matching);
            error.at = Some(PartMatch { rule: index, each: Vec::new(), matching });
            StopReason::BadLabel(error)
        })
    }

    /// The second half. `call` is the rule's index and arguments.
    #[inline(always)]
    pub fn apply(
        &mut self,
        rule: &CompiledRule,
        call: (usize, &[Label]),
        memory: &Memory,
        cells: &[Cells],
        editor: &mut Editor,
        observer: &mut dyn Observer,
    ) -> Result<(), StopReason> {
        self.applier.make_room(rule, &memory.regs, editor)?;
        let step =
            observer.is_listening().then(|| announce(rule, call, memory, editor.graph, observer));
        self.applier.commit(rule, &memory.regs, cells, editor);
        if let Some(mut step) = step {
            self.applier.describe(rule, &memory.regs, &mut step);
            observer.after_step(editor.graph, &step);
        }
        Ok(())
    }

    /// Ends a step whose parts the gluer has.
    pub fn apply_glued(
        &mut self,
        editor: &mut Editor,
        observer: &mut dyn Observer,
    ) -> Result<(), StopReason> {
        self.gluer.settle(editor)?;
        let mut step = self.gluer.announce(editor.graph);
        step.iter().for_each(|step| observer.before_step(editor.graph, step));
        self.gluer.commit(editor);
        if let Some(step) = &mut step {
            self.gluer.describe(step);
            observer.after_step(editor.graph, step);
        }
        Ok(())
    }
}

#[cold]
fn announce(
    rule: &CompiledRule,
    (index, arguments): (usize, &[Label]),
    memory: &Memory,
    graph: &Graph,
    observer: &mut dyn Observer,
) -> Box<Step> {
    let mut matching = Matching::default();
    memory.write_matching(rule.matcher.lhs(), &mut matching);
    let parts =
        vec![Part { rule: index, arguments: arguments.to_vec(), matching: matching.clone() }];
    let step = Box::new(Step { parts, matching, ..Step::default() });
    observer.before_step(graph, &step);
    step
}
