//! Recording a run for `psq run --to html`.

use crate::draw::Picture;
use crate::engine::{Observer, Outcome};
use crate::graph::Graph;
use crate::rule::RuleSet;

pub struct Recorder;

impl Recorder {
    pub fn new(_start: &Graph) -> Recorder {
        Recorder
    }

    pub fn page(
        self,
        _title: &str,
        _rules: &RuleSet,
        _result: &Graph,
        _outcome: &Outcome,
    ) -> Picture {
        Picture { text: String::new(), note: Some("not built yet".into()) }
    }
}

impl Observer for Recorder {}
