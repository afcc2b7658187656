//! Taking one step.

use std::cmp::Reverse;

use super::Editor;
use super::effect::{Effect, Source};
use crate::engine::value::{Env, Faults, Value};
use crate::engine::{CompiledRule, LabelError, Monitor, Part, PartMatch, Purpose, StopReason};
use crate::graph::{
    EdgeId, Graph, Journal, Label, Matching, Name, NodeId, SharedAttributes, Side,
    merged_attributes,
};

/// An item of R, by its index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RhsItem {
    Node(usize),
    Edge(usize),
}

const NO_HOME: NodeId = NodeId(u32::MAX);

/// Takes steps. It holds only scratch space, so that a step allocates nothing.
#[derive(Default)]
pub struct Stepper {
    bound: Vec<u32>,
    /// The new labels, last needed first.
    labels: Vec<Label>,
    identities: Vec<(Option<Name>, SharedAttributes)>,
    edge_attributes: Vec<SharedAttributes>,
    claims: Vec<(Reverse<u64>, usize)>,
    /// For each source, whether a node of R took over its host node.
    is_taken: Vec<bool>,
    /// The paper's linking edges, as far as they change, each with the sources at its ends.
    linking: Vec<(EdgeId, [Option<u32>; 2])>,
    pub(in crate::engine) comatch: Matching,
}

impl Stepper {
    /// One that keeps an account of each step that it takes.
    pub fn describing() -> Stepper {
        Stepper::default()
    }

    /// What a describing stepper did last.
    pub fn last_step(&self) -> crate::engine::Step {
        crate::engine::Step { comatch: self.comatch.clone(), ..Default::default() }
    }

    /// One step of these parts, outside any run. On an error nothing has changed.
    pub fn step(
        &mut self,
        rules: &[CompiledRule],
        parts: &[Part],
        graph: &mut Graph,
        journal: &mut Journal,
        max_size: u64,
        monitor: &Monitor,
    ) -> Result<(), StopReason> {
        self.step_at(
            &rules[parts[0].rule],
            &parts[0].arguments,
            &parts[0].matching,
            graph,
            journal,
            max_size,
            monitor,
        )
    }

    /// The same for one part. An error calls its rule 0.
    #[allow(clippy::too_many_arguments)]
    pub fn step_at(
        &mut self,
        rule: &CompiledRule,
        _: &[Label],
        matching: &Matching,
        graph: &mut Graph,
        journal: &mut Journal,
        max_size: u64,
        _: &Monitor,
    ) -> Result<(), StopReason> {
        self.prepare(&rule.effect, graph, matching, max_size)?;
        self.commit(
            &rule.effect,
            &mut Editor { graph, journal, changes: &mut Vec::new() },
            matching,
        );
        Ok(())
    }

    /// Does all that can fail, and changes nothing.
    #[inline]
    pub(in crate::engine) fn prepare(
        &mut self,
        effect: &Effect,
        graph: &mut Graph,
        matching: &Matching,
        max_size: u64,
    ) -> Result<(), StopReason> {
        self.evaluate(effect, graph, matching).map_err(StopReason::BadLabel)?;
        let mut size = i128::from(graph.size()) + i128::from(effect.growth);
        let mut new_edges = effect.made_edges.len() as i128;
        if effect.clones_edges || size > i128::from(max_size) {
            let (gained, lost) = self.count_copies(effect, graph, matching);
            size += gained - lost;
            new_edges += gained;
            if size > i128::from(max_size) {
                return Err(StopReason::SizeLimit { needed: size as u128 });
            }
        }
        graph
            .try_reserve(effect.made_nodes.len(), new_edges as usize)
            .map_err(|_| StopReason::OutOfMemory)
    }

