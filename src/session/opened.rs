//! A step opened up, and its parts as text and as a picture.

use std::fmt::Write;
use std::sync::Arc;

use super::narrate::details;
use super::room::room_for_copies;
use crate::draw::{self, Picture};
use crate::engine::{Monitor, Part, StopReason};
use crate::format::psq;
use crate::graph::{AttributeValue, Graph};
use crate::rule::{Polarity, Rule, RuleSet};
use crate::syntax::rule_text::span_form;
use crate::syntax::spelling::EdgeArrow;
use crate::theory::{self, Complement, Step, StepError};

/// D as a script. Only `keep` may have marks, so they stand in comments, as `keep` would write them.
pub fn context_text(context: &Complement) -> String {
    let graph = &context.graph;
    let mut text = "graph context {\n".to_owned();
    for (node, &marks) in graph.nodes().zip(&context.polarities) {
        let name = graph.name(node);
        let statement = format!("{name}{}", details(graph, node));
        let neutral = if marks == Polarity::NEUTRAL { " is neutral" } else { "" };
        let _ = writeln!(text, "  {statement:20}  // {name}{marks}{neutral}");
    }
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        let _ = writeln!(text, "  {source} {} {target}", EdgeArrow(graph, edge));
    }
    text + "}\n"
}

/// D for the other formats, with each node's marks as its attribute `marks`.
pub fn context_graph(context: &Complement) -> Graph {
    let mut graph = context.graph.clone();
    for (node, marks) in context.graph.nodes().zip(&context.polarities) {
        let own = context.graph.attributes(node).iter();
        let own = own.map(|(key, value)| (key.clone(), value.into_owned()));
        let marks = ("marks".into(), AttributeValue::text(&marks.to_string()));
        graph.set_attributes(node, Some(Arc::new(own.chain([marks]).collect())));
    }
    graph
}

/// A script that takes G to H by one step of the derived rule.
pub fn derived_script(derived: &Rule, host: &Graph) -> String {
    let mut graph = Vec::new();
    psq::write(host, "derived_host", &mut graph).expect("a vector takes all that is written");
    let graph = String::from_utf8_lossy(&graph);
    format!("{graph}\n{}\nprogram main {{ derived }}\n", span_form(derived))
}

/// The two squares: L, K and R over G, D and H.
pub fn diagram(step: &Step) -> Picture {
    draw::step_svg(&draw::Step {
        rule: &step.rule,
        host: step.host,
        matching: &step.matching,
        context: &step.complement.graph,
        marks: &step.complement.polarities,
        kept: &step.complement.kept,
        to_host: &step.complement.to_host,
        to_result: &step.pushout.from_complement,
        result: &step.pushout.graph,
        comatch: &step.pushout.comatch,
    })
}

/// Both squares of a step that the engine has taken.
pub fn open<'a>(
    rules: &'a RuleSet,
    parts: &'a [Part],
    host: &'a Graph,
    monitor: &Monitor,
) -> Result<Step<'a>, StopReason> {
    // D, H and the maps between them; a glued rule can be as large again.
    room_for_copies(host, if parts.len() > 1 { 8 } else { 3 })?;
    let literal = |part: &'a Part| theory::Part {
        rule: &rules.rules[part.rule],
        arguments: &part.arguments,
        matching: &part.matching,
    };
    let parts: Vec<theory::Part> = parts.iter().map(literal).collect();
    match Step::of(&parts, host, &|| monitor.should_stop()) {
        Err(StepError::Stopped) => Err(monitor.stop_reason()),
        step => Ok(step.expect("the engine and the theory agree on which steps exist")),
    }
}
