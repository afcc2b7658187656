//! Placing a pattern in a host, with flaws up to a given cost.

use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::plan::{Item, Plan};
use crate::engine::Monitor;
use crate::graph::{EdgeId, Graph, Label, NodeId, Side, Symbol};
use crate::limits::deeper;
use crate::rule::Expr;
use crate::theory::{Bindings, fits};

/// What each flaw costs. The order is that of how likely each is to be the whole story: a placement
/// that only breaks injectivity is more telling than one with an edge missing.
pub mod cost {
    /// Besides the node's label and edges, which count as differing and as missing.
    pub const NO_NODE: u32 = 1;
    pub const SHARED: u32 = 3;
    pub const REVERSED: u32 = 5;
    pub const LABEL: u32 = 6;
    pub const NO_EDGE: u32 = 7;
}

/// Why an item of a pattern does not lie where it was put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Nothing in the host stands for it.
    Missing,
    /// An earlier item lies there.
    Shared,
    Label,
    Reversed,
}

#[derive(Clone, Debug, Default)]
pub struct Placement {
    pub nodes: Vec<Option<NodeId>>,
    pub edges: Vec<Option<EdgeId>>,
    pub bindings: Bindings,
    pub flaws: Vec<(Item, Flaw)>,
    pub cost: u32,
}

/// A bound on the host items looked at. It counts and does not time, so that answers are reproducible.
pub struct Work<'a> {
    left: usize,
    monitor: &'a Monitor,
    pub ran_out: bool,
}

impl<'a> Work<'a> {
    pub fn new(allowance: usize, monitor: &'a Monitor) -> Self {
        Work { left: allowance, monitor, ran_out: false }
    }

    pub fn spend(&mut self, amount: usize) -> bool {
        self.ran_out |= amount > self.left || self.monitor.should_stop();
        self.left = self.left.saturating_sub(amount);
        !self.ran_out
    }
}

/// Hears of each whole placement, and gives the highest cost that is still of interest.
pub type Visit<'v> = dyn FnMut(&Placement, &mut Work) -> ControlFlow<(), u32> + 'v;

pub struct Search<'a, 'w> {
    pub plan: &'a Plan<'a>,
    pub host: &'a Graph,
    pub work: &'a mut Work<'w>,
    pub ceiling: u32,
    /// Edges that are not to be used.
    pub taken: &'a [Option<EdgeId>],
    /// To start with, the places of the fixed nodes and what they bind.
    pub placement: Placement,
    pub visit: &'a mut Visit<'a>,
}

impl Search<'_, '_> {
    pub fn run(mut self) {
        self.placement.nodes.resize(self.plan.pattern.nodes.len(), None);
        self.placement.edges = vec![None; self.plan.pattern.edges.len()];
        let _ = self.extend(0);
    }

    fn extend(&mut self, position: usize) -> ControlFlow<()> {
        match self.plan.order.get(position) {
            None => {
                self.ceiling = (self.visit)(&self.placement, self.work)?;
                Continue(())
            }
            Some(&Item::Node(node)) if node < self.plan.fixed => {
                let label = self.placement.nodes[node].map(|node| self.host.node_label(node));
                self.descend(position, label, None)
            }
            Some(&Item::Node(node)) => self.place_node(position, node),
            Some(&Item::Edge(edge)) => self.place_edge(position, edge),
        }
    }

    /// Whether the item at this position may cost so much.
    fn affords(&self, position: usize, cost: u32) -> bool {
        self.placement.cost + cost + self.plan.floors[position + 1] <= self.ceiling
    }

    /// Each move looks through the placement, so a big pattern pays more for it.
    fn tick(&mut self) -> ControlFlow<()> {
        if self.work.spend(1 + self.plan.order.len() / 16) { Continue(()) } else { Break(()) }
    }

    fn place_node(&mut self, position: usize, node: usize) -> ControlFlow<()> {
        let (host, plan) = (self.host, self.plan);
        // The edges to nodes that are placed, each as that node and its side.
        let mut anchors: SmallVec<[(NodeId, Side); 4]> = SmallVec::new();
        for item in &plan.order[position + 1..] {
            let &Item::Edge(edge) = item else { break };
            let ends = plan.pattern.edges[edge].ends;
            let side = if ends[1] == node { Side::Out } else { Side::In };
            anchors.extend(self.placement.nodes[ends[side as usize]].map(|other| (other, side)));
        }
        anchors.sort_by_key(|&(anchor, side)| host.degree(anchor, side));
        // The floor may hold a label's cost for these edges already.
        let links =
            plan.order[position + 1..].iter().take_while(|item| matches!(item, Item::Edge(_)));
        let credit = plan.floors[position + 1] - plan.floors[position + 1 + links.count()];
        let affords =
            |search: &Self, cost: u32| search.affords(position, cost.saturating_sub(credit));

        let mut tried = FxHashSet::default();
        for (passed, &(anchor, side)) in (0..).zip(&anchors) {
            for (side, extra) in [(side, 0), (side.opposite(), cost::REVERSED)] {
                for edge in host.incident(anchor, side) {
                    if !affords(self, passed * cost::NO_EDGE + extra) {
                        break;
                    }
                    self.tick()?;
                    let neighbour = host.ends(edge)[side.opposite() as usize];
                    if tried.insert(neighbour) {
                        self.try_node(position, node, neighbour)?;
                    }
                }
            }
        }
        let detached = anchors.len() as u32 * cost::NO_EDGE;
        let fitting = plan.fitting[node].as_deref();
        let likely = fitting.unwrap_or_default().iter().map(|&candidate| (candidate, false));
        for (candidate, is_other) in likely.chain(host.nodes().map(|candidate| (candidate, true))) {
            let misfits = is_other && fitting.is_some();
            if !affords(self, detached) || (misfits && !affords(self, detached + cost::LABEL)) {
                break;
            }
            self.tick()?;
            let is_repeat =
                is_other && fitting.is_some_and(|all| all.binary_search(&candidate).is_ok());
            if !is_repeat && !tried.contains(&candidate) {
                self.try_node(position, node, candidate)?;
            }
        }
        let is_unplaced =
            |(item, flaw): &&(Item, Flaw)| matches!((item, flaw), (Item::Node(_), Flaw::Missing));
        let unplaced = self.placement.flaws.iter().filter(is_unplaced).count();
        self.placement.nodes[node] = None;
        if host.node_count() + unplaced < plan.pattern.nodes.len() {
            let label = cost::LABEL * u32::from(plan.pattern.nodes[node].label.is_some());
            self.descend(position, None, Some((Flaw::Missing, cost::NO_NODE + label)))?;
        }
        Continue(())
    }