    #[inline]
    fn evaluate(
        &mut self,
        effect: &Effect,
        graph: &Graph,
        matching: &Matching,
    ) -> Result<(), Box<LabelError>> {
        self.bound.clear();
        self.bound.extend(matching.nodes.iter().map(|node| node.0));
        self.bound.extend(matching.edges.iter().map(|edge| edge.0));
        self.labels.clear();
        let env = Env::new(graph, &self.bound);
        let mut push = |item: RhsItem, value: &Value| match value.eval(env, Faults::AreErrors) {
            Ok(label) => {
                self.labels.push(label.into_owned());
                Ok(())
            }
            Err(fault) => {
                let (operation, operands) = value.culprit(env);
                Err(Box::new(LabelError {
                    purpose: Purpose::Label,
                    origin: match item {
                        RhsItem::Node(node) => effect.rhs.nodes[node].label_origin.clone(),
                        RhsItem::Edge(edge) => effect.rhs.edges[edge].label_origin.clone(),
                    },
                    fault,
                    operation,
                    operands,
                    at: Some(PartMatch { matching: matching.clone(), ..PartMatch::default() }),
                }))
            }
        };
        effect
            .made_edges
            .iter()
            .rev()
            .try_for_each(|edge| push(RhsItem::Edge(edge.image), &edge.label))?;
        effect
            .made_nodes
            .iter()
            .rev()
            .try_for_each(|node| push(RhsItem::Node(node.image), &node.label))?;
        effect
            .relabelled_edges
            .iter()
            .rev()
            .try_for_each(|(edge, label)| push(RhsItem::Edge(*edge), label))?;
        effect
            .relabelled_nodes
            .iter()
            .rev()
            .try_for_each(|(node, label)| push(RhsItem::Node(*node), label))
    }

    /// How many edges the unmatched ones gain by cloning, and how many of them go.
    fn count_copies(
        &mut self,
        effect: &Effect,
        graph: &Graph,
        matching: &Matching,
    ) -> (i128, i128) {
        self.gather(effect, graph, matching, |source, side| source.totals[side as usize] != 1);
        let (mut gained, mut lost) = (0, 0);
        for (_, sources) in self.linking.iter().filter(|(edge, _)| !matching.edges.contains(edge)) {
            let total = |end: usize| {
                sources[end].map_or(1, |source| effect.sources[source as usize].totals[end])
            };
            match i128::from(total(0)) * i128::from(total(1)) {
                0 => lost += 1,
                copies => gained += copies - 1,
            }
        }
        (gained, lost)
    }

    /// Lists, once each, the edges on those sides of the sources that `is_affected` picks.
    #[inline]
    fn gather(
        &mut self,
        effect: &Effect,
        graph: &Graph,
        matching: &Matching,
        is_affected: impl Fn(&Source, Side) -> bool,
    ) {
        self.linking.clear();
        let source_at = |node: NodeId| {
            effect.sources.iter().position(|source| matching.nodes[source.original] == node)
        };
        for source in &effect.sources {
            for side in Side::BOTH.into_iter().filter(|&side| is_affected(source, side)) {
                for edge in graph.incident(matching.nodes[source.original], side) {
                    let sources = graph.ends(edge).map(source_at);
                    if side == Side::Out
                        || !sources[0]
                            .is_some_and(|from| is_affected(&effect.sources[from], Side::Out))
                    {
                        self.linking
                            .push((edge, sources.map(|source| source.map(|index| index as u32))));
                    }
                }
            }
        }
    }

    /// Carries out the step that was prepared.
    #[inline]
    pub(in crate::engine) fn commit(
        &mut self,
        effect: &Effect,
        editor: &mut Editor,
        matching: &Matching,
    ) {
        self.comatch.nodes.resize(effect.node_count, NO_HOME);
        self.comatch.edges.resize(effect.edge_count, EdgeId(0));
        effect
            .staying_nodes
            .iter()
            .for_each(|&(image, original)| self.comatch.nodes[image] = matching.nodes[original]);
        effect
            .staying_edges
            .iter()
            .for_each(|&(image, original)| self.comatch.edges[image] = matching.edges[original]);
        self.read_identities(effect, editor.graph, matching);
        for &(node, _) in &effect.relabelled_nodes {
            editor.relabel_node(self.comatch.nodes[node], self.labels.pop().unwrap_or_default());
        }
        for &(edge, _) in &effect.relabelled_edges {
            editor.relabel_edge(self.comatch.edges[edge], self.labels.pop().unwrap_or_default());
        }
        effect.removed_edges.iter().for_each(|&edge| editor.remove_edge(matching.edges[edge]));
        if !(effect.sources.is_empty() && effect.made_nodes.is_empty()) {
            self.choose_homes(effect, editor.graph, matching);
            self.make_nodes(effect, editor);
            self.pass_on_edges(effect, editor, matching);
        }
        for edge in &effect.made_edges {
            let ends = edge.ends.map(|end| self.comatch.nodes[end]);
            let label = self.labels.pop().unwrap_or_default();
            self.comatch.edges[edge.image] =
                editor.add_edge(ends, label, self.edge_attributes.pop().flatten());
        }
    }

