//! Placing a pattern in a host, with flaws up to a given cost.

use std::ops::ControlFlow::{self, Break, Continue};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::placement::{Flaw, Placement, Setting, Work, cost, written};
use super::plan::{Demand, Plan};
use crate::graph::{Item, Label, NodeId, Side};
use crate::limits::deeper;
use crate::rule::Element;
use crate::theory::{Bindings, attribute_fits, fits, reachable};

/// Hears of each whole placement, and gives the highest cost that is still of interest.
pub type Visit<'v> = dyn FnMut(&Placement) -> ControlFlow<(), u32> + 'v;

struct Search<'a, 'v> {
    plan: &'a Plan<'a>,
    work: &'a Work<'a>,
    ceiling: u32,
    placement: Placement,
    /// For each path, the node from which it was last followed, and where its walks ended.
    reached: Vec<Option<(NodeId, IndexSet<NodeId>)>>,
    visit: &'a mut Visit<'v>,
}

/// Visits the placements that cost no more than the ceiling.
pub fn search(plan: &Plan, ceiling: u32, work: &Work, visit: &mut Visit) {
    let Setting { pattern, arguments, .. } = plan.setting;
    let placement = Placement {
        nodes: vec![None; pattern.nodes.len()],
        edges: vec![None; pattern.edges.len()],
        bindings: Bindings::of(arguments),
        ..Placement::default()
    };
    let reached = vec![None; pattern.paths.len()];
    let _ = Search { plan, work, ceiling, placement, reached, visit }.extend(0);
}

