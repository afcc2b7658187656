//! `psq run`: its options, its streams and its exit codes.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use crate::common::{Folder, psq_with_input, run_with_input};

const COUNT: &str =
    "graph zero { n: 0 }\ngraph nine { m: 9 }\nrule up { lhs { n: ?k } rhs { n: (?k + 1) } }";

fn run(script: &str, args: &[&str]) -> crate::common::Ran {
    psq_with_input(&[&["run", "-"], args].concat(), script)
}

#[test]
fn the_result_goes_to_standard_output_and_the_summary_does_not() {
    let ran = run(COUNT, &["--program", "up^3"])
        .exits(0)
        .says("3 steps, 1 node, 0 edges, ")
        .says(": finished");
    assert_eq!(ran.out, "graph result {\n  n: 3\n}\n");
    assert_eq!(run(COUNT, &["--program", "up", "-q"]).exits(0).err, "");
}

#[test]
fn a_failed_program_prints_no_graph() {
    assert_eq!(run(COUNT, &["--program", "up; fail"]).exits(1).says("(1 undone)").out, "");
}

#[test]
fn the_host_is_a_name_or_a_file_or_standard_input() {
    let folder =
        Folder::with(&[("count.psq", COUNT), ("host.psq", "graph a { x: 5 } graph b { y }")]);
    let on = |host: &str| {
        run_with_input(
            &mut folder.command(&["run", "count.psq", "--program", "up", "--on", host]),
            b"graph g { z: 1 }",
        )
    };
    assert!(
        on("nine").out.contains("m: 10")
            && on("host.psq").out.contains("x: 6")
            && on("-").out.contains("z: 2")
    );
    on("nien").exits(2).says("did you mean `nine`?");
    on("hots.psq").exits(2).says("did you mean `host.psq`?");
    folder.psq(&["run", "count"]).exits(2).says("did you mean `count.psq`?");
    folder.psq(&["chekc"]).exits(2).says("did you mean `psq check`?");
}

#[test]
fn limits_stop_the_run_and_keep_the_graph_so_far() {
    assert!(run(COUNT, &["--max-steps", "7"]).exits(3).says("step limit").out.contains("n: 7"));
    run(COUNT, &["--max-steps", "7", "--program", "up^7"]).exits(0);
    let grow = "graph g { a -> a } rule twin { lhs { n } rhs { n; n.1 } }";
    let ran = run(grow, &["--max-size", "11"])
        .exits(3)
        .says("would make 12 nodes plus edges")
        .says("2 nodes, 4 edges");
    assert_eq!(ran.out.matches("->").count(), 4);
}

#[test]
fn nodes_keep_their_names() {
    let script = "graph g { x: a -> y: b; n1 }
        rule split { lhs { p: a } keep { p.2+; p.1- } rhs { p.1 -> p.2 } }
        rule merge { lhs { p: a -> q: b } rhs { p; q = p: c } }";
    let lines = |program: &str| {
        let mut lines: Vec<String> = run(script, &["--program", program])
            .exits(0)
            .out
            .lines()
            .map(|line| line.trim().to_owned())
            .collect();
        lines.retain(|line| !line.contains(['{', '}']));
        lines.sort();
        lines
    };
    assert_eq!(lines("split"), ["n1", "n2 -> x", "n2: a", "x -> y", "x: a", "y: b"]);
    assert_eq!(lines("merge"), ["n1", "y: c"]);
}

#[test]
fn a_seed_is_reproducible_and_reaches_every_choice() {
    let script = "graph g { h: hub -> a; h -> b; h -> c }
        rule one { lhs { h: hub -> n: () } rhs { h -> n: one } }
        rule two { lhs { h: hub -> n: () } rhs { h -> n: two } }";
    let result = |seed: u32| {
        run(script, &["--program", "one | two", "--seed", &seed.to_string()]).exits(0).out
    };
    assert_eq!(result(5), result(5));
    assert_eq!((0..48).map(result).collect::<std::collections::HashSet<_>>().len(), 6);
}

