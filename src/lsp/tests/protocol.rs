use lsp_server::ErrorCode;
use serde_json::json;

use super::{Editor, apply};

#[test]
fn places_are_right_after_wide_characters() {
    let editor = Editor::with(
        "// é\r\nrule Γ { lhs { a: \"😀\" -> b }  keep { a±: \"😀\" -> b }  rhs { a -> b } }",
    );
    assert_eq!(editor.problems("main.psq"), ["polarity b"]);
}

#[test]
fn a_half_written_rule_does_not_silence_the_rest() {
    let editor = Editor::with(
        "rule a { lhs { x ->\nrule b { lhs { }  rhs { n: ?y } }\nprogram main { a; c }",
    );
    let codes: Vec<String> = editor.problems("main.psq");
    assert!(codes[0].starts_with("syntax"));
    assert_eq!(codes[1..], ["unbound-variable ?y", "unknown-name c"]);
}

#[test]
fn follows_used_files_through_buffers_and_the_disk() {
    let mut editor = Editor::new();
    editor.save("lib/a.psq", "use \"../lib/b.psq\"");
    editor.save("lib/b.psq", "rule grow { lhs { }  rhs { n: ?x } }");
    editor.write("main.psq", "use \"lib/a.psq\"\nprogram main { grow }");
    assert_eq!(editor.problems("main.psq"), ["unbound-variable \"lib/a.psq\""]);
    assert_eq!(editor.problems("lib/b.psq"), ["unbound-variable ?x"]);

    editor.write("lib/b.psq", "rule shrink { lhs { n }  rhs { } }");
    assert_eq!(editor.problems("main.psq"), ["unknown-name grow"]);
    assert!(editor.problems("lib/b.psq").is_empty());

    editor.save("lib/b.psq", "rule grow { lhs { }  rhs { n } }");
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.url("lib/b.psq") } }),
    );
    assert!(editor.problems("main.psq").is_empty());
}

#[test]
fn a_used_file_need_not_be_saved() {
    let mut editor = Editor::with("use \"new.psq\"");
    assert_eq!(editor.problems("main.psq"), ["io \"new.psq\""]);
    editor.write("new.psq", "");
    assert!(editor.problems("main.psq").is_empty());
    editor.write("new.psq", "use \"./main.psq\"");
    assert_eq!(editor.problems("main.psq"), ["recursion \"new.psq\""]);
}

#[test]
fn checks_graph_files_again_when_they_change() {
    let mut editor = Editor::new();
    editor.save("g.json", "{\"nodes\":\n [{\"id\": }]}");
    editor.write("main.psq", "graph g from \"g.json\"");
    assert_eq!(editor.problems("main.psq"), ["format \"g.json\""]);
    assert_eq!(editor.shown[&editor.url("g.json")][0].range.start.line, 1);
    editor.save("g.json", "{\"nodes\": [], \"edges\": []}");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(editor.problems("main.psq").is_empty() && editor.problems("g.json").is_empty());
}

#[test]
fn warns_of_the_default_main_only_without_expectations() {
    let idle = "rule idle { lhs { a }  rhs { a } }\n";
    assert_eq!(Editor::with(idle).problems("main.psq"), ["endless-loop idle"]);
    assert!(
        Editor::with(&format!("{idle}expect idle on {{ }} fails")).problems("main.psq").is_empty()
    );
}

#[test]
fn takes_changes_of_a_range() {
    let mut editor = Editor::with("graph g { \"😀\": ?x }");
    let range =
        json!({ "start": { "line": 0, "character": 16 }, "end": { "line": 0, "character": 17 } });
    let document = json!({ "uri": editor.url("main.psq"), "version": 2 });
    let changes = json!([{ "range": range, "text": "" }]);
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": changes }),
    );
    assert!(editor.problems("main.psq").is_empty());
}

#[test]
fn formats_what_parses() {
    let text = "// a\r\ngraph g{Γ->b}\r\n// b\r\n";
    let edits = Editor::with(text).ask("formatting");
    assert_eq!(apply(text.into(), &edits), "// a\r\ngraph g { Γ -> b }\r\n// b\r\n");
    assert_eq!(edits[0]["range"]["start"]["line"], 1);
    assert_eq!(Editor::with("graph g { }\n").ask("formatting"), json!([]));
    assert!(Editor::with("graph g {").ask("formatting").is_null());
}

#[test]
fn refuses_bad_requests_and_goes_on() {
    let mut editor = Editor::with("graph ‸g { }");
    let mut code = |method, params| editor.request(method, params).unwrap_err().code;
    assert_eq!(code("no/such", json!({})), ErrorCode::MethodNotFound as i32);
    assert_eq!(code("textDocument/hover", json!(7)), ErrorCode::InvalidParams as i32);
    let closed = json!({ "textDocument": { "uri": "untitled:1" } });
    assert_eq!(code("textDocument/formatting", closed), ErrorCode::InvalidParams as i32);
    editor.notify("textDocument/didOpen", json!(null));
    assert!(editor.ask("hover").is_object());
}

#[test]
fn answers_every_request_at_every_stage_of_typing() {
    let script = "use \"é\"\n// c\ndpo rule Γ { lhs { a: ?x -[e]-> b } where @indeg(a) > 0 \
                  keep { a.1± }  rhs { a.1: \"😀\" } }\nexpect Γ! on { 1 } gives g";
    let mut editor = Editor::new();
    for (at, _) in script.char_indices() {
        for rest in ["", &script[at..]] {
            editor.write("main.psq", &format!("{}‸{rest}", &script[..at]));
            for method in ["hover", "completion", "definition", "prepareRename", "documentSymbol"] {
                assert!(editor.try_ask(method, json!({})).is_ok(), "{method} at {at}");
            }
        }
    }
}
