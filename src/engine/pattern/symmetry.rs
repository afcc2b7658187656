//! Twins: the items of a pattern that can change places in any match.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rule::{Attribute, Edge, Element, Expr, Pattern};

/// Comparing nodes takes time, and larger patterns are written by programs that know their order.
const LARGEST: usize = 64;

/// The sets of twins among a pattern's own items. `others` are the further expressions that decide
/// whether something is a match, `bound` says which variables come from around the pattern, and nodes
/// of different `caste` are never twins.
pub fn twins(
    pattern: &Pattern,
    others: &[&Expr],
    bound: impl Fn(usize) -> bool,
    caste: impl Fn(usize) -> bool,
) -> Vec<Vec<Element>> {
    if pattern.nodes.len() + pattern.edges.len() > LARGEST {
        return Vec::new();
    }
    let mut uses: FxHashMap<usize, usize> = FxHashMap::default();
    let mut pinned = FxHashSet::default();
    for expr in pattern.expressions().iter().chain(others) {
        expr.walk(&mut |part| match part {
            Expr::Variable(variable) => {
                *uses.entry(variable.slot).or_default() += 1 + usize::from(bound(variable.slot))
            }
            Expr::Degree(node, _) | Expr::Name(node) => drop(pinned.insert(*node)),
            Expr::Same(nodes) => pinned.extend(nodes),
            Expr::Query(query) => {
                let inside = &query.pattern;
                let is_asked = |node: &usize| inside.nodes[*node].expressions().next().is_some();
                pinned.extend((0..inside.outer).filter(is_asked));
                pinned.extend(
                    inside
                        .edges
                        .iter()
                        .chain(inside.paths.iter().map(|path| &path.edge))
                        .flat_map(|edge| edge.ends),
                );
            }
            Expr::Const(_)
            | Expr::Any
            | Expr::Term(..)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::Call(..) => {}
        });
    }
    let layers = || [pattern].into_iter().chain(&pattern.unless);
    for layer in layers() {
        pinned.extend(
            layer
                .overlaps
                .iter()
                .flatten()
                .chain(layer.paths.iter().flat_map(|path| &path.edge.ends)),
        );
    }

    let demands = Demands { uses };
    let are_twin_nodes = |a: usize, b: usize| {
        !pinned.contains(&a)
            && !pinned.contains(&b)
            && caste(a) == caste(b)
            && layers().all(|layer| demands.allow_swap(layer, a, b))
    };
    let are_twin_edges = |a: usize, b: usize| {
        demands.agree(&pattern.edges[a], pattern.edges[a].ends, &pattern.edges[b])
    };
    let nodes = classes(pattern.outer..pattern.nodes.len(), are_twin_nodes, Element::Node);
    nodes.chain(classes(0..pattern.edges.len(), are_twin_edges, Element::Edge)).collect()
}

fn classes(
    items: std::ops::Range<usize>,
    are_twins: impl Fn(usize, usize) -> bool,
    element: fn(usize) -> Element,
) -> impl Iterator<Item = Vec<Element>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for item in items {
        match classes.iter_mut().find(|class| are_twins(class[0], item)) {
            Some(class) => class.push(item),
            None => classes.push(vec![item]),
        }
    }
    classes
        .into_iter()
        .filter(|class| class.len() > 1)
        .map(move |class| class.into_iter().map(element).collect())
}

/// Compares what items demand, taking a variable that occurs only once for `_`.
struct Demands {
    uses: FxHashMap<usize, usize>,
}

impl Demands {
    fn allow_swap(&self, pattern: &Pattern, a: usize, b: usize) -> bool {
        let (one, other) = (&pattern.nodes[a], &pattern.nodes[b]);
        let swapped = |node: usize| {
            if node == a {
                b
            } else if node == b {
                a
            } else {
                node
            }
        };
        let mut unclaimed: Vec<&Edge> = pattern.edges.iter().collect();
        self.are_alike((&one.label, &one.attributes), (&other.label, &other.attributes))
            && pattern.edges.iter().all(|edge| {
                let image = unclaimed
                    .iter()
                    .position(|other| self.agree(edge, edge.ends.map(swapped), other));
                image.map(|image| unclaimed.swap_remove(image)).is_some()
            })
    }

    /// Whether an edge, were it between these ends, would be the other.
    fn agree(&self, edge: &Edge, [source, target]: [usize; 2], other: &Edge) -> bool {
        edge.is_undirected == other.is_undirected
            && (other.ends == [source, target]
                || (edge.is_undirected && other.ends == [target, source]))
            && self.are_alike((&edge.label, &edge.attributes), (&other.label, &other.attributes))
    }

    fn are_alike(
        &self,
        one: (&Option<Expr>, &[Attribute]),
        other: (&Option<Expr>, &[Attribute]),
    ) -> bool {
        let is_blank = |expr: &Expr| {
            *expr == Expr::Any
                || matches!(expr, Expr::Variable(variable) if self.uses[&variable.slot] == 1)
        };
        let alike = |a: &Expr, b: &Expr| a == b || (is_blank(a) && is_blank(b));
        alike(one.0.as_ref().unwrap_or(&Expr::Any), other.0.as_ref().unwrap_or(&Expr::Any))
            && one.1.len() == other.1.len()
            && one.1.iter().zip(other.1).all(|(a, b)| a.key == b.key && alike(&a.value, &b.value))
    }
}
