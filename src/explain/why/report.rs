//! The nearest partial match in words, pointing into the rule.

use indexmap::IndexSet;

use super::conditions::{Objection, conjuncts};
use super::nearest::Nearest;
use super::places::RulePlaces;
use super::plan::Item;
use super::search::{Flaw, Placement, Variables, add_variables};
use crate::diagnostic::{Code, Place, Problem, closest, plural, printable, render};
use crate::explain::words::{self, clipped, joined};
use crate::graph::{EdgeId, Graph, Label};
use crate::rule::{Diagram, Expr, Rule};
use crate::syntax::spelling::Spelled;
use crate::theory::{Bindings, Scope, StepError, fits};

/// The most obstacles that are pointed out.
const MOST: usize = 6;
/// The most nodes whose places are listed.
const MOST_PAIRS: usize = 30;
/// Among so many labels of the host, one like a missing one is looked for.
const MOST_COMPARED: usize = 20_000;

const INJECTIVE: &str = "a match is injective: each item of `lhs` needs a host item of its own";

/// One thing that stops the match.
struct Obstacle {
    place: Place,
    text: String,
    help: Option<String>,
}

pub fn write(
    rule: &Rule,
    host: &Graph,
    nearest: &Nearest,
    places: &RulePlaces,
    colour: bool,
) -> String {
    let Nearest { placement, objections, hopeless, is_certain } = nearest;
    let teller = Teller { rule, lhs: &rule.span.lhs, host, placement, places };
    let flaws = placement.flaws.iter().filter_map(|&(item, flaw)| teller.flaw(item, flaw));
    let mut obstacles: Vec<Obstacle> =
        flaws.chain(objections.iter().map(|objection| teller.objection(objection))).collect();
    if obstacles.is_empty() {
        let text = "an `unless` forbids it, but the search gave up before finding what fits it";
        obstacles.push(Obstacle { place: places.whole(), text: text.into(), help: None });
    }
    let untold = obstacles.split_off(obstacles.len().min(MOST)).len();

    let mut problem = Problem::warning(Code::Usage, "");
    if untold > 0 {
        problem.notes.push(format!("and {}", plural(untold, "more obstacle")));
    }
    problem.notes.extend(teller.lacks(hopeless));
    if !is_certain {
        problem
            .notes
            .push("the search for the nearest was cut short, so there may be a nearer one".into());
    }
    problem.help = obstacles.iter_mut().find_map(|obstacle| obstacle.help.take()).map(Into::into);
    // A note on a similar label may have said the same.
    problem.help.take_if(|help| problem.notes.iter().any(|note| note.ends_with(&**help)));
    problem.labels =
        obstacles.into_iter().map(|obstacle| (obstacle.place, obstacle.text)).collect();

    let mut pairs = assignments(&rule.span.lhs, placement, 0, host);
    if pairs.len() > MOST_PAIRS {
        pairs.splice(MOST_PAIRS.., ["…".to_owned()]);
    }
    let heading = match (pairs.join(", "), is_certain) {
        (at, _) if at.is_empty() => String::new(),
        (at, true) => format!(" It comes nearest at {at}."),
        (at, false) => format!(" The nearest found is at {at}."),
    };
    // This is an answer and not a complaint, so it has a heading of its own.
    let rendered = render(&problem, colour);
    let body = rendered.split_once('\n').map_or("", |(_, body)| body);
    format!("`{}` has no match.{}\n{body}", rule.name, printable(&heading))
}

/// `a=x` for each node that has a place, from an index on.
fn assignments(pattern: &Diagram, placement: &Placement, from: usize, host: &Graph) -> Vec<String> {
    let pairs = pattern.nodes.iter().zip(&placement.nodes).skip(from);
    pairs.filter_map(|(node, &at)| Some(format!("{}={}", node.name, host.name(at?)))).collect()
}

struct Teller<'a> {
    rule: &'a Rule,
    lhs: &'a Diagram,
    host: &'a Graph,
    placement: &'a Placement,
    places: &'a RulePlaces,
}

