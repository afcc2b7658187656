//! The tree of subgraphs, while a file is read.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::items::Setting;
use crate::diagnostic::Problem;
use crate::format::loader::{Entries, Loader};
use crate::graph::{AttributeValue, NodeId, Subgraph, Symbol};

pub(super) const ROOT: usize = 0;

#[derive(Default)]
struct Block<'a> {
    name: Option<Symbol>,
    parent: usize,
    children: Vec<usize>,
    /// The nodes mentioned directly in it, with repeats.
    mentioned: Vec<NodeId>,
    attributes: IndexMap<Arc<str>, AttributeValue>,
    /// Its `node […]` and `edge […]`, which hold again when it is opened again.
    defaults: [Vec<Setting<'a>>; 2],
}

pub(super) struct Subgraphs<'a> {
    blocks: Vec<Block<'a>>,
    named: FxHashMap<(usize, Cow<'a, str>), usize>,
}

impl<'a> Subgraphs<'a> {
    pub fn new() -> Self {
        Subgraphs { blocks: vec![Block::default()], named: FxHashMap::default() }
    }

    /// The subgraph of `parent` with this name, which is added if it is new or has no name.
    pub fn open(&mut self, parent: usize, name: Option<Cow<'a, str>>) -> usize {
        let new = self.blocks.len();
        let symbol = name.as_deref().map(Symbol::new);
        let index = name.map_or(new, |name| *self.named.entry((parent, name)).or_insert(new));
        if index == new {
            self.blocks[parent].children.push(new);
            self.blocks.push(Block { name: symbol, parent, ..Block::default() });
        }
        index
    }

    pub fn defaults(&mut self, index: usize) -> &mut [Vec<Setting<'a>>; 2] {
        &mut self.blocks[index].defaults
    }

    pub fn mention(&mut self, index: usize, node: NodeId) {
        if index != ROOT {
            self.blocks[index].mentioned.push(node);
        }
    }

    /// Sets a graph attribute, and returns how many subgraphs that had to visit.
    pub fn set(&mut self, index: usize, key: Arc<str>, value: AttributeValue) -> usize {
        let (mut outer, mut work) = (index, self.blocks[index].children.len());
        while outer != ROOT && !self.blocks[outer].attributes.contains_key(&key) {
            (outer, work) = (self.blocks[outer].parent, work + 1);
        }
        let old = self.blocks[outer].attributes.get(&key).cloned();
        let old = old.unwrap_or_else(|| AttributeValue::text(""));
        // A subgraph inherits only what was set before it, but attributes are written back first.
        for child in self.blocks[index].children.clone() {
            let child = &mut self.blocks[child];
            if child.is_worth_keeping() || !child.children.is_empty() {
                child.attributes.entry(key.clone()).or_insert_with(|| old.clone());
            }
        }
        self.blocks[index].attributes.insert(key, value);
        work
    }

    /// A subgraph's nodes, oldest first, and how much of the work found nothing new.
    pub fn members(&self, index: usize) -> (Vec<NodeId>, usize) {
        let (mut members, mut pending, mut work) = (Vec::new(), vec![index], 0);
        while let Some(index) = pending.pop() {
            let block = &self.blocks[index];
            members.extend(&block.mentioned);
            pending.extend(&block.children);
            work += block.mentioned.len() + block.children.len();
        }
        members.sort_unstable();
        members.dedup();
        let wasted = work - members.len();
        (members, wasted)
    }

    /// Between statements of the graph itself, forgets the braces of `a -> {b c}`.
    pub fn prune(&mut self) {
        while let [root, .., last] = &mut self.blocks[..]
            && last.parent == ROOT
            && !last.is_worth_keeping()
        {
            root.children.pop();
            self.blocks.pop();
        }
    }

    /// Moves the tree into the header, and tells each node which subgraphs it is in.
    pub fn finish(self, loader: &mut Loader) -> Result<(), Problem> {
        let mut kept_as: Vec<Option<u32>> = Vec::new();
        let mut memberships = Vec::new();
        let header = &mut loader.graph().header;
        for block in self.blocks {
            let Some(&parent) = kept_as.get(block.parent) else {
                header.attributes = block.attributes.into_iter().collect();
                kept_as.push(None);
                continue;
            };
            let mut index = parent;
            if block.is_worth_keeping() {
                index = Some(header.subgraphs.len() as u32);
                let attributes = block.attributes.into_iter().collect();
                header.subgraphs.push(Subgraph { name: block.name, parent, attributes });
            }
            kept_as.push(index);
            memberships.extend(block.mentioned.iter().filter_map(|&node| Some((node, index?))));
        }
        memberships.sort_unstable();
        memberships.dedup();
        let key = loader.key("psq_subgraphs");
        for of_node in memberships.chunk_by(|a, b| a.0 == b.0) {
            let node = of_node[0].0;
            let indices = AttributeValue::Subgraphs(of_node.iter().map(|it| it.1).collect());
            let mut all: Entries = loader
                .graph()
                .attributes(node)
                .iter()
                .map(|(key, value)| (key.clone(), value.into_owned()))
                .chain([(key.clone(), indices)])
                .collect();
            let attributes = loader.share(&mut all, loader.input.point(0))?;
            loader.graph().set_attributes(node, attributes);
        }
        Ok(())
    }
}

impl Block<'_> {
    fn is_worth_keeping(&self) -> bool {
        self.name.is_some() || !self.attributes.is_empty()
    }
}
