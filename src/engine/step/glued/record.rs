//! Turning matches into edits.

use std::ops::ControlFlow::{Break, Continue};

use super::edits::{Edit, Target};
use crate::engine::expr::Reg;
use crate::engine::outcome::{LabelError, PartMatch, StopReason};
use crate::engine::search::{Halt, Search};
use crate::engine::step::inherit::spread;
use crate::engine::step::recipe::{CopyKind, EdgeImage, Image, Recipes};
use crate::graph::{EdgeId, Matching, NodeId, Sort};
use crate::limits::deeper;

/// Takes the edits whenever there are many, and may end the recording.
pub type Drain<'d> = &'d mut dyn FnMut(&mut Batch) -> Result<(), StopReason>;

#[derive(Default)]
pub struct Batch {
    pub edits: Vec<Edit>,
    /// For each part: which of the step's rules it is of, which of its recipes, and the ids of its match.
    pub words: Vec<u32>,
}

/// One of the rules of a step.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub recipes: &'a Recipes,
    /// Its place among the step's rules, and in the rule set.
    pub source: u32,
    pub rule: usize,
    /// Whether it matters which items are matched, if nothing is done to them.
    pub notes_matched: bool,
    /// How many edits make a batch.
    pub batch: usize,
}

#[derive(Default)]
pub struct Recorder {
    pub batch: Batch,
    /// How many nodes and edges it has made.
    pub made: [u32; 2],
    /// What the nodes of the enclosing `rhs`s have become.
    targets: Vec<Target>,
}

