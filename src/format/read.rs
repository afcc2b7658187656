//! From a file's bytes to its graph.

use super::input::Input;
use super::kind::Format;
use super::loader::Loader;
use super::options::Options;
use super::recognise::{self, Signature, readable, signature};
use super::{
    dot, gexf, gml, gp2, graphml, gxl, gzip, json, matrix_market, pajek, sif, table, text, xml,
};
use crate::diagnostic::{Code, Problem};
use crate::graph::Graph;

/// Reads the first graph of a file, which may be inside gzip. `name` is what problems call the file.
pub fn read(
    name: &str,
    bytes: Vec<u8>,
    named: Format,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Graph, Problem> {
    let declared = match named {
        Format::Dot => dot::declared_encoding,
        Format::Graphml | Format::Gexf | Format::Gxl => xml::declared_encoding,
        _ => |_: &[u8]| None,
    };
    let bytes = gzip::unpack(name, bytes)?;
    let mut text = text::decode_declared(name, bytes, declared, options, warnings)?;
    let (format, other) = match (named, signature(&text)) {
        // `.xml` names three formats, and collections give Matrix Market files any extension.
        (Format::Graphml, Some(Signature::Of(found @ (Format::Gexf | Format::Gxl))))
        | (Format::Edges, Some(Signature::Of(found @ Format::Mtx))) => (found, None),
        (Format::Cytoscape, Some(Signature::Of(Format::Json))) => (named, None),
        (_, Some(Signature::Of(found))) if found == named => (named, None),
        (_, Some(Signature::Of(found))) => (named, Some(looks_like(found))),
        (_, Some(Signature::Foreign(kind))) => {
            (named, Some(format!("it looks like {kind}, which psq does not read")))
        }
        (_, None) => (named, None),
    };
    if matches!(format, Format::Json | Format::Cytoscape) {
        text = json::repair(name, text, warnings);
    }
    let (input, earlier) = (Input { name, text: &text }, warnings.len());
    let mut loader = Loader::new(input, options, warnings);
    let done = read_into(&mut loader, format);
    if other.is_some() {
        // What was said of the file's details would only distract.
        loader.warnings.truncate(earlier);
    }
    match (done, other) {
        (Ok(()), None) => {}
        (Ok(()), Some(help)) => {
            loader.warn("the file is not what its name or `--from` says", input.point(0), &help);
        }
        (Err(problem), Some(help)) => return Err(problem.with_help(help)),
        (Err(problem), None) => {
            let is_unsigned = format.has_node_attributes()
                && format != Format::Nodes
                && signature(&text).is_none();
            let table = recognise::table(&text).filter(|_| is_unsigned && problem.help.is_none());
            return Err(table
                .into_iter()
                .fold(problem, |problem, it| problem.with_help(looks_like(it))));
        }
    }
    Ok(loader.finish(format))
}

fn looks_like(format: Format) -> String {
    format!("it looks like {}; pass `--from {}`", format.title(), format.name())
}

fn read_into(loader: &mut Loader, format: Format) -> Result<(), Problem> {
    match format {
        Format::Json | Format::Cytoscape => json::read(loader),
        Format::Dot => dot::read(loader),
        Format::Graphml => graphml::read(loader),
        Format::Gml => gml::read(loader),
        Format::Gexf => gexf::read(loader),
        Format::Gxl => gxl::read(loader),
        Format::Csv => table::read_csv(loader),
        Format::Nodes => table::read_nodes(loader, None),
        Format::Edges => table::read_edge_list(loader),
        Format::Adjlist => table::read_adjacency_list(loader),
        Format::Pajek => pajek::read(loader),
        Format::Mtx => matrix_market::read(loader),
        Format::Sif => sif::read(loader),
        Format::Gp2 => gp2::read(loader),
        Format::Psq | Format::Svg | Format::Html => {
            let message =
                format!("cannot read a graph from `{}` as {}", loader.input.name, format.title());
            Err(Problem::error(Code::Usage, message).with_help(readable()))
        }
    }
}

/// A graph with the nodes of a table, and with the labels and attributes that this gives them.
pub fn with_nodes(
    graph: Graph,
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Graph, Problem> {
    let text = text::decode(name, bytes, options, warnings)?;
    let input = Input { name, text: &text };
    let mut loader = Loader::new(input, options, warnings);
    table::read_nodes(&mut loader, Some(&graph))?;
    let joined = table::join(graph, loader.finish(Format::Nodes), name, warnings);
    Loader::new(input, options, warnings).check_size(joined.size(), input.point(0))?;
    Ok(joined)
}
