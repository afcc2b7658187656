//! What an expression or a nested pattern may refer to, kept as on a stack.

use indexmap::{IndexMap, IndexSet};

use super::block::{Block, BlockItem, BlockItems};
use super::fresh::FreshVariable;
use super::report::{Report, suggest};
use super::section::{Section, edge_named_twice};
use crate::diagnostic::{Code, Loc, Problem};
use crate::graph::{Sort, Symbol};
use crate::limits::{MAX_COPIES, MAX_PATTERN_SIZE, MAX_REPEATED_NODES};
use crate::rule::{Element, Expr, Variable};
use crate::syntax::tree::{self, Text};

/// What is gathered, or used up, over a whole script.
pub struct Totals {
    pub keys: IndexSet<Symbol>,
    pub copies_left: u64,
    repeats_left: usize,
}

impl Default for Totals {
    fn default() -> Self {
        Totals { keys: IndexSet::new(), copies_left: MAX_COPIES, repeats_left: MAX_REPEATED_NODES }
    }
}

pub struct Scope<'a> {
    pub totals: &'a mut Totals,
    /// By slot, each with where it is bound.
    pub variables: IndexMap<Symbol, Loc>,
    /// The nodes of the innermost pattern, which start with those around it.
    pub nodes: BlockItems,
    /// For the name of a node or an edge, or a key, the variable that has its value.
    pub held: IndexMap<String, (Symbol, Loc)>,
    /// The named edges of the open patterns, numbered through all their edges.
    edges: IndexMap<String, (usize, Loc)>,
    edge_count: usize,
    /// What each open pattern is, innermost last.
    open: Vec<Section>,
    /// The variables, with their `?`, and the nodes of patterns that are closed, to explain why they are out of reach.
    closed: IndexMap<String, (Loc, Section)>,
    /// The nodes and edges of all patterns so far.
    size: usize,
    /// What is reported if they are too many.
    blamed: Loc,
    /// A variable that the rule, program or formula does not use, for advice.
    pub fresh: FreshVariable,
}

/// A state of a [`Scope`] to go back to.
pub struct Mark {
    variables: usize,
    nodes: usize,
    names: usize,
    held: usize,
    edges: usize,
    edge_count: usize,
    open: usize,
}

impl<'a> Scope<'a> {
    /// The scope of a rule, a program or a formula.
    pub fn new(
        totals: &'a mut Totals,
        text: Loc,
        parameters: &[Text],
        report: &mut Report,
    ) -> Self {
        let mut variables = IndexMap::new();
        for Text { text, loc } in parameters {
            if let Some(first) = variables.insert(Symbol::new(text), *loc) {
                let message = format!("two parameters are called `?{text}`");
                let problem = report.error(Code::Duplicate, message, *loc, "used again here");
                report.add(
                    problem
                        .at(report.at(first), "first used here")
                        .with_help("rename one of the two"),
                );
            }
        }
        let (nodes, held, edges, open, closed) = Default::default();
        Scope {
            totals,
            variables,
            nodes,
            held,
            edges,
            edge_count: 0,
            open,
            closed,
            size: 0,
            blamed: text,
            fresh: FreshVariable::within(report.at(text)),
        }
    }

    pub fn mark(&self) -> Mark {
        let (variables, nodes, edges) =
            (self.variables.len(), self.nodes.list.len(), self.edges.len());
        Mark {
            variables,
            nodes,
            names: self.nodes.names.len(),
            held: self.held.len(),
            edges,
            edge_count: self.edge_count,
            open: self.open.len(),
        }
    }

    /// Forgets all that has come into scope since the mark.
    pub fn leave(&mut self, mark: Mark) {
        let section = self.open.drain(mark.open..).next();
        let variables = self
            .variables
            .drain(mark.variables..)
            .map(|(name, loc)| (format!("?{}", name.as_str()), loc));
        let nodes =
            self.nodes.list.drain(mark.nodes..).filter_map(|node| Some((node.name?, node.loc)));
        self.closed
            .extend(variables.chain(nodes).filter_map(|(name, loc)| Some((name, (loc, section?)))));
        self.nodes.names.truncate(mark.names);
        self.held.truncate(mark.held);
        self.edges.truncate(mark.edges);
        self.edge_count = mark.edge_count;
    }

