//! From a rule's patterns to registers and tests.

use super::dependency::Dependencies;
use super::domain::Domain;
use super::matcher::{Join, JoinId, Kind, Matcher, Path};
use super::shape::Shape;
use super::symmetry::twins;
use super::test::Test;
use crate::engine::expr::{Code, Faults, Field, Keys, Leaf, Reg, Source};
use crate::engine::settings::Tuning;
use crate::graph::{Aspects, Bits, Label, Sort};
use crate::limits::deeper;
use crate::rule::{Attribute, Edge, Element, Expr, Pattern, Query, Rule};

pub struct Compiler<'k> {
    pub matcher: Matcher,
    pub keys: &'k mut Keys,
}

/// What the names at some point of a rule are compiled to.
#[derive(Clone, Default)]
pub struct Scope<'r> {
    pub join: JoinId,
    pub nodes: Vec<Reg>,
    /// Those of the enclosing `lhs`s, outermost first.
    pub edges: Vec<Reg>,
    /// By slot.
    pub(super) variables: Vec<Option<Code>>,
    /// The registers that are bound there.
    pub(super) bound: Bits,
    /// The queries that have been compiled in just this scope.
    pub(super) queries: Vec<(&'r Query, usize)>,
}

/// Some of the registers of L, to be matched by themselves.
#[derive(Clone, Default, PartialEq)]
pub struct Focus {
    pub regs: Vec<Reg>,
    /// Whether to ask only what each item must be by itself, and leave out `where` and `unless`.
    pub is_loose: bool,
    /// Whether it has keys of its own, which are its share of the rule's.
    pub shares_keys: bool,
}

impl Scope<'_> {
    /// The scope round a rule: its parameters, each with its value if that is always the same.
    pub fn of_parameters(constants: &[Option<Label>]) -> Self {
        let code = |(slot, constant): (usize, &Option<Label>)| {
            Some(constant.clone().map_or(Code::Leaf(Leaf::Argument(slot)), Code::Const))
        };
        Scope { variables: constants.iter().enumerate().map(code).collect(), ..Scope::default() }
    }
}

impl<'k> Compiler<'k> {
    pub fn new(keys: &'k mut Keys, tuning: Tuning) -> Self {
        let (domains, joins, components, lookups, paths, queries, overlaps) = Default::default();
        Compiler {
            matcher: Matcher {
                domains,
                joins,
                components,
                lookups,
                paths,
                queries,
                overlaps,
                tuning,
            },
            keys,
        }
    }

    pub fn finish(mut self) -> Matcher {
        self.matcher.domains.iter_mut().for_each(Domain::make_sieve);
        self.matcher
    }

