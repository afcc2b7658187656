//! Blocks and expressions, each of which can hold the other.

use super::builder::{Builder, Built, Children, Pair};
use crate::diagnostic::{Code, Loc, Problem};
use crate::graph::{Label, Symbol};
use crate::limits::{MAX_NESTING, deeper};
use crate::rule::{Polarity, UnaryOp};
use crate::syntax::grammar::Rule as G;
use crate::syntax::literal;
use crate::syntax::nesting::too_deep;
use crate::syntax::operators::{CONNECTIVES, MODALITIES, NEGATE_LEVEL, NOT_LEVEL, OPERATORS};
use crate::syntax::tree::*;

impl Builder<'_> {
    pub(super) fn pattern(&self, pair: Pair, depth: usize) -> Built<Pattern> {
        let loc = self.loc(&pair);
        let mut children = Children::of(pair);
        let block = self.block(children.next(), depth)?;
        let condition =
            children.after(G::kw_where).map(|expr| self.expr(expr, depth)).transpose()?;
        Ok(Pattern { block, condition, loc })
    }

    pub(super) fn block(&self, pair: Pair, depth: usize) -> Built<Block> {
        let loc = self.loc(&pair);
        let chains = Children::of(pair).all(G::chain).map(|chain| self.chain(chain, depth));
        Ok(Block { chains: chains.collect::<Built<_>>()?, loc })
    }

    fn chain(&self, pair: Pair, depth: usize) -> Built<Chain> {
        let mut chain = Chain { nodes: Vec::new(), arrows: Vec::new(), loc: self.loc(&pair) };
        let mut tilde = None;
        for child in pair.into_inner() {
            match child.as_rule() {
                G::node => chain.nodes.push(self.node(child, depth)?),
                G::arrow => chain.arrows.push(self.arrow(child, depth)?),
                _ => tilde = tilde.or(Some(self.loc(&child))),
            }
        }
        match tilde.zip(chain.arrows.first()) {
            None => Ok(chain),
            Some((tilde, arrow)) => {
                Err(Problem::error(Code::Syntax, "`~` stands on a line of its own")
                    .at(self.source.at(tilde), "not allowed here")
                    .at(self.source.at(arrow.loc), "in one chain with this arrow")
                    .with_help(
                        "write the edges, and then which nodes may coincide: `a -> b;  a ~ b`",
                    ))
            }
        }
    }

    fn node(&self, pair: Pair, depth: usize) -> Built<Node> {
        let loc = self.loc(&pair);
        let mut children = Children::of(pair);
        let members = std::iter::from_fn(|| children.take(G::member));
        let members = members.map(|member| self.member(member)).collect::<Built<_>>()?;
        let (label, attributes) = self.contents(children, depth)?;
        Ok(Node { members, label, attributes, loc })
    }

    fn arrow(&self, pair: Pair, depth: usize) -> Built<Arrow> {
        let (loc, written) = (self.loc(&pair), pair.as_str());
        let mut children = Children::of(pair);
        let names = std::iter::from_fn(|| children.take(G::name));
        let names = names.map(|name| self.name(name)).collect::<Built<_>>()?;
        let (label, attributes) = self.contents(children, depth)?;
        let walk = match written.as_bytes().last() {
            Some(b'+') => Some(Walk::OneOrMore),
            Some(b'*') => Some(Walk::NoneOrMore),
            _ => None,
        };
        Ok(Arrow { names, label, attributes, is_undirected: written.starts_with('<'), walk, loc })
    }

    /// What follows the names of a node or an edge.
    fn contents(
        &self,
        mut children: Children,
        depth: usize,
    ) -> Built<(Option<Expr>, Option<Attributes>)> {
        let label = children.take(G::label).map(|label| self.label(label, depth)).transpose()?;
        let attributes = children.take(G::attributes).map(|list| self.attributes(list, depth));
        Ok((label, attributes.transpose()?))
    }

    fn attributes(&self, pair: Pair, depth: usize) -> Built<Attributes> {
        let mut list =
            Attributes { entries: Vec::new(), spreads: Vec::new(), loc: self.loc(&pair) };
        for entry in pair.into_inner() {
            let rule = entry.as_rule();
            let mut children = Children::of(entry);
            if rule == G::spread {
                list.spreads.push(self.name(children.after_next())?);
            } else if rule == G::attribute {
                let key = self.text(Children::of(children.next()).next())?;
                list.entries.push((key, self.label(children.after_next(), depth)?));
            }
        }
        Ok(list)
    }

    pub(super) fn member(&self, pair: Pair) -> Built<Member> {
        let mut children = Children::of(pair);
        let name = self.name(children.next())?;
        let marks = children.take(G::marks).map(|marks| {
            let has = |mark| marks.as_str().contains([mark, '±']);
            (Polarity { plus: has('+'), minus: has('-') }, self.loc(&marks))
        });
        Ok(Member { name, marks })
    }

    pub(super) fn name(&self, pair: Pair) -> Built<Name> {
        let loc = self.loc(&pair);
        let mut children = Children::of(pair);
        let base = children.next();
        let is_word = base.as_rule() == G::word;
        let copy = children.0.next().map(|copy| self.text(copy)).transpose()?;
        Ok(Name { base: self.text(base)?, is_word, copy, loc })
    }

    fn label(&self, pair: Pair, depth: usize) -> Built<Expr> {
        let pair = if pair.as_rule() == G::label { Children::of(pair).next() } else { pair };
        let (loc, rule, written) = (self.loc(&pair), pair.as_rule(), pair.as_str());
        let mut children = Children::of(pair);
        let kind = match rule {
            G::variable => ExprKind::Variable(Symbol::new(&literal::word(&written[1..]))),
            G::wildcard => ExprKind::Wildcard,
            G::nothing => ExprKind::Atom(Label::None),
            G::number => ExprKind::Atom(self.number(written, loc)?),
            G::group | G::subformula => {
                ExprKind::Group(Box::new(self.expr(children.next(), depth + 1)?))
            }
            G::call => self.builtin(children, depth + 1)?,
            _ => {
                let head = self.text(children.next())?;
                let args = children.all(G::expr).map(|arg| self.expr(arg, depth + 1));
                match args.collect::<Built<Vec<_>>>()? {
                    args if args.is_empty() => {
                        ExprKind::Atom(Label::Symbol(Symbol::new(&head.text)))
                    }
                    args => ExprKind::Term(head, args),
                }
            }
        };
        Ok(Expr { kind, loc })
    }

    fn number(&self, written: &str, loc: Loc) -> Built<Label> {
        literal::number(written).ok_or_else(|| {
            Problem::error(Code::Syntax, "this number does not fit in 64 bits")
                .at(self.source.at(loc), "out of range")
                .with_help("put it in quotes to keep it as text")
        })
    }

    fn builtin(&self, mut children: Children, depth: usize) -> Built<ExprKind> {
        let name = self.text(children.next())?;
        let mut args = Vec::new();
        for child in children.0 {
            if child.as_rule() == G::pattern {
                let pattern = deeper(|| self.pattern(child, depth))?;
                return Ok(ExprKind::Query(Box::new(Query { name, term: args.pop(), pattern })));
            } else if child.as_rule() == G::expr {
                args.push(self.expr(child, depth)?);
            }
        }
        Ok(ExprKind::Call(name, args))
    }

    /// An expression or a formula.
    pub fn expr(&self, pair: Pair, depth: usize) -> Built<Expr> {
        let operators = pair.clone().into_inner().filter(|child| !is_operand(child)).count();
        if depth + operators > MAX_NESTING {
            return Err(too_deep(self.source, self.loc(&pair)));
        }
        deeper(|| self.operation(&mut Children::of(pair), 0, depth + operators))
    }

    /// Reads operands for as long as the operators between them bind at least as tightly as `level`.
    fn operation(&self, children: &mut Children, level: u8, depth: usize) -> Built<Expr> {
        let mut left = self.prefixed(children, depth)?;
        while let Some(infix) = children.0.peek().map(Pair::as_str) {
            let operator = OPERATORS.iter().find(|it| it.1 == infix && it.2 >= level);
            let connective = CONNECTIVES.iter().find(|it| it.1 == infix && it.2 >= level);
            // Operators group to the left, and connectives to the right.
            let Some(right_level) = operator.map(|it| it.2 + 1).or(connective.map(|it| it.2))
            else {
                break;
            };
            children.next();
            let right = deeper(|| self.operation(children, right_level, depth))?;
            let (loc, operands) = (left.loc.to(right.loc), Box::new([left, right]));
            let kind = match connective {
                Some(connective) => ExprKind::Connected(connective.0, operands),
                None => ExprKind::Binary(operator.expect("it is one or the other").0, operands),
            };
            left = Expr { kind, loc };
        }
        Ok(left)
    }

    fn prefixed(&self, children: &mut Children, depth: usize) -> Built<Expr> {
        let first = children.next();
        if is_operand(&first) {
            return self.label(first, depth);
        }
        let is_minus = first.as_rule() == G::negate;
        let level = if is_minus { NEGATE_LEVEL } else { NOT_LEVEL };
        let operand = Box::new(deeper(|| self.operation(children, level, depth))?);
        let loc = self.loc(&first).to(operand.loc);
        let kind = match MODALITIES.iter().find(|(_, word)| *word == first.as_str()) {
            Some(&(modality, _)) => ExprKind::Modal(modality, operand),
            None if is_minus => ExprKind::Unary(UnaryOp::Negate, operand),
            None => ExprKind::Unary(UnaryOp::Not, operand),
        };
        Ok(Expr { kind, loc })
    }
}

fn is_operand(pair: &Pair) -> bool {
    matches!(pair.as_rule(), G::label | G::subformula)
}
