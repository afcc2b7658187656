//! What a session holds, and its past and future for `:undo` and `:redo`.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use crate::api::{Graph, Options, Program, Script, Stop};
use crate::check;
use crate::diagnostic::Place;
use crate::engine::Part;

/// How far back `:undo` goes: so many commands, or until their graphs hold so many nodes plus edges.
const MOST_COMMANDS: usize = 1000;
const MOST_ITEMS: u64 = 10_000_000;

/// Cheap to clone: the definitions and the graphs are shared.
#[derive(Clone)]
pub struct State {
    pub script: Script,
    pub current: Option<Current>,
    /// What `:reload` reads again, oldest first.
    pub origins: Vec<Origin>,
    /// The text of each `expect`, for `:save`.
    pub expects: Vec<Place>,
    /// What made the current graph, as long as the definitions that it used still stand.
    pub last_run: Option<Arc<Run>>,
    pub last_step: Option<Arc<TakenStep>>,
}

/// The graph that commands work on. Rewriting it leaves the declared graph as it is.
#[derive(Clone)]
pub struct Current {
    /// The name or the path that it was chosen by.
    pub name: String,
    pub start: Graph,
    pub graph: Graph,
}

#[derive(Clone, PartialEq)]
pub enum Origin {
    Loaded(PathBuf),
    /// A typed `use`.
    Used(String),
}

/// Enough to run a program again, step for step.
pub struct Run {
    pub start: Graph,
    pub program: Program,
    /// Its step limit is the number of steps that were taken.
    pub options: Options,
    pub stop: Stop,
    /// Whether it is `main`, paused by a bare `:step`.
    pub is_paused: bool,
}

pub struct TakenStep {
    pub host: Graph,
    pub parts: Vec<Part>,
}

impl Current {
    pub fn new(name: impl Into<String>, graph: Graph) -> Current {
        Current { name: name.into(), start: graph.clone(), graph }
    }

    /// Whether it is just the script's graph of that name.
    pub fn is_declared(&self, script: &check::Script) -> bool {
        script.graphs.get(&self.name).is_some_and(|it| Arc::ptr_eq(&it.value, &self.graph.0))
    }

    /// A name to declare it by, which no other graph has.
    pub fn own_name(&self, script: &check::Script) -> String {
        if self.is_declared(script) {
            return self.name.clone();
        }
        let mut names = (2..).map(|number| format!("current_{number}"));
        let mut name = "current".to_owned();
        while script.graphs.contains_key(&name) {
            name = names.next().unwrap_or_default();
        }
        name
    }
}

impl State {
    pub fn new(script: Script) -> State {
        State {
            script,
            current: None,
            origins: Vec::new(),
            expects: Vec::new(),
            last_run: None,
            last_step: None,
        }
    }

    pub fn checked(&self) -> &check::Script {
        self.script.checked()
    }

    pub fn graph(&self) -> Option<&Graph> {
        self.current.as_ref().map(|current| &current.graph)
    }

    pub fn has_graph_of(&self, other: &State) -> bool {
        self.graph().map(|it| Arc::as_ptr(&it.0)) == other.graph().map(|it| Arc::as_ptr(&it.0))
    }

    pub fn with_current(&self, current: Option<Current>) -> State {
        State { current, last_run: None, last_step: None, ..self.clone() }
    }

    /// The state after a rewrite.
    pub fn with_graph(&self, graph: Graph) -> State {
        self.with_current(self.current.clone().map(|current| Current { graph, ..current }))
    }
}

/// Each state is kept with the command that left it, or that led to it.
#[derive(Default)]
pub struct Timeline {
    past: VecDeque<(String, State)>,
    future: Vec<(String, State)>,
    pub has_forgotten: bool,
}

impl Timeline {
    pub fn record(&mut self, command: String, before: State) {
        self.future.clear();
        self.past.push_back((command, before));
        let (mut items, mut later) = (0, None);
        let fitting = self.past.iter().rev().take(MOST_COMMANDS).take_while(|(_, state)| {
            if later.replace(state).is_none_or(|later| !state.has_graph_of(later)) {
                items += state.graph().map_or(0, |graph| graph.0.size());
            }
            items <= MOST_ITEMS
        });
        let forgotten = self.past.len() - fitting.count().max(1);
        self.has_forgotten |= forgotten > 0;
        self.past.drain(..forgotten);
    }

    /// Goes back one command, and returns it.
    pub fn undo(&mut self, state: &mut State) -> Option<String> {
        let (command, before) = self.past.pop_back()?;
        self.future.push((command.clone(), std::mem::replace(state, before)));
        Some(command)
    }

    pub fn redo(&mut self, state: &mut State) -> Option<String> {
        let (command, after) = self.future.pop()?;
        self.past.push_back((command.clone(), std::mem::replace(state, after)));
        Some(command)
    }
}
