//! The edits of all parts, gathered by item. This is where parts agree or conflict.

use std::collections::TryReserveError;
use std::sync::Arc;

use smallvec::SmallVec;

use super::edits::{Edit, Precedence, Target};
use super::record::Batch;
use super::track::{PartId, Track};
use crate::engine::outcome::Action;
use crate::engine::step::inherit::combine;
use crate::engine::step::recipe::CopyKind;
use crate::graph::{Aspects, Attributes, Graph, Item, Label, Sort, Symbol};

/// Why the parts make no step.
pub enum Refusal {
    Conflict(Item, Box<[(PartId, Action); 2]>),
    /// The result would have at least so many nodes plus edges.
    TooLarge(u128),
    OutOfMemory,
}

impl From<TryReserveError> for Refusal {
    fn from(_: TryReserveError) -> Refusal {
        Refusal::OutOfMemory
    }
}

#[cold]
pub fn conflict(sort: Sort, target: Target, parts: [(PartId, Action); 2]) -> Refusal {
    let Target::Host(id) = target else {
        unreachable!("what a part makes is its own, until it is merged with a host item")
    };
    Refusal::Conflict(sort.item(id), Box::new(parts))
}

/// For each side of a split node, who inherits how many copies of its edges.
pub type Heirs = [SmallVec<[(Target, u64); 1]>; 2];

pub struct Made {
    pub label: Label,
    pub ends: [Target; 2],
    pub part: PartId,
}

/// A copy of a split item, as the member of a target.
pub struct SplitMember {
    pub target: Target,
    pub original: u32,
    pub precedence: Precedence,
    pub is_first: bool,
}

/// What is to happen to the nodes, or to the edges.
#[derive(Default)]
pub struct Facts {
    pub matched: Track<()>,
    pub deleted: Track<()>,
    pub split: Track<Heirs>,
    pub made: Vec<Made>,
    pub labels: Track<Label>,
    /// By column.
    pub writes: Vec<(Aspects, Track<Label>)>,
    pub spreads: Track<Arc<Attributes>>,
    /// The whole items that are in a merge, each with its best precedence.
    pub merged: Track<Precedence>,
    pub split_members: Vec<SplitMember>,
    /// A forest of the targets that are one. Each root is a host target.
    pub parents: Track<Target>,
}

#[derive(Default)]
pub struct Ledger {
    /// By [`Sort`].
    pub facts: [Facts; 2],
    pub places: Track<[Option<Target>; 2]>,
    /// The words of the parts that have stated a new fact.
    pub words: Vec<u32>,
    /// Whether to keep the words of all parts.
    pub keeps_all: bool,
    /// What to add to the numbers of the targets that the present recorder made.
    pub made_before: [u32; 2],
    part: PartId,
    is_part_needed: bool,
}

impl Ledger {
    pub fn clear(&mut self) {
        for facts in &mut self.facts {
            facts.matched.clear();
            facts.deleted.clear();
            facts.split.clear();
            facts.made.clear();
            facts.labels.clear();
            facts.writes.iter_mut().for_each(|(_, track)| track.clear());
            facts.spreads.clear();
            facts.merged.clear();
            facts.split_members.clear();
            facts.parents.clear();
        }
        self.places.clear();
        self.words.clear();
        (self.part, self.is_part_needed) = (0, false);
    }

    /// What follows comes from a recorder that has made nothing yet.
    pub fn change_recorder(&mut self) {
        self.made_before = self.facts.each_ref().map(|facts| facts.made.len() as u32);
    }

    /// Empties a batch into it.
    pub fn take(&mut self, batch: &mut Batch, graph: &Graph, max_size: u64) -> Result<(), Refusal> {
        self.words.try_reserve(batch.words.len())?;
        let mut words = &batch.words[..];
        for edit in batch.edits.drain(..) {
            if let Edit::Part(length) = edit {
                if !self.is_part_needed {
                    self.words.truncate(self.part);
                }
                (self.part, self.is_part_needed) = (self.words.len(), self.keeps_all);
                words
                    .split_off(..length as usize)
                    .into_iter()
                    .flatten()
                    .for_each(|&word| self.words.push(word));
            } else {
                self.is_part_needed |= self.enter(edit, graph)?;
            }
        }
        batch.words.clear();
        let least: usize = self
            .facts
            .iter()
            .map(|facts| facts.made.len().saturating_sub(facts.parents.facts.len()))
            .sum();
        if least as u64 > max_size {
            Err(Refusal::TooLarge(u128::from(max_size) + 1))
        } else {
            Ok(())
        }
    }

