//! Undo.

use std::collections::TryReserveError;

use super::attributes::SharedAttributes;
use super::bits::Bits;
use super::change::{Aspects, Change};
use super::id::{EdgeId, Item, NodeId, Sort};
use super::label::Label;
use super::name::Name;
use super::store::Graph;

/// What an item, or one value of it, was before a change.
#[derive(Debug)]
enum Entry {
    /// `None` if the id was not in use.
    Node(NodeId, Option<(Name, Label, SharedAttributes)>),
    Edge(EdgeId, Option<([NodeId; 2], Label, SharedAttributes)>),
    Label(Item, Label),
    Cell(Item, usize, Label),
}

// The parts of an item.
const WHOLE: usize = 0;
const LABEL: usize = 1;
const FIRST_CELL: usize = 2;

impl Entry {
    /// The item, and which part of it.
    fn subject(&self) -> (Item, usize) {
        match *self {
            Entry::Node(node, _) => (node.into(), WHOLE),
            Entry::Edge(edge, _) => (edge.into(), WHOLE),
            Entry::Label(item, _) => (item, LABEL),
            Entry::Cell(item, column, _) => (item, FIRST_CELL + column),
        }
    }
}

/// A state that a [`Journal`] can return to. Checkpoints end in the reverse order of their making.
#[derive(Debug)]
#[must_use]
pub struct Checkpoint {
    last_fresh_name: u64,
    enclosing: Stretch,
}

/// What follows a checkpoint.
#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    /// Where its entries start.
    start: usize,
    /// By [`Sort`], the first id that had never been used. What has a later one simply goes.
    bounds: [u32; 2],
}

/// The earlier states of the items that changed since the oldest open checkpoint.
///
/// It records nothing while no checkpoint is open, and nothing of items that are newer than the
/// checkpoint. Entries are states and not operations, so only the first of each matters; dropping the
/// others keeps the journal within a multiple of the graph's size however long the run.
#[derive(Debug, Default)]
pub struct Journal {
    entries: Vec<Entry>,
    innermost: Stretch,
    /// How long the innermost stretch was when it was last compacted.
    compacted: usize,
    /// By part and sort, the subjects of the innermost stretch's entries from when it is compacted until
    /// a checkpoint begins or ends. That keeps out the entries which the next compaction would drop.
    seen: Vec<[Bits; 2]>,
    is_seeing: bool,
    #[cfg(test)]
    pub compactions: u64,
}

impl Journal {
    #[inline]
    pub fn open(&mut self, graph: &Graph) -> Checkpoint {
        self.stop_seeing();
        let bounds = Sort::BOTH.map(|sort| graph.bound(sort) as u32);
        let stretch = Stretch { start: self.entries.len(), bounds };
        let enclosing = std::mem::replace(&mut self.innermost, stretch);
        Checkpoint { last_fresh_name: graph.fresh.last, enclosing }
    }

    /// Lets the changes since the checkpoint stand.
    #[inline]
    pub fn commit(&mut self, checkpoint: Checkpoint) {
        self.stop_seeing();
        let ended = std::mem::replace(&mut self.innermost, checkpoint.enclosing);
        let bounds = self.innermost.bounds;
        if ended.bounds != bounds {
            let is_new = |entry: &mut Entry| {
                let (item, _) = entry.subject();
                item.id >= bounds[item.sort as usize]
            };
            self.entries.extract_if(ended.start.., is_new).for_each(drop);
        }
        self.keep_short();
    }

    /// Makes room for the changes to so many items, or says that the memory is not there.
    pub fn try_reserve(&mut self, items: usize) -> Result<(), TryReserveError> {
        let [nodes, edges] = self.innermost.bounds.map(|bound| bound as usize);
        self.entries.try_reserve(items.min(nodes + edges))
    }

    /// Whether a part of an item needs an entry, as far as it knows.
    #[inline(always)]
    fn needs(&mut self, item: Item, part: usize) -> bool {
        item.id < self.innermost.bounds[item.sort as usize]
            && (!self.is_seeing || self.is_first(item, part))
    }

    #[inline(always)]
    fn is_first(&mut self, Item { sort, id }: Item, part: usize) -> bool {
        if part >= self.seen.len() {
            self.seen.resize_with(part + 1, Default::default);
        }
        !self.seen[WHOLE][sort as usize].contains(id) && self.seen[part][sort as usize].insert(id)
    }

    /// Before an item is removed, or changes in more than its label or one cell.
    #[inline]
    pub fn before_item_changes(&mut self, graph: &Graph, item: Item) {
        if self.needs(item, WHOLE) {
            self.record_whole(graph, item);
        }
    }

    #[inline]
    pub fn before_label_changes(&mut self, graph: &Graph, item: Item) {
        if self.needs(item, LABEL) {
            self.record(Entry::Label(item, graph.label(item).clone()));
        }
    }

    /// Given each id with its old value.
    #[inline(always)]
    pub fn before_cells_change<'a>(
        &mut self,
        sort: Sort,
        column: usize,
        cells: impl IntoIterator<Item = (u32, &'a Label)>,
    ) {
        for (id, old) in cells {
            if self.needs(sort.item(id), FIRST_CELL + column) {
                self.record(Entry::Cell(sort.item(id), column, old.clone()));
            }
        }
    }

    #[inline]
    pub fn item_added(&mut self, item: Item) {
        if self.needs(item, WHOLE) {
            self.record(match item.sort {
                Sort::Node => Entry::Node(NodeId(item.id), None),
                Sort::Edge => Entry::Edge(EdgeId(item.id), None),
            });
        }
    }

