//! Python's objects as labels and as the values of attributes, and back.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyTuple, PyType};

/// A `Term` with more parts is no label. Its parts may be shared, so it can have any number.
const MAX_PARTS: usize = 1 << 22;

fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}

fn term_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static TERM: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    TERM.import(py, "psq._values", "Term")
}

/// What psq can read of an object.
pub struct Reading {
    pub value: psq::Value,
    /// Whether the value alone gives the object back, with its type.
    pub is_exact: bool,
}

fn read_builtin(object: &Bound<'_, PyAny>) -> Option<psq::Value> {
    if let Ok(number) = object.cast_exact::<PyInt>() {
        number.extract::<i64>().ok().map(Into::into)
    } else if let Ok(number) = object.cast_exact::<PyFloat>() {
        Some(number.value().into())
    } else if let Ok(text) = object.cast_exact::<PyString>() {
        text.to_str().ok().map(Into::into)
    } else {
        object.cast_exact::<PyBool>().ok().map(|truth| truth.is_true().into())
    }
}

pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Option<Reading>> {
    static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Some(value) = read_builtin(object) {
        return Ok(Some(Reading { value, is_exact: true }));
    }
    let value = if object.is_instance(term_type(object.py())?)? {
        read_term(object, &mut MAX_PARTS.clone())?.map(psq::Value::from)
    } else {
        read_builtin(&PLAIN.import(object.py(), "psq._values", "plain")?.call1((object,))?)
    };
    Ok(value.map(|value| Reading { value, is_exact: false }))
}

fn read_term(object: &Bound<'_, PyAny>, parts_left: &mut usize) -> PyResult<Option<psq::Label>> {
    let Some(left) = parts_left.checked_sub(1) else { return Ok(None) };
    *parts_left = left;
    if object.is_none() {
        return Ok(Some(psq::Label::none()));
    }
    if !object.is_instance(term_type(object.py())?)? {
        return Ok(read(object)?
            .map(|it| it.value.label())
            .filter(|label| *label != psq::Label::none()));
    }
    let mut args = Vec::new();
    for arg in object.getattr("args")?.try_iter()? {
        let Some(arg) = deeper(|| read_term(&arg?, parts_left))? else { return Ok(None) };
        args.push(arg);
    }
    Ok(psq::Label::term(&object.getattr("head")?.extract::<String>()?, args))
}

/// `None` for no label, and `True` and `False` for those symbols.
pub fn label_object<'py>(py: Python<'py>, label: &psq::Label) -> PyResult<Bound<'py, PyAny>> {
    if let Some(symbol) = label.as_symbol() {
        symbol
            .parse::<bool>()
            .map_or_else(|_| symbol.into_bound_py_any(py), |truth| truth.into_bound_py_any(py))
    } else if let Some(number) = label.as_int() {
        number.into_bound_py_any(py)
    } else if let Some((head, args)) = label.as_term() {
        let args: PyResult<Vec<_>> =
            deeper(|| args.iter().map(|arg| label_object(py, arg)).collect());
        term_type(py)?.call1((head, PyTuple::new(py, args?)?))
    } else {
        label.as_decimal().into_bound_py_any(py)
    }
}

/// Of a value that is not opaque.
pub fn value_object<'py>(py: Python<'py>, value: &psq::Value) -> PyResult<Bound<'py, PyAny>> {
    if let Some(number) = value.as_int() {
        number.into_bound_py_any(py)
    } else if let Some(number) = value.as_float() {
        number.into_bound_py_any(py)
    } else if let Some(truth) = value.as_bool() {
        truth.into_bound_py_any(py)
    } else if let Some(json) = value.as_json() {
        py.import("psq._values")?.call_method1("from_json", (json,))
    } else if let Some(text) = value.as_text() {
        text.into_bound_py_any(py)
    } else if value.label() == psq::Label::none() {
        value.to_string().into_bound_py_any(py)
    } else {
        label_object(py, &value.label())
    }
}
