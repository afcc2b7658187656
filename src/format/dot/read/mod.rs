//! Reading DOT as Graphviz does, a statement at a time.

mod edges;

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::charset::CHARSET;
use super::items::{Id, Look, Setting};
use super::lexer::{Keyword, Kind, Lexer, Token};
use super::subgraphs::{ROOT, Subgraphs};
use crate::diagnostic::Problem;
use crate::format::loader::Loader;
use crate::format::output::{EDGE_KEY, Owner};
use crate::graph::{EdgeId, NodeId, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let mut lexer = Lexer::new(loader.input);
    let token = lexer.next()?;
    let scope = Scope { subgraph: ROOT, depth: 0, defaults: Default::default() };
    let (subgraphs, known_edges) = (Subgraphs::new(), FxHashMap::default());
    let mut reader = Reader { loader, lexer, token, scope, subgraphs, known_edges };
    reader.graph()?;
    reader.subgraphs.finish(reader.loader)
}

#[derive(Clone)]
struct Scope {
    subgraph: usize,
    depth: usize,
    /// For new nodes, and for new edges.
    defaults: [Look; 2],
}

const OWNERS: [Owner; 2] = [Owner::Node, Owner::Edge];

/// A node, and the port that an edge meets it at.
type End<'a> = (NodeId, Option<Id<'a>>);

