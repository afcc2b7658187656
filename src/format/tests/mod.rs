mod dot;
mod fuzz;
mod gml;
mod gp2;
mod graphml;
mod json;
mod layouts;
mod lines;
mod node_table;
mod round_trip;
mod table;
mod text;
mod values;
mod xml;

use super::{Format, Options};
use crate::diagnostic::{Problem, render};
use crate::graph::{AttributeValue, Graph, ItemAttributes};
use crate::syntax::spelling::Arrow;

/// The formats that hold every label and attribute.
const EXACT: [Format; 7] = [
    Format::Json,
    Format::Dot,
    Format::Graphml,
    Format::Gml,
    Format::Gexf,
    Format::Gxl,
    Format::Cytoscape,
];

/// The formats in which psq both writes and reads edges.
fn two_way() -> impl Iterator<Item = Format> {
    EXACT.into_iter().chain([Format::Csv, Format::Edges, Format::Gp2])
}

fn reports(problems: &[Problem]) -> String {
    problems.iter().map(|problem| render(problem, false)).collect()
}

/// The graph and its warnings, or the error.
fn try_read(
    format: Format,
    bytes: impl AsRef<[u8]>,
    options: &Options,
) -> Result<(Graph, String), String> {
    let mut warnings = Vec::new();
    match super::read("file", bytes.as_ref().to_vec(), format, options, &mut warnings) {
        Ok(graph) => Ok((graph, reports(&warnings))),
        Err(problem) => Err(reports(&[problem])),
    }
}

#[track_caller]
fn read_with(format: Format, bytes: impl AsRef<[u8]>, options: &Options) -> Graph {
    match try_read(format, bytes, options) {
        Ok((graph, warnings)) if warnings.is_empty() => graph,
        Ok((_, report)) | Err(report) => panic!("{report}"),
    }
}

/// A graph that reads without a warning.
#[track_caller]
fn read(format: Format, bytes: impl AsRef<[u8]>) -> Graph {
    read_with(format, bytes, &Options::default())
}

#[track_caller]
fn assert_reads(format: Format, bytes: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(describe(&read(format, bytes)), expected);
}

#[track_caller]
fn assert_warns(format: Format, bytes: impl AsRef<[u8]>, expected: &str, warning: &str) {
    let (graph, warnings) = try_read(format, bytes, &Options::default()).unwrap();
    assert_eq!(describe(&graph), expected);
    assert!(warnings.contains(warning), "{warnings}");
}

#[track_caller]
fn assert_refused(format: Format, bytes: impl AsRef<[u8]>, parts: &[&str]) {
    let report =
        try_read(format, bytes, &Options::default()).map(|it| describe(&it.0)).unwrap_err();
    assert!(parts.iter().all(|part| report.contains(part)), "{report}");
}

/// The file and the warnings.
fn write_with(graph: &Graph, format: Format, options: &Options) -> (String, String) {
    let (mut bytes, mut warnings) = (Vec::new(), Vec::new());
    super::write(graph, format, options, &mut bytes, &mut warnings).unwrap();
    (String::from_utf8(bytes).unwrap(), reports(&warnings))
}

fn write(graph: &Graph, format: Format) -> (String, String) {
    write_with(graph, format, &Options::default())
}

/// The nodes that have something to show, then the edges, as in a script with attributes added.
fn describe(graph: &Graph) -> String {
    let attributes = |attributes: ItemAttributes| {
        let shown: Vec<String> = attributes
            .iter()
            .filter_map(|(key, value)| match &*value {
                AttributeValue::SpelledLabel(_) | AttributeValue::DotLabel { .. } => None,
                AttributeValue::Text(text) => Some(format!("{key}={text:?}")),
                value => Some(format!("{key}={}", value.as_text())),
            })
            .collect();
        if shown.is_empty() { String::new() } else { format!(" [{}]", shown.join(" ")) }
    };
    let nodes = graph.nodes().filter_map(|node| {
        let (label, attributes) = (graph.node_label(node), attributes(graph.attributes(node)));
        let label = if label.is_none() { String::new() } else { format!(": {label}") };
        let is_alone = graph.edges().all(|edge| !graph.ends(edge).contains(&node));
        (is_alone || !label.is_empty() || !attributes.is_empty())
            .then(|| format!("{}{label}{attributes}", graph.name(node)))
    });
    let edges = graph.edges().map(|edge| {
        let [source, target] = graph.ends(edge).map(|node| graph.name(node));
        let attributes = attributes(graph.attributes(edge));
        format!("{source} {} {target}{attributes}", Arrow(graph.edge_label(edge)))
    });
    nodes.chain(edges).collect::<Vec<_>>().join("; ")
}

