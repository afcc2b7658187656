//! The host graphs, written as streams so that this process stays small: a child's peak memory is
//! never reported as less than its parent's.

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path;

use fastrand::Rng;

use Shape::*;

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
    /// N nodes, and no edges.
    Points,
    /// N philosophers, with a fork between each two.
    Table,
    /// A random tree from the node labelled 0, and 2N more random edges. Each is labelled with a length.
    Lengths,
    /// The same, with the length as the attribute `km`.
    Roads,
    /// N pages with three links each, most of them to the first few pages.
    Web,
    /// An N by N board with one edge between each two neighbours. A random third of the cells are on.
    Soup,
    /// N films with five actors each, out of N / 2 who come in troupes of ten.
    Films,
}

/// What an edge carries.
#[derive(Clone, Copy)]
pub enum Tag {
    None,
    Word(&'static str),
    Length(u64),
}

type Edges = Box<dyn Iterator<Item = (u64, Tag, u64)>>;

impl Shape {
    pub fn node_count(self, n: u64) -> u64 {
        match self {
            Grid | SeededGrid | Soup => n * n,
            Path | BackPath | Points | Lengths | Roads | Web => n,
            Star => n + 1,
            Triangle => 3,
            Conditionals => 4 * n + 2,
            Table => 2 * n,
            Films => n + n / 2,
        }
    }

    pub fn label(self, n: u64, node: u64) -> String {
        match self {
            Triangle if node == 0 => return n.to_string(),
            Triangle => "0",
            SeededGrid | Star | Lengths | Roads if node == 0 => "0",
            Conditionals if node < 3 * n => ["if", "true", "0"][node as usize % 3],
            Conditionals => ["1", "eval", "user"][(node - 3 * n).min(2) as usize],
            Table => ["think", "free"][node as usize % 2],
            Soup => ["on", "off", "off"][Rng::with_seed(node).fork().usize(..3)],
            Films => ["film", "actor"][usize::from(node >= n)],
            _ => "",
        }
        .to_owned()
    }

    pub fn edges(self, n: u64) -> Edges {
        let (plain, mut rng) = (|source, target| (source, Tag::None, target), Rng::with_seed(n));
        let named = |(source, word, target)| (source, Tag::Word(word), target);
        // The edges of a board that lead so many rows down and columns across.
        let towards = move |(down, across): (u64, i64)| {
            (0..n * (n - down)).filter_map(move |cell| {
                let column = (cell % n).checked_add_signed(across).filter(|&column| column < n)?;
                Some(plain(cell, (cell / n + down) * n + column))
            })
        };
        match self {
            Grid | SeededGrid => Box::new([(0, 1), (1, 0)].into_iter().flat_map(towards)),
            Soup => Box::new([(0, 1), (1, -1), (1, 0), (1, 1)].into_iter().flat_map(towards)),
            Path => Box::new((1..n).map(move |node| plain(node - 1, node))),
            BackPath => Box::new((1..n).map(move |node| plain(node, node - 1))),
            Star => Box::new((1..=n).map(move |leaf| plain(0, leaf))),
            Triangle => {
                Box::new([(0, "left", 1), (0, "right", 2), (1, "base", 2)].into_iter().map(named))
            }
            Conditionals => {
                let branches =
                    |m: u64| [(m, "cond", m + 1), (m, "else", m + 2), (m, "then", m + 3)];
                let users = (3 * n + 1..4 * n + 2).map(move |user| plain(user, 0));
                Box::new((0..n).map(|level| 3 * level).flat_map(branches).map(named).chain(users))
            }
            Points => Box::new(std::iter::empty()),
            Table => {
                let forks = move |p: u64| [(p, "left", p + 1), (p, "right", (p + 3) % (2 * n))];
                Box::new((0..2 * n).step_by(2).flat_map(forks).map(named))
            }
            Lengths | Roads => Box::new((1..3 * n).map(move |edge| {
                let source = rng.u64(..edge.min(n));
                let target = if edge < n { edge } else { (source + rng.u64(1..n)) % n };
                (source, Tag::Length(rng.u64(1..=1_000_000)), target)
            })),
            Web => Box::new(
                (0..3 * n).map(move |link| plain(link / 3, (n as f64 * rng.f64().powi(3)) as u64)),
            ),
            Films => Box::new((0..n).flat_map(move |film| {
                let troupe = n + 10 * rng.u64(..n / 20);
                let mut actors: [u64; 10] = std::array::from_fn(|member| troupe + member as u64);
                rng.shuffle(&mut actors);
                actors.into_iter().take(5).map(move |actor| named((actor, "in", film)))
            })),
        }
    }

    /// As a script. `order` permutes the declarations of the nodes, and so their ids.
    pub fn write_psq(self, n: u64, path: &path::Path, order: impl Fn(u64) -> u64) -> Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        writeln!(out, "graph host {{")?;
        for node in (0..self.node_count(n)).map(&order) {
            match self.label(n, node).as_str() {
                "" => writeln!(out, "  {node}")?,
                label => writeln!(out, "  {node}: {label}")?,
            }
        }
        for (source, tag, target) in self.edges(n) {
            match tag {
                Tag::None => writeln!(out, "  {source} -> {target}"),
                Tag::Word(word) => writeln!(out, "  {source} -{word}-> {target}"),
                Tag::Length(km) if self == Roads => {
                    writeln!(out, "  {source} -{{km: {km}}}-> {target}")
                }
                Tag::Length(length) => writeln!(out, "  {source} -{length}-> {target}"),
            }?;
        }
        writeln!(out, "}}")?;
        out.flush()
    }

    /// For the libraries: the edges with their lengths, and the labels of the nodes.
    pub fn write_tables(self, n: u64, folder: &path::Path) -> Result<()> {
        let mut out = BufWriter::new(File::create(folder.join("edges.txt"))?);
        for (source, tag, target) in self.edges(n) {
            match tag {
                Tag::Length(length) => writeln!(out, "{source} {target} {length}"),
                Tag::None | Tag::Word(_) => writeln!(out, "{source} {target}"),
            }?;
        }
        out.flush()?;
        out = BufWriter::new(File::create(folder.join("labels.txt"))?);
        (0..self.node_count(n)).try_for_each(|node| writeln!(out, "{}", self.label(n, node)))?;
        out.flush()
    }

    /// Without labels, in one of the formats that psq only reads.
    pub fn write_lines(self, n: u64, format: &str, path: &path::Path) -> Result<()> {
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
    pub fn write_gp2(self, n: u64, path: &path::Path) -> Result<()> {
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
