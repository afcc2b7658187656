//! A script, and what can be done with it.

use std::path::PathBuf;

use psq::{Form, Loader, Stop};
use pyo3::prelude::*;

use crate::confluence::Confluence;
use crate::explore::StateSpace;
use crate::graph::{Flags, Graph, file_options};
use crate::report::{exception, raised, refusal, stop_name, warn};
use crate::step::{Matches, Step};
use crate::work::{Limits, detached, watched};

#[pyclass(frozen, module = "psq._native")]
pub struct Script(psq::Script);

/// The graph, how it stopped, the steps and how many of them were undone, and the report on the stop.
type Ending<'py> = (Graph, Option<&'static str>, u64, u64, Option<Bound<'py, PyAny>>);

impl Script {
    fn checked(
        py: Python<'_>,
        (strict, flags): (bool, Flags),
        load: impl FnOnce(Loader) -> Result<psq::Script, psq::Error> + Send + 'static,
    ) -> PyResult<Script> {
        let script = detached(py, move || {
            load(Loader::new().strict(strict).file_options(file_options(&flags)?))
        })?;
        warn(py, script.warnings()).map(|()| Script(script))
    }

    fn program(&self, py: Python<'_>, text: Option<String>) -> PyResult<psq::Program> {
        let script = self.0.clone();
        let program = match text {
            Some(text) => detached(py, move || script.program(&text))?,
            None => script.main(),
        };
        warn(py, program.warnings()).map(|()| program)
    }
}

#[pymethods]
impl Script {
    #[staticmethod]
    fn parse(py: Python<'_>, text: String, strict: bool, flags: Flags) -> PyResult<Script> {
        Script::checked(py, (strict, flags), move |loader| loader.parse("<script>", &text))
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, strict: bool, flags: Flags) -> PyResult<Script> {
        Script::checked(py, (strict, flags), move |loader| loader.load(path))
    }

    fn graph_names(&self) -> Vec<&str> {
        self.0.graph_names().collect()
    }

    fn rule_names(&self) -> Vec<&str> {
        self.0.rule_names().collect()
    }

    fn program_names(&self) -> Vec<&str> {
        self.0.program_names().collect()
    }

    fn graph(&self, name: &str) -> Option<Graph> {
        self.0.graph(name).map(Graph)
    }

    fn parameters(&self, py: Python<'_>, rule: &str) -> PyResult<Vec<String>> {
        let rule = self.0.rule(rule).map_err(|error| raised(py, &error))?;
        Ok(rule.parameters().map(str::to_owned).collect())
    }

    fn declaration(&self, name: &str) -> Option<String> {
        self.0.declaration(name).map(|place| place.text().to_owned())
    }

    fn draw_rule(&self, py: Python<'_>, rule: String) -> PyResult<String> {
        let script = self.0.clone();
        detached(py, move || Ok(script.rule(&rule)?.draw().to_string()))
    }

    fn translate(&self, py: Python<'_>, rule: String, form: &str) -> PyResult<String> {
        let forms = [("span", Form::Span), ("clone", Form::Clone), ("normal", Form::Normal)];
        let Some((_, form)) = forms.into_iter().find(|(name, _)| *name == form) else {
            let message = format!("a rule has no form `{form}`");
            return Err(refusal(
                py,
                "usage",
                &message,
                "the forms are `span`, `clone` and `normal`",
            ));
        };
        let script = self.0.clone();
        let (text, warnings) = detached(py, move || script.rule(&rule)?.translate(form))?;
        warn(py, &warnings).map(|()| text)
    }

