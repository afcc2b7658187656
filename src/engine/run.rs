//! A run: one program on one graph.

use super::control::{Control, Ending};
use super::instance::Instances;
use super::machine::Machine;
use super::monitor::{Monitor, Observer};
use super::outcome::{Outcome, StopReason};
use super::settings::Settings;
use crate::graph::Graph;
use crate::limits::MAX_GRAPH_SIZE;
use crate::rule::{Flow, Program, Rule, RuleSet};

/// Runs a program, rewriting the graph in place.
pub fn run(
    rules: &RuleSet,
    program: &Program,
    graph: &mut Graph,
    settings: Settings,
    monitor: &Monitor,
    observer: &mut dyn Observer,
) -> Outcome {
    let settings = Settings { max_size: settings.max_size.min(MAX_GRAPH_SIZE), ..settings };
    let (flow, empty) = (Flow::new(rules, program), Rule::default());
    let instances = Instances::new(&flow, rules, &empty, &settings);
    let mut machine =
        Machine::new(instances, rules.rules.len(), graph, settings, monitor, observer);
    let stop = match Control::new(&flow, rules, &mut machine).run(&mut machine) {
        Ok(Ending::Succeeded | Ending::Broke) => StopReason::Succeeded,
        Ok(Ending::Failed) => StopReason::Failed,
        Err(stop) => *stop,
    };
    machine.finish(stop)
}
