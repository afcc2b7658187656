//! A graph, and its files.

use std::path::PathBuf;

use psq::{FileOptions, Format, Label, Loader};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::baggage::Baggage;
use crate::pack::Packer;
use crate::report::warn;
use crate::unpack::{EdgeColumns, Unpacker, for_files, has_parallel_edges};
use crate::work::{breathe, detached, guarded};

/// The names and values of the command's flags for files.
pub type Flags = Vec<(String, String)>;

pub fn file_options(flags: &Flags) -> Result<FileOptions, psq::Error> {
    let mut options = FileOptions::default();
    flags.iter().try_for_each(|(name, value)| options.set(name, value).map(drop))?;
    Ok(options)
}

fn format_named(name: Option<String>) -> Result<Option<Format>, psq::Error> {
    name.map(|name| name.parse()).transpose()
}

#[pyclass(frozen, module = "psq._native")]
pub struct Graph(pub psq::Graph);

#[pymethods]
impl Graph {
    #[staticmethod]
    fn pack<'py>(
        nodes: &Bound<'py, PyAny>,
        edges: &Bound<'py, PyAny>,
        attributes: &Bound<'py, PyAny>,
        is_directed: bool,
        baggage: Baggage<'py>,
    ) -> PyResult<Graph> {
        guarded(nodes.py(), || {
            Packer::new(&baggage).pack(nodes, edges, attributes, is_directed).map(Graph)
        })
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        path: PathBuf,
        format: Option<String>,
        flags: Flags,
    ) -> PyResult<Graph> {
        let read = move || {
            Loader::new()
                .file_options(file_options(&flags)?)
                .read_graph(path, format_named(format)?)
        };
        let (graph, warnings) = detached(py, read)?;
        warn(py, &warnings).map(|()| Graph(graph))
    }

    #[staticmethod]
    fn parse(
        py: Python<'_>,
        content: &[u8],
        format: Option<String>,
        flags: Flags,
    ) -> PyResult<Graph> {
        let content = content.to_vec();
        let (graph, warnings) = detached(py, move || {
            Loader::new().file_options(file_options(&flags)?).parse_graph(
                "<text>",
                content,
                format_named(format)?,
            )
        })?;
        warn(py, &warnings).map(|()| Graph(graph))
    }

    fn write(
        &self,
        py: Python<'_>,
        path: PathBuf,
        format: Option<String>,
        flags: Flags,
    ) -> PyResult<()> {
        let graph = self.0.clone();
        warn(
            py,
            &detached(py, move || {
                graph.write_as(path, format_named(format)?, &file_options(&flags)?)
            })?,
        )
    }

    fn to_text(&self, py: Python<'_>, format: String, flags: Flags) -> PyResult<String> {
        let graph = self.0.clone();
        let (text, warnings) =
            detached(py, move || graph.to_text(format.parse()?, &file_options(&flags)?))?;
        warn(py, &warnings).map(|()| text)
    }

    fn script_text(&self, py: Python<'_>) -> PyResult<String> {
        let graph = self.0.clone();
        detached(py, move || Ok(graph.to_string()))
    }

    fn draw(&self, py: Python<'_>) -> PyResult<String> {
        let graph = self.0.clone();
        detached(py, move || Ok(graph.draw().to_string()))
    }

    fn for_files(&self, baggage: Baggage) -> PyResult<Graph> {
        guarded(baggage.py(), || for_files(&self.0, &baggage).map(Graph))
    }

    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    fn is_directed(&self) -> bool {
        !self.0.is_undirected()
    }

    fn has_parallel_edges(&self, py: Python<'_>) -> bool {
        py.detach(|| has_parallel_edges(&self.0))
    }

    fn ids<'py>(&self, baggage: Baggage<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.0.nodes().map(|node| baggage.id(node)).collect()
    }

    fn nodes<'py>(&self, baggage: Baggage<'py>) -> PyResult<[Bound<'py, PyList>; 2]> {
        guarded(baggage.py(), || Unpacker::new(&baggage).nodes(&self.0))
    }

    fn edges<'py>(&self, baggage: Baggage<'py>) -> PyResult<EdgeColumns<'py>> {
        guarded(baggage.py(), || Unpacker::new(&baggage).edges(&self.0))
    }

    fn attributes<'py>(&self, baggage: Baggage<'py>) -> PyResult<Bound<'py, PyDict>> {
        guarded(baggage.py(), || {
            Ok(Unpacker::new(&baggage).data("", &Label::none(), self.0.attributes())?.0)
        })
    }

    /// The name of the node with this id, as `--at` takes it.
    fn spelled_name(&self, id: &Bound<'_, PyAny>, baggage: Baggage) -> PyResult<Option<String>> {
        for (round, node) in self.0.nodes().enumerate() {
            let other = baggage.id(node)?;
            if other.is(id) || other.eq(id)? {
                return Ok(Some(Label::from(&*node.name()).to_string()));
            }
            breathe(id.py(), round)?;
        }
        Ok(None)
    }

    /// The id for a name, which may be that of a node that a rule added.
    fn id_named<'py>(&self, name: &str, baggage: Baggage<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.node(name).map_or_else(|| baggage.id_named(name, false), |node| baggage.id(node))
    }

    /// The places of the nodes that correspond, among those of each graph; or else a difference.
    fn isomorphism(
        &self,
        py: Python<'_>,
        other: &Graph,
        attributes: bool,
    ) -> PyResult<(Vec<[usize; 2]>, Option<String>)> {
        let graphs = [self.0.clone(), other.0.clone()];
        detached(py, move || {
            let pairs = match graphs[0].isomorphism(&graphs[1], attributes) {
                Ok(pairs) => pairs,
                Err(why) => {
                    return Ok((Vec::new(), Some(why.describe("the first graph", "the second"))));
                }
            };
            let places = graphs.each_ref().map(|graph| {
                let mut places = vec![0; graph.index_bound()];
                graph.nodes().enumerate().for_each(|(place, node)| places[node.index()] = place);
                places
            });
            Ok((
                pairs.iter().map(|(a, b)| [places[0][a.index()], places[1][b.index()]]).collect(),
                None,
            ))
        })
    }
}
