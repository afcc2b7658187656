//! Warnings of loops that look right and never end.

use rustc_hash::FxHashMap;

use crate::check::script::Script;
use crate::diagnostic::{Code, Place, Problem};
use crate::limits::deeper;
use crate::rule::{Kept, Labelling, Polarity, Program, Rule};

/// A `!`, as far as the lint looks at it.
pub struct Loop(Program, Place);

impl Loop {
    pub fn of(body: &Program, place: Place) -> Option<Loop> {
        Some(Loop(outline(body), place))
    }
}

/// A loop's body without the loops and branches inside it, which is all that the lint looks at.
fn outline(body: &Program) -> Program {
    deeper(|| match body {
        Program::Choice(parts) => Program::Choice(parts.iter().map(outline).collect()),
        Program::Sequence(parts) => Program::Sequence(parts.iter().map(outline).collect()),
        Program::Repeat(body, 1..) => outline(body),
        Program::Rule(_) | Program::Call(_) => body.clone(),
        _ => Program::Fail,
    })
}

pub fn endless_loops(script: &Script, loops: &[Loop]) -> Vec<Problem> {
    let mut finder = IdleFinder { script, known: FxHashMap::default() };
    let warn = |Loop(body, place): &Loop| {
        let (problem, rule) = warning(script, finder.idle_rule(body)?);
        Some(
            problem
                .at(place.clone(), "once the rule matches, it matches for ever")
                .at(rule, SAME_SIDES),
        )
    };
    loops.iter().filter_map(warn).collect()
}

pub fn endless_default_main(script: &Script) -> Vec<Problem> {
    let is_own = |rule: &Rule| {
        rule.parameters.is_empty()
            && script.programs.get(&rule.name).is_some_and(|declared| declared.is_own)
    };
    let idle = script
        .rules()
        .filter(|(_, rule)| !script.declares_main() && is_own(rule) && changes_nothing(rule));
    idle.map(|(index, _)| warning(script, index))
        .map(|(problem, rule)| problem.at(rule, SAME_SIDES))
        .map(|problem| {
            problem.note("a script without a `main` repeats its rules until none matches")
        })
        .collect()
}

const SAME_SIDES: &str = "this rule leaves the graph as it was";

fn warning(script: &Script, rule: usize) -> (Problem, Place) {
    let name = &script.rule_set.rules[rule].name;
    let problem = Problem::warning(
        Code::EndlessLoop,
        format!("`{name}` changes nothing, so repeating it never ends"),
    )
    .with_help(format!(
        "make the rule change what it matches, or use it as a test: `if {name} then …`"
    ));
    (problem, script.programs[name].name_place.clone())
}

struct IdleFinder<'a> {
    script: &'a Script,
    known: FxHashMap<usize, Option<usize>>,
}

impl IdleFinder<'_> {
    /// A rule by which the program can take a step and still change nothing.
    fn idle_rule(&mut self, program: &Program) -> Option<usize> {
        deeper(|| match program {
            &Program::Rule(crate::rule::Call { callee: index, .. }) => {
                changes_nothing(&self.script.rule_set.rules[index]).then_some(index)
            }
            &Program::Call(crate::rule::Call { callee: index, .. }) => {
                self.known.get(&index).copied().unwrap_or_else(|| {
                    let found = self.idle_rule(&self.script.rule_set.programs[index].body);
                    self.known.insert(index, found);
                    found
                })
            }
            Program::Repeat(body, 1..) => self.idle_rule(body),
            Program::Choice(parts) => parts.iter().find_map(|part| self.idle_rule(part)),
            Program::Sequence(parts) => parts.iter().try_fold(0, |_, part| self.idle_rule(part)),
            _ => None,
        })
    }
}

fn changes_nothing(rule: &Rule) -> bool {
    let span = &rule.span;
    let (lhs, rhs) = (&span.lhs, &span.rhs);
    let is_single = |group: &Vec<usize>| group.len() == 1;
    let is_bijective =
        [span.node_copies(), span.edge_copies(), span.node_members(), span.edge_members()]
            .iter()
            .all(|groups| groups.iter().all(is_single));
    let (nodes, edges) = (span.node_labellings(), span.edge_labellings());
    let keeps = |labellings: &[Labelling], kept: Kept, is_rewritten_alike: bool| {
        matches!(labellings[kept.image], Labelling::Carried(_)) || is_rewritten_alike
    };
    // A rule with errors has no name.
    !rule.name.is_empty()
        && rule.each.is_empty()
        && rhs.nodes.iter().all(|node| node.attributes.is_empty() && node.spreads.is_empty())
        && rhs.edges.iter().all(|edge| edge.attributes.is_empty() && edge.spreads.is_empty())
        && is_bijective
        && span.kept_nodes.iter().all(|node| {
            let kept = node.kept;
            let is_alike = lhs.nodes[kept.original].label == rhs.nodes[kept.image].label;
            node.polarity == Polarity::BOTH && keeps(&nodes, kept, is_alike)
        })
        && span.kept_edges.iter().map(|edge| edge.kept).all(|kept| {
            keeps(&edges, kept, lhs.edges[kept.original].label == rhs.edges[kept.image].label)
        })
}
