//! What rules see of a file's values, and how those are written back.

use super::Format::*;
use super::*;
use crate::graph::{EdgeId, Label};

#[test]
fn a_number_is_one_to_rules_and_keeps_its_spelling_until_it_changes() {
    let csv = "source,target,label,w\na,b,2.50,1.10\n";
    for format in EXACT.into_iter().chain([Csv]) {
        let mut graph = read(format, write(&read(Csv, csv), format).0);
        let values = [graph.edge_label(EdgeId(0)).clone(), graph.attributes(EdgeId(0)).label("w")];
        assert_eq!(values.map(Some), [2.5, 1.1].map(Label::decimal), "{format:?}");
        assert_eq!(write(&graph, Csv).0, csv, "{format:?}");
        graph.set_edge_label(EdgeId(0), Label::Int(2));
        graph.set_attribute(EdgeId(0), "w", Label::decimal(0.5).unwrap());
        assert!(write(&graph, Csv).0.ends_with("a,b,2,0.5\n"), "{format:?}");
    }
}

#[test]
fn a_spelling_that_a_format_cannot_read_gives_way_to_the_number() {
    let graph = read(Csv, "from;to;a;b;c\nx;y;10,20;1E5;.5\n");
    let (written, warnings) = write(&graph, Csv);
    assert!(
        written.ends_with("\"10,20\",1E5,.5\n") && warnings.contains("--decimal-mark ,"),
        "{written}"
    );
    assert!(write(&graph, Json).0.contains(r#""a": 10.2, "b": 1E5, "c": 0.5"#));
    assert!(write(&graph, Dot).0.contains("a=10.2, b=100000.0, c=.5"));
    assert!(write(&graph, Gml).0.contains("a 10.2 b 1.0E5 c .5"));
}

#[test]
fn truth_values_are_symbols_and_what_is_missing_is_absent() {
    let seen = |graph: Graph| {
        let values =
            graph.attributes(EdgeId(0)).labels().map(|(key, value)| format!("{key}={value}"));
        values.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(seen(read(Csv, "from,to,a,b,c\nx,y,true,FALSE,True")), "a=true b=false c=true");
    assert_eq!(
        seen(read(Edges, "x y {'a': None, 'b': nan, 'c': inf, 'd': False}")),
        "c=inf d=false"
    );
    assert_eq!(
        seen(read(Json, r#"[{"from": 1, "to": 2, "a": null, "b": [1], "c": "1"}]"#)),
        r#"b="[1]" c="1""#
    );
}

#[test]
fn labels_that_spell_one_number_in_two_ways_stay_apart() {
    let text = "a b 1.10\nb c 1.1\nc d 2.50\n";
    assert_warns(Edges, text, r#"a -"1.10"-> b; b -1.1-> c; c -2.5-> d"#, "--decimal-mark .");
    let options = Options { decimal_mark: Some('.'), ..Options::default() };
    assert_eq!(describe(&read_with(Edges, text, &options)), "a -1.1-> b; b -1.1-> c; c -2.5-> d");
    assert_warns(
        Dot,
        "digraph { a [label=1.10]; b [label=1.100] }",
        r#"a: "1.10"; b: "1.100""#,
        "kept apart",
    );
}

#[test]
fn characters_that_xml_cannot_hold_are_named_as_lost_in_any_kind_of_value() {
    let sources = [
        (Dot, "digraph { a [note=\"x\u{1}\"] }"),
        (Dot, "digraph { a [note=<x\u{1}>] }"),
        (Json, "{\"nodes\": [{\"id\": \"a\", \"note\": [\"\u{ffff}\"]}], \"edges\": []}"),
    ];
    for (source, text) in sources {
        for target in [Graphml, Gexf, Gxl] {
            let (_, warnings) = write(&read(source, text), target);
            assert!(warnings.contains("control characters"), "{text} as {target:?}: {warnings}");
        }
    }
}
