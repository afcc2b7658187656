//! Every name in a script, and which of them stand for the same thing.

use rustc_hash::FxHashSet;

use crate::diagnostic::Loc;
use crate::limits::deeper;
use crate::syntax::operators::NodeBuiltin;
use crate::syntax::tree::{
    Attributes, Block, Call, Claim, Expect, Expr, ExprKind, GraphBody, GraphRef, Item, ItemKind,
    Middle, Name, Namespace, Pattern, Program, ProgramKind, Rule, Text,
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

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Referent {
    pub sort: Sort,
    /// The part of its file in which the name is taken; empty for graphs, rules and programs.
    pub scope: Loc,
    pub name: String,
}

#[derive(Debug)]
pub struct Mention {
    pub referent: Referent,
    /// Without the `?` of a variable or the suffix of a copy.
    pub loc: Loc,
    /// The first mention that can is the definition.
    pub can_define: bool,
}

pub fn of(items: &[Item]) -> Vec<Mention> {
    let declared = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Rule(rule) => Some((&rule.name.text[..], rule.parameters.len())),
        ItemKind::Program(program) => Some((&program.name.text[..], program.parameters.len())),
        ItemKind::Use(_) | ItemKind::Graph(..) | ItemKind::Expect(_) | ItemKind::Broken(_) => None,
    });
    let all_takes_arguments =
        declared.into_iter().any(|(name, parameters)| name == "all" && parameters > 0);
    let mut finder = Finder { all_takes_arguments, ..Finder::default() };
    for item in items {
        finder.layers = vec![Layer::new(item.loc)];
        match &item.kind {
            ItemKind::Graph(name, body) => {
                finder.global(Sort::Graph, name, true);
                if let GraphBody::Block(block) = body {
                    finder.host(block);
                }
            }
            ItemKind::Rule(rule) => {
                finder.global(Sort::Program, &rule.name, true);
                finder.rule(rule);
            }
            ItemKind::Program(program) => {
                finder.global(Sort::Program, &program.name, true);
                program.parameters.iter().for_each(|it| finder.variable(&it.text, it.loc));
                finder.program(&program.body);
            }
            ItemKind::Expect(expect) => finder.expect(expect),
            ItemKind::Broken(Some((Namespace::Graphs, name))) => {
                finder.global(Sort::Graph, name, true)
            }
            ItemKind::Broken(Some((Namespace::Programs, name))) => {
                finder.global(Sort::Program, name, true)
            }
            ItemKind::Use(_) | ItemKind::Broken(None) => {}
        }
    }
    finder.mentions
}

/// The names that one pattern, or one `rhs`, brings in.
struct Layer {
    scope: Loc,
    names: FxHashSet<(Sort, String)>,
    /// Those of an `rhs` are not in the host yet, so patterns do not see them.
    is_made: bool,
}

impl Layer {
    fn new(scope: Loc) -> Layer {
        Layer { scope, names: FxHashSet::default(), is_made: false }
    }
}

/// Which layers a name is looked for in.
#[derive(Clone, Copy, PartialEq)]
enum Sight {
    Matched,
    All,
    /// The `rhs` of a `clone` rule shares no names with its `lhs`.
    Made,
}

#[derive(Default)]
struct Finder {
    mentions: Vec<Mention>,
    /// Outermost first.
    layers: Vec<Layer>,
    all_takes_arguments: bool,
}

impl Finder {
    fn global(&mut self, sort: Sort, name: &Text, can_define: bool) {
        let referent = Referent { sort, scope: Loc::default(), name: name.text.clone() };
        self.mentions.push(Mention { referent, loc: name.loc, can_define });
    }

    fn visible(&mut self, sight: Sight) -> impl Iterator<Item = &mut Layer> {
        self.layers
            .iter_mut()
            .filter(move |layer| sight == Sight::All || layer.is_made == (sight == Sight::Made))
    }

    fn scope_of(&mut self, sort: Sort, name: &str, sight: Sight) -> Option<Loc> {
        let key = (sort, name.to_owned());
        self.visible(sight).find(|layer| layer.names.contains(&key)).map(|layer| layer.scope)
    }

    /// A name that is new belongs to the innermost layer in sight.
    fn local(&mut self, sort: Sort, name: &str, loc: Loc, sight: Sight) {
        let scope = self.scope_of(sort, name, sight).unwrap_or_else(|| {
            let layer = self.visible(sight).last().expect("an item has a layer");
            layer.names.insert((sort, name.to_owned()));
            layer.scope
        });
        self.mentions.push(Mention {
            referent: Referent { sort, scope, name: name.to_owned() },
            loc,
            can_define: true,
        });
    }

    /// `loc` has the question mark.
    fn variable(&mut self, name: &str, loc: Loc) {
        self.local(Sort::Variable, name, Loc::new(loc.start + 1, loc.end), Sight::Matched);
    }

    fn inside(&mut self, scope: Loc, work: impl FnOnce(&mut Self)) {
        let depth = self.layers.len();
        self.layers.push(Layer::new(scope));
        deeper(|| work(self));
        self.layers.truncate(depth);
    }

    fn host(&mut self, block: &Block) {
        for Text { text, loc } in
            block.nodes().flat_map(|node| &node.members).map(|member| &member.name.base)
        {
            let referent = Referent { sort: Sort::HostNode, scope: block.loc, name: text.clone() };
            self.mentions.push(Mention { referent, loc: *loc, can_define: true });
        }
    }

    fn expect(&mut self, expect: &Expect) {
        self.program(&expect.program);
        self.graph(&expect.host);
        match &expect.claim {
            Claim::Gives(result) => self.graph(result),
            Claim::Fails => {}
            Claim::Satisfies(formula) | Claim::Violates(formula) => self.expr(formula),
        }
    }

