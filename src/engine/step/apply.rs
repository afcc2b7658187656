//! Taking one step at one injective match.

use std::cmp::Reverse;

use super::compiled::CompiledRule;
use super::edit::Editor;
use super::effect::{Donor, Effect};
use super::inherit::{combine, spread};
use crate::engine::expr::{Cells, Reg};
use crate::engine::monitor::Step;
use crate::engine::outcome::{LabelError, StopReason};
use crate::engine::search::Search;
use crate::graph::{
    Aspects, EdgeId, Graph, Label, Matching, Name, NodeId, SharedAttributes, Side, Sort,
};

const NO_HOME: NodeId = NodeId(u32::MAX);

/// It holds only scratch space, so that a step allocates nothing. A step is evaluated, then checked
/// for size, and only then committed, which cannot fail.
#[derive(Default)]
pub struct Applier {
    /// What the rule computed, and what made items inherit; all last needed first.
    labels: Vec<Label>,
    node_heritage: Vec<(Option<Name>, SharedAttributes)>,
    edge_heritage: Vec<(bool, SharedAttributes)>,
    spreads: Vec<SharedAttributes>,
    claims: Vec<(Reverse<u64>, usize)>,
    /// For each donor, whether a node of R took over its host node.
    is_taken: Vec<bool>,
    /// The paper's linking edges, as far as they change, each with the donors at its ends.
    linking: Vec<(EdgeId, [Option<u32>; 2])>,
    /// Where R lies.
    comatch: Matching,
}

