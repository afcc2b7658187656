//! The most general labels that fit several patterns at once.

use std::collections::HashMap;

use crate::graph::{Label, Symbol};
use crate::limits::deeper;
use crate::rule::Expr;

/// A label that is partly known.
pub(super) type Cell = usize;

#[derive(Clone)]
enum Content {
    Unknown,
    SameAs(Cell),
    Atom(Label),
    Term(Symbol, Vec<Cell>),
    /// A term whose label is being made. To meet one is to find a term that holds itself.
    Busy,
}

#[derive(Clone, Default)]
pub(super) struct Unifier {
    cells: Vec<Content>,
    /// By the side of the overlap, and by slot.
    variables: HashMap<(usize, usize), Cell>,
}

impl Unifier {
    fn add(&mut self, content: Content) -> Cell {
        self.cells.push(content);
        self.cells.len() - 1
    }

    pub(super) fn unknown(&mut self) -> Cell {
        self.add(Content::Unknown)
    }

    fn known(&mut self, label: &Label) -> Cell {
        let Label::Term(term) = label else { return self.add(Content::Atom(label.clone())) };
        let args = deeper(|| term.args().iter().map(|arg| self.known(arg)).collect());
        self.add(Content::Term(term.head().clone(), args))
    }

    pub(super) fn set_arguments(&mut self, side: usize, arguments: &[Label]) {
        for (slot, argument) in arguments.iter().enumerate() {
            let cell = self.known(argument);
            self.variables.insert((side, slot), cell);
        }
    }

    fn of(&mut self, side: usize, pattern: &Expr) -> Cell {
        if let Expr::Const(label) = pattern {
            self.known(label)
        } else if let Expr::Term(head, args) = pattern {
            let args = deeper(|| args.iter().map(|arg| self.of(side, arg)).collect());
            self.add(Content::Term(head.clone(), args))
        } else if let Expr::Variable(variable) = pattern {
            let unknown = self.unknown();
            *self.variables.entry((side, variable.slot)).or_insert(unknown)
        } else {
            self.unknown()
        }
    }

    pub(super) fn root(&self, mut cell: Cell) -> Cell {
        while let Content::SameAs(other) = self.cells[cell] {
            cell = other;
        }
        cell
    }

    /// Makes a cell fit a pattern. If it cannot, the unifier is of no further use.
    pub(super) fn demand(&mut self, cell: Cell, side: usize, pattern: &Expr) -> Option<()> {
        let mut open = vec![(cell, self.of(side, pattern))];
        while let Some((a, b)) = open.pop() {
            let (mut a, mut b) = (self.root(a), self.root(b));
            if matches!(self.cells[b], Content::Unknown) {
                (a, b) = (b, a);
            }
            if a == b {
                continue;
            }
            match (std::mem::replace(&mut self.cells[a], Content::SameAs(b)), &self.cells[b]) {
                (Content::Unknown, _) => {}
                (Content::Atom(a), Content::Atom(b)) if a == *b => {}
                (Content::Term(f, a), Content::Term(g, b)) if f == *g && a.len() == b.len() => {
                    open.extend(a.into_iter().zip(b.iter().copied()))
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// The cell's label, with a new one for each unknown. There is none if it would be infinite.
    pub(super) fn label(
        &mut self,
        cell: Cell,
        fresh: &mut impl FnMut(Cell) -> Label,
    ) -> Option<Label> {
        let cell = self.root(cell);
        let label = match std::mem::replace(&mut self.cells[cell], Content::Busy) {
            Content::Unknown => fresh(cell),
            Content::Atom(label) => label,
            Content::Term(head, args) => {
                let args = args.into_iter().map(|arg| deeper(|| self.label(arg, fresh)));
                Label::term(head, args.collect::<Option<_>>()?)
            }
            Content::Busy | Content::SameAs(_) => return None,
        };
        self.cells[cell] = Content::Atom(label.clone());
        Some(label)
    }
}
