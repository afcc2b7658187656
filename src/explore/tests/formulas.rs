//! Formulas against their plain meaning on the runs of small systems.

use std::collections::HashMap;

use fastrand::Rng;

use super::common::{graphs_along, try_explore};
use crate::check::Script;
use crate::explore::{Counterexample, Error, Limit, Options, Sequel};
use crate::graph::{Graph, Label, Side};
use crate::random::script;
use crate::rule::Modality::{Always, Eventually, Every, Next, Not, Possibly};
use crate::rule::{Connective, Formula, Modality};

/// A token walks among numbered places, and may stop at an exit.
const WALK: &str = "
    rule p { lhs { t: token -at-> a -p-> a }  rhs { t -at-> a -p-> a } }
    rule q { lhs { t: token -at-> a -q-> a }  rhs { t -at-> a -q-> a } }
    rule exit { lhs { t: token -at-> a -exit-> a }  rhs { t -at-> a -exit-> a } }
    rule move { lhs { t: token -at-> a -go-> b }  rhs { a -go-> b;  t -at-> b } }
    rule stay { lhs { t: token -at-> a -go-> a }  rhs { t -at-> a -go-> a } }
    program stop { if exit then skip else fail }
    program main { (move | stay | stop)! }";

/// No formula here needs a longer run to show it.
const LONGEST: usize = 8;

struct Place {
    next: Vec<usize>,
    /// `p`, `q` and `exit`.
    signs: [bool; 3],
}

/// Places, after the last of which comes the one at this index.
type Lasso = (Vec<usize>, usize);

struct Plain {
    places: Vec<Place>,
    /// From each place.
    runs: Vec<Vec<Lasso>>,
}

type Memo = HashMap<(*const Formula, usize), bool>;

impl Plain {
    fn random(rng: &mut Rng) -> Plain {
        let count = rng.usize(1..5);
        let mut place = |_| {
            let mut next: Vec<usize> =
                (0..[0, 1, 1, 2, 2, 2][rng.usize(..6)]).map(|_| rng.usize(..count)).collect();
            next.dedup();
            Place { next, signs: [rng.bool(), rng.bool(), rng.u8(..6) == 0] }
        };
        let mut plain = Plain { places: (0..count).map(&mut place).collect(), runs: Vec::new() };
        plain.runs = (0..count).map(|start| plain.runs_from(start)).collect();
        plain
    }

    fn runs_from(&self, start: usize) -> Vec<Lasso> {
        let (mut runs, mut open) = (Vec::new(), vec![vec![start]]);
        while let Some(path) = open.pop() {
            let last = &self.places[path[path.len() - 1]];
            let can_end = last.next.is_empty() || last.signs[2];
            let closes = |&index: &usize| {
                last.next.contains(&path[index]) || (can_end && index == path.len() - 1)
            };
            runs.extend((0..path.len()).filter(closes).map(|index| (path.clone(), index)));
            open.extend(
                last.next
                    .iter()
                    .filter(|_| path.len() < LONGEST)
                    .map(|&next| [&path[..], &[next]].concat()),
            );
        }
        runs
    }

    fn script(&self) -> Script {
        let mut text = "graph g { t: token -at-> n0".to_owned();
        for (index, place) in self.places.iter().enumerate() {
            text += &format!("; n{index}: {index}");
            text.extend(place.next.iter().map(|next| format!("; n{index} -go-> n{next}")));
            let signs = ["p", "q", "exit"].into_iter().zip(place.signs).filter(|sign| sign.1);
            text.extend(signs.map(|(sign, _)| format!("; n{index} -{sign}-> n{index}")));
        }
        let mut script = script(&format!("{text} }} {WALK}"));
        script
            .rule_set
            .programs
            .iter_mut()
            .for_each(|program| program.is_atomic = program.name == "stop");
        script
    }

