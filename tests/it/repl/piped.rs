use super::{Prints, SCRIPT, session, session_in};
use crate::common::{Folder, psq_with_input};

#[test]
fn a_pipe_gets_results_without_prompts_or_colour() {
    let ran = psq_with_input(&[], "\u{feff}graph g { a }\r\n\n// nothing\n:show\r\n:quit\n:show\n")
        .exits(0);
    assert_eq!((&*ran.out, &*ran.err), ("graph g: 1 node, 0 edges\ngraph g { a }\n", ""));
}

#[test]
fn an_item_goes_on_until_it_is_whole() {
    let input =
        "graph h\n{\n  x: \"}\" // }\n /* }\n:quit\n */ y\n}\nexpect skip on h\n gives\n h\n:show";
    let ran = session(input).prints(&["graph h: 2 nodes", "as expected", "x: \"}\";  y"]);
    assert_eq!(ran.err, "");
}

#[test]
fn a_missing_brace_does_not_swallow_the_commands_after_it() {
    session("graph h { x\n:show\n").says("<input>:1:").prints(&["graph g {"]);
    session(":list\ngraph h { x").says("<input>:2:");
}

#[test]
fn an_error_leaves_the_session_as_it_was() {
    let setup = "rule bad { lhs { n: ?x } where ?x != ()  rhs { n: (?x + 1) } }\n";
    let errors = [
        "graph g { x }  rule split { lhs { } keep { q } rhs { } }",
        "program split { nowhere }",
        ":run tick; bad",
        ":step bad",
        ":step split 2",
        ":step split 0",
        ":step splat",
        ":host nowhere",
        ":host -",
        ":load nowhere.psq",
        ":save no/folder.psq",
        ":draw g g.png",
        ":undo 2",
        ":open",
        ":s",
        ":",
    ];
    let inspect = ":list\n:show\n:show split\n:undo\n:undo\n";
    let untroubled = session(&format!("{setup}{inspect}")).out;
    for error in errors {
        let ran = session(&format!("{setup}{error}\n{inspect}")).says("error[");
        assert_eq!(ran.out, untroubled, "{error}");
    }
}

#[test]
fn a_step_tells_each_kind_of_change() {
    let rule = "rule r { lhs { a: 1 -[e: u]-> b -[f: v]-> c;  d }
        keep { a+: _ -[e: _]-> b+-;  b.1-;  c }  rhs { a: 2 -[e: w]-> b = b.1;  c;  z: new } }";
    let host = "graph h { p: 1 -u-> q -v-> r -> s;  t -> p -> t -> q }";
    session(&format!("{host}\n{rule}\n:step r 1")).prints(&[
        "r at a=p, b=q, c=r, d=",
        "q -v-> r",
        "cloned     q into q (+- all edges) and q (- incoming)",
        "merged     2 copies of q into q",
        "added      n1: new",
        "relabelled p from 1 to 2",
        "p -> q from u to w",
        "dropped    r -> s, as no copy of r has +",
    ]);
}

#[test]
fn a_number_picks_the_match_that_the_list_shows() {
    let setup =
        "graph h { a -x-> b;  a -y-> b;  b -z-> c }\nrule cut { lhs { s -> t } rhs { s; t } }\n";
    let listed = session(&format!("{setup}:matches cut")).out;
    for number in 1..=3 {
        let prefix = format!("{number}. ");
        let line = listed.lines().find_map(|line| line.strip_prefix(&prefix)).unwrap();
        session(&format!("{setup}:step cut {number}")).prints(&[&format!("cut at {line}\n")]);
    }
    session(&format!("{setup}:matches cut 2")).prints(&["2. ", "… and more"]);
}

