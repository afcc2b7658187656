//! A script, its host, and what has been done to that.

use std::cell::OnceCell;
use std::io::{BufWriter, Write};

use psq::{Diagnostic, FileOptions, Film, Format, Graph, Options, Script, Slides, Stop};
use serde_json::{Value, json};

use crate::files::Files;
use crate::matches;
use crate::offsets::Offsets;
use crate::page::{Attachment, grouped, watched};
use crate::questions::{self, Finding};
use crate::request::{Action, Answer, Question, Result, Setup};

/// The most nodes plus edges, or twice the host's if that is more. A tab has less memory than a process.
const MAX_SIZE: u64 = 4_000_000;
/// The limits of a run that nobody asked for.
const PREVIEW_STEPS: u64 = 10_000;
const PREVIEW_SIZE: u64 = 100_000;
const NOT_KEPT: &str =
    "This graph is too large to be kept at every step. Go to its start or its end.";

pub struct Workbench {
    text: String,
    /// The host that was asked for, and the one that was taken.
    asked: Option<String>,
    host: Option<String>,
    hosts: Vec<String>,
    script: Script,
    start: State,
    /// Each action so far, with what it led to.
    done: Vec<(Action, State)>,
    finding: Option<(Question, Finding)>,
}

struct State {
    film: Film,
    slides: OnceCell<Slides>,
    report: Option<String>,
}

impl State {
    fn new(film: Film, report: Option<String>) -> State {
        State { film, slides: OnceCell::new(), report }
    }

    fn slides(&self) -> &Slides {
        self.slides.get_or_init(|| self.film.slides())
    }
}

fn reports<'a>(all: impl IntoIterator<Item = &'a Diagnostic>) -> Option<String> {
    all.into_iter().map(Diagnostic::report).reduce(|all, next| all + "\n" + &next)
}

impl Workbench {
    /// A host file that the old workbench had is not read again.
    pub fn new(setup: &Setup, files: &Files, old: Option<Workbench>) -> Result<Workbench> {
        let script = files.script(&setup.text)?;
        let hosts: Vec<String> =
            script.graph_names().chain(files.names()).map(String::from).collect();
        let host =
            setup.host.as_ref().filter(|name| hosts.contains(name)).or(hosts.first()).cloned();
        let read = old
            .filter(|old| old.host == host && host.iter().all(|it| old.script.graph(it).is_none()));
        let (graph, warnings) = match (&host, read) {
            (None, _) => (Graph::default(), Vec::new()),
            (Some(name), _) if let Some(graph) = script.graph(name) => (graph, Vec::new()),
            (Some(_), Some(old)) => (old.start.film.end().clone(), Vec::new()),
            (Some(name), None) => files.loader().read_graph(name, None)?,
        };
        let start = State::new(Film::new(&script, &graph), reports(&warnings));
        let (text, asked) = (setup.text.clone(), setup.host.clone());
        Ok(Workbench { text, asked, host, hosts, script, start, done: Vec::new(), finding: None })
    }

    pub fn is_for(&self, setup: &Setup) -> bool {
        self.text == setup.text && self.asked == setup.host
    }

    fn now(&self) -> &State {
        self.done.last().map_or(&self.start, |(_, state)| state)
    }

    fn graph(&self, at: usize) -> Result<&Graph> {
        Ok(self.now().film.graph(at).ok_or(NOT_KEPT)?)
    }

    fn options(&self, max_size: u64) -> Options {
        let (host, mut options) = (self.start.film.end(), watched());
        options.max_size = max_size.max(2 * (host.node_count() + host.edge_count()) as u64);
        options
    }

    /// Does those of the actions that have not been done already.
    pub fn perform(&mut self, actions: &[Action]) -> Result<()> {
        let common =
            self.done.iter().zip(actions).take_while(|((done, _), action)| done == *action).count();
        self.done.truncate(common);
        for action in &actions[common..] {
            let state = self.take(action)?;
            self.done.push((action.clone(), state));
        }
        Ok(())
    }