#[test]
fn extensions_name_formats_in_any_case() {
    assert_eq!(Format::of_path("a.b/G.GV".as_ref()), Some(Format::Dot));
    assert_eq!(Format::of_path("json".as_ref()), None);
    assert!(Format::ALL.iter().all(|&format| Format::from_name(format.name()) == Some(format)));
}

#[test]
fn every_format_keeps_to_the_size_limit() {
    let graph = read(Format::Dot, "digraph { 1 -> 2 -> 3 }");
    for format in two_way() {
        let read = |max_size| {
            try_read(format, write(&graph, format).0, &Options { max_size, ..Options::default() })
        };
        assert!(read(5).is_ok(), "{format:?}");
        assert!(read(4).unwrap_err().contains("--max-size"), "{format:?}");
    }
}

#[test]
fn whatever_a_format_cannot_hold_is_named() {
    let graph = read(
        Format::Dot,
        "graph { rankdir=LR; subgraph s { a [label=x, color=red] } alone; a -- b [weight=2] }",
    );
    let all = ["rankdir", "subgraphs", "color", "weight", "node labels", "alone", "undirected"];
    for (format, lost) in [
        (Format::Dot, &[][..]),
        (Format::Json, &["subgraphs"]),
        (Format::Graphml, &["subgraphs"]),
        (Format::Gml, &["subgraphs"]),
        (Format::Gxl, &["subgraphs"]),
        (Format::Cytoscape, &["subgraphs"]),
        (Format::Gexf, &["rankdir", "subgraphs"]),
        (Format::Psq, &["rankdir", "subgraphs", "undirected"]),
        (Format::Gp2, &["rankdir", "subgraphs", "color", "weight", "undirected"]),
        (Format::Csv, &["rankdir", "subgraphs", "color", "node labels", "alone"]),
        (Format::Edges, &["rankdir", "subgraphs", "color", "weight", "node labels", "alone"]),
    ] {
        let warnings = write(&graph, format).1;
        let named: Vec<_> = all.into_iter().filter(|it| warnings.contains(it)).collect();
        assert_eq!(named, lost, "{format:?}");
    }
}

#[test]
fn mixed_directions_are_kept_or_named_as_lost() {
    let graph = read(Format::Pajek, "*Vertices 2\n*Arcs\n1 2\n*Edges\n2 1\n");
    for format in two_way() {
        let (written, warnings) = write(&graph, format);
        let again = read(format, written);
        let is_kept = again.edges().map(|edge| again.is_directed(edge)).eq([true, false]);
        assert_ne!(is_kept, warnings.contains("which edges are directed"), "{format:?}");
    }
}

