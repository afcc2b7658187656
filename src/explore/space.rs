//! The states found so far and the transitions between them, kept small.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::control::Control;
use super::options::Limit;
use super::room::{filled, push, reserve};

/// States, graphs and controls are each numbered from 0 in the order of their discovery.
pub(super) type Id = u32;

/// Distinct graphs, as canonical forms.
#[derive(Debug, Default)]
pub(super) struct Graphs {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Each id with its hash, so that the table grows without reading the forms again.
    table: HashTable<(u32, Id)>,
}

impl Graphs {
    pub(super) fn code(&self, graph: Id) -> &[u8] {
        let start = graph.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.bytes[start..self.ends[graph as usize]]
    }

    pub(super) fn find(&self, code: &[u8]) -> Option<Id> {
        let hash = short_hash(code);
        let same = |&(other, graph): &(u32, Id)| other == hash && self.code(graph) == code;
        self.table.find(widen(hash), same).map(|&(_, graph)| graph)
    }

    /// Adds a graph that is not there yet.
    pub(super) fn add(&mut self, code: &[u8]) -> Result<Id, Limit> {
        let (hash, graph) = (short_hash(code), self.ends.len() as Id);
        let rehash = |&(hash, _): &(u32, Id)| widen(hash);
        self.table.try_reserve(1, rehash).map_err(|_| Limit::Memory)?;
        reserve(&mut self.bytes, code.len())?;
        push(&mut self.ends, self.bytes.len() + code.len())?;
        self.bytes.extend_from_slice(code);
        self.table.insert_unique(widen(hash), (hash, graph), rehash);
        Ok(graph)
    }

    /// Frees the forms of all other graphs. The ids stay.
    pub(super) fn retain(&mut self, is_kept: impl Fn(Id) -> bool) {
        let (mut start, mut length) = (0, 0);
        for (graph, end) in (0..).zip(&mut self.ends) {
            if is_kept(graph) {
                self.bytes.copy_within(start..*end, length);
                length += *end - start;
            }
            start = std::mem::replace(end, length);
        }
        self.bytes.truncate(length);
        self.bytes.shrink_to_fit();
    }
}

fn short_hash(code: &[u8]) -> u32 {
    ((FxBuildHasher.hash_one(code).wrapping_mul(0x9e37_79b9_7f4a_7c15)) >> 32) as u32
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub(super) graph: Id,
    pub(super) control: Id,
    /// The state from which this one was first reached, and so by a shortest way.
    pub(super) parent: Id,
}

#[derive(Debug, Default)]
pub(super) struct Space {
    pub(super) graphs: Graphs,
    pub(super) states: Vec<State>,
    controls: IndexSet<Control<Id>, FxBuildHasher>,
    control_bytes: usize,
    /// For each graph, the control and the id of its first state; most graphs have no other.
    first_states: Vec<(Id, Id)>,
    other_states: FxHashMap<(Id, Id), Id>,
    /// The distinct successors of each state in turn.
    successors: Vec<Id>,
    successor_ends: Vec<usize>,
}

impl Space {
    /// Adds the first state.
    pub(super) fn begin(&mut self, code: &[u8], control: Control<Id>) -> Result<(), Limit> {
        let (graph, control) = (self.graphs.add(code)?, self.control_id(control)?);
        self.add(State { graph, control, parent: 0 }).map(drop)
    }

    pub(super) fn control(&self, control: Id) -> &Control<Id> {
        &self.controls[control as usize]
    }

    pub(super) fn find_control(&self, control: &Control<Id>) -> Option<Id> {
        self.controls.get_index_of(control).map(|id| id as Id)
    }

    pub(super) fn control_id(&mut self, mut control: Control<Id>) -> Result<Id, Limit> {
        if let Some(id) = self.find_control(&control) {
            return Ok(id);
        }
        self.controls.try_reserve(1).map_err(|_| Limit::Memory)?;
        control.shrink_to_fit();
        self.control_bytes += size_of_val(&control[..]);
        Ok(self.controls.insert_full(control).0 as Id)
    }

    pub(super) fn find(&self, graph: Id, control: Id) -> Option<Id> {
        match *self.first_states.get(graph as usize)? {
            (first, state) if first == control => Some(state),
            _ => self.other_states.get(&(graph, control)).copied(),
        }
    }

