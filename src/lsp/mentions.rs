//! Every name in a script, and which of them stand for the same thing.

use rustc_hash::FxHashSet;

use crate::diagnostic::Loc;
use crate::graph::{Label, Side};
use crate::limits::deeper;
use crate::syntax::spelling::degree_builtin;
use crate::syntax::tree::{
    Block, Expr, ExprKind, GraphBody, GraphRef, Item, ItemKind, Middle, Name, Namespace, Pattern,
    Program, ProgramKind, Rule,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Graph,
    /// A rule or a program.
    Program,
    HostNode,
    Node,
    Edge,
    /// The `1` of `n.1`; its name is `n.1`.
    NodeCopy,
    EdgeCopy,
    Variable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub sort: Sort,
    /// The part of its file in which the name is taken; empty for graphs, rules and programs.
    pub scope: Loc,
    pub name: String,
}

#[derive(Debug)]
pub struct Mention {
    pub symbol: Symbol,
    /// Without the `?` of a variable or the suffix of a copy.
    pub loc: Loc,
    /// The first mention that can is the definition.
    pub can_define: bool,
}

pub fn of(items: &[Item]) -> Vec<Mention> {
    let mut finder = Finder::default();
    for item in items {
        match &item.kind {
            ItemKind::Graph(name, body) => {
                finder.global(Sort::Graph, &name.text, name.loc, true);
                if let GraphBody::Block(block) = body {
                    finder.host(block);
                }
            }
            ItemKind::Rule(rule) => {
                finder.global(Sort::Program, &rule.name.text, rule.name.loc, true);
                finder.rule(rule, item.loc);
            }
            ItemKind::Program(name, body) => {
                finder.global(Sort::Program, &name.text, name.loc, true);
                finder.program(body);
            }
            ItemKind::Expect(expect) => {
                finder.program(&expect.program);
                for graph in [&expect.host].into_iter().chain(&expect.result) {
                    match graph {
                        GraphRef::Name(name) => {
                            finder.global(Sort::Graph, &name.text, name.loc, false)
                        }
                        GraphRef::Block(block) => finder.host(block),
                    }
                }
            }
            ItemKind::Broken(Some((namespace, name))) => {
                let sort =
                    if *namespace == Namespace::Graphs { Sort::Graph } else { Sort::Program };
                finder.global(sort, &name.text, name.loc, true);
            }
            ItemKind::Use(_) | ItemKind::Broken(None) => {}
        }
    }
    finder.mentions
}

#[derive(Default)]
struct Finder {
    mentions: Vec<Mention>,
    /// The scope of the names that are new here.
    scope: Loc,
    /// The names that come from `lhs` instead, with their scope.
    outer: Vec<(Sort, Loc, FxHashSet<String>)>,
}

impl Finder {
    fn global(&mut self, sort: Sort, name: &str, loc: Loc, can_define: bool) {
        let symbol = Symbol { sort, scope: Loc::default(), name: name.to_owned() };
        self.mentions.push(Mention { symbol, loc, can_define });
    }

    fn local(&mut self, sort: Sort, name: &str, loc: Loc) {
        let outer =
            self.outer.iter().find(|(known, _, names)| *known == sort && names.contains(name));
        let scope = outer.map_or(self.scope, |&(_, scope, _)| scope);
        let symbol = Symbol { sort, scope, name: name.to_owned() };
        self.mentions.push(Mention { symbol, loc, can_define: true });
    }

    fn host(&mut self, block: &Block) {
        self.scope = block.loc;
        for member in
            block.chains.iter().flat_map(|chain| &chain.nodes).flat_map(|node| &node.members)
        {
            self.local(Sort::HostNode, &member.name.base.text, member.name.base.loc);
        }
    }

