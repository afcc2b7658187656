//! The answer: rounds of joins and of searches for a witness, each with more steps than the last.

use super::generic::Generics;
use super::hosts::{grow, instance};
use super::join::join;
use super::pairs::{Joins, MAX_RESULT_SIZE, Pair, critical_pairs};
use super::system::{FarSight, Question, System};
use super::witness::{Finding, Witness, try_host};
use super::work::{Limits, Work};
use crate::engine::Monitor;
use crate::graph::{Graph, Label};

/// The steps of each search in the first round, and by how much they grow in each further one.
const FIRST_STEPS: u64 = 100;
const GROWTH: u64 = 8;
/// The largest graph of the script that is tried as a witness.
const MAX_HOST_SIZE: u64 = 300;

#[derive(Clone, Debug)]
pub struct Analysis {
    /// The rules in question, with their arguments.
    pub calls: Vec<(usize, Vec<Label>)>,
    /// Those that join strongly come last.
    pub pairs: Vec<Pair>,
    /// Whether no limit cut the list of pairs short.
    pub has_all_pairs: bool,
    pub witness: Option<Witness>,
    pub far_sights: Vec<FarSight>,
    pub states: u64,
    pub was_stopped: bool,
}

impl Analysis {
    pub fn is_confluent(&self) -> Option<bool> {
        let is_proved = self.has_all_pairs
            && self.far_sights.is_empty()
            && self.pairs.iter().all(|pair| pair.joins == Joins::Strongly);
        if self.witness.is_some() { Some(false) } else { is_proved.then_some(true) }
    }
}

/// What more steps could still change for a pair.
#[derive(Clone, Copy)]
struct Open {
    weak: bool,
    /// On the overlap, and on the overlap with probes.
    witness: [bool; 2],
}

/// `progress` is told how many states have been seen, and how many pairs are open.
pub fn analyse(
    question: &Question,
    limits: Limits,
    monitor: &Monitor,
    progress: &dyn Fn(u64, u64),
) -> Analysis {
    let system = &System::new(question);
    let (generics, work) =
        (&Generics::new(system), &mut Work::new(system, limits, monitor, progress));
    let (pairs, has_all_pairs) = critical_pairs(generics, work);
    let far_sights = system.members.iter().filter_map(|it| it.far_sight.clone()).collect();
    let open = |pair: &Pair| {
        let is_real = pair.results.is_some();
        Open { weak: is_real, witness: [is_real; 2] }
    };
    let mut open: Vec<Open> = pairs.iter().map(open).collect();
    let mut found = Analysis {
        calls: question.calls.clone(),
        pairs,
        has_all_pairs,
        witness: None,
        far_sights,
        states: 0,
        was_stopped: false,
    };

    let mut steps = FIRST_STEPS;
    while !work.is_over() {
        for (pair, open) in found.pairs.iter_mut().zip(&mut open) {
            if work.is_over() {
                break;
            }
            try_joins(pair, open, generics, steps, work);
            if found.witness.is_none() && pair.joins != Joins::Strongly {
                found.witness = try_overlap(pair, open, generics, steps, work);
            }
        }
        if found.is_confluent() == Some(true) {
            // Rules that need not stop can join every pair and still have two results.
            let mut both = found.pairs.iter().zip(&mut open);
            found.witness =
                both.find_map(|(pair, open)| try_overlap(pair, open, generics, FIRST_STEPS, work));
        } else if found.witness.is_none() {
            found.witness = try_other_hosts(question, &found.pairs, generics, steps, work);
        }
        if found.is_confluent().is_some() {
            break;
        }
        steps = (steps * GROWTH).min(limits.states);
    }
    (found.states, found.was_stopped) = (work.states, work.is_stopped());
    found.pairs.sort_by_key(|pair| pair.joins == Joins::Strongly);
    work.limits.states = work.states.saturating_add(limits.states / 4);
    found.witness = found.witness.map(|witness| witness.simplified(generics, work));
    found
}

fn try_joins(pair: &mut Pair, open: &mut Open, generics: &Generics, steps: u64, work: &mut Work) {
    if pair.is_cut_short {
        let mut every_host = pair.generic.clone();
        generics.add_attributes(&mut every_host, work.system, &pair.moves);
        generics.add_probes(&mut every_host);
        let answer =
            match pair.moves.each_ref().map(|at| work.step(&every_host, at, MAX_RESULT_SIZE)) {
                [Ok(first), Ok(second)] => join(&[first, second], Some(generics), steps, work),
                _ => Some(false),
            };
        pair.is_cut_short = answer.is_none();
        if answer == Some(true) {
            (pair.joins, open.weak) = (Joins::Strongly, false);
            work.open_pairs -= 1;
        }
    }
    if let Some(results) = pair.results.as_ref().filter(|_| open.weak)
        && let Some(answer) = join(results, None, steps, work)
    {
        (pair.joins, open.weak) = (if answer { Joins::Weakly } else { Joins::Never }, false);
    }
}

fn try_overlap(
    pair: &Pair,
    open: &mut Open,
    generics: &Generics,
    steps: u64,
    work: &mut Work,
) -> Option<Witness> {
    let mut host = pair.overlap.clone();
    for is_open in &mut open.witness {
        if *is_open && !work.is_over() {
            match try_host(&host, steps, work) {
                Finding::Witness(witness) => return Some(*witness),
                Finding::Nothing => *is_open = false,
                Finding::Undecided => {}
            }
        }
        generics.add_probes(&mut host);
    }
    None
}

/// The script's graphs, and random hosts, most of which hold an open pair.
fn try_other_hosts(
    question: &Question,
    pairs: &[Pair],
    generics: &Generics,
    steps: u64,
    work: &mut Work,
) -> Option<Witness> {
    for host in question.hosts.iter().filter(|host| host.size() <= MAX_HOST_SIZE) {
        if let Finding::Witness(witness) = try_host(host, 4 * steps, work) {
            return Some(*witness);
        }
    }
    let open: Vec<&Pair> = pairs.iter().filter(|pair| pair.joins != Joins::Strongly).collect();
    let end = work.states + 20 * steps;
    while work.states < end && !work.is_over() {
        let mut host = match work.rng.choice(&open).filter(|_| work.rng.u8(..4) > 0) {
            Some(pair) if work.rng.bool() => instance(&pair.generic, generics, work),
            Some(pair) => pair.overlap.clone(),
            None => Graph::default(),
        };
        let additions = work.rng.usize(..4) + 2 * usize::from(host.size() == 0);
        (0..additions).for_each(|_| grow(&mut host, generics, work));
        if let Finding::Witness(witness) = try_host(&host, 6 * steps.isqrt(), work) {
            return Some(*witness);
        }
    }
    None
}
