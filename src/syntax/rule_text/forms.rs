//! The ways to write a whole rule.

use super::layout::{self, Line};
use super::writer::Writer;
use crate::rule::translate::{Algorithmic, normal};
use crate::rule::{Edge, Polarity, Rule};
use crate::syntax::spelling::{Mention, Names, Speller, chains};

/// The rule with its K spelled out in a `keep` block.
pub fn span_form(rule: &Rule) -> String {
    declaration(rule, &Writer::new(rule).span())
}

/// A(ρ), the rule's algorithmic form, with a `clone` block.
pub fn clone_form(rule: &Rule) -> String {
    let rule = normal(rule);
    let Algorithmic { rhs, counts, .. } = Algorithmic::of(&rule.span);
    let mut writer = Writer::new(&rule);
    writer.name_only_spread_edges();
    let names = Names::default().words(rhs.nodes.iter().map(|node| node.name.as_str()));
    let mut statements = Vec::new();
    for ((original, image), [plus, minus]) in counts {
        let lines = match plus == minus {
            true => vec![(Polarity::BOTH, plus)],
            false => vec![(Polarity::PLUS, plus), (Polarity::MINUS, minus)],
        };
        let (original, image) = (&writer.scope.nodes[original].name, &names[image]);
        for (marks, count) in lines.into_iter().filter(|&(_, count)| count > 0) {
            let times = if count == 1 { String::new() } else { format!(" * {count}") };
            statements.push(format!("{original}{marks} => {image}{times}"));
        }
    }
    let speller = Speller(&writer.scope);
    let mentions = rhs
        .nodes
        .iter()
        .zip(names)
        .map(|(node, name)| Mention { name, details: speller.details(node) });
    let arrows =
        rhs.edges.into_iter().map(|edge| (edge.ends, speller.arrow(&Edge { name: None, ..edge })));
    let right = chains(&mentions.collect::<Vec<_>>(), 0, &arrows.collect::<Vec<_>>());
    let mut lines = writer.left_side();
    lines.extend([
        Line::Block("clone", statements, String::new()),
        Line::Block("rhs", right, String::new()),
    ]);
    declaration(&rule, &lines)
}

fn declaration(rule: &Rule, lines: &[Line]) -> String {
    let dpo = if rule.dpo { "dpo " } else { "" };
    let parameters: Vec<String> =
        rule.parameters.iter().map(|name| format!("?{}", name.as_str())).collect();
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
    let mut text = format!("{dpo}rule {}{parameters} {{\n", rule.name);
    layout::write(lines, 1, &mut text);
    text + "}\n"
}
