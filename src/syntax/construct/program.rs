//! Programs.

use super::builder::{Builder, Built, Children, Pair, count};
use crate::diagnostic::Loc;
use crate::limits::{MAX_NESTING, deeper};
use crate::syntax::grammar::Rule as G;
use crate::syntax::nesting::too_deep;
use crate::syntax::tree::{Call, Program, ProgramKind};

impl Builder<'_> {
    pub fn program(&self, pair: Pair, depth: usize) -> Built<Program> {
        let (loc, rule) = (self.loc(&pair), pair.as_rule());
        let mut children = Children::of(pair.clone());
        let nested = |pair: Pair| deeper(|| self.program(pair, depth)).map(Box::new);
        let kind = match rule {
            G::kw_skip => ProgramKind::Skip,
            G::kw_fail => ProgramKind::Fail,
            G::invocation => ProgramKind::Call(self.call(pair)?),
            G::all_of => self.all_of(pair)?,
            G::subprogram => ProgramKind::Group(nested(children.next())?),
            G::branch => ProgramKind::Branch {
                is_try: children.next().as_rule() == G::kw_try,
                condition: nested(children.next())?,
                then: children.after(G::kw_then).map(nested).transpose()?,
                otherwise: children.after(G::kw_else).map(nested).transpose()?,
            },
            G::repeated => return self.repeated(children, loc, depth),
            _ => {
                let list = children.0.map(|child| self.program(child, depth));
                let mut list = list.collect::<Built<Vec<_>>>()?;
                match rule {
                    _ if list.len() == 1 => return Ok(list.remove(0)),
                    G::choice => ProgramKind::Choice(list),
                    _ => ProgramKind::Sequence(list),
                }
            }
        };
        Ok(Program { kind, loc })
    }

    fn call(&self, pair: Pair) -> Built<Call> {
        let loc = self.loc(&pair);
        let mut children = Children::of(pair);
        let name = self.text(children.next())?;
        let arguments = children.all(G::expr).map(|argument| self.expr(argument, 0));
        Ok(Call { name, arguments: arguments.collect::<Built<_>>()?, loc })
    }

    fn all_of(&self, pair: Pair) -> Built<ProgramKind> {
        let touches = pair.as_str().starts_with("all(");
        let invocations = pair.into_inner().flatten().filter(|it| it.as_rule() == G::invocation);
        let calls = invocations.map(|call| self.call(call)).collect::<Built<Vec<_>>>()?;
        Ok(ProgramKind::All { may_be_call: touches && calls.len() == 1, calls })
    }

    fn repeated(&self, mut children: Children, loc: Loc, depth: usize) -> Built<Program> {
        let first = children.next();
        let depth = depth + children.0.len();
        if depth > MAX_NESTING {
            return Err(too_deep(self.source, loc));
        }
        Ok(children.0.fold(self.program(first, depth)?, |body, suffix| {
            let loc = body.loc.to(self.loc(&suffix));
            let kind = match suffix.as_rule() {
                G::bang => ProgramKind::Loop(Box::new(body)),
                _ => ProgramKind::Repeat(Box::new(body), count(&suffix)),
            };
            Program { kind, loc }
        }))
    }
}