impl Teller<'_> {
    /// `None` for a flaw that only follows from another.
    fn flaw(&self, item: Item, flaw: Flaw) -> Option<Obstacle> {
        let (host, Placement { nodes, edges, .. }) = (self.host, self.placement);
        let (text, help) = match (item, flaw) {
            (Item::Node(node), Flaw::Missing) => {
                (format!("the host has no node left for {}", self.lhs.nodes[node].name), None)
            }
            (Item::Node(node), Flaw::Shared) => {
                let fellows =
                    self.lhs.nodes.iter().zip(nodes).filter(|(_, at)| **at == nodes[node]);
                let names: Vec<String> = fellows.map(|(node, _)| node.name.clone()).collect();
                let all = if names.len() == 2 { "both" } else { "all" };
                let at = host.name(nodes[node]?);
                (format!("{} would {all} have to be {at}", joined(names)), Some(INJECTIVE.into()))
            }
            (Item::Node(node), _) => {
                let at = nodes[node]?;
                self.mismatch(item, host.name(at).to_string(), host.node_label(at))?
            }
            (Item::Edge(edge), Flaw::Missing) => {
                let ends = self.lhs.edges[edge].ends;
                let ends = [nodes[ends[0]]?, nodes[ends[1]]?];
                let is_used = edges.iter().flatten().any(|&edge| host.ends(edge) == ends);
                let other = if is_used { "other " } else { "" };
                let [source, target] = ends.map(|end| host.name(end));
                (format!("there is no {other}edge from {source} to {target}"), None)
            }
            (Item::Edge(edge), Flaw::Shared) => {
                let at = words::edge(host, edges[edge]?);
                (
                    format!("this needs an edge of its own, and {at} is taken"),
                    Some(INJECTIVE.into()),
                )
            }
            (Item::Edge(edge), Flaw::Reversed) => (
                format!("the host's edge goes the other way: {}", words::edge(host, edges[edge]?)),
                None,
            ),
            (Item::Edge(edge), Flaw::Label) => {
                let at = edges[edge]?;
                let [source, target] = host.ends(at).map(|end| host.name(end));
                self.mismatch(item, format!("the edge {source} -> {target}"), host.edge_label(at))?
            }
        };
        Some(Obstacle { place: self.places.item(item), text, help })
    }

    fn mismatch(
        &self,
        item: Item,
        subject: String,
        label: &Label,
    ) -> Option<(String, Option<String>)> {
        let wanted = item.label(self.lhs)?;
        let has = match label {
            Label::None => format!("{subject} has no label"),
            label => format!("{subject} is labelled {}", clipped(label)),
        };
        if fits(wanted, label, &mut Bindings::new()) {
            let mut variables = Variables::new();
            add_variables(wanted, &mut variables);
            let bound =
                variables.into_iter().collect::<IndexSet<_>>().into_iter().filter_map(|name| {
                    Some(format!(
                        "?{} is {}",
                        name.name.as_str(),
                        clipped(self.placement.bindings.get(name.slot)?)
                    ))
                });
            let help = "a variable that is used twice demands equal labels";
            return Some((
                format!("{has}, but {} elsewhere", joined(bound.collect())),
                Some(help.into()),
            ));
        }
        let spelled = clipped(Spelled::label(wanted, self.lhs));
        Some(match wanted {
            Expr::Const(Label::None) => (format!("{has}, and `()` demands that it has none"), None),
            Expr::Const(wanted) => (format!("{has}, not {spelled}"), lookalike(wanted, label)),
            _ => (format!("{has}, which does not fit {spelled}"), None),
        })
    }

    fn objection(&self, objection: &Objection) -> Obstacle {
        let (place, text, help) = match objection {
            Objection::Where(index) => {
                let all: Vec<&Expr> =
                    self.rule.span.lhs.conditions.iter().map(|clause| &clause.expr).collect();
                let (text, help) = self.falsehood(all[*index]);
                (self.places.conjunct(*index), text, help)
            }
            Objection::Unless(index, witness) => {
                let text = format!("`unless` forbids it: {}", self.witness(*index, witness));
                (self.places.unless(*index), text, None)
            }
            Objection::Dangling(node, edge) => {
                let help = "a `dpo` rule deletes a node only if `lhs` has all its edges; without `dpo` they go with it";
                (
                    self.places.item(Item::Node(*node)),
                    self.dangling(*node, *edge),
                    Some(help.into()),
                )
            }
        };
        Obstacle { place, text, help }
    }

    fn dangling(&self, node: usize, edge: EdgeId) -> String {
        let name = self.host.name(self.placement.all_nodes()[node]);
        format!("deleting {name} would leave the edge {} dangling", words::edge(self.host, edge))
    }

    fn witness(&self, index: usize, witness: &Placement) -> String {
        let (unless, fixed) = (&self.rule.span.lhs.unless[index], self.lhs.nodes.len());
        let nodes = unless.diagram.nodes.iter().zip(witness.all_nodes()).enumerate();
        let is_on_an_edge =
            |node: usize| unless.diagram.edges.iter().any(|e| e.ends.contains(&node));
        let nodes = nodes.filter(|(index, (node, _))| {
            node.label.is_some() || (*index >= fixed && !is_on_an_edge(*index))
        });
        let edges = witness.edges.iter().flatten().map(|&edge| words::edge(self.host, edge));
        let items: Vec<String> =
            edges.chain(nodes.map(|(_, (_, at))| words::node(self.host, at))).collect();
        let mut parts = Vec::new();
        if !items.is_empty() {
            parts.push(format!("the host has {}", joined(items)));
        }
        let mut values = assignments(&unless.diagram, witness, fixed, self.host);
        values.extend(
            unless
                .conditions
                .iter()
                .map(|clause| &clause.expr)
                .flat_map(|it| inputs(it, &unless.diagram, witness, self.host)),
        );
        if !values.is_empty() {
            parts.push(format!("with {}", joined(values)));
        }
        if parts.is_empty() { "it asks for nothing more".into() } else { parts.join(", ") }
    }

    /// A false condition with its values, and the fault in it if that is the cause.
    fn falsehood(&self, condition: &Expr) -> (String, Option<String>) {
        let (host, bindings) = (self.host, &self.placement.bindings);
        let scope = Scope {
            host,
            nodes: &self.placement.all_nodes(),
            bindings,
            in_where: false,
            stop: crate::theory::NEVER,
        };
        let mut text = String::from("`where` is false");
        let values = inputs(condition, self.lhs, self.placement, host);
        if !values.is_empty() {
            text += &format!(" with {}", joined(values));
        }
        if let Expr::Binary(op, both) = condition
            && op.is_comparison()
            && both.iter().any(|side| !side.operands().is_empty())
            && let [Ok(left), Ok(right)] = both.each_ref().map(|side| scope.value(side))
        {
            text += &format!(": it comes to {} {op} {}", clipped(left), clipped(right));
        }
        let fault = scope.truth(condition).err().map(|fault| match fault {
            StepError::DivisionByZero => "a division by zero",
            StepError::Overflow => "an overflow",
            StepError::LabelTooLarge => "a label that is too large",
            _ => "a label of the wrong type",
        });
        (text, fault.map(|fault| format!("{fault} makes the test around it false")))
    }

    /// What the host lacks altogether.
    fn lacks(&self, hopeless: &[Item]) -> Vec<String> {
        let (needed, count) = (self.lhs.nodes.len(), self.host.node_count());
        if count == 0 {
            return (needed > 0).then(|| "the host is empty".into()).into_iter().collect();
        }
        let too_few = (count < needed)
            .then(|| format!("`lhs` needs {needed} different nodes, and the host has {count}"));
        let mut notes: Vec<String> = too_few.into_iter().collect();
        for (kind, are_nodes) in [("node", true), ("edge", false)] {
            let items = hopeless.iter().filter(|item| matches!(item, Item::Node(_)) == are_nodes);
            let wanted: IndexSet<&Expr> = items.filter_map(|item| item.label(self.lhs)).collect();
            let Some(&first) = wanted.first() else { continue };
            let spelled = wanted.iter().take(MOST).map(|it| clipped(Spelled::label(it, self.lhs)));
            let spelled = spelled.collect::<Vec<_>>().join(" or ");
            let similar = self.similar(first, are_nodes).unwrap_or_default();
            notes.push(format!("no {kind} of the host is labelled {spelled}{similar}"));
        }
        notes
    }

    /// A label of the host that may be the one that was meant.
    fn similar(&self, wanted: &Expr, on_nodes: bool) -> Option<String> {
        let (host, Expr::Const(wanted)) = (self.host, wanted) else { return None };
        let nodes = host.nodes().map(|node| host.node_label(node)).take_while(|_| on_nodes);
        let edges = host.edges().map(|edge| host.edge_label(edge)).take_while(|_| !on_nodes);
        let labels: IndexSet<&Label> = nodes.chain(edges).take(MOST_COMPARED).collect();
        let alike = labels.iter().find_map(|&label| Some((label, lookalike(wanted, label)?)));
        if let Some((label, difference)) = alike {
            return Some(format!(", but it has {}: {difference}", clipped(label)));
        }
        let meant = closest(symbol(wanted)?, labels.into_iter().filter_map(symbol))?;
        Some(format!("; did you mean {}?", Label::symbol(meant)))
    }
}

