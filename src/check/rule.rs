//! From a written rule to a span with its conditions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, Part, Role, edge_named_twice};
use super::expr::Scope;
use super::kept::{Copy, Middle, Sides};
use super::labels::{Form, Labels};
use super::report::Report;
use crate::diagnostic::{Code, Loc, Problem};
use crate::limits::MAX_PATTERN_SIZE;
use crate::rule::{Diagram, Edge, Expr, KeptEdge, KeptNode, Node, Pattern, Polarity, Rule, Span};
use crate::syntax::tree;

/// The rule and the places of its `rhs` labels, unless it has errors.
pub fn check(
    written: &tree::Rule,
    strict: bool,
    copies_left: &mut u64,
    report: &mut Report,
) -> Option<Rule> {
    let errors = report.error_count();
    let mut scope = Scope::default();
    let lhs = Block::gather(&written.lhs.block, Role::Lhs, report, |label, report| {
        scope.pattern(label, report)
    });
    scope.nodes = lhs.nodes.list.iter().filter_map(|node| node.name.clone()).collect();
    let unless: Vec<Pattern> =
        written.unless.iter().map(|pattern| unless(pattern, &lhs, &mut scope, report)).collect();
    let conditions = scope.clauses(written.lhs.condition.as_ref(), report);
    let rhs =
        Block::gather(&written.rhs, Role::Rhs, report, |label, report| scope.label(label, report));
    check_size(&lhs, &unless, written.name.loc, report)?;

    let sides = Sides { lhs: &lhs, rhs: &rhs };
    let (form, middle) = match &written.middle {
        tree::Middle::Inferred => (Form::Inferred, sides.infer(report)),
        tree::Middle::Clone(lines) => (Form::Clone, sides.count(lines, copies_left, report)),
        tree::Middle::Keep(block) => {
            let mut own = scope.clone();
            let keep = Block::gather(block, Role::Keep, report, |label, report| {
                own.pattern(label, report)
            });
            (Form::Keep, sides.follow(&keep, report))
        }
    };
    let variable = &format!("?{}", scope.unused_variable());
    let mut labels = |lhs, copies, rhs, erasure| {
        Labels { lhs, copies, rhs, form, strict, variable, erasure }.check(report)
    };
    let node_labels = labels(&lhs.nodes.list, &middle.nodes, &rhs.nodes.list, ": _");
    let edge_labels = labels(&lhs.edges.list, &middle.edges, &rhs.edges.list, "-_->");
    if let Some(dpo) = written.dpo {
        check_dpo(&middle, &lhs, dpo, report);
    }
    if report.error_count() > errors {
        return None;
    }
    if form != Form::Clone {
        warn_of_dropped_labels(&sides, &middle, variable, report);
    }

    let span = Span {
        lhs: Pattern {
            conditions,
            unless,
            origin: report.at(lhs.loc).into(),
            ..diagram(&lhs, patterns(&lhs.nodes.list), patterns(&lhs.edges.list), report).into()
        },
        kept_nodes: kept_nodes(&middle.nodes, form),
        kept_edges: middle
            .edges
            .into_iter()
            .map(|Copy { part, kept, .. }| KeptEdge { name: part.name, ends: part.ends, kept })
            .collect(),
        rhs: diagram(&rhs, node_labels, edge_labels, report),
    };
    let origin = report.at(written.name.loc).into();
    Some(Rule {
        name: written.name.text.clone(),
        span,
        dpo: written.dpo.is_some(),
        origin,
        ..Rule::default()
    })
}

fn patterns(parts: &[Part]) -> Vec<Option<Expr>> {
    parts.iter().map(|part| part.pattern().cloned()).collect()
}

fn diagram(
    block: &Block,
    node_labels: Vec<Option<Expr>>,
    edge_labels: Vec<Option<Expr>>,
    report: &Report,
) -> Diagram {
    let node = |(part, label): (&Part, _)| Node {
        name: part.name.clone().unwrap_or_default(),
        label,
        origin: report.at(part.loc).into(),
        label_origin: report.at(part.label_loc()).into(),
        ..Node::default()
    };
    let edge = |(part, label): (&Part, _)| Edge {
        name: part.name.clone(),
        ends: part.ends,
        label,
        origin: report.at(part.loc).into(),
        label_origin: report.at(part.label_loc()).into(),
        ..Edge::default()
    };
    Diagram {
        nodes: block.nodes.list.iter().zip(node_labels).map(node).collect(),
        edges: block.edges.list.iter().zip(edge_labels).map(edge).collect(),
    }
}

/// The copies that `clone` stands for are numbered for each original: `a.1`, `a.2`, ….
fn kept_nodes(copies: &[Copy], form: Form) -> Vec<KeptNode> {
    let mut numbers: FxHashMap<usize, u64> = FxHashMap::default();
    let each = copies.iter().flat_map(|copy| (0..copy.count).map(move |_| copy));
    each.map(|Copy { part, kept, .. }| {
        let mut name = part.name.clone().unwrap_or_default();
        if form == Form::Clone {
            let number = numbers.entry(kept.original).or_default();
            *number += 1;
            name = format!("{name}.{number}");
        }
        KeptNode { name, polarity: part.polarity, kept: *kept }
    })
    .collect()
}

