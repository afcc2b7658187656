//! The ways in which a left-hand side can lie in a host: which nodes under `~` coincide, and which way
//! each `<->` points.

use crate::rule::{Attribute, Edge, Expr, Pattern, Rule};

/// The most shapes of one rule that are tried.
const MOST_SHAPES: usize = 1024;
/// Of a pattern that extends `lhs`, only so many items are tried.
const MOST_EXTRA_ITEMS: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub(super) label: &'a Option<Expr>,
    pub(super) attributes: &'a [Attribute],
}

/// A node or an edge of a shape.
#[derive(Clone)]
pub(super) struct Piece<'a> {
    pub(super) name: &'a str,
    /// An edge's, which are earlier pieces.
    pub(super) ends: Option<[usize; 2]>,
    pub(super) demands: Vec<Demand<'a>>,
    /// Whether it is from a pattern that extends `lhs`, so that another step may yet make it fit.
    pub(super) is_extra: bool,
}

#[derive(Clone, Default)]
pub(super) struct Shape<'a> {
    pub(super) pieces: Vec<Piece<'a>>,
    /// The piece for each node and each edge of L.
    pub(super) nodes: Vec<usize>,
    pub(super) edges: Vec<usize>,
}

impl<'a> Shape<'a> {
    fn add_edge(&mut self, edge: &'a Edge, ends: [usize; 2], is_extra: bool) -> usize {
        let demands = vec![Demand { label: &edge.label, attributes: &edge.attributes }];
        self.pieces.push(Piece { name: "", ends: Some(ends), demands, is_extra });
        self.pieces.len() - 1
    }

    /// With the items of a pattern around it that a mask has bits for, if they form a graph.
    fn extended(&self, pattern: &'a Pattern, mask: usize) -> Option<Shape<'a>> {
        let (mut shape, mut bits) =
            (self.clone(), (0..).map(|bit| bit < MOST_EXTRA_ITEMS && mask >> bit & 1 == 1));
        let mut pieces: Vec<Option<usize>> = self.nodes.iter().copied().map(Some).collect();
        for (node, is_taken) in pattern.nodes[pattern.outer..].iter().zip(&mut bits) {
            let demands = vec![Demand { label: &node.label, attributes: &node.attributes }];
            pieces.push(is_taken.then_some(shape.pieces.len()));
            let piece = Piece { name: &node.name, ends: None, demands, is_extra: true };
            shape.pieces.extend(is_taken.then_some(piece));
        }
        let edges = pattern.edges.iter().chain(pattern.paths.iter().map(|path| &path.edge));
        for (edge, _) in edges.zip(bits).filter(|&(_, is_taken)| is_taken) {
            shape.add_edge(edge, [pieces[edge.ends[0]]?, pieces[edge.ends[1]]?], true);
        }
        Some(shape)
    }
}

/// All shapes of a rule, and whether that is all. A path is there as one edge.
pub(super) fn shapes(rule: &Rule) -> (Vec<Shape<'_>>, bool) {
    let (lhs, mut shapes, mut is_complete) = (&rule.span.lhs, vec![Shape::default()], true);
    let mut bound = |shapes: &mut Vec<Shape>| {
        is_complete &= shapes.len() <= MOST_SHAPES;
        shapes.truncate(MOST_SHAPES);
    };
    for (index, node) in lhs.nodes.iter().enumerate() {
        let demand = Demand { label: &node.label, attributes: &node.attributes };
        let mut shared = Vec::new();
        for shape in &mut shapes {
            for piece in 0..shape.pieces.len() {
                let mut there = (0..index).filter(|&other| shape.nodes[other] == piece);
                if !lhs.overlaps.is_empty() && there.all(|other| lhs.may_coincide(index, other)) {
                    let mut shape = shape.clone();
                    shape.pieces[piece].demands.push(demand);
                    shape.nodes.push(piece);
                    shared.push(shape);
                }
            }
            shape.nodes.push(shape.pieces.len());
            shape.pieces.push(Piece {
                name: &node.name,
                ends: None,
                demands: vec![demand],
                is_extra: false,
            });
        }
        shapes.extend(shared);
        bound(&mut shapes);
    }
    let paths = lhs.paths.iter().map(|path| (&path.edge, false));
    for (edge, is_item) in lhs.edges.iter().map(|edge| (edge, true)).chain(paths) {
        let mut reversed = Vec::new();
        for shape in &mut shapes {
            let [source, target] = edge.ends.map(|end| shape.nodes[end]);
            shape.edges.extend(is_item.then_some(shape.pieces.len()));
            if edge.is_undirected && source != target {
                let mut shape = shape.clone();
                shape.add_edge(edge, [target, source], false);
                reversed.push(shape);
            }
            shape.add_edge(edge, [source, target], false);
        }
        shapes.extend(reversed);
        bound(&mut shapes);
    }
    (shapes, is_complete)
}

/// The patterns that a rule looks for around its match.
pub(super) fn extensions(rule: &Rule) -> Vec<&Pattern> {
    let lhs = &rule.span.lhs;
    let mut all: Vec<&Pattern> =
        lhs.unless.iter().chain(rule.each.iter().map(|it| &it.span.lhs)).collect();
    for expr in rule.expressions() {
        expr.walk(&mut |part| {
            if let Expr::Query(query) = part {
                all.extend(Some(&query.pattern).filter(|it| it.outer == lhs.nodes.len()));
            }
        });
    }
    all
}

/// Its shapes with some items of one of its extensions, which another step may complete or break.
pub(super) fn extended_shapes<'a>(rule: &'a Rule, plain: &[Shape<'a>]) -> Vec<Shape<'a>> {
    let masks = |pattern: &'a Pattern| {
        let items = pattern.nodes.len() - pattern.outer + pattern.edges.len() + pattern.paths.len();
        (1..1 << items.min(MOST_EXTRA_ITEMS)).map(move |mask| (pattern, mask))
    };
    let choices = extensions(rule).into_iter().flat_map(masks);
    let all = choices
        .flat_map(|(pattern, mask)| plain.iter().filter_map(move |it| it.extended(pattern, mask)));
    all.take(MOST_SHAPES).collect()
}
