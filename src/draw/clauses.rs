//! What a rule says besides its graphs.

use super::text::bounded;
use crate::rule::{Clause, Pattern, Rule};
use crate::syntax::spelling::Spelled;

pub const DANGLING: &str = "No match if a deleted node has an edge outside the match.";

/// `dpo rule tidy`, `rule paint(?c)`.
pub fn heading(rule: &Rule) -> String {
    let parameters: Vec<String> =
        rule.parameters.iter().map(|it| format!("?{}", it.as_str())).collect();
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
    bounded(format_args!("{}rule {}{parameters}", if rule.dpo { "dpo " } else { "" }, rule.name))
}

/// `where ?x < 3`.
pub fn condition(pattern: &Pattern) -> Option<String> {
    Some(bounded(format_args!("where {}", Spelled::condition(&pattern.condition()?, pattern))))
}

/// Its `where`, its `least` or `most`, and its `weight`.
pub fn clauses(rule: &Rule) -> Vec<String> {
    let lhs = &rule.span.lhs;
    let spelled = |clause: &Clause| bounded(Spelled::condition(&clause.expr, lhs));
    let ranking = rule.ranking.as_ref().map(|ranking| {
        let keys: Vec<String> = ranking.keys.iter().map(spelled).collect();
        format!("{} {}", if ranking.is_most { "most" } else { "least" }, keys.join(", "))
    });
    let weight = rule.weight.as_ref().map(|weight| format!("weight {}", spelled(weight)));
    [condition(lhs), ranking, weight].into_iter().flatten().collect()
}