    /// Each item that may have changed since the innermost checkpoint, at least once.
    pub fn changed(&self, graph: &Graph) -> impl Iterator<Item = Item> {
        let Stretch { start, bounds } = self.innermost;
        let [nodes, edges] = Sort::BOTH.map(|sort| {
            (bounds[sort as usize]..graph.bound(sort) as u32).map(move |id| sort.item(id))
        });
        self.entries[start..].iter().map(|entry| entry.subject().0).chain(nodes).chain(edges)
    }

    /// Returns the graph to the checkpoint, ids included, and reports each change that this makes.
    pub fn undo(
        &mut self,
        checkpoint: Checkpoint,
        graph: &mut Graph,
        mut report: impl FnMut(Change),
    ) {
        self.keep_first_states();
        self.stop_seeing();
        let Stretch { start, bounds } =
            std::mem::replace(&mut self.innermost, checkpoint.enclosing);
        let remove_edge = |edge: EdgeId, graph: &mut Graph, report: &mut dyn FnMut(Change)| {
            report(Change::EdgeLeft(edge, graph.ends(edge)));
            graph.remove_edge(edge);
        };
        let mut next = bounds[Sort::Edge as usize];
        while let Some(id) = graph.next_id(Sort::Edge, next) {
            remove_edge(EdgeId(id), graph, &mut report);
            next = id + 1;
        }
        // Edges need their ends, so nodes come back before the edges do and go after them.
        for entry in &self.entries[start..] {
            if let Entry::Node(node, Some((name, label, attributes))) = entry {
                graph.revive_node(*node);
                graph.set_name(*node, name.clone());
                graph.set_node_label(*node, label.clone());
                graph.set_attributes(*node, attributes.clone());
                report(Change::Item((*node).into(), Aspects::ALL));
            }
        }
        for entry in &self.entries[start..] {
            let Entry::Edge(edge, state) = entry else { continue };
            if graph.has_edge(*edge) {
                remove_edge(*edge, graph, &mut report);
            }
            if let Some((ends, label, attributes)) = state {
                graph.revive_edge(*edge, *ends);
                graph.set_edge_label(*edge, label.clone());
                graph.set_attributes(*edge, attributes.clone());
                report(Change::EdgeCame(*edge, *ends));
            }
        }
        // A value that is left in the journal is older than the whole that it is part of.
        for entry in self.entries.drain(start..) {
            match entry {
                Entry::Node(node, None) if graph.has_node(node) => {
                    graph.remove_node(node);
                    report(Change::Item(node.into(), Aspects::ALL));
                }
                Entry::Node(..) | Entry::Edge(..) => {}
                Entry::Label(item, label) => {
                    graph.set_label(item, label);
                    report(Change::Item(item, Aspects::LABEL));
                }
                Entry::Cell(item, column, label) => {
                    graph.set_cell(item, column, label);
                    report(Change::Item(item, Aspects::ATTRIBUTES));
                }
            }
        }
        let mut next = bounds[Sort::Node as usize];
        while let Some(id) = graph.next_id(Sort::Node, next) {
            graph.remove_node(NodeId(id));
            report(Change::Item(Sort::Node.item(id), Aspects::ALL));
            next = id + 1;
        }
        graph.fresh.last = checkpoint.last_fresh_name;
    }

    fn record_whole(&mut self, graph: &Graph, item: Item) {
        let (label, attributes) = (graph.label(item).clone(), graph.attributes(item).shared());
        let (node, edge) = (NodeId(item.id), EdgeId(item.id));
        self.record(match item.sort {
            Sort::Node => Entry::Node(node, Some((graph.name(node), label, attributes))),
            Sort::Edge => Entry::Edge(edge, Some((graph.ends(edge), label, attributes))),
        });
    }

    fn record(&mut self, entry: Entry) {
        self.entries.push(entry);
        self.keep_short();
    }

    #[inline]
    fn keep_short(&mut self) {
        let Stretch { start, bounds: [nodes, edges] } = self.innermost;
        let size = nodes as usize + edges as usize;
        if self.entries.len() - start > (2 * self.compacted).max(size.min(1024 + size / 8)) {
            self.keep_first_states();
            self.compacted = self.entries.len() - start;
            #[cfg(test)]
            (self.compactions += 1);
        }
    }

    fn keep_first_states(&mut self) {
        if std::mem::replace(&mut self.is_seeing, true) {
            return;
        }
        let mut kept = self.innermost.start;
        for index in self.innermost.start..self.entries.len() {
            let (item, part) = self.entries[index].subject();
            if self.is_first(item, part) {
                self.entries.swap(kept, index);
                kept += 1;
            }
        }
        self.entries.truncate(kept);
    }

    #[inline]
    fn stop_seeing(&mut self) {
        if std::mem::take(&mut self.is_seeing) {
            for (item, part) in self.entries[self.innermost.start..].iter().map(Entry::subject) {
                self.seen[part][item.sort as usize].remove(item.id);
            }
        }
    }
}

#[cfg(test)]
#[test]
fn committed_rounds_inside_a_checkpoint_take_constant_room() {
    let (mut graph, mut journal) = (Graph::default(), Journal::default());
    let node = graph.add_node(Name::Number(0), Label::Int(-1));
    let outer = journal.open(&graph);
    for round in 0..10_000 {
        let inner = journal.open(&graph);
        journal.before_label_changes(&graph, node.into());
        graph.set_node_label(node, Label::Int(round));
        let new = graph.add_node(Name::Number(round as u64 + 1), Label::None);
        journal.item_added(new.into());
        journal.commit(inner);
    }
    assert!(journal.entries.len() < 100, "{} entries", journal.entries.len());
    journal.undo(outer, &mut graph, |_| {});
    assert_eq!((graph.node_label(node), graph.node_count()), (&Label::Int(-1), 1));
}
