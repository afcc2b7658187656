//! What the labels and attributes of a pattern demand and bind.

use crate::graph::{EdgeId, Graph, Item, ItemAttributes, Label, Matching, NodeId};
use crate::limits::deeper;
use crate::rule::{Attribute, Diagram, Edge, Expr, Node};

/// The values of variables, by slot, in the order in which they were bound.
#[derive(Clone, Debug, Default)]
pub struct Bindings(Vec<(usize, Label)>);

impl Bindings {
    pub fn new() -> Bindings {
        Bindings::default()
    }

    /// With the parameters bound.
    pub fn of(arguments: &[Label]) -> Bindings {
        Bindings(arguments.iter().cloned().enumerate().collect())
    }

    /// The arguments, and what a pattern binds at one of its matches.
    pub fn at(pattern: &Diagram, arguments: &[Label], host: &Graph, m: &Matching) -> Bindings {
        let mut bindings = Bindings::of(arguments);
        let (mut nodes, mut edges) =
            (pattern.nodes.iter().zip(&m.nodes), pattern.edges.iter().zip(&m.edges));
        let all_fit = nodes.all(|(node, &id)| node_fits(node, host, id, &mut bindings))
            && edges.all(|(edge, &id)| edge_fits(edge, host, id, &mut bindings));
        assert!(all_fit, "the matching is a match");
        bindings
    }

    pub fn get(&self, slot: usize) -> Option<&Label> {
        self.0.iter().find(|(bound, _)| *bound == slot).map(|(_, label)| label)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets all but the first so many.
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

/// Whether the label fits. What it binds stays bound even if it does not.
pub fn fits(pattern: &Expr, label: &Label, bindings: &mut Bindings) -> bool {
    match pattern {
        Expr::Any => true,
        Expr::Const(wanted) => wanted == label,
        Expr::Variable(variable) => match bindings.get(variable.slot) {
            Some(bound) => bound == label,
            None => {
                bindings.0.push((variable.slot, label.clone()));
                true
            }
        },
        Expr::Term(head, args) => {
            let Label::Term(term) = label else { return false };
            head == term.head()
                && args.len() == term.args().len()
                && deeper(|| args.iter().zip(term.args()).all(|(p, arg)| fits(p, arg, bindings)))
        }
        Expr::Degree(..)
        | Expr::Name(_)
        | Expr::Same(_)
        | Expr::Unary(..)
        | Expr::Binary(..)
        | Expr::Call(..)
        | Expr::Query(_) => false,
    }
}

/// Only the constant `()` fits a key that is absent.
pub fn attribute_fits(wanted: &Attribute, found: ItemAttributes, bindings: &mut Bindings) -> bool {
    match found.label(wanted.key.as_str()) {
        Label::None => wanted.value == Expr::Const(Label::None),
        value => fits(&wanted.value, &value, bindings),
    }
}

pub(super) fn node_fits(wanted: &Node, host: &Graph, id: NodeId, bindings: &mut Bindings) -> bool {
    item_fits(&wanted.label, &wanted.attributes, host, Item::from(id), bindings)
}

pub(super) fn edge_fits(wanted: &Edge, host: &Graph, id: EdgeId, bindings: &mut Bindings) -> bool {
    item_fits(&wanted.label, &wanted.attributes, host, Item::from(id), bindings)
}

fn item_fits(
    label: &Option<Expr>,
    attributes: &[Attribute],
    host: &Graph,
    item: Item,
    bindings: &mut Bindings,
) -> bool {
    label.iter().all(|label| fits(label, host.label(item), bindings))
        && attributes.iter().all(|wanted| attribute_fits(wanted, host.attributes(item), bindings))
}
