use crate::common::{Folder, Ran, psq_with_input};

const SCRIPT: &str = r#"graph g { 1 -> "a, b": red -w-> 1;  "a, b" -v-> 1;  "q\"" }
rule split { lhs { n }  keep { n-;  n.out+ }  rhs { n -link-> n.out } }
rule cut { lhs { a: red -> b }  rhs { a;  b } }
rule inc { lhs { n: ?x }  rhs { n: (?x + 1) } }
rule none { lhs { n: blue }  rhs { } }"#;

fn step(args: &[&str]) -> Ran {
    psq_with_input(&[&["step", "-"], args].concat(), SCRIPT)
}

#[test]
fn steps_at_the_chosen_match() {
    let expected = r#"graph result {
  1
  n1
  "a, b": red
  "q\""
  n1 -> "a, b"
  "a, b" -w-> 1
  "a, b" -v-> 1
  1 -link-> n1
}
"#;
    assert_eq!(step(&["split", "--at", "n=1"]).exits(0).out, expected);
    step(&["split", "--at", r#"n="a, b""#]).exits(0).says(r#"split at n="a, b""#);
    step(&["split", "--at", r#"n="q\"","#]).exits(0).says(r#"split at n="q\"""#);
    let cuts = ["1", "2"].map(|nth| step(&["cut", "--at", "b=1", "--nth", nth]).exits(0).out);
    assert_ne!(cuts[0].contains("-w->"), cuts[1].contains("-w->"));
}

#[test]
fn says_what_keeps_a_step_from_being_taken() {
    step(&["none"]).exits(1).says("`none` has no match");
    step(&["cut", "--at", "a=1"]).exits(1).says("no match at a=1");
    step(&["cut", "--nth", "3"]).exits(1).says("fewer than 3 matches");
    step(&["cut", "--at", "c=1"]).exits(2).says("its nodes are `a`, `b`");
    step(&["cut", "--at", "a=7"]).exits(2).says("the host has no node `7`");
    step(&["cut", "--at", "a"]).exits(2).says("does not say which node goes where");
    step(&["inc"]).exits(2).says("[evaluation]");
    step(&["split", "--max-size", "6"]).exits(3).says("[limit]");
}

#[test]
fn shows_the_context_with_its_marks() {
    let text = step(&["split", "--at", "n=1", "--show", "context"]).exits(0).out;
    let marks: Vec<&str> =
        text.lines().filter_map(|line| Some(line.split_once("// ")?.1)).collect();
    assert_eq!(marks, ["1-", r#""1.1"+"#, r#""a, b"+-"#, r#""q\""+-"#]);
    psq_with_input(&["check", "-"], &text).exits(0);
    let json = step(&["split", "--at", "n=1", "--show", "context", "--to", "json"]).exits(0).out;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["nodes"][1]["marks"], "+");
}

#[test]
fn the_derived_rule_runs_and_gives_the_result() {
    let folder = Folder::with(&[("s.psq", SCRIPT)]);
    let at = ["step", "s.psq", "split", "--at", "n=1", "-o"];
    folder.psq(&[&at[..], &["h.psq"]].concat()).exits(0);
    folder.psq(&[&at[..], &["derived.psq", "--show", "derived"]].concat()).exits(0);
    folder.psq(&["run", "derived.psq", "-o", "again.psq"]).exits(0);
    folder.psq(&["iso", "h.psq", "again.psq"]).exits(0);
    folder.psq(&[&at[..], &["step.svg"]].concat()).exits(0);
    assert!(folder.read("step.svg").contains("link"));
}
