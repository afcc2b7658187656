//! What a pattern asks of one host item, and of several together.

use crate::engine::value::{Env, RoleId, Site, Value};
use crate::graph::{EdgeId, Graph, Label, NodeId, Side, Symbol};
use crate::limits::deeper;
use crate::rule::Expr;

/// A label pattern with its variables blanked out.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Any,
    Exactly(Label),
    Term(Symbol, Box<[Shape]>),
}

impl Shape {
    pub fn of(pattern: &Expr) -> Shape {
        match pattern {
            Expr::Const(label) => Shape::Exactly(label.clone()),
            Expr::Term(head, args) => {
                Shape::Term(head.clone(), deeper(|| args.iter().map(Shape::of).collect()))
            }
            _ => Shape::Any,
        }
    }

    #[inline(always)]
    pub fn fits(&self, label: &Label) -> bool {
        match self {
            Shape::Any => true,
            Shape::Exactly(wanted) => wanted == label,
            Shape::Term(head, shapes) => Shape::term_fits(head, shapes, label),
        }
    }

    /// Whether some label could fit both; it may say so wrongly.
    fn overlaps(&self, other: &Shape) -> bool {
        match (self, other) {
            (Shape::Exactly(label), shape) | (shape, Shape::Exactly(label)) => shape.fits(label),
            (Shape::Term(head, _), Shape::Term(other, _)) => head == other,
            _ => true,
        }
    }

    fn term_fits(head: &Symbol, shapes: &[Shape], label: &Label) -> bool {
        let Label::Term(term) = label else { return false };

        term.head() == head
            && term.args().len() == shapes.len()
            && shapes.iter().zip(term.args()).all(|(shape, arg)| match shape {
                Shape::Term(head, shapes) => deeper(|| Shape::term_fits(head, shapes, arg)),
                _ => shape.fits(arg),
            })
    }
}

#[derive(Clone, Debug)]
pub enum Test {
    /// One conjunct of a `where`.
    Holds(Value),
    /// The demand of an `unless` on a node of L.
    Fits(RoleId, Shape),
    /// Two occurrences of a variable.
    Same(Site, Site),
    /// An `unless` that has no items of its own.
    NotAll(Vec<Test>),
}

#[inline(never)]
pub fn all_pass(tests: &[Test], env: Env) -> bool {
    tests.iter().all(|test| test.passes(env))
}

impl Test {
    #[inline(always)]
    fn passes(&self, env: Env) -> bool {
        match self {
            Test::Holds(value) => value.holds(env),
            Test::Fits(role, shape) => shape.fits(env.graph.node_label(env.node(*role))),
            Test::Same(a, b) => env.at(a) == env.at(b),
            Test::NotAll(tests) => !all_pass(tests, env),
        }
    }

    /// As [`Value::reads`].
    pub fn reads(&self, report: &mut impl FnMut(RoleId, bool)) {
        match self {
            Test::Holds(value) => value.reads(report),
            Test::Fits(role, _) => report(*role, false),
            Test::Same(a, b) => [a, b].into_iter().for_each(|site| report(site.role, false)),
            Test::NotAll(tests) => tests.iter().for_each(|test| test.reads(report)),
        }
    }
}

/// A node or an edge of L or of an `unless`.
#[derive(Debug)]
pub struct Role {
    /// The roles of source and target, for an edge.
    pub ends: Option<[RoleId; 2]>,
    pub shape: Shape,
    /// The tests that read this role alone.
    pub tests: Vec<Test>,
    /// How many edges of its own pattern it has on each side.
    pub degree: [u32; 2],
    /// The dangling condition: it may have no other edges.
    pub has_exact_degree: bool,
    /// Whether [`Role::fits`] can change with a node's degree.
    pub fit_reads_degree: bool,
    /// Whether its label, or its degree, is tested together with other roles.
    pub shares_label: bool,
    pub shares_degree: bool,
    /// The [`super::query::Part`] that it is in, if any.
    pub part: Option<usize>,
}

