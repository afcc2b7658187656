//! From Python's nodes and edges to a graph.

use std::fmt::Write;

use psq::{Attributes, GraphBuilder, Key, Label, Value};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyMapping, PyString, PyTuple};
use rustc_hash::FxHashMap;

use crate::baggage::{Baggage, EDGE_KEY, HIDDEN, ODD_KEY, ORIGINAL};
use crate::values::{Reading, read};
use crate::work::breathe;

/// A tuple that nests deeper is named as any other object is.
const MAX_ID_DEPTH: usize = 16;

pub struct Packer<'a, 'py> {
    baggage: &'a Baggage<'py>,
    builder: GraphBuilder,
    /// The index of each id.
    indices: Bound<'py, PyDict>,
    /// The nodes whose ids may not follow from their names, in order.
    odd_ids: Vec<(usize, Bound<'py, PyAny>)>,
    keys: FxHashMap<String, Key>,
    /// The index of each stored object, by its address.
    stored: FxHashMap<usize, u64>,
    entries: Vec<(Key, Value)>,
}

impl<'a, 'py> Packer<'a, 'py> {
    pub fn new(baggage: &'a Baggage<'py>) -> Self {
        let (builder, odd_ids, keys, stored, entries) = Default::default();
        Packer {
            baggage,
            builder,
            indices: PyDict::new(baggage.py()),
            odd_ids,
            keys,
            stored,
            entries,
        }
    }

    /// A node is `(id, data)`. An edge is `(source, target, data)` or `(source, target, key, data)`.
    pub fn pack(
        mut self,
        nodes: &Bound<'py, PyAny>,
        edges: &Bound<'py, PyAny>,
        attributes: &Bound<'py, PyAny>,
        is_directed: bool,
    ) -> PyResult<psq::Graph> {
        let (py, baggage) = (self.baggage.py(), self.baggage);
        for (round, node) in nodes.try_iter()?.enumerate() {
            let (id, data): (Bound<PyAny>, Bound<PyAny>) = node?.extract()?;
            let label = self.gather(&data, Some(&baggage.node_label))?;
            let attributes = self.entries.drain(..).collect();
            self.add_node(id, label, attributes)?;
            breathe(py, round)?;
        }
        for (round, edge) in edges.try_iter()?.enumerate() {
            let edge = edge?.cast_into::<PyTuple>()?;
            let (source, target) = (self.index(edge.get_item(0)?)?, self.index(edge.get_item(1)?)?);
            let length = edge.len();
            let label = self.gather(&edge.get_item(length - 1)?, Some(&baggage.edge_label))?;
            if length == 4 {
                self.add_opaque(EDGE_KEY, &edge.get_item(2)?)?;
            }
            self.builder.add_edge(
                source,
                label,
                target,
                Attributes::from_iter(self.entries.drain(..)),
            );
            breathe(py, round)?;
        }
        self.gather(attributes, None)?;
        self.builder.undirected(!is_directed).attributes(Attributes::from_iter(self.entries));
        let graph = self.builder.build();
        let mut odd_ids = self.odd_ids.into_iter().peekable();
        for node in graph.nodes() {
            if let Some((_, id)) = odd_ids.next_if(|(index, _)| *index == node.index()) {
                baggage.ids.set_item(node.name(), id)?;
            }
        }
        Ok(graph)
    }

    fn index(&mut self, id: Bound<'py, PyAny>) -> PyResult<usize> {
        match self.indices.get_item(&id)? {
            Some(index) => index.extract(),
            None => self.add_node(id, Label::none(), Attributes::default()),
        }
    }