    /// Puts a pattern inside those that are open, and brings its nodes and edges into scope.
    /// `None` if the patterns are too large.
    pub fn enter(
        &mut self,
        block: &mut Block,
        section: Section,
        report: &mut Report,
    ) -> Option<()> {
        let is_new = |name: &&str| self.nodes.find(name).is_none();
        let own = block.nodes.all_names().filter(is_new).count()
            + block.edges.list.len()
            + block.paths.len();
        let is_outermost = self.open.is_empty() && section == Section::Lhs;
        self.grow(own + usize::from(!is_outermost), report)?;
        // A rule's own `unless`es are bounded by its size alone.
        if section != Section::Unless || self.open.len() > 1 {
            self.repeat(self.nodes.list.len(), block.loc, report)?;
        }
        block.put_inside(&self.nodes);
        let own = block.nodes.list[block.outer..].iter().map(BlockItem::bare);
        self.nodes.list.extend(own);
        let names = block.nodes.names.iter().skip(self.nodes.names.len());
        self.nodes.names.extend(names.map(|(name, alias)| (name.clone(), alias.clone())));
        for (name, alias) in &block.edges.names {
            let (_, first) = *self
                .edges
                .entry(name.clone())
                .or_insert((self.edge_count + alias.item, alias.loc));
            if first != alias.loc {
                let note = match section {
                    Section::Query => {
                        "a query's edges are its own, though they may match the same host edges"
                            .to_owned()
                    }
                    _ => format!(
                        "the edges of {} are always others than the matched ones",
                        nested_title(section)
                    ),
                };
                report.add(edge_named_twice(name, first, alias.loc, report).note(note));
            }
        }
        for item in block.nodes.list.iter().chain(&block.edges.list) {
            let keys = item.attributes.iter().map(|(key, value)| (key.as_str(), value));
            for (word, (value, loc)) in
                item.name.as_deref().zip(item.label.as_ref()).into_iter().chain(keys)
            {
                if let Expr::Variable(variable) = value {
                    self.held.entry(word.to_owned()).or_insert((variable.name.clone(), *loc));
                }
            }
        }
        self.edge_count += block.edges.list.len();
        self.open.push(section);
        Some(())
    }

    fn grow(&mut self, by: usize, report: &mut Report) -> Option<()> {
        let was_within = self.size <= MAX_PATTERN_SIZE;
        self.size += by;
        if was_within && self.size > MAX_PATTERN_SIZE {
            let message =
                format!("the patterns here have more than {MAX_PATTERN_SIZE} nodes and edges");
            let problem = report.error(Code::Limit, message, self.blamed, "too large");
            let note = "each `unless`, query, `each` and path counts as one more";
            report.add(problem.note(note).with_help("split it into several rules"));
        }
        (self.size <= MAX_PATTERN_SIZE).then_some(())
    }

    /// Counts nodes that a nested pattern or an `each` has to hold again. `None` if they are too many.
    pub fn repeat(&mut self, nodes: usize, loc: Loc, report: &mut Report) -> Option<()> {
        let Some(left) = self.totals.repeats_left.checked_sub(nodes) else {
            let note = format!(
                "a query or an `each` holds all the nodes around it again, and a script may have {MAX_REPEATED_NODES} of those"
            );
            let problem =
                report.error(Code::Limit, "too many nested patterns", loc, "past the limit");
            report.add(problem.note(note).with_help("split the rule into smaller ones"));
            self.size = usize::MAX / 2;
            return None;
        };
        self.totals.repeats_left = left;
        Some(())
    }

    /// Starts the count of nodes and edges anew, for a rule or an expression that stands by itself.
    pub fn restart(&mut self, blamed: Loc) {
        (self.size, self.blamed) = (0, blamed);
    }

    /// The variable, which is bound here unless it is in scope.
    pub fn bind(&mut self, name: &Symbol, loc: Loc) -> Variable {
        let entry = self.variables.entry(name.clone());
        let slot = entry.index();
        entry.or_insert(loc);
        Variable { slot, name: name.clone() }
    }

