//! Recording a run for `psq run --to html`.

use crate::draw::{Picture, Recording, Run, run_html};
use crate::engine::{Observer, Outcome, StopReason};
use crate::graph::{Graph, Matching};
use crate::rule::RuleSet;

pub struct Recorder {
    recording: Recording,
    /// The match of the step under way.
    matching: Matching,
}

impl Recorder {
    pub fn new(start: &Graph) -> Recorder {
        Recorder { recording: Recording::new(start), matching: Matching::default() }
    }

    pub fn page(self, title: &str, rules: &RuleSet, result: &Graph, outcome: &Outcome) -> Picture {
        let ending = match outcome.stop {
            StopReason::Succeeded => "The program succeeded.",
            StopReason::Conflict(_) => "The run stopped at a conflict.",
            StopReason::Failed => "The program failed, so the graph is as it was at the start.",
            StopReason::StepLimit => "The run stopped at --max-steps, before the program ended.",
            StopReason::SizeLimit { .. } => "The run stopped: the next step would pass --max-size.",
            StopReason::OutOfMemory => "The run stopped for lack of memory.",
            StopReason::Interrupted => "The run was interrupted.",
            StopReason::BadLabel(_) => "The run stopped: the next step could not compute a label.",
        };
        run_html(&self.recording, &Run { title, rules: &rules.rules, result, ending })
    }
}

impl Observer for Recorder {
    fn before_step(&mut self, _: &Graph, step: &crate::engine::Step) {
        let (_, matching) = (step.parts[0].rule, &step.matching);
        self.matching.nodes.clone_from(&matching.nodes);
        self.matching.edges.clone_from(&matching.edges);
    }

    fn after_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        let (rule, comatch) = (step.parts[0].rule, &step.comatch);
        self.recording.step(graph, rule, &self.matching, comatch);
    }

    fn after_undo(&mut self, _: &Graph, steps: u64) {
        self.recording.undo(steps);
    }
}
