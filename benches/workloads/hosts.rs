//! The host graphs, written as streams so that this process stays small: a child's peak memory is
//! never reported as less than its parent's.

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// N by N, with edges to the right and down.
    Grid,
    /// The same, with the label 0 in one corner.
    SeededGrid,
    Path,
    /// A path whose edges run against the order of its nodes.
    BackPath,
    /// A hub labelled 0 with N leaves.
    Star,
    /// One triangle that is to divide N times.
    Triangle,
    /// N nested conditionals, with N users and one `eval` pointing at the outermost.
    Conditionals,
}

type Edges = Box<dyn Iterator<Item = (u64, &'static str, u64)>>;

impl Shape {
    pub fn node_count(self, n: u64) -> u64 {
        match self {
            Shape::Grid | Shape::SeededGrid => n * n,
            Shape::Path | Shape::BackPath => n,
            Shape::Star => n + 1,
            Shape::Triangle => 3,
            Shape::Conditionals => 4 * n + 2,
        }
    }

    fn label(self, n: u64, node: u64) -> String {
        match self {
            Shape::Triangle if node == 0 => return n.to_string(),
            Shape::Triangle => "0",
            Shape::SeededGrid | Shape::Star if node == 0 => "0",
            Shape::Conditionals if node < 3 * n => ["if", "true", "0"][node as usize % 3],
            Shape::Conditionals => ["1", "eval", "user"][(node - 3 * n).min(2) as usize],
            _ => "",
        }
        .to_owned()
    }

    pub fn edges(self, n: u64) -> Edges {
        match self {
            Shape::Grid | Shape::SeededGrid => {
                let right = (0..n * n)
                    .filter(move |node| node % n < n - 1)
                    .map(|node| (node, "", node + 1));
                Box::new(right.chain((0..n * n - n).map(move |node| (node, "", node + n))))
            }
            Shape::Path => Box::new((1..n).map(|node| (node - 1, "", node))),
            Shape::BackPath => Box::new((1..n).map(|node| (node, "", node - 1))),
            Shape::Star => Box::new((1..=n).map(|leaf| (0, "", leaf))),
            Shape::Triangle => {
                Box::new([(0, "left", 1), (0, "right", 2), (1, "base", 2)].into_iter())
            }
            Shape::Conditionals => {
                let branches =
                    |m: u64| [(m, "cond", m + 1), (m, "else", m + 2), (m, "then", m + 3)];
                let users = (3 * n + 1..4 * n + 2).map(|user| (user, "", 0));
                Box::new((0..n).map(|level| 3 * level).flat_map(branches).chain(users))
            }
        }
    }

    /// As a script. `order` permutes the declarations of the nodes, and so their ids.
    pub fn write_psq(self, n: u64, path: &Path, order: impl Fn(u64) -> u64) -> Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        writeln!(out, "graph host {{")?;
        for node in (0..self.node_count(n)).map(&order) {
            match self.label(n, node).as_str() {
                "" => writeln!(out, "  {node}")?,
                label => writeln!(out, "  {node}: {label}")?,
            }
        }
        for (source, label, target) in self.edges(n) {
            writeln!(
                out,
                "  {source} {}{label}-> {target}",
                if label.is_empty() { "" } else { "-" }
            )?;
        }
        writeln!(out, "}}")?;
        out.flush()
    }

    /// Without labels, in one of the formats that psq only reads.
    pub fn write_lines(self, n: u64, format: &str, path: &Path) -> Result<()> {
        let (mut out, nodes) = (BufWriter::new(File::create(path)?), self.node_count(n));
        match format {
            "pajek" => writeln!(out, "*Vertices {nodes}\n*Arcs")?,
            "mtx" => {
                writeln!(out, "%%MatrixMarket matrix coordinate pattern general")?;
                writeln!(out, "{nodes} {nodes} {}", self.edges(n).count())?;
            }
            _ => {}
        }
        let between = if format == "sif" { " pp " } else { " " };
        for (source, _, target) in self.edges(n) {
            writeln!(out, "{}{between}{}", source + 1, target + 1)?;
        }
        out.flush()
    }

    /// As a GP 2 host graph without labels, which is what the GP 2 programs start from.
    pub fn write_gp2(self, n: u64, path: &Path) -> Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        writeln!(out, "[")?;
        (0..self.node_count(n)).try_for_each(|node| writeln!(out, "({node}, empty)"))?;
        writeln!(out, "|")?;
        for (edge, (source, _, target)) in self.edges(n).enumerate() {
            writeln!(out, "({edge}, {source}, {target}, empty)")?;
        }
        writeln!(out, "]")?;
        out.flush()
    }
}
