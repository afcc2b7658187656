//! From expressions to code, and from the queries in them to joins.

use regex::Regex;

use super::compile::{Compiler, Scope};
use super::dependency::Dependencies;
use super::matcher::{Kind, Subquery};
use crate::engine::expr::{Code, Faults, Leaf, Operation};
use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
use crate::rule::{Aggregate, BinaryOp, Builtin, Expr, Query};

impl Compiler<'_> {
    /// `faults` is how the code will be run.
    pub fn expression<'r>(
        &mut self,
        expr: &'r Expr,
        scope: &mut Scope<'r>,
        faults: Faults,
    ) -> Code {
        self.expression_at(expr, scope, faults, 1)
    }

    fn expression_at<'r>(
        &mut self,
        expr: &'r Expr,
        scope: &mut Scope<'r>,
        faults: Faults,
        depth: usize,
    ) -> Code {
        let operation = match expr {
            Expr::Const(label) => return Code::Const(label.clone()),
            Expr::Variable(variable) => {
                return scope.variables[variable.slot].clone().expect("the checker saw it bound");
            }
            Expr::Degree(node, side) => return Code::Leaf(Leaf::Degree(scope.nodes[*node], *side)),
            Expr::Name(node) => return Code::Leaf(Leaf::Name(scope.nodes[*node])),
            Expr::Same(nodes) => {
                let ids = nodes.map(|node| Code::Leaf(Leaf::Id(scope.nodes[node])));
                return Code::Apply(Operation::Binary(BinaryOp::Equal), ids.into());
            }
            Expr::Query(query) => return Code::Query(deeper(|| self.query(query, scope, faults))),
            Expr::Any => unreachable!("the checker keeps `_` out of expressions"),
            Expr::Term(head, _) => Operation::Term(head.clone()),
            Expr::Unary(op, _) => Operation::Unary(*op),
            Expr::Binary(op, _) => Operation::Binary(*op),
            Expr::Call(builtin, _) => Operation::Call(*builtin),
        };
        let mut operands = Vec::new();
        for (index, operand) in expr.operands().iter().enumerate() {
            let is_condition = index == 0 && operation == Operation::Call(Builtin::If);
            let faults = if is_condition { Faults::AreFalse } else { faults };
            operands.push(deeper(|| self.expression_at(operand, scope, faults, depth + 1)));
        }
        let code =
            if let (Operation::Call(Builtin::Matches), [_, Code::Const(Label::Symbol(text))]) =
                (&operation, &operands[..])
            {
                let regex = Regex::new(text.as_str()).expect("the checker compiled it");
                Code::Matches(Box::new(operands.swap_remove(0)), Box::new(regex))
            } else if let Operation::Binary(op @ (Add | Subtract | Multiply | Divide | Remainder)) =
                operation
            {
                Code::Arithmetic(op, Box::new([operands.remove(0), operands.remove(0)]))
            } else {
                Code::Apply(operation, operands.into())
            };
        if depth.is_multiple_of(16) { Code::Deep(Box::new(code)) } else { code }
    }

    fn query<'r>(&mut self, query: &'r Query, around: &mut Scope<'r>, faults: Faults) -> usize {
        let reads_alike =
            |index: usize| query.term.is_none() || self.matcher.queries[index].faults == faults;
        if let Some(&(_, index)) =
            around.queries.iter().find(|&&(other, index)| other == query && reads_alike(index))
        {
            self.matcher.queries[index].is_repeated = true;
            return index;
        }
        let index = self.matcher.queries.len();
        let outermost = match self.matcher.joins[around.join].kind {
            Kind::Query(outer) => self.matcher.queries[outer].outermost,
            Kind::Lhs | Kind::Negation | Kind::Each | Kind::Component => index,
        };
        let join = self.matcher.joins.len();
        self.matcher.queries.push(Subquery {
            aggregate: query.aggregate,
            join,
            term: None,
            faults,
            inputs: Vec::new(),
            first: None,
            anchor: None,
            outermost,
            wakes: false,
            is_repeated: false,
            star: None,
        });
        let (mut scope, tests) = self.open(&query.pattern, Kind::Query(index), around);
        let term = query.term.as_ref().map(|term| self.expression(term, &mut scope, faults));
        if query.aggregate == Aggregate::Exists {
            self.set_twins(&query.pattern, &scope, around, &[], |_| false);
        }

        let matcher = &mut self.matcher;
        let mut all =
            term.as_ref().map(|term| Dependencies::of_code(term, matcher)).unwrap_or_default();
        matcher.share(join, &all);
        tests.iter().for_each(|test| all.add_test(test, matcher));
        let ends =
            matcher.joins[join].edges.iter().flat_map(|&edge| matcher.domains[edge].ends).flatten();
        let mut inputs = Vec::new();
        for leaf in ends.map(Leaf::Id).chain(all.leaves) {
            if leaf.reads().is_none_or(|(reg, _)| matcher.domains[reg].owner != join)
                && !inputs.contains(&leaf)
            {
                inputs.push(leaf);
            }
        }
        matcher.close(join, tests);
        let (first, anchor) = matcher.link(join);
        let compiled = &mut matcher.queries[index];
        (compiled.term, compiled.inputs, compiled.first, compiled.anchor) =
            (term, inputs, first, anchor);
        matcher.queries[index].star = matcher.star(index);
        around.queries.push((query, index));
        index
    }
}