impl Role {
    pub fn new(ends: Option<[RoleId; 2]>, label: Option<&Expr>) -> Role {
        Role {
            ends,
            shape: label.map_or(Shape::Any, Shape::of),
            tests: Vec::new(),
            degree: [0; 2],
            has_exact_degree: false,
            fit_reads_degree: false,
            shares_label: false,
            shares_degree: false,
            part: None,
        }
    }

    #[inline]
    pub fn is_edge(&self) -> bool {
        self.ends.is_some()
    }

    /// Whether one item could play both roles. Two edges can only if their ends are the same roles.
    pub fn could_share_with(&self, other: &Role) -> bool {
        self.ends == other.ends && self.shape.overlaps(&other.shape)
    }

    /// Whether it asks anything of an item by itself.
    pub fn is_choosy(&self) -> bool {
        self.shape != Shape::Any || !self.tests.is_empty() || self.has_exact_degree
    }

    /// A guess, from the rule alone, at how few items fit it; higher is fewer.
    pub fn choosiness(&self) -> u32 {
        let shape = match self.shape {
            Shape::Any => 0,
            Shape::Exactly(Label::None) => 1,
            _ => 3,
        };
        shape + u32::from(!self.tests.is_empty()) + u32::from(self.has_exact_degree)
    }

    /// Whether a live item passes everything that concerns it alone.
    #[inline(always)]
    pub fn fits(&self, graph: &Graph, id: u32) -> bool {
        if self.is_edge() {
            self.fits_edge(graph, EdgeId(id))
        } else {
            self.fits_node(graph, NodeId(id))
        }
    }

    #[inline(always)]
    pub fn fits_node(&self, graph: &Graph, node: NodeId) -> bool {
        self.shape.fits(graph.node_label(node))
            && (!self.has_exact_degree
                || Side::BOTH.map(|side| graph.degree(node, side)) == self.degree)
            && self.passes_tests(graph, node.0)
    }

    #[inline(always)]
    pub fn fits_edge(&self, graph: &Graph, edge: EdgeId) -> bool {
        self.shape.fits(graph.edge_label(edge)) && self.passes_tests(graph, edge.0)
    }

    /// Whether the node fits, and has edges enough for the pattern.
    #[inline(always)]
    pub fn suits_node(&self, graph: &Graph, node: NodeId) -> bool {
        self.has_room(graph, node) && self.fits_node(graph, node)
    }

    #[inline(always)]
    pub fn has_room(&self, graph: &Graph, node: NodeId) -> bool {
        graph.degree(node, Side::Out) >= self.degree[0]
            && graph.degree(node, Side::In) >= self.degree[1]
    }

    #[inline(always)]
    fn passes_tests(&self, graph: &Graph, id: u32) -> bool {
        self.tests.is_empty() || all_pass(&self.tests, Env::single(graph, &id))
    }

    #[inline]
    pub fn is_live(&self, graph: &Graph, id: u32) -> bool {
        if self.is_edge() { graph.has_edge(EdgeId(id)) } else { graph.has_node(NodeId(id)) }
    }

    /// The first live item of its kind from an id on.
    #[inline]
    pub fn next_item(&self, graph: &Graph, from: u32) -> Option<u32> {
        if self.is_edge() {
            graph.edge_from(from).map(|edge| edge.0)
        } else {
            graph.node_from(from).map(|node| node.0)
        }
    }

    /// Every live item of its kind.
    pub fn items<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = u32> + 'a {
        std::iter::successors(self.next_item(graph, 0), move |id| self.next_item(graph, id + 1))
    }

    /// How many items of its kind the graph has, and the bound on their ids.
    pub fn population(&self, graph: &Graph) -> (usize, usize) {
        if self.is_edge() {
            (graph.edge_count(), graph.edge_bound())
        } else {
            (graph.node_count(), graph.node_bound())
        }
    }
}
