use crate::common::Folder;

#[test]
fn compares_graphs_across_formats() {
    let folder = Folder::with(&[
        ("a.psq", "graph g { a: red -> b -> b }"),
        ("b.dot", "digraph { y -> y; x -> y; x [label=red] }"),
        ("c.psq", "graph g { a -> b: red -> b }"),
    ]);
    assert_eq!(folder.psq(&["iso", "a.psq", "b.dot"]).exits(0).out, "isomorphic\n");
    assert_eq!(folder.psq(&["iso", "a.psq", "b.dot", "--pairs"]).out, "isomorphic\na=x\nb=y\n");
    let differing = folder.psq(&["iso", "a.psq", "c.psq"]).exits(1).out;
    assert!(differing.starts_with("not isomorphic: `a.psq` has 1 edge from a node labelled `red`"));
    folder.psq(&["iso", "a.psq", "d.psq"]).exits(2).says("cannot read `d.psq`");
    folder.psq(&["iso", "-", "-"]).exits(2).says("both be standard input");
}

#[test]
fn direction_counts_unless_both_graphs_are_undirected() {
    let folder = Folder::with(&[
        ("path.dot", "graph { a -- b -- c }"),
        ("vee.dot", "graph { a -- b; c -- b }"),
        ("pair.dot", "graph { a -- b; b -- a; c }"),
        ("vee.psq", "graph g { a -> b; c -> b }"),
    ]);
    folder.psq(&["iso", "path.dot", "vee.dot"]).exits(0);
    folder.psq(&["iso", "path.dot", "pair.dot"]).exits(1);
    folder.psq(&["iso", "vee.dot", "vee.psq"]).exits(0);
    folder.psq(&["iso", "path.dot", "vee.psq"]).exits(1);
}
