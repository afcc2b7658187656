//! What stands against a placement that fits, in words and with its values.

use indexmap::IndexSet;

use super::conditions::{Objection, witness};
use super::flaws::Obstacle;
use super::lacks::lookalike;
use crate::explain::words::{self, clipped, joined};
use crate::graph::{Graph, Label, Matching};
use crate::rule::{Aggregate, Clause, Expr, Pattern, Query, Rule};
use crate::syntax::spelling::Spelled;
use crate::theory::{Bindings, Scope, StepError};

/// A query that is longer than this is named by its function alone.
const LONGEST_QUERY: usize = 48;

/// `scope` is that of the placement.
pub fn tell(objection: &Objection, rule: &Rule, scope: Scope) -> Obstacle {
    let (host, lhs) = (scope.host, &rule.span.lhs);
    match objection {
        Objection::Where(index) => falsehood(&lhs.conditions[*index], lhs, scope),
        Objection::Unless(index, matching, bindings) => {
            let unless = &lhs.unless[*index];
            let found = forbidden(unless, matching, bindings, scope);
            Obstacle::at(&unless.origin, format!("`unless` forbids it: {found}"))
        }
        Objection::Dangling(node, edge) => {
            let (name, edge) = (host.name(scope.nodes[*node]), words::edge(host, *edge));
            let help = "a `dpo` rule deletes a node only if `lhs` has all its edges; without `dpo` they go with it";
            Obstacle::at(
                &lhs.nodes[*node].origin,
                format!("deleting {name} would leave the edge {edge} dangling"),
            )
            .helped(help.to_owned())
        }
        Objection::Key(index) => {
            let ranking = rule.ranking.as_ref().expect("the key is one of a ranking");
            let word = if ranking.is_most { "most" } else { "least" };
            let help =
                format!("`{word}` passes over a match whose key is neither a number nor a symbol");
            unfit("the key", &ranking.keys[*index], lhs, scope).helped(help)
        }
        Objection::Weight => {
            let weight = rule.weight.as_ref().expect("the objection is to a weight");
            let help = "a match needs a weight that is a number above 0, with or without a seed";
            unfit("the weight", weight, lhs, scope).helped(help.to_owned())
        }
    }
}

/// A key or a weight, with what it comes to.
fn unfit(what: &str, clause: &Clause, lhs: &Pattern, scope: Scope) -> Obstacle {
    let with = match &clause.expr {
        Expr::Variable(_) => String::new(),
        expr => with(inputs([expr], lhs, scope)),
    };
    let text = match scope.value(&clause.expr) {
        Ok(value) => format!("{what} is {}{with}", clipped(value)),
        Err(fault) => format!("{what} has no value{with}, because of {}", cause(&fault)),
    };
    Obstacle::at(&clause.origin, text)
}

/// A false condition with its values, and the fault in it if that is the cause.
fn falsehood(clause: &Clause, lhs: &Pattern, scope: Scope) -> Obstacle {
    let mut text = format!("`where` is false{}", with(inputs([&clause.expr], lhs, scope)));
    let mut help = None;
    if let Expr::Binary(op, both) = &clause.expr
        && op.is_comparison()
        && let [Ok(left), Ok(right)] = both.each_ref().map(|side| scope.value(side))
    {
        if both.iter().any(|side| !side.operands().is_empty()) {
            text += &format!(": it comes to {} {op} {}", clipped(&left), clipped(&right));
        }
        let has_symbol = [&left, &right].iter().any(|side| matches!(side, Label::Symbol(_)));
        let is_name = both.iter().any(|side| matches!(side, Expr::Name(_)));
        help = lookalike(&left, &right).filter(|_| has_symbol).map(|help| match (&left, &right) {
            (Label::Symbol(_), Label::Symbol(_)) => help,
            _ => format!("{help}; `@number` reads the number in it"),
        });
        let is_number = |side: &Label| matches!(side, Label::Int(_) | Label::Decimal(_));
        if is_name && (is_number(&left) || is_number(&right)) {
            help = Some("a name is always a symbol, so put the number in quotes".into());
        }
    }
    let fault = scope.truth(&clause.expr).err().filter(|fault| *fault != StepError::Stopped);
    let fault = fault.map(|fault| format!("{} makes the test around it false", cause(&fault)));
    Obstacle::at(&clause.origin, text).helped(help.or(fault))
}