impl Applier {
    /// Computes what the rule writes at the match in the registers.
    #[inline]
    pub fn evaluate<'a>(
        &mut self,
        rule: &'a CompiledRule,
        search: &mut Search<'a>,
    ) -> Result<(), Box<LabelError>> {
        self.labels.clear();
        for computed in rule.effect.values.iter().rev() {
            match computed.code.at_hand(search) {
                Some(label) => self.labels.push(label.clone()),
                None => self.labels.push(computed.value(search)?),
            }
        }
        Ok(())
    }

    /// Sees that the result is within the limit, and that there is memory for it.
    #[inline]
    pub fn make_room(
        &mut self,
        rule: &CompiledRule,
        regs: &[u32],
        editor: &mut Editor,
    ) -> Result<(), StopReason> {
        let (effect, max_size) = (&rule.effect, editor.max_size);
        let size = editor.graph.size().saturating_add_signed(effect.growth);
        if !effect.clones_edges && size <= max_size {
            let degree = |donor: &Donor| {
                Side::BOTH
                    .map(|side| editor.graph.degree(NodeId(regs[donor.original]), side) as usize)
            };
            let deleted =
                effect.donors.iter().filter(|donor| donor.totals == [0, 0]).flat_map(degree).sum();
            return editor.reserve(effect.made_nodes.len(), effect.made_edges.len(), deleted);
        }
        let (gained, lost) = self.count_copies(effect, editor.graph, regs);
        let needed = u128::from(size) + gained - lost;
        if needed > u128::from(max_size) {
            return Err(StopReason::SizeLimit { needed });
        }
        editor.reserve(
            effect.made_nodes.len(),
            effect.made_edges.len() + gained as usize,
            self.linking.len(),
        )
    }

    /// How many edges the unmatched ones gain by cloning, and how many of them go.
    fn count_copies(&mut self, effect: &Effect, graph: &Graph, regs: &[u32]) -> (u128, u128) {
        self.gather(effect, graph, regs, |donor, side| donor.totals[side as usize] != 1);
        let matched = &regs[effect.matched[0]..][..effect.matched[1]];
        let (mut gained, mut lost) = (0, 0);
        for (_, donors) in self.linking.iter().filter(|(edge, _)| !matched.contains(&edge.0)) {
            let total = |end: usize| {
                donors[end].map_or(1, |donor| effect.donors[donor as usize].totals[end])
            };
            match u128::from(total(0)) * u128::from(total(1)) {
                0 => lost += 1,
                copies => gained += copies - 1,
            }
        }
        (gained, lost)
    }

    /// Lists, once each, the edges on those sides of the donors that `is_affected` picks.
    #[inline]
    fn gather(
        &mut self,
        effect: &Effect,
        graph: &Graph,
        regs: &[u32],
        is_affected: impl Fn(&Donor, Side) -> bool,
    ) {
        self.linking.clear();
        let donor_at =
            |node: NodeId| effect.donors.iter().position(|donor| regs[donor.original] == node.0);
        for donor in &effect.donors {
            for side in Side::BOTH.into_iter().filter(|&side| is_affected(donor, side)) {
                for edge in graph.incident(NodeId(regs[donor.original]), side) {
                    let donors = graph.ends(edge).map(donor_at);
                    if side == Side::Out
                        || !donors[0]
                            .is_some_and(|from| is_affected(&effect.donors[from], Side::Out))
                    {
                        self.linking
                            .push((edge, donors.map(|donor| donor.map(|index| index as u32))));
                    }
                }
            }
        }
    }

    #[inline]
    pub fn commit(
        &mut self,
        rule: &CompiledRule,
        regs: &[u32],
        cells: &[Cells],
        editor: &mut Editor,
    ) {
        let effect = &rule.effect;
        if effect.has_heritage || !effect.attributed.is_empty() {
            self.read_heritage(effect, editor.graph, regs);
        }
        for &(sort, reg) in &effect.relabelled {
            editor.relabel(sort.item(regs[reg]), self.labels.pop().unwrap_or_default());
        }
        effect.removed_edges.iter().for_each(|&edge| editor.remove_edge(EdgeId(regs[edge])));
        let [nodes, edges] = effect.originals.each_ref().map(Vec::len);
        if self.comatch.nodes.len() < nodes || self.comatch.edges.len() < edges {
            self.comatch.nodes.resize(nodes.max(self.comatch.nodes.len()), NO_HOME);
            self.comatch.edges.resize(edges.max(self.comatch.edges.len()), EdgeId(0));
        }
        effect
            .staying_nodes
            .iter()
            .for_each(|&(image, reg)| self.comatch.nodes[image] = NodeId(regs[reg]));
        if !(effect.donors.is_empty() && effect.made_nodes.is_empty()) {
            self.remake_nodes(effect, editor, regs);
        }
        for edge in &effect.made_edges {
            let [source, target] = edge.ends.map(|end| self.comatch.nodes[end]);
            let (is_turned, attributes) = self.edge_heritage.pop().unwrap_or_default();
            let ends = if is_turned { [target, source] } else { [source, target] };
            self.comatch.edges[edge.image] =
                editor.add_edge(ends, self.labels.pop().unwrap_or_default(), attributes);
        }
        if !effect.attributed.is_empty() {
            self.write_attributes(effect, cells, editor, regs);
        }
    }

    /// Reads what made items inherit and what is spread, before their originals change.
    #[inline(never)]
    fn read_heritage(&mut self, effect: &Effect, graph: &Graph, regs: &[u32]) {
        let inherited = |sort: Sort, image: usize| {
            let originals =
                effect.originals[sort as usize][image].iter().filter(|_| graph.has_attributes());
            combine(
                originals.map(|&reg| graph.attributes(sort.item(regs[reg])).shared()).enumerate(),
            )
        };
        for node in effect.made_nodes.iter().rev() {
            let name = node.namesake.map(|reg| graph.name(NodeId(regs[reg])).clone());
            self.node_heritage.push((name, inherited(Sort::Node, node.image)));
        }
        for edge in effect.made_edges.iter().rev() {
            let is_turned = edge
                .either
                .is_some_and(|[edge, source]| graph.ends(EdgeId(regs[edge]))[0].0 != regs[source]);
            self.edge_heritage.push((is_turned, inherited(Sort::Edge, edge.image)));
        }
        self.spreads
            .extend(effect.attributed.iter().rev().map(|(.., output)| spread(output, graph, regs)));
    }

    #[inline(never)]
    fn write_attributes(
        &mut self,
        effect: &Effect,
        cells: &[Cells],
        editor: &mut Editor,
        regs: &[u32],
    ) {
        self.place_staying_edges(effect, regs);
        for (sort, image, output) in &effect.attributed {
            let item = if *sort == Sort::Node {
                self.comatch.nodes[*image].into()
            } else {
                self.comatch.edges[*image].into()
            };
            if let Some(spread) = self.spreads.pop().flatten() {
                editor.overlay(item, Some(spread));
            }
            for write in &output.writes {
                editor.write(
                    item,
                    cells[write.key].column(),
                    Aspects::attribute(write.key),
                    self.labels.pop().unwrap_or_default(),
                );
            }
        }
    }

    fn place_staying_edges(&mut self, effect: &Effect, regs: &[u32]) {
        effect
            .staying_edges
            .iter()
            .for_each(|&(image, reg)| self.comatch.edges[image] = EdgeId(regs[reg]));
    }

    /// Makes the nodes that are new, clones or merges, passes on the unmatched edges, and removes the
    /// host nodes that nothing took over.
    #[inline(never)]
    fn remake_nodes(&mut self, effect: &Effect, editor: &mut Editor, regs: &[u32]) {
        self.choose_homes(effect, editor.graph, regs);
        for node in &effect.made_nodes {
            let (name, attributes) = self.node_heritage.pop().unwrap_or_default();
            let (label, home) =
                (self.labels.pop().unwrap_or_default(), &mut self.comatch.nodes[node.image]);
            if *home == NO_HOME {
                *home = editor.add_node(name, label, attributes);
            } else {
                editor.take_over(*home, name, attributes);
                editor.relabel((*home).into(), label);
            }
        }
        let homes = std::mem::take(&mut self.comatch.nodes);
        self.gather(effect, editor.graph, regs, |donor, side| {
            donor.totals[side as usize] != 1
                || homes[donor.heirs[side as usize][0].0].0 != regs[donor.original]
        });
        for &(edge, donors) in &self.linking {
            let old = editor.graph.ends(edge);
            editor.pass_on(edge, effect.clones_edges, |end| {
                let heirs = donors[end].map(|donor| &effect.donors[donor as usize].heirs[end][..]);
                let own = heirs.is_none().then_some((old[end], 1));
                heirs
                    .unwrap_or_default()
                    .iter()
                    .map(|&(heir, count)| (homes[heir], count))
                    .chain(own)
            });
        }
        for (donor, _) in
            effect.donors.iter().zip(&self.is_taken).filter(|(_, is_taken)| !**is_taken)
        {
            editor.remove_node(NodeId(regs[donor.original]));
        }
        self.comatch.nodes = homes;
    }

    /// Lets clones and merges take over the host nodes where most of their edges already are.
    #[inline]
    fn choose_homes(&mut self, effect: &Effect, graph: &Graph, regs: &[u32]) {
        effect.made_nodes.iter().for_each(|node| self.comatch.nodes[node.image] = NO_HOME);
        self.is_taken.clear();
        self.is_taken.extend(effect.donors.iter().map(|donor| donor.stays));
        if effect.claims.is_empty() {
            return;
        }
        self.claims.clear();
        self.claims.extend(effect.claims.iter().enumerate().map(|(claim, &(made, donor))| {
            let donor = &effect.donors[donor];
            let inherits =
                |side: &Side| donor.is_inherited_by(effect.made_nodes[made].image, *side);
            let edges = Side::BOTH
                .into_iter()
                .filter(inherits)
                .map(|side| graph.degree(NodeId(regs[donor.original]), side));
            (Reverse(edges.map(u64::from).sum()), claim)
        }));
        self.claims.sort_unstable();
        for &(_, claim) in &self.claims {
            let (made, donor) = effect.claims[claim];
            let home = &mut self.comatch.nodes[effect.made_nodes[made].image];
            if *home == NO_HOME && !std::mem::replace(&mut self.is_taken[donor], true) {
                *home = NodeId(regs[effect.donors[donor].original]);
            }
        }
    }

    /// Adds where R lies to the account of the step that was just committed.
    pub fn describe(&mut self, rule: &CompiledRule, regs: &[u32], step: &mut Step) {
        let effect = &rule.effect;
        self.place_staying_edges(effect, regs);
        let [nodes, edges] = &effect.originals;
        step.comatch = Matching {
            nodes: self.comatch.nodes[..nodes.len()].to_vec(),
            edges: self.comatch.edges[..edges.len()].to_vec(),
        };
        step.node_origins = effect.node_origins.clone();
        step.edge_origins = edges
            .iter()
            .map(|regs| regs.iter().map(|reg: &Reg| reg - effect.matched[0]).collect())
            .collect();
    }
}