    fn take(&mut self, action: &Action) -> Result<State> {
        let mut options = self.options(MAX_SIZE);
        match action {
            Action::Run { at, program, seed, is_preview } => {
                if *is_preview {
                    options = self.options(PREVIEW_SIZE);
                    options.max_steps = Some(PREVIEW_STEPS);
                }
                options.seed = *seed;
                let mut film = self.now().film.until(*at).ok_or(NOT_KEPT)?;
                let outcome = film.run(&self.script.program(program)?, &options);
                let report = match outcome.stop {
                    Stop::StepLimit | Stop::SizeLimit if *is_preview => Some(
                        "This is only the beginning of a longer run. Run goes to its end."
                            .to_owned(),
                    ),
                    Stop::SizeLimit => Some(format!(
                        "The run stopped: its next step would take the graph past {} nodes and edges, \
                         which is as far as the playground goes. The psq command goes further.",
                        grouped(options.max_size)
                    )),
                    _ => {
                        let failure = outcome.failure().map(|failure| failure.report(&options));
                        let errors =
                            outcome.error().into_iter().flat_map(|error| error.diagnostics());
                        reports(errors.chain(&failure).chain(outcome.warnings()))
                    }
                };
                Ok(State::new(film, report))
            }
            Action::Apply { at, rule, index } => {
                let mut film = self.now().film.until(*at).ok_or(NOT_KEPT)?;
                let step = self.script.rule(rule)?.step_at(film.end(), "", *index, &options)?;
                film.push(&step.ok_or("The rule has no such match.")?);
                Ok(State::new(film, None))
            }
            Action::Trace { question, index } => {
                let trace =
                    self.ask(question)?.traces.get(*index).ok_or("There is no such run.")?;
                Ok(State::new(Film::of_trace(trace, &options)?, None))
            }
        }
    }

    pub fn outline(&self) -> Value {
        let rule = |name| {
            let rule = self.script.rule(name).ok()?;
            Some(json!({ "name": name, "parameters": rule.parameters().collect::<Value>() }))
        };
        let slides = self.now().slides().iter().map(|slide| {
            let (title, detail) = (slide.title(), slide.detail());
            json!({ "title": title, "detail": detail, "isUndone": slide.is_undone(), "rule": slide.rules().next() })
        });
        json!({
            "rules": self.script.rule_names().filter_map(rule).collect::<Value>(),
            "programs": self.script.program_names().chain(self.script.rule_names()).collect::<Value>(),
            "hosts": self.hosts,
            "host": self.host,
            "slides": slides.collect::<Value>(),
            "report": self.now().report,
        })
    }

    /// The result of a run stands beside its start, as each step has its own before and after.
    pub fn slide(&self, at: usize) -> Answer {
        let slides = self.now().slides();
        let mut pictures = slides.get(at).ok_or("There is no such step.")?.pictures();
        if let (Some(start), 1.., 1) = (slides.get(0), at, pictures.len()) {
            pictures.splice(..0, start.pictures());
        }
        let note = pictures
            .iter()
            .rev()
            .find_map(|(_, picture)| picture.warning())
            .map(|it| it.to_string());
        let views = pictures
            .iter()
            .map(|(caption, picture)| json!({ "caption": caption, "svg": picture.text() }));
        Ok(json!({ "views": views.collect::<Value>(), "note": note }))
    }

    pub fn rule(&self, name: &str) -> Answer {
        Ok(self.script.rule(name)?.draw().text().into())
    }

    pub fn matches(&self, at: usize, call: &str) -> Answer {
        matches::list(&self.script, &self.text, call, self.graph(at)?, &self.options(MAX_SIZE))
    }

    pub fn write(&self, at: usize, format: Format) -> Answer {
        let mut file = BufWriter::with_capacity(1 << 20, Attachment);
        let warnings = self.graph(at)?.write_to(&mut file, format, &FileOptions::default())?;
        file.flush()?;
        Ok(json!({ "warnings": warnings.iter().map(ToString::to_string).collect::<Value>() }))
    }

    pub fn test(&self) -> Value {
        let offsets = Offsets::of(&self.text);
        let results = self.script.expectations().map(|expectation| {
            let report =
                expectation.check(&self.options(MAX_SIZE)).err().map(|error| error.to_string());
            let place = expectation.place();
            let text = place.text().split_whitespace().collect::<Vec<_>>().join(" ");
            offsets.placed(place.range(), json!({ "text": text, "report": report }))
        });
        results.collect()
    }

    pub fn ask(&mut self, question: &Question) -> Result<&Finding> {
        let finding = match self.finding.take() {
            Some((asked, finding)) if asked == *question => finding,
            _ => questions::ask(
                question,
                &self.script,
                self.start.film.end(),
                self.options(MAX_SIZE),
            )?,
        };
        Ok(&self.finding.insert((question.clone(), finding)).1)
    }
}
