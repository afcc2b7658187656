//! Whether a pattern is sure to match wherever another does.

use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::{Attribute, Edge, Expr, Path, Pattern};

/// The search is for a warning, and gives up after so many tries.
const MAX_TRIES: usize = 20_000;

/// A search for `pattern` in `known`, where an item without a label has one that nobody knows.
/// The conditions of both are ignored, and the pattern's outer nodes stay where they are.
pub struct Embedding<'a> {
    pub pattern: &'a Pattern,
    pub known: &'a Pattern,
    /// Whether a variable has its value already, rather than take any.
    pub is_bound: &'a dyn Fn(usize) -> bool,
    pub may_coincide: bool,
}

#[derive(Clone)]
struct State<'a> {
    nodes: Vec<Option<usize>>,
    edges: Vec<usize>,
    values: Vec<(usize, Option<&'a Expr>)>,
}

impl<'a> Embedding<'a> {
    pub fn exists(&self) -> bool {
        let mut state = State {
            nodes: vec![None; self.pattern.nodes.len()],
            edges: Vec::new(),
            values: Vec::new(),
        };
        let mut tries = MAX_TRIES / (1 + self.pattern.nodes.len() / 16);
        (0..self.pattern.outer).all(|node| self.place(node, node, &mut state))
            && self.extend(&state, &mut tries)
    }

    /// Places the next edge, or else the next node.
    fn extend(&self, state: &State<'a>, tries: &mut usize) -> bool {
        let mut goes_on = |step: &dyn Fn(&mut State<'a>) -> bool| {
            let Some(left) = tries.checked_sub(1) else { return false };
            *tries = left;
            let mut next = state.clone();
            step(&mut next) && deeper(|| self.extend(&next, tries))
        };
        if let Some(edge) = self.pattern.edges.get(state.edges.len()) {
            let free = self
                .known
                .edges
                .iter()
                .enumerate()
                .filter(|(index, _)| !state.edges.contains(index));
            return free
                .flat_map(|(index, other)| ways(edge, other).map(move |ends| (index, other, ends)))
                .any(|(index, other, ends)| {
                    goes_on(&|state| {
                        state.edges.push(index);
                        self.edge_fits(edge, other, state)
                            && (0..2).all(|end| self.place(edge.ends[end], ends[end], state))
                    })
                });
        }
        match state.nodes.iter().position(Option::is_none) {
            Some(node) => (0..self.known.nodes.len())
                .any(|other| goes_on(&|state| self.place(node, other, state))),
            None => self.pattern.paths.iter().all(|path| self.has_walk(path, state)),
        }
    }

    fn place(&self, node: usize, other: usize, state: &mut State<'a>) -> bool {
        if let Some(placed) = state.nodes[node] {
            return placed == other;
        }
        let is_free = self.may_coincide || !state.nodes.contains(&Some(other));
        state.nodes[node] = Some(other);
        let (node, other) = (&self.pattern.nodes[node], &self.known.nodes[other]);
        is_free
            && self.fits(&node.label, &other.label, state)
            && self.attributes_fit(&node.attributes, &other.attributes, state)
    }

    fn edge_fits(&self, edge: &'a Edge, other: &'a Edge, state: &mut State<'a>) -> bool {
        self.fits(&edge.label, &other.label, state)
            && self.attributes_fit(&edge.attributes, &other.attributes, state)
    }

    /// Whether it is the empty walk, or one known edge or path.
    fn has_walk(&self, path: &'a Path, state: &State<'a>) -> bool {
        let ends = path.edge.ends.map(|end| state.nodes[end].unwrap_or_default());
        let paths =
            self.known.paths.iter().filter(|other| path.may_be_empty || !other.may_be_empty);
        let mut steps = self.known.edges.iter().chain(paths.map(|other| &other.edge));
        (path.may_be_empty && ends[0] == ends[1])
            || steps.any(|other| {
                ways(&path.edge, other).any(|way| way == ends)
                    && self.edge_fits(&path.edge, other, &mut state.clone())
            })
    }

    fn attributes_fit(
        &self,
        wanted: &'a [Attribute],
        known: &'a [Attribute],
        state: &mut State<'a>,
    ) -> bool {
        let is_absent = |attribute: &Attribute| attribute.value == Expr::Const(Label::None);
        wanted.iter().all(|wanted| {
            let known = known
                .iter()
                .find(|known| known.key == wanted.key && is_absent(known) == is_absent(wanted));
            known.is_some_and(|known| self.label_fits(&wanted.value, Some(&known.value), state))
        })
    }

    fn fits(
        &self,
        wanted: &'a Option<Expr>,
        known: &'a Option<Expr>,
        state: &mut State<'a>,
    ) -> bool {
        wanted.as_ref().is_none_or(|wanted| self.label_fits(wanted, known.as_ref(), state))
    }

    fn label_fits(&self, wanted: &'a Expr, known: Option<&'a Expr>, state: &mut State<'a>) -> bool {
        if let Expr::Variable(variable) = wanted
            && !(self.is_bound)(variable.slot)
        {
            let earlier = state
                .values
                .iter()
                .find(|(slot, _)| *slot == variable.slot)
                .map(|&(_, value)| value);
            state.values.push((variable.slot, known));
            return earlier.is_none_or(|earlier| {
                earlier == known && known.is_some_and(|known| !known.has_blank())
            });
        }
        if let (Expr::Term(head, args), Some(Expr::Term(other, known))) = (wanted, known) {
            let fit = |(arg, known)| deeper(|| self.label_fits(arg, Some(known), state));
            return head == other && args.len() == known.len() && args.iter().zip(known).all(fit);
        }
        *wanted == Expr::Any || Some(wanted) == known
    }
}

/// The ends of a known edge, in each order in which a wanted one is sure to find them.
fn ways(wanted: &Edge, known: &Edge) -> impl Iterator<Item = [usize; 2]> + use<> {
    let count = if wanted.is_undirected { 2 } else { usize::from(!known.is_undirected) };
    [known.ends, [known.ends[1], known.ends[0]]].into_iter().take(count)
}