/// What stands on one side of an arrow.
enum Operand<'a> {
    Nodes(SmallVec<[End<'a>; 1]>),
    Subgraph(usize),
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    lexer: Lexer<'a>,
    token: Token<'a>,
    scope: Scope,
    subgraphs: Subgraphs<'a>,
    /// The edges that a later statement can mention again: by `key`, or all in a strict graph.
    known_edges: FxHashMap<([NodeId; 2], Option<Symbol>), EdgeId>,
}

impl<'a> Reader<'_, 'a> {
    fn advance(&mut self) -> Result<Token<'a>, Problem> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn eat(&mut self, kind: Kind) -> Result<bool, Problem> {
        Ok(self.token.kind == kind && self.advance().map(|_| true)?)
    }

    fn expected(&self, wanted: &str) -> Problem {
        let problem = self.loader.input.expected(wanted, self.token.source);
        match self.token.kind {
            Kind::Keyword(_) => problem.with_help("this is a keyword; as a name it needs quotes"),
            Kind::Mark(c) if !"{}[];,=".contains(c) => {
                problem.with_help("a name or a value with such a character in it needs quotes")
            }
            _ => problem,
        }
    }

    fn id(&mut self, wanted: &str) -> Result<Id<'a>, Problem> {
        if !self.token.is_id() {
            return Err(self.expected(wanted));
        }
        if self.token.kind == Kind::Bare && self.lexer.is_glued() {
            let message = "a word runs into a number or a point, and Graphviz splits it there";
            self.loader.warn(message, self.token.source, "put the whole of it in quotes");
        }
        let token = self.advance()?;
        let mut id = Id { text: token.value(), kind: token.kind, at: token.source };
        while id.kind != Kind::Bare && self.eat(Kind::Mark('+'))? {
            if !matches!(self.token.kind, Kind::Quoted | Kind::Html) {
                return Err(self.expected("a quoted string after `+`"));
            }
            id.text.to_mut().push_str(&self.advance()?.value());
            id.kind = Kind::Quoted;
        }
        Ok(id)
    }

    fn optional_name(&mut self) -> Result<Option<Cow<'a, str>>, Problem> {
        Ok(if self.token.is_id() { Some(self.id("a name")?.text) } else { None })
    }

    fn graph(&mut self) -> Result<(), Problem> {
        let strict = self.eat(Kind::Keyword(Keyword::Strict))?;
        let undirected = self.eat(Kind::Keyword(Keyword::Graph))?;
        if !undirected && !self.eat(Kind::Keyword(Keyword::Digraph))? {
            return Err(self.loader.input.expected("`digraph` or `graph`", self.token.source));
        }
        let name = self.optional_name()?.as_deref().map(Symbol::new);
        let header = &mut self.loader.graph().header;
        (header.strict, header.undirected, header.name) = (strict, undirected, name);
        header.names_have_escapes = true;
        self.block()?;
        self.eat(Kind::Mark(';'))?;
        match self.token.kind {
            Kind::End => {}
            Kind::Keyword(Keyword::Strict | Keyword::Graph | Keyword::Digraph) => {
                self.loader.warn_of_second_graph(self.token.source);
            }
            _ => return Err(self.loader.input.expected("the end of the file", self.token.source)),
        }
        Ok(())
    }

    fn block(&mut self) -> Result<(), Problem> {
        let open = self.token.source;
        if !self.eat(Kind::Mark('{'))? {
            return Err(self.expected("`{`"));
        }
        while !self.eat(Kind::Mark('}'))? {
            if self.token.kind == Kind::End {
                return Err(self.loader.input.error(open, "this `{` is never closed", "here"));
            }
            if !self.eat(Kind::Mark(';'))? {
                self.statement()?;
            }
            if self.scope.subgraph == ROOT {
                self.subgraphs.prune();
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<(), Problem> {
        let first = match self.token.kind {
            Kind::Keyword(keyword @ (Keyword::Graph | Keyword::Node | Keyword::Edge)) => {
                return self.defaults(keyword);
            }
            Kind::Keyword(Keyword::Subgraph) | Kind::Mark('{') => self.operand()?,
            _ => {
                let id = self.id("a statement")?;
                if self.eat(Kind::Mark('='))? {
                    let value = self.id("a value")?;
                    return self.set_graph_attribute((id.text, value));
                }
                self.nodes(id)?
            }
        };
        let at = self.token.source;
        let mut operands: SmallVec<[Operand; 2]> = smallvec![first];
        while self.token.kind == Kind::Arrow {
            self.arrow()?;
            operands.push(self.operand()?);
        }
        let settings = self.settings()?;
        match &operands[..] {
            [Operand::Nodes(nodes)] if !settings.is_empty() => {
                nodes.iter().try_for_each(|&(node, _)| self.restyle_node(node, &settings))
            }
            [_] => Ok(()),
            _ => self.edges(&operands, settings, at),
        }
    }

    fn arrow(&mut self) -> Result<(), Problem> {
        let arrow = self.advance()?.source;
        let (message, help) = match (arrow, self.loader.graph().header.undirected) {
            ("->", true) => ("`->` in an undirected graph", "write `--`, or begin with `digraph`"),
            ("--", false) => ("`--` in a directed graph", "write `->`, or begin with `graph`"),
            _ => return Ok(()),
        };
        Err(self.loader.input.error(arrow, message, "here").with_help(help))
    }

    fn settings(&mut self) -> Result<Vec<Setting<'a>>, Problem> {
        let mut settings = Vec::new();
        while self.eat(Kind::Mark('['))? {
            while !self.eat(Kind::Mark(']'))? {
                let key = self.id("an attribute or `]`")?;
                if !self.eat(Kind::Mark('='))? {
                    return Err(self.expected("`=` and the attribute's value"));
                }
                settings.push((key.text, self.id("a value")?));
                let _ = self.eat(Kind::Mark(','))? || self.eat(Kind::Mark(';'))?;
            }
        }
        Ok(settings)
    }

    fn defaults(&mut self, keyword: Keyword) -> Result<(), Problem> {
        let word = self.advance()?.source;
        if self.token.kind != Kind::Mark('[') {
            let help = format!("`{word}` is a keyword; as a name it needs quotes");
            return Err(self.expected("`[`").with_help(help));
        }
        let mut settings = self.settings()?;
        let which = match keyword {
            Keyword::Node => 0,
            Keyword::Edge => 1,
            _ => return settings.into_iter().try_for_each(|it| self.set_graph_attribute(it)),
        };
        settings.retain(|(key, _)| keyword == Keyword::Node || key != EDGE_KEY);
        let defaults = &mut self.scope.defaults[which];
        *defaults = defaults.with(&settings, OWNERS[which], self.loader)?;
        if self.scope.subgraph != ROOT {
            self.subgraphs.defaults(self.scope.subgraph)[which].append(&mut settings);
        }
        Ok(())
    }

    fn set_graph_attribute(&mut self, (key, value): Setting<'a>) -> Result<(), Problem> {
        // The text has been decoded, and is written back as UTF-8.
        if key == CHARSET {
            return Ok(());
        }
        let work = self.subgraphs.set(self.scope.subgraph, self.loader.key(&key), value.value());
        self.loader.spend(work, value.at)
    }

    fn operand(&mut self) -> Result<Operand<'a>, Problem> {
        let at = self.token.source;
        let name = match self.eat(Kind::Keyword(Keyword::Subgraph))? {
            true => self.optional_name()?,
            false if self.token.kind == Kind::Mark('{') => None,
            false => return self.id("a node or a subgraph").and_then(|id| self.nodes(id)),
        };
        if self.scope.depth == MAX_NESTING {
            return Err(self.loader.input.too_deep(at, "subgraphs"));
        }
        let subgraph = self.subgraphs.open(self.scope.subgraph, name);
        let outer = self.scope.clone();
        (self.scope.subgraph, self.scope.depth) = (subgraph, outer.depth + 1);
        for (which, own) in self.subgraphs.defaults(subgraph).iter().enumerate() {
            self.loader.spend(own.len(), at)?;
            self.scope.defaults[which] =
                outer.defaults[which].with(own, OWNERS[which], self.loader)?;
        }
        deeper(|| self.block())?;
        self.scope = outer;
        Ok(Operand::Subgraph(subgraph))
    }

    /// `a`, `a:port:ne` or `a, b`.
    fn nodes(&mut self, mut id: Id<'a>) -> Result<Operand<'a>, Problem> {
        let mut nodes = SmallVec::new();
        loop {
            let count = self.loader.graph().node_count();
            let node = self.loader.node(&id.text, id.at)?;
            if node.index() == count {
                self.scope.defaults[0].clone().give(node, self.loader.graph());
            }
            self.subgraphs.mention(self.scope.subgraph, node);
            nodes.push((node, self.port()?));
            if !self.eat(Kind::Mark(','))? {
                return Ok(Operand::Nodes(nodes));
            }
            id = self.id("a node after `,`")?;
        }
    }

    fn port(&mut self) -> Result<Option<Id<'a>>, Problem> {
        if !self.eat(Kind::Mark(':'))? {
            return Ok(None);
        }
        let mut port = Id { kind: Kind::Quoted, ..self.id("a port")? };
        if self.eat(Kind::Mark(':'))? {
            port.text = format!("{}:{}", port.text, self.id("a compass point")?.text).into();
        }
        Ok(Some(port))
    }

    fn restyle_node(&mut self, node: NodeId, settings: &[Setting]) -> Result<(), Problem> {
        let look = Look::of(node, self.loader.graph()).with(settings, Owner::Node, self.loader)?;
        look.give(node, self.loader.graph());
        Ok(())
    }
}
