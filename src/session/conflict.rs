//! The report on two parts of a step that cannot both be had.

use super::narrate::{describe_part_match, edge_text, rule_of, short};
use crate::diagnostic::{Code, Problem};
use crate::engine::{Action, Conflict, PartMatch};
use crate::graph::{EdgeId, Graph, Item, NodeId, Sort};
use crate::rule::{Attribute, Kept, Origin, Rule, RuleSet};

pub fn conflict_problem(conflict: &Conflict, rules: &RuleSet, graph: &Graph) -> Problem {
    let [(first, one), (second, other)] = &conflict.parts;
    let [a, b] = [first, second].map(|part| &rules.rules[part.rule].name);
    let who = match (first == second, a == b) {
        (true, _) => format!("a match of `{a}` is at odds with itself"),
        (false, true) => format!("two matches of `{a}` disagree"),
        (false, false) => format!("matches of `{a}` and `{b}` disagree"),
    };
    let message = format!("{who} about {}", spell(conflict.item, graph));
    let mut problem = Problem::error(Code::Conflict, message).with_help(advice(one, other));
    for (part, action) in &conflict.parts {
        let (rule, deed) = (rule_of(rules, part), deed(action));
        let origin = origin(rule, part, conflict.item, action).unwrap_or(&rule.origin);
        let at = describe_part_match(rules, graph, part);
        problem = problem
            .at_origin(&origin.0, format!("this {deed}"))
            .note(format!("`{}` at {at} {deed}", rule.name));
    }
    if let [(one, said), (other, again)] = &mut problem.labels[..]
        && one.loc == other.loc
    {
        *said = format!("at one match {said}, and at another {}", again.replacen("this", "it", 1));
        problem.labels.pop();
    }
    problem.note("the step was not taken")
}

fn spell(item: Item, graph: &Graph) -> String {
    match item.sort {
        Sort::Node => format!("the node `{}`", graph.name(NodeId(item.id))),
        Sort::Edge => format!("the edge `{}`", edge_text(graph, EdgeId(item.id))),
    }
}

fn deed(action: &Action) -> String {
    match action {
        Action::Matches => "matches it".into(),
        Action::Deletes => "deletes it".into(),
        Action::Clones => "clones it, or drops edges of it".into(),
        Action::Labels(label) => format!("gives it the label `{}`", short(label)),
        Action::Writes(key, value) if value.is_none() => format!("removes its `{key}`"),
        Action::Writes(key, value) => format!("sets its `{key}` to `{}`", short(value)),
        Action::Merges => "merges it".into(),
        Action::PutsEdge => "puts an edge on it".into(),
        Action::Places => "keeps it on one copy of its end".into(),
    }
}

fn advice(one: &Action, other: &Action) -> &'static str {
    let either = |test: fn(&Action) -> bool| test(one) || test(other);
    if either(|it| *it == Action::Clones) {
        "an item that is cloned may be in one match only: narrow the matches with `where`, or take \
         them one at a time, as `r!` does"
    } else if either(|it| *it == Action::Deletes) {
        "narrow the matches with `where` or `unless`, or delete in a step of its own"
    } else if either(|it| *it == Action::Places) {
        "narrow the `each`s so that only one of them matches the edge"
    } else {
        "match the item once and gather its neighbours with a query such as `@sum` or `@min`, or \
         narrow the matches with `where` or `least`"
    }
}

/// Where the rule says what the part does to the item, if the part matches that very item.
fn origin<'a>(rule: &'a Rule, part: &PartMatch, item: Item, action: &Action) -> Option<&'a Origin> {
    let span = &rule.span;
    let image = |index: usize| move |kept: Kept| (kept.original == index).then_some(kept.image);
    let (matched, written): (_, Option<(_, _, &[Attribute])>) = match item.sort {
        Sort::Node => {
            let index = part.matching.nodes.iter().position(|node| node.0 == item.id)?;
            let image = span.kept_nodes.iter().map(|node| node.kept).find_map(image(index));
            let node = image.map(|image| &span.rhs.nodes[image]);
            let written = node.map(|it| (&it.origin, &it.label_origin, &it.attributes[..]));
            (&span.lhs.nodes[index].origin, written)
        }
        Sort::Edge => {
            let index = part.matching.edges.iter().position(|edge| edge.0 == item.id)?;
            let image = span.kept_edges.iter().map(|edge| edge.kept).find_map(image(index));
            let edge = image.map(|image| &span.rhs.edges[image]);
            let written = edge.map(|it| (&it.origin, &it.label_origin, &it.attributes[..]));
            (&span.lhs.edges[index].origin, written)
        }
    };
    let (mention, label, attributes) = written.unwrap_or((matched, matched, &[]));
    let closest = match action {
        Action::Matches | Action::Deletes => Some(matched),
        Action::Labels(_) => Some(label),
        Action::Writes(key, _) => attributes.iter().find(|it| it.key == *key).map(|it| &it.origin),
        Action::Clones | Action::Merges | Action::PutsEdge | Action::Places => None,
    };
    closest.into_iter().chain([mention, matched]).find(|origin| origin.0.is_some())
}
