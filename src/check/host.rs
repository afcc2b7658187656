//! From a block to a host graph.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::report::Report;
use super::section::{two_labels, two_values};
use crate::diagnostic::Loc;
use crate::graph::{Graph, GraphBuilder, Item, Label, Name, NodeId, Symbol};
use crate::limits::deeper;
use crate::syntax::tree::{self, Block, ExprKind};

/// The graph. The keys that it spells are added to `keys`.
pub fn check(block: &Block, keys: &mut IndexSet<Symbol>, report: &mut Report) -> Graph {
    let (builder, labelled_at, written_at) = Default::default();
    let mut host = Host { builder, labelled_at, written_at, keys };
    for chain in &block.chains {
        if chain.is_overlap() {
            let help =
                "`~` lets two nodes of a pattern match one host node; an edge is written `a -> b`";
            report.misplaced("a host graph has no `~`", chain.loc, help);
        }
        let nodes: Vec<NodeId> = chain.nodes.iter().map(|node| host.node(node, report)).collect();
        for (arrow, ends) in chain.arrows.iter().zip(nodes.windows(2)) {
            check_arrow(arrow, report);
            let label = arrow.label.as_ref().map_or(Label::None, |label| ground(label, report));
            let edge = host.builder.graph.add_edge(ends[0], ends[1], label);
            host.attributes(edge.into(), &arrow.attributes, report);
        }
    }
    host.builder.finish()
}

fn check_arrow(arrow: &tree::Arrow, report: &mut Report) {
    let Loc { start, end } = arrow.loc;
    if let Some(name) = arrow.names.first() {
        let help = format!("only rules name their edges; a label is written `-{}->`", name.full());
        report.misplaced("an edge of a host graph has no name", name.loc, help);
    }
    if arrow.is_undirected {
        let help =
            "write one edge, `a -> b`, in either direction; `<->` in a rule matches it both ways";
        let problem = report.refusal("an edge of a host graph has a direction", arrow.loc, help);
        report.add(
            problem.fix("Give it a direction", vec![(Loc::new(start, start + 1), String::new())]),
        );
    }
    if arrow.walk.is_some() {
        let problem = report.refusal(
            "a host graph has no paths",
            arrow.loc,
            "write each edge; `->+` and `->*` are for patterns",
        );
        report.add(problem.fix("Make it one edge", vec![(Loc::new(end - 1, end), String::new())]));
    }
}

struct Host<'a> {
    builder: GraphBuilder,
    labelled_at: FxHashMap<NodeId, Loc>,
    /// Where each attribute got its value, by item and index into `keys`.
    written_at: FxHashMap<(Item, usize), Loc>,
    keys: &'a mut IndexSet<Symbol>,
}

impl Host<'_> {
    fn attributes(&mut self, item: Item, written: &Option<tree::Attributes>, report: &mut Report) {
        let Some(written) = written else { return };
        if let Some(spread) = written.spreads.first() {
            let help = "write the keys out; `{..e}` belongs in the `rhs` of a rule";
            report.misplaced("a host graph cannot copy attributes", spread.loc, help);
        }
        for (key, value) in &written.entries {
            let (index, loc) = (self.keys.insert_full(key.symbol()).0, key.loc.to(value.loc));
            let (graph, value) = (&mut self.builder.graph, ground(value, report));
            match self.written_at.get(&(item, index)) {
                _ if value.is_none() => {}
                Some(_) if graph.attributes(item).label(&key.text) == value => {}
                Some(&first) => report.add(two_values(&key.text, first, loc, report)),
                None => {
                    self.written_at.insert((item, index), loc);
                    graph.set_attribute(item, &key.text, value);
                }
            }
        }
    }

    fn node(&mut self, written: &tree::Node, report: &mut Report) -> NodeId {
        let tree::Member { name, marks } = &written.members[0];
        if written.members.len() > 1 {
            let help = "nodes merge only in the `rhs` of a rule; a label follows a colon: `a: red`";
            report.misplaced("a host graph cannot merge nodes", written.loc, help);
        }
        if name.copy.is_some() {
            let help = format!("a name with a dot goes in quotes: `\"{}\"`", name.full());
            report.misplaced("a host graph has no copy names", name.loc, help);
        }
        if let Some((_, loc)) = marks {
            report.misplaced(
                "a host graph has no marks",
                *loc,
                "marks belong in the `keep` or `clone` of a rule",
            );
        }
        let node = self.builder.node(Name::new(&name.full()));
        if let Some(written) = &written.label {
            let label = ground(written, report);
            match self.labelled_at.get(&node) {
                Some(&first) if *self.builder.graph.node_label(node) != label => {
                    report.add(two_labels(&report.text(name.loc), first, written.loc, report));
                }
                Some(_) => {}
                None => {
                    self.labelled_at.insert(node, written.loc);
                    self.builder.graph.set_node_label(node, label);
                }
            }
        }
        self.attributes(node.into(), &written.attributes, report);
        node
    }
}

fn ground(written: &tree::Expr, report: &mut Report) -> Label {
    let (message, help) = match &written.ungrouped().kind {
        ExprKind::Atom(label) => return label.clone(),
        ExprKind::Term(head, args) => {
            return Label::term(
                head.symbol(),
                args.iter().map(|arg| deeper(|| ground(arg, report))).collect(),
            );
        }
        ExprKind::Variable(_) => {
            ("a host graph has no variables", "write a label; variables belong in rules")
        }
        ExprKind::Wildcard => {
            ("a host graph has no wildcards", "for no label write `()`, or nothing")
        }
        ExprKind::Call(..)
        | ExprKind::Query(_)
        | ExprKind::Group(_)
        | ExprKind::Unary(..)
        | ExprKind::Binary(..)
        | ExprKind::Modal(..)
        | ExprKind::Connected(..) => (
            "a host graph has no expressions",
            "write the value; only the `rhs` of a rule computes labels",
        ),
    };
    report.misplaced(message, written.loc, help);
    Label::None
}