    /// Compiles the `lhs` of a rule, which must come first, or of an `each`. Given a `piece`, the join
    /// binds only those registers, and finds at least what they hold in every match.
    pub fn rule<'r>(
        &mut self,
        rule: &'r Rule,
        around: &Scope<'r>,
        piece: Option<&Focus>,
    ) -> Scope<'r> {
        let (lhs, kind) =
            (&rule.span.lhs, if self.matcher.joins.is_empty() { Kind::Lhs } else { Kind::Each });
        let (mut scope, mut tests) = self.open(lhs, kind, around);
        let id = scope.join;
        if let Some(piece) = piece {
            let join = &mut self.matcher.joins[id];
            (join.regs, join.left_out) = join.regs.iter().partition(|reg| piece.regs.contains(reg));
            join.is_loose = piece.is_loose;
        }
        let copies = rule.span.node_copies();
        let must_not_dangle = |node: usize| rule.dpo && copies[node].is_empty();
        for node in (0..lhs.nodes.len()).filter(|&node| must_not_dangle(node)) {
            let ends = lhs.edges.iter().flat_map(|edge| edge.ends).filter(|&end| end == node);
            let domain = &mut self.matcher.domains[scope.nodes[node]];
            domain.exact_incidences = Some(ends.count() as u32);
            domain.tested |= Aspects::DEGREE;
        }

        let keys: Vec<&Expr> =
            rule.ranking.iter().flat_map(|ranking| &ranking.keys).map(|key| &key.expr).collect();
        let weight = rule.weight.as_ref().map(|weight| &weight.expr);
        let mut key_codes: Vec<Code> =
            keys.iter().map(|key| self.expression(key, &mut scope, Faults::AreErrors)).collect();
        if let Some(piece) = piece.filter(|piece| piece.shares_keys) {
            key_codes = self.matcher.keys_within(&key_codes, &piece.regs).expect("it was cut so");
        }
        let weight_code =
            weight.map(|weight| self.expression(weight, &mut scope, Faults::AreErrors));
        tests.extend(weight_code.clone().map(Test::Positive));
        for unless in lhs.unless.iter().filter(|_| !piece.is_some_and(|piece| piece.is_loose)) {
            let (inner, inner_tests) = self.open(unless, Kind::Negation, &scope);
            self.set_twins(unless, &inner, &scope, &[], |_| false);
            tests.extend(self.matcher.close_negation(inner.join, inner_tests));
        }
        if piece.is_none() {
            let others: Vec<&Expr> = keys.into_iter().chain(weight).collect();
            self.set_twins(lhs, &scope, around, &others, must_not_dangle);
        }

        let mut of_keys = Dependencies::default();
        key_codes.iter().for_each(|key| of_keys.add_code(key, &self.matcher));
        let of_weight = weight_code
            .as_ref()
            .map(|code| Dependencies::of_code(code, &self.matcher))
            .unwrap_or_default();
        self.matcher.share(id, &of_keys);
        if !of_weight.regs().is_empty() {
            self.matcher.share(id, &of_weight);
        }
        let join = &mut self.matcher.joins[id];
        (join.keys, join.key_regs) = (key_codes, of_keys.regs());
        (join.weight, join.weight_regs) = (weight_code, of_weight.regs());
        join.is_most = rule.ranking.as_ref().is_some_and(|ranking| ranking.is_most);
        self.matcher.close(id, tests);
        scope
    }

    /// Starts a join: gives a pattern's items their registers, and compiles its demands and its `where`.
    pub(super) fn open<'r>(
        &mut self,
        pattern: &'r Pattern,
        kind: Kind,
        around: &Scope<'r>,
    ) -> (Scope<'r>, Vec<Test>) {
        let (id, first) = (self.matcher.joins.len(), self.matcher.domains.len());
        self.matcher.joins.push(Join {
            id,
            kind,
            parent: around.join,
            given: around.bound.clone(),
            ..Join::default()
        });
        let mut scope = Scope { join: id, queries: Vec::new(), ..around.clone() };
        let mut tests = Vec::new();
        for (index, node) in pattern.nodes.iter().enumerate() {
            if index >= around.nodes.len() {
                scope.nodes.push(self.matcher.domains.len());
                self.matcher.domains.push(Domain { owner: id, ..Domain::default() });
            }
            self.demand(scope.nodes[index], &node.label, &node.attributes, &mut scope, &mut tests);
        }
        for pair in &pattern.overlaps {
            let [a, b] = pair.map(|node| scope.nodes[node]);
            if a.max(b) >= first {
                self.matcher.overlaps.insert([a.min(b), a.max(b)]);
            }
        }
        let edges: Vec<Reg> =
            pattern.edges.iter().map(|edge| self.edge(edge, &mut scope, &mut tests)).collect();
        let regs: Vec<Reg> = (first..self.matcher.domains.len()).collect();
        scope.edges.extend(&edges);
        regs.iter().for_each(|&reg| _ = scope.bound.insert(reg as u32));

        let mut paths = Vec::new();
        for path in &pattern.paths {
            let mut own_tests = Vec::new();
            let reg = self.edge(&path.edge, &mut scope, &mut own_tests);
            own_tests.into_iter().for_each(|test| self.matcher.restrict(reg, test));
            paths.push(self.matcher.paths.len());
            tests.push(Test::Walk(self.matcher.paths.len()));
            self.matcher.paths.push(Path { reg, may_be_empty: path.may_be_empty });
        }
        let join = &mut self.matcher.joins[id];
        (join.regs, join.nodes, join.edges, join.paths) = (regs, scope.nodes.clone(), edges, paths);
        for clause in &pattern.conditions {
            tests.push(Test::Holds(self.expression(&clause.expr, &mut scope, Faults::AreFalse)));
        }
        (scope, tests)
    }

    pub(super) fn set_twins(
        &mut self,
        pattern: &Pattern,
        scope: &Scope,
        around: &Scope,
        others: &[&Expr],
        caste: impl Fn(usize) -> bool,
    ) {
        let join = &mut self.matcher.joins[scope.join];
        let is_bound = |slot: usize| around.variables.get(slot).is_some_and(Option::is_some);
        let reg = |element: Element| match element {
            Element::Node(node) => join.nodes[node],
            Element::Edge(edge) => join.edges[edge],
        };
        join.twins = twins(pattern, others, is_bound, caste)
            .into_iter()
            .map(|set| set.into_iter().map(reg).collect())
            .collect();
    }

    fn edge(&mut self, edge: &Edge, scope: &mut Scope, tests: &mut Vec<Test>) -> Reg {
        let (reg, ends) = (self.matcher.domains.len(), edge.ends.map(|end| scope.nodes[end]));
        self.matcher.domains.push(Domain {
            ends: Some(ends),
            is_undirected: edge.is_undirected,
            may_be_loop: !self.matcher.must_differ(ends[0], ends[1]),
            owner: scope.join,
            ..Domain::default()
        });
        self.demand(reg, &edge.label, &edge.attributes, scope, tests);
        reg
    }

    fn demand(
        &mut self,
        reg: Reg,
        label: &Option<Expr>,
        attributes: &[Attribute],
        scope: &mut Scope,
        tests: &mut Vec<Test>,
    ) {
        let sort: Sort = self.matcher.domains[reg].sort();
        let mut fit = |source: Source, pattern: &Expr, is_attribute: bool| {
            let mut equations = Vec::new();
            let shape = shape(
                pattern,
                &mut Vec::new(),
                &|path| Field { reg, source, path: path.into() },
                scope,
                &mut equations,
            );
            // An absent attribute reads as `()`, which only that very pattern asks for.
            let must_be_there = is_attribute && matches!(pattern, Expr::Any | Expr::Variable(_));
            let shapes = must_be_there.then_some(Shape::Present).into_iter().chain([shape]);
            tests.extend(
                shapes
                    .filter(|shape| *shape != Shape::Any)
                    .map(|shape| Test::Fits(Field::whole(reg, source), shape)),
            );
            tests.append(&mut equations);
        };
        label.iter().for_each(|label| fit(Source::label_of(sort), label, false));
        for Attribute { key, value, .. } in attributes {
            fit(Source::Attribute(self.keys.id(sort, key)), value, true);
        }
    }
}