    fn program(&mut self, program: &Program) {
        deeper(|| match &program.kind {
            ProgramKind::Skip | ProgramKind::Fail => {}
            ProgramKind::Call(name) => self.global(Sort::Program, name, program.loc, false),
            ProgramKind::Group(body) | ProgramKind::Loop(body) | ProgramKind::Repeat(body, _) => {
                self.program(body)
            }
            ProgramKind::Choice(parts) | ProgramKind::Sequence(parts) => {
                parts.iter().for_each(|part| self.program(part))
            }
            ProgramKind::Branch { condition, then, otherwise, .. } => [condition]
                .into_iter()
                .chain(then)
                .chain(otherwise)
                .for_each(|part| self.program(part)),
        })
    }

    fn rule(&mut self, rule: &Rule, loc: Loc) {
        // With `clone`, the names of `lhs` are free again in `rhs`.
        let is_split = matches!(rule.middle, Middle::Clone(..));
        let left = if is_split { Loc::new(loc.start, rule.rhs.loc.start) } else { loc };
        let first = self.mentions.len();
        self.scope = left;
        self.pattern(&rule.lhs);
        for sort in [Sort::Node, Sort::Variable] {
            let bound = self.mentions[first..].iter().filter(|mention| mention.symbol.sort == sort);
            self.outer.push((sort, left, bound.map(|it| it.symbol.name.clone()).collect()));
        }
        for unless in &rule.unless {
            self.scope = unless.block.loc;
            self.pattern(unless);
        }
        self.scope = left;
        let right = if is_split { rule.rhs.loc } else { left };
        if let Middle::Keep(keep) = &rule.middle {
            self.block(keep, Some(left));
        }
        self.block(&rule.rhs, Some(right));
        if let Middle::Clone(lines) = &rule.middle {
            for line in lines {
                self.name(&line.from.name, Sort::Node, Some(left));
                self.name(&line.to, Sort::Node, Some(right));
            }
        }
        self.outer.clear();
    }

    fn pattern(&mut self, pattern: &Pattern) {
        self.block(&pattern.block, None);
        pattern.condition.iter().for_each(|condition| self.expr(condition));
    }

    /// `scope` is that of all its nodes and edges, unless they may come from `lhs`.
    fn block(&mut self, block: &Block, scope: Option<Loc>) {
        for chain in &block.chains {
            for (index, node) in chain.nodes.iter().enumerate() {
                node.members.iter().for_each(|member| self.name(&member.name, Sort::Node, scope));
                node.label.iter().for_each(|label| self.expr(label));
                if let Some(arrow) = chain.arrows.get(index) {
                    arrow.names.iter().for_each(|name| self.name(name, Sort::Edge, scope));
                    arrow.label.iter().for_each(|label| self.expr(label));
                }
            }
        }
    }

    fn name(&mut self, name: &Name, sort: Sort, scope: Option<Loc>) {
        let first = self.mentions.len();
        self.local(sort, &name.base.text, name.base.loc);
        if let Some(copy) = &name.copy {
            let sort = if sort == Sort::Node { Sort::NodeCopy } else { Sort::EdgeCopy };
            self.local(sort, &name.full(), copy.loc);
        }
        for mention in &mut self.mentions[first..] {
            mention.symbol.scope = scope.unwrap_or(mention.symbol.scope);
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => self.local(
                Sort::Variable,
                name.as_str(),
                Loc::new(expr.loc.start + 1, expr.loc.end),
            ),
            ExprKind::Call(builtin, args)
                if Side::BOTH.map(degree_builtin).contains(&&*builtin.text) =>
            {
                if let [Expr { kind: ExprKind::Atom(Label::Symbol(node)), loc }] = &args[..] {
                    self.local(Sort::Node, node.as_str(), *loc);
                }
            }
            ExprKind::Term(_, args) | ExprKind::Call(_, args) => {
                args.iter().for_each(|arg| deeper(|| self.expr(arg)))
            }
            ExprKind::Group(inner) | ExprKind::Unary(_, inner) => deeper(|| self.expr(inner)),
            ExprKind::Binary(_, operands) => {
                operands.iter().for_each(|it| deeper(|| self.expr(it)))
            }
            ExprKind::Atom(_) | ExprKind::Wildcard => {}
        }
    }
}
