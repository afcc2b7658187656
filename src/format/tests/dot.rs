use super::Format::{Dot, Json};
use super::*;
use crate::graph::{Label, NodeId};
use crate::limits::MAX_NESTING;

#[test]
fn statements_mean_what_they_do_to_graphviz() {
    for (body, expected) in [
        ("a -> b -> c", "a -> b; b -> c"),
        ("b; a; x -> {a b {a c}}", "x -> b; x -> a; x -> c"),
        ("a, b -> c [x=1][y=.5; z=\"3\"]", r#"a -> c [x=1 y=.5 z="3"]; b -> c [x=1 y=.5 z="3"]"#),
        ("{a -> b} -> c", "a -> b; a -> c; b -> c"),
        ("a:p:ne -> b:sw", r#"a -> b [tailport="p:ne" headport="sw"]"#),
        ("a; node [k=1]; b; {node [k=2] a c} d", "a; b [k=1]; c [k=2]; d [k=1]"),
        ("edge [label=x]; a -> b; a -> b [label=\"\"]", "a -x-> b; a -> b"),
        ("a -> b [key=k, x=1]; a -> b [key=k, y=2]; a -> b", r#"a -> b [key="k" x=1 y=2]; a -> b"#),
        ("edge [key=1]; a -> b; a -> b", "a -> b; a -> b"),
        ("\"a\" + \"b\" -> \"c\\\nd\" # no\n/* no */ // no\n", "ab -> cd"),
        ("-.5 -> <x>; NODE [label=\"\\N\"]; \"node\"", r#"node; "-.5" -> x"#),
        ("{a b} [color=red]", "a; b"),
        ("a [label=1]; a [label=2.5]; b [label=\"007\"]", r#"a: 2.5; b: "007""#),
        (r#"a [label="x\ly\\n\"&amp;&#233;"]"#, r#"a: "x\ny\\n\"&é""#),
    ] {
        assert_reads(Dot, format!("digraph {{ {body} }}"), expected);
    }
}

#[test]
fn a_subgraph_opened_again_has_its_nodes_and_defaults() {
    assert_reads(
        Dot,
        "digraph { subgraph s {node [d=2] a} node [e=5]; x -> subgraph s {b} }",
        "a [d=2 psq_subgraphs=[0]]; x [e=5]; b [e=5 d=2 psq_subgraphs=[0]]; x -> a; x -> b",
    );
}

#[test]
fn a_strict_graph_has_one_edge_for_each_pair() {
    let text = "strict graph { a:p -- b [x=1]; b:r -- a [y=2]; a -- a; a -- a }";
    assert_reads(Dot, text, r#"a -> b [x=1 tailport="p" y=2 headport="r"]; a -> a"#);
    let mut graph = read(Dot, text);
    assert!(write(&graph, Dot).0.starts_with("strict graph {"));
    graph.add_edge(NodeId(1), NodeId(0), Label::None);
    assert_eq!(read(Dot, write(&graph, Dot).0).edge_count(), 3);
}

#[test]
fn clusters_are_written_back_without_inheriting_later_attributes() {
    let text =
        "digraph G { subgraph cluster_a { color=blue; a; {rank=same; b} } label=top; a -> {b} }";
    let expected = r#"digraph G {
  label="top";
  a;
  b;
  subgraph cluster_a {
    color="blue";
    label="";
    a;
    subgraph {
      rank="same";
      b;
    }
  }
  a -> b;
}
"#;
    assert_eq!(write(&read(Dot, text), Dot), (expected.into(), String::new()));
}

#[test]
fn a_label_keeps_its_spelling_until_it_changes() {
    for spelling in ["<<b>x</b>>", r#""left\l""#, r#""\N!""#, r#""""#, r#""1.50""#] {
        let mut graph = read(Dot, format!("digraph {{ a [label={spelling}] }}"));
        assert!(write(&graph, Dot).0.contains(&format!("a [label={spelling}];")), "{spelling}");
        graph.set_node_label(NodeId(0), Label::symbol("<i>\\N"));
        assert!(write(&graph, Dot).0.contains(r#"a [label="<i>\\N"];"#));
    }
}

#[test]
fn a_record_has_fields_only_if_they_are_well_formed() {
    let mut graph = read(Dot, r#"digraph { a [shape=record, label="<p> a|{b|c}"] }"#);
    assert!(write(&graph, Dot).0.contains(r#""<p> a|{b|c}""#));
    graph.set_node_label(NodeId(0), Label::symbol("x > {"));
    assert!(write(&graph, Dot).0.contains(r#""x \> \{""#));
    assert_reads(Dot, write(&graph, Dot).0, &describe(&graph));
}

#[test]
fn equal_keys_do_not_fuse_parallel_edges() {
    let edge = r#"{"source": "a", "target": "b", "key": 0}"#;
    let graph = read(Json, format!(r#"{{"edges": [{edge}, {edge}]}}"#));
    for format in [Dot, Json, Format::Graphml] {
        let (text, warnings) = write(&graph, format);
        assert_eq!(
            text.matches("psq_attr_key").count(),
            if format == Format::Graphml { 1 } else { 2 }
        );
        assert_reads(format, text, "a -> b [key=0]; a -> b [key=0]");
        assert!(warnings.contains("`key`"));
    }
}

#[test]
fn charset_names_the_encoding() {
    let graph = read(Dot, b"digraph { charset=\"Latin-1\"; a [label=\"\xe9\"] }");
    assert_eq!(write(&graph, Dot).0, "digraph {\n  a [label=\"é\"];\n}\n");
    assert_reads(Dot, "digraph { é [URL=\"?charset=latin1\"] }", r#"é [URL="?charset=latin1"]"#);
}

#[test]
fn mistakes_are_named_and_placed() {
    assert_refused(Dot, "digraph {\n a -- b }", &["`--` in a directed graph", "file:2:4"]);
    assert_refused(Dot, "digraph { a -> \"b }", &["string is never closed", "file:1:16"]);
    assert_refused(Dot, "digraph { a -> b", &["`{` is never closed"]);
    assert_refused(Dot, "digraph { a -> node }", &["needs quotes"]);
    assert_refused(Dot, "digraph { a-b }", &["needs quotes"]);
    assert_refused(Dot, "", &["`digraph` or `graph`", "end of the file"]);
    assert_warns(Dot, "digraph { 1a }", "1; a", "splits it there");
    assert_warns(Dot, "digraph { a } graph { b }", "a", "only the first graph");
}

#[test]
fn subgraphs_nest_to_the_limit_and_no_further() {
    let nested =
        |depth| format!("digraph {{ {} a {} }}", "subgraph s {".repeat(depth), "}".repeat(depth));
    let graph = read(Dot, nested(MAX_NESTING));
    assert_eq!(read(Dot, write(&graph, Dot).0).header, graph.header);
    assert_refused(Dot, nested(MAX_NESTING + 1), &["[limit]"]);
}

#[test]
fn a_product_of_subgraphs_is_refused_before_it_is_built() {
    let nodes: String = (0..15_000).map(|node| format!("{node} ")).collect();
    for kind in ["digraph", "strict digraph"] {
        assert_refused(Dot, format!("{kind} {{ {{{nodes}}} -> {{{nodes}}} }}"), &["--max-size"]);
    }
}

#[test]
fn only_the_graph_declares_a_charset() {
    assert_reads(
        Dot,
        r#"digraph { é [label="a; charset=latin1"] /* charset=latin1 */ }"#,
        r#"é: "a; charset=latin1""#,
    );
    assert_reads(Dot, "digraph { é [charset=latin1] }", r#"é [charset="latin1"]"#);
    assert_reads(Dot, b"digraph { graph [x=1][charset=latin2] \xb3 }", "ł");
}

#[test]
fn a_port_in_the_brackets_wins_over_one_at_the_end() {
    let text = "digraph { edge [headport=e]; a:n -> b:s [tailport=w] }";
    assert_reads(Dot, text, r#"a -> b [headport="s" tailport="w"]"#);
}

#[test]
fn escapes_and_html_survive_a_trip_through_other_formats() {
    for label in [r#""a \| b|\{c\}""#, "<<b>x</b>>"] {
        let graph = read(Dot, format!("digraph {{ a [shape=record, label={label}] }}"));
        for format in EXACT {
            let written = write(&read(format, write(&graph, format).0), Dot).0;
            assert!(
                written.contains(&format!(r#"a [label={label}, shape="record"]"#)),
                "{written}"
            );
        }
    }
}

#[test]
fn a_name_is_drawn_as_plain_text_unless_it_came_from_dot() {
    let written = write(&read(Json, r#"{"nodes": [{"id": "C:\\new"}]}"#), Dot).0;
    assert!(written.contains(r#""C:\new" [label="C:\\new", psq_type=name]"#), "{written}");
    assert_reads(Dot, &written, r#""C:\\new""#);
    assert_eq!(write(&read(Dot, &written), Dot).0, written);
    assert!(!write(&read(Dot, r#"digraph { "two\nlines" }"#), Dot).0.contains("label"));
}

#[test]
fn no_subgraph_at_any_depth_inherits_what_was_set_after_it() {
    let attributes = |body: &str| {
        let subgraphs = read(Dot, format!("digraph {{ {body} }}")).header.subgraphs;
        let label = |it: &crate::graph::Subgraph| {
            it.attributes.get("label").map(|it| it.as_text().into_owned())
        };
        subgraphs.iter().map(|it| label(it).unwrap_or("inherited".into())).collect::<Vec<_>>()
    };
    assert_eq!(attributes("subgraph s { subgraph cluster_c {c} } label=Top"), ["", "inherited"]);
    assert_eq!(attributes("{ subgraph cluster_c {c} } label=Top"), ["", "inherited"]);
    assert_eq!(
        attributes("label=Top; subgraph s { subgraph cluster_c {c} label=Mid }"),
        ["Mid", "Top"]
    );
}
