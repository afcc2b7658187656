//! Taking one step at one injective match.

use std::cmp::Reverse;

use super::compiled::CompiledRule;
use super::edit::Editor;
use super::effect::{Donor, Effect, End, Instruction, MadeEdge, Value};
use super::inherit::{combine, spread};
use crate::engine::expr::{Cells, Reg};
use crate::engine::monitor::Step;
use crate::engine::outcome::{LabelError, StopReason};
use crate::engine::search::Search;
use crate::graph::{EdgeId, Graph, Label, Matching, Name, NodeId, SharedAttributes, Side, Sort};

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
    #[inline(always)]
    pub fn evaluate<'a>(
        &mut self,
        rule: &'a CompiledRule,
        search: &mut Search<'a>,
    ) -> Result<(), Box<LabelError>> {
        self.labels.clear();
        for computed in rule.effect.values.iter().rev() {
            match computed.code.at_hand(search) {
                Some(label) => self.labels.push(label.copied()),
                None => self.labels.push(computed.value(search)?),
            }
        }
        Ok(())
    }

    /// Sees that the result is within the limit, and that there is memory for it.
    #[inline(always)]
    pub fn make_room(
        &mut self,
        rule: &CompiledRule,
        regs: &[u32],
        editor: &mut Editor,
    ) -> Result<(), StopReason> {
        let (effect, max_size) = (&rule.effect, editor.max_size);
        let size = editor.graph.size().wrapping_add_signed(effect.growth);
        if !effect.clones_edges && size <= max_size {
            let mut deleted = 0;
            for donor in effect.donors.iter().filter(|donor| donor.totals == [0, 0]) {
                deleted += editor.graph.node(NodeId(regs[donor.original])).incidences() as usize;
            }
            return editor.reserve(effect.made_nodes.len(), effect.made_edges, deleted);
        }
        self.make_room_for_copies(effect, size, regs, editor)
    }

    /// `size` is that of the result, were there no unmatched edges.
    #[inline(never)]
    fn make_room_for_copies(
        &mut self,
        effect: &Effect,
        size: u64,
        regs: &[u32],
        editor: &mut Editor,
    ) -> Result<(), StopReason> {
        let (gained, lost) = self.count_copies(effect, editor.graph, regs);
        let needed = u128::from(size) + gained - lost;
        if needed > u128::from(editor.max_size) {
            return Err(StopReason::SizeLimit { needed });
        }
        editor.reserve(
            effect.made_nodes.len(),
            effect.made_edges + gained as usize,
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

    #[inline(always)]
    pub fn commit(
        &mut self,
        rule: &CompiledRule,
        regs: &[u32],
        cells: &[Cells],
        editor: &mut Editor,
    ) {
        let effect = &rule.effect;
        let [nodes, edges] = [effect.originals[0].len(), effect.originals[1].len()];
        if self.comatch.nodes.len() < nodes || self.comatch.edges.len() < edges {
            self.comatch.nodes.resize(nodes.max(self.comatch.nodes.len()), NO_HOME);
            self.comatch.edges.resize(edges.max(self.comatch.edges.len()), EdgeId(0));
        }
        for instruction in &effect.instructions {
            match instruction {
                Instruction::ReadHeritage => self.read_heritage(effect, editor.graph, regs),
                Instruction::Relabel(sort, reg, label) => {
                    editor.relabel(sort.item(regs[*reg]), self.label(label))
                }
                Instruction::RemoveEdge(reg) => editor.remove_edge(EdgeId(regs[*reg])),
                Instruction::AddNode(image, label) => {
                    self.comatch.nodes[*image] = editor.add_node(None, self.label(label), None)
                }
                Instruction::RemoveNode(reg) => editor.remove_node_and_edges(NodeId(regs[*reg])),
                Instruction::Redistribute => self.redistribute(effect, editor, regs),
                Instruction::AddEdge(edge) => {
                    let (ends, attributes) = self.ends_and_attributes(edge, regs);
                    self.comatch.edges[edge.image] =
                        editor.add_edge(ends, self.label(&edge.label), attributes);
                }
                Instruction::ReplaceEdge(reg, edge, has_new_label) => {
                    let (id, (ends, attributes)) =
                        (EdgeId(regs[*reg]), self.ends_and_attributes(edge, regs));
                    editor.renew_edge(id, ends, attributes);
                    if *has_new_label {
                        editor.graph.set_edge_label(id, self.label(&edge.label));
                    }
                    self.comatch.edges[edge.image] = id;
                }
                Instruction::WriteAttributes => self.write_attributes(effect, cells, editor, regs),
            }
        }
    }

    #[inline(always)]
    fn label(&mut self, value: &Value) -> Label {
        match value {
            Some(label) => label.copied(),
            None => self.labels.pop().unwrap_or_default(),
        }
    }

    #[inline(always)]
    fn ends_and_attributes(
        &mut self,
        edge: &MadeEdge,
        regs: &[u32],
    ) -> ([NodeId; 2], SharedAttributes) {
        let (source, target) = (self.node_at(edge.ends[0], regs), self.node_at(edge.ends[1], regs));
        let (is_turned, attributes) = self.edge_heritage.pop().unwrap_or_default();
        (if is_turned { [target, source] } else { [source, target] }, attributes)
    }

    #[inline(always)]
    fn node_at(&self, end: End, regs: &[u32]) -> NodeId {
        match end {
            End::Staying(reg) => NodeId(regs[reg]),
            End::Made(image) => self.comatch.nodes[image],
        }
    }

    #[inline(never)]
    fn read_heritage(&mut self, effect: &Effect, graph: &Graph, regs: &[u32]) {
        let inherited = |sort: Sort, image: usize| {
            let originals =
                effect.originals[sort as usize][image].iter().filter(|_| graph.has_attributes());
            combine(
                originals.map(|&reg| graph.attributes(sort.item(regs[reg])).shared()).enumerate(),
            )
        };
        for node in effect.made_nodes.iter().rev().filter(|_| effect.redistributes()) {
            let name = node.namesake.map(|reg| graph.name(NodeId(regs[reg])));
            self.node_heritage.push((name, inherited(Sort::Node, node.image)));
        }
        for instruction in effect.instructions.iter().rev().filter(|_| effect.made_edges > 0) {
            let (Instruction::AddEdge(edge) | Instruction::ReplaceEdge(_, edge, _)) = instruction
            else {
                continue;
            };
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
        self.place_staying(effect, regs);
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
                    write.aspects,
                    self.labels.pop().unwrap_or_default(),
                );
            }
        }
    }

    #[inline]
    fn place_staying(&mut self, effect: &Effect, regs: &[u32]) {
        let Matching { nodes, edges } = &mut self.comatch;
        effect.staying_nodes.iter().for_each(|&(image, reg)| nodes[image] = NodeId(regs[reg]));
        effect.staying_edges.iter().for_each(|&(image, reg)| edges[image] = EdgeId(regs[reg]));
    }

    /// Makes the nodes that are new, clones or merges, passes on the unmatched edges, and removes the
    /// host nodes that nothing took over.
    #[inline(never)]
    fn redistribute(&mut self, effect: &Effect, editor: &mut Editor, regs: &[u32]) {
        self.place_staying(effect, regs);
        self.choose_homes(effect, editor.graph, regs);
        for node in &effect.made_nodes {
            let (name, attributes) = self.node_heritage.pop().unwrap_or_default();
            let (label, home) = (self.label(&node.label), &mut self.comatch.nodes[node.image]);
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
        self.place_staying(effect, regs);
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
