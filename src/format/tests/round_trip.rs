use fastrand::Rng;

use super::*;
use crate::graph::{GraphBuilder, Label, Name, NodeId, Symbol};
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
fn json_dot_and_graphml_hold_every_label() {
    for seed in 0..300 {
        let graph = random_graph(&mut Rng::with_seed(seed), true);
        for format in [Format::Json, Format::Dot, Format::Graphml] {
            let (written, warnings) = write(&graph, format);
            let mut again = read(format, &written);
            if warnings.contains("node names") {
                graph.nodes().for_each(|node| again.set_name(node, graph.name(node).clone()));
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

#[test]
fn attributes_keep_their_types() {
    let attributes = r#""s": "3", "i": 3, "f": 3.0, "tiny": 1e-30, "b": true, "a b": "\"<&>\n""#;
    let text = format!(
        r#"{{"graph": {{{attributes}}}, "nodes": [{{"id": "a", {attributes}}}, {{"id": "b", "s": 1}}],
            "edges": [{{"source": "a", "target": "b", {attributes}}}]}}"#
    );
    let graph = read(Format::Json, text);
    for format in [Format::Json, Format::Dot, Format::Graphml] {
        let (written, warnings) = write(&graph, format);
        let again = read(format, written);
        assert_eq!((describe(&again), warnings), (describe(&graph), String::new()));
        assert_eq!(again.header.attributes, graph.header.attributes);
    }
}

#[test]
fn labels_nest_to_the_limit_and_no_further() {
    let wrap = |label| Label::term(Symbol::new("f"), vec![label]);
    let deepest = (0..MAX_NESTING).fold(Label::Int(1), |label, _| wrap(label));
    let mut graph = read(Format::Dot, "digraph { a }");
    for format in [Format::Json, Format::Dot, Format::Graphml] {
        graph.set_node_label(NodeId(0), deepest.clone());
        assert!(*read(format, write(&graph, format).0).node_label(NodeId(0)) == deepest);
        graph.set_node_label(NodeId(0), wrap(deepest.clone()));
        assert_refused(format, write(&graph, format).0, &["[limit]"]);
    }
}
