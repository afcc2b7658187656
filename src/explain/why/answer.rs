//! The answer for one rule, and for the rules on which a program failed.

use std::ops::ControlFlow;

use super::nearest::{allowance, nearest};
use super::placement::Work;
use super::report;
use crate::diagnostic::{Problem, plural, printable, render};
use crate::engine::{CompiledRule, Failure, Monitor};
use crate::explain::matches::{MatchNamer, describe_call};
use crate::explain::words::joined;
use crate::graph::{Graph, Label, Matching, Name};
use crate::rule::Rule;

/// The most rules of a choice whose obstacles a failure shows.
const MOST_RULES: usize = 3;

pub struct Answer {
    pub has_match: bool,
    heading: String,
    /// The obstacles and notes, and as its message where they are.
    pub report: Option<Problem>,
}

impl Answer {
    /// Whole lines.
    pub fn text(&self, colour: bool) -> String {
        let Some(report) = &self.report else { return format!("{}\n", printable(&self.heading)) };
        // This is an answer and not a complaint, so it has a heading of its own.
        let heading = format!("{} {}", self.heading, report.message);
        let rendered = render(report, colour);
        let body = rendered.split_once('\n').map_or("", |(_, body)| body);
        format!("{}\n{body}", printable(heading.trim_end()))
    }
}

/// Explains a rule on a host. `None` if the monitor stopped it.
pub fn why(rule: &Rule, arguments: &[Label], host: &Graph, monitor: &Monitor) -> Option<Answer> {
    let (call, mut first) = (describe_call(rule, arguments), None);
    let _ = CompiledRule::new(rule).for_each_match(host, arguments, monitor, |matching| {
        first = Some(matching.clone());
        ControlFlow::Break(())
    });
    if let Some(matching) = first {
        let at = MatchNamer::new(rule, host).name(&matching);
        let note = borrowed_name(rule, host, &matching).unwrap_or_default();
        let heading = format!("`{call}` does match, at {at}{note}");
        return Some(Answer { has_match: true, heading, report: None });
    }
    let report = Some(obstacles(rule, arguments, host, monitor)?);
    Some(Answer { has_match: false, heading: format!("`{call}` has no match."), report })
}

fn obstacles(rule: &Rule, arguments: &[Label], host: &Graph, monitor: &Monitor) -> Option<Problem> {
    let nearest = nearest(rule, arguments, host, allowance(host), monitor)?;
    let report = report::write(rule, arguments, host, &nearest, &Work::new(usize::MAX, monitor));
    (!monitor.should_stop()).then_some(report)
}

/// A note on a node of `lhs` that matches anything, and is called after another node of the host.
fn borrowed_name(rule: &Rule, host: &Graph, matching: &Matching) -> Option<String> {
    let (node, _) = rule.span.lhs.nodes.iter().zip(&matching.nodes).find(|&(node, &at)| {
        // Short names are everybody's.
        let is_telling = node.name.len() > 2 && node.expressions().next().is_none();
        is_telling && host.find(&Name::new(&node.name)).is_some_and(|namesake| namesake != at)
    })?;
    let (name, value) = (&node.name, Label::symbol(&node.name));
    Some(format!(
        "\n  note: the names in `lhs` are the rule's own; `where @name({name}) == {value}` finds the host's {name}"
    ))
}

/// Adds to the report of a program that failed which rules had no match, where, and why at that moment.
/// `start` is the graph on which it was run.
pub fn failure(
    mut problem: Problem,
    rules: &[Rule],
    failure: &Failure,
    start: &Graph,
    monitor: &Monitor,
) -> Problem {
    let moment = match failure.steps {
        0 => "at the start".to_owned(),
        steps => format!("after {}", plural(steps, "step")),
    };
    let calls = failure.calls.iter().map(|(call, arguments)| {
        (call, &rules[call.callee], arguments, describe_call(&rules[call.callee], arguments))
    });
    if failure.calls.is_empty() {
        return problem.note(format!("it came to `fail` {moment}"));
    }
    let names = joined(calls.clone().map(|(.., name)| format!("`{name}`")).collect());
    problem.message += &format!(": {names} had no match {moment}");
    for (call, .., name) in calls.clone().take(MOST_RULES) {
        let label = format!("`{name}` had no match here");
        problem.labels.extend(call.origin.0.clone().map(|place| (place, label)));
    }
    let Some(host) = failure.graph.as_ref().or((failure.steps == 0).then_some(start)) else {
        return problem;
    };
    for (_, rule, arguments, name) in calls.take(MOST_RULES) {
        let Some(report) = obstacles(rule, arguments, host, monitor) else { break };
        if let Some((_, at)) = report.message.trim_end_matches('.').split_once(" at ") {
            problem.notes.push(format!("`{name}` came nearest at {at}"));
        }
        problem.labels.extend(report.labels);
        let is_new = |note: &String| !problem.notes.contains(note);
        let notes: Vec<String> = report.notes.into_iter().filter(is_new).collect();
        problem.notes.extend(notes);
        problem.help = problem.help.or(report.help);
    }
    problem
}
