//! The nodes and edges of one block of a rule, with the places that errors and fixes need.

use indexmap::IndexMap;

use super::report::Report;
use crate::diagnostic::Loc;
use crate::graph::Symbol;
use crate::rule::{Attribute, Diagram, Edge, Element, Expr, Node, Origin, Path, Pattern, Polarity};

/// A node or an edge of a block.
#[derive(Clone, Debug)]
pub struct BlockItem {
    /// How messages refer to it, quotes included.
    pub title: String,
    /// Its first name; `None` for an unnamed edge.
    pub name: Option<String>,
    /// A node's first name, or an edge's arrow.
    pub loc: Loc,
    /// The whole of the mention that has its label, else of the first.
    pub mention: Loc,
    /// `Expr::Any` stands for a written `_`.
    pub label: Option<(Expr, Loc)>,
    /// Where a label would go if there is none, with the text to put before it.
    pub label_slot: (Loc, &'static str),
    /// Each value with the place of its whole entry.
    pub attributes: IndexMap<Symbol, (Expr, Loc)>,
    pub spreads: Vec<(Element, Loc)>,
    /// Source and target, for an edge.
    pub ends: [usize; 2],
    pub is_undirected: bool,
    pub polarity: Polarity,
    /// The marks of a node's first mention, or the point where they would go.
    pub marks_loc: Loc,
}

impl BlockItem {
    pub fn new(title: String, name: Option<String>, loc: Loc) -> BlockItem {
        let end = Loc::point(loc.end);
        BlockItem {
            title,
            name,
            loc,
            mention: loc,
            label: None,
            label_slot: (end, ": "),
            attributes: IndexMap::new(),
            spreads: Vec::new(),
            ends: [0; 2],
            is_undirected: false,
            polarity: Polarity::NEUTRAL,
            marks_loc: end,
        }
    }

    pub fn named(name: &str, loc: Loc) -> BlockItem {
        BlockItem::new(format!("`{name}`"), Some(name.to_owned()), loc)
    }

    /// The same node, of which nothing is said.
    pub fn bare(&self) -> BlockItem {
        BlockItem::new(self.title.clone(), self.name.clone(), self.loc)
    }

    /// The label, where `_` is none.
    pub fn pattern(&self) -> Option<&Expr> {
        self.label.as_ref().map(|(label, _)| label).filter(|&label| *label != Expr::Any)
    }

    pub fn writes_blank(&self) -> bool {
        matches!(self.label, Some((Expr::Any, _)))
    }

    /// The label, or the item if it has none.
    pub fn label_loc(&self) -> Loc {
        self.label.as_ref().map_or(self.loc, |&(_, loc)| loc)
    }

    /// The edit that gives it this label.
    pub fn relabel(&self, text: &str) -> (Loc, String) {
        match self.label {
            Some((_, loc)) => (loc, text.to_owned()),
            None => (self.label_slot.0, format!("{}{text}", self.label_slot.1)),
        }
    }

    /// Whether the edge has these ends, in either order if it has no direction.
    pub fn joins(&self, [source, target]: [usize; 2]) -> bool {
        self.ends == [source, target] || (self.is_undirected && self.ends == [target, source])
    }

    fn node(&self, label: Option<Expr>, report: &Report) -> Node {
        let attribute = |(key, (value, loc)): (&Symbol, &(Expr, Loc))| Attribute {
            key: key.clone(),
            value: value.clone(),
            origin: report.origin(*loc),
        };
        Node {
            name: self.name.clone().unwrap_or_default(),
            label,
            attributes: self.attributes.iter().map(attribute).collect(),
            spreads: self.spreads.iter().map(|&(element, _)| element).collect(),
            origin: report.origin(self.mention),
            label_origin: Origin(self.label.as_ref().map(|&(_, loc)| report.at(loc))),
        }
    }

