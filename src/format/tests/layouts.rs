//! Tables whose rows are not simply a source and a target.

use super::Format::{Adjlist, Csv, Edges};
use super::*;
use crate::format::Layout;

fn laid_out(format: Format, text: &str, layout: Layout) -> String {
    describe(&read_with(format, text, &Options { layout: Some(layout), ..Options::default() }))
}

#[test]
fn a_header_can_put_the_relation_in_the_middle() {
    for header in [
        "head,relation,tail",
        "Subject,Predicate,Object",
        "s,p,o",
        "e1,rel,e2",
        ":START_ID(P),:TYPE,:END_ID(P)",
    ] {
        assert_reads(Csv, format!("{header}\noak,is,tree\n"), "oak -is-> tree");
    }
    assert_reads(Csv, "head,tail\na,b\n", "b -> a");
    assert_reads(Csv, "source,target,relation\na,b,x\n", r#"a -> b [relation="x"]"#);
}

#[test]
fn triples_without_a_header_are_told_by_their_middle_column() {
    let text = "oak,is,tree\ntree,is,plant\n";
    assert_warns(Csv, text, "oak -is-> tree; tree -is-> plant", "--layout edges");
    assert_warns(
        Edges,
        text.replace(',', " "),
        "oak -is-> tree; tree -is-> plant",
        "--layout edges",
    );
    assert_eq!(
        laid_out(Edges, &text.replace(',', " "), Layout::Edges),
        "oak -tree-> is; tree -plant-> is"
    );
    let text = "ann likes figs\nbob likes plums\n";
    assert_warns(Edges, text, "ann -figs-> likes; bob -plums-> likes", "--layout triples");
    assert_eq!(laid_out(Edges, text, Layout::Triples), "ann -likes-> figs; bob -likes-> plums");
}

#[test]
fn a_matrix_with_titles_needs_no_option() {
    for text in [
        ",a,b\na,0,1\nb,1,1\n",
        "town;b;a\na;1;\nb;1;1\n",
        "\"a\",\"b\"\n\"a\",0.0,1.0\n\"b\",1.0,1.0\n",
    ] {
        let graph = describe(&read(Csv, text));
        let mut edges: Vec<_> = graph.split("; ").collect();
        edges.sort_unstable();
        assert_eq!(edges, ["a -> b", "b -> a", "b -> b"], "{text}");
    }
    assert_reads(Edges, "\ta\tb\na\t0\t2.50\nb\t1\t0\n", "a -> b [weight=2.50]; b -> a [weight=1]");
    assert_reads(Csv, "0,1,2\n1,2,5\n2,0,7\n", "0 -2-> 1; 1 -5-> 2; 2 -7-> 0");
}

#[test]
fn other_matrices_are_pointed_out() {
    assert_warns(Csv, "0,1,0\n0,0,1\n0,0,0\n", "0 -> 1; 1 -> 2", "--layout edges");
    assert_warns(Csv, "a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "a -> b; b -> c", "--layout edges");
    assert_warns(Edges, "0 1 1\n1 0 1\n1 1 0\n", "0 -1-> 1; 1 -1-> 0; 1 -0-> 1", "--layout matrix");
    assert_eq!(
        laid_out(Csv, ",x,y\na,1,0\nb,1,1\nc,0,1\n", Layout::Matrix),
        "a -> x; b -> x; b -> y; c -> y"
    );
    let options = Options { layout: Some(Layout::Matrix), ..Options::default() };
    assert!(try_read(Csv, "0,1\n1,0\n1,1\n", &options).unwrap_err().contains("3 rows"));
}

#[test]
fn adjacency_lists_are_read() {
    let expected = "a -> b; a -> c; a -> d; b -> c; c -> d; c -> a";
    assert_warns(Csv, "a,b,c,d\nb,c\nc,d,a\nd\n", expected, "--layout edges");
    assert_warns(Edges, "a: b c d\nb: c\nc: d a\n", expected, "adjacency list");
    assert_reads(Csv, "node,neighbours\na,\"b, c, d\"\nb,c\nc,d;a\n", expected);
    assert_reads(Adjlist, "# c\nalone\n1 2 3\n", "alone; 1 -> 2; 1 -> 3");
    assert_warns(Edges, "1 2 3\n2 3\n3 1\n", "1 -3-> 2; 2 -> 3; 3 -> 1", "--layout adjacency");
}

#[test]
fn a_header_is_no_edge() {
    assert_reads(Csv, "child,parent\noak,tree\ntree,\n", "tree -> oak");
    assert_reads(Csv, "caller_id,secs,callee_id\na,3,b\n", "a -> b [secs=3]");
    assert_warns(Edges, "u v w\n1 2 0.5\n", "1 -> 2 [w=0.5]", "--header no");
    assert_warns(Edges, "gene_a\tgene_b\ng1\tg2\n", "g1 -> g2", "--header no");
    assert_warns(Edges, "u v\n1 2\n", "u -> v; 1 -> 2", "--header yes");
    assert_reads(Edges, "start end\nend start\n", "start -> end; end -> start");
    assert_reads(Edges, "n1 n2\nn3 n4\n", "n1 -> n2; n3 -> n4");
}

#[test]
fn a_list_that_would_be_misread_is_written_with_a_word_on_it() {
    let options =
        Options { layout: Some(Layout::Edges), header: Some(false), ..Options::default() };
    for text in ["source target\n", "u v w\n1 2 3\n", "a is b\nb is c\n", "0 1 1\n1 0 1\n1 1 0\n"] {
        let graph = read_with(Edges, text, &options);
        let written = write(&graph, Edges).0;
        assert_eq!(written, format!("# each line is an edge\n{text}"));
        assert_reads(Edges, written, &describe(&graph));
    }
}

#[test]
fn sides_that_are_numbered_separately_stay_apart() {
    let graph = read(Edges, "% bip unweighted\n% 1 1 1\n1 1\n");
    assert_eq!(describe(&graph), r#"1 [bipartite=0]; "right:1" [bipartite=1]; 1 -> "right:1""#);
    assert!(graph.header.undirected && read(Edges, "% sym unweighted\n1 2").header.undirected);
    assert!(!read(Edges, "% asym unweighted\n1 2").header.undirected);
    let header = ":START_ID(P),code:string,:END_ID(F)";
    assert_reads(Csv, format!("{header}\n1,7,1"), r#""P:1" -> "F:1" [code="7"]"#);
    assert_reads(Csv, format!("{header}\n1,7,2"), r#"1 -> 2 [code="7"]"#);
}
