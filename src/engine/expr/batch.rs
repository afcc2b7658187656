//! Expressions at many matches at once.
//!
//! Arithmetic is done an operator at a time over all of them, so interpreting it costs once for each batch.

use super::code::{Code, Env, Faults, Leaf};
use super::host::{Field, Source};
use super::number::Number;
use crate::graph::{Label, NodeId, cell};

/// Some matches, each told by one item.
pub struct MatchBatch<'m, E, P> {
    pub env: &'m mut E,
    pub ids: &'m [u32],
    /// Puts the match with this item in the registers.
    pub place: P,
}

impl<'a, E: Env<'a>, P: Fn(&mut E, u32)> MatchBatch<'_, E, P> {
    #[inline(always)]
    pub fn map<T>(&mut self, mut value: impl FnMut(&mut E) -> T) -> Vec<T> {
        let MatchBatch { env, ids, place } = self;
        let at = |&id: &u32| {
            place(env, id);
            value(env)
        };
        ids.iter().map(at).collect()
    }

    /// As [`Code::number`] at each.
    pub fn numbers(&mut self, code: &'a Code, faults: Faults) -> Vec<Number> {
        match code {
            _ if self.ids.is_empty() => Vec::new(),
            _ if self.is_same_at_all(code) => vec![code.number(self.env, faults); self.ids.len()],
            Code::Arithmetic(op, both) => {
                let mut left = self.numbers(&both[0], faults);
                Number::combine_all(&mut left, *op, &self.numbers(&both[1], faults));
                left
            }
            Code::Leaf(Leaf::Field(Field { reg, source: Source::Attribute(key), path }))
                if path.is_empty() =>
            {
                let column = self.env.host().column(*key);
                self.map(|env| Number::of(cell(column, env.reg(*reg))))
            }
            Code::Leaf(Leaf::Field(field)) => self.map(|env| Number::of(env.read(field))),
            Code::Leaf(Leaf::Degree(reg, side)) => self.map(|env| {
                Number::int(env.host().graph.degree(NodeId(env.reg(*reg)), *side).into())
            }),
            Code::Query(query) => self.map(|env| match env.known(*query) {
                Some(label) => Number::of(label),
                None => code.computed_number(env, faults),
            }),
            Code::Const(_)
            | Code::Leaf(_)
            | Code::Apply(..)
            | Code::Matches(..)
            | Code::Deep(_) => self.map(|env| code.computed_number(env, faults)),
        }
    }

    fn is_same_at_all(&self, code: &Code) -> bool {
        match code {
            Code::Const(_) => true,
            Code::Query(query) => self.env.is_closed(*query),
            Code::Arithmetic(_, both) => both.iter().all(|code| self.is_same_at_all(code)),
            Code::Leaf(_) | Code::Apply(..) | Code::Matches(..) | Code::Deep(_) => false,
        }
    }

    /// What an `rhs` would write at each, unless there is a fault at one.
    pub fn labels(&mut self, code: &'a Code) -> Option<Vec<Label>> {
        let mut is_sound = true;
        let mut checked = |label: Option<Label>| {
            is_sound &= label.is_some();
            label.unwrap_or_default()
        };
        let labels = if let Code::Arithmetic(..) = code {
            let numbers = self.numbers(code, Faults::AreErrors);
            numbers.into_iter().map(|number| checked(number.label().ok())).collect()
        } else {
            self.map(|env| {
                checked(code.eval(env, Faults::AreErrors).ok().map(|it| it.into_owned()))
            })
        };
        is_sound.then_some(labels)
    }
}