    /// Says whether the edit was news.
    #[inline(always)]
    fn enter(&mut self, edit: Edit, graph: &Graph) -> Result<bool, Refusal> {
        let (part, made_before) = (self.part, self.made_before);
        let own = |sort: Sort, target: Target| match target {
            Target::Made(id) => Target::Made(id + made_before[sort as usize]),
            host => host,
        };
        match edit {
            Edit::Part(_) => unreachable!("it states nothing"),
            Edit::Match(Item { sort, id }) => {
                let (facts, target) = (&mut self.facts[sort as usize], Target::Host(id));
                match facts.split.get(target) {
                    Some(split) if split.part != part => Err(conflict(
                        sort,
                        target,
                        [(split.part, Action::Clones), (part, Action::Matches)],
                    )),
                    _ => note(&mut facts.matched, target, part),
                }
            }
            Edit::Split(Item { sort, id }) => {
                let (facts, target) = (&mut self.facts[sort as usize], Target::Host(id));
                match facts.matched.get(target) {
                    Some(first) if first.part != part => Err(conflict(
                        sort,
                        target,
                        [(first.part, Action::Matches), (part, Action::Clones)],
                    )),
                    _ => Ok(facts.split.push(target, part, Heirs::default()).map(|()| true)?),
                }
            }
            Edit::Delete(Item { sort, id }) => {
                note(&mut self.facts[sort as usize].deleted, Target::Host(id), part)
            }
            Edit::Inherit { node, side, heir, count } => {
                let split = self.facts[0]
                    .split
                    .get_mut(Target::Host(node.0))
                    .expect("it was split just before");
                split.value[side as usize].push((own(Sort::Node, heir), count));
                Ok(true)
            }
            Edit::MakeNode(label) => {
                self.facts[0].make(Made { label, ends: [Target::Host(0); 2], part })
            }
            Edit::MakeEdge(ends, label) => {
                self.facts[1].make(Made { label, ends: ends.map(|end| own(Sort::Node, end)), part })
            }
            Edit::Join { original: Item { sort, id }, target, precedence, kind } => {
                self.facts[sort as usize].join(id, own(sort, target), precedence, kind, part)
            }
            Edit::Place(edge, ends) => {
                let (target, ends) =
                    (Target::Host(edge.0), ends.map(|end| end.map(|end| own(Sort::Node, end))));
                match self.places.get(target) {
                    None => Ok(self.places.push(target, part, ends).map(|()| true)?),
                    Some(first) if first.value == ends => Ok(false),
                    Some(first) => Err(conflict(
                        Sort::Edge,
                        target,
                        [(first.part, Action::Places), (part, Action::Places)],
                    )),
                }
            }
            Edit::Label(Item { sort, id }, label) => claim(
                &mut self.facts[sort as usize].labels,
                sort,
                Target::Host(id),
                part,
                label,
                Action::Labels,
            ),
            Edit::Write { sort, target, column, aspects, value } => {
                let (writes, column) = (&mut self.facts[sort as usize].writes, column as usize);
                if column >= writes.len() {
                    writes.resize_with(column + 1, Default::default);
                }
                writes[column].0 = aspects;
                let action =
                    |value| Action::Writes(Symbol::new(graph.column_key(sort, column)), value);
                claim(&mut writes[column].1, sort, own(sort, target), part, value, action)
            }
            Edit::Spread(sort, target, attributes) => {
                self.facts[sort as usize].spread(sort, own(sort, target), part, attributes)
            }
        }
    }
}

#[inline]
fn note(track: &mut Track<()>, target: Target, part: PartId) -> Result<bool, Refusal> {
    let is_news = !track.has(target);
    if is_news {
        track.push(target, part, ())?;
    }
    Ok(is_news)
}

/// States a value, which must be that of any earlier statement.
#[inline(always)]
pub fn claim(
    track: &mut Track<Label>,
    sort: Sort,
    target: Target,
    part: PartId,
    value: Label,
    action: impl Fn(Label) -> Action,
) -> Result<bool, Refusal> {
    match track.get(target) {
        None => Ok(track.push(target, part, value).map(|()| true)?),
        Some(first) if first.value == value => Ok(false),
        Some(first) => Err(conflict(
            sort,
            target,
            [(first.part, action(first.value.clone())), (part, action(value))],
        )),
    }
}

impl Facts {
    #[inline]
    fn make(&mut self, made: Made) -> Result<bool, Refusal> {
        if self.made.len() == self.made.capacity() {
            self.made.try_reserve_exact(self.made.len() / 4 + 16)?;
        }
        self.made.push(made);
        Ok(true)
    }

    fn join(
        &mut self,
        original: u32,
        target: Target,
        precedence: Precedence,
        kind: CopyKind,
        part: PartId,
    ) -> Result<bool, Refusal> {
        if kind != CopyKind::Whole {
            self.split_members.try_reserve(1)?;
            self.split_members.push(SplitMember {
                target,
                original,
                precedence,
                is_first: kind == CopyKind::First,
            });
            return Ok(true);
        }
        let member = Target::Host(original);
        let is_new = !self.merged.has(member);
        match self.merged.get_mut(member) {
            Some(known) => known.value = known.value.min(precedence),
            None => self.merged.push(member, part, precedence)?,
        }
        match (self.shorten_way_to_root(member), self.shorten_way_to_root(target)) {
            (one, other) if one == other => return Ok(is_new),
            (host, made @ Target::Made(_)) => self.parents.push(made, part, host)?,
            (one, other) => self.parents.push(one, part, other)?,
        }
        Ok(true)
    }

    /// Returns the root.
    pub fn shorten_way_to_root(&mut self, target: Target) -> Target {
        let (root, mut at) = (self.root(target), target);
        while let Some(fact) = self.parents.get_mut(at) {
            at = std::mem::replace(&mut fact.value, root);
        }
        root
    }

    /// The target that stands for all that are merged with this one.
    #[inline]
    pub fn root(&self, mut target: Target) -> Target {
        while let Some(fact) = self.parents.get(target) {
            target = fact.value;
        }
        target
    }

    pub fn spread(
        &mut self,
        sort: Sort,
        target: Target,
        part: PartId,
        attributes: Arc<Attributes>,
    ) -> Result<bool, Refusal> {
        let Some(first) = self.spreads.get_mut(target) else {
            return Ok(self.spreads.push(target, part, attributes).map(|()| true)?);
        };
        for (key, value) in attributes.iter() {
            let [old, new] =
                [first.value.get(key).map(|old| old.label()).unwrap_or_default(), value.label()];
            if old != new && !old.is_none() && !new.is_none() {
                let action = |value| Action::Writes(Symbol::new(key), value);
                return Err(conflict(
                    sort,
                    target,
                    [(first.part, action(old)), (part, action(new))],
                ));
            }
        }
        let both = combine([Some(first.value.clone()), Some(attributes)].into_iter().enumerate());
        first.value = both.expect("there were two");
        Ok(false)
    }
}