    /// It has no name for the stop if that is an error.
    fn run<'py>(
        &self,
        py: Python<'py>,
        program: Option<String>,
        host: &Graph,
        limits: Limits,
    ) -> PyResult<Ending<'py>> {
        let (program, mut graph) = (self.program(py, program)?, host.0.clone());
        let (outcome, report, graph) = watched(py, limits, move |options| {
            let outcome = program.run(&mut graph, &options);
            let failure = outcome.failure().map(|failure| vec![failure.report(&options)]);
            let report = failure.or(outcome.error().map(|error| error.diagnostics().to_vec()));
            Ok((outcome, report, graph))
        })?;
        warn(py, outcome.warnings())?;
        let stop = (outcome.stop != Stop::Error).then(|| stop_name(outcome.stop));
        let report = report.map(|diagnostics| exception(py, &diagnostics)).transpose()?;
        Ok((Graph(graph), stop, outcome.steps, outcome.undone, report))
    }

    /// Runs again, to make the page of the run.
    fn page(
        &self,
        py: Python<'_>,
        program: Option<String>,
        host: &Graph,
        limits: Limits,
    ) -> PyResult<Option<String>> {
        let (script, mut graph) = (self.0.clone(), host.0.clone());
        watched(py, limits, move |mut options| {
            options.record = true;
            let checked =
                program.as_ref().map_or_else(|| Ok(script.main()), |text| script.program(text))?;
            let page = checked.run(&mut graph, &options).page(program.as_deref().unwrap_or("main"));
            Ok(page.map(|page| page.to_string()))
        })
    }

    fn step(
        &self,
        py: Python<'_>,
        rule: String,
        host: &Graph,
        at: String,
        skip: u64,
        limits: Limits,
    ) -> PyResult<Option<Step>> {
        let (script, host) = (self.0.clone(), host.0.clone());
        Ok(watched(py, limits, move |options| script.open_step(&rule, &host, &at, skip, &options))?
            .map(Step))
    }

    fn matches(
        &self,
        py: Python<'_>,
        rule: String,
        host: &Graph,
        most: Option<usize>,
    ) -> PyResult<Matches> {
        let (script, host, most) = (self.0.clone(), host.0.clone(), most.unwrap_or(usize::MAX));
        watched(py, Limits::default(), move |options| {
            script.rule(&rule)?.matches(&host, most, &options)
        })
        .map(Matches)
    }

    fn why(&self, py: Python<'_>, rule: String, host: &Graph) -> PyResult<(bool, String)> {
        let (script, host) = (self.0.clone(), host.0.clone());
        watched(py, Limits::default(), move |options| {
            let answer = script.rule(&rule)?.why(&host, &options)?;
            Ok((answer.has_match(), answer.to_string()))
        })
    }

    /// For each `expect`, the error if it does not hold.
    fn test<'py>(
        &self,
        py: Python<'py>,
        limits: Limits,
    ) -> PyResult<Vec<Option<Bound<'py, PyAny>>>> {
        let script = self.0.clone();
        let failures: Vec<Option<psq::Error>> = watched(py, limits, move |options| {
            Ok(script.expectations().map(|expectation| expectation.check(&options).err()).collect())
        })?;
        failures
            .iter()
            .map(|failure| {
                failure.as_ref().map(|error| exception(py, error.diagnostics())).transpose()
            })
            .collect()
    }

    fn explore(
        &self,
        py: Python<'_>,
        program: Option<String>,
        host: &Graph,
        check: Option<String>,
        until: Option<String>,
        limits: Limits,
    ) -> PyResult<StateSpace> {
        let (script, program, host) = (self.0.clone(), self.program(py, program)?, host.0.clone());
        let (space, mut warnings) = watched(py, limits, move |options| {
            let mut search = psq::Search::default();
            search.formula = check.map(|text| script.formula(&text)).transpose()?;
            search.until = until.map(|rule| script.rule(&rule)).transpose()?;
            search.sketch = true;
            let warnings = search.formula.iter().flat_map(psq::Formula::warnings).cloned();
            Ok((program.search(&host, &search, &options)?, Vec::from_iter(warnings)))
        })?;
        warnings.extend(space.warning());
        warn(py, &warnings).map(|()| StateSpace(space.into()))
    }

    fn confluence(
        &self,
        py: Python<'_>,
        rules: Vec<String>,
        limits: Limits,
    ) -> PyResult<Confluence> {
        let script = self.0.clone();
        watched(py, limits, move |options| {
            let rules =
                rules.iter().map(|rule| script.rule(rule)).collect::<Result<Vec<_>, _>>()?;
            script.confluence(&rules, &options).map(Confluence)
        })
    }
}
