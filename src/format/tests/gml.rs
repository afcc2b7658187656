use super::Format::{Gml, Json};
use super::*;
use crate::limits::MAX_NESTING;

pub const SAMPLE: &str = r#"Creator "me" # a comment
graph [
  edge [ source 01 target 2 label "3" w -1.5E3 ]
  node [ id 1 label "K&ouml;ln &amp; &#322; & co" graphics [ x 1.50 Line [ point [ x 1 ] point [ x 2 ] ] ] ]
  NODE [ ID 2 Label 7 tag "a" tag "b" ]
  node [ ]
  directed 1
  name "g"
]"#;

#[test]
fn lists_and_repeated_keys_are_json_and_are_written_back_as_they_were() {
    let expected = r#"1: "Köln & ł & co" [graphics={"x":1.50,"Line":{"point":[{"x":1},{"x":2}]}}]; 2: 7 [tag=["a","b"]]; n3; 1 -"3"-> 2 [w=-1.5E3]"#;
    let graph = read(Gml, SAMPLE);
    assert_eq!((&*describe(&graph), graph.header.undirected), (expected, false));
    let (written, warnings) = write(&graph, Gml);
    assert!(
        written.contains("graphics [ x 1.50 Line [ point [ x 1 ] point [ x 2 ] ] ]"),
        "{written}"
    );
    assert!(written.is_ascii() && warnings.is_empty());
    assert_reads(Gml, written, expected);
    assert_reads(Gml, "graph [ node\u{a0}[\u{a0}id\u{a0}1 ] ]", "1");
    assert!(read(Gml, "directed 1 graph [ ]").header.undirected);
}

#[test]
fn names_go_where_other_tools_look_for_them() {
    let node = |json: &str| {
        let written = write(&read(Json, format!(r#"{{"nodes": [{json}]}}"#)), Gml).0;
        written.lines().rfind(|line| line.contains("node")).unwrap().trim().to_owned()
    };
    assert_eq!(node(r#"{"id": "a"}"#), r#"node [ id 0 label "a" ]"#);
    assert_eq!(node(r#"{"id": "a", "label": "A"}"#), r#"node [ id 0 name "a" label "A" ]"#);
    assert_eq!(node(r#"{"id": 5, "label": "A"}"#), r#"node [ id 5 label "A" ]"#);
}

#[test]
fn mistakes_are_named_and_placed() {
    assert_refused(Gml, "graph [\n node [ id 1 ]", &["`[` is never closed", "file:1:7"]);
    assert_refused(Gml, "graph [ node [ label \"a ] ]", &["string is never closed"]);
    assert_refused(Gml, "graph [ edge [ source 1 ] ]", &["no `target`"]);
    assert_refused(Gml, "graph [ node [ id 1 ] node [ id 1 ] ]", &["[duplicate]"]);
    assert_refused(Gml, "", &["`graph [`"]);
    assert_warns(Gml, "graph [ edge [ source 1 target 1 ] ]", "1 -> 1", "does not declare");
}

#[test]
fn lists_nest_to_the_limit_and_no_further() {
    let nested =
        |depth| format!("graph [ node [ id 1 {}{} ] ]", "a [ ".repeat(depth), "] ".repeat(depth));
    assert!(write(&read(Gml, nested(MAX_NESTING)), Gml).1.contains("become text"));
    assert_refused(Gml, nested(MAX_NESTING + 1), &["[limit]"]);
}
