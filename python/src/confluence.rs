//! Whether the order of rules matters.

use psq::Joins;
use pyo3::prelude::*;

use crate::explore::Trace;
use crate::graph::Graph;
use crate::work::detached;

#[pyclass(frozen, module = "psq._native")]
pub struct Confluence(pub psq::Confluence);

#[pymethods]
impl Confluence {
    fn is_confluent(&self) -> Option<bool> {
        self.0.is_confluent()
    }

    fn doubts(&self) -> Vec<String> {
        self.0.doubts()
    }

    fn pairs(&self) -> Vec<CriticalPair> {
        self.0.pairs().map(CriticalPair).collect()
    }

    fn witness(&self) -> Option<(Graph, [Trace; 2])> {
        self.0.witness().map(|witness| (Graph(witness.host()), witness.traces().map(Trace)))
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        let answer = self.0.clone();
        detached(py, move || Ok(answer.to_string()))
    }

    fn draw(&self, py: Python<'_>) -> PyResult<String> {
        let answer = self.0.clone();
        detached(py, move || Ok(answer.draw().to_string()))
    }
}

#[pyclass(frozen, module = "psq._native")]
pub struct CriticalPair(psq::CriticalPair);

#[pymethods]
impl CriticalPair {
    fn rules(&self) -> (String, String) {
        self.0.rules().into()
    }

    fn overlap(&self) -> Graph {
        Graph(self.0.overlap())
    }

    fn stake(&self) -> String {
        self.0.stake()
    }

    fn joins(&self) -> &'static str {
        match self.0.joins() {
            Joins::Strongly => "strongly",
            Joins::Weakly => "weakly",
            Joins::Never => "never",
            _ => "unknown",
        }
    }

    fn script(&self, py: Python<'_>) -> PyResult<String> {
        let pair = self.0.clone();
        detached(py, move || Ok(pair.script()))
    }

    fn draw(&self, py: Python<'_>) -> PyResult<String> {
        let pair = self.0.clone();
        detached(py, move || Ok(pair.draw().to_string()))
    }
}
