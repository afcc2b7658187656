//! Loops that look right and never end.

use rustc_hash::FxHashMap;

use super::endless::{Endless, endless, only_adds};
use crate::check::script::Script;
use crate::diagnostic::{Code, Loc, Place, Problem};
use crate::limits::deeper;
use crate::rule::{Call, Expr, Program, Rule};

/// How often the fix has a loop go round.
const ROUNDS: usize = 10;

/// A `!`, with its body but for the loops and branches inside that.
pub struct Loop(Program, Place);

impl Loop {
    /// `None` if a `break` can end it.
    pub fn of(body: &Program, place: Place) -> Option<Loop> {
        (!has_break(body)).then(|| Loop(outline(body), place))
    }
}

fn has_break(body: &Program) -> bool {
    let is_loop = matches!(body, Program::Loop(_) | Program::Repeat(..));
    *body == Program::Break || (!is_loop && deeper(|| body.parts().into_iter().any(has_break)))
}

/// What the lint does not look into becomes a loop of nothing, of which it knows as little.
fn outline(body: &Program) -> Program {
    deeper(|| match body {
        Program::Choice(parts) => Program::Choice(parts.iter().map(outline).collect()),
        Program::Sequence(parts) => Program::Sequence(parts.iter().map(outline).collect()),
        Program::Repeat(body, 1..) => outline(body),
        Program::Skip | Program::Fail | Program::Rule(_) | Program::All(_) | Program::Call(_) => {
            body.clone()
        }
        Program::Break | Program::Repeat(..) | Program::Loop(_) | Program::Branch { .. } => {
            Program::Loop(Box::default())
        }
    })
}

pub fn endless_loops(script: &Script, loops: &[Loop]) -> Vec<Problem> {
    let mut judge = Judge::new(script);
    let warn = |Loop(body, place): &Loop| {
        let (rule, kind) = judge.verdict(body).culprit?;
        let problem = warning(script, rule, kind, Some(place));
        let bang = Loc::new(place.loc.end - 1, place.loc.end);
        Some(problem.fix(format!("Repeat it {ROUNDS} times"), vec![(bang, format!("^{ROUNDS}"))]))
    };
    loops.iter().filter_map(warn).collect()
}

pub fn endless_default_main(script: &Script) -> Vec<Problem> {
    let rules: Vec<usize> = script.default_rules().filter(|_| !script.declares_main()).collect();
    let body = Program::Choice(rules.iter().map(|&rule| Program::Rule(rule.into())).collect());
    let warn = |(rule, kind)| {
        let problem = warning(script, rule, kind, None)
            .note("a script without a `main` repeats its rules until none matches");
        let end = problem.place().map_or(0, |place| place.source.text.len());
        let names: Vec<&str> =
            rules.iter().map(|&rule| &*script.rule_set.rules[rule].name).collect();
        let main = format!("\nprogram main {{ (try {})^{ROUNDS} }}\n", names.join(" | "));
        problem
            .fix(format!("Add a `main` of at most {ROUNDS} steps"), vec![(Loc::point(end), main)])
    };
    Judge::new(script).verdict(&body).culprit.map(warn).into_iter().collect()
}

/// The default `main` of a script whose own rules all have parameters.
pub fn empty_default_main(script: &Script) -> Option<Problem> {
    let is_own =
        |(_, rule): &(usize, &Rule)| script.programs.get(&rule.name).is_some_and(|it| it.is_own);
    let (_, rule) = script
        .rules()
        .find(is_own)
        .filter(|_| !script.declares_main() && script.default_rules().next().is_none())?;
    let call = format!("{}({})", rule.name, vec!["0"; rule.parameters.len()].join(", "));
    let place = rule.origin.0.clone()?;
    let edit = (Loc::point(place.source.text.len()), format!("\nprogram main {{ {call} }}\n"));
    let problem = Problem::warning(
        Code::NothingToRun,
        "this script has no `main`, and no rule that runs without one",
    )
    .at(place, "this has parameters, and nothing gives them values")
    .with_help(format!("call it in a `main`, or with `--program '{call}'`"));
    Some(problem.fix("Add a `main`", vec![edit]))
}

