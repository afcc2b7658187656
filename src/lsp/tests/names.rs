use serde_json::{Value, json};

use super::{Editor, span};

fn try_rename(editor: &mut Editor, name: &str) -> Result<Value, String> {
    editor.try_ask("rename", json!({ "newName": name })).map_err(|error| error.message)
}

/// `#` in the expected text stands for the new name.
#[track_caller]
fn renames(text: &str, expected: &str) {
    let mut editor = Editor::with(text);
    let edit = try_rename(&mut editor, "Ω").unwrap();
    assert_eq!(editor.edited("main.psq", &edit), expected.replace('#', "Ω"));
}

#[test]
fn renames_a_node_across_the_blocks_of_its_rule() {
    renames(
        "rule a { lhs { a: a -[a]-> b } where @indeg(a) > 0 unless { a -> c } keep { ‸a.1±; a.a } rhs { a.1 = a.a } }
         rule s { lhs { a } rhs { } }",
        "rule a { lhs { #: a -[a]-> b } where @indeg(#) > 0 unless { # -> c } keep { #.1±; #.a } rhs { #.1 = #.a } }
         rule s { lhs { a } rhs { } }",
    );
}

#[test]
fn keeps_apart_what_only_looks_alike() {
    renames(
        "rule r { lhs { a } clone { a+ => ‸a } rhs { a } }",
        "rule r { lhs { a } clone { a+ => # } rhs { # } }",
    );
    renames(
        "rule r { lhs { } unless { ‸c } where @outdeg(c) > 1 unless { c } rhs { c } }",
        "rule r { lhs { } unless { # } where @outdeg(#) > 1 unless { c } rhs { c } }",
    );
    renames(
        "graph ‸g { g } program g { } expect g on g gives g",
        "graph # { g } program g { } expect g on # gives #",
    );
    renames("expect skip on { ‸7 -> \"7\" } gives { 7 }", "expect skip on { # -> # } gives { 7 }");
}

#[test]
fn renames_edges_copies_and_variables() {
    renames(
        "rule r { lhs { e -[e‸]-> b } rhs { e -[e.1]-> b } }",
        "rule r { lhs { e -[#]-> b } rhs { e -[#.1]-> b } }",
    );
    renames(
        "rule r { lhs { a; b } keep { a.‸1; b.1 } rhs { a.1; b.1 } }",
        "rule r { lhs { a; b } keep { a.#; b.1 } rhs { a.#; b.1 } }",
    );
    renames(
        "rule r { lhs { x: ?x } unless { y: ?x } clone { } rhs { x: f(‸?x + 1) } }",
        "rule r { lhs { x: ?# } unless { y: ?# } clone { } rhs { x: f(?# + 1) } }",
    );
}

#[test]
fn renames_through_queries_each_parameters_and_formulas() {
    for marked in [
        "rule r { lhs { ‸# } where @exists({ # -> m } where @same(#, m))  rhs { # {..#} }  each { lhs { # ->+ m;  m ~ # }  rhs { # -> m } } }",
        "rule r { lhs { n } where @count({ n -> ‸# } where @name(#) == x) > @count({ x -> n })  rhs { x } }",
        "rule r { lhs { n }  rhs { ‸#: @count({ x }) }  each { lhs { n -> m }  rhs { # -> m } } }",
        "rule r { lhs { n }  rhs { n }  each { lhs { ‸# }  rhs { #.1 } }  each { lhs { x }  rhs { x } } }",
        "rule r { lhs { x -[‸#]-> b }  rhs { b {..x} -{..#}-> x }  each { lhs { c }  rhs { c -{..#}-> c } } }",
        "rule r(?‸#) { lhs { n {k: ?#} }  most ?#  weight ?#  rhs { n } }  program p(?x) { r(?x) }",
        "rule r { lhs { n }  rhs { m: f(@sum(?‸# for { n -?#-> m }), @max(?x for { n: ?x })) } }",
        "rule ‸#(?k) { lhs { } rhs { } }  expect all (#(x) | #(2)) on { } satisfies always @enabled(#(x))",
    ] {
        renames(&marked.replace('#', "x"), &marked.replace('‸', ""));
    }
}

#[test]
fn refuses_a_rename_that_would_change_the_meaning() {
    for (text, name, why) in [
        ("rule r { lhs { ‸a } rhs { b } }", "b", "already in use"),
        ("rule r { lhs { ‸a } unless { b } rhs { } }", "b", "already in use"),
        ("rule r { lhs { a: ‸?x -> b: ?y } rhs { } }", "?y", "already in use"),
        ("rule ‸r { lhs { } rhs { } } program p { }", "p", "already in use"),
        ("program ‸p { }", "skip", "cannot be called"),
        ("program ‸p { }", "two words", "not a word"),
        ("program ‸p { }\nprogram q { p | }", "s", "does not parse"),
        ("rule ‸r { lhs { } rhs { } } program p { (r;  break)! }", "break", "already in use"),
        ("program p { (‸break)! }", "s", "nothing declares"),
        ("rule r { lhs { ‸a } where @exists({ b })  rhs { } }", "b", "already in use"),
        ("program p { ‸skip }", "s", "nothing to rename"),
    ] {
        let refusal = try_rename(&mut Editor::with(text), name).unwrap_err();
        assert!(refusal.contains(why), "{text}: {refusal}");
    }
}

#[test]
fn renames_in_every_script_that_uses_the_definition() {
    let mut editor = Editor::new();
    editor.save("lib/rules.psq", "rule grow { lhs { } rhs { n } }");
    editor.save("tests/closed.psq", "use \"../lib/rules.psq\" expect grow on { } fails");
    editor.save("other.psq", "use \"none.psq\" program grow { }");
    editor.write("main.psq", "use \"lib/rules.psq\" program main { gr‸ow! }");
    assert_eq!(editor.ask("references").as_array().unwrap().len(), 3);
    let edit = try_rename(&mut editor, "add").unwrap();
    assert_eq!(editor.edited("lib/rules.psq", &edit), "rule add { lhs { } rhs { n } }");
    assert_eq!(
        editor.edited("tests/closed.psq", &edit),
        "use \"../lib/rules.psq\" expect add on { } fails"
    );
    assert_eq!(editor.edited("main.psq", &edit), "use \"lib/rules.psq\" program main { add! }");
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
}

#[test]
fn goes_to_definitions() {
    for (text, file, rest) in [
        ("rule r { lhs { Γ; a } keep { a.1 } rhs { ‸a.1 } }", "main.psq", "a } keep"),
        ("rule r { lhs { a } keep { a.1 } rhs { a.‸1 } }", "main.psq", "1 } rhs"),
        ("program m { ‸r } rule r { lhs { } rhs { } }", "main.psq", "r { lhs"),
        ("use \"lib.psq\" expect skip on g‸ fails", "lib.psq", "g { }"),
        ("use \"li‸b.psq\"", "lib.psq", "graph g"),
    ] {
        let mut editor = Editor::new();
        editor.save("lib.psq", "graph g { }");
        editor.write("main.psq", text);
        let found: lsp_types::Location = serde_json::from_value(editor.ask("definition")).unwrap();
        assert_eq!(found.uri, editor.url(file));
        let target = editor.text(&found.uri);
        assert!(target[span(&target, found.range).start..].starts_with(rest), "{text}");
    }
}