    fn graph(&mut self, graph: &GraphRef) {
        match graph {
            GraphRef::Name(name) => self.global(Sort::Graph, name, false),
            GraphRef::Block(block) => self.host(block),
        }
    }

    fn program(&mut self, program: &Program) {
        deeper(|| match &program.kind {
            ProgramKind::Skip | ProgramKind::Fail => {}
            ProgramKind::Call(call) => self.call(call),
            ProgramKind::All { calls, may_be_call: true } if self.all_takes_arguments => {
                let loc = Loc::new(program.loc.start, program.loc.start + "all".len());
                self.global(Sort::Program, &Text { text: "all".to_owned(), loc }, false);
                calls[0].arguments.iter().for_each(|argument| self.expr(argument));
            }
            ProgramKind::All { calls, .. } => calls.iter().for_each(|call| self.call(call)),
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

    fn call(&mut self, call: &Call) {
        self.global(Sort::Program, &call.name, false);
        call.arguments.iter().for_each(|argument| self.expr(argument));
    }

    /// A rule or an `each`.
    fn rule(&mut self, rule: &Rule) {
        let (left, right, sight) = match rule.middle {
            Middle::Clone(_) => {
                (Loc::new(rule.loc.start, rule.rhs.loc.start), rule.rhs.loc, Sight::Made)
            }
            Middle::Inferred | Middle::Keep(_) => (rule.loc, rule.loc, Sight::All),
        };
        self.inside(left, |finder| {
            rule.parameters.iter().for_each(|it| finder.variable(&it.text, it.loc));
            finder.pattern(&rule.lhs);
            for unless in &rule.unless {
                finder.inside(unless.loc, |finder| finder.pattern(unless));
            }
            rule.ranking
                .iter()
                .flat_map(|it| &it.keys)
                .chain(&rule.weight)
                .for_each(|key| finder.expr(key));
            finder.layers.push(Layer { is_made: true, ..Layer::new(right) });
            if let Middle::Keep(keep) = &rule.middle {
                finder.block(keep, sight);
            }
            finder.block(&rule.rhs, sight);
            if let Middle::Clone(lines) = &rule.middle {
                for line in lines {
                    finder.name(&line.from.name, Sort::Node, Sight::Matched);
                    finder.name(&line.to, Sort::Node, sight);
                }
            }
            rule.each.iter().for_each(|each| finder.rule(each));
        });
    }

    fn pattern(&mut self, pattern: &Pattern) {
        self.block(&pattern.block, Sight::Matched);
        pattern.condition.iter().for_each(|condition| self.expr(condition));
    }

    fn block(&mut self, block: &Block, sight: Sight) {
        for chain in &block.chains {
            for (index, node) in chain.nodes.iter().enumerate() {
                node.members.iter().for_each(|member| self.name(&member.name, Sort::Node, sight));
                self.contents(&node.label, &node.attributes, [Sort::Node, Sort::Edge]);
                if let Some(arrow) = chain.arrows.get(index) {
                    arrow.names.iter().for_each(|name| self.name(name, Sort::Edge, sight));
                    self.contents(&arrow.label, &arrow.attributes, [Sort::Edge, Sort::Node]);
                }
            }
        }
    }

    /// `sorts` are what a `{..e}` may mean, the item's own sort first.
    fn contents(
        &mut self,
        label: &Option<Expr>,
        attributes: &Option<Attributes>,
        sorts: [Sort; 2],
    ) {
        let values = attributes.iter().flat_map(|list| &list.entries).map(|(_, value)| value);
        label.iter().chain(values).for_each(|expr| self.expr(expr));
        for Name { base, .. } in attributes.iter().flat_map(|list| &list.spreads) {
            let sort = sorts
                .into_iter()
                .find(|&sort| self.scope_of(sort, &base.text, Sight::Matched).is_some());
            self.local(sort.unwrap_or(sorts[0]), &base.text, base.loc, Sight::Matched);
        }
    }

    fn name(&mut self, name: &Name, sort: Sort, sight: Sight) {
        self.local(sort, &name.base.text, name.base.loc, sight);
        if let Some(copy) = &name.copy {
            let sort = if sort == Sort::Node { Sort::NodeCopy } else { Sort::EdgeCopy };
            self.local(sort, &name.full(), copy.loc, sight);
        }
    }

    fn expr(&mut self, expr: &Expr) {
        deeper(|| match &expr.kind {
            ExprKind::Variable(name) => self.variable(name.as_str(), expr.loc),
            ExprKind::Call(builtin, args) if NodeBuiltin::named(&builtin.text).is_some() => {
                for (node, _) in args.iter().filter_map(Expr::as_call) {
                    self.local(Sort::Node, &node.text, node.loc, Sight::Matched);
                }
            }
            ExprKind::Call(builtin, args) if builtin.text == "@enabled" => {
                for (rule, arguments) in args.iter().filter_map(Expr::as_call) {
                    self.global(Sort::Program, &rule, false);
                    arguments.iter().for_each(|argument| self.expr(argument));
                }
            }
            ExprKind::Query(query) => self.inside(expr.loc, |finder| {
                finder.pattern(&query.pattern);
                query.term.iter().for_each(|term| finder.expr(term));
            }),
            ExprKind::Atom(_)
            | ExprKind::Wildcard
            | ExprKind::Term(..)
            | ExprKind::Call(..)
            | ExprKind::Group(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Modal(..)
            | ExprKind::Connected(..) => {
                expr.operands().iter().for_each(|operand| self.expr(operand))
            }
        })
    }
}
