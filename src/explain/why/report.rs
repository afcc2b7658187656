//! The nearest partial match as a report that points into the rule.

use super::flaws::{Flaws, Obstacle};
use super::lacks::lacks;
use super::nearest::Nearest;
use super::objections;
use super::placement::{Setting, Work};
use crate::diagnostic::{Code, Problem, plural};
use crate::graph::{Graph, Label};
use crate::rule::Rule;
use crate::theory::Scope;

/// The most obstacles that are pointed out.
const MOST: usize = 6;
/// The most nodes whose places are listed.
const MOST_PAIRS: usize = 30;

/// Its message says where the placement is, if it has nodes.
pub fn write(
    rule: &Rule,
    arguments: &[Label],
    host: &Graph,
    nearest: &Nearest,
    work: &Work,
) -> Problem {
    let Nearest { placement, objections, hopeless, is_certain } = nearest;
    let setting = Setting { pattern: &rule.span.lhs, arguments, host };
    let (nodes, bindings) = (&placement.all_nodes(), &placement.bindings);
    let scope = Scope { host, nodes, bindings, in_where: false, stop: &work.stop() };
    let flaws = placement.flaws.iter().filter_map(|&flaw| Flaws { setting, placement }.tell(flaw));
    let objections = objections.all.iter().map(|it| objections::tell(it, rule, scope));
    let mut obstacles: Vec<Obstacle> = flaws.chain(objections).collect();
    if obstacles.is_empty() {
        let text = "an `unless` or a query stops it, but the search gave up before finding how";
        obstacles.push(Obstacle::at(&rule.origin, text.into()));
    }
    let untold = obstacles.split_off(obstacles.len().min(MOST)).len();

    let mut problem = Problem::warning(Code::Usage, whereabouts(rule, host, nearest));
    problem.help = obstacles.iter_mut().find_map(|obstacle| obstacle.help.take()).map(Into::into);
    for Obstacle { origin, text, .. } in obstacles {
        match origin.0 {
            Some(place) => problem.labels.push((place, text)),
            None => problem.notes.push(text),
        }
    }
    if untold > 0 {
        problem.notes.push(format!("and {}", plural(untold, "more obstacle")));
    }
    problem.notes.extend(lacks(setting, hopeless, &placement.flaws));
    if !is_certain {
        let note = "the search for the nearest was cut short, so there may be a nearer one";
        problem.notes.push(note.into());
    }
    // A note on a similar label may have said the same.
    problem.help.take_if(|help| problem.notes.iter().any(|note| note.ends_with(&**help)));
    problem
}

/// `It comes nearest at a=x.`
fn whereabouts(rule: &Rule, host: &Graph, nearest: &Nearest) -> String {
    let pairs = rule.span.lhs.nodes.iter().zip(&nearest.placement.nodes);
    let pairs = pairs.filter_map(|(node, &at)| Some(format!("{}={}", node.name, host.name(at?))));
    let mut pairs: Vec<String> = pairs.collect();
    if pairs.len() > MOST_PAIRS {
        pairs.splice(MOST_PAIRS.., ["…".to_owned()]);
    }
    match (pairs.join(", "), nearest.is_certain) {
        (at, _) if at.is_empty() => at,
        (at, true) => format!("It comes nearest at {at}."),
        (at, false) => format!("The nearest found is at {at}."),
    }
}
