//! From the grammar's pairs to the tree.

use std::iter::Peekable;
use std::sync::Arc;

use pest::iterators::Pairs;

use super::literal;
use super::parse::{Rule as G, too_deep};
use super::spelling::{NEGATE_LEVEL, NOT_LEVEL, OPERATORS};
use super::tree::*;
use crate::diagnostic::{Code, Loc, Problem, Source};
use crate::graph::{Label, Symbol};
use crate::limits::MAX_NESTING;
use crate::rule::{Polarity, UnaryOp};

type Pair<'a> = pest::iterators::Pair<'a, G>;
type Built<T> = Result<T, Problem>;

/// The children of a pair, taken in the order that the grammar promises.
struct Parts<'a>(Peekable<Pairs<'a, G>>);

impl<'a> Parts<'a> {
    fn of(pair: Pair<'a>) -> Self {
        Parts(pair.into_inner().peekable())
    }

    fn next(&mut self) -> Pair<'a> {
        self.0.next().expect("the grammar has a part here")
    }

    /// The part after the next, which is a keyword or punctuation.
    fn after_next(&mut self) -> Pair<'a> {
        self.next();
        self.next()
    }

    fn take(&mut self, rule: G) -> Option<Pair<'a>> {
        self.0.next_if(|pair| pair.as_rule() == rule)
    }

    /// The part after this keyword, if the keyword is next.
    fn after(&mut self, keyword: G) -> Option<Pair<'a>> {
        self.take(keyword).map(|_| self.next())
    }

    /// All remaining parts of one kind.
    fn all(self, rule: G) -> impl Iterator<Item = Pair<'a>> {
        self.0.filter(move |pair| pair.as_rule() == rule)
    }
}

pub struct Builder<'a> {
    pub source: &'a Arc<Source>,
    /// Where in the source the parsed text starts.
    pub offset: usize,
}

