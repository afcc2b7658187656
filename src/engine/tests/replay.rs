//! The control language as the manual defines it, taking the steps that the engine took.
//!
//! With a seed the alternatives of a choice may be tried in any order, so a program has a set of ends.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::audit::{Audit, GraphId, Use};
use super::compare::{contents, identical};
use crate::engine::{Outcome, Part, Purpose, Settings, StopReason};
use crate::graph::{Graph, Label};
use crate::rule::{Call, Program};
use crate::theory::StepError;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// How many of the engine's steps have been used up.
    taken: usize,
    graph: GraphId,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Done(State),
    Broke(State),
    /// With how many steps have been used up.
    Failed(usize),
    /// The engine's steps are used up, and one of a rule, or of `all` these, is due.
    Due {
        graph: GraphId,
        uses: Vec<Use>,
        is_all: bool,
    },
    BadArgument(GraphId),
}

type Ends = BTreeSet<End>;

struct Replay<'a> {
    audit: &'a Audit<'a>,
    is_seeded: bool,
    /// The furthest point at which the engine did something else, and what was due there.
    parting: RefCell<(usize, String)>,
}

/// Asserts that the program can end as the run did, after just its steps.
pub fn confirm(audit: &Audit, main: &Program, settings: Settings, outcome: &Outcome, last: &Graph) {
    let replay = Replay { audit, is_seeded: settings.seed.is_some(), parting: RefCell::default() };
    let ends = replay.run(main, State::default(), &[]);
    let all = audit.steps.len();
    let is_last = |graph: GraphId| identical(last, &audit.graphs[graph]);
    let explains = |end: &End| match (end, &outcome.stop) {
        (End::Done(state), StopReason::Succeeded) => state.taken == all && is_last(state.graph),
        (End::Failed(taken), StopReason::Failed) => *taken == all && is_last(0),
        (End::BadArgument(graph), StopReason::BadLabel(error)) => {
            error.purpose == Purpose::Argument && is_last(*graph)
        }
        (End::Due { graph, .. }, StopReason::StepLimit) => {
            Some(all as u64) == settings.max_steps && is_last(*graph)
        }
        (End::Due { graph, uses, is_all }, stop) if is_last(*graph) => {
            let parts = replay.parts(*graph, uses);
            let mut steps = parts.chunks(if *is_all { parts.len() } else { 1 });
            steps.any(|parts| is_refusal(stop, audit, *graph, parts, settings.max_size))
        }
        _ => false,
    };
    assert!(
        ends.iter().any(explains) || audit.is_given_up(),
        "the engine ends with {:?} in {}\nthe definition ends with {ends:?}; {}\n{}",
        outcome.stop,
        contents(last).join(";  "),
        replay.parting.borrow().1,
        audit.story()
    );
}

/// Whether this is a right reason not to take a step. Where there are several, any will do.
pub fn is_refusal(
    stop: &StopReason,
    audit: &Audit,
    graph: GraphId,
    parts: &[Part],
    max: u64,
) -> bool {
    let is_glued = parts.len() > 1 || audit.rules.rules[parts[0].rule].is_compound();
    match (stop, audit.result(graph, parts).map(|result| u128::from(result.graph.size()))) {
        (StopReason::SizeLimit { needed }, Ok(size)) => {
            *needed > max.into() && (size == *needed || (is_glued && size > *needed))
        }
        (StopReason::SizeLimit { .. } | StopReason::Conflict(_), Err(_)) if is_glued => true,
        (StopReason::SizeLimit { needed }, Err(_)) => *needed > max.into(),
        (StopReason::BadLabel(_), Err(error)) => error != StepError::Conflict,
        _ => false,
    }
}

