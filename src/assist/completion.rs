//! The names and keywords that fit at the cursor.

use indexmap::IndexSet;

use super::cursor::Cursor;
use crate::check::Script;
use crate::diagnostic::Loc;
use crate::rule::Program;
use crate::syntax::classify::{Class, Frame, Inside, Slot};
use crate::syntax::keywords::{Group, keyword};
use crate::syntax::operators::CONNECTIVES;

/// The most names of one kind; a host graph can have millions.
const MAX_NAMES: usize = 1000;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub text: String,
    pub class: Class,
    /// What it is, in a word or with its parameters: `node`, `rule r(?x)`.
    pub detail: String,
    /// In Markdown.
    pub meaning: Option<&'static str>,
    /// A fuller text, in the snippet syntax of editors.
    pub snippet: Option<String>,
}

pub struct Completions {
    /// What each candidate replaces. The candidates need not start with it.
    pub typed: Loc,
    pub candidates: Vec<Candidate>,
    /// Set in the path of a `use` or a `from`, where only the caller can know what fits.
    pub path: Option<PathSoFar>,
}

pub struct PathSoFar {
    /// The part before `typed`.
    pub folder: Loc,
    pub is_graph: bool,
}

/// `script` has the graphs, rules and programs that the text may name.
pub fn complete(text: &str, offset: usize, script: &Script) -> Completions {
    let cursor = Cursor::at(text, offset);
    if let Some(start) = cursor.enclosed {
        let is_path = cursor.state.top().slot == Slot::Path && text[start..].starts_with('"');
        let name = start + text[start..offset].rfind('/').unwrap_or(0) + 1;
        let path = PathSoFar {
            folder: Loc::new(start + 1, name),
            is_graph: cursor.state.item() == "graph",
        };
        return Completions {
            typed: Loc::new(name, offset),
            candidates: Vec::new(),
            path: is_path.then_some(path),
        };
    }
    let mut list = List { cursor: &cursor, script, candidates: Vec::new() };
    list.fill();
    let mut candidates = list.candidates;
    // Editors filter by the letters typed, but some skip the sign in front of them.
    if let Some(sign) =
        text[cursor.typed.range()].chars().next().filter(|sign| matches!(sign, '?' | '@'))
    {
        candidates.retain(|candidate| candidate.text.starts_with(sign));
    }
    Completions { typed: cursor.typed, candidates, path: None }
}

struct List<'a> {
    cursor: &'a Cursor<'a>,
    script: &'a Script,
    candidates: Vec<Candidate>,
}

