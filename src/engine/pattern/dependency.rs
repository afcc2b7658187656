//! What a test or an expression depends on.

use super::matcher::Matcher;
use super::test::Test;
use crate::engine::expr::{Code, Leaf, Reg};

#[derive(Default)]
pub struct Dependencies {
    /// With those of its queries that come from around them.
    pub leaves: Vec<Leaf>,
    /// Its outermost queries.
    pub queries: Vec<usize>,
    has_path: bool,
}

impl Dependencies {
    pub fn of_code(code: &Code, matcher: &Matcher) -> Dependencies {
        let mut found = Dependencies::default();
        found.add_code(code, matcher);
        found
    }

    pub fn of_test(test: &Test, matcher: &Matcher) -> Dependencies {
        let mut found = Dependencies::default();
        found.add_test(test, matcher);
        found
    }

    pub fn add_code(&mut self, code: &Code, matcher: &Matcher) {
        let mut open = vec![code];
        while let Some(code) = open.pop() {
            match code {
                Code::Leaf(leaf) => self.leaves.push(leaf.clone()),
                Code::Query(query) => {
                    self.queries.push(*query);
                    self.leaves.extend_from_slice(&matcher.queries[*query].inputs);
                }
                Code::Const(_)
                | Code::Apply(..)
                | Code::Arithmetic(..)
                | Code::Matches(..)
                | Code::Deep(_) => open.extend(code.operands()),
            }
        }
    }

    pub fn add_test(&mut self, test: &Test, matcher: &Matcher) {
        match test {
            Test::Holds(code) | Test::Positive(code) => self.add_code(code, matcher),
            Test::Fits(field, _) => self.leaves.push(Leaf::Field(field.clone())),
            Test::Same(both) => both.iter().for_each(|code| self.add_code(code, matcher)),
            Test::Walk(path) => {
                self.has_path = true;
                let ends = matcher.domains[matcher.paths[*path].reg].ends;
                self.leaves.extend(ends.into_iter().flatten().map(Leaf::Id));
            }
            Test::NotAll(tests) => tests.iter().for_each(|test| self.add_test(test, matcher)),
        }
    }

    /// The registers that are read, in order.
    pub fn regs(&self) -> Vec<Reg> {
        let mut regs: Vec<Reg> =
            self.leaves.iter().filter_map(|leaf| Some(leaf.reads()?.0)).collect();
        regs.sort_unstable();
        regs.dedup();
        regs
    }

    /// Whether more is read than the items in registers.
    pub fn is_remote(&self) -> bool {
        self.has_path
            || !self.queries.is_empty()
            || self.leaves.iter().any(|leaf| leaf.reads().is_none())
    }
}