fn unless(written: &tree::Pattern, lhs: &Block, outer: &mut Scope, report: &mut Report) -> Pattern {
    let mut scope = outer.clone();
    let block = Block::gather(&written.block, Role::Unless, report, |label, report| {
        scope.pattern(label, report)
    });
    for (name, alias) in &block.edges.names {
        if let Some(matched) = lhs.edges.names.get(name) {
            let note = "the edges of `unless` are always others than the matched ones";
            report.add(edge_named_twice(name, matched.loc, alias.loc, report).note(note));
        }
    }
    let own = diagram(&block, patterns(&block.nodes.list), patterns(&block.edges.list), report);
    let indices: Vec<usize> =
        own.nodes.iter().map(|node| scope.nodes.insert_full(node.name.clone()).0).collect();
    let mut nodes: Vec<Node> =
        scope.nodes.iter().map(|name| Node { name: name.clone(), ..Node::default() }).collect();
    for (node, &index) in own.nodes.into_iter().zip(&indices) {
        nodes[index] = node;
    }
    let edges = own
        .edges
        .into_iter()
        .map(|edge| Edge { ends: edge.ends.map(|end| indices[end]), ..edge })
        .collect();
    let conditions = scope.clauses(written.condition.as_ref(), report);
    outer.hidden = scope.hidden;
    Pattern {
        outer: outer.nodes.len(),
        conditions,
        origin: report.at(block.loc).into(),
        ..Diagram { nodes, edges }.into()
    }
}

fn check_size(lhs: &Block, unless: &[Pattern], name: Loc, report: &mut Report) -> Option<()> {
    let shared = lhs.nodes.list.len();
    let own_size =
        |unless: &Pattern| unless.nodes.len().saturating_sub(shared) + unless.edges.len() + 1;
    let size = shared + lhs.edges.list.len() + unless.iter().map(own_size).sum::<usize>();
    if size > MAX_PATTERN_SIZE {
        let message = format!(
            "the patterns of this rule have {size} nodes and edges; the limit is {MAX_PATTERN_SIZE}"
        );
        report.add(
            report
                .error(Code::Limit, message, name, "too large")
                .with_help("split it into several rules"),
        );
    }
    (size <= MAX_PATTERN_SIZE).then_some(())
}

fn check_dpo(middle: &Middle, lhs: &Block, dpo: Loc, report: &mut Report) {
    let help =
        "a `dpo` rule keeps an item whole or deletes it; remove `dpo` to clone or to drop edges";
    let after = &report.source.text[dpo.end..];
    let with_space = Loc::new(dpo.start, dpo.end + after.len() - after.trim_start().len());
    let refuse = |problem: Problem, report: &mut Report| {
        report.add(
            problem
                .at(report.at(dpo), "because of this")
                .with_help(help)
                .fix("Remove `dpo`", vec![(with_space, String::new())]),
        );
    };
    let mut reported = FxHashSet::default();
    for (copies, originals) in [(&middle.edges, &lhs.edges), (&middle.nodes, &lhs.nodes)] {
        reported.clear();
        let mut firsts: FxHashMap<usize, Loc> = FxHashMap::default();
        for copy in copies {
            if let Some(first) = firsts.insert(copy.kept.original, copy.part.loc)
                && reported.insert(copy.kept.original)
            {
                let message = format!(
                    "a `dpo` rule cannot clone {}",
                    originals.list[copy.kept.original].title
                );
                let problem =
                    report.error(Code::DpoClones, message, copy.part.loc, "a second copy");
                refuse(problem.at(report.at(first), "the first copy"), report);
            }
        }
    }
    for copy in middle.nodes.iter().filter(|copy| copy.part.polarity != Polarity::BOTH) {
        if reported.insert(copy.kept.original) {
            let message = format!("a `dpo` rule must keep {} with all its edges", copy.part.title);
            refuse(
                report.error(Code::DpoClones, message, copy.part.loc, "this is not `+-`"),
                report,
            );
        }
    }
}

/// An edge that stands in `lhs` and `rhs` but not in K looks kept, and yet loses its label.
fn warn_of_dropped_labels(sides: &Sides, middle: &Middle, variable: &str, report: &mut Report) {
    let (lhs, rhs) = (&sides.lhs.edges.list, &sides.rhs.edges.list);
    let is_kept: FxHashSet<usize> = middle.edges.iter().map(|copy| copy.kept.original).collect();
    let mut taken: FxHashSet<usize> = middle.edges.iter().map(|copy| copy.kept.image).collect();
    let becomes: FxHashSet<(usize, usize)> =
        middle.nodes.iter().map(|copy| (copy.kept.original, copy.kept.image)).collect();
    // Between two sets of clones that go by other names, a new edge does not look like the old one.
    let is_recognizable = |node: usize| {
        let copies = || middle.nodes.iter().filter(|copy| copy.kept.original == node);
        copies().count() == 1
            || copies().any(|copy| copy.part.name == sides.lhs.nodes.list[node].name)
    };
    for (_, old) in lhs
        .iter()
        .enumerate()
        .filter(|(index, edge)| edge.pattern().is_none() && !is_kept.contains(index))
        .filter(|(_, edge)| edge.ends.into_iter().any(is_recognizable))
    {
        let is_twin = |(index, new): &(usize, &Part)| {
            new.label.is_none()
                && !taken.contains(index)
                && (0..2).all(|end| becomes.contains(&(old.ends[end], new.ends[end])))
        };
        let Some((index, new)) = rhs.iter().enumerate().find(is_twin) else { continue };
        taken.insert(index);
        let problem = Problem::warning(Code::LabelDropped, format!("{} is deleted and made again without its label", old.title))
            .at(report.at(new.loc), "a new edge, with no label")
            .at(report.at(old.loc), "this matches an edge with any label, and is not kept")
            .with_help(format!("keep the edge, or write `-{variable}->` on both sides; if no label is what you want, write `-()->` in `rhs`"))
            .fix("Pass the label along", vec![old.relabel(variable), new.relabel(variable)]);
        report.add(problem);
    }
}
