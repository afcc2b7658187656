//! What a pattern asks of one host item by itself.

use std::ops::Range;

use super::shape::Shape;
use super::sieve::Sieve;
use super::test::{Test, all_pass};
use crate::engine::expr::{Host, KeyId, Reg, Single, Source};
use crate::graph::{Aspects, EdgeId, Graph, Label, NodeId, Side, Sort, cell};

/// The items that a register may hold, and its place in its pattern.
#[derive(Debug, Default)]
pub struct Domain {
    /// For an edge, the registers of its source and its target.
    pub ends: Option<[Reg; 2]>,
    pub is_undirected: bool,
    pub may_be_loop: bool,
    /// Of its label.
    pub shape: Shape,
    /// Of the attributes that it asks for.
    pub attributes: Vec<(KeyId, Shape)>,
    /// The other tests that read this register and nothing else.
    pub tests: Vec<Test>,
    /// All its demands, as far as a glance can test them.
    pub sieve: Sieve,
    /// How many directed edges its own pattern gives it on each side.
    pub degree: [u32; 2],
    /// How many ends of edges its own pattern gives it in all.
    pub incidences: u32,
    /// The dangling condition: the ends of edges that it must have, no more and no fewer.
    pub exact_incidences: Option<u32>,
    /// What decides whether an item fits.
    pub tested: Aspects,
    /// What is read together with other registers, or to rank or add up matches.
    pub shared: Aspects,
    /// The join that binds it.
    pub owner: usize,
    /// The component that it is in, unless edges tie it to the pattern around its own.
    pub component: Option<usize>,
    pub link: Link,
}

/// The way from a register of a nested pattern back to the pattern around it, along a spanning tree.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Link {
    /// There is none, so a change here may bear on any match around.
    #[default]
    Nowhere,
    /// It is where a pattern without ties to the outside starts.
    Root,
    /// From an edge, to its end on this side.
    End(Side),
    /// From a node, along this edge, which is on this side of it.
    Edge(Reg, Side),
}

impl Domain {
    #[inline]
    pub fn is_edge(&self) -> bool {
        self.ends.is_some()
    }

    #[inline]
    pub fn sort(&self) -> Sort {
        if self.is_edge() { Sort::Edge } else { Sort::Node }
    }

    /// All that the rule reads of its item.
    #[inline]
    pub fn read(&self) -> Aspects {
        self.tested | self.shared
    }

    /// Whether it asks anything of an item by itself.
    pub fn is_selective(&self) -> bool {
        self.selectivity() > 0
    }

    /// A guess, from the rule alone, at how few items fit it; higher is fewer.
    pub fn selectivity(&self) -> u32 {
        let shape = match self.shape {
            Shape::Any => 0,
            Shape::Present | Shape::Typed(_) | Shape::Exactly(Label::None) => 1,
            Shape::Exactly(_) | Shape::Term(..) => 3,
        };
        shape
            + u32::from(!(self.tests.is_empty() && self.attributes.is_empty()))
            + u32::from(self.exact_incidences.is_some())
    }

    /// Once all its demands are known.
    pub(super) fn make_sieve(&mut self) {
        let incidences = match self.exact_incidences.map(u64::from) {
            Some(exact) => exact..=exact,
            None => self.incidences.into()..=u64::MAX,
        };
        let has_attributes = !self.attributes.is_empty();
        self.sieve = Sieve::new(&self.shape, &self.tests, has_attributes, self.degree, incidences);
    }

    /// Whether a live item passes everything that concerns it alone.
    #[inline(always)]
    pub fn fits(&self, host: &Host, id: u32) -> bool {
        if self.is_edge() {
            self.fits_edge(host, EdgeId(id))
        } else {
            self.fits_node(host, NodeId(id))
        }
    }

    /// The same for any id.
    #[inline]
    pub fn holds(&self, host: &Host, id: u32) -> bool {
        host.graph.has(self.sort().item(id)) && self.fits(host, id)
    }

    #[inline(always)]
    pub fn fits_node(&self, host: &Host, node: NodeId) -> bool {
        let record = host.graph.node(node);
        self.exact_incidences.is_none_or(|exact| record.incidences() == u64::from(exact))
            && self.sieve.passes(&record.label, || self.fits_closely(host, &record.label, node.0))
    }

    #[inline(always)]
    pub fn fits_edge(&self, host: &Host, edge: EdgeId) -> bool {
        let label = host.graph.edge_label(edge);
        self.sieve.passes(label, || self.fits_closely(host, label, edge.0))
    }

    /// Whether the node fits, and has edges enough for the pattern.
    #[inline(always)]
    pub fn admits_node(&self, host: &Host, node: NodeId) -> bool {
        let record = host.graph.node(node);
        self.sieve.passes_degrees(record)
            && self.sieve.passes(&record.label, || self.fits_closely(host, &record.label, node.0))
    }

    /// Those of some ids that are nodes which it admits. It asks one thing of all before the next.
    pub fn admitted_nodes(&self, host: &Host, ids: Range<u32>) -> Vec<u32> {
        let (graph, mut nodes) = (host.graph, Vec::with_capacity(ids.len()));
        for id in ids.filter(|&id| graph.has_node(NodeId(id))) {
            let record = graph.node(NodeId(id));
            if self.sieve.passes_degrees(record) && self.shape.fits(&record.label) {
                nodes.push(id);
            }
        }
        for (key, shape) in &self.attributes {
            let column = host.column(*key);
            nodes.retain(|&id| shape.fits(cell(column, id)));
        }
        if !self.tests.is_empty() {
            nodes.retain(|&id| all_pass(&self.tests, &mut Single(host, id)));
        }
        nodes
    }

    #[inline(always)]
    pub fn has_room(&self, graph: &Graph, node: NodeId) -> bool {
        let record = graph.node(node);
        record.degree[0] >= self.degree[0]
            && record.degree[1] >= self.degree[1]
            && record.incidences() >= u64::from(self.incidences)
    }

    /// Whether the values of an item with this label fit.
    #[inline(never)]
    pub fn fits_closely(&self, host: &Host, label: &Label, id: u32) -> bool {
        let has =
            |(key, shape): &(KeyId, Shape)| shape.fits(host.read(Source::Attribute(*key), &[], id));
        self.shape.fits(label)
            && self.attributes.iter().all(has)
            && (self.tests.is_empty() || all_pass(&self.tests, &mut Single(host, id)))
    }

    /// Whether host nodes could be the ends of this edge, one way round or if it is undirected the other,
    /// given which nodes suit which registers.
    #[inline(always)]
    pub fn could_join(
        &self,
        [source, target]: [NodeId; 2],
        suits: impl Fn(Reg, NodeId) -> bool,
    ) -> bool {
        let [from, to] = self.ends.unwrap_or_default();
        (if source == target { self.may_be_loop } else { from != to })
            && ((suits(from, source) && suits(to, target))
                || (self.is_undirected && suits(from, target) && suits(to, source)))
    }
}