impl Replay<'_> {
    fn run(&self, program: &Program, at: State, bound: &[Label]) -> Ends {
        match program {
            Program::Skip => [End::Done(at)].into(),
            Program::Fail => [End::Failed(at.taken)].into(),
            Program::Break => [End::Broke(at)].into(),
            Program::Rule(call) => self.step(std::slice::from_ref(call), false, at, bound),
            Program::All(calls) => self.step(calls, true, at, bound),
            Program::Call(call) => match self.audit.values(at.graph, &call.arguments, bound) {
                Some(arguments) => {
                    self.run(&self.audit.rules.programs[call.callee].body, at, &arguments)
                }
                None => self.bad_argument(at),
            },
            Program::Loop(body) => self.repeat(body, None, at, bound),
            Program::Repeat(body, times) => self.repeat(body, Some(*times), at, bound),
            Program::Choice(parts) => self.choose(parts, at, bound),
            Program::Sequence(parts) => parts.iter().fold([End::Done(at)].into(), |ends, part| {
                let go_on = |end| {
                    if let End::Done(now) = end { self.run(part, now, bound) } else { [end].into() }
                };
                ends.into_iter().flat_map(go_on).collect()
            }),
            Program::Branch { keeps_condition, condition, then, otherwise } => {
                let go_on = |end| match end {
                    End::Done(now) if *keeps_condition => self.run(then, now, bound),
                    End::Done(now) => self.run(then, State { taken: now.taken, ..at }, bound),
                    End::Failed(taken) => self.run(otherwise, State { taken, ..at }, bound),
                    end => [end].into(),
                };
                self.run(condition, at, bound).into_iter().flat_map(go_on).collect()
            }
        }
    }

    fn choose(&self, parts: &[Program], at: State, bound: &[Label]) -> Ends {
        let (mut ends, mut known) = (Ends::new(), HashMap::new());
        // The alternatives that are left, after so many steps.
        let mut open = BTreeSet::from([(Vec::from_iter(0..parts.len()), at.taken)]);
        let mut seen = HashSet::new();
        while let Some((left, taken)) = open.pop_first() {
            ends.extend(left.is_empty().then_some(End::Failed(taken)));
            for &first in left.iter().take(if self.is_seeded { left.len() } else { 1 }) {
                let run = || self.run(&parts[first], State { taken, ..at }, bound);
                for end in known.entry((first, taken)).or_insert_with(run).iter() {
                    if let End::Failed(taken) = *end {
                        let next: (Vec<usize>, usize) =
                            (left.iter().copied().filter(|&it| it != first).collect(), taken);
                        open.extend(seen.insert(next.clone()).then_some(next));
                    } else {
                        ends.insert(end.clone());
                    }
                }
            }
        }
        ends
    }

    /// A `^N` may stop early, as a `!` does, after a round that leaves no step standing.
    fn repeat(&self, body: &Program, times: Option<u64>, at: State, bound: &[Label]) -> Ends {
        let (mut ends, mut open) = (Ends::new(), BTreeSet::from([(at, times)]));
        while let Some((at, left)) = open.pop_first() {
            if left == Some(0) {
                ends.insert(End::Done(at));
                continue;
            }
            for end in self.run(body, at, bound) {
                let is_idle = matches!(end, End::Done(now) if now.graph == at.graph);
                if let End::Done(now) = end
                    && (!is_idle || left.is_some())
                {
                    open.insert((now, left.map(|left| left - 1)));
                }
                ends.extend(match end {
                    End::Done(_) if !is_idle => None,
                    End::Broke(now) => Some(End::Done(now)),
                    End::Failed(taken) if left.is_none() => Some(End::Done(State { taken, ..at })),
                    end => Some(end),
                });
            }
        }
        ends
    }

    fn bad_argument(&self, at: State) -> Ends {
        (at.taken == self.audit.steps.len())
            .then_some(End::BadArgument(at.graph))
            .into_iter()
            .collect()
    }

    fn parts(&self, graph: GraphId, uses: &[Use]) -> Vec<Part> {
        let of = |used: &Use| -> Vec<Part> {
            let part = |matching| Part { rule: used.0, arguments: used.1.clone(), matching };
            self.audit.matches(graph, used).iter().cloned().map(part).collect()
        };
        uses.iter().flat_map(of).collect()
    }

    fn step(&self, calls: &[Call], is_all: bool, at: State, bound: &[Label]) -> Ends {
        let arguments = |call: &Call| self.audit.values(at.graph, &call.arguments, bound);
        let uses = calls.iter().map(|call| Some((call.callee, arguments(call)?)));
        let Some(uses) = uses.collect::<Option<Vec<Use>>>() else { return self.bad_argument(at) };
        if uses.iter().all(|used| self.audit.matches(at.graph, used).is_empty()) {
            return [End::Failed(at.taken)].into();
        }
        let Some((graph, step)) = self.audit.steps.get(at.taken) else {
            return [End::Due { graph: at.graph, uses, is_all }].into();
        };
        let sorted = |parts: &[Part]| {
            let each = parts.iter().map(|it| (it.rule, it.arguments.clone(), it.matching.clone()));
            let mut parts: Vec<_> = each.collect();
            parts.sort();
            parts
        };
        let is_this = match &step.parts[..] {
            [part] if !is_all => (part.rule, &part.arguments) == (uses[0].0, &uses[0].1),
            parts => is_all && sorted(parts) == sorted(&self.parts(at.graph, &uses)),
        };
        if is_this && *graph == at.graph {
            return [End::Done(State { taken: at.taken + 1, graph: at.taken + 1 })].into();
        }
        if at.taken >= self.parting.borrow().0 {
            let (step, graph, parts) = (at.taken + 1, at.graph, self.parts(at.graph, &uses));
            self.parting
                .replace((at.taken, format!("step {step} was due on graph {graph} at {parts:?}")));
        }
        Ends::new()
    }
}
