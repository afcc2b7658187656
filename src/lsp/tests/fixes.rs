use fastrand::Rng;
use serde_json::json;

use super::Editor;
use crate::check::{NoFiles, check};
use crate::diagnostic::{Fix, Problem, Source};

#[test]
fn a_quick_fix_makes_its_error_go() {
    for (text, expected) in [
        ("lhs { Γ -> b }  keep { Γ± -> b+ }  rhs { Γ -> b }", "keep { Γ± -> b+- }"),
        ("lhs { a: red }  keep { a+- }  rhs { a: blue }", "keep { a+-: _ }"),
        ("lhs { a: \"😀\" -> b }  rhs { b: red }", "-> b: ?x }"),
        ("lhs { a }  keep { a+- }  rhs { a: red }", "lhs { a: ?x }  keep { a+-: _ }"),
        ("lhs { a -> b }  rhs { a = b }", "b: ?x"),
        ("lhs { a+ }  rhs { }", "lhs { a }"),
        ("lhs { a: ?name }  rhs { a: f(?nmae) }", "f(?name)"),
        ("lhs { a }  rsh { }", "rhs { }"),
    ] {
        let mut editor = Editor::with(&format!("rule r {{ {text} }}\nprogram main {{ r }}"));
        let range = editor.shown[&editor.url("main.psq")][0].range;
        let params = json!({ "range": range, "context": { "diagnostics": [] } });
        let actions = editor.try_ask("codeAction", params).unwrap();
        let fixed = editor.edited("main.psq", &actions[0]["edit"]);
        assert!(fixed.contains(expected), "{fixed}");
        editor.write("main.psq", &fixed);
        assert_eq!(editor.problems("main.psq"), [""; 0], "{fixed}");
    }
}

fn problems(text: &str) -> Vec<Problem> {
    check(&Source::new("r.psq", text), Default::default(), &mut NoFiles, Default::default())
        .problems
}

fn fixed(text: &str, fix: &Fix) -> String {
    let (mut text, mut edits) = (text.to_owned(), fix.edits.clone());
    edits.sort();
    edits.iter().rev().for_each(|(loc, new)| text.replace_range(loc.range(), new));
    text
}

/// A small rule whose blocks are nearly alike, so that it is nearly right.
fn random_rule(rng: &mut Rng) -> String {
    let shape = rng.choice(["A", "A;  B", "A E B", "A E B;  a F b", "A E a"]).unwrap();
    let names = [rng.bool().then_some("e"), rng.bool().then_some("f")];
    let block = |keyword: &str, rng: &mut Rng| {
        let mut text = if rng.u8(..10) == 0 { "A" } else { shape }.to_owned();
        let label =
            |rng: &mut Rng| rng.choice(["", "", "", "", "_", "red", "blue", "()", "f(_)"]).unwrap();
        let colon =
            |label: &str| if label.is_empty() { String::new() } else { format!(": {label}") };
        for (hole, name) in [("A", "a"), ("B", "b")] {
            let marks = if keyword == "keep" {
                rng.choice(["+-", "+-", "+", "-", ""]).unwrap()
            } else {
                ""
            };
            let merge = match keyword == "rhs" && name == "b" && rng.u8(..3) == 0 {
                true => " = a",
                false => "",
            };
            text = text.replace(hole, &format!("{name}{marks}{merge}{}", colon(label(rng))));
        }
        for (hole, name) in ["E", "F"].into_iter().zip(names) {
            let arrow = match (name, label(rng)) {
                (Some(name), label) => format!("-[{name}{}]->", colon(label)),
                (None, "") => "->".to_owned(),
                (None, label) => format!("-{label}->"),
            };
            text = text.replace(hole, &arrow);
        }
        format!("{keyword} {{ {text} }}")
    };
    let middle = match rng.u8(..5) {
        0 => "clone { a+ => a;  a- => b;  b+ => b }".to_owned(),
        1 | 2 => block("keep", rng),
        _ => String::new(),
    };
    let dpo = if rng.u8(..8) == 0 { "dpo " } else { "" };
    format!("{dpo}rule r {{ {}  {middle}  {} }}", block("lhs", rng), block("rhs", rng))
}

#[test]
fn every_fix_of_a_random_rule_makes_its_problem_go() {
    let (mut rng, mut tried) = (Rng::with_seed(1), 0);
    for _ in 0..RULES {
        let text = random_rule(&mut rng);
        let before = problems(&text);
        for problem in &before {
            let count =
                |all: &[Problem]| all.iter().filter(|it| it.message == problem.message).count();
            for fix in &problem.fixes {
                let result = fixed(&text, fix);
                let after = problems(&result);
                let is_garbled = after.iter().any(|it| it.message.starts_with("expected"));
                assert!(
                    !is_garbled && count(&after) < count(&before),
                    "{problem}\n{text}\n{result}"
                );
                tried += 1;
            }
        }
    }
    assert!(tried > RULES / 2);
}

const RULES: usize = 500;
