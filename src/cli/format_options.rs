//! The options for reading and writing other formats.

use clap::builder::{BoolishValueParser, NonEmptyStringValueParser};
use encoding_rs::Encoding;

use crate::format::{self, DEFAULT_LABEL};

const HEADING: &str = "Graph files";

#[derive(clap::Args)]
pub struct FormatOptions {
    /// The attribute that is a node's label; `id` for its name
    #[arg(long, help_heading = HEADING, value_name = "KEY", default_value = DEFAULT_LABEL, value_parser = NonEmptyStringValueParser::new())]
    node_label: String,
    /// The attribute or column that is an edge's label
    #[arg(long, help_heading = HEADING, value_name = "KEY", default_value = DEFAULT_LABEL, value_parser = NonEmptyStringValueParser::new())]
    edge_label: String,
    /// The encoding of files that are not Unicode, such as windows-1250 or shift_jis
    #[arg(long, help_heading = HEADING, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// What separates a table's cells: one character, `tab` or `space` [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// Whether a table's first row names its columns [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// A table's column of sources, by name or by number from 1 [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    source_column: Option<String>,
    /// A table's column of targets, by name or by number from 1 [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    target_column: Option<String>,
    /// The decimal mark of a table's numbers: `.` or `,` [default: detected]
    #[arg(long, help_heading = HEADING, value_name = "MARK", value_parser = decimal_mark)]
    decimal_mark: Option<char>,
}

impl FormatOptions {
    pub fn resolve(&self) -> format::Options {
        format::Options {
            node_label: self.node_label.clone(),
            edge_label: self.edge_label.clone(),
            encoding: self.encoding,
            delimiter: self.delimiter,
            header: self.header,
            source_column: self.source_column.clone(),
            target_column: self.target_column.clone(),
            decimal_mark: self.decimal_mark,
            ..format::Options::default()
        }
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    format::text::encoding_named(name.as_bytes())
        .ok_or("try one such as utf-8, windows-1252, iso-8859-2, macintosh, shift_jis or gbk")
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" | b" " => Ok(b' '),
        &[mark] if mark.is_ascii_punctuation() && !b"\"'-.".contains(&mark) => Ok(mark),
        _ => Err("give `tab`, `space`, or one punctuation mark that is not a quote, `-` or `.`"),
    }
}

fn decimal_mark(text: &str) -> Result<char, &'static str> {
    text.parse().ok().filter(|mark| matches!(mark, '.' | ',')).ok_or("give `.` or `,`")
}
