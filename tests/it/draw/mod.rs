//! Pictures, through the command.

use std::collections::BTreeSet;

use crate::common::{Folder, psq, repo};

/// Each picture in docs/img, and the command that draws it.
const MANUAL: [(&str, &str); 9] = [
    ("cloning_host.svg", "show examples/cloning.psq before"),
    ("cloning_result.svg", "run examples/cloning.psq"),
    ("cloning_rule.svg", "show examples/cloning.psq spread"),
    ("cloning_step.svg", "step examples/cloning.psq spread"),
    ("dijkstra.svg", "run examples/dijkstra.psq"),
    ("fire.svg", "show examples/petri_net.psq fire"),
    ("if_true.svg", "show examples/if_then_else.psq if_true"),
    ("states.svg", "explore examples/not_confluent.psq"),
    ("term.svg", "show examples/if_then_else.psq term"),
];

#[test]
fn the_pictures_of_the_manual_are_current() {
    for (name, command) in MANUAL {
        let args: Vec<&str> = command.split(' ').chain(["--to", "svg"]).collect();
        let (drawn, path) = (psq(&args).exits(0).out, repo("docs/img").join(name));
        if std::env::var_os("PSQ_REDRAW").is_some() {
            std::fs::write(&path, &drawn).unwrap();
        }
        let stored = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(stored == drawn, "{name} is out of date: run `PSQ_REDRAW=1 cargo test manual`");
    }
    let files = repo("docs/img").read_dir().unwrap();
    let stored: BTreeSet<String> =
        files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(stored, MANUAL.map(|(name, _)| name.to_owned()).into());
}

#[test]
fn the_cloning_example_has_a_line_for_each_of_its_fifteen_edges() {
    let svg = psq(&["run", "examples/cloning.psq", "--to", "svg"]).exits(0).out;
    let lines: BTreeSet<&str> =
        svg.lines().filter(|line| line.contains("class=\"edge\"")).collect();
    assert_eq!((svg.matches("class=\"node\"").count(), lines.len()), (5, 15));
}

#[test]
fn a_page_is_the_same_every_time_and_needs_nothing_else() {
    let page = || psq(&["run", "examples/if_then_else.psq", "--to", "html"]).exits(0).out;
    let first = page();
    assert!(first == page());
    assert!(first.contains("Step 1: if_true") && first.contains("Step 2: if_false"));
    assert!(!first.contains("src=") && !first.contains("href=") && !first.contains("url("));
}

#[test]
fn a_page_says_why_the_run_ended() {
    let script = "graph g { c: 0 }  rule up { lhs { c: ?n } rhs { c: (?n + 1) } }
                  rule bad { lhs { c: ?n } rhs { c: (1 / (?n - ?n)) } }";
    let folder = Folder::with(&[("s.psq", script)]);
    for (program, exit, words) in [
        ("skip", 0, "The program succeeded"),
        ("up; fail", 1, "The program failed"),
        ("up; bad", 2, "could not compute a label"),
        ("up!", 3, "stopped at --max-steps"),
    ] {
        let args = ["run", "s.psq", "--program", program, "--max-steps", "3", "-o", "run.html"];
        folder.psq(&args).exits(exit);
        let page = folder.read("run.html");
        assert!(page.contains(words), "{program}");
        assert_eq!(page.contains("Undo 1 step"), exit == 1, "{program}");
    }
}

#[test]
fn what_is_cut_is_said_on_standard_error_too() {
    let path: String = (0..600).map(|node| format!("{node} -> ")).collect();
    let folder = Folder::with(&[("s.psq", &format!("graph g {{ {path} end }}"))]);
    let ran = folder.psq(&["show", "s.psq", "g", "--to", "svg"]).exits(0).says("200 of 601 nodes");
    assert!(ran.out.contains("200 of 601 nodes"));
}
