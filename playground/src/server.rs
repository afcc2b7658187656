//! Each request, passed to whatever answers it.

use psq::{Example, Format};
use serde_json::{Value, json};

use crate::editing;
use crate::files::Files;
use crate::request::{Answer, Request, Result, Setup};
use crate::workbench::Workbench;

#[derive(Default)]
pub struct Server {
    files: Files,
    /// That of the last request, which is nearly always that of the next.
    bench: Option<Workbench>,
}

impl Server {
    pub fn answer(&mut self, request: Request, payload: Vec<u8>) -> Answer {
        Ok(match request {
            Request::Examples => Example::all()
                .map(|it| json!({ "name": it.name(), "title": it.title(), "text": it.text() }))
                .collect(),
            Request::Formats => Format::all()
                .filter(|it| it.is_writable() && !it.is_picture())
                .map(Format::name)
                .collect(),
            Request::ForgetFiles => {
                *self = Server::default();
                Value::Null
            }
            Request::AddFile { name } => {
                self.files.add(name, payload);
                self.bench = None;
                Value::Null
            }
            Request::IsScript { text } => editing::is_script(&text).into(),
            Request::Highlight { text } => editing::highlight(&text),
            Request::Check { text } => editing::check(&text, &self.files),
            Request::Complete { text, offset } => editing::complete(&text, offset, &self.files),
            Request::Hover { text, offset } => editing::hover(&text, offset, &self.files),
            Request::Format { text } => psq::format_script(&text)?.into(),
            Request::Film { setup } => self.bench(setup)?.outline(),
            Request::Slide { setup, at } => self.bench(setup)?.slide(at)?,
            Request::Rule { setup, rule } => self.bench(setup)?.rule(&rule)?,
            Request::Matches { setup, at, rule } => self.bench(setup)?.matches(at, &rule)?,
            Request::Write { setup, at, format } => {
                self.bench(setup)?.write(at, format.parse()?)?
            }
            Request::Test { setup } => self.bench(setup)?.test(),
            Request::Ask { setup, question } => self.bench(setup)?.ask(&question)?.answer.clone(),
        })
    }

    fn bench(&mut self, setup: Setup) -> Result<&mut Workbench> {
        let bench = match self.bench.take() {
            Some(bench) if bench.is_for(&setup) => bench,
            old => Workbench::new(&setup, &self.files, old)?,
        };
        let bench = self.bench.insert(bench);
        bench.perform(&setup.actions)?;
        Ok(bench)
    }
}
