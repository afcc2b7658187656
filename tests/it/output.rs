//! Writing never loses the user's work, and a reader that goes away changes no answer.

use std::process::Stdio;

use crate::common::Folder;

const SCRIPT: &str =
    "// my work\ngraph g { a: tip }\nrule grow { lhs { n: tip } rhs { n: old -> m: tip } }\n";
const HOST: &str = r#"{"nodes": [{"id": "x", "label": "tip"}], "edges": []}"#;
/// It never ends, and never grows.
const SPIN: &str = "graph g { a: 0 } rule spin { lhs { n: ?k } rhs { n: (1 - ?k) } }";

#[test]
fn no_command_replaces_a_script_that_it_read() {
    let files = [
        ("s.psq", SCRIPT),
        ("user.psq", "use \"s.psq\""),
        ("tests.psq", "graph g { a: tip } expect fail on g fails"),
        ("two.psq", "graph g { a: tip } graph h { }"),
        ("from.psq", "graph g from \"s.psq\""),
    ];
    let folder = Folder::with(&files);
    for command in [
        "run s.psq -o ./s.psq",
        "convert s.psq -o s.psq",
        "show s.psq grow -o s.psq",
        "step s.psq grow -o s.psq",
        "matches s.psq grow -o s.psq",
        "explore s.psq -o s.psq",
        "run user.psq --program grow -o s.psq",
        "convert from.psq -o s.psq",
        "convert from.psq -o from.psq",
        "run s.psq --on tests.psq -o tests.psq",
        "run s.psq --on two.psq -o two.psq",
    ] {
        folder.psq(&Vec::from_iter(command.split(' '))).exits(2).says("would replace the script");
    }
    #[cfg(unix)]
    for (setup, command) in [
        ("ln -s s.psq soft.psq", ["run", "s.psq", "-o", "soft.psq"]),
        ("ln s.psq hard.json", ["run", "s.psq", "-o", "hard.json"]),
        ("exec < s.psq", ["run", "-", "-o", "s.psq"]),
    ] {
        folder.psq_after(setup, &command).exits(2).says("would replace the script");
    }
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
}

#[test]
fn a_graph_file_is_updated_in_place_by_a_whole_result_only() {
    let plain = "// a host\ngraph h { x: tip {size: 1} }";
    let folder = Folder::with(&[("s.psq", SCRIPT), ("h.json", HOST), ("h.psq", plain)]);
    for (command, partial) in [("run", "h.partial.json"), ("explore", "h.partial-2.json")] {
        let args = [command, "s.psq", "--on", "h.json", "-o", "h.json", "--max-steps", "3"];
        folder.psq(&args).exits(3).says(partial);
        assert!(folder.read("h.json") == HOST && folder.read(partial).starts_with('{'));
    }
    folder.psq(&["matches", "s.psq", "grow", "--on", "h.json", "-o", "h.json"]).exits(2);
    for host in ["h.json", "h.psq"] {
        folder.psq(&["run", "s.psq", "--program", "grow", "--on", host, "-o", host]).exits(0);
        assert!(folder.read(host).contains("old"));
    }
}

