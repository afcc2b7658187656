//! From a written rule to a span with its conditions.

use rustc_hash::FxHashMap;

use super::block::Block;
use super::gather::Gatherer;
use super::kept::{Enclosing, Interface, KeptItem, Sides};
use super::labels::{Form, Labels};
use super::lint;
use super::report::Report;
use super::scope::{Scope, Totals};
use super::section::Section;
use crate::limits::deeper;
use crate::rule::{Diagram, KeptEdge, KeptNode, Pattern, Ranking, Rule, Span};
use crate::syntax::tree;

/// The rule, unless it has errors.
pub fn check(
    written: &tree::Rule,
    strict: bool,
    totals: &mut Totals,
    report: &mut Report,
) -> Option<Rule> {
    let errors = report.error_count();
    let mut scope = Scope::new(totals, written.loc, &written.parameters, report);
    scope.restart(written.name.loc);
    let rule = RuleChecker { name: &written.name.text, strict, scope }.rule(written, None, report);
    rule.filter(|_| report.error_count() == errors)
}

struct RuleChecker<'a> {
    name: &'a str,
    strict: bool,
    scope: Scope<'a>,
}

impl RuleChecker<'_> {
    /// A rule, or an `each` of an enclosing one. `None` after an error that leaves nothing to go on.
    fn rule(
        &mut self,
        written: &tree::Rule,
        enclosing: Option<Enclosing>,
        report: &mut Report,
    ) -> Option<Rule> {
        let errors = report.error_count();
        if let Some(enclosing) = enclosing {
            enclosing.check_own_names(&written.lhs.block, report)?;
        }
        let lhs = self.scope.open_pattern(&written.lhs.block, Section::Lhs, report)?;
        let pattern = self.pattern(written, &lhs, report)?;
        let mut measure = |key: &tree::Expr| {
            lint::word_without_sigil(key, &self.scope, report);
            self.scope.clause(key, report)
        };
        let ranking = written.ranking.as_ref().map(|ranking| Ranking {
            is_most: ranking.is_most,
            keys: ranking.keys.iter().map(&mut measure).collect(),
        });
        let weight = written.weight.as_ref().map(measure);
        let mut rhs = self.scope.rhs(&written.rhs, report);
        if let Some(enclosing) = enclosing {
            self.scope.repeat(enclosing.size(), written.name.loc, report)?;
            enclosing.check_rhs(&mut rhs, &lhs, &self.scope, report);
            rhs.put_inside(&enclosing.rhs.nodes);
        }

        let sides = Sides { lhs: &lhs, rhs: &rhs };
        let (form, interface) = self.interface(written, sides, enclosing, report);
        let diagram = self.right_side(sides, &interface, form, report);
        if report.error_count() == errors {
            if form != Form::Clone {
                lint::dropped_labels(sides, &interface, &self.scope.fresh, report);
            }
            if let Some(enclosing) = enclosing {
                lint::repeated_in_each(sides, &interface, enclosing.lhs, report);
            }
            lint::copies_like_keys(written, &lhs, report);
            lint::never_matches(written, &pattern, self.scope.variables.len(), report);
        }
        let each =
            self.each(written, Enclosing { lhs: &lhs, interface: &interface, rhs: &rhs }, report)?;
        let kept_edge =
            |KeptItem { item, kept, .. }| KeptEdge { name: item.name, ends: item.ends, kept };
        let span = Span {
            lhs: pattern,
            kept_nodes: kept_nodes(&interface.nodes, form),
            kept_edges: interface.edges.into_iter().map(kept_edge).collect(),
            rhs: diagram,
        };
        Some(Rule {
            name: self.name.to_owned(),
            parameters: written.parameters.iter().map(tree::Text::symbol).collect(),
            span,
            dpo: written.dpo.is_some(),
            ranking,
            weight,
            each,
            origin: report.origin(written.name.loc),
        })
    }

    /// L with its conditions.
    fn pattern(
        &mut self,
        written: &tree::Rule,
        lhs: &Block,
        report: &mut Report,
    ) -> Option<Pattern> {
        let unless = written.unless.iter().map(|unless| {
            self.scope.nested(unless, Section::Unless, report, |_, block, report| {
                lint::repeated_in_unless(block, lhs, report)
            })
        });
        let unless = unless.map(|nested| Some(nested?.0)).collect::<Option<_>>()?;
        let conditions = self.scope.conditions(&written.lhs.condition, report);
        Some(Pattern { conditions, unless, ..lhs.pattern(report) })
    }

    /// K, however the rule gives it.
    fn interface(
        &mut self,
        written: &tree::Rule,
        sides: Sides,
        enclosing: Option<Enclosing>,
        report: &mut Report,
    ) -> (Form, Interface) {
        let errors = report.error_count();
        let (form, interface) = match &written.middle {
            tree::Middle::Inferred => {
                let outer = enclosing.map(|enclosing| enclosing.outer_copies(sides.lhs));
                (Form::Inferred, sides.infer(outer.unwrap_or_default(), report))
            }
            tree::Middle::Clone(lines) => {
                (Form::Clone, sides.count(lines, &mut self.scope.totals.copies_left, report))
            }
            tree::Middle::Keep(block) => {
                let (mark, scope, lower) =
                    (self.scope.mark(), &mut self.scope, Scope::pattern_label);
                let keep = Gatherer { section: Section::Keep, scope, label: lower, value: lower }
                    .gather(block, report);
                self.scope.leave(mark);
                (Form::Keep, sides.follow(&keep, report))
            }
        };
        // With a copy missing, these would only find the same fault again.
        if report.error_count() == errors {
            sides.check_undirected(&interface, report);
            sides.check_overlaps(&interface, report);
        }
        if let Some(dpo) = written.dpo {
            sides.check_dpo(&interface, dpo, report);
        }
        (form, interface)
    }

    /// R, with the labels that it inherits.
    fn right_side(
        &self,
        Sides { lhs, rhs }: Sides,
        interface: &Interface,
        form: Form,
        report: &mut Report,
    ) -> Diagram {
        let (strict, variable) = (self.strict, &self.scope.fresh);
        let mut labels = |lhs, copies, rhs, outer, erasure| {
            Labels { lhs, copies, rhs, outer, form, strict, variable, erasure }.check(report)
        };
        let nodes = labels(
            &lhs.nodes.list,
            &interface.nodes[interface.outer..],
            &rhs.nodes.list,
            rhs.outer,
            ": _",
        );
        let edges = labels(&lhs.edges.list, &interface.edges, &rhs.edges.list, 0, "-_->");
        let mut diagram = rhs.diagram(nodes, edges, report);
        // A `<->` may be written either way round.
        for edge in interface.edges.iter().filter(|edge| edge.item.is_undirected) {
            diagram.edges[edge.kept.image].ends =
                edge.item.ends.map(|end| interface.nodes[end].kept.image);
        }
        diagram
    }

    fn each(
        &mut self,
        written: &tree::Rule,
        enclosing: Enclosing,
        report: &mut Report,
    ) -> Option<Vec<Rule>> {
        let is_clone = matches!(written.middle, tree::Middle::Clone(_));
        if let Some(each) = written.each.first().filter(|_| is_clone || written.dpo.is_some()) {
            let (keyword, help) = match is_clone {
                true => (
                    "clone",
                    "say which copies there are with `keep` instead, so that the `each` can name them",
                ),
                false => (
                    "dpo",
                    "remove `dpo`; a `where` on `@indeg` and `@outdeg` can demand that a node has no other edges",
                ),
            };
            report.misplaced(
                format!("a `{keyword}` rule cannot have an `each`"),
                each.name.loc,
                help,
            );
            return None;
        }
        let check = |each: &tree::Rule| {
            let mark = self.scope.mark();
            let rule = deeper(|| self.rule(each, Some(enclosing), report));
            self.scope.leave(mark);
            rule
        };
        written.each.iter().map(check).collect()
    }
}

/// The copies that `clone` stands for are numbered for each original: `a.1`, `a.2`, ….
fn kept_nodes(copies: &[KeptItem], form: Form) -> Vec<KeptNode> {
    let mut numbers: FxHashMap<usize, u64> = FxHashMap::default();
    let each = copies.iter().flat_map(|copy| (0..copy.count).map(move |_| copy));
    each.map(|KeptItem { item, kept, .. }| {
        let mut name = item.name.clone().unwrap_or_default();
        if form == Form::Clone {
            let number = numbers.entry(kept.original).or_default();
            *number += 1;
            name = format!("{name}.{number}");
        }
        KeptNode { name, polarity: item.polarity, kept: *kept }
    })
    .collect()
}
