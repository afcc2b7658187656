//! Reading a network, a section at a time.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::words::{Word, words};
use crate::diagnostic::{Problem, plural};
use crate::format::input::shortened;
use crate::format::loader::{Entries, Loader};
use crate::format::marks::{SIDE, WEIGHT};
use crate::format::options::DEFAULT_LABEL;
use crate::format::value_text;
use crate::graph::{AttributeValue, Label, NodeId};

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

/// What the lines under a `*Heading` are.
#[derive(Clone, PartialEq)]
enum Section {
    None,
    Vertices,
    Pairs,
    Lists,
    Matrix,
    /// The value of an attribute for each vertex in turn.
    Values(Arc<str>),
    Skipped,
}

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let input = loader.input;
    let (entries, relations, relation, heading, values) = Default::default();
    let mut reader = Reader {
        loader,
        entries,
        relations,
        relation,
        heading,
        values,
        section: Section::None,
        count: None,
        first_mode: 0,
        base: 1,
        is_directed: true,
        cells: 0,
    };
    let mut lines = input.lines().filter(|line| !line.starts_with('%')).peekable();
    while let Some(line) = lines.next() {
        if !line.starts_with('*') {
            reader.line(line)?;
        } else if !reader.heading(line, lines.peek().copied())? {
            break;
        }
    }
    reader.finish()
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader<'a>,
    entries: Entries,
    section: Section,
    heading: &'a str,
    /// How many vertices there are, and in a two-mode network how many are of the first.
    count: Option<u64>,
    first_mode: u64,
    /// The number of the first vertex, which some tools make 0.
    base: u64,
    is_directed: bool,
    /// The names of the relations by their numbers, and that of this section.
    relations: FxHashMap<&'a str, AttributeValue>,
    relation: Option<&'a str>,
    /// How many cells of a matrix or a vector have been read.
    cells: u64,
    /// What partitions and vectors say of the vertices.
    values: Vec<(NodeId, Arc<str>, AttributeValue)>,
}