#[test]
fn another_attribute_can_be_the_label() {
    let options =
        Options { node_label: "kind".into(), edge_label: "weight".into(), ..Options::default() };
    let graph = read(Format::Dot, "digraph { a [label=A, kind=k]; a -> a [weight=2] }");
    for format in EXACT {
        let other = read_with(format, write(&graph, format).0, &options);
        assert_eq!(describe(&other), r#"a: k [label="A"]; a -2-> a"#);
        assert_reads(format, write_with(&other, format, &options).0, &describe(&graph));
    }
    let options = Options { node_label: "knd".into(), ..Options::default() };
    let (_, warnings) = try_read(Format::Dot, write(&graph, Format::Dot).0, &options).unwrap();
    assert!(warnings.contains("did you mean `--node-label kind`"), "{warnings}");
    let options = Options { node_label: "id".into(), ..Options::default() };
    assert_eq!(describe(&read_with(Format::Edges, "a 7", &options)), "a: a; 7: 7; a -> 7");
}

#[test]
fn names_as_labels_leave_the_labels_of_the_file_in_place() {
    let options = Options { node_label: "id".into(), ..Options::default() };
    let mut graph = read_with(Format::Dot, "digraph { a [label=A]; b [label=B]; c }", &options);
    graph.set_node_label(crate::graph::NodeId(1), crate::graph::Label::symbol("new"));
    for format in EXACT {
        assert_reads(
            format,
            write_with(&graph, format, &options).0,
            r#"a: A; b: new [label="B"]; c: c"#,
        );
    }
}

#[test]
fn a_file_under_the_wrong_name_is_said_to_look_like_what_it_is() {
    assert_refused(Format::Json, "digraph { a }", &["looks like DOT", "--from dot"]);
    assert_refused(Format::Pajek, "1 2\n2 3\n", &["looks like an edge list"]);
    assert_refused(Format::Graphml, "<?xml version='1.0'?><svg/>", &["an SVG picture"]);
    assert_warns(Format::Edges, "*Vertices 2", r#""*Vertices" -> 2"#, "--from pajek");
}

#[test]
fn formats_are_recognised_by_their_content() {
    for (format, text) in [
        (Format::Psq, "// x y\ngraph g { a --3-> b }"),
        (Format::Psq, "grph g {\n a -> b\n}"),
        (Format::Psq, ""),
        (Format::Dot, "/* c */ graph g { a -- b }"),
        (Format::Gml, "Creator \"x\"\r\ngraph\r\n[ ]"),
        (Format::Gexf, "\u{feff}<?xml version='1.0'?>\n<!-- c --><gexf/>"),
        (Format::Pajek, "% c\n*VERTICES 2"),
        (Format::Mtx, "%MatrixMarket matrix coordinate pattern general"),
        (Format::Json, "[{\"source\": 1}]"),
        (Format::Csv, "New York\tOslo\n"),
        (Format::Csv, "a;b\n"),
        (Format::Edges, "% sym\n1\t2\n"),
        (Format::Edges, "a b {'w': 1, 'x': 2}\n"),
    ] {
        assert_eq!(super::recognise("file", text.as_bytes(), None).unwrap(), format, "{text}");
    }
    let problem = super::recognise("file", b"c x\np edge 2 1\ne 1 2", None).unwrap_err();
    assert!(problem.message.contains("DIMACS"));
}

#[test]
fn gzip_is_unpacked_unless_it_is_damaged_or_a_bomb() {
    let packed = |bytes: &[u8]| {
        let mut out = Vec::new();
        super::gzip::pack(&mut out, |out| out.write_all(bytes)).unwrap();
        out
    };
    let (first, second) = (packed(b"a b\n"), packed(b"b c\n"));
    assert_reads(Format::Edges, [&first[..], &second].concat(), "a -> b; b -> c");
    assert_refused(Format::Edges, &first[..first.len() - 3], &["cut short"]);
    assert_refused(Format::Edges, packed(&first), &["compressed twice"]);
    assert_refused(Format::Edges, packed(&[b' '; 1 << 20]).repeat(10_000), &["[limit]", "gunzip"]);
}

#[test]
fn a_merge_takes_each_attribute_from_the_first_member_that_has_it() {
    let mut graph = read(Format::Dot, "digraph { a [x=1]; b [x=2, y=2]; c [y=3, z=3] }");
    let rows: Vec<_> = graph.nodes().filter_map(|node| graph.attributes(node).shared()).collect();
    graph.set_attributes(crate::graph::NodeId(0), crate::graph::merged_attributes(rows.iter()));
    assert!(describe(&graph).starts_with("a [x=1 y=2 z=3];"));
}