    fn try_node(&mut self, position: usize, node: usize, candidate: NodeId) -> ControlFlow<()> {
        self.placement.nodes[node] = None;
        let is_shared = self.placement.nodes.contains(&Some(candidate));
        self.placement.nodes[node] = Some(candidate);
        let flaw = is_shared.then_some((Flaw::Shared, cost::SHARED));
        self.descend(position, Some(self.host.node_label(candidate)), flaw)
    }

    fn place_edge(&mut self, position: usize, edge: usize) -> ControlFlow<()> {
        let host = self.host;
        let ends = self.plan.pattern.edges[edge].ends.map(|end| self.placement.nodes[end]);
        if let [Some(source), Some(target)] = ends {
            for (ends, is_reversed) in [([source, target], false), ([target, source], true)] {
                if is_reversed && (source == target || !self.affords(position, cost::REVERSED)) {
                    break;
                }
                // Parallel edges with one label are as good as each other.
                let mut tried = FxHashSet::default();
                let is_narrower = host.degree(ends[0], Side::Out) <= host.degree(ends[1], Side::In);
                let side = if is_narrower { Side::Out } else { Side::In };
                for candidate in host.incident(ends[side as usize], side) {
                    self.tick()?;
                    if host.ends(candidate) != ends || self.taken.contains(&Some(candidate)) {
                        continue;
                    }
                    self.placement.edges[edge] = None;
                    let is_shared = self.placement.edges.contains(&Some(candidate));
                    let flaw = match (is_reversed, is_shared) {
                        (true, true) => continue,
                        (true, false) => Some((Flaw::Reversed, cost::REVERSED)),
                        (false, true) => Some((Flaw::Shared, cost::SHARED)),
                        (false, false) => None,
                    };
                    let label = host.edge_label(candidate);
                    if tried.insert((label, is_shared)) {
                        self.placement.edges[edge] = Some(candidate);
                        self.descend(position, Some(label), flaw)?;
                    }
                }
            }
        }
        self.placement.edges[edge] = None;
        self.descend(position, None, Some((Flaw::Missing, cost::NO_EDGE)))
    }

    /// Goes on from an item that has just been put on something with this label, if the cost allows.
    fn descend(
        &mut self,
        position: usize,
        label: Option<&Label>,
        flaw: Option<(Flaw, u32)>,
    ) -> ControlFlow<()> {
        let flaw_cost = flaw.map_or(0, |(_, cost)| cost);
        if !self.affords(position, flaw_cost) {
            return Continue(());
        }
        let item = self.plan.order[position];
        let bindings = &mut self.placement.bindings;
        let bound = bindings.len();
        let differs = item
            .label(self.plan.pattern)
            .zip(label)
            .is_some_and(|(wanted, label)| !fits(wanted, label, bindings));
        if differs {
            bindings.truncate(bound);
        }
        let cost = flaw_cost + cost::LABEL * u32::from(differs);
        if self.affords(position, cost) {
            let known = self.placement.flaws.len();
            let flaws =
                flaw.map(|(flaw, _)| flaw).into_iter().chain(differs.then_some(Flaw::Label));
            self.placement.flaws.extend(flaws.map(|flaw| (item, flaw)));
            self.placement.cost += cost;
            self.tick()?;
            deeper(|| self.extend(position + 1))?;
            self.placement.cost -= cost;
            self.placement.flaws.truncate(known);
        }
        self.placement.bindings.truncate(bound);
        Continue(())
    }
}

pub type Variables<'a> = SmallVec<[&'a crate::rule::Variable; 4]>;

/// Adds the variables of an expression, in the order of the text.
pub fn add_variables<'a>(expr: &'a Expr, variables: &mut Variables<'a>) {
    match expr {
        Expr::Variable(name) => variables.push(name),
        _ => expr.operands().iter().for_each(|part| deeper(|| add_variables(part, variables))),
    }
}
