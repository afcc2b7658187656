//! The states found so far and the transitions between them, kept small.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::control::Control;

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
    pub(super) fn add(&mut self, code: &[u8]) -> Id {
        let (hash, graph) = (short_hash(code), self.ends.len() as Id);
        self.bytes.extend_from_slice(code);
        self.ends.push(self.bytes.len());
        self.table.insert_unique(widen(hash), (hash, graph), |&(hash, _)| widen(hash));
        graph
    }
}

fn short_hash(code: &[u8]) -> u32 {
    (FxBuildHasher.hash_one(code).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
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
    pub(super) fn control(&self, control: Id) -> &Control<Id> {
        &self.controls[control as usize]
    }

    pub(super) fn control_id(&mut self, control: Control<Id>) -> Id {
        let bytes = size_of_val(&control[..]);
        let (id, is_new) = self.controls.insert_full(control);
        self.control_bytes += if is_new { bytes } else { 0 };
        id as Id
    }

    pub(super) fn find(&self, graph: Id, control: Id) -> Option<Id> {
        match *self.first_states.get(graph as usize)? {
            (first, state) if first == control => Some(state),
            _ => self.other_states.get(&(graph, control)).copied(),
        }
    }

    pub(super) fn add(&mut self, state: State) -> Id {
        let id = self.states.len() as Id;
        if state.graph as usize == self.first_states.len() {
            self.first_states.push((state.control, id));
        } else {
            self.other_states.insert((state.graph, state.control), id);
        }
        self.states.push(state);
        id
    }

    /// Records where the next state leads, and empties the list.
    pub(super) fn add_successors(&mut self, successors: &mut Vec<Id>) {
        successors.sort_unstable();
        successors.dedup();
        self.successors.append(successors);
        self.successor_ends.push(self.successors.len());
    }

    /// How many states have all their successors recorded.
    pub(super) fn expanded(&self) -> usize {
        self.successor_ends.len()
    }

    /// The bytes whose number does not follow from the number of states.
    pub(super) fn bytes(&self) -> usize {
        self.graphs.bytes.len() + self.control_bytes + size_of_val(&self.successors[..])
    }

    fn successors(&self, state: Id) -> &[Id] {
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

    /// States that each lead to the next, of which the last is the first again.
    pub(super) fn cycle(&self) -> Option<Vec<Id>> {
        let start = self.state_on_a_cycle()?;
        let mut parents = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        while !parents.contains_key(&start) {
            let state = queue.pop_front()?;
            for &next in self.successors(state) {
                parents.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    state
                });
            }
        }
        let parent = |state: &Id| (*state != start).then(|| parents[state]);
        let mut cycle = vec![start];
        cycle.extend(std::iter::successors(Some(parents[&start]), parent));
        cycle.reverse();
        Some(cycle)
    }

    fn state_on_a_cycle(&self) -> Option<Id> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Never,
            Open,
            Done,
        }
        let mut visits = vec![Visit::Never; self.states.len()];
        let mut path = vec![(0, self.successors(0).iter())];
        visits[0] = Visit::Open;
        while let Some((state, successors)) = path.last_mut() {
            match successors.find(|&&next| visits[next as usize] != Visit::Done) {
                Some(&next) if visits[next as usize] == Visit::Open => {
                    let cycle = path.iter().map(|&(state, _)| state).skip_while(|&s| s != next);
                    return cycle.min();
                }
                Some(&next) => {
                    visits[next as usize] = Visit::Open;
                    path.push((next, self.successors(next).iter()));
                }
                None => {
                    visits[*state as usize] = Visit::Done;
                    path.pop();
                }
            }
        }
        None
    }
}
