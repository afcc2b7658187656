//! An exploration as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::space::StateSpace;
use super::trace::{Move, Trace};
use crate::api::error::Diagnostic;
use crate::api::format::{FileOptions, Format};
use crate::api::graph::Graph;
use crate::format;

impl StateSpace {
    /// Writes what `psq explore --to json` does, and returns warnings of what JSON cannot hold.
    pub fn write_json(
        &self,
        out: &mut dyn Write,
        options: &FileOptions,
    ) -> io::Result<Vec<Diagnostic>> {
        let mut warnings = Vec::new();
        let mut write_graph = |graph: Graph, out: &mut dyn Write| {
            let found = graph.write_to(out, Format(format::Format::Json), options);
            found.map(|found| warnings.extend(found))
        };
        let answer = |is_found: bool| json!((is_found || self.is_complete()).then_some(is_found));
        let (failure, endless) = (self.failure_trace(), self.endless_trace());
        let fields = [
            ("states", json!(self.states())),
            ("transitions", json!(self.transitions())),
            ("complete", json!(self.is_complete())),
            ("can_fail", answer(failure.is_some())),
            ("can_run_forever", answer(endless.is_some())),
            ("result_traces", self.result_traces().take(2).map(|it| moves(&it)).collect()),
            ("failure_trace", json!(failure.as_ref().map(moves))),
            (
                "endless_trace",
                json!(endless.map(|run| json!({"moves": moves(&run), "cycle": run.cycle()}))),
            ),
        ];
        for (index, (key, value)) in fields.into_iter().enumerate() {
            writeln!(out, "{}\"{key}\": {value},", if index == 0 { "{" } else { " " })?;
        }
        if self.options.formula.is_some() {
            writeln!(out, " \"holds\": {},", json!(self.holds()))?;
            let broken_after = self.found.counterexample.as_ref().and_then(|run| run.broken_after);
            let run = self.counterexample();
            let told = run.as_ref().map(|run| {
                json!({"moves": moves(run), "cycle": run.cycle(), "ends": run.ends(), "broken_after": broken_after})
            });
            writeln!(out, " \"counterexample\": {},", json!(told))?;
            if let Some(run) = run {
                writeln!(out, " \"reached\":")?;
                write_graph(run.end(), out)?;
                write!(out, ",")?;
            }
        }
        if let Some(trace) = self.found_trace() {
            write!(out, " \"found_trace\": {},\n \"found\":\n", moves(&trace))?;
            write_graph(trace.end(), out)?;
            write!(out, ",")?;
        }
        writeln!(out, " \"results\": [")?;
        for (index, graph) in self.results().enumerate() {
            write!(out, "{}", if index == 0 { "" } else { "," })?;
            write_graph(graph, out)?;
        }
        writeln!(out, "]}}")?;
        warnings.dedup_by(|a, b| a.0.message == b.0.message);
        Ok(warnings)
    }
}

pub(in crate::api) fn moves(trace: &Trace) -> Value {
    Value::from_iter(trace.moves().map(move_json))
}

fn move_json(next: Move) -> Value {
    let mut fields = match next.undo_to() {
        Some(to) => json!({"undo_to": to}),
        None => json!({"rule": next.rule(), "at": Value::from_iter(next.at())}),
    };
    if next.nth() > 1 {
        fields["nth"] = json!(next.nth());
    }
    if let Some(program) = next.atomic() {
        fields["atomic"] = json!(program);
    }
    fields
}