    /// Reads the names and attributes that made items inherit, before their originals change.
    #[inline]
    fn read_identities(&mut self, effect: &Effect, graph: &Graph, matching: &Matching) {
        for node in effect.made_nodes.iter().rev() {
            let name = node.namesake.map(|original| graph.name(matching.nodes[original]).clone());
            let attributes = node
                .originals
                .iter()
                .filter_map(|&original| graph.node_attributes(matching.nodes[original]));
            self.identities.push((
                name,
                if graph.has_attributes() { merged_attributes(attributes) } else { None },
            ));
        }
        if graph.has_attributes() {
            self.edge_attributes.extend(effect.made_edges.iter().rev().map(|edge| {
                merged_attributes(
                    edge.originals
                        .iter()
                        .filter_map(|&original| graph.edge_attributes(matching.edges[original])),
                )
            }));
        }
    }

    /// Lets clones and merges take over the host nodes where most of their edges already are.
    fn choose_homes(&mut self, effect: &Effect, graph: &Graph, matching: &Matching) {
        effect.made_nodes.iter().for_each(|node| self.comatch.nodes[node.image] = NO_HOME);
        self.is_taken.clear();
        self.is_taken.extend(effect.sources.iter().map(|source| source.stays));
        self.claims.clear();
        self.claims.extend(effect.claims.iter().enumerate().map(|(claim, &(made, source))| {
            let source = &effect.sources[source];
            let inherits =
                |side: &Side| source.is_inherited_by(effect.made_nodes[made].image, *side);
            let edges = Side::BOTH
                .into_iter()
                .filter(inherits)
                .map(|side| graph.degree(matching.nodes[source.original], side));
            (Reverse(edges.map(u64::from).sum()), claim)
        }));
        self.claims.sort_unstable();
        for &(_, claim) in &self.claims {
            let (made, source) = effect.claims[claim];
            let home = &mut self.comatch.nodes[effect.made_nodes[made].image];
            if *home == NO_HOME && !std::mem::replace(&mut self.is_taken[source], true) {
                *home = matching.nodes[effect.sources[source].original];
            }
        }
    }

    fn make_nodes(&mut self, effect: &Effect, editor: &mut Editor) {
        for node in &effect.made_nodes {
            let (name, attributes) = self.identities.pop().unwrap_or_default();
            let name = name.unwrap_or_else(|| editor.graph.fresh_name());
            let label = self.labels.pop().unwrap_or_default();
            let home = &mut self.comatch.nodes[node.image];
            if *home == NO_HOME {
                *home = editor.add_node(name, label, attributes);
            } else {
                editor.rename_node(*home, name, attributes);
                editor.relabel_node(*home, label);
            }
        }
    }

    /// Gives each unmatched edge its copies, one of which is the edge itself, and removes the host
    /// nodes that nothing took over.
    fn pass_on_edges(&mut self, effect: &Effect, editor: &mut Editor, matching: &Matching) {
        let homes = std::mem::take(&mut self.comatch.nodes);
        self.gather(effect, editor.graph, matching, |source, side| {
            source.totals[side as usize] != 1
                || homes[source.heirs[side as usize][0].0] != matching.nodes[source.original]
        });
        for &(edge, sources) in &self.linking {
            let old = editor.graph.ends(edge);
            let heirs = |end: usize| {
                sources[end].map(|source| &effect.sources[source as usize].heirs[end][..])
            };
            let places = |end: usize| {
                let own = heirs(end).is_none().then_some((old[end], 1));
                heirs(end)
                    .unwrap_or_default()
                    .iter()
                    .map(|&(heir, count)| (homes[heir], count))
                    .chain(own)
            };
            let nearest =
                |end: usize| places(end).map(|(node, _)| node).min_by_key(|&node| node != old[end]);
            let (Some(source), Some(target)) = (nearest(0), nearest(1)) else {
                editor.remove_edge(edge);
                continue;
            };
            editor.move_edge(edge, [source, target]);
            if !effect.clones_edges {
                continue;
            }
            for (from, out_count) in places(0) {
                for (to, in_count) in places(1) {
                    for _ in u64::from((from, to) == (source, target))..out_count * in_count {
                        let (label, attributes) =
                            (editor.graph.edge_label(edge), editor.graph.edge_attributes(edge));
                        editor.add_edge([from, to], label.clone(), attributes.cloned());
                    }
                }
            }
        }
        for (source, _) in
            effect.sources.iter().zip(&self.is_taken).filter(|(_, is_taken)| !**is_taken)
        {
            editor.remove_node(matching.nodes[source.original]);
        }
        self.comatch.nodes = homes;
    }
}
