//! What an output format could not hold.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::input::listed;
use super::kind::Format;
use crate::diagnostic::{Code, Problem};

/// Each kind of loss, with the first names that it befell.
#[derive(Default)]
pub(super) struct Losses(IndexMap<&'static str, IndexSet<String, FxBuildHasher>, FxBuildHasher>);

impl Losses {
    /// `what` completes "CSV cannot hold …".
    pub fn add(&mut self, what: &'static str) {
        self.0.entry(what).or_default();
    }

    pub fn add_named(&mut self, what: &'static str, name: &str) {
        let names = self.0.entry(what).or_default();
        if names.len() < 100 && !names.contains(name) {
            names.insert(name.to_owned());
        }
    }

    pub fn warning(&self, format: Format) -> Option<Problem> {
        let describe = |(what, names): (&&str, &IndexSet<String, _>)| match names.len() {
            0 => (*what).to_owned(),
            _ => format!("{what}: {}", listed(names.iter().map(String::as_str))),
        };
        let losses: Vec<String> = self.0.iter().map(describe).collect();
        let title = format.title();
        let warning = match &losses[..] {
            [] => return None,
            [only] => Problem::warning(Code::Lossy, format!("{title} cannot hold {only}")),
            _ => Problem {
                notes: losses.iter().map(|loss| format!("it cannot hold {loss}")).collect(),
                ..Problem::warning(Code::Lossy, format!("{title} cannot hold all of this graph"))
            },
        };
        let help = match format {
            Format::Csv => "`--nodes-output` writes the nodes to a table of their own; ",
            Format::Edges => "`--dictionaries yes` writes the attributes of edges; ",
            Format::Psq | Format::Gp2 | Format::Nodes => "",
            _ => return Some(warning),
        };
        Some(
            warning
                .with_help(format!("{help}json, dot and graphml hold every label, and attributes")),
        )
    }
}
