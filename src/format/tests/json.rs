use super::Format::Json;
use super::*;

#[test]
fn the_documented_form_is_read_and_written() {
    let text = r#"{"directed": true, "multigraph": true, "graph": {"name": "g"},
 "nodes": [
  {"id": "a", "label": {"term": "city", "args": ["Oslo", 12, null]}},
  {"id": "b", "pos": [1,{"x":null}], "big": 99999999999999999999}],
 "edges": [
  {"source": "a", "target": "b", "label": 3, "weight": 1.0}]}
"#;
    let expected = r#"a: city(Oslo, 12, ()); b [pos=[1,{"x":null}] big=99999999999999999999]; a -3-> b [weight=1.0]"#;
    assert_reads(Json, text, expected);
    assert_eq!(write(&read(Json, text), Json), (text.into(), String::new()));
}

#[test]
fn links_may_come_first_and_may_give_positions() {
    let links = r#""links": [{"source": 1, "target": 0}]"#;
    assert_reads(
        Json,
        format!(r#"{{{links}, "nodes": [{{"id": "a"}}, {{"id": "b"}}]}}"#),
        "b -> a",
    );
    assert_reads(Json, format!(r#"{{{links}, "nodes": [{{"id": 1}}, {{"id": 0}}]}}"#), "1 -> 0");
    assert_reads(Json, format!(r#"{{{links}, "nodes": [{{}}, {{}}]}}"#), "1 -> 0");
}

#[test]
fn ids_keep_their_types() {
    let graph = read(Json, r#"{"nodes": [{"id": 1}, {"id": [0, "a b"]}, {"id": "x"}]}"#);
    let written = write(&graph, Json).0;
    for id in [r#"{"id": 1}"#, r#"{"id": [0,"a b"]}"#, r#"{"id": "x"}"#] {
        assert!(written.contains(id), "{written}");
    }
    assert!(write(&read(Json, r#"{"nodes": [{"id": "1"}]}"#), Json).0.contains(r#""id": "1""#));
}

#[test]
fn what_python_writes_beyond_json_is_read_with_a_warning() {
    let text = r#"{"nodes": [{"id": "NaN", "x": NaN, "y": -Infinity}]}"#;
    assert_warns(Json, text, "NaN [x=null y=null]", "`NaN` is not JSON");
    let text =
        r#"{"nodes": [{"id": "a", "label": [1, 2]}, {"id": "b", "label": 99999999999999999999}]}"#;
    assert_warns(Json, text, r#"a: "[1,2]"; b: "99999999999999999999""#, "read as a symbol");
}

#[test]
fn mistakes_are_named_and_placed() {
    assert_refused(Json, "{\"nodes\": [\n{\"id\": 1,}]}", &["invalid JSON", "file:2:"]);
    assert_refused(Json, r#"{"nodes": [], "adjacency": []}"#, &["no `edges`", "`adjacency`"]);
    assert_refused(Json, r#"{"edges": [{"source": 1}]}"#, &["`target`"]);
    assert_refused(Json, r#"{"nodes": [{"id": 1}, {"id": "1"}]}"#, &["[duplicate]"]);
    assert_refused(Json, "[]", &["not node-link JSON"]);
    let text = r#"{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}"#;
    assert_warns(Json, text, "a -> b", "does not list");
}

#[test]
fn deep_attributes_need_no_stack() {
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    let graph = read(Json, format!(r#"{{"nodes": [{{"id": 1, "x": {deep}}}]}}"#));
    assert!(write(&graph, Json).0.contains(&deep));
}

#[test]
fn each_id_keeps_its_own_type() {
    let written = write(&read(Json, r#"{"nodes": [{"id": 1}, {"id": "2"}]}"#), Json).0;
    assert!(written.contains(r#"{"id": 1}"#) && written.contains(r#"{"id": "2"}"#), "{written}");
}

#[test]
fn a_graph_is_a_multigraph_unless_that_would_change_it() {
    let is_multigraph = |head: &str, edges: &str| {
        let graph =
            read(Json, format!(r#"{{{head} "edges": [{{"source": 1, "target": 2{edges}}}]}}"#));
        write(&graph, Json).0.contains(r#""multigraph": true"#)
    };
    assert!(is_multigraph("", ""));
    assert!(!is_multigraph(r#""multigraph": false,"#, ""));
    assert!(!is_multigraph("", r#", "key": "C major""#));
    assert!(is_multigraph(r#""multigraph": true,"#, r#", "key": 0"#));
    assert!(is_multigraph(
        r#""multigraph": false, "directed": false,"#,
        r#"}, {"source": 2, "target": 1"#
    ));
}

#[test]
fn the_kin_of_node_link_are_read() {
    for (text, expected) in [
        (
            r#"{"options": {"type": "mixed"}, "nodes": [{"key": "a", "attributes": {"label": "A", "id": 7}}, {"key": "b"}],
                "edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "a", "undirected": true}]}"#,
            "a: A [id=7]; a -> b; b -> a [psq_directed=false]",
        ),
        (
            r#"{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": "y", "target": "x"}]}"#,
            r#"x [name="x"]; y [name="y"]; y -> x"#,
        ),
        (r#"{"nodes": ["a", "b"], "edges": [["a", "b", 2]]}"#, "a -2-> b"),
        (r#"[{"from": "a", "to": "b"}]"#, "a -> b"),
        (
            r#"{"graph": {"nodes": {"a": {"label": "A"}}, "edges": [{"source": "a", "target": "a"}]}}"#,
            "a: A; a -> a",
        ),
        (
            r#"{"nodes": [{"id": "a"}], "links": [{"source": {"id": "a"}, "target": {"index": 0}}]}"#,
            "a -> a",
        ),
    ] {
        assert_reads(Json, text, expected);
    }
    assert_warns(
        Json,
        r#"{"nodes": [], "edges": [{"source": "a", "target": "a"}]}"#,
        "a -> a",
        "does not list",
    );
}

pub const CYTOSCAPE: &str = r#"{"data": {"name": "g"}, "elements": [
  {"data": {"id": "e", "source": "a", "target": "b", "label": "binds"}},
  {"data": {"id": "a", "selected": true}, "position": {"x": 1, "y": 2}, "selected": false},
  {"group": "nodes", "data": {"id": "b", "source": "lab", "target": "gene"}}]}"#;

#[test]
fn cytoscape_has_its_items_under_data() {
    let expected = r#"a [position={"x":1,"y":2} selected=true]; b [source="lab" target="gene"]; a -binds-> b [id="e"]"#;
    assert_reads(Json, CYTOSCAPE, expected);
    let written = write(&read(Json, CYTOSCAPE), Format::Cytoscape).0;
    assert!(written.contains(r#""selected": true}, "position": {"x":1,"y":2}}"#), "{written}");
    assert_reads(Json, written, expected);
}
