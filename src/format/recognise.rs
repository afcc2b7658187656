//! Telling a file's format from how it starts.

use super::input::{Input, shortened};
use super::kind::Format;
use super::xml::Xml;
use super::{dot, matrix_market, text};
use crate::diagnostic::{Code, Problem};

/// What a file's start says beyond doubt.
pub(super) enum Signature {
    Of(Format),
    /// What a sentence calls a format that psq does not read.
    Foreign(String),
}

/// The format of a file, whose extension may have `named` one. What looks like nothing else is a script.
pub fn recognise(name: &str, bytes: &[u8], named: Option<Format>) -> Result<Format, Problem> {
    let start = text::start(bytes);
    // `-o` writes a script under any extension that it does not know, and it has come to know more.
    let is_script = start.starts_with("graph result {") && named != Some(Format::Dot);
    if let Some(format) = named.filter(|_| !is_script) {
        return Ok(format);
    }
    match signature(&start) {
        Some(Signature::Of(format)) => Ok(format),
        Some(Signature::Foreign(kind)) => {
            let message = format!("`{name}` looks like {kind}, which psq does not read");
            Err(Problem::error(Code::Format, message).with_help(readable()))
        }
        None => Ok(table(&start).unwrap_or(Format::Psq)),
    }
}

pub(super) fn readable() -> String {
    let names = Format::ALL.into_iter().filter(|it| it.is_readable()).map(Format::name);
    format!("`--from` can name one of {}", names.collect::<Vec<_>>().join(", "))
}

pub(super) fn signature(text: &str) -> Option<Signature> {
    let text = text[..text.floor_char_boundary(1 << 16)].trim_start();
    let input = Input { name: "", text };
    let line = input.lines().find(|line| !line.starts_with(['%', '#'])).unwrap_or_default();
    let line = line[..line.floor_char_boundary(200)].to_ascii_lowercase();
    let after_bracket = text.get(1..).unwrap_or_default().trim_start();
    let foreign = |kind: &str| Some(Signature::Foreign(kind.to_owned()));
    Some(Signature::Of(match text.as_bytes().first()? {
        _ if matrix_market::has_banner(text) => Format::Mtx,
        _ if line.starts_with("@prefix") || line.starts_with("<http") && line.ends_with(" .") => {
            return foreign("RDF");
        }
        b'<' => return xml(input),
        b'{' if after_bracket.starts_with(['"', '}']) => Format::Json,
        b'[' if after_bracket.starts_with('{') => Format::Json,
        _ if line.starts_with('[') && after_bracket.starts_with(['(', '|', '<', '/']) => {
            Format::Gp2
        }
        _ if ["*vertices", "*network"].iter().any(|it| line.starts_with(it)) => Format::Pajek,
        _ if is_gml(input) => Format::Gml,
        _ if dot::is_dot(input) => Format::Dot,
        _ if line.starts_with("nodedef>") => return foreign("GUESS's GDF"),
        _ if line.starts_with("dl n") && line.contains('=') => return foreign("UCINET's DL"),
        _ if line.starts_with("leda.graph") => return foreign("a LEDA graph"),
        _ if line.starts_with("(tlp") => return foreign("Tulip's TLP"),
        _ if is_dimacs(input) => return foreign("a DIMACS graph"),
        _ => return None,
    }))
}

fn xml(input: Input) -> Option<Signature> {
    let Ok(Some(root)) = Xml::new(input).any_element() else {
        return input
            .text
            .starts_with("<?xml")
            .then(|| Signature::Foreign("XML without a graph".into()));
    };
    let is_declared = ["<?xml", "</", "/>", "=\""].iter().any(|mark| input.text.contains(mark));
    Some(match root.name {
        "graphml" => Signature::Of(Format::Graphml),
        "gexf" => Signature::Of(Format::Gexf),
        "gxl" => Signature::Of(Format::Gxl),
        _ if !is_declared => return None,
        "svg" => Signature::Foreign("an SVG picture".into()),
        "html" | "HTML" => Signature::Foreign("a web page".into()),
        "graph" if root.source.contains("XGMML") => Signature::Foreign("XGMML".into()),
        other => Signature::Foreign(format!("XML with the root `<{}>`", shortened(other))),
    })
}

/// `graph [`, perhaps after lines such as `Creator "…"`, and then a key.
fn is_gml(input: Input) -> bool {
    let mut lines = input.lines().filter(|line| !line.starts_with('#')).take(20);
    let is_preamble =
        |line: &str| line.starts_with(char::is_alphabetic) && !line.contains(['{', '[']);
    let is_graph = |line: &str| line.get(..5).is_some_and(|it| it.eq_ignore_ascii_case("graph"));
    let line =
        lines.find(|line| is_graph(line) || !is_preamble(line)).filter(|line| is_graph(line));
    line.is_some_and(|line| input.text[input.range(line).start + 5..].trim_start().starts_with('['))
}

fn is_dimacs(input: Input) -> bool {
    let line = input.lines().find(|line| *line != "c" && !line.starts_with("c "));
    let words: Vec<_> = line.unwrap_or_default().split_whitespace().take(5).collect();
    matches!(words[..], ["p", "edge" | "sp" | "col" | "max" | "min", _, _])
}

/// CSV or an edge list, if the lines are alike and none is a piece of a script.
pub(super) fn table(text: &str) -> Option<Format> {
    let input = Input { name: "", text };
    let is_cut = text.len() > 1 << 14;
    let mut lines: Vec<&str> =
        input.lines().filter(|line| !line.starts_with(['#', '%'])).take(51).collect();
    lines.truncate(lines.len() - usize::from(is_cut && lines.len() > 1));
    let first_word = lines.first()?.split_whitespace().next()?;
    let is_code = |line: &&str| {
        let is_dictionary = line.contains("{'") || line.ends_with(" {}");
        line.starts_with("//") || line.contains("->") || line.contains(['{', '}']) && !is_dictionary
    };
    let keywords = ["graph", "rule", "program", "use", "expect", "dpo", "atomic", "/*"];
    if keywords.contains(&first_word) || lines.iter().any(is_code) || text.contains('\0') {
        return None;
    }
    let mostly = |holds: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|it| holds(it)).count() > lines.len()
    };
    let has_dictionaries = mostly(&|line| line.ends_with('}'));
    let has_tabs = mostly(&|line| line.contains('\t'));
    let is_commented = text.trim_start().starts_with(['#', '%']);
    let is_csv = match has_tabs {
        true => {
            !is_commented
                && lines.iter().any(|line| line.contains([' ', '"']) || line.contains("\t\t"))
        }
        false => {
            mostly(&|line| line.split_whitespace().take(2).any(|it| it.contains([',', ';', '|'])))
        }
    };
    let width = |line: &str| line.split_whitespace().count();
    let is_numbers = |line: &str| line.split_whitespace().all(|word| word.parse::<f64>().is_ok());
    let is_list =
        mostly(&|line| width(line) > 1 && (width(line) <= 4 || has_tabs || is_numbers(line)));
    if is_csv && !has_dictionaries {
        Some(Format::Csv)
    } else {
        (is_list || has_dictionaries).then_some(Format::Edges)
    }
}