    /// Whether the formula holds from each point of the run on.
    fn along(&self, formula: &Formula, run: &Lasso, memo: &mut Memo) -> Vec<bool> {
        let (places, back) = run;
        let after = |point: usize| if point + 1 < places.len() { point + 1 } else { *back };
        let future = |point| {
            std::iter::successors(Some(point), |&point| Some(after(point))).take(places.len())
        };
        let mut part = |index: usize| self.along(&formula.parts()[index], run, memo);
        let each = |holds: &mut dyn FnMut(usize) -> bool| (0..places.len()).map(holds).collect();
        match formula {
            Formula::Enabled(call) => {
                each(&mut |point| self.places[places[point]].signs[call.callee])
            }
            Formula::Final => each(&mut |point| self.places[places[point]].next.is_empty()),
            Formula::Test(_) => unreachable!(),
            Formula::Prefix(Modality::Some | Every | Possibly, _) => {
                each(&mut |point| self.quantified(formula, places[point], memo))
            }
            Formula::Prefix(modality, _) => {
                let inner = part(0);
                each(&mut |point| match modality {
                    Not => !inner[point],
                    Next => inner[after(point)],
                    Always => future(point).all(|later| inner[later]),
                    _ => future(point).any(|later| inner[later]),
                })
            }
            Formula::Infix(connective, _) => {
                let (a, b) = (part(0), part(1));
                each(&mut |point| match connective {
                    Connective::Implies => !a[point] || b[point],
                    Connective::Or => a[point] || b[point],
                    Connective::And => a[point] && b[point],
                    Connective::Until => future(point)
                        .find(|&later| b[later] || !a[later])
                        .is_some_and(|later| b[later]),
                })
            }
        }
    }

    fn quantified(&self, formula: &Formula, place: usize, memo: &mut Memo) -> bool {
        let Formula::Prefix(modality, inner) = formula else { unreachable!() };
        if let Some(&known) = memo.get(&(formula, place)) {
            return known;
        }
        let mut runs = self.runs[place].iter().map(|run| self.along(inner, run, memo));
        let holds = match modality {
            Every => runs.all(|holds| holds[0]),
            Possibly => runs.any(|holds| holds.contains(&true)),
            _ => runs.any(|holds| holds[0]),
        };
        *memo.entry((formula, place)).or_insert(holds)
    }

    /// The runs that go as the counterexample says.
    fn runs_of(&self, shown: &Counterexample, script: &Script) -> Vec<Lasso> {
        let mut places: Vec<usize> =
            graphs_along(&shown.trace, script).iter().map(place_of_token).collect();
        let last = places.len() - 1;
        match shown.sequel {
            Sequel::Any => {
                let joined = |(rest, back): &Lasso| ([&places[..last], rest].concat(), last + back);
                self.runs[places[last]].iter().map(joined).collect()
            }
            Sequel::Ends => {
                assert!(
                    self.places[places[last]].next.is_empty() || self.places[places[last]].signs[2]
                );
                vec![(places, last)]
            }
            Sequel::Cycle(moves) => {
                assert_eq!(places.pop(), Some(places[last - moves]));
                vec![(places, last - moves)]
            }
        }
    }
}

fn place_of_token(graph: &Graph) -> usize {
    let token =
        graph.nodes().find(|&node| *graph.node_label(node) == Label::symbol("token")).unwrap();
    let at = graph.ends(graph.incident(token, Side::Out).next().unwrap())[1];
    graph.node_label(at).to_string().parse().unwrap()
}

fn random_formula(rng: &mut Rng, depth: u32, is_linear: bool) -> Formula {
    let kind =
        if depth == 0 { rng.usize(..5) } else { rng.usize(4..if is_linear { 16 } else { 20 }) };
    let mut part = || random_formula(rng, depth.saturating_sub(1), is_linear);
    match kind {
        0 => Formula::Final,
        1..5 => Formula::Enabled((kind % 2).into()),
        5..10 => {
            use Connective::*;
            Formula::infix([Implies, Or, And, Until, Until][kind - 5], part(), part())
        }
        _ => {
            let modalities = [
                Not,
                Next,
                Always,
                Always,
                Eventually,
                Eventually,
                Modality::Some,
                Modality::Some,
                Every,
                Possibly,
            ];
            Formula::prefix(modalities[kind - 10], part())
        }
    }
}

fn asking(formula: Formula) -> Options {
    Options { formula: Some(formula), ..Options::default() }
}