#[test]
fn what_cannot_be_written_is_found_before_the_work() {
    let folder = Folder::with(&[("spin.psq", SPIN), ("folder/file", "")]);
    let long = "x".repeat(5000);
    let mut paths = vec!["folder", "new/", "folder/file/out.psq", &long];
    paths.extend(cfg!(target_os = "linux").then_some("/proc/out.psq"));
    for path in paths {
        let args = ["run", "spin.psq", "--trace", "--max-steps", "1", "-o", path];
        assert!(!folder.psq(&args).exits(2).says("cannot write").err.contains("step 1"));
    }
    folder.psq(&["convert", "missing.psq", "--to", "html"]).exits(2).says("only `psq run`");
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_owner_and_its_other_names() {
    use std::os::unix::fs::{MetadataExt, chown};
    let long = "old ".repeat(100);
    let folder = Folder::with(&[("s.psq", SCRIPT), ("out.psq", &long), ("f.psq", "graph g{a}")]);
    let run = ["run", "s.psq", "--program", "skip", "-o", "out.psq"];
    let result = "graph result {\n  a: tip\n}\n";
    for (name, args, new) in
        [("out.psq", &run[..], result), ("f.psq", &["fmt", "f.psq"], "graph g { a }\n")]
    {
        let (path, old) = (folder.path(name), folder.read(name));
        // Only root can give a file away.
        let _ = chown(&path, Some(1234), Some(5678));
        let owner = || path.metadata().map(|file| (file.uid(), file.gid())).unwrap();
        let before = owner();
        folder.psq(args).exits(0);
        assert_eq!((owner(), folder.read(name).as_str()), (before, new));

        folder.write(name, old);
        std::fs::hard_link(&path, folder.path("twin")).unwrap();
        folder.psq(args).exits(0);
        assert_eq!(folder.read("twin"), new);
        std::fs::remove_file(folder.path("twin")).unwrap();
    }
    assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
}

#[test]
fn an_extension_that_promises_another_format_is_warned_of() {
    let folder = Folder::with(&[("s.psq", SCRIPT)]);
    let convert =
        |more: &[&str]| folder.psq(&[&["convert", "-q", "s.psq", "-o"], more].concat()).exits(0);
    for name in ["out.png", "out.PDF", "out.xlsx"] {
        convert(&[name]).says("`--to`");
    }
    convert(&["out.grahpml"]).says("did you mean `.graphml`?");
    for quiet in
        [&["out.txt"][..], &["out"], &["a.out"], &["out.text"], &["out.png", "--to", "psq"]]
    {
        assert_eq!(convert(quiet).err, "", "{quiet:?}");
    }
}

/// The exit code when nobody reads either stream.
fn unread(folder: &Folder, command: &str) -> Option<i32> {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(&Vec::from_iter(command.split(' ')));
    command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer);
    command.status().unwrap().code()
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let script =
        format!("{SCRIPT} rule never {{ lhs {{ n: x }} rhs {{ }} }} expect grow on g fails");
    let folder = Folder::with(&[("s.psq", &script), ("h.json", HOST), ("e.psq", "graph e{}")]);
    for (command, code) in [
        ("run s.psq --program grow^500 --trace", 0),
        ("run s.psq --program grow^500;never --trace", 1),
        ("run s.psq --max-steps 500 --trace", 3),
        ("run s.psq --program never --to html", 1),
        ("explore s.psq --program grow --until never", 1),
        ("explore s.psq --max-states 3", 3),
        ("matches s.psq grow", 0),
        ("why s.psq never", 1),
        ("iso h.json e.psq", 1),
        ("test s.psq", 1),
        ("fmt --check e.psq", 1),
    ] {
        assert_eq!(unread(&folder, command), Some(code), "{command}");
    }
}

#[cfg(unix)]
#[test]
fn an_endless_run_ends_once_nobody_can_hear_of_it() {
    let folder = Folder::with(&[("spin.psq", SPIN)]);
    assert_eq!(unread(&folder, "run spin.psq --trace"), Some(130));
    assert_eq!(unread(&folder, "run spin.psq --trace --program spin^1001 -o out.psq"), Some(0));
    assert!(folder.read("out.psq").contains("a: 1"));
}

#[cfg(unix)]
#[test]
fn a_run_that_is_cut_short_does_not_flood_a_terminal() {
    let folder = Folder::with(&[("s.psq", SCRIPT)]);
    let start = |args: &[&str]| {
        let command = folder.command(&[&["run", "s.psq"], args].concat());
        rexpect::session::spawn_command(command, Some(60_000)).unwrap()
    };
    let mut interrupted = start(&["--trace"]);
    interrupted.exp_string("step 300:").unwrap();
    interrupted.send_control('c').unwrap();
    for mut terminal in [interrupted, start(&["--max-size", "1000"])] {
        terminal.exp_string("graph result {").unwrap();
        let rest = terminal.exp_eof().unwrap();
        assert!(rest.lines().count() < 40 && rest.contains("-o FILE"), "{rest}");
    }
    assert!(start(&["--max-steps", "300"]).exp_eof().unwrap().lines().count() > 600);
}

#[test]
fn attributes_that_a_replaced_edge_loses_are_warned_of() {
    let script = "rule rename { lhs { a -rail-> b }  rhs { a -train-> b } }
        rule flip { lhs { a -rail-> b }  rhs { b -back-> a } }
        rule named { lhs { a -[e: rail]-> b }  rhs { a -[e: train]-> b } }
        rule cut { lhs { a -rail-> b }  rhs { a; b } }
        rule bare { lhs { a -path-> b }  rhs { a -lane-> b } }";
    let lines = "source,target,label,km,operator\nA,B,rail,496,Vy\nB,C,rail,7,Vy\nA,C,path,,\n";
    let folder = Folder::with(&[("s.psq", script), ("lines.csv", lines)]);
    let run = |program| {
        folder.psq(&[
            "run",
            "-q",
            "s.psq",
            "--on",
            "lines.csv",
            "--to",
            "json",
            "--program",
            program,
        ])
    };
    for program in ["rename!", "flip"] {
        let ran = run(program).exits(0).says("`km` and `operator`").says("-[e: …]->").says("{..e}");
        assert_eq!(ran.err.matches("[attributes-dropped]").count(), 1);
    }
    for program in ["named!", "cut!", "bare"] {
        assert_eq!(run(program).exits(0).err, "", "{program}");
    }
    folder
        .psq(&["step", "s.psq", "flip", "--on", "lines.csv"])
        .exits(0)
        .says("[attributes-dropped]");
}
