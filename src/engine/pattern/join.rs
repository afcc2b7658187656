//! Finishing a join: sorting its tests, and finding its lookups and components.

use super::dependency::Dependencies;
use super::matcher::{
    Component, Join, JoinId, JointTest, Key, Kind, LHS, Lookup, Matcher, Negation,
};
use super::shape::Shape;
use super::test::Test;
use crate::engine::expr::{Code, Field, Leaf, Operation, Reg, Source};
use crate::graph::{Aspects, Side};
use crate::rule::{BinaryOp, Builtin};

impl Matcher {
    /// Whether a join decides where the rule matches: it is L, or one of L's negations.
    fn is_decisive(&self, join: JoinId) -> bool {
        join == LHS || (self.joins[join].kind == Kind::Negation && self.joins[join].parent == LHS)
    }

    /// Notes that a join's matches depend on these things together.
    pub(super) fn share(&mut self, join: JoinId, dependencies: &Dependencies) {
        let is_decisive = self.is_decisive(join);
        for (reg, aspects) in dependencies.leaves.iter().filter_map(Leaf::reads) {
            if is_decisive || self.domains[reg].owner == join {
                self.domains[reg].shared |= aspects;
            }
        }
        dependencies.queries.iter().for_each(|&query| self.queries[query].wakes |= is_decisive);
    }

    /// Narrows a domain by a test that reads its register and nothing else.
    pub(super) fn restrict(&mut self, reg: Reg, test: Test) {
        let leaves = Dependencies::of_test(&test, self).leaves;
        let domain = &mut self.domains[reg];
        leaves.iter().filter_map(Leaf::reads).for_each(|(_, aspects)| domain.tested |= aspects);
        let label = Field::whole(reg, Source::label_of(domain.sort()));
        match test {
            Test::Fits(field, shape) if field == label && domain.shape == Shape::Any => {
                domain.shape = shape
            }
            Test::Holds(Code::Apply(
                Operation::Call(test @ (Builtin::IsInt | Builtin::IsNumber | Builtin::IsSymbol)),
                only,
            )) if domain.shape == Shape::Any
                && matches!(&only[0], Code::Leaf(Leaf::Field(field)) if *field == label) =>
            {
                domain.shape = Shape::Typed(test)
            }
            Test::Fits(Field { source: Source::Attribute(key), .. }, shape) => {
                domain.attributes.push((key, shape))
            }
            test => domain.tests.push(test),
        }
    }

    pub(super) fn close(&mut self, id: JoinId, tests: Vec<Test>) {
        self.count_degrees(id);
        for test in tests {
            let dependencies = Dependencies::of_test(&test, self);
            let (regs, is_remote) = (dependencies.regs(), dependencies.is_remote());
            match regs[..] {
                [only] if !is_remote && self.domains[only].owner == id => self.restrict(only, test),
                _ if self.joins[id].is_loose => {}
                _ if regs.iter().any(|reg| self.joins[id].left_out.contains(reg)) => {}
                _ => {
                    // What reads no register of L is tested before every search, and loses no seed.
                    if id != LHS || !regs.is_empty() {
                        self.share(id, &dependencies);
                    }
                    self.add_keys(id, &test);
                    self.joins[id].tests.push(JointTest { test, regs, is_remote });
                }
            }
        }
        for index in 0..self.joins[id].regs.len() {
            let reg = self.joins[id].regs[index];
            let domain = &mut self.domains[reg];
            if domain.is_selective() {
                self.lookups.push(Lookup {
                    reg,
                    key: None,
                    needs: Vec::new(),
                    aspects: domain.tested,
                    is_remote: false,
                });
            }
            // Any other node is heard of through its edges.
            if !domain.is_edge() && domain.incidences == 0 {
                domain.tested |= Aspects::EXISTENCE;
            }
        }
        let Join { paths, left_out, is_loose, .. } = &mut self.joins[id];
        paths.retain(|&path| {
            !*is_loose
                && self.domains[self.paths[path].reg]
                    .ends
                    .iter()
                    .flatten()
                    .all(|end| !left_out.contains(end))
        });
        if id == LHS {
            self.watch_negations();
        }
        self.add_components(id);
    }

    /// Makes a join a negation of its parent. One with no items is just a test, which this returns.
    pub(super) fn close_negation(&mut self, id: JoinId, tests: Vec<Test>) -> Option<Test> {
        if self.joins[id].regs.is_empty() {
            // Its queries and paths then bear on the parent directly.
            return Some(Test::NotAll(tests));
        }
        self.close(id, tests);
        self.link(id);
        let join = &self.joins[id];
        let is_outer = |reg: &Reg| self.domains[*reg].owner != id;
        let ends = |reg: Reg| self.domains[reg].ends.into_iter().flatten();
        let read = join.tests.iter().flat_map(|test| test.regs.iter().copied());
        let mut anchors: Vec<Reg> =
            join.edges.iter().flat_map(|&edge| ends(edge)).chain(read).filter(is_outer).collect();
        anchors.sort_unstable();
        anchors.dedup();
        let chords: Vec<Reg> = join
            .edges
            .iter()
            .copied()
            .filter(|&edge| ends(edge).all(|end| is_outer(&end)))
            .collect();
        let is_edge_test = join.regs.len() == 1
            && chords.len() == 1
            && join.tests.is_empty()
            && !self.domains[chords[0]].is_undirected
            && !join.given.iter().any(|other| {
                self.domains[other as Reg].is_edge() && self.are_rivals(chords[0], other as Reg)
            });
        let parent = join.parent;
        let parent = &mut self.joins[parent];
        if parent.left_out.is_empty()
            || (!anchors.is_empty() && anchors.iter().all(|reg| !parent.left_out.contains(reg)))
        {
            parent.negations.push(Negation {
                join: id,
                anchors,
                watched: Vec::new(),
                chords,
                is_edge_test,
            });
        }
        None
    }

