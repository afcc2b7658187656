//! Pajek, Matrix Market and SIF.

use super::Format::{Edges, Mtx, Pajek, Sif};
use super::*;

pub const PAJEK: &str = r#"% a comment
*Network towns
*Vertices 3
 1 "New York" 0.1 0.2 box ic Red
 2 b
*Arcs :1 "likes"
1 2 -1.5 c Blue
*EDGES
2 3 1 l "x y"
*Arcslist
3 1 2
*Partition group
*Vertices 3
1
1
2
"#;

#[test]
fn pajek_has_vertices_lines_lists_and_partitions() {
    let nodes =
        r#"1: "New York" [x=0.1 y=0.2 shape="box" ic="Red" group=1]; 2: b [group=1]; 3 [group=2]"#;
    let edges = r#"1 -likes-> 2 [weight=-1.5 c="Blue"]; 2 -"x y"-> 3 [weight=1 psq_directed=false]; 3 -> 1; 3 -> 2"#;
    for line_end in ["\n", "\r\n\r\n", "\r"] {
        assert_reads(Pajek, PAJEK.replace('\n', line_end), &format!("{nodes}; {edges}"));
    }
    assert!(read(Pajek, "*Vertices 2\n*Arcs\n*Edges\n1 2").header.undirected);
    assert_reads(Pajek, "*vertices 2\n0 a\n1 b\n*arcs\n0 1", "0: a; 1: b; 0 -> 1");
}

#[test]
fn a_pajek_matrix_may_have_two_modes() {
    assert_reads(Pajek, "*Vertices 2\n*Matrix\n0 -1\n0.0 0", "1 -> 2 [weight=-1]");
    let expected = "1 [bipartite=0]; 2 [bipartite=1]; 3 [bipartite=1]; 1 -> 3 [weight=1]";
    assert_reads(Pajek, "*Vertices 3 1\n*Matrix\n0 1", expected);
}

#[test]
fn mistakes_in_pajek_are_named_and_placed() {
    assert_refused(Pajek, "*Vertices 2\n*Arcs\n1 3", &["no vertex 3", "file:3:3"]);
    assert_refused(Pajek, "*Vertices 2\n*Matrix\n0 1 0", &["3 numbers, not 4"]);
    assert_refused(Pajek, "*Arcs\n1 2", &["`*Vertices`"]);
    assert_warns(Pajek, "*Vertices 1\n*Network other\n*Vertices 2", "1", "only the first graph");
}

fn matrix(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n% a comment\n\n{body}")
}

#[test]
fn each_entry_of_a_matrix_is_an_edge() {
    for (kind, body, expected) in [
        ("coordinate real general", "3 3 1\n1 2 .5", "3; 1 -> 2 [weight=.5]"),
        ("COORDINATE Pattern Symmetric", "2 2 1\n2 1", "2 -> 1"),
        (
            "coordinate integer skew-symmetric",
            "2 2 1\n2 1 3",
            "2 -> 1 [weight=3]; 1 -> 2 [weight=-3]",
        ),
        ("coordinate complex general", "1 1 1\n1 1 1.5 2.5", "1 -> 1 [weight=1.5 imaginary=2.5]"),
        ("array real general", "2 2\n0\n1\n0.0\n0", "2 -> 1 [weight=1]"),
        ("array real symmetric", "2 2\n0\n0\n4", "1; 2 -> 2 [weight=4]"),
    ] {
        assert_reads(Mtx, matrix(kind, body), expected);
        assert_reads(Edges, &matrix(kind, body)[1..], expected);
        assert_eq!(
            read(Mtx, matrix(kind, body)).header.undirected,
            kind.to_lowercase().ends_with(" symmetric")
        );
    }
    let oblong = describe(&read(Mtx, matrix("coordinate pattern general", "1 2 1\n1 1")));
    assert!(oblong.ends_with(r#""column:2" [bipartite=1]; 1 -> "column:1""#), "{oblong}");
}

#[test]
fn mistakes_in_a_matrix_are_named_and_placed() {
    let general = |body| matrix("coordinate real general", body);
    assert_refused(Mtx, general("2 2 2\n1 1 1"), &["1 entry, not 2"]);
    assert_refused(Mtx, general("2 2 1\n0 1 1"), &["from 1 to 2", "file:5:1"]);
    assert_refused(Mtx, general("2 2 1\n1 1 x"), &["a number"]);
    assert_refused(Mtx, matrix("array real general", "1 1\n1\n1"), &["the end of the file"]);
}

#[test]
fn a_header_that_claims_too_much_is_refused_before_anything_is_built() {
    for count in ["1000000000", "99999999999999999999999"] {
        assert_refused(Pajek, format!("*Vertices {count}"), &["--max-size"]);
        for sizes in [format!("{count} {count} 1"), format!("{count} 1 1"), format!("1 1 {count}")]
        {
            assert_refused(Mtx, matrix("coordinate real general", &sizes), &["--max-size"]);
        }
    }
}

#[test]
fn sif_has_a_source_an_interaction_and_targets() {
    assert_reads(Sif, "a pp b c\r\n\r\nd\r\n", "d; a -pp-> b; a -pp-> c");
    assert_reads(Sif, "New York\tair\tOslo\nd\t\t\n", r#"d; "New York" -air-> Oslo"#);
    assert_refused(Sif, "a b\n", &["no target", "--from edges"]);
}