#[test]
fn undo_and_redo_go_a_whole_command_at_a_time() {
    session(
        ":run tick^20\n:step split\n:show\n:undo\n:undo\n:undo\n:redo\ngraph h { }\n:redo\n:undo",
    )
    .prints(&[
        "tick ×20: each adds 1 node",
        "undid `:step split`\n23 nodes",
        "undid `:run tick^20`\n3 nodes",
        "nothing to undo",
        "redid `:run tick^20`\n23 nodes",
        "nothing to redo",
        "undid `graph h`\n23 nodes",
    ]);
}

#[test]
fn a_name_defined_again_is_replaced_for_its_callers_too() {
    session("program p { tick }\nrule tick { lhs { } rhs { x: fresh } }\n:run p")
        .prints(&["rule tick (replaced)", "n1: fresh"]);
}

#[test]
fn bare_steps_follow_main_and_survive_an_undo() {
    let main = "program main { tick; if tick then split }\n";
    let ran = session(&format!("{main}:step\n:step\n:undo\n:step\n:step\n:show")).prints(&[
        "tick at",
        "tick at",
        "undo 1 step",
        "undid",
        "tick at",
        "split at",
        "`main` has finished",
    ]);
    let whole = session(&format!("{main}:run\n:show"));
    assert_eq!(ran.out.lines().last(), whole.out.lines().last());
}

#[test]
fn limits_stop_a_run_and_keep_the_graph_so_far() {
    session(":limit steps 500\n:run tick!\n:show")
        .prints(&["stopped at the step limit (:limit steps)", "… 503 nodes and 2 edges in all"]);
    session(":limit size 9\n:run tick!").says("raise `:limit size`").prints(&["7 nodes"]);
}

#[test]
fn a_seed_draws_as_on_the_command_line() {
    let folder = Folder::with(&[("s.psq", "graph g { a;b;c;d;e;f } rule r { lhs { n } rhs { } }")]);
    let results = ["1", "2", "3", "4"].map(|seed| {
        session_in(&folder, &["s.psq"], &format!(":seed {seed}\n:run r^3\n:save out.json"));
        let ran = folder.psq(&["run", "s.psq", "--program", "r^3", "--seed", seed, "--to", "json"]);
        assert_eq!(folder.read("out.json"), ran.out);
        ran.out
    });
    assert!(results.iter().any(|result| *result != results[0]));
}

#[test]
fn a_typed_expectation_is_checked_at_once() {
    session("expect split on g fails\nexpect split^2 on g fails")
        .says("[expect-failed]")
        .prints(&["as expected"]);
}

#[test]
fn stray_text_gets_advice() {
    session("help\nsplit!\nx -> y\ng\n:mathces split")
        .says("`:help`")
        .says("`:run split!`")
        .says("`graph g { x -> y }`")
        .says("`:show g`")
        .says("did you mean `:matches`?");
}

#[test]
fn the_example_in_the_help_runs() {
    let help = session(":help").out;
    let example: Vec<&str> =
        help.lines().skip_while(|line| !line.is_empty()).skip(1).take(3).collect();
    assert_eq!(psq_with_input(&[], &example.join("\n")).prints(&["cloned"]).err, "");
}

#[test]
fn the_theory_is_at_hand() {
    let input = ":show split --as clone\n:explore split\n:explore tick! --until split\n:step split\n:open\n:open derived\n:iso g\n:iso g s.psq";
    session(input).prints(&[
        "clone {",
        "2 states, 1 transition",
        "A shortest trace",
        "graph context",
        "// b-\n",
        "rule derived",
        "not isomorphic",
        "\nisomorphic",
    ]);
    session(":limit states 5\n:explore tick!").prints(&["partial", ":limit states"]);
}

#[test]
fn a_faulty_script_at_the_start_ends_a_piped_session() {
    let folder = Folder::with(&[("s.psq", &SCRIPT.replace("rhs", "rsh"))]);
    folder.psq(&["repl", "s.psq"]).exits(2).says("[syntax]");
    folder.psq(&["repl", "none.psq"]).exits(2).says("no such file");
}
