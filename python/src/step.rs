//! Matches, and single steps.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::baggage::Baggage;
use crate::graph::Graph;
use crate::work::{Limits, breathe, guarded, watched};

#[pyclass(frozen, module = "psq._native")]
pub struct Matches(pub psq::Matches);

#[pymethods]
impl Matches {
    /// Each as the ids of the nodes that those of `lhs` lie on, and as a line.
    fn all<'py>(&self, baggage: Baggage<'py>) -> PyResult<Vec<(Bound<'py, PyDict>, String)>> {
        let py = baggage.py();
        let convert = |(round, found): (usize, psq::Match)| {
            let at = PyDict::new(py);
            found.nodes().try_for_each(|(name, node)| at.set_item(name, baggage.id(node)?))?;
            breathe(py, round).map(|()| (at, found.to_string()))
        };
        guarded(py, || self.0.iter().enumerate().map(convert).collect())
    }

    fn step(&self, py: Python<'_>, index: usize) -> PyResult<Step> {
        let matches = self.0.clone();
        let step = watched(py, Limits::default(), move |options| {
            matches.get(index).map(|found| found.step(&options)).transpose()
        });
        step?.map(Step).ok_or_else(|| PyIndexError::new_err(index))
    }
}

#[pyclass(frozen, module = "psq._native")]
pub struct Step(pub psq::Step);

impl Step {
    fn open<T: Send + 'static>(
        &self,
        py: Python<'_>,
        part: fn(&psq::Step, &psq::Options) -> Result<T, psq::Error>,
    ) -> PyResult<T> {
        let step = self.0.clone();
        watched(py, Limits::default(), move |options| part(&step, &options))
    }
}

#[pymethods]
impl Step {
    fn result(&self) -> Graph {
        Graph(self.0.result().clone())
    }

    fn account(&self) -> String {
        self.0.account().to_string()
    }

    fn context(&self, py: Python<'_>) -> PyResult<(Graph, Vec<String>)> {
        self.open(py, psq::Step::context).map(|(graph, marks)| (Graph(graph), marks))
    }

    fn derived(&self, py: Python<'_>) -> PyResult<String> {
        self.open(py, psq::Step::derived)
    }

    fn draw(&self, py: Python<'_>) -> PyResult<String> {
        self.open(py, psq::Step::draw).map(|picture| picture.to_string())
    }
}
