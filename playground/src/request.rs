//! What the page asks. web/protocol.ts is the other side, and describes the answers.

use serde::Deserialize;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
pub type Answer = Result<serde_json::Value>;

#[derive(Deserialize)]
#[serde(tag = "request", rename_all = "camelCase")]
pub enum Request {
    Examples,
    Formats,
    ForgetFiles,
    AddFile { name: String },
    IsScript { text: String },
    Highlight { text: String },
    Check { text: String },
    Complete { text: String, offset: usize },
    Hover { text: String, offset: usize },
    Format { text: String },
    Film { setup: Setup },
    Slide { setup: Setup, at: usize },
    Rule { setup: Setup, rule: String },
    Matches { setup: Setup, at: usize, rule: String },
    Write { setup: Setup, at: usize, format: String },
    Test { setup: Setup },
    Ask { setup: Setup, question: Question },
}

#[derive(Deserialize)]
pub struct Setup {
    pub text: String,
    pub host: Option<String>,
    pub actions: Vec<Action>,
}

#[derive(Clone, Deserialize, PartialEq)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Action {
    Run { at: usize, program: String, seed: Option<u64>, is_preview: bool },
    Apply { at: usize, rule: String, index: u64 },
    Trace { question: Question, index: usize },
}

#[derive(Clone, Deserialize, PartialEq)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Question {
    Explore { program: String },
    Check { program: String, formula: String },
    Confluence,
}