    pub fn variable(&self, name: &Symbol, loc: Loc, report: &mut Report) -> Variable {
        let slot = self.variables.get_index_of(name).unwrap_or_else(|| {
            report.add(self.unbound(&format!("?{}", name.as_str()), loc, report));
            usize::MAX
        });
        Variable { slot, name: name.clone() }
    }

    fn unbound(&self, variable: &str, loc: Loc, report: &Report) -> Problem {
        let problem = report.error(
            Code::UnboundVariable,
            format!("nothing binds `{variable}`"),
            loc,
            "used here",
        );
        let help = match self.open.last() {
            Some(Section::Query) => {
                format!("bind it in the query's pattern, as in `n: {variable}`")
            }
            Some(_) => format!("bind it in `lhs`, as in `n: {variable}`"),
            None => format!(
                "only a program's parameters are in scope here; declare one as in `program p({variable})`"
            ),
        };
        let Some(&(bound, section)) = self.closed.get(variable) else {
            let bound: Vec<String> =
                self.variables.keys().map(|name| format!("?{}", name.as_str())).collect();
            return suggest(problem, variable, loc, bound.iter().map(String::as_str), help);
        };
        let problem = problem.at(report.at(bound), format!("bound only inside {}", this(section)));
        match section {
            Section::Unless => problem
                .note("a rule applies when its `unless` has no match, so the variable has no value outside it")
                .with_help(help),
            Section::Query => problem
                .note("a query can have many matches or none, so the variable has no one value outside it")
                .with_help(format!(
                    "test it inside, `@exists({{ … }} where {variable} > 0)`; take one value, `@min({variable} for {{ … }})`; or match that node in `lhs`"
                )),
            _ => problem.with_help(help),
        }
    }

    /// A node that a built-in names.
    pub fn node(&self, name: &str, loc: Loc, report: &mut Report) -> usize {
        self.nodes.find(name).unwrap_or_else(|| {
            let problem = report.error(Code::UnknownName, format!("the pattern has no node `{name}`"), loc, "unknown");
            report.add(match self.closed.get(name) {
                Some(&(own, section)) => problem
                    .at(report.at(own), format!("it exists only inside {}", this(section)))
                    .with_help("move the test into the `where` of that pattern, or match the node in `lhs`"),
                None if self.open.is_empty() => problem.with_help(format!(
                    "no node is in scope here; find one with a query, as in `@exists({{ {name} }} where …)`"
                )),
                None => {
                    let help = "a built-in looks at matched nodes, in the host before the step";
                    suggest(problem, name, loc, self.nodes.all_names(), help)
                }
            });
            0
        })
    }

    /// The item that `{..name}` copies from. If a node and an edge have that name, it is of this sort.
    pub fn element(&self, name: &tree::Name, sort: Sort, report: &mut Report) -> Option<Element> {
        let full = name.full();
        let node = self.nodes.find(&full).map(Element::Node);
        let edge = self.edges.get(&full).map(|&(index, _)| Element::Edge(index));
        let found = if sort == Sort::Node { node.or(edge) } else { edge.or(node) };
        if found.is_none() {
            let message = format!("`lhs` has no node or edge `{full}`");
            let problem =
                report.error(Code::UnknownName, message, name.loc, "nothing to copy from");
            let names = self.nodes.all_names().chain(self.edges.keys().map(String::as_str));
            let help = format!("name the edge in `lhs`, as in `a -[{}]-> b`", name.base.text);
            report.add(suggest(problem, &full, name.loc, names, help));
        }
        found
    }

    /// Where an open pattern names this edge.
    pub fn edge(&self, name: &str) -> Option<Loc> {
        self.edges.get(name).map(|&(_, loc)| loc)
    }
}

fn nested_title(section: Section) -> &'static str {
    if section == Section::Lhs { "an `each`" } else { section.title() }
}

fn this(section: Section) -> &'static str {
    match section {
        Section::Unless => "this `unless`",
        Section::Query => "this query",
        Section::Lhs | Section::Keep | Section::Clone | Section::Rhs => "this `each`",
    }
}