impl Builder<'_> {
    fn loc(&self, pair: &Pair) -> Loc {
        Loc::new(self.offset + pair.as_span().start(), self.offset + pair.as_span().end())
    }

    pub fn item(&self, pair: Pair) -> Built<Item> {
        let (loc, rule) = (self.loc(&pair), pair.as_rule());
        let mut parts = Parts::of(pair);
        let kind = match rule {
            G::use_item => ItemKind::Use(self.text(parts.after_next())?),
            G::graph_item => {
                let name = self.text(parts.after_next())?;
                let body = match parts.after(G::kw_from) {
                    Some(path) => GraphBody::File(self.text(path)?),
                    None => GraphBody::Block(self.block(parts.next())?),
                };
                ItemKind::Graph(name, body)
            }
            G::program_item => {
                let name = self.text(parts.after_next())?;
                let empty = Program {
                    kind: ProgramKind::Sequence(Vec::new()),
                    loc: Loc::point(loc.end - 1),
                };
                let body = parts
                    .all(G::sequence)
                    .next()
                    .map_or(Ok(empty), |body| self.program(body, 0))?;
                ItemKind::Program(name, body)
            }
            G::expect_item => ItemKind::Expect(Expect {
                program: self.program(parts.after_next(), 0)?,
                host: self.graph_ref(parts.after_next())?,
                result: parts.after(G::kw_gives).map(|graph| self.graph_ref(graph)).transpose()?,
            }),
            _ => ItemKind::Rule(Box::new(self.rule(parts)?)),
        };
        Ok(Item { kind, loc })
    }

    fn text(&self, pair: Pair) -> Built<Text> {
        let (loc, written) = (self.loc(&pair), pair.as_str());
        let text = match pair.as_rule() {
            G::string => literal::unescape(&written[1..written.len() - 1]).map_err(|at| {
                Problem::error(Code::Syntax, "this escape is not a Unicode character")
                    .at(
                        self.source.at(Loc::new(loc.start + at + 1, loc.start + at + 3)),
                        "out of range",
                    )
                    .with_help("`\\u{…}` takes a code point up to 10FFFF, outside D800 to DFFF")
            })?,
            _ => literal::word(written),
        };
        Ok(Text { text: text.into_owned(), loc })
    }

    fn graph_ref(&self, pair: Pair) -> Built<GraphRef> {
        match pair.as_rule() {
            G::block => self.block(pair).map(GraphRef::Block),
            _ => self.text(pair).map(GraphRef::Name),
        }
    }

    fn rule(&self, mut parts: Parts) -> Built<Rule> {
        let dpo = parts.take(G::kw_dpo).map(|pair| self.loc(&pair));
        let name = self.text(parts.after_next())?;
        parts.take(G::open_brace);
        let lhs = self.pattern(parts.after_next())?;
        let unless = std::iter::from_fn(|| parts.after(G::kw_unless));
        let unless = unless.map(|pattern| self.pattern(pattern)).collect::<Built<_>>()?;
        let middle = if let Some(block) = parts.after(G::kw_keep) {
            Middle::Keep(self.block(block)?)
        } else if let Some(block) = parts.after(G::kw_clone) {
            let lines = Parts::of(block).all(G::clone_line).map(|line| self.clone_line(line));
            Middle::Clone(lines.collect::<Built<_>>()?)
        } else {
            Middle::Inferred
        };
        Ok(Rule { dpo, name, lhs, unless, middle, rhs: self.block(parts.after_next())? })
    }

    fn pattern(&self, pair: Pair) -> Built<Pattern> {
        let mut parts = Parts::of(pair);
        let block = self.block(parts.next())?;
        let condition = parts.after(G::kw_where).map(|expr| self.expr(expr, 0)).transpose()?;
        Ok(Pattern { block, condition })
    }

    fn clone_line(&self, pair: Pair) -> Built<CloneLine> {
        let loc = self.loc(&pair);
        let mut parts = Parts::of(pair);
        let (from, to) = (self.member(parts.next())?, self.name(parts.after_next())?);
        let count = parts.take(G::digits).map(|digits| (count(&digits), self.loc(&digits)));
        Ok(CloneLine { from, to, count, loc })
    }

    fn block(&self, pair: Pair) -> Built<Block> {
        let loc = self.loc(&pair);
        let chains = Parts::of(pair).all(G::chain).map(|chain| self.chain(chain));
        Ok(Block { chains: chains.collect::<Built<_>>()?, loc })
    }

    fn chain(&self, pair: Pair) -> Built<Chain> {
        let mut chain = Chain { nodes: Vec::new(), arrows: Vec::new() };
        for part in pair.into_inner() {
            let (loc, is_node) = (self.loc(&part), part.as_rule() == G::node);
            let mut parts = Parts::of(part);
            let members =
                std::iter::from_fn(|| parts.take(G::member)).map(|member| self.member(member));
            let members = members.collect::<Built<_>>()?;
            let names = std::iter::from_fn(|| parts.take(G::name)).map(|name| self.name(name));
            let names = names.collect::<Built<_>>()?;
            let label = parts.take(G::label).map(|label| self.label(label, 0)).transpose()?;
            if is_node {
                chain.nodes.push(Node { members, label, loc });
            } else {
                chain.arrows.push(Arrow { names, label, loc });
            }
        }
        Ok(chain)
    }

    fn member(&self, pair: Pair) -> Built<Member> {
        let mut parts = Parts::of(pair);
        let name = self.name(parts.next())?;
        let marks = parts.take(G::marks).map(|marks| {
            let text = marks.as_str();
            (
                Polarity { plus: text.contains(['+', '±']), minus: text.contains(['-', '±']) },
                self.loc(&marks),
            )
        });
        Ok(Member { name, marks })
    }

    fn name(&self, pair: Pair) -> Built<Name> {
        let loc = self.loc(&pair);
        let mut parts = Parts::of(pair);
        let base = parts.next();
        let is_word = base.as_rule() == G::word;
        let copy = parts.0.next().map(|copy| self.text(copy)).transpose()?;
        Ok(Name { base: self.text(base)?, is_word, copy, loc })
    }

    fn label(&self, pair: Pair, depth: usize) -> Built<Expr> {
        let pair = Parts::of(pair).next();
        let (loc, rule, written) = (self.loc(&pair), pair.as_rule(), pair.as_str());
        let mut parts = Parts::of(pair);
        let args = |parts: Parts| {
            parts.all(G::expr).map(|arg| self.expr(arg, depth + 1)).collect::<Built<Vec<_>>>()
        };
        let kind = match rule {
            G::variable => ExprKind::Variable(Symbol::new(&literal::word(&written[1..]))),
            G::wildcard => ExprKind::Wildcard,
            G::nothing => ExprKind::Atom(Label::None),
            G::number => ExprKind::Atom(literal::number(written).ok_or_else(|| {
                Problem::error(Code::Syntax, "this number does not fit in 64 bits")
                    .at(self.source.at(loc), "out of range")
                    .with_help("put it in quotes to keep it as text")
            })?),
            G::group => ExprKind::Group(Box::new(self.expr(parts.next(), depth + 1)?)),
            G::call => ExprKind::Call(self.text(parts.next())?, args(parts)?),
            _ => match (Symbol::new(&self.text(parts.next())?.text), args(parts)?) {
                (symbol, args) if args.is_empty() => ExprKind::Atom(Label::Symbol(symbol)),
                (head, args) => ExprKind::Term(head, args),
            },
        };
        Ok(Expr { kind, loc })
    }

    fn expr(&self, pair: Pair, depth: usize) -> Built<Expr> {
        let operators = Parts::of(pair.clone()).0.filter(|part| part.as_rule() != G::label).count();
        if depth + operators > MAX_NESTING {
            return Err(too_deep(self.source, self.loc(&pair)));
        }
        self.operation(&mut Parts::of(pair), 0, depth + operators)
    }

    /// Reads operands for as long as the operators between them bind at least as tightly as `level`.
    fn operation(&self, parts: &mut Parts, level: u8, depth: usize) -> Built<Expr> {
        let first = parts.next();
        let mut left = if first.as_rule() == G::label {
            self.label(first, depth)?
        } else {
            let is_not = first.as_rule() == G::not;
            let (op, level) =
                if is_not { (UnaryOp::Not, NOT_LEVEL) } else { (UnaryOp::Negate, NEGATE_LEVEL) };
            let operand = crate::limits::deeper(|| self.operation(parts, level, depth))?;
            Expr {
                loc: self.loc(&first).to(operand.loc),
                kind: ExprKind::Unary(op, Box::new(operand)),
            }
        };
        while let Some(&(op, _, tightness)) = parts.0.peek().and_then(|infix| {
            OPERATORS
                .iter()
                .find(|(_, text, tightness)| *text == infix.as_str() && *tightness >= level)
        }) {
            parts.next();
            let right = self.operation(parts, tightness + 1, depth)?;
            left = Expr {
                loc: left.loc.to(right.loc),
                kind: ExprKind::Binary(op, Box::new([left, right])),
            };
        }
        Ok(left)
    }

    pub fn program(&self, pair: Pair, depth: usize) -> Built<Program> {
        let (loc, rule, written) = (self.loc(&pair), pair.as_rule(), pair.as_str());
        let mut parts = Parts::of(pair);
        let nested = |pair: Pair| self.program(pair, depth).map(Box::new);
        let kind = match rule {
            G::kw_skip => ProgramKind::Skip,
            G::kw_fail => ProgramKind::Fail,
            G::callee => ProgramKind::Call(literal::word(written).into_owned()),
            G::subprogram => ProgramKind::Group(nested(parts.next())?),
            G::branch => ProgramKind::Branch {
                is_try: parts.next().as_rule() == G::kw_try,
                condition: nested(parts.next())?,
                then: parts.after(G::kw_then).map(nested).transpose()?,
                otherwise: parts.after(G::kw_else).map(nested).transpose()?,
            },
            G::repeated => return self.repeated(parts, loc, depth),
            _ => {
                let mut list =
                    parts.0.map(|part| self.program(part, depth)).collect::<Built<Vec<_>>>()?;
                match rule {
                    _ if list.len() == 1 => return Ok(list.remove(0)),
                    G::choice => ProgramKind::Choice(list),
                    _ => ProgramKind::Sequence(list),
                }
            }
        };
        Ok(Program { kind, loc })
    }

    fn repeated(&self, mut parts: Parts, loc: Loc, depth: usize) -> Built<Program> {
        let first = parts.next();
        let depth = depth + parts.0.len();
        if depth > MAX_NESTING {
            return Err(too_deep(self.source, loc));
        }
        Ok(parts.0.fold(self.program(first, depth)?, |body, suffix| {
            let loc = body.loc.to(self.loc(&suffix));
            let kind = match suffix.as_rule() {
                G::bang => ProgramKind::Loop(Box::new(body)),
                _ => ProgramKind::Repeat(Box::new(body), count(&suffix)),
            };
            Program { kind, loc }
        }))
    }
}

fn count(digits: &Pair) -> u64 {
    digits.as_str().parse().unwrap_or(u64::MAX)
}
