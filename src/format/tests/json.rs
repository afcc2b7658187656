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
