//! What `rhs` writes on each of its items.

use crate::engine::expr::{Code, Fault, Faults, Field, KeyId, Leaf, Reg, Source};
use crate::engine::outcome::{LabelError, Purpose};
use crate::engine::pattern::{Compiler, Scope};
use crate::engine::search::Search;
use crate::graph::{Aspects, Label, Sort, Symbol};
use crate::rule::{Attribute, Element, Expr, Labelling, Origin, Span};

/// An expression that must have a value.
#[derive(Clone)]
pub struct Computed {
    pub code: Code,
    pub origin: Origin,
    pub purpose: Purpose,
}

impl Computed {
    /// An error does not yet say at which match.
    #[inline(always)]
    pub fn value<'a>(&'a self, search: &mut Search<'a>) -> Result<Label, Box<LabelError>> {
        match self.code.eval(search, Faults::AreErrors) {
            Ok(label) => Ok(label.into_owned()),
            Err(fault) => Err(self.error(fault, search)),
        }
    }

    #[cold]
    fn error<'a>(&'a self, fault: Fault, search: &mut Search<'a>) -> Box<LabelError> {
        let (operation, operands) = self.code.culprit(search);
        Box::new(LabelError {
            purpose: self.purpose.clone(),
            origin: self.origin.clone(),
            fault,
            operation,
            operands,
            at: None,
        })
    }
}

#[derive(Clone)]
pub struct Write {
    pub key: KeyId,
    pub aspects: Aspects,
    pub name: Symbol,
    pub value: Computed,
}

/// For one item of R.
#[derive(Clone)]
pub struct Output {
    pub label: Computed,
    /// Whether that is simply the label of an item of L, which the rule passes on or spells again.
    pub carries_label: bool,
    pub writes: Vec<Write>,
    /// The items whose attributes are copied in, the one that wins first.
    pub spreads: Vec<(Sort, Reg)>,
}

pub struct Outputs {
    pub nodes: Vec<Output>,
    pub edges: Vec<Output>,
}

/// What nodes and edges of R have in common.
struct Written<'r> {
    labelling: Labelling<'r>,
    /// The item of L that it alone comes from, if that has the label that it is given.
    same_as: Option<usize>,
    origin: &'r Origin,
    attributes: &'r [Attribute],
    spreads: &'r [Element],
}

impl Outputs {
    pub fn new<'r>(span: &'r Span, scope: &mut Scope<'r>, compiler: &mut Compiler) -> Outputs {
        let (lhs, rhs, join) = (&span.lhs, &span.rhs, &compiler.matcher.joins[scope.join]);
        let (node_regs, edge_regs) = (join.nodes.clone(), join.edges.clone());
        let is_same =
            |before: &Option<Expr>, after: &Option<Expr>| before.is_some() && before == after;
        let nodes = (rhs.nodes.iter().zip(span.node_labellings()).zip(span.node_members())).map(
            |((node, labelling), members)| {
                let originals = members.iter().map(|&member| span.kept_nodes[member].kept.original);
                let same_as = originals
                    .filter(|_| members.len() == 1)
                    .find(|&original| is_same(&lhs.nodes[original].label, &node.label));
                Written {
                    labelling,
                    same_as,
                    origin: &node.label_origin,
                    attributes: &node.attributes,
                    spreads: &node.spreads,
                }
            },
        );
        let nodes =
            nodes.map(|written| written.compile(Sort::Node, &node_regs, scope, compiler)).collect();
        let edges = (rhs.edges.iter().zip(span.edge_labellings()).zip(span.edge_members())).map(
            |((edge, labelling), members)| {
                let originals = members.iter().map(|&member| span.kept_edges[member].kept.original);
                let same_as = originals
                    .filter(|_| members.len() == 1)
                    .find(|&original| is_same(&lhs.edges[original].label, &edge.label));
                Written {
                    labelling,
                    same_as,
                    origin: &edge.label_origin,
                    attributes: &edge.attributes,
                    spreads: &edge.spreads,
                }
            },
        );
        Outputs {
            nodes,
            edges: edges
                .map(|written| written.compile(Sort::Edge, &edge_regs, scope, compiler))
                .collect(),
        }
    }
}

impl<'r> Written<'r> {
    fn compile(
        self,
        sort: Sort,
        regs: &[Reg],
        scope: &mut Scope<'r>,
        compiler: &mut Compiler,
    ) -> Output {
        let labelling = self.same_as.map_or(self.labelling, Labelling::Carried);
        let code = match labelling {
            Labelling::Carried(original) => {
                Code::Leaf(Leaf::Field(Field::whole(regs[original], Source::label_of(sort))))
            }
            Labelling::Computed(expr) => compiler.expression(expr, scope, Faults::AreErrors),
            Labelling::Blank => Code::Const(Label::None),
        };
        let write = |Attribute { key, value, origin }: &'r Attribute| {
            let code = compiler.expression(value, scope, Faults::AreErrors);
            let value =
                Computed { code, origin: origin.clone(), purpose: Purpose::Attribute(key.clone()) };
            let (name, key) = (key.clone(), compiler.keys.id(sort, key));
            Write { key, aspects: Aspects::attribute(key), name, value }
        };
        let writes = self.attributes.iter().map(write).collect();
        let spread = |element: &Element| match *element {
            Element::Node(node) => (Sort::Node, scope.nodes[node]),
            Element::Edge(edge) => (Sort::Edge, scope.edges[edge]),
        };
        Output {
            label: Computed { code, origin: self.origin.clone(), purpose: Purpose::Label },
            carries_label: matches!(labelling, Labelling::Carried(_)),
            writes,
            spreads: self.spreads.iter().rev().map(spread).collect(),
        }
    }
}
