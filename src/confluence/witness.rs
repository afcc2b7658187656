//! A host from which two different results can be reached.

use indexmap::IndexSet;

use super::generic::{Generics, items};
use super::hosts::without;
use super::search::Search;
use super::work::Work;
use crate::engine::Part;
use crate::graph::{Graph, Label, NodeId};

#[derive(Clone, Debug)]
pub struct Witness {
    pub host: Graph,
    /// Each leads from the host to a graph in which no rule matches, and the two are not isomorphic.
    pub ways: [Vec<Part>; 2],
}

pub(super) enum Finding {
    Witness(Box<Witness>),
    /// More steps would not help.
    Nothing,
    Undecided,
}

/// A host on which some step is an error would not show the difference to whoever explores it.
fn search(host: &Graph, steps: u64, dives: bool, work: &mut Work) -> Finding {
    let mut search = Search::new(host, None, steps, work);
    search.dives = dives;
    for _ in 0..steps {
        if search.is_finished() || search.has_error || search.results.len() > 1 || work.is_over() {
            break;
        }
        search.advance(work);
    }
    match search.results[..] {
        _ if search.has_error => Finding::Nothing,
        [first, second, ..] => {
            let way = |end| search.way_to(end).iter().map(|step| work.system.part(step)).collect();
            Finding::Witness(Box::new(Witness {
                host: host.clone(),
                ways: [first, second].map(way),
            }))
        }
        _ if search.is_complete() => Finding::Nothing,
        _ => Finding::Undecided,
    }
}

pub(super) fn try_host(host: &Graph, steps: u64, work: &mut Work) -> Finding {
    search(host, steps, true, work)
}

impl Witness {
    /// One with fewer items, plainer labels and shorter ways, as far as a few tries can find them.
    pub(super) fn simplified(mut self, generics: &Generics, work: &mut Work) -> Witness {
        loop {
            let size = self.host.size();
            for item in items(&self.host).collect::<Vec<_>>() {
                if self.host.has(item) {
                    self.try_instead(&without(&self.host, item), true, work);
                }
            }
            if self.host.size() == size {
                break;
            }
        }
        for item in items(&self.host).collect::<Vec<_>>() {
            let mut plainer = self.host.clone();
            if !plainer.attributes(item).is_empty() {
                plainer.set_attributes(item, None);
                self.try_instead(&plainer, true, work);
                plainer = self.host.clone();
            }
            if !plainer.label(item).is_none() {
                plainer.set_label(item, Label::None);
                self.try_instead(&plainer, true, work);
            }
        }
        let mut seen = IndexSet::new();
        let worded = generics.instance(&self.host, &mut |generic| {
            let number = seen.insert_full(generic.clone()).0 + 1;
            Label::Symbol(work.system.unspelled(&format!("other{number}")))
        });
        self.try_instead(&compact(&worded), true, work);
        self.try_instead(&self.host.clone(), false, work);
        self
    }

    fn try_instead(&mut self, host: &Graph, dives: bool, work: &mut Work) {
        let steps = 200 + 8 * self.ways.iter().map(Vec::len).sum::<usize>() as u64;
        if let Finding::Witness(found) = search(host, steps, dives, work) {
            *self = *found;
        }
    }
}

/// The graph as it is when it has been written and read again: its ids have no gaps.
fn compact(graph: &Graph) -> Graph {
    let (mut compact, mut ids) = (Graph::default(), vec![NodeId(0); graph.node_bound()]);
    for node in graph.nodes() {
        ids[node.index()] = compact.add_node(graph.name(node), graph.node_label(node).clone());
        compact.set_attributes(ids[node.index()], graph.attributes(node).shared());
    }
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge).map(|end| ids[end.index()]);
        let id = compact.add_edge(source, target, graph.edge_label(edge).clone());
        compact.set_attributes(id, graph.attributes(edge).shared());
    }
    compact
}
