//! The answer as JSON.

use serde_json::{Value, json};

use super::answer::Confluence;
use super::pair::CriticalPair;
use crate::api::explore::{Trace, moves_json};
use crate::api::format::{FileOptions, Format};
use crate::api::graph::Graph;
use crate::format;

impl Confluence {
    /// What `psq confluence --to json` writes.
    pub fn to_json(&self) -> String {
        let (witness, traces) = (self.witness(), self.witness().map(|witness| witness.traces()));
        let both = |write: &dyn Fn(&Trace) -> String| {
            traces.as_ref().map_or("null".to_owned(), |it| {
                format!("[{}]", it.each_ref().map(write).join(",\n  "))
            })
        };
        let pairs: Vec<String> = self.pairs().map(|pair| pair.to_json()).collect();
        let fields = [
            ("confluent", json!(self.is_confluent()).to_string()),
            ("doubts", json!(self.doubts()).to_string()),
            ("witness", witness.map_or("null".to_owned(), |witness| node_link(&witness.host()))),
            ("traces", both(&|trace| moves_json(trace).to_string())),
            ("results", both(&|trace| node_link(&trace.end()))),
            ("all_pairs_listed", self.analysis.has_all_pairs.to_string()),
            ("pairs", format!("[{}]", pairs.join(",\n  "))),
        ];
        object(&fields, ",\n ") + "\n"
    }
}

impl CriticalPair {
    /// Its entry in [`Confluence::to_json`].
    pub fn to_json(&self) -> String {
        let fields = [
            ("rules", json!(self.rules())),
            ("at", json!(self.at().map(Value::from_iter))),
            ("item", json!(self.found().item_at_stake())),
            ("stake", json!(self.stake())),
            ("joins", json!(self.joins().to_string())),
            ("script", json!(self.script())),
        ];
        let mut fields = fields.map(|(key, value)| (key, value.to_string())).to_vec();
        fields.push(("overlap", node_link(&self.overlap())));
        object(&fields, ", ")
    }
}

/// The values are JSON already. Graphs are not parsed again, since their labels can nest very deep.
fn object(fields: &[(&str, String)], separator: &str) -> String {
    let fields: Vec<String> =
        fields.iter().map(|(key, value)| format!("\"{key}\": {value}")).collect();
    format!("{{{}}}", fields.join(separator))
}

/// On one line.
fn node_link(graph: &Graph) -> String {
    let mut text = Vec::new();
    let written = graph.write_to(&mut text, Format(format::Format::Json), &FileOptions::default());
    written.expect("a vector takes all that is written");
    String::from_utf8_lossy(&text).lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
