use serde_json::json;

use super::Editor;
use crate::check::{NoFiles, check};
use crate::diagnostic::{Fix, Problem, Source};
use crate::random::{self, Features, Tally};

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

#[test]
fn every_fix_of_a_random_rule_makes_its_problem_go() {
    let tried = Tally::default();
    random::check(500, |dice| {
        let features = Features { mistakes: true, conditions: true, ..Features::LABELS };
        let text = random::draft(dice, "r", 0, features);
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
                tried.add(1);
            }
        }
    });
    tried.at_least(100);
}
