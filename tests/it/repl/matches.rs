use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::common::Folder;

const SCRIPT: &str = "graph g { x -> y;  x -red-> y;  x -> y;  y -> \"New York\" }
graph lone { x }
rule edge { lhs { a -> b } rhs { } }
rule nothing { lhs { } rhs { } }
rule many { lhs { a; b; c; d; e; f } rhs { } }
program p { edge }";

#[test]
fn matches_that_differ_only_in_their_edges_are_told_apart() {
    let ran = Folder::with(&[("s.psq", SCRIPT)])
        .psq(&["matches", "s.psq", "edge"])
        .exits(0)
        .says("4 matches");
    let mut lines: Vec<&str> = ran.out.lines().collect();
    lines.sort();
    assert_eq!(
        lines,
        [
            "a=x, b=y  via x -> y #1",
            "a=x, b=y  via x -> y #3",
            "a=x, b=y  via x -red-> y #2",
            "a=y, b=\"New York\""
        ]
    );
}

#[test]
fn the_exit_code_says_whether_there_is_a_match() {
    let folder = Folder::with(&[("s.psq", SCRIPT)]);
    assert_eq!(folder.psq(&["matches", "s.psq", "edge", "--on", "lone"]).exits(1).out, "");
    folder.psq(&["matches", "s.psq", "nothing", "-o", "out"]).exits(0);
    assert_eq!(folder.read("out"), "(the empty match)\n");
    folder.psq(&["matches", "s.psq", "egde"]).exits(2).says("did you mean `edge`?");
    folder.psq(&["matches", "s.psq", "p"]).exits(2).says("is a program");
}

#[test]
fn an_endless_list_is_streamed_until_its_reader_leaves() {
    let nodes: String = (0..1000).map(|node| format!("{node};")).collect();
    let folder =
        Folder::with(&[("s.psq", SCRIPT), ("big.psq", &format!("graph big {{ {nodes} }}"))]);
    let mut command = folder.command(&["matches", "s.psq", "many", "--on", "big.psq"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_trace_names_arguments_glued_steps_and_attributes() {
    let script = "graph g { x -> y }  program main { mark(2); all stay }
        rule mark(?k) { lhs { a -> b } rhs { a {n: ?k} -> b } }  rule stay { lhs { a } rhs { a } }";
    crate::common::psq_with_input(&["run", "-", "--trace"], script)
        .exits(0)
        .says("step 1: mark(2) at a=x, b=y\n  set n of x to 2\nstep 2: all stay at 2 matches: ");
}
