//! Writing GML, an item a line. Its ids are integers, so names go under a key of their own.

use std::io::{self, Write};

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::lists;
use super::syntax::{is_key, numeral, write_string};
use crate::format::fields::{Dialect, Field};
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::{Output, has_parallel_edges};
use crate::format::value_text::{self, Type};
use crate::graph::{AttributeValue, Name, Sort};

/// The graph's key for the key under which its nodes have their names.
pub(super) const NAMES: &str = "psq_names";
/// `psq_key_home_town "home town"` says what the key `home_town` stands for.
pub(super) const ALIAS: &str = "psq_key_";

/// The keys that say something else to a reader, in any case.
const STRUCTURE: [&str; 10] = [
    "graph",
    "node",
    "edge",
    "directed",
    "multigraph",
    "id",
    "source",
    "target",
    DEFAULT_LABEL,
    NAMES,
];

const DIALECT: Dialect = Dialect {
    reserved: [
        &["node", "edge", "directed", "multigraph", NAMES],
        &["id", "psq_name"],
        &["source", "target"],
    ],
    // Those that make no lists are noted as they are written.
    holds_json: |_| true,
    has_truth_values: false,
    ..Dialect::PLAIN
};

pub fn write(output: &mut Output) -> io::Result<()> {
    let (graph, header) = (output.graph, &output.graph.header);
    output.lose_resources();
    output.guard_keys();
    let own = output.graph_fields(&header.attributes, &DIALECT);
    let keys = Keys::of(output, &own);
    writeln!(output.out, "graph [\n  directed {}", u8::from(!header.undirected))?;
    if header.multigraph == Some(true) || has_parallel_edges(graph) {
        output.out.write_all(b"  multigraph 1\n")?;
    }
    if let Some(key) = keys.naming_key {
        writeln!(output.out, "  {NAMES} \"{key}\"")?;
    }
    for (key, alias) in &keys.aliases {
        write!(output.out, "  {ALIAS}{alias} ")?;
        write_string(key, &mut output.out)?;
        output.out.write_all(b"\n")?;
    }
    for field in &own {
        output.out.write_all(b" ")?;
        keys.write(output, field)?;
        output.out.write_all(b"\n")?;
    }
    let (mut fields, mut ids) = (Vec::new(), vec![0; graph.node_bound()]);
    for (index, node) in (0..).zip(graph.nodes()) {
        ids[node.index()] = own_id(&graph.name(node)).filter(|_| keys.has_own_ids).unwrap_or(index);
        write!(output.out, "  node [ id {}", ids[node.index()])?;
        if let Some(key) = keys.naming_key {
            write!(output.out, " {key} ")?;
            write_string(&graph.name(node).text(), &mut output.out)?;
        }
        output.fields(node, &DIALECT, &mut fields);
        fields.iter().try_for_each(|field| keys.write(output, field))?;
        output.out.write_all(b" ]\n")?;
    }
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge).map(|node| ids[node.index()]);
        write!(output.out, "  edge [ source {source} target {target}")?;
        output.fields(edge, &DIALECT, &mut fields);
        fields.iter().try_for_each(|field| keys.write(output, field))?;
        output.out.write_all(b" ]\n")?;
    }
    output.out.write_all(b"]\n")
}

fn own_id(name: &Name) -> Option<i32> {
    match name {
        Name::Number(number) => i32::try_from(*number).ok(),
        Name::Fresh(_) | Name::Text(_) => None,
    }
}

struct Keys {
    /// Whether every node's name can be its id.
    has_own_ids: bool,
    naming_key: Option<&'static str>,
    /// What is written in place of the keys that GML cannot spell.
    aliases: IndexMap<String, String>,
}

impl Keys {
    fn of(output: &mut Output, own: &[Field]) -> Keys {
        let (graph, mut fields) = (output.graph, Vec::new());
        let mut on_nodes: IndexMap<String, bool> =
            own.iter().map(|it| (it.key.to_string(), false)).collect();
        for sort in Sort::BOTH {
            for id in graph.ids(sort, 0) {
                output.fields(sort.item(id), &DIALECT, &mut fields);
                for field in &fields {
                    match on_nodes.get_mut(&*field.key) {
                        Some(is_on_nodes) => *is_on_nodes |= sort == Sort::Node,
                        None => drop(on_nodes.insert(field.key.to_string(), sort == Sort::Node)),
                    }
                }
            }
        }
        let has_own_ids = graph.nodes().all(|node| own_id(&graph.name(node)).is_some());
        // NetworkX demands a `label` that names each node, and igraph looks for `name`.
        let is_free =
            |key: &&str| !on_nodes.iter().any(|(other, &is)| is && other.eq_ignore_ascii_case(key));
        let naming_key = [DEFAULT_LABEL, "name", "psq_name"].into_iter().find(is_free);
        let naming_key = naming_key.filter(|&key| key == DEFAULT_LABEL || !has_own_ids);
        let mut taken: FxHashSet<String> =
            on_nodes.keys().map(|key| key.to_ascii_lowercase()).collect();
        taken.extend(STRUCTURE.iter().chain(&["name", "psq_name"]).map(|key| key.to_string()));
        let mut aliases = IndexMap::new();
        for key in on_nodes.into_keys().filter(|key| !is_writable(key)) {
            output
                .losses
                .add_named("these keys as they are, so other tools see them respelled", &key);
            let mut alias = key.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            if !is_writable(&alias) {
                alias.insert(0, 'k');
            }
            while !taken.insert(alias.to_ascii_lowercase()) {
                alias = format!("{alias}_{}", aliases.len());
            }
            aliases.insert(key, alias);
        }
        Keys { has_own_ids, naming_key, aliases }
    }

    /// Writes a pair, with a blank before it.
    fn write(&self, output: &mut Output, Field { key, value }: &Field) -> io::Result<()> {
        let written = self.aliases.get(&**key).map_or(&**key, |alias| alias);
        if let AttributeValue::Json(json) = &**value {
            match lists::from_json(written, json.as_str()) {
                Some(pairs) => return output.out.write_all(&pairs),
                None => output.lose_structure(key),
            }
        }
        let (out, kind) = (&mut output.out, Type::of(value));
        write!(out, " {written} ")?;
        match **value {
            AttributeValue::Float(number) if number.is_nan() => out.write_all(b"NAN"),
            AttributeValue::Float(f64::INFINITY) => out.write_all(b"+INF"),
            AttributeValue::Float(f64::NEG_INFINITY) => out.write_all(b"-INF"),
            _ if kind.is_number() => {
                let text = value_text::text(value, value_text::reads_untyped);
                out.write_all(numeral(&text, kind == Type::Float).as_bytes())
            }
            _ => write_string(&value.as_text(), out),
        }
    }
}

/// Whether a key reads back as itself.
fn is_writable(key: &str) -> bool {
    let is_miscased = |word: &&str| word.eq_ignore_ascii_case(key) && *word != key;
    is_key(key)
        && !key.starts_with(ALIAS)
        && !STRUCTURE.iter().chain(&["psq_name"]).any(is_miscased)
}