#[test]
fn trace_and_stats_go_to_standard_error() {
    let ran = run(COUNT, &["--program", "if up^2 then up", "--trace", "--stats"]).exits(0);
    assert!(
        ran.err.starts_with(
            "step 1: up at n=n\nstep 2: up at n=n\nundo 2 steps\nstep 3: up at n=n\nrule "
        ),
        "{}",
        ran.err
    );
    let row = ran.err.lines().find(|line| line.starts_with("up ")).unwrap();
    assert_eq!(row.split_whitespace().take(3).collect::<Vec<_>>(), ["up", "3", "0"]);
}

#[test]
fn colour_is_as_asked() {
    assert!(!run("?", &[]).err.contains('\x1b'));
    assert!(run("?", &["--color", "always"]).err.contains('\x1b'));
}

#[test]
fn an_output_file_is_replaced_only_by_a_whole_result() {
    let folder = Folder::with(&[("count.psq", COUNT), ("out.json", "old")]);
    folder.psq(&["run", "count.psq", "--program", "fail", "-o", "out.json"]).exits(1);
    assert_eq!(folder.read("out.json"), "old");
    assert_eq!(
        folder.psq(&["run", "count.psq", "--program", "up", "-o", "out.json"]).exits(0).out,
        ""
    );
    let json: serde_json::Value = serde_json::from_str(&folder.read("out.json")).unwrap();
    assert_eq!(json["nodes"], serde_json::json!([{"id": "n", "label": 1}]));
    folder
        .psq(&["run", "count.psq", "-o", "nowhere/out.psq"])
        .exits(2)
        .says("there is no folder `nowhere`");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let folder = Folder::with(&[
        ("grow.psq", "graph g { } rule r { lhs { } rhs { n } }"),
        ("out.psq", "old"),
    ]);
    let ran = folder.psq_after(
        "trap '' XFSZ; ulimit -f 1",
        &["run", "grow.psq", "--program", "r^20000", "-o", "out.psq"],
    );
    ran.exits(2).says("cannot write `out.psq`");
    assert_eq!(
        (folder.read("out.psq").as_str(), folder.path("").read_dir().unwrap().count()),
        ("old", 2)
    );
}

#[cfg(unix)]
#[test]
fn writing_follows_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("count.psq", COUNT), ("real.psq", "old")]);
    std::fs::set_permissions(folder.path("real.psq"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.psq", folder.path("link.psq")).unwrap();
    folder.psq(&["run", "count.psq", "--program", "up", "-o", "link.psq"]).exits(0);
    assert!(folder.read("real.psq").contains("n: 1") && folder.path("link.psq").is_symlink());
    assert_eq!(folder.path("real.psq").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let folder = Folder::with(&[("grow.psq", "graph g { } rule r { lhs { } rhs { n } }")]);
    let mut command = folder.command(&["run", "grow.psq", "--program", "r^50000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_graph_so_far() {
    let folder = Folder::with(&[("count.psq", COUNT)]);
    let mut child = folder
        .command(&["run", "count.psq", "--trace"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut errors, mut trace) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    // A warning comes first, and until the run has begun Ctrl-C simply ends the process.
    while !trace.contains("step 1") {
        assert_ne!(errors.read_line(&mut trace).unwrap(), 0, "{trace}");
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    errors.read_to_string(&mut trace).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    let steps = trace.matches("step ").count();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        format!("graph result {{\n  n: {steps}\n}}\n")
    );
}

#[test]
fn test_counts_a_broken_script_as_a_failure() {
    let folder = Folder::with(&[
        ("a.psq", "expect fail on { } fails"),
        ("b.psq", "?"),
        ("empty/notes.txt", ""),
    ]);
    assert_eq!(folder.psq(&["test", "."]).exits(2).out, "1 passed, 1 failed\n");
    folder.psq(&["test", "empty"]).exits(2).says("no .psq files");
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(psq_with_input(&["completions", shell], "").exits(0).out.contains("max-states"));
    }
}
