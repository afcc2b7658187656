//! Questions about all runs.

use psq::{Graph, Options, Picture, Script, Search, StateSpace, Trace};
use serde_json::{Value, json};

use crate::page::grouped;
use crate::request::{Question, Result};

const MAX_STATES: u32 = 300_000;
/// The most of a report that the page is given.
const MOST_LINES: usize = 2_000;

pub struct Finding {
    pub answer: Value,
    pub traces: Vec<Trace>,
}

impl Finding {
    fn new(
        holds: Option<bool>,
        headline: &str,
        text: &str,
        pictures: Vec<Picture>,
        traces: Vec<(String, Trace)>,
    ) -> Finding {
        let (titles, traces): (Vec<String>, _) = traces.into_iter().unzip();
        let mut lines: Vec<&str> = text.lines().take(MOST_LINES + 1).collect();
        lines.iter_mut().skip(MOST_LINES).for_each(|line| *line = "…");
        let pictures: Value = pictures.iter().map(Picture::text).collect();
        let answer = json!({
            "holds": holds, "headline": headline, "text": lines.join("\n"), "pictures": pictures, "traces": titles,
        });
        Finding { answer, traces }
    }
}

pub fn ask(
    question: &Question,
    script: &Script,
    host: &Graph,
    mut options: Options,
) -> Result<Finding> {
    options.max_states = Some(MAX_STATES);
    match question {
        Question::Explore { program } => {
            let mut search = Search::default();
            search.sketch = true;
            let space = script.program(program)?.search(host, &search, &options)?;
            let results =
                (1..).zip(space.result_traces()).map(|(n, it)| (format!("result {n}"), it));
            let others = [
                ("a failure", space.failure_trace()),
                ("a run without end", space.endless_trace()),
            ];
            let others =
                others.into_iter().filter_map(|(title, trace)| Some((title.to_owned(), trace?)));
            let (pictures, traces) =
                (Vec::from_iter(space.draw()), results.chain(others).collect());
            let plural = if space.states() == 1 { "" } else { "s" };
            let more = if space.is_complete() { "" } else { ", and more" };
            let headline = format!("{} state{plural}{more}", grouped(space.states()));
            Ok(Finding::new(
                space.is_complete().then_some(true),
                &headline,
                &report(&space)?,
                pictures,
                traces,
            ))
        }
        Question::Check { program, formula } => {
            let space =
                script.program(program)?.check(host, &script.formula(formula)?, &options)?;
            let headline = verdict(space.holds(), "Every run satisfies it", "Some run violates it");
            let traces =
                space.counterexample().map(|trace| ("the counterexample".to_owned(), trace));
            Ok(Finding::new(
                space.holds(),
                headline,
                &report(&space)?,
                Vec::new(),
                Vec::from_iter(traces),
            ))
        }
        Question::Confluence => {
            let found = script.confluence(&[], &options)?;
            let headline =
                verdict(found.is_confluent(), "Confluent on every graph", "Not confluent");
            let traces = found.witness().into_iter().flat_map(|witness| witness.traces());
            let traces =
                ["one way", "the other"].map(String::from).into_iter().zip(traces).collect();
            Ok(Finding::new(
                found.is_confluent(),
                headline,
                &found.to_string(),
                vec![found.draw()],
                traces,
            ))
        }
    }
}

fn verdict(holds: Option<bool>, yes: &'static str, no: &'static str) -> &'static str {
    holds.map_or("Unknown", |holds| if holds { yes } else { no })
}

fn report(space: &StateSpace) -> Result<String> {
    let mut text = Vec::from_iter(
        space.warning().into_iter().flat_map(|it| format!("// {it}\n").into_bytes()),
    );
    space.write_report(&mut text)?;
    Ok(String::from_utf8(text)?)
}