impl Search<'_, '_> {
    fn extend(&mut self, position: usize) -> ControlFlow<()> {
        match self.plan.order.get(position) {
            None => {
                self.ceiling = (self.visit)(&self.placement)?;
                Continue(())
            }
            Some(&Demand::Item(Element::Node(node))) => self.place_node(position, node),
            Some(&Demand::Item(Element::Edge(edge))) => self.place_edge(position, edge),
            Some(&Demand::Path(path)) => self.follow(position, path),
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
        let (plan, Setting { pattern, host, .. }) = (self.plan, self.plan.setting);
        // The edges to nodes that are placed: that node, its side, and what the wrong way costs.
        let mut anchors: SmallVec<[(NodeId, Side, u32); 4]> = SmallVec::new();
        let mut links = 0;
        for demand in &plan.order[position + 1..] {
            let &Demand::Item(Element::Edge(edge)) = demand else { break };
            let edge = &pattern.edges[edge];
            let side = if edge.ends[1] == node { Side::Out } else { Side::In };
            let reversal = if edge.is_undirected { 0 } else { cost::REVERSED };
            let other = self.placement.nodes[edge.ends[side as usize]];
            anchors.extend(other.map(|other| (other, side, reversal)));
            links += 1;
        }
        anchors.sort_by_key(|&(anchor, side, _)| host.degree(anchor, side));
        // The floor may hold a label's cost for these edges already.
        let credit = plan.floors[position + 1] - plan.floors[position + 1 + links];
        let affords =
            |search: &Self, cost: u32| search.affords(position, cost.saturating_sub(credit));

        let mut tried = FxHashSet::default();
        for (passed, &(anchor, side, reversal)) in (0..).zip(&anchors) {
            for (side, extra) in [(side, 0), (side.opposite(), reversal)] {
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
        let others = plan.meant[node].into_iter().chain(host.nodes());
        for (candidate, is_other) in likely.chain(others.map(|candidate| (candidate, true))) {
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
        let is_unplaced = |flaw: &&Flaw| matches!(flaw, Flaw::Missing(Element::Node(_)));
        let unplaced = self.placement.flaws.iter().filter(is_unplaced).count();
        self.placement.nodes[node] = None;
        let may_share = pattern.overlaps.iter().any(|pair| pair.contains(&node));
        if host.node_count() + unplaced < pattern.nodes.len()
            && !(may_share && host.node_count() > 0)
        {
            let wanted = &pattern.nodes[node];
            let cost = cost::NO_NODE
                + cost::LABEL * u32::from(wanted.label.is_some())
                + cost::NO_KEY * wanted.attributes.len() as u32;
            self.descend(position, None, Some((Flaw::Missing(Element::Node(node)), cost)))?;
        }
        Continue(())
    }

    fn try_node(&mut self, position: usize, node: usize, candidate: NodeId) -> ControlFlow<()> {
        let pattern = self.plan.setting.pattern;
        self.placement.nodes[node] = None;
        let mut placed = self.placement.nodes.iter().enumerate();
        let is_shared =
            placed.any(|(other, &at)| at == Some(candidate) && !pattern.may_coincide(node, other));
        self.placement.nodes[node] = Some(candidate);
        let element = Element::Node(node);
        let flaw = is_shared.then_some((Flaw::Shared(element), cost::SHARED));
        self.descend(position, Some((element, candidate.into())), flaw)
    }

    fn place_edge(&mut self, position: usize, edge: usize) -> ControlFlow<()> {
        let Setting { pattern, host, .. } = self.plan.setting;
        let (wanted, element) = (&pattern.edges[edge], Element::Edge(edge));
        if let [Some(source), Some(target)] = wanted.ends.map(|end| self.placement.nodes[end]) {
            let ways = [([source, target], false), ([target, source], !wanted.is_undirected)];
            for (ends, is_reversed) in ways.into_iter().take(if source == target { 1 } else { 2 }) {
                if is_reversed && !self.affords(position, cost::REVERSED) {
                    break;
                }
                // Parallel edges that the pattern cannot tell apart are as good as each other.
                let mut tried = FxHashSet::default();
                let is_narrower = host.degree(ends[0], Side::Out) <= host.degree(ends[1], Side::In);
                let side = if is_narrower { Side::Out } else { Side::In };
                for candidate in host.incident(ends[side as usize], side) {
                    self.tick()?;
                    if host.ends(candidate) != ends {
                        continue;
                    }
                    self.placement.edges[edge] = None;
                    let is_shared = self.placement.edges.contains(&Some(candidate));
                    let flaw = match (is_reversed, is_shared) {
                        (true, true) => continue,
                        (true, false) => Some((Flaw::Reversed(edge), cost::REVERSED)),
                        (false, true) => Some((Flaw::Shared(element), cost::SHARED)),
                        (false, false) => None,
                    };
                    let values: Vec<(&str, _)> =
                        host.attributes(candidate).labels().map(|(key, it)| (&**key, it)).collect();
                    if tried.insert((host.edge_label(candidate), values, is_shared)) {
                        self.placement.edges[edge] = Some(candidate);
                        self.descend(position, Some((element, candidate.into())), flaw)?;
                    }
                }
            }
        }
        self.placement.edges[edge] = None;
        let cost = cost::NO_EDGE + cost::NO_KEY * wanted.attributes.len() as u32;
        self.descend(position, None, Some((Flaw::Missing(element), cost)))
    }

    /// Walks are followed from the end that was placed first, which changes less often.
    fn follow(&mut self, position: usize, index: usize) -> ControlFlow<()> {
        let Setting { pattern, host, .. } = self.plan.setting;
        let path = &pattern.paths[index];
        let [Some(source), Some(target)] = path.edge.ends.map(|end| self.placement.nodes[end])
        else {
            return self.descend(position, None, None);
        };
        let last = self.plan.order[..position]
            .iter()
            .rfind(|it| matches!(it, Demand::Item(Element::Node(_))));
        let (from, to, side) = match last == Some(&Demand::Item(Element::Node(path.edge.ends[1]))) {
            true => (source, target, Side::Out),
            false => (target, source, Side::In),
        };
        let known = self.reached[index].take().filter(|(start, _)| *start == from);
        let follow = || Some((from, reachable(path, host, from, side, &self.work.stop()).ok()?));
        let Some(walks) = known.or_else(follow) else { return Break(()) };
        let has_walk = self.reached[index].insert(walks).1.contains(&to);
        self.descend(position, None, (!has_walk).then_some((Flaw::NoWalk(index), cost::NO_WALK)))
    }

    /// Goes on from an item that has just been put on a host item, or on none, if the cost allows.
    fn descend(
        &mut self,
        position: usize,
        placed: Option<(Element, Item)>,
        flaw: Option<(Flaw, u32)>,
    ) -> ControlFlow<()> {
        let mut cost = flaw.map_or(0, |(_, cost)| cost);
        if !self.affords(position, cost) {
            return Continue(());
        }
        let (bound, known) = (self.placement.bindings.len(), self.placement.flaws.len());
        self.placement.flaws.extend(flaw.map(|(flaw, _)| flaw));
        cost += placed.map_or(0, |(element, item)| self.compare(element, item));
        if self.affords(position, cost) {
            self.placement.cost += cost;
            self.tick()?;
            deeper(|| self.extend(position + 1))?;
            self.placement.cost -= cost;
        }
        self.placement.flaws.truncate(known);
        self.placement.bindings.truncate(bound);
        Continue(())
    }

    /// Binds what fits of an item's label and attributes, notes the rest as flaws, and gives their cost.
    fn compare(&mut self, element: Element, item: Item) -> u32 {
        let Setting { pattern, host, .. } = self.plan.setting;
        let (Placement { bindings, flaws, .. }, mut total) = (&mut self.placement, 0);
        let mut demand = |fits: &dyn Fn(&mut Bindings) -> bool, flaw, cost| {
            let bound = bindings.len();
            if !fits(bindings) {
                bindings.truncate(bound);
                flaws.push(flaw);
                total += cost;
            }
        };
        let (wanted, found) = (written(pattern, element), host.attributes(item));
        if let Some(label) = wanted.label {
            demand(
                &|bound| fits(label, host.label(item), bound),
                Flaw::Label(element),
                cost::LABEL,
            );
        }
        for (index, attribute) in wanted.attributes.iter().enumerate() {
            let is_absent = found.label(attribute.key.as_str()) == Label::None;
            let cost = if is_absent { cost::NO_KEY } else { cost::VALUE };
            demand(
                &|bound| attribute_fits(attribute, found, bound),
                Flaw::Attribute(element, index),
                cost,
            );
        }
        total
    }
}
