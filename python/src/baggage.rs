//! What Python has in a graph and psq has no room for.
//!
//! Such an object goes into a list, and the item gets an opaque attribute with its index. So it
//! follows the item through clones and merges as any attribute does. The list belongs to Python,
//! whose collector can then see every reference.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

/// The keys of the attributes that are kept from users start with this.
pub const HIDDEN: char = '\0';
/// An edge's key in a multigraph.
pub const EDGE_KEY: &str = "\0edge";
/// Before a key: the object that its value was made from, such as one of NumPy's numbers.
pub const ORIGINAL: &str = "\0original ";
/// Before an index: an attribute whose key is the object there.
pub const ODD_KEY: &str = "\0key ";

/// As `psq._graph.Baggage` has it.
#[derive(FromPyObject)]
pub struct Baggage<'py> {
    /// The ids that do not follow from their nodes' names, by name.
    pub ids: Bound<'py, PyDict>,
    pub objects: Bound<'py, PyList>,
    pub node_label: String,
    pub edge_label: String,
}

impl<'py> Baggage<'py> {
    pub fn py(&self) -> Python<'py> {
        self.ids.py()
    }

    /// The object that an opaque value stands for.
    pub fn object(&self, value: &psq::Value) -> PyResult<Option<Bound<'py, PyAny>>> {
        value.as_opaque().map(|index| self.objects.get_item(index as usize)).transpose()
    }

    pub fn id(&self, node: psq::Node) -> PyResult<Bound<'py, PyAny>> {
        self.id_named(&node.name(), node.has_json_name())
    }

    pub fn id_named(&self, name: &str, is_json: bool) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py();
        if !self.ids.is_empty()
            && let Some(id) = self.ids.get_item(name)?
        {
            return Ok(id);
        }
        match name.parse::<i64>() {
            _ if !is_json => Ok(PyString::new(py, name).into_any()),
            Ok(number) => Ok(number.into_pyobject(py)?.into_any()),
            Err(_) => py.import("psq._values")?.call_method1("id_from_json", (name,)),
        }
    }
}