/// The shape of a label pattern. Binds each new variable to its field, and ties the others to theirs.
fn shape(
    pattern: &Expr,
    path: &mut Vec<u32>,
    field: &impl Fn(&[u32]) -> Field,
    scope: &mut Scope,
    equations: &mut Vec<Test>,
) -> Shape {
    match pattern {
        Expr::Const(label) => Shape::Exactly(label.clone()),
        Expr::Any => Shape::Any,
        Expr::Variable(variable) => {
            scope.variables.resize(scope.variables.len().max(variable.slot + 1), None);
            let here = Code::Leaf(Leaf::Field(field(path)));
            match &mut scope.variables[variable.slot] {
                Some(Code::Const(label)) => return Shape::Exactly(label.clone()),
                Some(first) => equations.push(Test::Same([first.clone(), here])),
                unbound => *unbound = Some(here),
            }
            Shape::Any
        }
        Expr::Term(head, args) => {
            let arg = |(index, arg): (usize, &Expr)| {
                path.push(index as u32);
                let shape = deeper(|| shape(arg, path, field, scope, equations));
                path.pop();
                shape
            };
            Shape::Term(head.clone(), args.iter().enumerate().map(arg).collect())
        }
        Expr::Degree(..)
        | Expr::Name(_)
        | Expr::Same(_)
        | Expr::Unary(..)
        | Expr::Binary(..)
        | Expr::Call(..)
        | Expr::Query(_) => {
            unreachable!("the checker lets no pattern compute")
        }
    }
}