    fn add_node(
        &mut self,
        id: Bound<'py, PyAny>,
        label: Label,
        attributes: Attributes,
    ) -> PyResult<usize> {
        let mut name = String::new();
        let mut is_json = !id.is_instance_of::<PyString>() && write_json(&id, &mut name, 0)?;
        if !is_json {
            name = id.str()?.to_string_lossy().into_owned();
        }
        let is_plain_text = id.is_exact_instance_of::<PyString>() && name.is_ascii();
        let mut follows_from_name =
            is_plain_text || (is_json && id.is_exact_instance_of::<PyInt>());
        while self.builder.find(&name).is_some() {
            name = format!("{name}#{}", self.indices.len());
            (is_json, follows_from_name) = (false, false);
        }
        let index = self.builder.add_node(&name, label, attributes);
        if is_json {
            self.builder.json_name(index);
        }
        self.indices.set_item(&id, index)?;
        self.odd_ids.extend((!follows_from_name).then_some((index, id)));
        Ok(index)
    }

    /// Leaves an item's attributes in `entries`, but for its label.
    fn gather(&mut self, data: &Bound<'py, PyAny>, label_key: Option<&str>) -> PyResult<Label> {
        let mut label = Label::none();
        let data = match data.cast_exact::<PyDict>() {
            Ok(data) => data.clone(),
            Err(_) => PyDict::from_sequence(data.cast::<PyMapping>()?.items()?.as_any())?,
        };
        for (key, object) in &data {
            let text = key.cast_exact::<PyString>().ok().and_then(|key| key.to_str().ok());
            let Some(key) = text.filter(|key| !key.starts_with(HIDDEN)) else {
                let index = self.store(&key)?;
                self.add_opaque(&format!("{ODD_KEY}{index}"), &object)?;
                continue;
            };
            let Some(Reading { value, mut is_exact }) = read(&object)? else {
                self.add_opaque(key, &object)?;
                continue;
            };
            if Some(key) == label_key && value.label() != Label::none() {
                label = value.label();
                // As labels, "true" is the same as `True`, -0.0 as 0.0, and infinity as "inf".
                is_exact &= !matches!(value.as_text(), Some("true" | "false"))
                    && value.as_float().is_none_or(f64::is_normal);
            } else {
                self.add(key, value);
            }
            if !is_exact {
                self.add_opaque(&format!("{ORIGINAL}{key}"), &object)?;
            }
        }
        Ok(label)
    }

    fn add(&mut self, key: &str, value: Value) {
        let known = self.keys.get(key).cloned();
        let key =
            known.unwrap_or_else(|| self.keys.entry(key.to_owned()).or_insert(key.into()).clone());
        self.entries.push((key, value));
    }

    fn add_opaque(&mut self, key: &str, object: &Bound<'py, PyAny>) -> PyResult<()> {
        self.store(object).map(|index| self.add(key, Value::opaque(index)))
    }

    fn store(&mut self, object: &Bound<'py, PyAny>) -> PyResult<u64> {
        let next = self.stored.len() as u64;
        let index = *self.stored.entry(object.as_ptr() as usize).or_insert(next);
        if index == next {
            self.baggage.objects.append(object)?;
        }
        Ok(index)
    }
}

/// Writes an id as JSON, if it is made of integers, tuples and strings that need no escapes.
fn write_json(id: &Bound<'_, PyAny>, out: &mut String, depth: usize) -> PyResult<bool> {
    if let Ok(parts) = id.cast::<PyTuple>() {
        out.push('[');
        for (index, part) in parts.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { "," });
            if depth == MAX_ID_DEPTH || !write_json(&part, out, depth + 1)? {
                return Ok(false);
            }
        }
        out.push(']');
        return Ok(true);
    }
    let Some(Reading { value, .. }) = read(id)? else { return Ok(false) };
    let needs_escape = |c: char| c.is_control() || c == '"' || c == '\\';
    Ok(match (value.as_int(), value.as_float(), value.as_text()) {
        (Some(number), ..) => write!(out, "{number}").is_ok(),
        (_, Some(number), _) => number.is_finite() && write!(out, "{number:?}").is_ok(),
        (.., Some(text)) => !text.contains(needs_escape) && write!(out, "\"{text}\"").is_ok(),
        _ => false,
    })
}
