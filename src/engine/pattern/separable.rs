//! The keys of `least` or `most`, as far as they depend on one piece of L.

use super::dependency::Dependencies;
use super::matcher::Matcher;
use crate::engine::expr::{Code, Reg};
use crate::graph::Label;
use crate::rule::BinaryOp::{Add, Subtract};

impl Matcher {
    /// Keys that read only these registers, and order what those hold as the given keys do whatever the
    /// other registers hold. There are such keys if each reads the piece alone or not at all, but that the
    /// last may add it to the others or subtract it. Its share of that is then a decimal.
    pub fn keys_within(&self, keys: &[Code], piece: &[Reg]) -> Option<Vec<Code>> {
        let mut own = Vec::new();
        for (index, key) in keys.iter().enumerate() {
            match self.reading(key, piece) {
                (0, _) => {}
                (_, 0) => own.push(key.clone()),
                // Rounding can make two sums equal, and a later key would then decide against their terms.
                _ if index + 1 < keys.len() => return None,
                _ => own.push(self.share_of(key, piece)?),
            }
        }
        Some(own)
    }

    /// The one term of a sum that reads a piece, with its sign.
    fn share_of(&self, sum: &Code, piece: &[Reg]) -> Option<Code> {
        let onto_zero = |op, term| {
            let zero = Code::Const(Label::decimal(0.0)?);
            Some(Code::Arithmetic(op, Box::new([zero, term])))
        };
        if self.reading(sum, piece).1 == 0 {
            return onto_zero(Add, sum.clone());
        }
        let Code::Arithmetic(op @ (Add | Subtract), both) = sum else { return None };
        match both.each_ref().map(|term| self.reading(term, piece)) {
            [_, (0, 1..)] => self.share_of(&both[0], piece),
            [(0, 1..), _] => onto_zero(*op, self.share_of(&both[1], piece)?),
            _ => None,
        }
    }

    /// How many registers some code reads inside a piece, and how many outside.
    fn reading(&self, code: &Code, piece: &[Reg]) -> (usize, usize) {
        let regs = Dependencies::of_code(code, self).regs();
        let inside = regs.iter().filter(|reg| piece.contains(reg)).count();
        (inside, regs.len() - inside)
    }
}
