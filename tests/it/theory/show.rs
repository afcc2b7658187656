use crate::common::{Ran, psq_with_input};

const SCRIPT: &str = "graph g { a -> b }
rule share { lhs { f: f -> x }  rhs { f: g -> x;  f -> x } }
rule copy { lhs { x }  rhs { x;  x.2 } }
rule drop { lhs { x }  rhs { } }
dpo rule tidy { lhs { a -l-> b }  rhs { a } }
rule out { lhs { x }  keep { x+ }  rhs { x } }
rule neutral { lhs { t: tag -> x }  keep { x }  rhs { x } }
program main { share }";

fn show(args: &[&str]) -> Ran {
    psq_with_input(&[&["show", "-"], args].concat(), SCRIPT)
}

#[test]
fn shows_graphs_rules_and_programs() {
    assert_eq!(show(&["g"]).exits(0).out, "graph result {\n  a\n  b\n  a -> b\n}\n");
    assert_eq!(show(&["drop"]).exits(0).out, "rule drop { lhs { x }  rhs { } }\n");
    assert_eq!(show(&["main"]).exits(0).out, "program main { share }\n");
    assert!(show(&["share", "--to", "svg"]).exits(0).out.contains("<svg"));
    assert!(show(&["share", "--as", "normal", "--to", "dot"]).exits(0).out.contains("digraph"));
    show(&["shore"]).exits(2).says("did you mean `share`?");
    show(&["g", "--as", "span"]).exits(2).says("`--as` is for rules");
    show(&["main", "--as", "span"]).exits(2).says("is a program");
    show(&["share", "--to", "csv"]).exits(2).says("cannot be written as `csv`");
}

#[test]
fn translates_a_rule() {
    let middle =
        |form: &str| show(&["share", "--as", form]).exits(0).out.lines().nth(2).unwrap().to_owned();
    assert_eq!(middle("span"), "  keep { f+-: _ -[e1]-> x+- }");
    assert_eq!(middle("clone"), "  clone { f+- => f;  x+- => x }");
    assert_eq!(middle("normal"), "  keep { f.1+: _;  f.2-: _;  x.1+;  x.2- }");
}

#[test]
fn each_form_of_a_dpo_rule_keeps_the_dangling_condition() {
    for form in ["span", "clone", "normal"] {
        let rule = show(&["tidy", "--as", form]).exits(0).out;
        let script = format!(
            "{rule} expect tidy on {{ x: 1 -l-> y }} gives {{ x: 1 }}
             expect tidy on {{ x -l-> y -> z }} fails"
        );
        psq_with_input(&["test", "-"], &script).exits(0);
    }
}

#[test]
fn says_which_item_loses_its_label() {
    show(&["neutral", "--as", "normal"])
        .says("the normal form of `neutral` loses the label of `x`");
    show(&["share", "--as", "clone"]).says("loses the label of the edge `f -> x`");
    assert!(!show(&["share", "--as", "span"]).err.contains("loses"));
    assert!(!show(&["copy", "--as", "clone"]).err.contains("loses"));
}

#[test]
fn names_the_classical_approaches() {
    show(&["share"]).says("belongs to SqPO, SPO and DPO\n");
    show(&["copy"]).says("belongs to SqPO\n");
    show(&["drop"]).says("belongs to SqPO and SPO\n");
    show(&["tidy"]).says("belongs to DPO\n");
    show(&["out"]).says("belongs to none of");
    crate::common::psq(&["show", "examples/hpo.psq", "double"]).says("belongs to HPO\n");
}
