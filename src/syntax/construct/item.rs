//! The items of a script.

use super::builder::{Builder, Built, Children, Pair, count};
use crate::diagnostic::Loc;
use crate::limits::deeper;
use crate::syntax::grammar::Rule as G;
use crate::syntax::tree::*;

impl Builder<'_> {
    pub fn item(&self, pair: Pair) -> Built<Item> {
        let (loc, rule) = (self.loc(&pair), pair.as_rule());
        let mut children = Children::of(pair);
        let kind = match rule {
            G::use_item => ItemKind::Use(self.text(children.after_next())?),
            G::graph_item => {
                let name = self.text(children.after_next())?;
                let body = match children.after(G::kw_from) {
                    Some(path) => {
                        let nodes = children.after(G::kw_nodes).map(|table| self.text(table));
                        GraphBody::File(self.text(path)?, nodes.transpose()?)
                    }
                    None => GraphBody::Block(self.block(children.next(), 0)?),
                };
                ItemKind::Graph(name, body)
            }
            G::program_item => ItemKind::Program(self.definition(children, loc)?),
            G::expect_item => ItemKind::Expect(Box::new(self.expect(children)?)),
            _ => ItemKind::Rule(Box::new(self.rule(children, loc)?)),
        };
        Ok(Item { kind, loc })
    }

    fn definition(&self, mut children: Children, loc: Loc) -> Built<Definition> {
        let is_atomic = children.take(G::kw_atomic).is_some();
        let name = self.text(children.after_next())?;
        let parameters = self.parameters(&mut children)?;
        let empty =
            Program { kind: ProgramKind::Sequence(Vec::new()), loc: Loc::point(loc.end - 1) };
        let body =
            children.all(G::sequence).next().map_or(Ok(empty), |body| self.program(body, 0))?;
        Ok(Definition { is_atomic, name, parameters, body })
    }

    fn parameters(&self, children: &mut Children) -> Built<Vec<Text>> {
        let list = children.take(G::parameters).into_iter();
        list.flat_map(|list| Children::of(list).all(G::parameter)).map(|it| self.text(it)).collect()
    }

    fn expect(&self, mut children: Children) -> Built<Expect> {
        let program = self.program(children.after_next(), 0)?;
        let host = self.graph_ref(children.after_next())?;
        let claim = match children.next().as_rule() {
            G::kw_gives => Claim::Gives(self.graph_ref(children.next())?),
            G::kw_satisfies => Claim::Satisfies(self.expr(children.next(), 0)?),
            G::kw_violates => Claim::Violates(self.expr(children.next(), 0)?),
            _ => Claim::Fails,
        };
        Ok(Expect { program, host, claim })
    }

    fn graph_ref(&self, pair: Pair) -> Built<GraphRef> {
        match pair.as_rule() {
            G::block => self.block(pair, 0).map(GraphRef::Block),
            _ => self.text(pair).map(GraphRef::Name),
        }
    }

    /// A rule or an `each`.
    fn rule(&self, mut children: Children, loc: Loc) -> Built<Rule> {
        let dpo = children.take(G::kw_dpo).map(|pair| self.loc(&pair));
        children.take(G::kw_rule);
        let name = self.text(children.next())?;
        let parameters = self.parameters(&mut children)?;
        children.take(G::open_brace);
        let lhs = self.pattern(children.after_next(), 0)?;
        let unless = std::iter::from_fn(|| children.after(G::kw_unless));
        let unless = unless.map(|pattern| self.pattern(pattern, 0)).collect::<Built<_>>()?;
        let ranking = self.ranking(&mut children)?;
        let weight = children.after(G::kw_weight).map(|expr| self.expr(expr, 0)).transpose()?;
        let middle = if let Some(block) = children.after(G::kw_keep) {
            Middle::Keep(self.block(block, 0)?)
        } else if let Some(block) = children.after(G::kw_clone) {
            let lines = Children::of(block).all(G::clone_line).map(|line| self.clone_line(line));
            Middle::Clone(lines.collect::<Built<_>>()?)
        } else {
            Middle::Inferred
        };
        let rhs = self.block(children.after_next(), 0)?;
        let each = children.all(G::each).map(|each| {
            let loc = self.loc(&each);
            deeper(|| self.rule(Children::of(each), loc))
        });
        let each = each.collect::<Built<_>>()?;
        Ok(Rule { dpo, name, parameters, lhs, unless, ranking, weight, middle, rhs, each, loc })
    }

    fn ranking(&self, children: &mut Children) -> Built<Option<Ranking>> {
        let Some(word) = children.take(G::kw_least).or_else(|| children.take(G::kw_most)) else {
            return Ok(None);
        };
        let first = children.next();
        let keys = [first].into_iter().chain(std::iter::from_fn(|| children.after(G::comma)));
        let keys = keys.map(|key| self.expr(key, 0)).collect::<Built<_>>()?;
        Ok(Some(Ranking { is_most: word.as_rule() == G::kw_most, keys }))
    }

    fn clone_line(&self, pair: Pair) -> Built<CloneLine> {
        let loc = self.loc(&pair);
        let mut children = Children::of(pair);
        let (from, to) = (self.member(children.next())?, self.name(children.after_next())?);
        let count = children.take(G::digits).map(|digits| (count(&digits), self.loc(&digits)));
        Ok(CloneLine { from, to, count, loc })
    }
}