impl<'a> Reader<'_, 'a> {
    /// Starts a section, and returns whether it still belongs to the first network.
    fn heading(&mut self, line: &'a str, next: Option<&str>) -> Result<bool, Problem> {
        self.end_section()?;
        let rest = line[1..].trim_start();
        let (name, rest) =
            rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        let (name, rest) = (name.to_ascii_lowercase(), rest.trim());
        self.section = match (&*name, &self.section) {
            ("vertices", Section::Values(_) | Section::Skipped) if self.count.is_some() => {
                return Ok(true);
            }
            ("network" | "vertices", _) if self.count.is_some() => {
                self.loader.warn_of_second_graph(line);
                return Ok(false);
            }
            ("network", _) => {
                let name = (!rest.is_empty())
                    .then(|| ("name".into(), AttributeValue::text(rest.trim_matches('"'))));
                self.loader.graph().header.attributes = name.into_iter().collect();
                Section::None
            }
            ("vertices", _) => self.vertices(line, rest, next)?,
            ("arcs" | "edges", _) => Section::Pairs,
            ("arcslist" | "edgeslist", _) => Section::Lists,
            ("matrix", _) => Section::Matrix,
            ("partition" | "vector", _) => Section::Values(self.loader.key(if rest.is_empty() {
                &name
            } else {
                rest.trim_matches('"')
            })),
            _ => {
                let help = "psq reads vertices, arcs, edges, their lists, matrices, partitions and vectors";
                self.loader.warn("a section is skipped", line, help);
                Section::Skipped
            }
        };
        (self.heading, self.cells, self.is_directed) = (line, 0, !name.starts_with("edges"));
        if matches!(self.section, Section::Pairs | Section::Lists | Section::Matrix) {
            self.count.ok_or_else(|| self.loader.input.expected("`*Vertices`", line))?;
            let mut parts = words(rest.strip_prefix(':').unwrap_or_default()).map(|word| word.text);
            self.relation = parts.next().filter(|number| number.len() <= 20);
            self.relations.extend(self.relation.zip(parts.next().map(value_text::untyped)));
        }
        Ok(true)
    }

    fn vertices(
        &mut self,
        line: &'a str,
        sizes: &'a str,
        next: Option<&str>,
    ) -> Result<Section, Problem> {
        let input = self.loader.input;
        let is_size = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
        let mut numbers =
            sizes.split_whitespace().take_while(is_size).map(|it| it.parse().unwrap_or(u64::MAX));
        let count = numbers.next().ok_or_else(|| {
            input.expected("the number of vertices", if sizes.is_empty() { line } else { sizes })
        })?;
        self.count = Some(count);
        self.first_mode = numbers.next().filter(|&first| first <= count).unwrap_or(0);
        self.base = u64::from(next.and_then(|it| it.split_whitespace().next()) != Some("0"));
        self.loader.number_nodes(self.base, count, line)?;
        for index in 0..if self.first_mode > 0 { count } else { 0 } {
            self.push_side(NodeId(index as u32));
            self.loader.set(
                NodeId(index as u32),
                Label::None,
                &mut self.entries,
                input.point(0),
            )?;
        }
        Ok(Section::Vertices)
    }

    fn push(&mut self, key: &str, value: AttributeValue) {
        self.entries.push((self.loader.key(key), value));
    }

    fn push_side(&mut self, node: NodeId) {
        if self.first_mode > 0 {
            self.push(SIDE, AttributeValue::Int(i64::from(u64::from(node.0) >= self.first_mode)));
        }
    }

    fn vertex(&self, word: Option<Word<'a>>, line: &'a str) -> Result<NodeId, Problem> {
        let (input, count) = (self.loader.input, self.count.unwrap_or(0));
        let text = word.map_or(line, |word| word.text);
        let number =
            text.parse::<i64>().map_err(|_| input.expected("the numbers of vertices", text))?;
        // In a list, a minus sign only hides the line.
        let number =
            if self.section == Section::Lists { number.unsigned_abs() } else { number as u64 };
        let index =
            number.checked_sub(self.base).filter(|&index| index < count).ok_or_else(|| {
                let message = format!("there is no vertex {}", shortened(text));
                input
                    .error(text, message, "here")
                    .note(format!("`*Vertices` declares {count}, from {}", self.base))
            })?;
        Ok(NodeId(index as u32))
    }

    fn line(&mut self, line: &'a str) -> Result<(), Problem> {
        let mut words = words(line).peekable();
        match &self.section {
            Section::None => {
                self.loader.warn(
                    "text before `*Vertices` is skipped",
                    line,
                    "a comment starts with `%`",
                );
            }
            Section::Skipped => {}
            Section::Vertices => {
                let node = self.vertex(words.next(), line)?;
                self.loader.declare(&(u64::from(node.0) + self.base).to_string(), line)?;
                if let Some(label) = words.next().filter(|word| !word.text.is_empty()) {
                    self.push(DEFAULT_LABEL, label.value());
                }
                for key in ["x", "y", "z"] {
                    let Some(number) = words.peek().and_then(|word| word.number()) else { break };
                    self.push(key, number);
                    words.next();
                }
                if let Some(shape) =
                    words.next_if(|it| SHAPES.iter().any(|s| s.eq_ignore_ascii_case(it.text)))
                {
                    self.push("shape", shape.value());
                }
                self.push_side(node);
                self.settings(words);
                self.loader.fill(node, &mut self.entries, line)?;
            }
            Section::Pairs => {
                let relation = words.next_if(|word| word.text.ends_with(':'));
                let relation =
                    relation.map(|word| word.text.trim_end_matches(':')).or(self.relation);
                let ends = [self.vertex(words.next(), line)?, self.vertex(words.next(), line)?];
                if let Some(weight) = words.peek().and_then(|word| word.number()) {
                    self.push(WEIGHT, weight);
                    words.next();
                }
                self.settings(words);
                self.edge(ends, relation, line)?;
            }
            Section::Lists => {
                let source = self.vertex(words.next(), line)?;
                for word in words {
                    self.edge([source, self.vertex(Some(word), line)?], self.relation, word.text)?;
                }
            }
            Section::Matrix | Section::Values(_) => words.try_for_each(|word| self.cell(word))?,
        }
        Ok(())
    }

    /// Reads what is left of a line: times in brackets, and keys with their values.
    fn settings(&mut self, mut words: impl Iterator<Item = Word<'a>>) {
        while let Some(key) = words.next() {
            if key.text.starts_with('[') {
                self.push("time", AttributeValue::text(key.text));
            } else if let Some(value) = words.next() {
                self.push(if key.text == "l" { DEFAULT_LABEL } else { key.text }, value.value());
            } else {
                let help = "a label with spaces in it needs quotes";
                self.loader.warn("a word at the end of a line is skipped", key.text, help);
            }
        }
    }

    fn edge(&mut self, ends: [NodeId; 2], relation: Option<&str>, at: &str) -> Result<(), Problem> {
        if let Some(number) = relation {
            let has_label = self.entries.iter().any(|(key, _)| &**key == DEFAULT_LABEL);
            let name =
                self.relations.get(number).cloned().unwrap_or_else(|| value_text::untyped(number));
            self.push(if has_label { "relation" } else { DEFAULT_LABEL }, name);
        }
        self.loader.direct_by_first(self.is_directed, &mut self.entries);
        self.loader.edge_with(ends, &mut self.entries, at)
    }

    /// The rows and columns of this section, if it is a matrix or a vector.
    fn extent(&self) -> Option<[u64; 2]> {
        let count = self.count?;
        match self.section {
            Section::Matrix if self.first_mode > 0 => {
                Some([self.first_mode, count - self.first_mode])
            }
            Section::Matrix => Some([count, count]),
            Section::Values(_) => Some([count, 1]),
            _ => None,
        }
    }

    fn cell(&mut self, word: Word<'a>) -> Result<(), Problem> {
        let (input, [rows, columns]) = (self.loader.input, self.extent().unwrap_or_default());
        if self.cells >= rows * columns {
            return Err(input.expected("the end of the section", word.text));
        }
        let (row, column) = (NodeId((self.cells / columns) as u32), self.cells % columns);
        self.cells += 1;
        let value = word.number().ok_or_else(|| input.expected("a number", word.text))?;
        if let Section::Values(key) = &self.section {
            self.values.push((row, key.clone(), value));
        } else if word.text.parse() != Ok(0.0) {
            self.push(WEIGHT, value);
            self.edge([row, NodeId((self.first_mode + column) as u32)], self.relation, word.text)?;
        }
        Ok(())
    }

    fn end_section(&self) -> Result<(), Problem> {
        match self.extent().map(|[rows, columns]| rows * columns) {
            Some(all)
                if self.cells < all && (self.cells > 0 || self.section == Section::Matrix) =>
            {
                let message =
                    format!("this section has {}, not {all}", plural(self.cells, "number"));
                Err(self.loader.input.error(self.heading, message, "it starts here"))
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self) -> Result<(), Problem> {
        let input = self.loader.input;
        self.end_section()?;
        self.count.ok_or_else(|| input.expected("`*Vertices`", &input.text[input.text.len()..]))?;
        self.values.sort_by_key(|(node, ..)| *node);
        for of_node in self.values.chunk_by(|a, b| a.0 == b.0) {
            let (node, graph) = (of_node[0].0, self.loader.graph());
            let label = graph.node_label(node).clone();
            self.entries.extend(
                graph.attributes(node).iter().map(|(key, it)| (key.clone(), it.into_owned())),
            );
            self.entries.extend(of_node.iter().map(|(_, key, value)| (key.clone(), value.clone())));
            let own = self.loader.take_label(
                &self.loader.options.node_label,
                &mut self.entries,
                input.point(0),
            )?;
            self.loader.set(node, own.unwrap_or(label), &mut self.entries, input.point(0))?;
        }
        Ok(())
    }
}