#[test]
fn random_formulas_have_their_plain_meaning() {
    let mut rng = Rng::with_seed(1);
    let cases: usize = std::env::var("PSQ_CASES").map_or(1, |times| times.parse().unwrap());
    let mut seen = [0; 4];
    for round in 0..60 * cases {
        let plain = Plain::random(&mut rng);
        let script = plain.script();
        for case in 0..20 {
            let is_linear = case % 2 == 0;
            let formula = random_formula(&mut rng, 1 + case / 2 % 4, is_linear);
            let found = try_explore(&script, &script.main(), &asking(formula.clone())).unwrap();
            let mut memo = Memo::new();
            let mut holds = |run: &Lasso| plain.along(&formula, run, &mut memo)[0];
            let context = format!("round {round}: {formula:?}");
            assert_eq!(found.holds, Some(plain.runs[0].iter().all(&mut holds)), "{context}");
            let Some(shown) = &found.counterexample else {
                seen[0] += 1;
                continue;
            };
            let runs = plain.runs_of(shown, &script);
            assert!(!is_linear || !runs.iter().any(&mut holds), "{context}");
            seen[match shown.sequel {
                Sequel::Any => 1,
                Sequel::Ends => 2,
                Sequel::Cycle(_) => 3,
            }] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

const COUNTER: &str = "graph g { x: 0 }
    rule seven { lhs { n: 7 }  rhs { n } }
    rule one { lhs { n: ?x }  rhs { n: (?x + 1) } }
    rule three { lhs { n: ?x }  rhs { n: (?x + 3) } }
    program main { (one | three)! }";

#[test]
fn an_invariant_is_refuted_by_a_shortest_trace_in_an_infinite_space() {
    let script = script(COUNTER);
    let never_seven = Formula::prefix(Always, Formula::prefix(Not, Formula::Enabled(0.into())));
    // With nine states, the seven has been found but not expanded.
    for max_states in [None, Some(9)] {
        let options = Options { max_states, ..asking(never_seven.clone()) };
        let found = try_explore(&script, &script.main(), &options).unwrap();
        assert_eq!((found.holds, found.limit), (Some(false), None));
        assert_eq!(found.counterexample.unwrap().trace.moves.len(), 3);
    }
    let options =
        Options { max_states: Some(50), ..asking(Formula::prefix(Eventually, Formula::Final)) };
    let found = try_explore(&script, &script.main(), &options).unwrap();
    assert_eq!((found.holds, found.limit), (None, Some(Limit::States)));
}

#[test]
fn an_alternative_that_fails_is_not_the_end_of_a_run() {
    let script = script(
        "graph g { x: a }
         rule done { lhs { n: b }  rhs { n } }
         rule ab { lhs { n: a }  rhs { n: b } }
         rule ac { lhs { n: a }  rhs { n: c } }
         program main { (ac; fail) | ab | (ac; ab) }",
    );
    let ends_well =
        Formula::prefix(Eventually, Formula::prefix(Always, Formula::Enabled(0.into())));
    assert_eq!(try_explore(&script, &script.main(), &asking(ends_well)).unwrap().holds, Some(true));
}

#[test]
fn a_large_formula_is_refused_only_if_its_automaton_is_large() {
    let script = script("graph g { x }  rule r { lhs { n: a }  rhs { n } }");
    // Each is a different claim about a state.
    let claims = || {
        let step =
            |claim: &Formula| Some(Formula::prefix(Every, Formula::prefix(Next, claim.clone())));
        std::iter::successors(Some(Formula::Final), step).take(40)
    };
    let any = |parts: Vec<Formula>| {
        parts.into_iter().reduce(|a, b| Formula::infix(Connective::Or, a, b)).unwrap()
    };
    let check =
        |formula| try_explore(&script, &script.main(), &asking(formula)).map(|found| found.holds);
    let settles = claims().map(|claim| Formula::prefix(Eventually, Formula::prefix(Always, claim)));
    assert_eq!(check(any(settles.collect())).unwrap(), Some(true));
    let refused = check(any(claims().map(|claim| Formula::prefix(Always, claim)).collect()));
    assert!(matches!(*refused.unwrap_err(), Error::FormulaTooLarge));
}
