//! The outcomes of a program, straight from the table in the language reference.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::iso::{Canoniser, Keys};
use crate::graph::{Graph, Label};
use crate::rule::{Call, Clause, Program, RuleSet};
use crate::theory::{self, Bindings, NEVER, Part, Scope, Step};

pub type Code = Vec<u8>;

pub fn code(graph: &Graph) -> Code {
    let mut code = Vec::new();
    Canoniser::new(Keys::All).encode(graph, &mut code);
    code
}

fn decode(code: &Code) -> Graph {
    Canoniser::new(Keys::All).decode(code)
}

/// A graph, and whether a step stands.
type Left = (Code, bool);

#[derive(Clone, Debug, Default)]
pub struct Outcomes {
    pub successes: BTreeSet<Left>,
    breaks: BTreeSet<Left>,
    pub fails: bool,
    pub is_endless: bool,
    /// Whether a value cannot be computed, or there is a conflict.
    pub errs: bool,
}

impl Outcomes {
    fn add(&mut self, other: Outcomes, stood: bool) {
        let after = |(graph, stands): Left| (graph, stood || stands);
        self.successes.extend(other.successes.into_iter().map(after));
        self.breaks.extend(other.breaks.into_iter().map(after));
        self.fails |= other.fails;
        self.is_endless |= other.is_endless;
        self.errs |= other.errs;
    }
}

type Instances = Vec<(usize, Vec<Label>)>;

pub struct Reference<'a> {
    rules: &'a RuleSet,
    /// What a rule, or an `all`, does on each graph that it was tried on.
    steps: BTreeMap<(Instances, bool, Code), Outcomes>,
}

impl<'a> Reference<'a> {
    pub fn new(rules: &'a RuleSet) -> Self {
        Reference { rules, steps: BTreeMap::new() }
    }

    pub fn outcomes(&mut self, program: &Program, parameters: &[Label], graph: &Code) -> Outcomes {
        let here = BTreeSet::from([(graph.clone(), false)]);
        let unchanged = Outcomes { successes: here.clone(), ..Outcomes::default() };
        match program {
            Program::Skip => unchanged,
            Program::Fail => Outcomes { fails: true, ..Outcomes::default() },
            Program::Break => Outcomes { breaks: here, ..Outcomes::default() },
            Program::Call(call) => match arguments(call, parameters, graph) {
                Some(values) => {
                    self.outcomes(&self.rules.programs[call.callee].body, &values, graph)
                }
                None => Outcomes { errs: true, ..Outcomes::default() },
            },
            Program::Rule(call) => self.step(std::slice::from_ref(call), false, parameters, graph),
            Program::All(calls) => self.step(calls, true, parameters, graph),
            Program::Sequence(parts) => {
                parts.iter().fold(unchanged, |so_far, part| self.then(so_far, part, parameters))
            }
            Program::Repeat(body, times) => {
                let mut all =
                    (0..*times).fold(unchanged, |so_far, _| self.then(so_far, body, parameters));
                all.successes.append(&mut all.breaks);
                all
            }
            Program::Choice(parts) => {
                let (mut all, mut fails) = (Outcomes::default(), true);
                for part in parts {
                    let one = self.outcomes(part, parameters, graph);
                    fails &= one.fails;
                    all.add(one, false);
                }
                Outcomes { fails, ..all }
            }
            Program::Branch { keeps_condition, condition, then, otherwise } => {
                let mut tested = self.outcomes(condition, parameters, graph);
                let fails = std::mem::take(&mut tested.fails);
                if !keeps_condition && !tested.successes.is_empty() {
                    tested.successes = here;
                }
                let mut all = self.then(tested, then, parameters);
                if fails {
                    all.add(self.outcomes(otherwise, parameters, graph), false);
                }
                all
            }
            Program::Loop(body) => {
                let mut all = Outcomes::default();
                self.rounds(
                    body,
                    parameters,
                    &mut vec![graph.clone()],
                    &mut BTreeSet::new(),
                    &mut all,
                );
                all
            }
        }
    }

    fn step(
        &mut self,
        calls: &[Call],
        is_all: bool,
        parameters: &[Label],
        graph: &Code,
    ) -> Outcomes {
        let instances =
            calls.iter().map(|call| Some((call.callee, arguments(call, parameters, graph)?)));
        let Some(instances) = instances.collect::<Option<Instances>>() else {
            return Outcomes { errs: true, ..Outcomes::default() };
        };
        let take = || {
            let host = decode(graph);
            let mut matches = Vec::new();
            for (rule, arguments) in &instances {
                let rule = &self.rules.rules[*rule];
                let found = theory::matches_with(rule, arguments, &host, NEVER).unwrap();
                matches.extend(found.into_iter().map(|matching| (rule, arguments, matching)));
            }
            let parts = matches.iter().map(|(rule, arguments, matching)| Part {
                rule,
                arguments,
                matching,
            });
            let parts: Vec<Part> = parts.collect();
            let mut all = Outcomes { fails: parts.is_empty(), ..Outcomes::default() };
            for parts in parts.chunks(if is_all { usize::MAX } else { 1 }) {
                match Step::of(parts, &host, NEVER) {
                    Ok(step) => all.successes.extend([(code(&step.pushout.graph), true)]),
                    Err(_) => all.errs = true,
                }
            }
            all
        };
        self.steps.entry((instances.clone(), is_all, graph.clone())).or_insert_with(take).clone()
    }

    fn then(&mut self, mut all: Outcomes, second: &Program, parameters: &[Label]) -> Outcomes {
        for (graph, stood) in std::mem::take(&mut all.successes) {
            all.add(self.outcomes(second, parameters, &graph), stood);
        }
        all
    }

    /// `path` has the graph at the start of each round so far.
    fn rounds(
        &mut self,
        body: &Program,
        parameters: &[Label],
        path: &mut Vec<Code>,
        seen: &mut BTreeSet<Code>,
        all: &mut Outcomes,
    ) {
        let graph = path.last().unwrap().clone();
        let round = self.outcomes(body, parameters, &graph);
        let mut ends = round.breaks;
        if round.fails || round.successes.iter().any(|(_, stepped)| !stepped) {
            ends.insert((graph, false));
        }
        let ended = Outcomes {
            successes: ends,
            is_endless: round.is_endless,
            errs: round.errs,
            ..Outcomes::default()
        };
        all.add(ended, path.len() > 1);
        for (next, _) in round.successes.into_iter().filter(|(_, stepped)| *stepped) {
            all.is_endless |= path.contains(&next);
            if seen.insert(next.clone()) {
                path.push(next);
                self.rounds(body, parameters, path, seen, all);
                path.pop();
            }
        }
    }
}

fn arguments(call: &Call, parameters: &[Label], graph: &Code) -> Option<Vec<Label>> {
    let value = |argument: &Clause| {
        let (host, bindings) = (&decode(graph), &Bindings::of(parameters));
        Scope { host, nodes: &[], bindings, in_where: false, stop: NEVER }
            .value(&argument.expr)
            .ok()
    };
    call.arguments.iter().map(value).collect()
}
