//! `all` of a rule that only gives one item new values, where no two matches share that item.
//!
//! Such parts can neither conflict nor merge, so they need no ledger. Rounds of a cellular automaton
//! or of an iteration over nodes are of this kind.

use crate::engine::expr::{Cells, MatchBatch, Reg};
use crate::engine::pattern::Matcher;
use crate::engine::search::Search;
use crate::engine::step::edit::Editor;
use crate::engine::step::output::Output;
use crate::engine::step::recipe::{Image, Recipes};
use crate::graph::{Aspects, EdgeId, Label, Sort};

#[derive(Clone, Copy)]
pub struct Update<'a> {
    sort: Sort,
    pub reg: Reg,
    output: &'a Output,
}

/// Some items, and for each place their new values.
pub struct Values {
    pub ids: Vec<u32>,
    labels: Vec<Vec<Label>>,
}

/// All that a step is to write.
pub struct Updated {
    sort: Sort,
    /// Where each of an item's values goes: to the label, or to a column.
    places: Vec<Option<(usize, Aspects)>>,
    stretches: Vec<Values>,
}

impl<'a> Update<'a> {
    pub fn of(recipes: &'a Recipes, matcher: &Matcher) -> Option<Update<'a>> {
        let [recipe] = &recipes.all[..] else { return None };
        let images = || recipe.nodes.iter().chain(recipe.edges.iter().map(|edge| &edge.image));
        let stays = |image: &Image| image.host.is_some() && image.members.is_empty();
        let mut changed = images().filter(|Image { output, .. }| {
            !(output.carries_label && output.writes.is_empty() && output.spreads.is_empty())
        });
        let (Some(Image { host: Some(reg), output, .. }), None) = (changed.next(), changed.next())
        else {
            return None;
        };
        let domain = &matcher.domains[*reg];
        let is_implied =
            |other: &Reg| other == reg || domain.ends.is_some_and(|it| it.contains(other));
        let is_update = recipe.deleted.is_empty()
            && recipe.split.is_empty()
            && images().all(stays)
            && output.spreads.is_empty()
            && !domain.is_undirected
            && matcher.lhs().regs.iter().all(is_implied);
        is_update.then_some(Update { sort: domain.sort(), reg: *reg, output })
    }

    /// The values at the matches that have these items, unless one has a fault.
    pub fn evaluate<'s>(self, env: &mut Search<'s>, ids: Vec<u32>) -> Option<Values>
    where
        'a: 's,
    {
        let (graph, ends) = (env.host.graph, env.matcher.domains[self.reg].ends);
        let place = |search: &mut Search, id: u32| {
            let regs = &mut search.memory.regs;
            regs[self.reg] = id;
            if let Some([source, target]) = ends {
                [regs[source], regs[target]] = graph.ends(EdgeId(id)).map(|end| end.0);
            }
        };
        let (Output { label, carries_label, writes, .. }, mut matches) =
            (self.output, MatchBatch { env, ids: &ids, place });
        let written = (!carries_label).then_some(label).into_iter();
        let written = written.chain(writes.iter().map(|write| &write.value));
        let labels = written.map(|value| matches.labels(&value.code)).collect::<Option<_>>()?;
        Some(Values { ids, labels })
    }

    pub fn finish(self, stretches: Vec<Values>, cells: &[Cells]) -> Updated {
        let label = (!self.output.carries_label).then_some(None);
        let writes = self.output.writes.iter();
        let columns = writes.map(|write| Some((cells[write.key].column(), write.aspects)));
        Updated { sort: self.sort, places: label.into_iter().chain(columns).collect(), stretches }
    }
}

impl Updated {
    /// It writes in the order that a ledger would, so that later steps find the same matches either way.
    pub fn commit(mut self, editor: &mut Editor) {
        let mut order: Vec<usize> = (0..self.places.len()).collect();
        order.sort_by_key(|&at| self.places[at].map(|(column, _)| column));
        for at in order {
            for Values { ids, labels } in &mut self.stretches {
                let (sort, labels) = (self.sort, &mut labels[at]);
                match self.places[at] {
                    Some((column, aspects)) => {
                        editor.write_all((sort, ids), column, aspects, labels)
                    }
                    None => (ids.iter().zip(labels))
                        .for_each(|(&id, label)| editor.relabel(sort.item(id), label.copied())),
                }
            }
        }
    }
}
