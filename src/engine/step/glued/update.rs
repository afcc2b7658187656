//! `all` of a rule that only gives one item new values, where no two matches share that item.
//!
//! Such parts can neither conflict nor merge, so they need no ledger. Rounds of a cellular automaton
//! or of an iteration over nodes are of this kind.

use crate::engine::expr::{Cells, Reg};
use crate::engine::pattern::Matcher;
use crate::engine::search::Search;
use crate::engine::step::edit::Editor;
use crate::engine::step::output::Output;
use crate::engine::step::recipe::{Image, Recipes};
use crate::graph::{Aspects, Label, Sort};

#[derive(Clone, Copy)]
pub struct Update<'a> {
    sort: Sort,
    reg: Reg,
    output: &'a Output,
}

/// Some items, and for each its new values.
#[derive(Default)]
pub struct Values {
    pub ids: Vec<u32>,
    labels: Vec<Label>,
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

    fn width(self) -> usize {
        usize::from(!self.output.carries_label) + self.output.writes.len()
    }

    pub fn room_for(self, items: usize) -> Values {
        Values { ids: Vec::with_capacity(items), labels: Vec::with_capacity(items * self.width()) }
    }

    /// Adds the values at the match in the registers, and says whether none had a fault.
    #[inline(always)]
    pub fn evaluate<'s>(self, search: &mut Search<'s>, values: &mut Values) -> bool
    where
        'a: 's,
    {
        let Output { label, carries_label, writes, .. } = self.output;
        values.ids.push(search.memory.regs[self.reg]);
        (*carries_label || label.push_value(search, &mut values.labels))
            && writes.iter().all(|write| write.value.push_value(search, &mut values.labels))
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
                for (&id, labels) in ids.iter().zip(labels.chunks_exact_mut(self.places.len())) {
                    let (item, label) = (self.sort.item(id), std::mem::take(&mut labels[at]));
                    match self.places[at] {
                        None => editor.relabel(item, label),
                        Some((column, aspects)) => editor.write(item, column, aspects, label),
                    }
                }
            }
        }
    }
}
