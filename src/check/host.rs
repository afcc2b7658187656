//! From a block to a host graph.

use rustc_hash::FxHashMap;

use super::block::two_labels;
use super::report::Report;
use crate::diagnostic::Loc;
use crate::graph::{Graph, GraphBuilder, Label, Name, NodeId};
use crate::limits::deeper;
use crate::syntax::tree::{self, Block, ExprKind};

pub fn check(block: &Block, report: &mut Report) -> Graph {
    let mut host = Host { builder: GraphBuilder::default(), labelled_at: FxHashMap::default() };
    for chain in &block.chains {
        let nodes: Vec<NodeId> = chain.nodes.iter().map(|node| host.node(node, report)).collect();
        for (arrow, ends) in chain.arrows.iter().zip(nodes.windows(2)) {
            if let Some(name) = arrow.names.first() {
                let help =
                    format!("only rules name their edges; a label is written `-{}->`", name.full());
                report.misplaced("an edge of a host graph has no name", name.loc, help);
            }
            let label = arrow.label.as_ref().map_or(Label::None, |label| ground(label, report));
            host.builder.graph.add_edge(ends[0], ends[1], label);
        }
    }
    host.builder.finish()
}

struct Host {
    builder: GraphBuilder,
    labelled_at: FxHashMap<NodeId, Loc>,
}

impl Host {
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
        node
    }
}

fn ground(written: &tree::Expr, report: &mut Report) -> Label {
    let (message, help) = match &written.ungrouped().kind {
        ExprKind::Atom(label) => return label.clone(),
        ExprKind::Term(head, args) => {
            return Label::term(
                head.clone(),
                args.iter().map(|arg| deeper(|| ground(arg, report))).collect(),
            );
        }
        ExprKind::Variable(_) => {
            ("a host graph has no variables", "write a label; variables belong in rules")
        }
        ExprKind::Wildcard => {
            ("a host graph has no wildcards", "for no label write `()`, or nothing")
        }
        _ => (
            "a host graph has no expressions",
            "write the value; only the `rhs` of a rule computes labels",
        ),
    };
    report.misplaced(message, written.loc, help);
    Label::None
}
