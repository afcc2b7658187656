//! A rule of a script in its other forms.

use crate::diagnostic::{Code, Problem};
use crate::rule::Rule;
use crate::rule::translate::{
    Algorithmic, Approach, LostLabel, approaches, lost_labels, normal, obstacle,
};
use crate::syntax::rule_text::{clone_form, span_form};

/// A way to write a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Span,
    Clone,
    Normal,
}

impl Form {
    /// The rule that the text of this form stands for.
    pub fn translate(self, rule: &Rule) -> Rule {
        match self {
            Form::Span => rule.clone(),
            Form::Normal => normal(rule),
            Form::Clone => {
                let rule = normal(rule);
                Rule { span: Algorithmic::of(&rule.span).span(), ..rule }
            }
        }
    }

    /// The rule in this form, as script text.
    pub fn text(self, rule: &Rule) -> String {
        match self {
            Form::Clone => clone_form(rule),
            _ => span_form(&self.translate(rule)),
        }
    }

    /// Whether the rule has this form. If so, the problems are warnings of what the form loses.
    pub fn check(self, rule: &Rule, problems: &mut Vec<Problem>) -> Option<()> {
        let title = match self {
            Form::Span => return Some(()),
            Form::Clone => "clone",
            Form::Normal => "normal",
        };
        let Some(reason) = obstacle(rule) else {
            problems.extend(label_warnings(rule, title));
            return Some(());
        };
        let message = format!("`{}` has no {title} form: {reason}", rule.name);
        let problem = Problem::error(Code::Usage, message)
            .at_origin(&reason.origin.0, "this stands in the way");
        problems.push(problem.with_help("`--as span` shows any rule with its K spelled out"));
        None
    }
}

/// A warning for each item whose label the rule carries along, and this form of it does not.
fn label_warnings(Rule { name, span, .. }: &Rule, title: &str) -> Vec<Problem> {
    let warning = |lost| {
        let (item, reason, place) = match lost {
            LostLabel::Node(node) => {
                let node = &span.kept_nodes[node];
                (
                    format!("`{}`", node.name),
                    "neutral nodes",
                    &span.rhs.nodes[node.kept.image].label_origin,
                )
            }
            LostLabel::Edge(edge) => {
                let edge = &span.kept_edges[edge];
                let [source, target] = edge.ends.map(|end| &span.kept_nodes[end].name);
                let item = edge.name.clone().unwrap_or_else(|| format!("{source} -> {target}"));
                (
                    format!("the edge `{item}`"),
                    "edges",
                    &span.rhs.edges[edge.kept.image].label_origin,
                )
            }
        };
        Problem::warning(
            Code::Lossy,
            format!("the {title} form of `{name}` loses the label of {item}"),
        )
        .at_origin(&place.0, "this keeps the host's label now, and gets none there")
        .note(format!("it is a copy of a wildcard, and the K of the {title} form has no {reason}"))
        .with_help("match the label with a variable such as `?x` in `lhs`, and both forms keep it")
    };
    lost_labels(span).into_iter().map(warning).collect()
}

/// The classical approaches that the rule belongs to, as a sentence.
pub fn describe_approaches(rule: &Rule) -> String {
    let names: Vec<&str> = approaches(rule).into_iter().map(Approach::name).collect();
    match names.split_last() {
        None => {
            format!("`{}` belongs to none of SqPO, SPO, DPO and HPO", rule.name)
        }
        Some((only, [])) => format!("`{}` belongs to {only}", rule.name),
        Some((last, rest)) => format!("`{}` belongs to {} and {last}", rule.name, rest.join(", ")),
    }
}
