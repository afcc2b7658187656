//! A program that fails says where and why, as of that moment.

use psq::{Options, Script};

use crate::common::{Ran, psq_with_input};

const KITCHEN: &str = "graph g { s: raw }
rule cook { lhs { s: raw }  rhs { s: cooked } }
rule peel { lhs { s: raw }  rhs { s: peeled } }
rule is(?state) { lhs { s: ?state }  rhs { s } }
program main { cook; peel }
";

fn psq(command: &str, args: &[&str]) -> Ran {
    psq_with_input(&[&[command, "-"], args].concat(), KITCHEN)
}

#[test]
fn the_report_names_the_rule_its_place_and_the_obstacle() {
    let ran = psq("run", &[]).exits(1).says("`peel` had no match after 1 step");
    ran.says("program main { cook; peel }").says("labelled cooked, not raw");
    // A failure that a loop or a test takes in is not the one.
    let ran = psq("run", &["--program", "cook!; try peel; is(raw) | is(hot)"]).exits(1);
    ran.says("`is(raw)` and `is(hot)` had no match");
    psq("run", &["--program", "cook; all peel"]).exits(1).says("`peel` had no match after 1 step");
    psq("run", &["--program", "cook; fail"]).exits(1).says("came to `fail` after 1 step");
}

#[test]
fn a_failed_expect_says_the_same() {
    let script = format!("{KITCHEN} expect main on g gives {{ s: peeled }}");
    psq_with_input(&["test", "-"], &script).exits(1).says("`peel` had no match after 1 step");
}

#[test]
fn why_looks_at_that_moment_when_asked() {
    assert!(psq("why", &["peel"]).exits(0).out.contains("does match"));
    for args in [&[][..], &["peel", "--program", "main"]] {
        let out = psq("why", args).exits(1).out;
        assert!(out.starts_with("The program fails after 1 step.\n`peel` has no match"), "{out}");
    }
    psq("why", &["is(cooked)", "--program", "main"]).exits(0);
    psq("why", &["is(cooked)", "--program", "cook; is(cooked)!", "--max-steps", "5"]).exits(0);
    let out = psq("why", &["--program", "cook"]).exits(0).out;
    assert_eq!(out, "The program has not failed after 1 step.\n");
}

#[test]
fn the_library_keeps_that_moment() {
    let (script, options) = (Script::parse(KITCHEN).unwrap(), Options::default());
    let mut graph = script.graph("g").unwrap();
    let outcome = script.run("cook; is(r ++ aw)", &mut graph, &options).unwrap();
    let failure = outcome.failure().unwrap();
    let [rule] = &Vec::from_iter(failure.rules())[..] else { panic!("not one rule") };
    assert_eq!((rule.to_string().as_str(), failure.steps()), ("is(raw)", 1));
    assert!(!rule.why(&failure.graph().unwrap(), &options).unwrap().has_match());
    assert!(rule.why(&graph, &options).unwrap().has_match());
    assert_eq!(failure.report(&options).place().unwrap().column(), 7);
}
