use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::{Prints, SCRIPT, session_in};
use crate::common::Folder;

#[test]
fn a_saved_session_stands_alone_and_means_the_same() {
    let folder = Folder::with(&[
        ("in/lib.psq", "rule wreck { lhs { n } rhs { } }"),
        ("in/data.json", r#"{"nodes": [{"id": "x y", "label": 1}], "edges": []}"#),
        (
            "in/s.psq",
            "use \"lib.psq\"\ngraph current from \"data.json\"\n// Counts up.\n\
             rule inc { lhs { n: ?x } where ?x < 5  rhs { n: (?x + 1) } }\n\
             expect inc on current gives { n: 2 }",
        ),
    ]);
    session_in(&folder, &["in/s.psq"], ":step inc\nexpect wreck on { } fails\n:save out.psq");
    let elsewhere = Folder::with(&[("out.psq", &folder.read("out.psq"))]);
    assert!(elsewhere.read("out.psq").contains("// Counts up.\nrule inc"));
    elsewhere.psq(&["run", "out.psq"]).exits(0).says("3 steps").prints(&["\"x y\": 5"]);
    elsewhere.psq(&["test", "out.psq"]).exits(0).prints(&["2 passed"]);
    session_in(&elsewhere, &["out.psq"], ":save again.psq");
    assert_eq!(elsewhere.read("again.psq"), elsewhere.read("out.psq"));
}

#[test]
fn the_current_graph_is_saved_first() {
    let folder = Folder::with(&[("s.psq", SCRIPT)]);
    session_in(&folder, &["s.psq"], "graph later { z }\n:save my session.psq");
    assert!(folder.read("my session.psq").starts_with("graph later { z }"));
}

#[test]
fn graphs_go_out_and_come_back_in_every_format() {
    let folder = Folder::with(&[]);
    for extension in ["json", "dot", "graphml", "csv", "edges", "gp2"] {
        let file = format!("1-g.{extension}");
        let input = format!(
            "graph g {{ a -x-> b -y-> b }}\n:save {file}\n:host {file}\n:iso g\n:load {file}\n:iso g_1_g g"
        );
        session_in(&folder, &[], &input).prints(&[
            "\nisomorphic",
            "graph is g_1_g",
            "\nisomorphic",
        ]);
    }
}

#[test]
fn saving_a_script_warns_of_what_it_cannot_hold() {
    let folder = Folder::with(&[("g.dot", "graph { a [color=red]; a -- b }")]);
    session_in(&folder, &["g.dot"], ":save s.psq").says("undirected");
    assert!(folder.read("s.psq").contains("a {color: red}"));
}

#[test]
fn pictures_are_written_without_harm_to_other_files() {
    let folder = Folder::with(&[("s.psq", SCRIPT), ("current.svg", "mine")]);
    let input = ":draw\n:draw\n:draw split\n:draw split r.dot\n:step split\n:open step.svg\n:host g\n:run tick^2\n:draw run.html";
    session_in(&folder, &["s.psq"], input).prints(&[
        "to current-2.svg",
        "to current-2.svg",
        "to split.svg",
    ]);
    assert_eq!(folder.read("current.svg"), "mine");
    for (file, mark) in [
        ("current-2.svg", "<svg"),
        ("split.svg", "<svg"),
        ("step.svg", "<svg"),
        ("r.dot", "digraph"),
        ("run.html", "tick"),
    ] {
        assert!(folder.read(file).contains(mark), "{file}");
    }
}

#[test]
fn reloading_follows_the_file_and_keeps_what_was_typed() {
    let folder = Folder::with(&[("s.psq", SCRIPT)]);
    let mut command = folder.command(&["s.psq"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let mut say = |text: &str| {
        writeln!(input, "{text}\n:seed").unwrap();
        let lines = (&mut output).lines().map(Result::unwrap);
        lines.take_while(|line| !line.starts_with("no seed")).collect::<Vec<_>>().join("\n")
    };
    say("program mine { split }\nrule split { lhs { } rhs { typed } }\n:run mine");
    folder.write("s.psq", "graph g { oops");
    assert!(say(":reload\n:list").contains("rewritten"));
    folder.write("s.psq", "graph g { x } rule split { lhs { n } rhs { n;  m: filed } }");
    let after = say(":reload\n:list\n:run mine");
    assert!(after.contains("{ x;  n1: filed }") && !after.contains("tick"), "{after}");
    assert!(say(":undo\n:undo\n:list").contains("tick"));
    drop(input);
    assert!(child.wait().unwrap().success());
}
