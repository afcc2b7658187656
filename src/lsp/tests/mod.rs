mod assistance;
mod fixes;
mod names;
mod protocol;

use std::collections::HashMap;

use lsp_server::{Message, Notification, Request, ResponseError};
use lsp_types::{Diagnostic, NumberOrString, PublishDiagnosticsParams, Range, TextEdit, Url};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::server::Server;

/// A client with a folder of its own. `‸` in a text is the cursor.
struct Editor {
    server: Server,
    folder: TempDir,
    texts: HashMap<Url, String>,
    shown: HashMap<Url, Vec<Diagnostic>>,
    cursor: Value,
}

impl Editor {
    fn new() -> Editor {
        let (server, texts, shown, cursor) = Default::default();
        let mut editor = Editor { server, folder: TempDir::new().unwrap(), texts, shown, cursor };
        let abilities = json!({
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        });
        let params =
            json!({ "rootUri": editor.url(""), "capabilities": { "textDocument": abilities } });
        editor.request("initialize", params).unwrap();
        editor
    }

    fn with(text: &str) -> Editor {
        let mut editor = Editor::new();
        editor.write("main.psq", text);
        editor
    }

    fn url(&self, name: &str) -> Url {
        Url::from_file_path(self.folder.path().join(name)).unwrap()
    }

    fn save(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    /// Opens or changes a buffer, without saving it.
    fn write(&mut self, name: &str, marked: &str) {
        let (uri, text) = (self.url(name), marked.replace('‸', ""));
        let before = marked.split('‸').next().unwrap();
        let (line, last) = before.split('\n').enumerate().last().unwrap();
        let position = json!({ "line": line, "character": last.encode_utf16().count() });
        self.cursor = json!({ "textDocument": { "uri": uri }, "position": position });
        let document = json!({ "uri": uri, "version": 1, "languageId": "psq", "text": text });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        let is_open = self.texts.insert(uri, text).is_some();
        self.notify(
            if is_open { "textDocument/didChange" } else { "textDocument/didOpen" },
            params,
        );
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.server.handle(Notification::new(method.into(), params).into());
        for message in self.server.publish() {
            let Message::Notification(notice) = message else { panic!("{message:?}") };
            let params: PublishDiagnosticsParams =
                notice.extract("textDocument/publishDiagnostics").unwrap();
            self.shown.insert(params.uri, params.diagnostics);
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        match self.server.handle(Request::new(1.into(), method.into(), params).into()).pop() {
            Some(Message::Response(response)) => response.response_result,
            other => panic!("{other:?}"),
        }
    }

    /// A request at the cursor, with more parameters.
    fn try_ask(&mut self, method: &str, mut more: Value) -> Result<Value, ResponseError> {
        more.as_object_mut().unwrap().extend(self.cursor.as_object().unwrap().clone());
        self.request(&format!("textDocument/{method}"), more)
    }

    fn ask(&mut self, method: &str) -> Value {
        self.try_ask(method, json!({})).unwrap()
    }

    fn text(&self, url: &Url) -> String {
        let on_disk = || std::fs::read_to_string(url.to_file_path().unwrap()).unwrap();
        self.texts.get(url).cloned().unwrap_or_else(on_disk)
    }

    /// Each diagnostic of a file as its code and the text under it.
    fn problems(&self, name: &str) -> Vec<String> {
        let url = self.url(name);
        let brief = |it: &Diagnostic| {
            let Some(NumberOrString::String(code)) = &it.code else { panic!("no code") };
            let text = self.text(&url);
            format!("{code} {}", &text[span(&text, it.range)])
        };
        self.shown.get(&url).into_iter().flatten().map(brief).collect()
    }

    /// What a workspace edit makes of a file.
    fn edited(&self, name: &str, edit: &Value) -> String {
        let url = self.url(name);
        apply(self.text(&url), &edit["changes"][url.as_str()])
    }
}

fn apply(mut text: String, edits: &Value) -> String {
    let mut edits =
        serde_json::from_value::<Option<Vec<TextEdit>>>(edits.clone()).unwrap().unwrap_or_default();
    edits.sort_by_key(|edit| edit.range.start);
    for edit in edits.iter().rev() {
        text.replace_range(span(&text, edit.range), &edit.new_text);
    }
    text
}

fn span(text: &str, range: Range) -> std::ops::Range<usize> {
    let [start, end] = [range.start, range.end].map(|position| {
        let start: usize =
            text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
        let units: Vec<u16> =
            text[start..].encode_utf16().take(position.character as usize).collect();
        start + String::from_utf16(&units).unwrap().len()
    });
    start..end
}
