use serde_json::Value;

use crate::common::{Folder, psq, psq_with_input, repo};

const EXAMPLE: &str = "examples/standby.psq";

fn json(script: &str) -> Value {
    serde_json::from_str(&psq(&["confluence", script, "--to", "json"]).out).unwrap()
}

#[test]
fn the_report_is_a_script_whose_witness_has_two_results() {
    let report = psq(&["confluence", EXAMPLE]).exits(1).says("not confluent").out;
    let rules = std::fs::read_to_string(repo(EXAMPLE)).unwrap();
    let ran =
        psq_with_input(&["explore", "-", "--on", "witness", "--to", "json"], &(report + &rules));
    let found: Value = serde_json::from_str(&ran.exits(0).out).unwrap();
    assert!(found["results"].as_array().unwrap().len() > 1);
}

#[test]
fn the_traces_of_a_witness_can_be_taken_step_by_step() {
    for script in [EXAMPLE, "tests/conformance/confluence/contract_any.psq"] {
        let (answer, script) = (json(script), repo(script));
        for side in 0..2 {
            let (host, result) =
                (answer["witness"].to_string(), answer["results"][side].to_string());
            let folder = Folder::with(&[("g.json", &host), ("result.json", &result)]);
            for next in answer["traces"][side].as_array().unwrap() {
                let at = next["at"].as_object().unwrap().iter();
                let at: Vec<String> = at.map(|(node, at)| format!("{node}={at}")).collect();
                let (rule, nth) =
                    (next["rule"].as_str().unwrap(), next["nth"].as_u64().unwrap_or(1));
                let args =
                    ["step", script.to_str().unwrap(), rule, "--on", "g.json", "-o", "g.json"];
                folder
                    .psq(&[&args[..], &["--at", &at.join(","), "--nth", &nth.to_string()]].concat())
                    .exits(0);
            }
            folder.psq(&["iso", "g.json", "result.json"]).exits(0);
        }
    }
}

#[test]
fn each_pair_is_a_script_that_runs_and_a_picture() {
    let script = "tests/conformance/confluence/clone_and_cut.psq";
    let pairs = json(script)["pairs"].as_array().unwrap().clone();
    for (pair, number) in pairs.iter().zip(1..) {
        assert_eq!(pair["joins"], "strongly");
        let args = ["confluence", script, "--pair", &number.to_string()];
        let text = psq(&args).exits(0).out;
        assert_eq!(pair["script"], text);
        psq_with_input(&["run", "-"], &text).exits(0);
        assert!(psq(&[&args[..], &["--to", "svg"]].concat()).exits(0).out.contains("Overlap"));
    }
    assert_eq!(pairs.len(), 2);
    psq(&["confluence", script, "--pair", "3"]).exits(2).says("found 2 critical pairs");
}

#[test]
fn an_unknown_answer_says_why() {
    let script = "tests/conformance/confluence/guarded.psq";
    let report = psq(&["confluence", script, "--max-states", "2000"]).exits(3).out;
    assert!(report.contains("`link` uses `unless`") && report.contains("--max-states"), "{report}");
    let script = "tests/conformance/confluence/diamond.psq";
    let report =
        psq(&["confluence", script, "--max-overlaps", "1", "--max-states", "500"]).exits(3).out;
    assert!(report.contains("--max-overlaps"), "{report}");
}

#[test]
fn rules_can_be_named_and_given_arguments() {
    let ask = |rules: &[&str]| {
        let script = "rule paint(?c) { lhs { n: blank }  rhs { n: ?c } }
                      rule named(?x) { lhs { n } where @name(n) == ?x  rhs { } }";
        psq_with_input(&[&["confluence", "-"], rules].concat(), script)
    };
    ask(&["paint(red)", "paint(red)"]).exits(0);
    ask(&["paint(red)", "paint(blue)"]).exits(1);
    ask(&["paint"]).exits(2).says("needs a value");
    ask(&["paint(@count({ a }))"]).exits(2).says("every host");
    ask(&["named(a)"]).exits(2).says("error[not-explorable]");
    ask(&["pain"]).exits(2).says("did you mean");
    ask(&[]).exits(2).says("no rules");
}

#[test]
fn the_repl_asks_it_too() {
    let typed = "rule p { lhs { n: a } rhs { n: b } }\nrule q(?x) { lhs { n: a } rhs { n: ?x } }\n\
                 :confluence\n:confluence p q(f(1, 2))\n";
    let out = psq_with_input(&["repl"], typed).exits(0).out;
    assert!(out.contains("The order does not matter") && out.contains("graph witness"), "{out}");
}
