//! Graph files, through the command.

use crate::common::{Folder, psq_with_input};

const LABELS: &str = r#"graph g {
  a: 3;  b: "3";  c: f(x);  d: "f(x)";  e: "";  "two words": "q\"\\\n\u{d}日本";  alone
  a -0.5-> b -"0.5"-> c -g((), -1)-> d -> d -> d
}"#;

#[test]
fn a_script_survives_every_exact_format() {
    let folder = Folder::with(&[("g.psq", LABELS)]);
    let expected = folder.psq(&["convert", "g.psq"]).exits(0).says("7 nodes, 5 edges").out;
    let chain = ["g.psq", "g.JSON", "g.gv", "g.gml.gz", "g.gexf", "g.gxl", "g.cyjs", "g.graphml"];
    for pair in chain.windows(2) {
        assert_eq!(folder.psq(&["convert", "-q", pair[0], "-o", pair[1]]).exits(0).err, "");
    }
    assert_eq!(folder.psq(&["convert", "g.graphml"]).exits(0).out, expected);
}

#[test]
fn attributes_ride_through_clones_and_merges() {
    let script = r#"graph host from "g.dot"
        rule split { lhs { n: cell } keep { n.1+-: _; n.2+-: _ } rhs { n.1: done; n.2: done } }
        rule join { lhs { a: left; b: right } keep { a+-: _; b+-: _ } rhs { a = b: both } }
        program main { split; join }"#;
    let dot = "graph { subgraph cluster_c { c [label=cell, color=red] }
        l [label=left, x=1]; r [label=right, x=2, y=2]; c -- r [weight=7] }";
    let folder = Folder::with(&[("s.psq", script), ("g.dot", dot)]);
    let out = folder.psq(&["run", "s.psq", "--to", "dot"]).exits(0).out;
    assert_eq!(out.matches(r#"[label="done", color="red"]"#).count(), 2, "{out}");
    assert_eq!(out.matches(" -- l [weight=7]").count(), 2, "{out}");
    assert!(out.contains(r#"l [label="both", x=1, y=2]"#), "{out}");
    assert!(out.contains("subgraph cluster_c {\n    c;\n    n1;\n  }"), "{out}");
    folder.psq(&["run", "s.psq"]).exits(0).says("[lossy]").says("subgraphs");
}

#[test]
fn flags_settle_a_table() {
    let folder = Folder::with(&[]);
    folder.write("t.txt", b"km:do:od\n1.234,5:\xa3\xf3d\x9f:Kutno\n");
    let command = "convert t.txt --from csv --encoding cp1250 --delimiter : --header yes \
        --source-column od --target-column 2 --edge-label km --decimal-mark ,";
    let ran = folder.psq(&command.split_whitespace().collect::<Vec<_>>()).exits(0);
    assert!(ran.out.contains("Kutno -1234.5-> Łódź"), "{}", ran.out);
    assert_eq!(ran.err, "2 nodes, 1 edge\n");
}

#[test]
fn a_tsv_file_gets_tabs() {
    let folder = Folder::with(&[("g.edges", "a b 1\n")]);
    folder.psq(&["convert", "g.edges", "-o", "g.tsv"]).exits(0);
    assert_eq!(folder.read("g.tsv"), "source\ttarget\tlabel\na\tb\t1\n");
}

#[test]
fn a_script_may_be_utf16() {
    let folder = Folder::with(&[]);
    let units = "\u{feff}graph g {\r\n é -> b }\r\n".encode_utf16();
    folder.write("g.psq", units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(folder.psq(&["convert", "g.psq", "--to", "edges"]).exits(0).out, "é b\n");
}

#[test]
fn bad_input_leaves_the_output_alone() {
    let folder = Folder::with(&[("g.dot", "digraph { a -> }"), ("out.json", "old")]);
    folder.psq(&["convert", "g.dot", "-o", "out.json"]).exits(2).says("g.dot:1:16");
    assert_eq!(folder.read("out.json"), "old");
    psq_with_input(&["convert", "-", "--from", "edges", "--max-size", "2"], "a b")
        .exits(2)
        .says("[limit]");
    psq_with_input(&["convert", "-", "--encoding", "klingon"], "").exits(2).says("windows-1252");
}

const ROADS: (&str, &str) = ("roads.csv", "from,to,km\noslo,bergen,463.50\n");
const TOWNS: (&str, &str) =
    ("towns.csv", "id,label,people\nbergen,port,291\noslo,capital,717\nalta,,21\n");

#[test]
fn a_table_of_nodes_goes_in_and_out_beside_the_edges() {
    let folder = Folder::with(&[ROADS, TOWNS]);
    let command = "convert -q roads.csv --nodes towns.csv -o e.csv --nodes-output n.csv";
    assert_eq!(folder.psq(&command.split(' ').collect::<Vec<_>>()).exits(0).err, "");
    assert_eq!(folder.read("n.csv"), TOWNS.1);
    assert_eq!(folder.read("e.csv"), "source,target,km\noslo,bergen,463.50\n");
    folder
        .psq(&["convert", "roads.csv", "-o", "e.csv", "--nodes-output", "e.csv"])
        .exits(2)
        .says("one file");
}

#[test]
fn a_script_names_its_table_of_nodes_or_gets_it_from_the_flag() {
    let script = "graph g from \"roads.csv\" nodes \"towns.csv\"\n";
    let folder = Folder::with(&[
        ROADS,
        TOWNS,
        ("own.psq", script),
        ("bare.psq", "graph g from \"roads.csv\""),
    ]);
    let own = folder.psq(&["convert", "own.psq", "--to", "nodes"]).exits(0).out;
    assert_eq!(own, TOWNS.1);
    assert_eq!(
        folder.psq(&["convert", "bare.psq", "--nodes", "towns.csv", "--to", "nodes"]).out,
        own
    );
    folder.write("own.psq", script.replace(" nodes ", "   nodes"));
    folder.psq(&["fmt", "own.psq"]).exits(0);
    assert_eq!(folder.read("own.psq"), script);
    folder.write("own.psq", script.replace("towns", "town"));
    folder.psq(&["check", "own.psq"]).exits(2).says("did you mean `towns.csv`");
}

#[test]
fn content_gives_the_format_where_the_name_does_not() {
    let folder = Folder::with(&[
        ("g.psq", "graph g { 1 -> 2 }"),
        ("notes.dat", "<?xml version='1.0'?><notes/>"),
    ]);
    for format in
        ["psq", "json", "dot", "graphml", "gml", "gexf", "gxl", "cyjs", "csv", "edges", "gp2"]
    {
        folder.psq(&["convert", "g.psq", "--to", format, "-o", "download.gz"]).exits(0);
        assert!(std::fs::read(folder.path("download.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
        folder.psq(&["iso", "g.psq", "download.gz"]).exits(0);
    }
    folder.psq(&["convert", "notes.dat"]).exits(2).says("looks like XML with the root `<notes>`");
    folder.psq(&["convert", "g.psq", "-o", "g.net"]).exits(0).says("gets psq text");
}

#[test]
fn a_script_that_was_saved_under_an_extension_unknown_at_the_time_still_opens() {
    let script = "graph result {\n  a: 1\n  a -> a\n}\n";
    for name in ["out.gml", "out.net", "out.csv.gz"] {
        assert_eq!(Folder::with(&[(name, script)]).psq(&["convert", name]).exits(0).out, script);
    }
}

#[test]
fn an_edge_with_a_direction_of_its_own_counts_for_isomorphism() {
    let file = |edges: &str| {
        let nodes = "<node id='a' label='x'/><node id='b'/>";
        format!("<graphml><graph edgedefault='undirected'>{nodes}{edges}</graph></graphml>")
    };
    let (ab, ba) = ("<edge source='a' target='b'/>", "<edge source='b' target='a'/>");
    let directed = |edges: &str| edges.replace("/>", " directed='true'/>");
    let loop_on_b = directed("<edge source='b' target='b'/>");
    for (one, other, code) in [
        (directed(ab), directed(ba), 1),
        (directed(ab), ab.to_owned(), 1),
        (directed(&[ab, ba].concat()), ab.to_owned(), 1),
        ([ab, &loop_on_b].concat(), [ba, &loop_on_b].concat(), 0),
    ] {
        let folder =
            Folder::with(&[("one.graphml", &file(&one)), ("other.graphml", &file(&other))]);
        folder.psq(&["iso", "one.graphml", "other.graphml"]).exits(code);
    }
}