    fn edge(&self, label: Option<Expr>, report: &Report) -> Edge {
        let Node { label, attributes, spreads, origin, label_origin, .. } =
            self.node(label, report);
        let (name, ends, is_undirected) = (self.name.clone(), self.ends, self.is_undirected);
        Edge { name, ends, is_undirected, label, attributes, spreads, origin, label_origin }
    }
}

/// One of the names of a node or an edge.
#[derive(Clone, Debug)]
pub struct Alias {
    pub item: usize,
    /// The name without its copy suffix.
    pub base: String,
    /// Its first mention.
    pub loc: Loc,
    /// Orders the names of a merge.
    pub rank: usize,
}

/// The nodes, or the edges, of a block.
#[derive(Clone, Debug, Default)]
pub struct BlockItems {
    pub list: Vec<BlockItem>,
    pub names: IndexMap<String, Alias>,
}

impl BlockItems {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.get(name).map(|alias| alias.item)
    }

    pub fn all_names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }

    pub fn patterns(&self) -> Vec<Option<Expr>> {
        self.list.iter().map(|item| item.pattern().cloned()).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub nodes: BlockItems,
    pub edges: BlockItems,
    /// Each with whether its walk may be empty.
    pub paths: Vec<(BlockItem, bool)>,
    /// The nodes of each line with `~`.
    pub overlaps: Vec<(Vec<usize>, Loc)>,
    /// How many of its nodes are those of the block around it. They come first.
    pub outer: usize,
    pub loc: Loc,
}

impl Block {
    /// Puts the nodes around it first. A node of its own that has the name of one becomes that one.
    pub fn put_inside(&mut self, around: &BlockItems) {
        let list = around.list.iter().map(BlockItem::bare).collect();
        let own =
            std::mem::replace(&mut self.nodes, BlockItems { list, names: around.names.clone() });
        self.outer = around.list.len();
        let mut outer_index = vec![None; own.list.len()];
        for (name, alias) in &own.names {
            outer_index[alias.item] = outer_index[alias.item].or(around.find(name));
        }
        let list = &mut self.nodes.list;
        let place = |(node, outer): (BlockItem, Option<usize>)| {
            let Some(outer) = outer else {
                list.push(node);
                return list.len() - 1;
            };
            list[outer] = BlockItem {
                title: list[outer].title.clone(),
                name: list[outer].name.take(),
                ..node
            };
            outer
        };
        let index: Vec<usize> = own.list.into_iter().zip(outer_index).map(place).collect();
        for (name, alias) in own.names {
            self.nodes.names.entry(name).or_insert(Alias { item: index[alias.item], ..alias });
        }
        for edge in self.edges.list.iter_mut().chain(self.paths.iter_mut().map(|(path, _)| path)) {
            edge.ends = edge.ends.map(|end| index[end]);
        }
        for node in self.overlaps.iter_mut().flat_map(|(nodes, _)| nodes) {
            *node = index[*node];
        }
    }

    /// The pairs that `~` joins. What is around it has been matched, so one of each pair is its own.
    pub fn overlap_pairs(&self) -> Vec<[usize; 2]> {
        let mut pairs = indexmap::IndexSet::new();
        for (nodes, _) in &self.overlaps {
            let mut nodes = nodes.clone();
            nodes.sort_unstable();
            nodes.dedup();
            for (position, &own) in
                nodes.iter().enumerate().filter(|&(_, &node)| node >= self.outer)
            {
                pairs.extend(nodes[..position].iter().map(|&other| [other, own]));
            }
        }
        pairs.into_iter().collect()
    }

    pub fn diagram(
        &self,
        node_labels: Vec<Option<Expr>>,
        edge_labels: Vec<Option<Expr>>,
        report: &Report,
    ) -> Diagram {
        Diagram {
            nodes: self
                .nodes
                .list
                .iter()
                .zip(node_labels)
                .map(|(it, label)| it.node(label, report))
                .collect(),
            edges: self
                .edges
                .list
                .iter()
                .zip(edge_labels)
                .map(|(it, label)| it.edge(label, report))
                .collect(),
        }
    }

    /// The block as a pattern that has no conditions yet.
    pub fn pattern(&self, report: &Report) -> Pattern {
        let path = |(path, may_be_empty): &(BlockItem, bool)| Path {
            edge: path.edge(path.pattern().cloned(), report),
            may_be_empty: *may_be_empty,
        };
        Pattern {
            diagram: self.diagram(self.nodes.patterns(), self.edges.patterns(), report),
            outer: self.outer,
            paths: self.paths.iter().map(path).collect(),
            overlaps: self.overlap_pairs(),
            origin: report.origin(self.loc),
            ..Pattern::default()
        }
    }
}
