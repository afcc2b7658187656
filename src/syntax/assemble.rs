//! Making a graph from what plain chains say, in the order that they say it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::graph::{Bits, Graph, GraphBuilder, Item, Label, Name, NodeId, Symbol, cell};

pub enum Event {
    /// The first node of a chain.
    Start(Name),
    /// An arrow with this label comes next. Attributes are its own until it has its target.
    Arrow(Label),
    /// An arrow to this node.
    Next(Name),
    /// The label of the last node.
    NodeLabel(Label),
    /// The key of the value that comes next.
    Key(Symbol),
    Value(Label),
}

/// Takes the events that the plain reader finds.
pub trait Sink {
    /// `None` if the event contradicts an earlier one.
    fn take(&mut self, event: Event) -> Option<()>;

    /// The same as `Start`, or if it `follows_arrow` as `Next`, for a small number.
    fn take_numbered(&mut self, number: u32, follows_arrow: bool) -> Option<()>;
}

type Columns = [Option<usize>; 2];

#[derive(Default)]
pub struct Assembler {
    builder: GraphBuilder,
    last: NodeId,
    /// The label and the attributes of an arrow that awaits its target.
    arrow_label: Option<Label>,
    arrow_attributes: Vec<(usize, Label)>,
    /// The nodes that were given the label `()`, which is as binding as any other.
    bare: Bits,
    /// Each with its column for nodes and for edges, once it has one.
    keys: IndexMap<Symbol, Columns, FxBuildHasher>,
    /// An index into `keys`, like those of the arrow.
    key: usize,
}

impl Assembler {
    /// Whether the graph is within the size limit, and there is memory for it to grow a little.
    #[inline]
    pub fn has_room(&mut self, max_size: u64) -> bool {
        self.has_room_for(2, max_size)
    }

    #[inline]
    pub fn has_room_for(&mut self, more: usize, max_size: u64) -> bool {
        self.builder.graph.size() <= max_size
            && !crate::limits::is_memory_short()
            && self.builder.graph.try_reserve(more, more).is_ok()
    }

    #[inline(always)]
    fn add_edge_to(&mut self, name: Name) -> Option<()> {
        let target = self.builder.node(name);
        let label = self.arrow_label.take().unwrap_or_default();
        let edge = self.builder.edge([self.last, target], label);
        self.last = target;
        if !self.arrow_attributes.is_empty() {
            for (key, value) in self.arrow_attributes.drain(..) {
                write_once(
                    &mut self.builder.graph,
                    edge.into(),
                    self.keys.get_index_mut(key)?,
                    value,
                )?;
            }
        }
        Some(())
    }

    /// The graph, and the keys that its text spells.
    pub fn finish(self) -> (Graph, Vec<Symbol>) {
        (self.builder.finish(), self.keys.into_keys().collect())
    }
}

impl Sink for Assembler {
    #[inline(always)]
    fn take_numbered(&mut self, number: u32, follows_arrow: bool) -> Option<()> {
        if follows_arrow {
            return self.add_edge_to(Name::Number(number.into()));
        }
        self.last = self.builder.node(Name::Number(number.into()));
        Some(())
    }

    #[inline(always)]
    fn take(&mut self, event: Event) -> Option<()> {
        match event {
            Event::Start(name) => self.last = self.builder.node(name),
            Event::Arrow(label) => self.arrow_label = Some(label),
            Event::Next(name) => self.add_edge_to(name)?,
            Event::NodeLabel(label) => {
                let earlier = self.builder.graph.node_label(self.last);
                if *earlier != label && (!earlier.is_none() || self.bare.contains(self.last.0)) {
                    return None;
                }
                self.bare.set(self.last.0, label.is_none());
                self.builder.graph.set_node_label(self.last, label);
            }
            Event::Key(key)
                if self.keys.get_index(self.key).is_some_and(|(last, _)| *last == key) => {}
            Event::Key(key) => {
                let entry = self.keys.entry(key);
                self.key = entry.index();
                entry.or_default();
            }
            Event::Value(value) if self.arrow_label.is_some() => {
                self.arrow_attributes.push((self.key, value))
            }
            Event::Value(value) => write_once(
                &mut self.builder.graph,
                self.last.into(),
                self.keys.get_index_mut(self.key)?,
                value,
            )?,
        }
        Some(())
    }
}

/// Gives an item an attribute as a graph block does. `None` if it has another value for the key.
#[inline]
fn write_once(
    graph: &mut Graph,
    item: Item,
    (key, columns): (&Symbol, &mut Columns),
    value: Label,
) -> Option<()> {
    let column = &mut columns[item.sort as usize];
    let earlier = match *column {
        Some(column) => cell(graph.cells(item.sort, column), item.id).clone(),
        None => graph.attributes(item).label(key.as_str()),
    };
    if value.is_none() || !earlier.is_none() {
        return (value.is_none() || earlier == value).then_some(());
    }
    if let Some(column) = *column {
        graph.set_cell(item, column, value);
    } else {
        graph.set_attribute(item, key.as_str(), value);
        *column = graph.column(item.sort, key.as_str());
    }
    Some(())
}
