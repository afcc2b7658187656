//! From a graph to a file's text.

use std::io::{self, BufWriter, Write};

use super::kind::Format;
use super::options::Options;
use super::output::Output;
use super::{dot, gexf, gml, gp2, graphml, gxl, json, psq, table};
use crate::diagnostic::Problem;
use crate::graph::{Graph, Sort};

/// Writes a graph, and warns of whatever the format cannot hold.
/// JSON is one value and a line end, so it can stand inside a larger document.
pub fn write(
    graph: &Graph,
    format: Format,
    options: &Options,
    out: &mut dyn Write,
    warnings: &mut Vec<Problem>,
) -> io::Result<()> {
    let mut output = Output::new(graph, options, BufWriter::with_capacity(1 << 16, out));
    let refusal = |why: &str| {
        Err(io::Error::new(io::ErrorKind::InvalidInput, format!("{} {why}", format.title())))
    };
    match format {
        Format::Psq => {
            output.lose_all_but_values();
            psq::write(graph, "result", &mut output.out)?;
        }
        Format::Json => json::write(&mut output)?,
        Format::Dot => dot::write(&mut output)?,
        Format::Graphml => graphml::write(&mut output)?,
        Format::Gml => gml::write(&mut output)?,
        Format::Gexf => gexf::write(&mut output)?,
        Format::Gxl => gxl::write(&mut output)?,
        Format::Cytoscape => json::write_cytoscape(&mut output)?,
        Format::Csv => table::write(&mut output, Sort::Edge)?,
        Format::Nodes => table::write(&mut output, Sort::Node)?,
        Format::Edges => table::write_edge_list(&mut output)?,
        Format::Gp2 => gp2::write(&mut output)?,
        Format::Adjlist | Format::Pajek | Format::Mtx | Format::Sif => {
            return refusal("is only read; name another format with `--to`");
        }
        Format::Svg | Format::Html => return refusal("is a picture, not a graph file"),
    }
    warnings.extend(output.losses.warning(format));
    output.out.flush()
}