    fn watch_negations(&mut self) {
        // In a piece of L, a witness counts only for as long as it could not be in the rest.
        let left_out = self.joins[LHS].left_out.iter();
        let of_rest = left_out
            .fold(Aspects::NONE, |all, &reg| all | self.domains[reg].tested | Aspects::DEGREE);
        for index in 0..self.joins[LHS].negations.len() {
            let regs = self.joins[self.joins[LHS].negations[index].join].regs.clone();
            regs.iter().for_each(|&reg| self.domains[reg].shared |= of_rest);
            let negation = &mut self.joins[LHS].negations[index];
            // A node that is asked for nothing but edges goes only if they do.
            let is_watched = |reg: &Reg| match self.domains[*reg].is_edge() {
                true => !negation.chords.contains(reg),
                false => self.domains[*reg].read() != Aspects::NONE,
            };
            negation.watched = regs.into_iter().filter(is_watched).collect();
        }
    }

    fn count_degrees(&mut self, id: JoinId) {
        let join = &self.joins[id];
        for &edge in &join.edges {
            let (ends, is_undirected) =
                (self.domains[edge].ends.unwrap_or_default(), self.domains[edge].is_undirected);
            for (side, end) in Side::BOTH.into_iter().zip(ends) {
                let domain = &mut self.domains[end];
                if domain.owner == id
                    && join.left_out.contains(&edge) == join.left_out.contains(&end)
                {
                    domain.degree[side as usize] += u32::from(!is_undirected);
                    domain.incidences += 1;
                }
            }
        }
    }

    /// If one side of a comparison reads just one register, that can be looked up by the other side.
    fn add_keys(&mut self, id: JoinId, test: &Test) {
        let (op, left, right) = match test {
            Test::Same([left, right]) => (BinaryOp::Equal, left, right),
            Test::Holds(Code::Apply(Operation::Binary(op), sides)) => (*op, &sides[0], &sides[1]),
            Test::Holds(_)
            | Test::Fits(..)
            | Test::Positive(_)
            | Test::Walk(_)
            | Test::NotAll(_) => return,
        };
        let Some(mirrored) = op.mirrored() else { return };
        for (own, op, other) in [(left, op, right), (right, mirrored, left)] {
            let (of_own, of_other) =
                (Dependencies::of_code(own, self), Dependencies::of_code(other, self));
            let needs = of_other.regs();
            if let [reg] = of_own.regs()[..]
                && !of_own.is_remote()
                && self.domains[reg].owner == id
                && !needs.contains(&reg)
            {
                let aspects = of_own
                    .leaves
                    .iter()
                    .filter_map(Leaf::reads)
                    .fold(Aspects::NONE, |all, (_, more)| all | more);
                let key = Some(Key { own: own.clone(), op, other: other.clone() });
                self.lookups.push(Lookup {
                    reg,
                    key,
                    needs,
                    aspects,
                    is_remote: of_other.is_remote(),
                });
            }
        }
    }

    fn add_components(&mut self, id: JoinId) {
        let (own, is_decisive) = (self.joins[id].regs.clone(), self.is_decisive(id));
        for regs in self.connected(&own) {
            if !regs.iter().all(|&reg| self.domains[reg].owner == id) {
                continue;
            }
            regs.iter().for_each(|&reg| self.domains[reg].component = Some(self.components.len()));
            let alone = (is_decisive && !(id == LHS && regs == own)).then_some(self.joins.len());
            if let Some(alone) = alone {
                let is_inside = |test: &&JointTest| {
                    !test.is_remote
                        && !test.regs.is_empty()
                        && test.regs.iter().all(|reg| regs.contains(reg))
                };
                let tests = self.joins[id].tests.iter().filter(is_inside).cloned().collect();
                self.joins.push(Join {
                    id: alone,
                    kind: Kind::Component,
                    parent: id,
                    regs: regs.clone(),
                    tests,
                    ..Join::default()
                });
            }
            self.components.push(Component { regs, is_decisive, alone, is_in_lhs: id == LHS });
        }
    }

    /// These registers, with the ends of the edges among them, sorted into connected sets.
    pub fn connected(&self, regs: &[Reg]) -> Vec<Vec<Reg>> {
        let mut neighbours = vec![Vec::new(); regs.last().map_or(0, |last| last + 1)];
        for &edge in regs {
            for end in self.domains[edge].ends.into_iter().flatten() {
                neighbours[edge].push(end);
                neighbours[end].push(edge);
            }
        }
        let (mut seen, mut sets) = (vec![false; neighbours.len()], Vec::new());
        for &start in regs {
            let (mut set, mut open) = (Vec::new(), vec![start]);
            while let Some(reg) = open.pop() {
                if !std::mem::replace(&mut seen[reg], true) {
                    set.push(reg);
                    open.extend(&neighbours[reg]);
                }
            }
            set.sort_unstable();
            sets.extend((!set.is_empty()).then_some(set));
        }
        sets
    }
}
