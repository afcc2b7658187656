//! From a graph to Python's nodes and edges, or to one that a file can hold.

use psq::{Attributes, GraphBuilder, Key, Label, Value};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::baggage::{Baggage, EDGE_KEY, HIDDEN, ODD_KEY, ORIGINAL};
use crate::values::{label_object, read, value_object};
use crate::work::breathe;

/// Lists of one length: sources, targets, keys and data. An edge without a key has `None`.
pub type EdgeColumns<'py> = [Bound<'py, PyList>; 4];

pub struct Unpacker<'a, 'py> {
    baggage: &'a Baggage<'py>,
    keys: FxHashMap<&'a str, Bound<'py, PyString>>,
}

impl<'a, 'py> Unpacker<'a, 'py> {
    pub fn new(baggage: &'a Baggage<'py>) -> Self {
        Unpacker { baggage, keys: FxHashMap::default() }
    }

    /// The ids, and the data.
    pub fn nodes(&mut self, graph: &'a psq::Graph) -> PyResult<[Bound<'py, PyList>; 2]> {
        let (py, baggage) = (self.baggage.py(), self.baggage);
        let [ids, data] = [(); 2].map(|()| PyList::empty(py));
        for (round, node) in graph.nodes().enumerate() {
            ids.append(baggage.id(node)?)?;
            data.append(self.data(&baggage.node_label, &node.label(), node.attributes())?.0)?;
            breathe(py, round)?;
        }
        Ok([ids, data])
    }

    pub fn edges(&mut self, graph: &'a psq::Graph) -> PyResult<EdgeColumns<'py>> {
        let (py, baggage) = (self.baggage.py(), self.baggage);
        let mut ids = vec![None; graph.index_bound()];
        for (round, node) in graph.nodes().enumerate() {
            ids[node.index()] = Some(baggage.id(node)?);
            breathe(py, round)?;
        }
        let [sources, targets, keys, data] = [(); 4].map(|()| PyList::empty(py));
        for (round, edge) in graph.edges().enumerate() {
            let (entries, key) =
                self.data(&baggage.edge_label, &edge.label(), edge.attributes())?;
            sources.append(&ids[edge.source().index()])?;
            targets.append(&ids[edge.target().index()])?;
            keys.append(key)?;
            data.append(entries)?;
            breathe(py, round)?;
        }
        Ok([sources, targets, keys, data])
    }

    /// An item's label and attributes in one dictionary, and its key if it is an edge that has one.
    pub fn data(
        &mut self,
        label_key: &'a str,
        label: &Label,
        attributes: impl Iterator<Item = (&'a str, Value)>,
    ) -> PyResult<(Bound<'py, PyDict>, Option<Bound<'py, PyAny>>)> {
        let (py, baggage) = (self.baggage.py(), self.baggage);
        let (data, mut edge_key, mut originals) = (PyDict::new(py), None, Vec::new());
        let has_label = *label != Label::none();
        if has_label {
            data.set_item(self.key(label_key), label_object(py, label)?)?;
        }
        for (key, value) in attributes {
            let object = baggage.object(&value)?.map_or_else(|| value_object(py, &value), Ok)?;
            if key == EDGE_KEY {
                edge_key = Some(object);
            } else if let Some(key) = key.strip_prefix(ORIGINAL) {
                originals.push((key, object));
            } else if let Some(index) = key.strip_prefix(ODD_KEY).and_then(|it| it.parse().ok()) {
                data.set_item(baggage.objects.get_item(index)?, object)?;
            } else if !(has_label && key == label_key) {
                data.set_item(self.key(key), object)?;
            } else if value.label() != Label::none() && value.label() != *label {
                return Err(label_clash(py, key));
            }
        }
        // An original stands in for its value until a rule changes that.
        for (key, original) in originals {
            let Some(current) = data.get_item(key)? else { continue };
            if let (Some(now), Some(then)) = (read(&current)?, read(&original)?)
                && now.value.label() == then.value.label()
            {
                data.set_item(key, original)?;
            }
        }
        Ok((data, edge_key))
    }

    fn key(&mut self, key: &'a str) -> &Bound<'py, PyString> {
        let py = self.baggage.py();
        self.keys.entry(key).or_insert_with(|| PyString::intern(py, key))
    }
}

fn label_clash(py: Python<'_>, key: &str) -> PyErr {
    let message =
        format!("an item has both a label and an attribute `{key}`, which is the key for labels");
    crate::report::refusal(
        py,
        "usage",
        &message,
        "give the labels another key, with `node_label=` or `edge_label=`",
    )
}

/// Whether two edges have the same ends, in either order if the graph is undirected.
pub fn has_parallel_edges(graph: &psq::Graph) -> bool {
    let mut seen = FxHashSet::with_capacity_and_hasher(graph.edge_count(), Default::default());
    !graph.edges().all(|edge| {
        let [a, b] = [edge.source(), edge.target()].map(|end| end.index() as u32);
        seen.insert(if graph.is_undirected() && b < a { (b, a) } else { (a, b) })
    })
}

/// The graph with JSON for the objects that have some, and with an edge's key as its attribute `key`.
/// Other objects stay opaque, and writers warn of them.
pub fn for_files(graph: &psq::Graph, baggage: &Baggage) -> PyResult<psq::Graph> {
    let py = baggage.py();
    let to_json = py.import("psq._values")?.getattr("to_json")?;
    let convert = |attributes: &mut dyn Iterator<Item = (&str, Value)>| -> PyResult<Attributes> {
        let mut entries: Vec<(Key, Value)> = Vec::new();
        for (key, value) in attributes.filter(|(key, _)| !key.starts_with(ORIGINAL)) {
            let value = match baggage.object(&value)? {
                None => value,
                Some(object) if let Some(reading) = read(&object)? => reading.value,
                Some(object) => {
                    let json: Option<String> = to_json.call1((object,))?.extract()?;
                    json.and_then(|json| Value::json(&json)).unwrap_or(value)
                }
            };
            if let Some(index) = key.strip_prefix(ODD_KEY).and_then(|it| it.parse().ok()) {
                let key = baggage.objects.get_item(index)?.str()?;
                entries.insert(0, (key.to_string_lossy().trim_start_matches(HIDDEN).into(), value));
            } else if key == EDGE_KEY {
                entries.insert(0, ("key".into(), value));
            } else {
                entries.push((key.into(), value));
            }
        }
        Ok(entries.into_iter().collect())
    };
    let (mut builder, mut indices) = (GraphBuilder::new(), vec![0; graph.index_bound()]);
    for (round, node) in graph.nodes().enumerate() {
        let index = builder.add_node(&node.name(), node.label(), convert(&mut node.attributes())?);
        if node.has_json_name() {
            builder.json_name(index);
        }
        indices[node.index()] = index;
        breathe(py, round)?;
    }
    for (round, edge) in graph.edges().enumerate() {
        let [source, target] = [edge.source(), edge.target()].map(|end| indices[end.index()]);
        builder.add_edge(source, edge.label(), target, convert(&mut edge.attributes())?);
        breathe(py, round)?;
    }
    builder.undirected(graph.is_undirected()).attributes(convert(&mut graph.attributes())?);
    Ok(builder.build())
}