fn warning(script: &Script, rule: usize, kind: Endless, place: Option<&Place>) -> Problem {
    let rule = &script.rule_set.rules[rule];
    let name = &rule.name;
    let (cause, label, help) = match kind {
        Endless::ChangesNothing => (
            "changes nothing",
            "this rule leaves the graph as it was",
            format!(
                "make the rule change what it matches, or use it as a test: `if {name} then …`"
            ),
        ),
        Endless::MatchesAgain => (
            "still matches after its own step",
            "the `rhs` of this rule holds a match of its `lhs`",
            format!(
                "forbid what it makes with an `unless`, or have it change a label that it matches; \
                 `all {name}` applies it once everywhere, and `{name}^{ROUNDS}` {ROUNDS} times"
            ),
        ),
    };
    Problem::warning(Code::EndlessLoop, format!("`{name}` {cause}, so repeating it never ends"))
        .at_origin(&place.cloned(), "once the rule matches, it matches for ever")
        .at_origin(&rule.origin.0, label)
        .with_help(help)
}

#[derive(Clone, Copy, Default)]
struct Verdict {
    /// A rule by which the program, once it has succeeded, can go on succeeding.
    culprit: Option<(usize, Endless)>,
    /// Whether it takes no match away from any rule.
    only_adds: bool,
}

struct Judge<'a> {
    script: &'a Script,
    /// By whether the callee is a rule, and its index.
    known: FxHashMap<(bool, usize), Verdict>,
}

impl<'a> Judge<'a> {
    fn new(script: &'a Script) -> Self {
        Judge { script, known: FxHashMap::default() }
    }

    fn verdict(&mut self, program: &Program) -> Verdict {
        deeper(|| match program {
            Program::Rule(call) => self.call(true, call),
            Program::Call(call) => self.call(false, call),
            Program::All(calls) => {
                let verdicts: Vec<Verdict> =
                    calls.iter().map(|call| self.call(true, call)).collect();
                let only_adds = verdicts.iter().all(|verdict| verdict.only_adds);
                let is_safe = only_adds
                    || matches!(&calls[..], [only] if self.script.rule_set.rules[only.callee].span.lhs.nodes.len() <= 1);
                Verdict {
                    culprit: verdicts.iter().find_map(|it| it.culprit).filter(|_| is_safe),
                    only_adds,
                }
            }
            Program::Repeat(body, 1..) => self.verdict(body),
            Program::Choice(parts) => {
                let verdicts: Vec<Verdict> = parts.iter().map(|part| self.verdict(part)).collect();
                // Another alternative may take the match away, as in a grammar with a rule to stop.
                let takers = verdicts.iter().filter(|verdict| !verdict.only_adds).count();
                let is_safe = |it: &&Verdict| {
                    it.culprit.is_some_and(|(_, kind)| {
                        kind == Endless::ChangesNothing || takers == usize::from(!it.only_adds)
                    })
                };
                Verdict {
                    culprit: verdicts.iter().find(is_safe).and_then(|it| it.culprit),
                    only_adds: takers == 0,
                }
            }
            Program::Sequence(parts) => {
                let verdicts: Vec<Verdict> = parts.iter().map(|part| self.verdict(part)).collect();
                let only_adds = verdicts.iter().all(|verdict| verdict.only_adds);
                let culprits: Option<Vec<_>> =
                    verdicts.iter().map(|verdict| verdict.culprit).collect();
                let culprit = culprits.and_then(|all| {
                    all.into_iter().max_by_key(|&(_, kind)| kind == Endless::MatchesAgain)
                });
                Verdict { culprit: culprit.filter(|_| only_adds), only_adds }
            }
            Program::Skip | Program::Fail => Verdict { culprit: None, only_adds: true },
            Program::Break | Program::Repeat(..) | Program::Loop(_) | Program::Branch { .. } => {
                Verdict::default()
            }
        })
    }

    fn call(&mut self, is_rule: bool, call: &Call) -> Verdict {
        let (rule_set, index) = (&self.script.rule_set, call.callee);
        let verdict =
            self.known.get(&(is_rule, index)).copied().unwrap_or_else(|| {
                match rule_set.rules.get(index).filter(|_| is_rule) {
                    Some(rule) => Verdict {
                        culprit: endless(rule).map(|kind| (index, kind)),
                        only_adds: only_adds(rule),
                    },
                    None => self.verdict(&rule_set.programs[index].body),
                }
            });
        self.known.insert((is_rule, index), verdict);
        // An argument that asks about the graph can have another value in the next round.
        let is_steady = !call
            .arguments
            .iter()
            .any(|it| it.expr.contains(&|part| matches!(part, Expr::Query(_))));
        Verdict {
            culprit: verdict
                .culprit
                .filter(|&(_, kind)| is_steady || kind == Endless::ChangesNothing),
            ..verdict
        }
    }
}
