//! The matches of a rule, and a step at a chosen one.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::error::Error;
use super::graph::{Edge, Graph, Node};
use super::options::Options;
use super::picture::Picture;
use super::rule::Rule;
use super::step::Step;
use crate::draw;
use crate::engine::{CompiledRule, Part};
use crate::explain::MatchNamer;
use crate::graph::Matching;
use crate::limits::with_room;
use crate::session::choose::parse_pins;

/// A match of a rule L ← K → R in a graph G, and the step G ← D → H at it, which leaves G alone.
/// It displays as a line of `psq matches`.
pub struct Match<'a> {
    rule: Rule,
    graph: &'a Graph,
    found: Arc<Found>,
}

struct Found {
    part: Part,
    line: String,
}

/// Some matches of a rule, with the graph that they lie in.
#[derive(Clone)]
pub struct Matches {
    rule: Rule,
    graph: Graph,
    found: Vec<Arc<Found>>,
    is_complete: bool,
}

impl Rule {
    /// Visits its matches until `visit` breaks, in an order that depends only on the graph.
    pub fn for_each_match<'a>(
        &self,
        graph: &'a Graph,
        options: &Options,
        mut visit: impl FnMut(Match<'a>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let namer = MatchNamer::new(self.checked(), &graph.0);
        self.search(graph, options, |matching, part| {
            let found = Arc::new(Found { part: part(), line: namer.name(matching) });
            visit(Match { rule: self.clone(), graph, found })
        })
    }

    /// Its first matches, up to so many.
    pub fn matches(&self, graph: &Graph, most: usize, options: &Options) -> Result<Matches, Error> {
        let (mut found, mut is_complete) = (Vec::new(), true);
        self.for_each_match(graph, options, |next| {
            is_complete = found.len() < most;
            found.extend(is_complete.then_some(next.found));
            if is_complete { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(Matches { rule: self.clone(), graph: graph.clone(), found, is_complete })
    }

    /// The step at a chosen match, if there is such a match. `at` says where nodes of `lhs` lie, as
    /// in `m=x, n="New York"`, and may be empty. Of the matches that agree, `skip` are passed over.
    pub fn step_at(
        &self,
        graph: &Graph,
        at: &str,
        mut skip: u64,
        options: &Options,
    ) -> Result<Option<Step>, Error> {
        let pins = parse_pins(at, self.checked(), &graph.0).map_err(|it| Error::of([it]))?;
        let mut chosen = None;
        self.search(graph, options, |matching, part| {
            if pins.iter().all(|&(node, at)| matching.nodes[node] == at) {
                if skip == 0 {
                    chosen = Some(part());
                    return ControlFlow::Break(());
                }
                skip -= 1;
            }
            ControlFlow::Continue(())
        })?;
        chosen.map(|part| Step::take(&self.script, vec![part], graph, options)).transpose()
    }

    /// `visit` is also handed the means to keep the match.
    fn search(
        &self,
        graph: &Graph,
        options: &Options,
        mut visit: impl FnMut(&Matching, &dyn Fn() -> Part) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (arguments, monitor) = (self.arguments(graph, options)?, options.monitor.engine());
        let visit = |matching: &Matching| {
            if monitor.should_stop() {
                return ControlFlow::Break(());
            }
            let rule = self.index();
            visit(matching, &|| Part {
                rule,
                arguments: arguments.clone(),
                matching: matching.clone(),
            })
        };
        let flow = with_room(|| {
            CompiledRule::new(self.checked()).for_each_match(&graph.0, &arguments, monitor, visit)
        });
        match flow.is_break() && monitor.should_stop() {
            true => Err(self.stopped(&monitor.stop_reason(), graph, options)),
            false => Ok(()),
        }
    }
}

impl Matches {
    /// How many there are here.
    pub fn len(&self) -> usize {
        self.found.len()
    }

    /// Whether there are none here.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Whether these are all that the rule has.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// One of them, counted from 0.
    pub fn get(&self, index: usize) -> Option<Match<'_>> {
        let found = self.found.get(index)?.clone();
        Some(Match { rule: self.rule.clone(), graph: &self.graph, found })
    }

    /// Each of them.
    pub fn iter(&self) -> impl Iterator<Item = Match<'_>> {
        (0..self.len()).filter_map(|index| self.get(index))
    }
}

impl<'a> Match<'a> {
    /// The host node that a node of `lhs` lies on.
    pub fn node(&self, name: &str) -> Option<Node<'a>> {
        self.nodes().find(|(other, _)| *other == name).map(|(_, node)| node)
    }

    /// Each node of `lhs` by name, with the host node that it lies on.
    pub fn nodes(&self) -> impl Iterator<Item = (&str, Node<'a>)> {
        let (graph, names) = (&*self.graph.0, self.rule.checked().span.lhs.nodes.iter());
        let nodes = self.found.part.matching.nodes.iter().map(move |&id| Node { graph, id });
        names.map(|node| node.name.as_str()).zip(nodes)
    }

    /// Each edge of `lhs`, by its name if it has one, with the host edge that it lies on.
    pub fn edges(&self) -> impl Iterator<Item = (Option<&str>, Edge<'a>)> {
        let (graph, names) = (&*self.graph.0, self.rule.checked().span.lhs.edges.iter());
        let edges = self.found.part.matching.edges.iter().map(move |&id| Edge { graph, id });
        names.map(|edge| edge.name.as_deref()).zip(edges)
    }

    /// The host with this match marked, as SVG.
    pub fn draw(&self) -> Picture {
        Picture(draw::match_svg(&self.graph.0, &self.found.part.matching))
    }

    /// The step at it.
    pub fn step(&self, options: &Options) -> Result<Step, Error> {
        Step::take(&self.rule.script, vec![self.found.part.clone()], self.graph, options)
    }

    /// H, the graph after the step.
    pub fn result(&self) -> Result<Graph, Error> {
        self.open(Step::pushout)
    }

    /// D, as [`Step::context`] gives it.
    pub fn context(&self) -> Result<(Graph, Vec<String>), Error> {
        self.open(Step::context)
    }

    /// The derived rule, as [`Step::derived`] gives it.
    pub fn derived(&self) -> Result<String, Error> {
        self.open(Step::derived)
    }

    fn open<T>(&self, part: fn(&Step, &Options) -> Result<T, Error>) -> Result<T, Error> {
        let options = Options::default();
        part(&self.step(&options)?, &options)
    }
}

impl fmt::Display for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.found.line)
    }
}
