//! Damaged files are refused with a report or read, and whatever is read can be written.
//! `PSQ_FUZZ_ROUNDS` sets how long to look.

use fastrand::Rng;

use super::*;
use crate::format::Layout;

const DOT: &str = r#"strict digraph "G" { charset=latin1; node [shape=record]; edge [key=1]
  subgraph cluster_a { rank=same; a:p:n -> {b c} [label=<<b>x</b>>, w=1.5] } /* c */
  "d\"" + "e" [label="f(\"x\", -1, ())", psq_type=literal]; a, b -> subgraph cluster_a {} [label="\l&#9;"] }"#;
const GRAPHML: &str = r#"<!DOCTYPE g [<!ENTITY e "x">]><graphml><key id="k" attr.name="label" attr.type="int">
  <default>1</default></key><key id="psq_type"/><data key="k"><r/></data><graph edgedefault="undirected"><desc>d</desc>
  <node id="a"><data key="k">f(1)</data><data key="psq_type">literal</data><port name="p"/>
  <graph><node id="b"><data key="k"><y:Label Text="&lt;"/><![CDATA[x]]></data></node></graph></node>
  <edge id="e" source="a" target="b" directed="true" sourceport="p"/></graph></graphml>"#;
const JSON: &str = r#"{"directed": false, "graph": {"a": [1]}, "nodes": [{"id": [1, 2], "x": NaN},
  {"id": "\u00e9", "label": {"term": "f", "args": [1.5e3, null]}}], "links": [{"source": 0, "target": "é", "key": 0}]}"#;
const SAMPLES: &[(Format, &str)] = &[
    (Format::Gml, super::gml::SAMPLE),
    (Format::Gexf, super::xml::GEXF),
    (Format::Gxl, super::xml::GRGEN),
    (Format::Pajek, super::lines::PAJEK),
    (Format::Cytoscape, super::json::CYTOSCAPE),
    (
        Format::Mtx,
        "%%MatrixMarket matrix coordinate real skew-symmetric\n% c\n3 3 2\n2 1 1.5\n3 1 -2\n",
    ),
    (Format::Sif, "a pp b c\nd\n"),
    (Format::Csv, ",a,b\na,0,1\nb,2,0\n"),
    (Format::Nodes, "name:ID(P),age:int,:LABEL\na,1,x\n"),
    (Format::Dot, DOT),
    (Format::Graphml, GRAPHML),
    (Format::Graphml, super::graphml::YED),
    (Format::Json, JSON),
    (Format::Csv, "Title\n\nSource;Target;Label;Type\r\n\"a\"\"\";'=b;1,5;Undirected\nb;c\n"),
    (Format::Csv, "1,2,\"x\"\n2,3,1.5,z\n"),
    (Format::Edges, "# undirected\na b 1\n\"c\\u{20}\"\td {'label': 'x\\x41', 'p': [1]}\ne\n"),
    (Format::Gp2, "[ <1, 2> | (0(R), 1:\"a\" # red <1.5, -2>) (1, empty) | (0, 0, 1, -3) ] // c"),
];

fn damaged(rng: &mut Rng, sample: &str) -> Vec<u8> {
    let mut bytes = sample.as_bytes().to_vec();
    for _ in 0..rng.u8(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        let from = rng.usize(..sample.len());
        let inserted: Vec<u8> = match rng.u8(..12) {
            0 => vec![rng.u8(..)],
            1 => ["é", "\u{feff}", "\u{a0}", "😀", "\r", "\0"][rng.usize(..6)].into(),
            2 => {
                bytes.truncate(end);
                Vec::new()
            }
            3..6 => vec![rng.u8(32..127)],
            6..10 => sample.bytes().skip(from).take(rng.usize(..30)).collect(),
            _ => Vec::new(),
        };
        bytes.splice(start..if rng.bool() { start } else { end }, inserted);
    }
    bytes
}

fn random_options(rng: &mut Rng) -> Options {
    if rng.u8(..4) > 0 {
        return Options::default();
    }
    let mut pick = |choices: &[&str]| choices[rng.usize(..choices.len())].to_owned();
    Options {
        node_label: pick(&["label", "id", "x"]),
        edge_label: pick(&["label", "source", "key", "4"]),
        source_column: Some(pick(&["", "2", "9", "label"])).filter(|it| !it.is_empty()),
        header: [None, Some(true), Some(false)][rng.usize(..3)],
        delimiter: [None, Some(b'\t'), Some(b' '), Some(b',')][rng.usize(..4)],
        decimal_mark: [None, Some(','), Some('.')][rng.usize(..3)],
        layout: [None, Some(Layout::Matrix), Some(Layout::Adjacency), Some(Layout::Triples)]
            [rng.usize(..4)],
        ..Options::default()
    }
}

fn check(format: Format, bytes: &[u8], options: &Options) -> bool {
    let Ok((graph, _)) = try_read(format, bytes, options) else { return false };
    for target in two_way() {
        let written = write(&graph, target).0;
        let (again, _) = try_read(target, &written, &Options::default())
            .unwrap_or_else(|report| panic!("{written}\n{report}"));
        assert_eq!(again.edge_count(), graph.edge_count(), "{written}");
    }
    true
}

#[test]
fn damaged_files_never_panic() {
    let rounds = std::env::var("PSQ_FUZZ_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    for &(format, sample) in SAMPLES {
        assert!(check(format, sample.as_bytes(), &Options::default()), "{sample}");
        for seed in 0..rounds {
            let mut rng = Rng::with_seed(seed);
            let (bytes, options) = (damaged(&mut rng, sample), random_options(&mut rng));
            let outcome = std::panic::catch_unwind(|| check(format, &bytes, &options));
            assert!(outcome.is_ok(), "{format:?} {options:?}\nb\"{}\"", bytes.escape_ascii());
        }
    }
}
