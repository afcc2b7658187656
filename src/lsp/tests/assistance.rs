use serde_json::Value;

use super::Editor;

fn hover(text: &str) -> String {
    Editor::with(text).ask("hover")["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn hover_explains_rules_marks_graphs_and_words() {
    for (text, expected) in [
        ("// Why.\nrule r { lhs { a: x -> b }  rhs { a: y } } program p { ‸r }", "Why."),
        ("rule ‸r { lhs { a: x -> b }  rhs { a: y } }", "keep { a+-: _ }"),
        ("ru‸le r { lhs { a: x -> b }  rhs { a: y } }", "deletes b"),
        ("rule r { lhs { Γ }  keep { Γ.1‸- }  rhs { Γ.1 } }", "incoming edges of Γ, but not"),
        ("rule r { lhs { a }  keep { a+‸;  a- }  rhs { a } }", "outgoing and the incoming"),
        ("rule r { lhs { a }  keep { ‸a }  rhs { a } }", "none of the edges of a"),
        (
            "rule r { lhs { a }  clone { a‸+ => c * 2 }  rhs { c } }",
            "c inherits the outgoing edges of a",
        ),
        ("graph g { a -> b } expect skip on ‸g fails", "2 nodes and 1 edge"),
        ("rule r { lhs { a } where ‸@indeg(a) > 0  rhs { } }", "enter the node"),
        ("rule r { lhs { a }  un‸less { b }  rhs { } }", "Forbids"),
        ("program ‸p { /* ``` */ }", "````psq\n"),
    ] {
        assert!(hover(text).contains(expected), "{text}: {}", hover(text));
    }
    assert_eq!(hover("rule r { lhs { ke‸ep }  rhs { } }"), "");
}

fn strings(list: &Value, key: &str) -> String {
    let strings = list.as_array().unwrap().iter().map(|entry| entry[key].as_str().unwrap());
    strings.collect::<Vec<_>>().join(" ")
}

#[test]
fn completes_what_fits() {
    const STEPS: &str = "grow p skip fail if try then else all break";
    for (text, expected) in [
        ("‸", "rule graph program expect use dpo atomic"),
        ("graph h { }\nru‸", "rule graph program expect use dpo atomic"),
        ("rule ‸", ""),
        ("rule r { lhs { a } ‸", "lhs where unless least most weight keep clone rhs each"),
        ("rule r { lhs { a: x -[e]-> b } keep { a.1+ } rhs { ‸", "a b a.1"),
        ("rule r { lhs { a -[e]-> b } rhs { a -[‸]-> b } }", "e"),
        ("rule r { lhs { a: ?x -?y-> b } rhs { a: (?‸", "?x ?y"),
        ("rule r { lhs { a: ?x } where ?‸ rhs { } }", "?x"),
        ("rule r { lhs { a } where @indeg(‸) > 0 rhs { } }", "a"),
        ("graph h { a: red -next-> b: ‸ }", "red next"),
        ("program p { g‸ }", STEPS),
        ("program p { }\nexpect grow on ‸", "g"),
        ("expect grow on g ‸", "gives fails satisfies violates"),
        ("graph h { a // ‸", ""),
        ("use \"‸\"", "lib"),
        ("use \"lib/r‸", "rules.psq"),
    ] {
        let mut editor = Editor::new();
        editor.save("lib/rules.psq", "graph g { } rule grow { lhs { } rhs { n } }");
        editor.write("main.psq", &format!("use \"lib/rules.psq\"\n{text}"));
        let sorted = |words: &str| {
            words.split(' ').map(String::from).collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(
            sorted(&strings(&editor.ask("completion"), "label")),
            sorted(expected),
            "{text}"
        );
    }
}

#[test]
fn outlines_the_items() {
    let text = "use \"x\" graph g { } rule r { lhs { } rhs { } } expect r;\n r on g fails\nprogram half { (";
    assert_eq!(strings(&Editor::with(text).ask("documentSymbol"), "name"), "g r expect r; r half");
}
