//! The protocol: which message leads to what.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeActionParams, Diagnostic, DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, LogMessageParams, MessageType,
    PublishDiagnosticsParams, TextDocumentIdentifier, TextDocumentPositionParams, Url,
    WorkspaceFolder,
};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::analysis::{Analysis, GraphFiles};
use super::lines::Lines;
use super::workspace::Workspace;
use super::{completion, diagnostics, hover, navigate, outline, rename};
use crate::diagnostic::Source;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    New,
    Running,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    stage: Stage,
    /// What the client says that it can do with a document.
    abilities: Value,
    workspace: Workspace,
    analyses: FxHashMap<Url, Rc<Analysis>>,
    /// What the client was last told of each file, and for which version.
    published: BTreeMap<Url, (Option<i32>, Vec<Diagnostic>)>,
    /// Whether anything has happened since then.
    is_behind: bool,
}

type Refusal = (ErrorCode, String);

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    /// The messages that answer this one.
    pub fn handle(&mut self, message: Message) -> Vec<Message> {
        match message {
            Message::Request(Request { id, method, params }) => {
                // A client that waits for this answer has then heard of its edits, too.
                let mut replies = self.publish();
                replies.push(Message::Response(match guarded(|| self.answer(&method, &params)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                }));
                replies
            }
            Message::Notification(Notification { method, params })
                if self.stage == Stage::Running =>
            {
                self.is_behind = true;
                let outcome = guarded(|| self.notice(&method, &params));
                Vec::from_iter(
                    outcome.err().map(|(_, why)| log(format!("skipped `{method}`: {why}"))),
                )
            }
            _ => Vec::new(),
        }
    }

    /// The diagnostics that have changed since the last call.
    pub fn publish(&mut self) -> Vec<Message> {
        if !std::mem::take(&mut self.is_behind) {
            return Vec::new();
        }
        let (mut messages, mut current) = (Vec::new(), BTreeMap::new());
        let open: Vec<Url> = self.workspace.open_files().map(|file| file.url.clone()).collect();
        for url in open {
            let outcome = guarded(|| {
                let analysis = self.analysis(&url)?;
                diagnostics::gather(&analysis, &self.workspace, &mut current);
                Ok(())
            });
            messages
                .extend(outcome.err().map(|(_, why)| log(format!("cannot check {url}: {why}"))));
        }
        let version = |url: &Url| self.workspace.buffer(url).map(|buffer| buffer.version);
        let current: BTreeMap<_, _> =
            current.into_iter().map(|(url, list)| (url.clone(), (version(&url), list))).collect();
        let cleared = (None, Vec::new());
        let gone = self.published.keys().filter(|url| !current.contains_key(url));
        let changed = current.iter().filter(|(url, new)| self.published.get(url) != Some(new));
        for (url, (version, list)) in gone.map(|url| (url, &cleared)).chain(changed) {
            let params = PublishDiagnosticsParams::new(url.clone(), list.clone(), *version);
            messages
                .push(Notification::new("textDocument/publishDiagnostics".into(), params).into());
        }
        self.published = current;
        messages
    }

    fn analysis(&mut self, url: &Url) -> Result<Rc<Analysis>, Refusal> {
        if let Some(known) = self.analyses.get(url).filter(|it| it.is_current(&self.workspace)) {
            return Ok(known.clone());
        }
        let buffer = self.workspace.buffer(url).ok_or_else(|| not_open(url))?;
        let analysis = Rc::new(Analysis::of(&buffer.file, &self.workspace, GraphFiles::Check));
        self.analyses.insert(url.clone(), analysis.clone());
        Ok(analysis)
    }

    fn document(&mut self, params: &Value) -> Result<Rc<Analysis>, Refusal> {
        self.analysis(&read::<TextDocumentIdentifier>(&params["textDocument"])?.uri)
    }

    /// The document that a request is about, and the offset in it.
    fn cursor(&mut self, params: &Value) -> Result<(Rc<Analysis>, usize), Refusal> {
        let TextDocumentPositionParams { text_document, position } = read(params)?;
        let analysis = self.analysis(&text_document.uri)?;
        let offset = analysis.file().lines.offset(position);
        Ok((analysis, offset))
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        Ok(match (self.stage, method) {
            (Stage::New, "initialize") => self.initialize(params),
            (Stage::New, _) => {
                return Err((ErrorCode::ServerNotInitialized, "send `initialize` first".into()));
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                return Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")));
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Value::Null
            }
            (_, "textDocument/codeAction") => {
                let CodeActionParams { range, context, .. } = read(params)?;
                let mut fixes = diagnostics::quick_fixes(&*self.document(params)?, range);
                let is_asked =
                    |kinds: &Vec<_>| kinds.contains(&lsp_types::CodeActionKind::QUICKFIX);
                fixes.retain(|_| context.only.as_ref().is_none_or(is_asked));
                json!(fixes)
            }
            (_, "textDocument/completion") => {
                let (analysis, offset) = self.cursor(params)?;
                let has_snippets =
                    self.abilities["completion"]["completionItem"]["snippetSupport"] == true;
                json!(completion::complete(&analysis, offset, has_snippets))
            }
            (_, "textDocument/definition") => {
                let (analysis, offset) = self.cursor(params)?;
                json!(navigate::definition(&analysis, offset))
            }
            (_, "textDocument/documentHighlight") => {
                let (analysis, offset) = self.cursor(params)?;
                json!(navigate::highlights(analysis.file(), offset))
            }
            (_, "textDocument/documentSymbol") => {
                let can_nest =
                    self.abilities["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true;
                json!(outline::outline(self.document(params)?.file(), can_nest))
            }
            (_, "textDocument/formatting") => json!(self.document(params)?.file().formatting()),
            (_, "textDocument/hover") => {
                let (analysis, offset) = self.cursor(params)?;
                let formats = self.abilities["hover"]["contentFormat"].as_array();
                let is_markdown =
                    formats.is_some_and(|formats| formats.contains(&json!("markdown")));
                json!(hover::hover(&analysis, offset, is_markdown))
            }
            (_, "textDocument/prepareRename") => {
                let (analysis, offset) = self.cursor(params)?;
                json!(rename::prepare(&analysis, offset))
            }
            (_, "textDocument/references") => {
                let (analysis, offset) = self.cursor(params)?;
                let with_definition = params["context"]["includeDeclaration"] != false;
                json!(navigate::references(&analysis, &self.workspace, offset, with_definition))
            }
            (_, "textDocument/rename") => {
                let (analysis, offset) = self.cursor(params)?;
                let name: String = read(&params["newName"])?;
                let edit = rename::rename(&analysis, &self.workspace, offset, &name);
                json!(edit.map_err(|why| (ErrorCode::RequestFailed, why))?)
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("psq does not offer `{method}`"))),
        })
    }

    /// Reads only what it needs, so that nothing else that a client says can make it fail.
    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Running;
        self.abilities = params["capabilities"]["textDocument"].clone();
        let folders: Vec<WorkspaceFolder> = read(&params["workspaceFolders"]).unwrap_or_default();
        let root = read::<Url>(&params["rootUri"]).ok().filter(|_| folders.is_empty());
        let urls = folders.into_iter().map(|folder| folder.uri).chain(root);
        self.workspace.folders = urls.filter_map(|url| url.to_file_path().ok()).collect();
        json!({
            "serverInfo": { "name": "psq", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                // Whole texts, so that one lost message cannot put the two sides out of step.
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": { "triggerCharacters": ["?", "@", "/"] },
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    /// Any other notice, such as that of a saved file, is just an occasion to look at the disk again.
    fn notice(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        match method {
            "textDocument/didOpen" => {
                let document = read::<DidOpenTextDocumentParams>(params)?.text_document;
                self.published.remove(&document.uri);
                self.workspace.set(document.uri, document.text, document.version);
            }
            "textDocument/didChange" => self.change(read(params)?)?,
            "textDocument/didClose" => {
                let url = read::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.workspace.close(&url);
                self.analyses.remove(&url);
            }
            "workspace/didChangeWorkspaceFolders" => {
                let event = read::<DidChangeWorkspaceFoldersParams>(params)?.event;
                let path = |folder: &WorkspaceFolder| folder.uri.to_file_path().ok();
                let removed: Vec<_> = event.removed.iter().filter_map(path).collect();
                self.workspace.folders.retain(|folder| !removed.contains(folder));
                self.workspace.folders.extend(event.added.iter().filter_map(path));
            }
            _ => {}
        }
        Ok(())
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) -> Result<(), Refusal> {
        let url = params.text_document.uri;
        let mut text =
            self.workspace.buffer(&url).ok_or_else(|| not_open(&url))?.file.text().to_owned();
        for change in params.content_changes {
            match change.range {
                None => text = change.text,
                Some(range) => {
                    let lines = Lines::new(&Source::new("", text.as_str()));
                    let (start, end) = (lines.offset(range.start), lines.offset(range.end));
                    text.replace_range(start..end.max(start), &change.text);
                }
            }
        }
        self.workspace.set(url, text, params.text_document.version);
        Ok(())
    }
}

/// A fault in one answer must not cost the user the server.
fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    let fault =
        |_| Err((ErrorCode::InternalError, "this is a fault in psq; its log has more".to_owned()));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(fault)
}

fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Refusal> {
    T::deserialize(value).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn not_open(url: &Url) -> Refusal {
    (ErrorCode::InvalidParams, format!("{url} is not open"))
}

/// A line for the client's log.
pub fn log(mut message: String) -> Message {
    message.truncate(message.floor_char_boundary(500));
    let params = LogMessageParams { typ: MessageType::WARNING, message };
    Notification::new("window/logMessage".into(), params).into()
}
