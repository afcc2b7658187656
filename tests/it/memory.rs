//! Under a cap on memory, psq stops in good order. Large labels fill it, since they do so quickly.

use std::process::Command;

use crate::common::{Folder, PSQ, Ran, run_with_input};

const CAP: &str = "ulimit -v 300000";

/// `pile!` adds nodes with a label of 2^N bytes each, after `double^N`.
const PILE: &str = "graph g { s: seed(x) }
rule double { lhs { s: seed(?x) }  rhs { s: seed(?x ++ ?x) } }
rule pile { lhs { s: seed(?x) }  rhs { s;  n: (?x ++ y) } }
rule lengthen { lhs { s: seed(?x) }  rhs { s: seed(?x ++ y) } }";

fn session(folder: &Folder, input: &str) -> Ran {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{CAP}; exec \"$0\" pile.psq"), PSQ]).current_dir(folder.path(""));
    run_with_input(command.env("TMPDIR", folder.path("")), input.as_bytes())
}

#[test]
fn a_run_stops_and_writes_what_it_has() {
    let folder = Folder::with(&[("pile.psq", PILE)]);
    // Many small blocks; large ones; and a journal that holds them all.
    for program in
        ["double^16; pile!", "double^21; pile!", "double^20; if (lengthen; pile)! then skip"]
    {
        let args = ["run", "pile.psq", "--program", program, "-o", "out.edges"];
        folder.psq_after(CAP, &args).exits(3).says("stopped for lack of memory");
        std::fs::remove_file(folder.path("out.edges")).unwrap();
    }
}

#[test]
fn one_huge_step_is_refused_whole() {
    let script = "graph g { a -> a } rule r { lhs { a } clone { a+- => b * 7000 } rhs { b } }";
    let folder = Folder::with(&[("big.psq", script)]);
    let ran = folder.psq_after(CAP, &["run", "big.psq"]).exits(3).says("memory is running out");
    assert_eq!(ran.out, "graph result {\n  a\n  a -> a\n}\n");
}

#[test]
fn the_session_goes_on_afterwards() {
    let folder = Folder::with(&[("pile.psq", PILE)]);
    let ran = session(&folder, ":run double^16; pile!\n:run double^21; pile!\n:run double; pile\n");
    assert_eq!(ran.err.matches("memory is running out").count(), 2, "{}", ran.err);
    assert!(ran.exits(0).out.contains("n1: xxy"));
}

#[test]
fn what_cannot_be_stopped_still_ends_with_a_message_and_saves_the_session() {
    // The parser's stack for this is larger than the cap.
    let deep = format!("program p {{ {}skip{} }}", "(".repeat(9_990), ")".repeat(9_990));
    let folder = Folder::with(&[("pile.psq", PILE), ("deep.psq", &deep)]);
    folder.psq_after(CAP, &["check", "deep.psq"]).exits(3).says("not enough memory");
    let ran = session(&folder, "graph typed { t }\n:load deep.psq\n").exits(3);
    let saved = ran.err.split_once("saved in ").unwrap().1.trim_end().trim_end_matches('.');
    assert!(std::fs::read_to_string(saved).unwrap().starts_with("graph typed { t }"));
}
