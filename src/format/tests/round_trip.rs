use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::graph::{GraphBuilder, Label, Name, NodeId, Sort, Symbol};
use crate::limits::MAX_NESTING;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "a", "Z", "3", "-", "0", ".", "e", "1.5", "f(x)", "(", ")", "\"", "'", "\\", "\\N", "\\n", "\n",
    "\r", "\r\n", "\t", " ", ",", ";", "|", "#", "%", "=", "+", "@", "<", ">", "{", "}", "&", "&amp;",
    "&#10;", "]]>", "é", "日本", "😀", "\0", "\u{1b}", "\u{1a}", "\u{85}", "\u{a0}", "\u{2028}", "\u{feff}",
    "\u{ffff}", "node", "source", "target", "true", "null", "NaN", "_", "n1", "e\u{301}",
];

fn text(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

fn label(rng: &mut Rng) -> Label {
    match rng.u8(..9) {
        0 => Label::None,
        1 => Label::Int([0, -1, 3, i64::MIN, i64::MAX][rng.usize(..5)]),
        2 => Label::decimal(f64::from_bits(rng.u64(..))).unwrap_or_default(),
        3 => Label::decimal(f64::from(rng.i16(..)) / 8.0).unwrap(),
        4 => Label::term(Symbol::new(&text(rng)), (0..rng.u8(1..3)).map(|_| label(rng)).collect()),
        _ => Label::symbol(&text(rng)),
    }
}

pub fn random_graph(rng: &mut Rng, has_node_labels: bool) -> Graph {
    let mut builder = GraphBuilder::default();
    let nodes: Vec<_> = (0..rng.u8(1..4)).map(|_| builder.node(Name::new(&text(rng)))).collect();
    let mut graph = builder.finish();
    graph.header.undirected = rng.bool();
    for &node in &nodes {
        graph.add_edge(node, nodes[rng.usize(..nodes.len())], label(rng));
        if has_node_labels {
            graph.set_node_label(node, label(rng));
        }
    }
    graph
}

#[test]
fn the_exact_formats_hold_every_label() {
    for seed in 0..200 {
        let graph = random_graph(&mut Rng::with_seed(seed), true);
        for format in EXACT {
            let (written, warnings) = write(&graph, format);
            let mut again = read(format, &written);
            if warnings.contains("node names") {
                graph.nodes().for_each(|node| again.set_name(node, graph.name(node)));
            }
            assert_eq!(describe(&again), describe(&graph), "{written}");
            assert_eq!(again.header.undirected, graph.header.undirected);
        }
    }
}

#[test]
fn the_other_formats_are_exact_or_warn() {
    for seed in 0..200 {
        let graph = random_graph(&mut Rng::with_seed(seed), false);
        for format in [Format::Csv, Format::Edges, Format::Gp2] {
            let (written, warnings) = write(&graph, format);
            let (again, _) = try_read(format, &written, &Options::default())
                .unwrap_or_else(|report| panic!("{written:?}\n{report}"));
            let counts = |graph: &Graph| (graph.node_count(), graph.edge_count());
            assert_eq!(counts(&again), counts(&graph), "{written:?}");
            if warnings.is_empty() {
                assert_eq!(describe(&again), describe(&graph), "{written:?}");
                assert_eq!(again.header.undirected, graph.header.undirected);
            }
        }
    }
}

/// Keys that some format has a use for, or cannot spell.
#[rustfmt::skip]
const KEYS: &[&str] = &[
    "k", "label", "Label", "id", "source", "target", "key", "type", "weight", "name", "value", "position",
    "classes", "viz", "node", "pid", "psq_type", "psq_type_k", "psq_attr_id", "psq_name", "psq_direction",
    "home town", "home_town", "", "é", "1", "inf", "a:ID",
];

/// What rules see of each item's label and attributes, whatever their order.
fn seen(graph: &Graph, sorts: &[Sort]) -> Vec<(Label, BTreeMap<String, Label>)> {
    let items = sorts.iter().flat_map(|&sort| graph.ids(sort, 0).map(move |id| sort.item(id)));
    let values =
        |item| graph.attributes(item).labels().map(|(key, it)| (key.to_string(), it.into_owned()));
    items.map(|item| (graph.label(item).clone(), values(item).collect())).collect()
}

#[test]
fn what_rules_write_reads_back_under_any_key_or_is_warned_of() {
    let options =
        Options { writes_dictionaries: Some(true), writes_node_table: true, ..Options::default() };
    let mut compared = [0; 10];
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut graph = random_graph(rng, seed % 2 == 0);
        for sort in Sort::BOTH {
            for id in graph.ids(sort, 0).collect::<Vec<_>>().repeat(2) {
                graph.set_attribute(sort.item(id), KEYS[rng.usize(..KEYS.len())], label(rng));
            }
        }
        let tables = [
            (Format::Csv, &[Sort::Edge][..]),
            (Format::Edges, &[Sort::Edge]),
            (Format::Nodes, &[Sort::Node]),
        ];
        let formats = EXACT.map(|format| (format, &Sort::BOTH[..])).into_iter().chain(tables);
        for (count, (format, sorts)) in compared.iter_mut().zip(formats) {
            let (written, warnings) = write_with(&graph, format, &options);
            let (again, _) = try_read(format, &written, &Options::default())
                .unwrap_or_else(|report| panic!("{written}\n{report}"));
            if !["characters", "every character", "exactly", "looks like a number"]
                .iter()
                .any(|it| warnings.contains(it))
            {
                assert_eq!(seen(&again, sorts), seen(&graph, sorts), "{written}");
                *count += 1;
            }
        }
    }
    assert!(compared.iter().all(|&count| count > 50), "{compared:?}");
}

#[test]
fn attributes_keep_their_types() {
    let attributes = r#""s": "3", "i": 3, "f": 3.0, "tiny": 1e-30, "b": true, "a b": "\"<&>\n""#;
    let text = format!(
        r#"{{"graph": {{{attributes}}}, "nodes": [{{"id": "a", {attributes}}}, {{"id": "b", "s": 1}}],
            "edges": [{{"source": "a", "target": "b", {attributes}}}]}}"#
    );
    let graph = read(Format::Json, text);
    for format in EXACT.into_iter().filter(|&format| format != Format::Gexf) {
        let (written, warnings) = write(&graph, format);
        let again = read(format, written);
        assert_eq!(describe(&again), describe(&graph));
        assert!(
            warnings.is_empty() || format == Format::Gml && warnings.contains("respelled: `a b`")
        );
        assert_eq!(again.header.attributes, graph.header.attributes);
    }
}

#[test]
fn labels_nest_to_the_limit_and_no_further() {
    let wrap = |label| Label::term(Symbol::new("f"), vec![label]);
    let deepest = (0..MAX_NESTING).fold(Label::Int(1), |label, _| wrap(label));
    let mut graph = read(Format::Dot, "digraph { a }");
    for format in EXACT {
        graph.set_node_label(NodeId(0), deepest.clone());
        assert!(*read(format, write(&graph, format).0).node_label(NodeId(0)) == deepest);
        graph.set_node_label(NodeId(0), wrap(deepest.clone()));
        assert_refused(format, write(&graph, format).0, &["[limit]"]);
    }
}
