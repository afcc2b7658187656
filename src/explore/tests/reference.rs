//! The outcomes of a program, straight from the table in the language reference.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::Graph;
use crate::graph::iso::{Canoniser, decode};
use crate::rule::{Program, RuleSet};
use crate::theory;

pub type Code = Vec<u8>;

pub fn code(graph: &Graph) -> Code {
    let mut code = Vec::new();
    Canoniser::default().encode(graph, &mut code);
    code
}

#[derive(Clone, Debug, Default)]
pub struct Outcomes {
    /// Each graph that a success can leave, and whether a step stands.
    pub successes: BTreeSet<(Code, bool)>,
    pub fails: bool,
    pub is_endless: bool,
}

pub struct Reference<'a> {
    pub rules: &'a RuleSet,
    /// The results of each rule on each graph that it was tried on.
    pub steps: BTreeMap<(usize, Code), Vec<Code>>,
}

impl Reference<'_> {
    pub fn outcomes(&mut self, program: &Program, graph: &Code) -> Outcomes {
        let unchanged =
            Outcomes { successes: [(graph.clone(), false)].into(), ..Outcomes::default() };
        match program {
            Program::Break | Program::All(_) => todo!(),
            Program::Skip => unchanged,
            Program::Fail => Outcomes { fails: true, ..Outcomes::default() },
            Program::Call(crate::rule::Call { callee: index, .. }) => {
                self.outcomes(&self.rules.programs[*index].body, graph)
            }
            Program::Rule(crate::rule::Call { callee: index, .. }) => {
                let results = self.steps.entry((*index, graph.clone())).or_insert_with(|| {
                    let (rule, host) = (&self.rules.rules[*index], decode(graph));
                    let matches = theory::matches(rule, &host);
                    matches.iter().map(|m| code(&theory::step(rule, &host, m).unwrap())).collect()
                });
                let successes = results.iter().map(|result| (result.clone(), true)).collect();
                Outcomes { successes, fails: results.is_empty(), is_endless: false }
            }
            Program::Sequence(parts) => {
                parts.iter().fold(unchanged, |so_far, part| self.then(so_far, part))
            }
            Program::Repeat(body, times) => {
                (0..*times).fold(unchanged, |so_far, _| self.then(so_far, body))
            }
            Program::Choice(parts) => {
                let mut all = Outcomes { fails: true, ..Outcomes::default() };
                for part in parts {
                    let one = self.outcomes(part, graph);
                    all.successes.extend(one.successes);
                    all.fails &= one.fails;
                    all.is_endless |= one.is_endless;
                }
                all
            }
            Program::Branch { keeps_condition, condition, then, otherwise } => {
                let mut tested = self.outcomes(condition, graph);
                let fails = std::mem::take(&mut tested.fails);
                if !keeps_condition && !tested.successes.is_empty() {
                    tested.successes = unchanged.successes;
                }
                let mut all = self.then(tested, then);
                if fails {
                    let other = self.outcomes(otherwise, graph);
                    all.successes.extend(other.successes);
                    all.fails |= other.fails;
                    all.is_endless |= other.is_endless;
                }
                all
            }
            Program::Loop(body) => {
                let mut all = Outcomes::default();
                self.rounds(body, &mut vec![graph.clone()], &mut BTreeSet::new(), &mut all);
                all
            }
        }
    }

    fn then(&mut self, first: Outcomes, second: &Program) -> Outcomes {
        let mut all = Outcomes { successes: BTreeSet::new(), ..first };
        for (graph, stepped) in first.successes {
            let next = self.outcomes(second, &graph);
            all.successes.extend(next.successes.into_iter().map(|(g, also)| (g, stepped || also)));
            all.fails |= next.fails;
            all.is_endless |= next.is_endless;
        }
        all
    }

    /// `path` has the graph at the start of each round so far.
    fn rounds(
        &mut self,
        body: &Program,
        path: &mut Vec<Code>,
        seen: &mut BTreeSet<Code>,
        all: &mut Outcomes,
    ) {
        let graph = path.last().unwrap().clone();
        let round = self.outcomes(body, &graph);
        all.is_endless |= round.is_endless;
        if round.fails || round.successes.iter().any(|(_, stepped)| !stepped) {
            all.successes.insert((graph, path.len() > 1));
        }
        for (next, _) in round.successes.into_iter().filter(|(_, stepped)| *stepped) {
            all.is_endless |= path.contains(&next);
            if seen.insert(next.clone()) {
                path.push(next);
                self.rounds(body, path, seen, all);
                path.pop();
            }
        }
    }
}
