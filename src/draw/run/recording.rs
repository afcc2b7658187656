//! What the first steps of a run did, at a cost that does not grow with the run.

use std::sync::Arc;

use indexmap::IndexSet;

use crate::draw::excerpt::{Excerpt, Extent};
use crate::engine::{self, Observer};
use crate::graph::{EdgeId, Graph, Item, Label, Name, NodeId, SharedAttributes, Side};

/// The most steps and undos that a page shows.
const MAX_EVENTS: usize = 500;
/// The most node ids that a page follows.
const MAX_FOLLOWED: usize = 200;
/// A start graph with more nodes than this is shown only around its matches.
const MAX_WHOLE: usize = 160;
/// The most edges in one picture.
pub const MAX_EDGES: usize = 500;
/// The most items in all pictures together.
const MAX_DRAWN: usize = 60_000;
/// The most edges that are noted in all. A step notes every edge of the nodes that it matches.
const MAX_NOTED: usize = 1_000_000;

/// What a node or an edge holds.
#[derive(Clone, PartialEq)]
pub struct Content {
    pub label: Label,
    pub attributes: SharedAttributes,
}

impl Content {
    fn of(graph: &Graph, item: Item) -> Content {
        Content { label: graph.label(item).clone(), attributes: graph.attributes(item).shared() }
    }
}

pub type NodeState = (NodeId, (Name, Content));
pub type EdgeState = (EdgeId, ([NodeId; 2], Content));

#[derive(Clone)]
pub struct Recording {
    pub(super) start: Arc<Graph>,
    pub(super) events: Vec<Event>,
    /// All the steps that were made, recorded or not, undone or not.
    pub(super) steps: u64,
    /// How many of them have not been undone.
    pub(super) standing: u64,
    /// Whether anything happened after the last recorded event.
    pub(super) is_cut: bool,
    /// The events of the recorded steps that stand, which are the oldest of all that stand.
    stack: Vec<usize>,
    followed: IndexSet<NodeId>,
    drawn: usize,
    noted: usize,
}

#[derive(Clone)]
pub enum Event {
    Step(Box<Step>),
    /// Takes back the steps that are these events, the oldest first.
    Undo(Vec<usize>),
}

/// A step changes only the nodes that it matches and their edges, so those say everything.
#[derive(Clone)]
pub struct Step {
    /// From 1, counting steps that were undone.
    pub number: u64,
    /// The rules of its parts with their arguments, each once.
    pub calls: Vec<(usize, Vec<Label>)>,
    pub part_count: usize,
    /// Without its parts.
    pub taken: engine::Step,
    /// The nodes of the comatch, and their edges, just after the step.
    pub nodes: Vec<NodeState>,
    pub edges: Vec<EdgeState>,
    pub has_all_edges: bool,
    pub size: Extent,
    pub is_undone: bool,
}

pub fn node_state(graph: &Graph, node: NodeId) -> NodeState {
    (node, (graph.name(node), Content::of(graph, node.into())))
}

pub fn edge_state(graph: &Graph, edge: EdgeId) -> EdgeState {
    (edge, (graph.ends(edge), Content::of(graph, edge.into())))
}

impl Recording {
    pub fn new(start: &Arc<Graph>) -> Recording {
        let is_small = start.node_count() <= MAX_WHOLE;
        Recording {
            start: start.clone(),
            events: Vec::new(),
            steps: 0,
            standing: 0,
            is_cut: false,
            stack: Vec::new(),
            followed: start.nodes().take_while(|_| is_small).collect(),
            drawn: 0,
            noted: 0,
        }
    }

