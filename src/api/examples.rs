//! The examples that come with psq.

use std::borrow::Cow;

use super::loader::Loader;

macro_rules! included {
    ($suffix:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../examples/", $name, $suffix)))),*]
    };
}

/// Each example's name and text, in the order in which to read them.
const SCRIPTS: &[(&str, &str)] = included! { ".psq":
    "if_then_else" "cloning" "sharing" "sqpo" "spo" "dpo" "hpo" "star_cloning" "split_by_label" "copy_subgraph"
    "ferryman" "mutual_exclusion" "not_confluent" "standby" "petri_net" "factorial" "shortest_paths" "dijkstra" "strong_components"
    "life" "dungeon" "sierpinski" "busy_beaver"
};

/// The graph files that they read.
const FILES: &[(&str, &str)] = included! { "": "roads.csv" };

/// A script that comes with psq.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    name: &'static str,
    source: &'static str,
}

impl Example {
    /// All of them, in the order in which to read them.
    pub fn all() -> impl ExactSizeIterator<Item = Example> + Clone {
        SCRIPTS.iter().map(|&(name, source)| Example { name, source })
    }

    /// The content of a graph file that an example reads, such as `roads.csv`.
    pub fn file(name: &str) -> Option<&'static str> {
        FILES.iter().find(|(known, _)| *known == name).map(|&(_, content)| content)
    }

    /// The name that `psq examples` takes.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it shows, in a line.
    pub fn title(self) -> &'static str {
        self.source.lines().next().unwrap_or_default().trim_start_matches("// ")
    }

    /// Its text, which needs no other file: a graph that it reads from one is written out in it.
    pub fn text(self) -> Cow<'static, str> {
        let mut text = Cow::Borrowed(self.source);
        for &(file, content) in FILES {
            let clause = format!(" from \"{file}\"");
            let Some(line) = self.source.lines().find(|line| line.ends_with(&clause)) else {
                continue;
            };
            let (graph, _) = Loader::new().parse_graph(file, content, None).expect("it is tested");
            let written = graph.to_string();
            let block = written.trim_start_matches("graph result").trim_end();
            let inlined = format!(
                "// `psq examples {file}` prints the file. Beside it, this line does for the block below:\n\
                 // {line}\n{}{block}",
                line.trim_end_matches(&clause)
            );
            text = text.replace(line, &inlined).into();
        }
        text
    }
}
