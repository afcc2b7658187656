//! Graph files, one module for each format. Nothing here knows of the engine.

pub mod dot;
mod gp2;
mod graphml;
mod input;
mod json;
mod kind;
mod label_text;
mod loader;
mod losses;
mod options;
mod output;
pub mod psq;
mod table;
#[cfg(test)]
mod tests;
pub mod text;

use std::io::{self, BufWriter, Write};

pub use kind::Format;
pub use options::{DEFAULT_LABEL, Options};

use crate::diagnostic::{Code, Problem};
use crate::graph::Graph;
use input::Input;
use loader::Loader;
use output::Output;

/// Reads the first graph of a file. `name` is what problems call the file.
pub fn read(
    name: &str,
    bytes: Vec<u8>,
    format: Format,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Graph, Problem> {
    let read_into = match format {
        Format::Json => json::read,
        Format::Dot => dot::read,
        Format::Graphml => graphml::read,
        Format::Csv => table::read_csv,
        Format::Edges => table::read_edge_list,
        Format::Gp2 => gp2::read,
        Format::Psq | Format::Svg | Format::Html => {
            let message = format!("cannot read a graph from `{name}` as {}", format.title());
            return Err(Problem::error(Code::Usage, message).with_help(
                "name the format with `--from`: json, dot, graphml, csv, edges or gp2",
            ));
        }
    };
    let declared = match format {
        Format::Dot => dot::declared_encoding,
        Format::Graphml => graphml::declared_encoding,
        _ => |_: &[u8]| None,
    };
    let mut text = text::decode_declared(name, bytes, declared, options, warnings)?;
    if format == Format::Json {
        text = json::repair(name, text, warnings);
    }
    let mut loader = Loader::new(Input { name, text: &text }, options, warnings);
    read_into(&mut loader)?;
    Ok(loader.finish(format))
}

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
    match format {
        Format::Psq => {
            output.lose_all_attributes();
            output.lose_direction();
            psq::write(graph, "result", &mut output.out)?;
        }
        Format::Json => json::write(&mut output)?,
        Format::Dot => dot::write(&mut output)?,
        Format::Graphml => graphml::write(&mut output)?,
        Format::Csv => table::write_csv(&mut output)?,
        Format::Edges => table::write_edge_list(&mut output)?,
        Format::Gp2 => gp2::write(&mut output)?,
        Format::Svg | Format::Html => {
            let message = format!("{} is a picture, not a graph file", format.title());
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
    }
    warnings.extend(output.losses.warning(format));
    output.out.flush()
}