impl List<'_> {
    fn fill(&mut self) {
        let (state, script) = (&self.cursor.state, self.script);
        let Frame { inside, slot, .. } = state.top();
        match slot {
            Slot::Item => self.keywords(Group::Item.words()),
            Slot::Word(word) => self.keywords([word]),
            Slot::Body if state.item() == "graph" => self.keywords(["from"]),
            Slot::NewName | Slot::Body | Slot::Path | Slot::Brace => {}
            Slot::Host | Slot::Result => self.names(script.graphs.keys(), Class::Graph, "graph"),
            Slot::Claim => self.keywords(Group::Claim.words()),
            Slot::Section => self.sections(),
            Slot::Node => self.locals(Class::Node, "node"),
            Slot::Edge => self.locals(Class::Edge, "edge"),
            Slot::Spread => {
                self.locals(Class::Edge, "edge");
                self.locals(Class::Node, "node");
            }
            Slot::Key => {
                let spelled = script.spelled_keys.iter().map(|key| key.to_string());
                self.names(self.words(Class::Key).into_iter().chain(spelled), Class::Key, "key");
            }
            Slot::Operand if inside == Inside::Parameters => {}
            Slot::Operand => self.operands(),
            Slot::Operator => self.operators(inside),
            Slot::Step => self.steps(inside),
        }
    }

    fn sections(&mut self) {
        let is_each = self.cursor.state.top().inside == Inside::Rule { is_each: true };
        self.keywords(
            Group::Section
                .words()
                .filter(|word| !is_each || !matches!(*word, "keep" | "clone" | "weight")),
        );
    }

    fn operands(&mut self) {
        let state = &self.cursor.state;
        let block = state.frames().iter().rev().find_map(|frame| {
            if let Inside::Block(keyword) = frame.inside { Some(keyword) } else { None }
        });
        if block != Some("graph") {
            self.locals(Class::Variable, "variable");
        }
        // Only `rhs` computes its labels.
        if block.is_none_or(|keyword| keyword == "rhs") {
            self.keywords(Group::Builtin.words());
        }
        if matches!(
            state.top().inside,
            Inside::Script | Inside::Formula | Inside::Rule { .. } | Inside::Arguments(Some(_))
        ) {
            self.keywords(["not"]);
        }
        if state.is_in_formula() {
            self.keywords(
                Group::Temporal.words().filter(|word| CONNECTIVES.iter().all(|it| it.1 != *word)),
            );
            self.keywords(Group::State.words());
        }
        self.names(self.words(Class::Symbol), Class::Symbol, "label");
    }

    fn operators(&mut self, inside: Inside) {
        match inside {
            Inside::Block(_)
            | Inside::Attributes
            | Inside::EdgeNames
            | Inside::Parameters
            | Inside::Program
            | Inside::All => return,
            Inside::Arguments(Some(_)) if self.cursor.previous == "}" => {
                return self.keywords(["where"]);
            }
            Inside::Arguments(Some("@sum" | "@min" | "@max")) => {
                self.keywords(Group::Query.words())
            }
            Inside::Arguments(_) => {}
            Inside::Rule { .. } => self.sections(),
            Inside::Formula => self.keywords(CONNECTIVES.map(|it| it.1)),
            Inside::Script => {
                self.keywords(CONNECTIVES.map(|it| it.1).into_iter().chain(Group::Item.words()))
            }
        }
        self.keywords(["and", "or"]);
    }

    fn steps(&mut self, inside: Inside) {
        let only_rules =
            matches!(inside, Inside::All | Inside::Arguments(_)) || self.cursor.previous == "all";
        for (name, declared) in self.script.programs.iter().take(MAX_NAMES) {
            let sort = if matches!(declared.value, Program::Rule(_)) { "rule" } else { "program" };
            let parameters = self
                .script
                .parameters(&declared.value)
                .iter()
                .map(|it| format!("?{}", it.as_str()));
            let (detail, snippet) = match parameters.collect::<Vec<_>>().join(", ") {
                parameters if parameters.is_empty() => (sort.to_owned(), None),
                parameters => (format!("{sort} {name}({parameters})"), Some(format!("{name}($0)"))),
            };
            if sort == "rule" || !only_rules {
                self.candidates.push(Candidate {
                    text: name.clone(),
                    class: Class::Program,
                    detail,
                    meaning: None,
                    snippet,
                });
            }
        }
        if !only_rules {
            let programs = &self.script.programs;
            self.keywords(Group::Step.words().filter(|word| !programs.contains_key(*word)));
            self.keywords((inside == Inside::Script).then_some("on"));
        }
    }

    fn words(&self, class: Class) -> Vec<String> {
        self.cursor
            .words
            .iter()
            .filter(|it| it.0 == class)
            .take(MAX_NAMES)
            .map(|it| it.1.to_owned())
            .collect()
    }

    fn locals(&mut self, class: Class, detail: &str) {
        let locals = &self.cursor.locals;
        self.names(locals.iter().filter(|it| it.0 == class).map(|it| it.1), class, detail);
    }

    fn names(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
        class: Class,
        detail: &str,
    ) {
        let mut distinct = IndexSet::new();
        for name in names {
            if distinct.insert(name.as_ref().to_owned()) && distinct.len() == MAX_NAMES {
                break;
            }
        }
        let candidate = |text| Candidate {
            text,
            class,
            detail: detail.to_owned(),
            meaning: None,
            snippet: None,
        };
        self.candidates.extend(distinct.into_iter().map(candidate));
    }

    fn keywords(&mut self, words: impl IntoIterator<Item = &'static str>) {
        self.candidates.extend(words.into_iter().filter_map(keyword).map(|keyword| {
            let (class, detail) = if keyword.word.starts_with('@') {
                (Class::Builtin, "built-in")
            } else {
                (Class::Keyword, "keyword")
            };
            let (text, snippet) = (keyword.word.to_owned(), keyword.snippet.map(str::to_owned));
            Candidate {
                text,
                class,
                detail: detail.to_owned(),
                meaning: Some(keyword.meaning),
                snippet,
            }
        }));
    }
}
