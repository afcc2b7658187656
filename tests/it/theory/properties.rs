use serde_json::{Value, json};

use crate::common::{Folder, Ran, psq, psq_with_input};

const LIGHT: &str = "graph light { l: red }
rule go { lhs { l: red }  rhs { l: green } }
rule stop { lhs { l: green }  rhs { l: red } }
rule crash { lhs { l: green }  rhs { l: off } }";

fn check(script: &str, formula: &str, args: &[&str]) -> Ran {
    psq_with_input(&[&["explore", "-", "--check", formula], args].concat(), script)
}

fn as_json(script: &str, formula: &str, exit: i32) -> Value {
    serde_json::from_str(&check(script, formula, &["--to", "json"]).exits(exit).out).unwrap()
}

#[test]
fn the_exit_code_and_the_json_give_the_answer() {
    assert_eq!(as_json(LIGHT, "always possibly @final", 0)["holds"], true);
    let stuck = as_json(LIGHT, "always not @final", 1);
    let moves = json!([{"rule": "go", "at": {"l": "l"}}, {"rule": "crash", "at": {"l": "l"}}]);
    assert_eq!(stuck["holds"], false);
    assert_eq!(
        stuck["counterexample"],
        json!({"moves": moves, "cycle": 0, "ends": false, "broken_after": 2})
    );
    assert_eq!(stuck["reached"]["nodes"][0]["label"], "off");
    assert_eq!(as_json(LIGHT, "eventually @final", 1)["counterexample"]["cycle"], 2);
    assert_eq!(as_json(LIGHT, "always eventually @enabled(go)", 1)["counterexample"]["ends"], true);

    let partial =
        check(LIGHT, "eventually @final", &["--to", "json", "--max-states", "2"]).exits(3);
    assert_eq!(serde_json::from_str::<Value>(&partial.out).unwrap()["holds"], Value::Null);
}

#[test]
fn a_bad_formula_is_refused_with_its_place() {
    check(LIGHT, "always @enabled(goo)", &[]).exits(2).says("--check:1:17").says("`go`");
    check(LIGHT, "always", &[]).exits(2).says("--check:1:");
    check(LIGHT, "always @final", &["--until", "go"]).exits(2);
    let parts: Vec<String> = (0..40).map(|n| format!("always @count({{ n }}) != {n}")).collect();
    check(LIGHT, &parts.join(" or "), &[]).exits(3).says("too large to check");
    check(LIGHT, &parts[2..].join(" and "), &[]).exits(0);
}

#[test]
fn names_are_refused_only_where_they_are_used() {
    let script = format!("{LIGHT} rule named {{ lhs {{ n }} where @name(n) == l  rhs {{ }} }}");
    psq_with_input(&["explore", "-"], &script).exits(2).says("not-explorable").says("`named`");
    check(&script, "always possibly @enabled(go)", &["--program", "(go | stop)!"]).exits(0);
    check(&script, "@enabled(named)", &["--program", "go"]).exits(2).says("not-explorable");
    check(LIGHT, "@exists({ n } where @name(n) == l)", &[]).exits(2).says("not-explorable");
}

#[test]
fn the_keys_that_are_spelled_are_part_of_a_state() {
    let folder = Folder::with(&[
        ("g.json", r#"{"nodes": [{"id": "a", "age": 1}, {"id": "b", "age": 2}], "edges": []}"#),
        ("s.psq", "rule mark { lhs { n: () }  rhs { n: x } }"),
    ]);
    let explore =
        |more: &[&str]| folder.psq(&[&["explore", "s.psq", "--on", "g.json"], more].concat());
    explore(&[]).exits(0).says("3 states");
    explore(&["--check", "eventually @exists({ n: x {age: 2} })"]).exits(0).says("4 states");
    assert!(
        explore(&["--check", "always not @exists({ n: x {age: 2} })"])
            .exits(1)
            .out
            .contains("1. mark at n=b")
    );
}

#[test]
fn psq_step_follows_a_counterexample() {
    let script = "graph g { a -1-> b;  a -2-> b;  a -3-> b }
        rule spawn { lhs { }  unless { n: tmp }  rhs { n: tmp } }
        rule spend(?k) { lhs { a -?w-> b;  t: tmp }  rhs { a -(?w * ?k)-> b } }
        rule tick { lhs { n: () }  rhs { n: done } }
        atomic program pay { spawn;  spend(10) }
        program main { pay^3;  all tick }";
    let formula = "always not @exists({ a: done -300-> b;  a -20-> b })";
    let found = as_json(script, formula, 1);
    let folder = Folder::with(&[("s.psq", script), ("end.json", &found["reached"].to_string())]);
    folder.psq(&["convert", "s.psq", "-o", "0.psq"]).exits(0);
    let moves = found["counterexample"]["moves"].as_array().unwrap();
    assert_eq!((moves.len(), &moves[1]["atomic"]), (7, &json!("pay")));
    for (index, next) in moves.iter().enumerate() {
        let pins = next["at"].as_object().unwrap().iter().map(|(node, at)| format!("{node}={at}"));
        let (at, nth) =
            (pins.collect::<Vec<_>>().join(","), next["nth"].as_u64().unwrap_or(1).to_string());
        let (on, to) = (format!("{index}.psq"), format!("{}.psq", index + 1));
        let rule = next["rule"].as_str().unwrap();
        folder
            .psq(&["step", "s.psq", rule, "--on", &on, "--at", &at, "--nth", &nth, "-o", &to])
            .exits(0);
    }
    folder.psq(&["iso", "7.psq", "end.json"]).exits(0);
}

#[test]
fn a_counterexample_is_a_page() {
    let args = [
        "explore",
        "examples/mutual_exclusion.psq",
        "--to",
        "html",
        "--check",
        "always @count({ p: critical }) < 2",
    ];
    let page = |program, exit| psq(&[&args[..], &["--program", program]].concat()).exits(exit).out;
    let bug = page("hyman", 1);
    assert!(bug.contains("After move 7 the formula is false") && bug.contains("notice"));
    assert!(bug.contains("&lt; 2") && !bug.contains("}) < 2"));
    assert!(page("peterson", 0).contains("Every run satisfies the formula."));
}

#[test]
fn an_expectation_that_fails_says_why() {
    let test = |claim: &str, args: &[&str]| {
        let folder = Folder::with(&[("s.psq", &format!("{LIGHT}\nexpect main on light {claim}"))]);
        folder.psq(&[&["test", "s.psq"], args].concat()).exits(1)
    };
    test("satisfies eventually @final", &[]).says("2. stop at l=l").says("moves 1 to 2 for ever");
    test("violates possibly @final", &[]).says("every run satisfies this");
    test("violates eventually @final", &["--max-states", "2"]).says("more than 2 states");
}

#[test]
fn the_repl_checks_a_formula() {
    let input = format!(
        "{LIGHT}\n:explore --check always not @final\n:explore (go | stop)! --check 'always not @final'\n"
    );
    let out = psq_with_input(&["repl"], &input).out;
    assert!(out.contains("2. crash at l=l") && out.contains("Every run satisfies"), "{out}");
}