fn cause(fault: &StepError) -> &'static str {
    match fault {
        StepError::DivisionByZero => "a division by zero",
        StepError::Overflow => "an overflow",
        StepError::LabelTooLarge => "a label that is too large",
        StepError::NoSuchValue => "a function that has no value there",
        _ => "a label of the wrong type",
    }
}

fn with(values: Vec<String>) -> String {
    if values.is_empty() { String::new() } else { format!(" with {}", joined(values)) }
}

/// What an `unless` found.
fn forbidden(unless: &Pattern, found: &Matching, bindings: &Bindings, scope: Scope) -> String {
    let inside = Scope { nodes: &found.nodes, bindings, ..scope };
    let own = unless.nodes.iter().zip(&found.nodes).skip(unless.outer);
    let mut values: Vec<String> =
        own.map(|(node, &at)| format!("{}={}", node.name, scope.host.name(at))).collect();
    values.extend(inputs(unless.conditions.iter().map(|clause| &clause.expr), unless, inside));
    let items = sighting(unless, found, scope.host);
    match (items.is_empty(), values.is_empty()) {
        (true, true) => "it asks for nothing more".into(),
        (true, false) => format!("with {}", joined(values)),
        (false, true) => format!("the host has {items}"),
        (false, false) => format!("the host has {items}, with {}", joined(values)),
    }
}

/// The host items on which a nested pattern lies, but for nodes that its arrows already show.
fn sighting(pattern: &Pattern, found: &Matching, host: &Graph) -> String {
    let arrows = || pattern.edges.iter().chain(pattern.paths.iter().map(|path| &path.edge));
    let edges = found.edges.iter().map(|&edge| words::edge(host, edge));
    let walks = pattern.paths.iter().map(|path| {
        let [source, target] = path.edge.ends.map(|end| host.name(found.nodes[end]));
        format!("such a walk from {source} to {target}")
    });
    let nodes = pattern.nodes.iter().zip(&found.nodes).enumerate().filter(|(index, (node, _))| {
        let is_alone = *index >= pattern.outer && !arrows().any(|edge| edge.ends.contains(index));
        node.expressions().next().is_some() || is_alone
    });
    joined(edges.chain(walks).chain(nodes.map(|(_, (_, &at))| words::node(host, at))).collect())
}

/// `?x = 3` for each thing that the expressions read from the match or the host.
fn inputs<'a>(
    exprs: impl IntoIterator<Item = &'a Expr>,
    pattern: &Pattern,
    scope: Scope,
) -> Vec<String> {
    let (mut found, mut rest) = (IndexSet::new(), Vec::from_iter(exprs));
    rest.reverse();
    while let Some(expr) = rest.pop() {
        let spelled = || Spelled::condition(expr, pattern).to_string();
        let value = || Scope { in_where: true, ..scope }.value(expr);
        match expr {
            Expr::Variable(_) | Expr::Degree(..) | Expr::Name(_) | Expr::Same(_) => {
                found.extend(value().map(|value| format!("{} = {}", spelled(), clipped(value))));
            }
            Expr::Query(query) => found.extend(answer(query, spelled(), value(), scope)),
            Expr::Const(_)
            | Expr::Any
            | Expr::Term(..)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::Call(..) => {
                rest.extend(expr.operands().iter().rev());
            }
        }
    }
    found.into_iter().collect()
}

/// `@count({ n -> m }) = 2`; for an `@exists` that holds, with the match that it found.
fn answer(
    query: &Query,
    mut spelled: String,
    value: Result<Label, StepError>,
    scope: Scope,
) -> Option<String> {
    if spelled.len() > LONGEST_QUERY {
        spelled.replace_range(spelled.find('(')?.., "(…)");
    }
    let value = match value {
        Ok(value) => value,
        Err(StepError::Stopped) => return None,
        Err(_) => return Some(format!("no value for {spelled}")),
    };
    let mut text = format!("{spelled} = {}", clipped(&value));
    if query.aggregate == Aggregate::Exists && value == Label::symbol("true") {
        // In a query any two nodes may coincide.
        let count = query.pattern.nodes.len();
        let overlaps = (0..count).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
        let pattern = Pattern { overlaps, ..query.pattern.clone() };
        let found =
            witness(&pattern, &[], scope).map(|(found, _)| sighting(&pattern, &found, scope.host));
        text.extend(
            found.filter(|items| !items.is_empty()).map(|items| format!(" (the host has {items})")),
        );
    }
    Some(text)
}
