//! What an exploration found.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::graph::Graph;
use crate::report::stop_name;
use crate::work::{Limits, detached, watched};

#[pyclass(frozen, module = "psq._native")]
pub struct StateSpace(pub Arc<psq::StateSpace>);

#[pymethods]
impl StateSpace {
    fn states(&self) -> u64 {
        self.0.states()
    }

    fn transitions(&self) -> u64 {
        self.0.transitions()
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    fn limit(&self) -> Option<&'static str> {
        self.0.limit().map(stop_name)
    }

    fn holds(&self) -> Option<bool> {
        self.0.holds()
    }

    fn results(&self, py: Python<'_>) -> PyResult<Vec<Graph>> {
        let space = self.0.clone();
        detached(py, move || Ok(space.results().map(Graph).collect()))
    }

    fn result_traces(&self) -> Vec<Trace> {
        self.0.result_traces().map(Trace).collect()
    }

    fn failure_trace(&self) -> Option<Trace> {
        self.0.failure_trace().map(Trace)
    }

    fn endless_trace(&self) -> Option<Trace> {
        self.0.endless_trace().map(Trace)
    }

    fn found_trace(&self) -> Option<Trace> {
        self.0.found_trace().map(Trace)
    }

    fn counterexample(&self) -> Option<Trace> {
        self.0.counterexample().map(Trace)
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        let space = self.0.clone();
        detached(py, move || {
            let mut report = Vec::new();
            space.write_report(&mut report).expect("writing to memory");
            Ok(String::from_utf8_lossy(&report).into_owned())
        })
    }

    fn draw(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let space = self.0.clone();
        detached(py, move || Ok(space.draw().map(|picture| picture.to_string())))
    }
}

#[pyclass(frozen, module = "psq._native")]
pub struct Trace(pub psq::Trace);

/// The call, the names of the matched nodes, which match on them it is, where an undo returns to, the
/// atomic program, and the line.
type Move = (Option<String>, Vec<(String, String)>, u64, Option<usize>, Option<String>, String);

#[pymethods]
impl Trace {
    fn moves(&self) -> Vec<Move> {
        let fields = |next: psq::Move| {
            let at = next.at().into_iter().map(|(node, at)| (node.to_owned(), at)).collect();
            (next.rule(), at, next.nth(), next.undo_to(), next.atomic(), next.to_string())
        };
        self.0.moves().map(fields).collect()
    }

    fn cycle(&self) -> usize {
        self.0.cycle()
    }

    fn ends(&self) -> bool {
        self.0.ends()
    }

    fn end(&self) -> Graph {
        Graph(self.0.end())
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn page(&self, py: Python<'_>) -> PyResult<String> {
        let trace = self.0.clone();
        watched(py, Limits::default(), move |options| {
            Ok(trace.page("trace", &options)?.to_string())
        })
    }
}
