use super::*;

/// The graph of two tables, and the warnings or the error.
fn joined(edges: &str, nodes: &str, options: &Options) -> (String, String) {
    let (graph, mut problems) = (read(Format::Csv, edges), Vec::new());
    let graph = crate::format::with_nodes(graph, "nodes", nodes.into(), options, &mut problems);
    let described = graph.map_err(|problem| problems.push(problem)).map(|it| describe(&it));
    (described.unwrap_or_default(), reports(&problems))
}

const EDGES: &str = "source,target\na,b\n";

#[test]
fn node_tables_as_people_save_them_are_one_graph() {
    for nodes in [
        "id,label,n\nb,B,\na,A,1\nc,,\n",
        "Towns\r\n\r\nLabel;n;Id\r\nB;;b\r\nA;1;a\r\n;;c",
        "name\tlabel\tn\nb\tB\na\tA\t1\nc\n",
        "town:ID,:LABEL,n:int\nb,B,\na,A,1\nc,,\n",
    ] {
        let expected = ("b: B; a: A [n=1]; c; a -> b".into(), String::new());
        assert_eq!(joined(EDGES, nodes, &Options::default()), expected, "{nodes}");
    }
}

#[test]
fn the_edges_settle_what_the_header_does_not() {
    let read = |nodes| joined(EDGES, nodes, &Options::default());
    assert_eq!(read("a,A\nb,B\n"), ("a: A; b: B; a -> b".into(), String::new()));
    let (graph, warnings) = read("id,town\n1,a\n2,b\n");
    assert_eq!(graph, "a [id=1]; b [id=2]; a -> b");
    assert!(warnings.contains("--id-column"), "{warnings}");
    let edges = ":START_ID(P),:END_ID(F)\n1,1\n";
    assert!(
        joined(edges, ":ID(F),year:int\n1,1999", &Options::default())
            .0
            .starts_with(r#""F:1" [year=1999]"#)
    );
}

#[test]
fn mistakes_are_named() {
    let report = |nodes, options: &Options| joined(EDGES, nodes, options).1;
    assert!(report("id\na\n", &Options::default()).contains("no row for `b`"));
    assert!(report("id\na\na\n", &Options::default()).contains("[duplicate]"));
    assert!(report("id,x\n,1\n", &Options::default()).contains("nodes:2:1"));
    let options = Options { id_column: Some("code".into()), ..Options::default() };
    assert!(report("id\na\n", &options).contains("no column `code`"));
    assert!(
        report("id\nc\nd\n", &Options { max_size: 4, ..Options::default() }).contains("[limit]")
    );
}
