//! Two shapes laid over each other.

use std::collections::HashSet;
use std::ops::ControlFlow;

use indexmap::IndexMap;

use super::generic::Generics;
use super::shape::{Demand, Piece, Shape};
use super::unify::{Cell, Unifier};
use crate::graph::{EdgeId, Graph, Item, Label, Matching, Name, NodeId, Symbol};
use crate::limits::deeper;
use crate::rule::Expr;

/// For each piece of the second shape, the piece of the first that it is, if any.
pub(super) type Sharing = [Option<usize>];

/// Visits every injective partial morphism from the second shape to the first, but for some whose
/// labels plainly clash.
pub(super) fn for_each_sharing(
    shapes: [&Shape; 2],
    so_far: &mut Vec<Option<usize>>,
    visit: &mut impl FnMut(&Sharing) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let Some(piece) = shapes[1].pieces.get(so_far.len()) else { return visit(so_far) };
    let ends = piece.ends.map(|ends| ends.map(|end| so_far[end]));
    let suits = |&(index, other): &(usize, &Piece)| {
        ends == other.ends.map(|ends| ends.map(Some))
            && !so_far.contains(&Some(index))
            && (piece.is_extra || !clash(&piece.demands[0], &other.demands[0]))
    };
    let others = shapes[0].pieces.iter().enumerate().filter(suits).map(|(index, _)| Some(index));
    for choice in others.chain([None]).collect::<Vec<_>>() {
        so_far.push(choice);
        deeper(|| for_each_sharing(shapes, so_far, visit))?;
        so_far.pop();
    }
    ControlFlow::Continue(())
}

fn clash(a: &Demand, b: &Demand) -> bool {
    matches!((a.label, b.label), (Some(Expr::Const(a)), Some(Expr::Const(b))) if a != b)
}

/// The union of two shapes, with the most general labels that fit both.
pub(super) struct Overlap {
    pub(super) graph: Graph,
    pub(super) matchings: [Matching; 2],
}

/// What is known of the labels and attributes of an overlap's items.
#[derive(Clone)]
struct Labels {
    unifier: Unifier,
    of_items: Vec<Cell>,
    of_keys: IndexMap<(usize, Symbol), Cell>,
    /// The values that must be there, and so cannot be `()`.
    present: Vec<Cell>,
}

impl Labels {
    fn demand(&mut self, item: usize, side: usize, demand: &Demand) -> Option<()> {
        if let Some(label) = demand.label {
            self.unifier.demand(self.of_items[item], side, label)?;
        }
        for wanted in demand.attributes {
            let key = (item, wanted.key.clone());
            let cell = *self.of_keys.entry(key).or_insert_with(|| self.unifier.unknown());
            self.unifier.demand(cell, side, &wanted.value)?;
            self.present.extend((wanted.value != Expr::Const(Label::None)).then_some(cell));
        }
        Some(())
    }
}

impl Overlap {
    /// There is none if the labels clash. An extra piece that is shared gets the labels that it asks
    /// for only where they can be had, and only if it is to be `heeded`.
    pub(super) fn new(
        shapes: [&Shape; 2],
        arguments: [&[Label]; 2],
        sharing: &Sharing,
        heeds_extras: bool,
        generics: &Generics,
    ) -> Option<Overlap> {
        let (mut graph, mut items, mut names) = (Graph::default(), Vec::new(), HashSet::new());
        let mut places: [Vec<usize>; 2] = Default::default();
        for (side, shape) in shapes.into_iter().enumerate() {
            for (index, piece) in shape.pieces.iter().enumerate() {
                let shared = if side == 1 { sharing[index] } else { None };
                let ends = piece.ends.map(|ends| ends.map(|end| places[side][end]));
                places[side].push(shared.unwrap_or(items.len()));
                if shared.is_none() {
                    let ends = ends.map(|ends| ends.map(|end| items[end]));
                    items.push(add_item(&mut graph, piece.name, ends, &mut names));
                }
            }
        }

        let mut unifier = Unifier::default();
        let of_items = items.iter().map(|_| unifier.unknown()).collect();
        let mut labels =
            Labels { unifier, of_items, of_keys: IndexMap::new(), present: Vec::new() };
        for (side, shape) in shapes.into_iter().enumerate() {
            labels.unifier.set_arguments(side, arguments[side]);
            for (piece, &item) in shape.pieces.iter().zip(&places[side]) {
                for demand in &piece.demands {
                    if !piece.is_extra || item >= shapes[0].pieces.len() {
                        labels.demand(item, side, demand)?;
                    } else if heeds_extras {
                        let mut heeded = labels.clone();
                        labels = heeded.demand(item, side, demand).map_or(labels, |()| heeded);
                    }
                }
            }
        }

        let Labels { mut unifier, of_items, of_keys, present } = labels;
        let present: HashSet<Cell> = present.into_iter().map(|cell| unifier.root(cell)).collect();
        let mut count = 0;
        let mut fresh = |cell| {
            count += 1;
            generics.label(count, present.contains(&cell))
        };
        for (&item, cell) in items.iter().zip(of_items) {
            graph.set_label(item, unifier.label(cell, &mut fresh)?);
        }
        for ((item, key), cell) in of_keys {
            let value = unifier.label(cell, &mut fresh)?;
            if value.is_none() && present.contains(&unifier.root(cell)) {
                return None;
            }
            graph.set_attribute(items[item], key.as_str(), value);
        }
        let matchings = [0, 1].map(|side| {
            let id = |&piece: &usize| items[places[side][piece]].id;
            let Shape { nodes, edges, .. } = shapes[side];
            let nodes = nodes.iter().map(id).map(NodeId).collect();
            Matching { nodes, edges: edges.iter().map(id).map(EdgeId).collect() }
        });
        Some(Overlap { graph, matchings })
    }
}

/// A node has the name that its rule gives it, with primes if that is taken.
fn add_item(
    graph: &mut Graph,
    name: &str,
    ends: Option<[Item; 2]>,
    names: &mut HashSet<String>,
) -> Item {
    if let Some([source, target]) = ends {
        return graph.add_edge(NodeId(source.id), NodeId(target.id), Label::None).into();
    }
    let mut name = name.to_owned();
    while !names.insert(name.clone()) {
        name.push('\'');
    }
    graph.add_node(Name::new(&name), Label::None).into()
}