impl Recorder {
    /// Records the rule at the match in the registers, with its `each`s.
    #[inline]
    pub fn record<'a>(
        &mut self,
        job: &Job<'a>,
        search: &mut Search<'a>,
        drain: Drain,
    ) -> Result<(), StopReason> {
        self.part(job, 0, search, drain)
    }

    fn part<'a>(
        &mut self,
        job: &Job<'a>,
        index: usize,
        search: &mut Search<'a>,
        drain: Drain,
    ) -> Result<(), StopReason> {
        let recipe = &job.recipes.all[index];
        if let Err(mut error) = self.edits(job, index, search) {
            // An earlier conflict comes first, wherever the batches happen to end.
            drain(&mut self.batch)?;
            let mut matching = Matching::default();
            search.memory.write_matching(&search.matcher.joins[recipe.join], &mut matching);
            error.at = Some(PartMatch {
                rule: job.rule,
                each: job.recipes.sites[index].path.clone(),
                matching,
            });
            return Err(StopReason::BadLabel(error));
        }
        if self.batch.edits.len() > job.batch {
            drain(&mut self.batch)?;
        }
        for &each in &recipe.each {
            let mut outcome = Ok(());
            let join = &search.matcher.joins[job.recipes.all[each].join];
            let _ = deeper(|| {
                search.for_each_best(join, &mut |search| {
                    outcome = self.part(job, each, search, drain);
                    if outcome.is_ok() { Continue(()) } else { Break(Halt::Stopped) }
                })
            });
            outcome?;
        }
        Ok(())
    }

    #[inline(always)]
    fn edits<'a>(
        &mut self,
        job: &Job<'a>,
        index: usize,
        search: &mut Search<'a>,
    ) -> Result<(), Box<LabelError>> {
        let recipe = &job.recipes.all[index];
        let (join, regs) = (&search.matcher.joins[recipe.join], &search.memory.regs);
        let Batch { edits, words } = &mut self.batch;
        edits.push(Edit::Part((2 + join.nodes.len() + join.edges.len()) as u32));
        words.extend([job.source, index as u32]);
        for &reg in &join.nodes {
            words.push(regs[reg]);
        }
        for &reg in &join.edges {
            words.push(regs[reg]);
        }
        let item = |&(sort, reg): &(Sort, Reg)| sort.item(regs[reg]);
        if job.notes_matched {
            edits.extend(recipe.matched.iter().map(item).map(Edit::Match));
            edits.extend(recipe.split.iter().map(item).map(Edit::Split));
        }
        recipe.deleted.iter().for_each(|deleted| edits.push(Edit::Delete(item(deleted))));

        self.targets.truncate(recipe.outer);
        for image in &recipe.nodes {
            let target = self.image(image, None, recipe.depth, search)?;
            self.targets.push(target);
        }
        for absorbing in &recipe.absorbing {
            let target = self.targets[absorbing.image];
            if let Some((reg, depth, label)) = &absorbing.whole {
                self.join(Sort::Node, target, &[(*reg, CopyKind::Whole)], *depth, search);
                if let Some(label) = label {
                    self.batch.edits.push(Edit::Label(
                        Sort::Node.item(search.memory.regs[*reg]),
                        label.value(search)?,
                    ));
                }
            }
            self.join(Sort::Node, target, &absorbing.members, recipe.depth, search);
        }
        for &(reg, side, heir, count) in &recipe.heirs {
            self.batch.edits.push(Edit::Inherit {
                node: NodeId(search.memory.regs[reg]),
                side,
                heir: self.targets[heir],
                count,
            });
        }
        recipe.edges.iter().try_for_each(|edge| self.edge(edge, recipe.depth, search))
    }

    fn edge<'a>(
        &mut self,
        edge: &'a EdgeImage,
        depth: u32,
        search: &mut Search<'a>,
    ) -> Result<(), Box<LabelError>> {
        let ends = edge.ends.map(|end| self.targets[end]);
        for &(reg, is_split) in &edge.placed {
            let (id, mut ends) = (
                EdgeId(search.memory.regs[reg]),
                [0, 1].map(|end| is_split[end].then_some(ends[end])),
            );
            if edge
                .source
                .is_some_and(|source| search.host.graph.ends(id)[0].0 != search.memory.regs[source])
            {
                ends.reverse();
            }
            self.batch.edits.push(Edit::Place(id, ends));
        }
        self.image(&edge.image, Some(ends), depth, search).map(drop)
    }

    /// Records an item of R, which is an edge if it has ends.
    #[inline(always)]
    fn image<'a>(
        &mut self,
        image: &'a Image,
        ends: Option<[Target; 2]>,
        depth: u32,
        search: &mut Search<'a>,
    ) -> Result<Target, Box<LabelError>> {
        let (sort, output) = (if ends.is_some() { Sort::Edge } else { Sort::Node }, &image.output);
        let target = if let Some(reg) = image.host {
            let id = search.memory.regs[reg];
            if image.claims_label {
                self.batch.edits.push(Edit::Label(sort.item(id), output.label.value(search)?));
            }
            Target::Host(id)
        } else {
            let label = output.label.value(search)?;
            self.batch.edits.push(match ends {
                Some(ends) => Edit::MakeEdge(ends, label),
                None => Edit::MakeNode(label),
            });
            let made = &mut self.made[sort as usize];
            Target::Made(std::mem::replace(made, made.wrapping_add(1)))
        };
        if !image.members.is_empty() {
            self.join(sort, target, &image.members, depth, search);
        }
        if !output.spreads.is_empty()
            && let Some(attributes) = spread(output, search.host.graph, &search.memory.regs)
        {
            self.batch.edits.push(Edit::Spread(sort, target, attributes));
        }
        for write in &output.writes {
            let (column, aspects) = (search.host.cells[write.key].column() as u32, write.aspects);
            self.batch.edits.push(Edit::Write {
                sort,
                target,
                column,
                aspects,
                value: write.value.value(search)?,
            });
        }
        Ok(target)
    }

    fn join(
        &mut self,
        sort: Sort,
        target: Target,
        members: &[(Reg, CopyKind)],
        depth: u32,
        search: &Search,
    ) {
        for (place, &(reg, kind)) in (0..).zip(members) {
            self.batch.edits.push(Edit::Join {
                original: sort.item(search.memory.regs[reg]),
                target,
                precedence: (depth, place),
                kind,
            });
        }
    }
}
