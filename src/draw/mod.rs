//! Pictures of graphs, rules, steps, state spaces and runs. Nothing here knows of the engine.

use crate::graph::{EdgeId, Graph, Matching, NodeId};
use crate::rule::{Polarity, Rule};

/// A finished SVG, DOT or HTML document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub text: String,
    /// What was left out to keep it readable, as a sentence. The picture says so too.
    pub note: Option<String>,
}

/// Where each item of one graph goes in another. Both tables are indexed by id.
#[derive(Clone, Debug, Default)]
pub struct Morphism {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
}

/// One step, opened up: the rule L ← K → R over G ← D → H.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub rule: &'a Rule,
    /// G.
    pub host: &'a Graph,
    /// m: L → G.
    pub matching: &'a Matching,
    /// D.
    pub context: &'a Graph,
    /// The marks of D's nodes, by id.
    pub marks: &'a [Polarity],
    /// d: K → D.
    pub kept: &'a Matching,
    /// D → G.
    pub to_host: &'a Morphism,
    /// D → H.
    pub to_result: &'a Morphism,
    /// H.
    pub result: &'a Graph,
    /// h: R → H.
    pub comatch: &'a Matching,
}

/// The states that a program can reach. The first is the start.
#[derive(Clone, Debug, Default)]
pub struct StateSpace {
    /// The first [`MAX_STATES`] are drawn, so there is no need to pass more.
    pub states: Vec<State>,
    /// Equal transitions are drawn as one, with their number. Those of undrawn states are ignored.
    pub transitions: Vec<Transition>,
    /// How many states were found, which may be more than `states` holds.
    pub found: u64,
    /// Whether the exploration reached every state.
    pub complete: bool,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub graph: Graph,
    /// Whether the program can end with this graph.
    pub is_result: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub rule: String,
}

/// The most states that a picture shows.
pub const MAX_STATES: usize = 120;

pub fn graph_svg(_graph: &Graph) -> Picture {
    unimplemented!("the layout is not written yet")
}

pub fn rule_svg(_rule: &Rule) -> Picture {
    unimplemented!("the layout is not written yet")
}

pub fn rule_dot(_rule: &Rule) -> Picture {
    unimplemented!("the layout is not written yet")
}

pub fn step_svg(_step: &Step) -> Picture {
    unimplemented!("the layout is not written yet")
}

pub fn space_svg(_space: &StateSpace) -> Picture {
    unimplemented!("the layout is not written yet")
}

pub fn space_dot(_space: &StateSpace) -> Picture {
    unimplemented!("the layout is not written yet")
}
