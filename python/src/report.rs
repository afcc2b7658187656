//! Errors and warnings, as `psq._errors` has them.

use pyo3::prelude::*;

fn errors(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import("psq._errors")
}

fn place<'py>(py: Python<'py>, place: &psq::Place) -> PyResult<Bound<'py, PyAny>> {
    errors(py)?.call_method1("Place", (place.file(), place.line(), place.column(), place.text()))
}

fn diagnostic<'py>(py: Python<'py>, found: &psq::Diagnostic) -> PyResult<Bound<'py, PyAny>> {
    let place = found.place().map(|at| place(py, &at)).transpose()?;
    let fields = (found.code(), found.to_string(), found.report(), place, found.advice());
    errors(py)?.call_method1("Diagnostic", fields)
}

/// The `psq.Error`, to be handed over rather than raised.
pub fn exception<'py>(
    py: Python<'py>,
    diagnostics: &[psq::Diagnostic],
) -> PyResult<Bound<'py, PyAny>> {
    let all = diagnostics.iter().map(|found| diagnostic(py, found));
    errors(py)?.call_method1("Error", (all.collect::<PyResult<Vec<_>>>()?,))
}

pub fn raised(py: Python<'_>, error: &psq::Error) -> PyErr {
    exception(py, error.diagnostics()).map_or_else(|failure| failure, PyErr::from_value)
}

/// An error that has no place in any text.
pub fn refusal(py: Python<'_>, code: &str, message: &str, advice: &str) -> PyErr {
    let made =
        errors(py).and_then(|errors| errors.call_method1("refusal", (code, message, advice)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn warn<'a>(
    py: Python<'_>,
    warnings: impl IntoIterator<Item = &'a psq::Diagnostic>,
) -> PyResult<()> {
    warnings
        .into_iter()
        .try_for_each(|found| errors(py)?.call_method1("warn", (diagnostic(py, found)?,)).map(drop))
}

/// The value of `psq.Stop`.
pub fn stop_name(stop: psq::Stop) -> &'static str {
    match stop {
        psq::Stop::Succeeded => "succeeded",
        psq::Stop::Failed => "failed",
        psq::Stop::StepLimit => "step_limit",
        psq::Stop::SizeLimit => "size_limit",
        psq::Stop::OutOfMemory => "out_of_memory",
        _ => "other_limit",
    }
}
