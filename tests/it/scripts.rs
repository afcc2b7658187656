//! The scripts that test themselves: the conformance suite, the further cases and the examples.

use crate::common::{psq, psq_with_input, scripts_in};

#[test]
fn every_expect_holds_whichever_match_is_taken() {
    for folder in ["tests/conformance", "tests/scripts", "examples"] {
        let expects =
            scripts_in(folder).into_iter().map(|(_, text)| text.matches("\nexpect ").count());
        let closing = format!("{} passed, 0 failed\n", expects.sum::<usize>());
        assert_eq!(psq(&["test", folder]).exits(0).out, closing);
    }
    // programs.psq is left out, since it relies on `|` taking the leftmost alternative.
    let scripts =
        ["matching", "paper", "steps"].map(|name| format!("tests/conformance/{name}.psq"));
    for seed in ["1", "2", "3"] {
        psq(&[
            "test",
            "--seed",
            seed,
            "examples",
            "tests/scripts",
            &scripts[0],
            &scripts[1],
            &scripts[2],
        ])
        .exits(0);
    }
}

#[test]
fn refused_scripts_get_their_code() {
    for (name, text) in scripts_in("tests/conformance/refused") {
        let demand = text.lines().next().unwrap().strip_prefix("// refused: ").unwrap();
        let path = format!("tests/conformance/refused/{name}.psq");
        let (code, args) = match demand.split_once(" with ") {
            Some((code, flag)) => {
                psq(&["check", &path]).exits(0);
                (code, vec!["check", "-q", &path, flag])
            }
            None => (demand, vec!["check", "-q", &path]),
        };
        let ran = psq(&args).exits(2).says(&format!("error[{code}]"));
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("refused_{name}"), ran.err);
        });
    }
}

#[test]
fn examples_are_built_in_and_run_without_warnings() {
    let listing = psq(&["examples"]).exits(0).out;
    let examples = scripts_in("examples");
    assert_eq!(listing.lines().count(), examples.len());
    for (name, text) in examples {
        assert_eq!(psq(&["examples", &name]).exits(0).out, text);
        let ran = psq_with_input(&["run", "-q", "-"], &text).exits(0);
        assert!(ran.out.starts_with("graph result {\n") && ran.err.is_empty(), "{name}: {ran:?}");
    }
    psq(&["examples", "factorail"]).exits(2).says("did you mean `factorial`?");
}