    /// Notes a step, given the graph just after it.
    pub fn step(&mut self, graph: &Graph, step: &engine::Step) {
        let engine::Step { matching, comatch, .. } = step;
        self.steps += 1;
        self.standing += 1;
        if !self.has_room() {
            return;
        }
        let touched = matching.nodes.iter().chain(&comatch.nodes).copied();
        let new: IndexSet<NodeId> = touched.filter(|node| !self.followed.contains(node)).collect();
        let room = MAX_FOLLOWED - self.followed.len();
        // The first step is shown even if only a part of it fits.
        if new.len() > room && !self.events.is_empty() {
            self.is_cut = true;
            return;
        }
        self.followed.extend(new.into_iter().take(room));

        let incident = |&node: &NodeId| Side::BOTH.map(|side| graph.incident(node, side));
        let mut all = comatch.nodes.iter().flat_map(incident).flatten();
        let edges: Vec<EdgeState> =
            all.by_ref().take(MAX_NOTED).map(|e| edge_state(graph, e)).collect();
        let calls: IndexSet<(usize, &Vec<Label>)> =
            step.parts.iter().map(|part| (part.rule, &part.arguments)).collect();
        self.push(Step {
            number: self.steps,
            calls: calls.into_iter().map(|(rule, arguments)| (rule, arguments.clone())).collect(),
            part_count: step.parts.len(),
            taken: engine::Step {
                parts: Vec::new(),
                is_glued: step.is_glued,
                matching: matching.clone(),
                comatch: comatch.clone(),
                node_origins: step.node_origins.clone(),
                edge_origins: step.edge_origins.clone(),
            },
            nodes: comatch.nodes.iter().map(|&node| node_state(graph, node)).collect(),
            edges,
            has_all_edges: all.next().is_none(),
            size: Extent::of(graph),
            is_undone: false,
        });
    }

    /// Notes that the last so many standing steps were taken back.
    pub fn undo(&mut self, steps: u64) {
        if steps == 0 {
            return;
        }
        self.standing -= steps;
        let undone = self.stack.split_off(self.standing.min(self.stack.len() as u64) as usize);
        for &event in &undone {
            if let Event::Step(step) = &mut self.events[event] {
                step.is_undone = true;
            }
        }
        if self.has_room() {
            self.events.push(Event::Undo(undone));
        }
    }

    /// How many steps and undos it holds.
    pub fn event_count(&self) -> usize {
        self.events.len()
    }

    /// How many steps were made, and how many of them stand.
    pub fn counts(&self) -> [u64; 2] {
        [self.steps, self.standing]
    }

    /// Takes the final counts from one who stopped telling it of steps once it was cut.
    pub fn catch_up(&mut self, steps: u64, standing: u64) {
        if self.is_cut {
            self.undo(self.standing.saturating_sub(standing));
            (self.steps, self.standing) = (steps, standing);
        }
    }

    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// As it was after so many events, but that it still follows the nodes of the later ones.
    pub fn until(&self, count: usize) -> Recording {
        let mut earlier =
            Recording { followed: self.followed.clone(), ..Recording::new(&self.start) };
        for event in self.events.iter().take(count) {
            match event {
                Event::Step(step) => earlier.push(Step { is_undone: false, ..Step::clone(step) }),
                Event::Undo(steps) => earlier.undo(steps.len() as u64),
            }
        }
        earlier
    }

    fn push(&mut self, step: Step) {
        (self.steps, self.standing) = (step.number, self.stack.len() as u64 + 1);
        self.noted += step.edges.len();
        self.drawn += step.size.nodes.min(MAX_FOLLOWED) + step.size.edges.min(MAX_EDGES);
        self.stack.push(self.events.len());
        self.events.push(Event::Step(Box::new(step)));
    }

    fn has_room(&mut self) -> bool {
        self.is_cut |=
            self.events.len() >= MAX_EVENTS || self.drawn >= MAX_DRAWN || self.noted >= MAX_NOTED;
        !self.is_cut
    }

    /// The node ids that the page shows: those that the steps touched, and some around them.
    pub(super) fn window(&self) -> IndexSet<NodeId> {
        let seeds: Vec<NodeId> =
            self.followed.iter().copied().filter(|&node| self.start.has_node(node)).collect();
        let limit = Extent { nodes: (seeds.len() + 20).max(50), edges: MAX_EDGES };
        let around = Excerpt::around(&self.start, &seeds, limit).nodes;
        self.followed.iter().copied().chain(around).collect()
    }
}

impl Observer for Recording {
    fn after_step(&mut self, graph: &Graph, step: &engine::Step) {
        self.step(graph, step);
    }

    fn after_undo(&mut self, _: &Graph, steps: u64) {
        self.undo(steps);
    }
}
