use serde_json::{Value, json};

use crate::common::psq_with_input;

fn framed(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn request(id: u32, method: &str, params: Value) -> String {
    framed(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }))
}

fn notice(method: &str, params: Value) -> String {
    framed(json!({ "jsonrpc": "2.0", "method": method, "params": params }))
}

fn open(text: &str) -> String {
    let document = json!({ "uri": "untitled:1", "languageId": "psq", "version": 1, "text": text });
    notice("textDocument/didOpen", json!({ "textDocument": document }))
}

fn at(character: usize) -> Value {
    json!({ "textDocument": { "uri": "untitled:1" }, "position": { "line": 0, "character": character } })
}

/// What the server says to these messages, between a proper start and a proper end.
fn converse(messages: &[String]) -> Vec<Value> {
    let start = request(0, "initialize", json!({ "capabilities": {} }));
    let end = request(99, "shutdown", Value::Null) + &notice("exit", Value::Null);
    let ran = psq_with_input(&["lsp", "--stdio"], &(start + &messages.concat() + &end)).exits(0);
    assert_eq!(ran.err, "");
    let bodies = ran
        .out
        .split("Content-Length: ")
        .skip(1)
        .map(|frame| frame.split_once("\r\n\r\n").unwrap().1);
    bodies.map(|body| serde_json::from_str(body).unwrap()).collect()
}

fn result(said: &[Value], id: u32) -> &Value {
    &said.iter().find(|message| message["id"] == id).unwrap()["result"]
}

#[test]
fn survives_messages_that_it_cannot_read() {
    let said = converse(&[
        framed("{ not json"),
        framed("[]"),
        open("graph g { a: ?x }"),
        request(1, "textDocument/hover", at(6)),
    ]);
    assert_eq!(said.iter().filter(|message| message["method"] == "window/logMessage").count(), 2);
    assert!(said.iter().any(|message| message["params"]["diagnostics"][0]["code"] == "syntax"));
    assert!(result(&said, 1).to_string().contains("1 node"));
}

#[test]
fn exits_with_one_when_the_client_just_leaves() {
    let ran = psq_with_input(&["lsp"], &request(1, "shutdown", Value::Null)).exits(1);
    assert!(ran.out.contains("-32002"), "{}", ran.out);
}

#[test]
fn takes_the_deepest_labels() {
    let label = format!("{}?x{}", "f(".repeat(9_999), ")".repeat(9_999));
    let said = converse(&[
        open(&format!("rule r {{ lhs {{ a: ?x }}  rhs {{ a: {label} }} }}")),
        request(1, "textDocument/hover", at(5)),
        request(2, "textDocument/references", at(19)),
    ]);
    assert!(result(&said, 1).to_string().contains("sets the label of a to f(f("));
    assert_eq!(result(&said, 2).as_array().unwrap().len(), 2);
}