    pub(super) fn add(&mut self, state: State) -> Result<Id, Limit> {
        let id = self.states.len() as Id;
        reserve(&mut self.states, 1)?;
        if state.graph as usize == self.first_states.len() {
            push(&mut self.first_states, (state.control, id))?;
        } else {
            self.other_states.try_reserve(1).map_err(|_| Limit::Memory)?;
            self.other_states.insert((state.graph, state.control), id);
        }
        self.states.push(state);
        Ok(id)
    }

    /// Records a place where the next state to be expanded leads.
    pub(super) fn add_successor(&mut self, state: Id) -> Result<(), Limit> {
        let start = self.successor_ends.last().copied().unwrap_or(0);
        if self.successors[start..].last() == Some(&state) {
            Ok(())
        } else {
            push(&mut self.successors, state)
        }
    }

    /// Makes that state expanded.
    pub(super) fn end_successors(&mut self) -> Result<(), Limit> {
        let start = self.successor_ends.last().copied().unwrap_or(0);
        self.successors[start..].sort_unstable();
        let mut end = start;
        for index in start..self.successors.len() {
            if end == start || self.successors[end - 1] != self.successors[index] {
                self.successors[end] = self.successors[index];
                end += 1;
            }
        }
        self.successors.truncate(end);
        push(&mut self.successor_ends, end)
    }

    /// Frees what only adding states needs.
    pub(super) fn seal(&mut self) {
        (self.graphs.table, self.first_states, self.other_states) = Default::default();
    }

    /// How many states have all their successors recorded.
    pub(super) fn expanded(&self) -> usize {
        self.successor_ends.len()
    }

    /// The bytes whose number does not follow from the number of states.
    pub(super) fn bytes(&self) -> usize {
        self.graphs.bytes.len() + self.control_bytes + size_of_val(&self.successors[..])
    }

    #[inline]
    pub(super) fn successors(&self, state: Id) -> &[Id] {
        let Some(&end) = self.successor_ends.get(state as usize) else { return &[] };
        let start = state.checked_sub(1).map_or(0, |before| self.successor_ends[before as usize]);
        &self.successors[start..end]
    }

    /// The states on a shortest way from the start to this one, both included.
    pub(super) fn path_to(&self, state: Id) -> Vec<Id> {
        let parent = |&state: &Id| (state != 0).then(|| self.states[state as usize].parent);
        let mut path: Vec<Id> = std::iter::successors(Some(state), parent).collect();
        path.reverse();
        path
    }

    pub(super) fn has_cycle(&self) -> bool {
        matches!(self.state_on_a_cycle(), Ok(Some(_)))
    }

    /// A way from the start that ends in a cycle, and the number of transitions in that.
    pub(super) fn lasso(&self) -> Result<Option<(Vec<Id>, usize)>, Limit> {
        let Some(start) = self.state_on_a_cycle()? else { return Ok(None) };
        let mut parents = filled(Id::MAX, self.states.len())?;
        let mut queue = VecDeque::from([start]);
        while parents[start as usize] == Id::MAX
            && let Some(state) = queue.pop_front()
        {
            for &next in self.successors(state) {
                if parents[next as usize] == Id::MAX {
                    parents[next as usize] = state;
                    queue.try_reserve(1).map_err(|_| Limit::Memory)?;
                    queue.push_back(next);
                }
            }
        }
        let parent = |&state: &Id| Some(parents[state as usize]).filter(|&parent| parent != start);
        let cycle: Vec<Id> = std::iter::successors(Some(start), parent).collect();
        let mut path = self.path_to(start);
        path.extend(cycle.iter().rev());
        Ok(Some((path, cycle.len())))
    }

    fn state_on_a_cycle(&self) -> Result<Option<Id>, Limit> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Never,
            Open,
            Done,
        }
        let mut visits = filled(Visit::Never, self.states.len())?;
        let Some(first) = visits.first_mut() else { return Ok(None) };
        *first = Visit::Open;
        let mut path = vec![(0, self.successors(0).iter())];
        while let Some((state, successors)) = path.last_mut() {
            match successors.find(|&&next| visits[next as usize] != Visit::Done) {
                Some(&next) if visits[next as usize] == Visit::Open => {
                    let cycle = path.iter().map(|&(state, _)| state).skip_while(|&s| s != next);
                    return Ok(cycle.min());
                }
                Some(&next) => {
                    visits[next as usize] = Visit::Open;
                    push(&mut path, (next, self.successors(next).iter()))?;
                }
                None => {
                    visits[*state as usize] = Visit::Done;
                    path.pop();
                }
            }
        }
        Ok(None)
    }
}
