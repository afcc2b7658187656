//! Gathering the nodes and edges of a block from their mentions.

use indexmap::IndexMap;

use super::block::{Alias, Block, BlockItem, BlockItems};
use super::report::Report;
use super::scope::Scope;
use super::section::{Section, edge_named_twice, two_labels, two_values};
use crate::diagnostic::Loc;
use crate::graph::{Label, Sort};
use crate::rule::Expr;
use crate::syntax::tree::{self, Walk};

/// Turns a written label, or the value of an attribute, into an expression.
pub type Lower<'a> = fn(&mut Scope<'a>, &tree::Expr, &mut Report) -> Expr;

pub struct Gatherer<'a, 'b> {
    pub section: Section,
    pub scope: &'b mut Scope<'a>,
    pub label: Lower<'a>,
    pub value: Lower<'a>,
}

impl Gatherer<'_, '_> {
    pub fn gather(mut self, written: &tree::Block, report: &mut Report) -> Block {
        self.section.check(written, report);
        let mut block = Block { nodes: name_nodes(written), loc: written.loc, ..Block::default() };
        for chain in &written.chains {
            let index = |node: &tree::Node| block.nodes.names[&node.members[0].name.full()].item;
            let indices: Vec<usize> = chain.nodes.iter().map(index).collect();
            for (position, node) in chain.nodes.iter().enumerate() {
                self.mention(&mut block.nodes.list[indices[position]], node, report);
                if let Some(arrow) = chain.arrows.get(position) {
                    let mut edge = self.edge(arrow, &chain.nodes[position..], report);
                    edge.ends = [indices[position], indices[position + 1]];
                    add_edge(&mut block, edge, arrow, report);
                }
            }
            if chain.is_overlap() {
                block.overlaps.push((indices, chain.loc));
            }
        }
        block
    }

    fn mention(&mut self, node: &mut BlockItem, written: &tree::Node, report: &mut Report) {
        for (marks, _) in written.members.iter().filter_map(|member| member.marks) {
            node.polarity = node.polarity.union(marks);
        }
        if let Some(label) = &written.label {
            let label = ((self.label)(self.scope, label, report), label.loc);
            let is_pattern = self.section.is_pattern();
            match &node.label {
                Some((first, _)) if *first == label.0 || (is_pattern && label.0 == Expr::Any) => {}
                Some((first, loc)) if !(is_pattern && *first == Expr::Any) => {
                    report.add(two_labels(&written.members[0].name.full(), *loc, label.1, report));
                }
                _ => (node.label, node.mention) = (Some(label), written.loc),
            }
        }
        self.attributes(node, Sort::Node, &written.attributes, report);
    }

    /// The edge from the first of these nodes to the second.
    fn edge(
        &mut self,
        arrow: &tree::Arrow,
        nodes: &[tree::Node],
        report: &mut Report,
    ) -> BlockItem {
        let name = arrow.names.first().map(tree::Name::full);
        let [source, target] = [0, 1].map(|end| nodes[end].members[0].name.full());
        let title = match &name {
            Some(name) => format!("the edge `{name}`"),
            None => format!("the edge `{source} {} {target}`", report.text(arrow.loc)),
        };
        let dash = arrow.loc.start + usize::from(arrow.is_undirected);
        let mut edge = BlockItem::new(title, name, arrow.loc);
        edge.is_undirected = arrow.is_undirected;
        edge.label =
            arrow.label.as_ref().map(|label| ((self.label)(self.scope, label, report), label.loc));
        edge.label_slot = match (arrow.names.last(), &arrow.attributes) {
            (Some(last), _) => (Loc::point(last.loc.end), ": "),
            (None, Some(_)) => (Loc::point(dash + 1), ""),
            (None, None) => (Loc::point(dash), "-"),
        };
        self.attributes(&mut edge, Sort::Edge, &arrow.attributes, report);
        edge
    }

    fn attributes(
        &mut self,
        item: &mut BlockItem,
        sort: Sort,
        written: &Option<tree::Attributes>,
        report: &mut Report,
    ) {
        let Some(written) = written.as_ref().filter(|_| self.section != Section::Keep) else {
            return;
        };
        for name in written.spreads.iter().filter(|_| self.section == Section::Rhs) {
            item.spreads
                .extend(self.scope.element(name, sort, report).map(|element| (element, name.loc)));
        }
        for (name, value) in &written.entries {
            let (key, loc) = (name.symbol(), name.loc.to(value.loc));
            let value = (self.value)(self.scope, value, report);
            self.scope.totals.keys.insert(key.clone());
            // `_` demands only that the key is there, which any other value but `()` does too.
            let covers = |one: &Expr, other: &Expr| {
                one == other || (*other == Expr::Any && *one != Expr::Const(Label::None))
            };
            match item.attributes.get(&key) {
                Some((first, _)) if covers(first, &value) => {}
                Some((first, first_loc)) if !covers(&value, first) => {
                    report.add(two_values(&name.text, *first_loc, loc, report));
                }
                _ => drop(item.attributes.insert(key, (value, loc))),
            }
        }
    }
}

fn add_edge(block: &mut Block, edge: BlockItem, arrow: &tree::Arrow, report: &mut Report) {
    if let Some(walk) = arrow.walk {
        return block.paths.push((edge, walk == Walk::NoneOrMore));
    }
    for (rank, name) in arrow.names.iter().enumerate() {
        let alias = Alias {
            item: block.edges.list.len(),
            base: name.base.text.clone(),
            loc: name.loc,
            rank,
        };
        let first = block.edges.names.entry(name.full()).or_insert(alias).loc;
        if first != name.loc {
            report.add(edge_named_twice(&name.full(), first, name.loc, report));
        }
    }
    block.edges.list.push(edge);
}

/// The nodes of a block without their labels and marks; names joined by `=` anywhere share one.
fn name_nodes(written: &tree::Block) -> BlockItems {
    let mut names: IndexMap<String, Alias> = IndexMap::new();
    // A forest over the names; each root is the earliest name of its node.
    let mut parents: Vec<usize> = Vec::new();
    let mut next_rank = 0;
    for node in written.nodes() {
        let mut joined = None;
        for member in &node.members {
            let entry = names.entry(member.name.full());
            let index = entry.index();
            let base = member.name.base.text.clone();
            let alias =
                entry.or_insert(Alias { item: 0, base, loc: member.name.loc, rank: usize::MAX });
            if node.members.len() > 1 {
                alias.rank = alias.rank.min(next_rank);
                next_rank += 1;
            }
            parents.extend((index == parents.len()).then_some(index));
            let own = root(&mut parents, index);
            let other = *joined.get_or_insert(own);
            parents[own.max(other)] = own.min(other);
            joined = Some(own.min(other));
        }
    }
    let mut list = Vec::new();
    for node in written.nodes() {
        for member in &node.members {
            let (index, name, alias) = names.get_full(&member.name.full()).expect("entered above");
            if alias.loc != member.name.loc {
                continue;
            }
            names[index].item = match root(&mut parents, index) {
                first if first < index => names[first].item,
                _ => {
                    list.push(first_mention(name, member, node));
                    list.len() - 1
                }
            };
        }
    }
    BlockItems { list, names }
}

fn first_mention(name: &str, member: &tree::Member, node: &tree::Node) -> BlockItem {
    let mut item = BlockItem::named(name, member.name.loc);
    let last = &node.members[node.members.len() - 1];
    item.label_slot.0 = Loc::point(last.marks.map_or(last.name.loc, |(_, loc)| loc).end);
    item.marks_loc = member.marks.map_or(item.marks_loc, |(_, loc)| loc);
    item.mention = node.loc;
    item
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}