fn symbol(label: &Label) -> Option<&str> {
    match label {
        Label::Symbol(symbol) => Some(symbol.as_str()),
        _ => None,
    }
}

/// `?x = 3` for each variable and degree that a condition reads.
fn inputs(condition: &Expr, pattern: &Diagram, placement: &Placement, host: &Graph) -> Vec<String> {
    let nodes = placement.all_nodes();
    let scope = Scope {
        host,
        nodes: &nodes,
        bindings: &placement.bindings,
        in_where: true,
        stop: crate::theory::NEVER,
    };
    let (mut found, mut rest) = (IndexSet::new(), vec![condition]);
    while let Some(expr) = rest.pop() {
        if matches!(expr, Expr::Variable(_) | Expr::Degree(..)) {
            found.insert(expr);
        }
        rest.extend(expr.operands().iter().rev());
    }
    let spell = |expr: &Expr| {
        Some(format!(
            "{} = {}",
            Spelled::condition(expr, pattern),
            clipped(scope.value(expr).ok()?)
        ))
    };
    found.into_iter().filter_map(spell).collect()
}

/// Help for two labels that are easily taken for one.
fn lookalike(wanted: &Label, found: &Label) -> Option<String> {
    let text = |label: &Label| symbol(label).map_or_else(|| label.to_string(), str::to_owned);
    let help = match (wanted, found) {
        (Label::Int(whole), Label::Decimal(real)) | (Label::Decimal(real), Label::Int(whole))
            if *whole as f64 == real.value() =>
        {
            "as labels, an integer and a decimal differ; `where ?x == …` compares numbers by value"
        }
        _ if text(wanted) == text(found) => "text in quotes is a symbol, whatever it looks like",
        _ if text(wanted).trim().to_lowercase() == text(found).trim().to_lowercase() => {
            "case and spaces matter in a label"
        }
        _ => return None,
    };
    Some(help.into())
}
