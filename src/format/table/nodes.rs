//! A table of nodes, alone or beside a file of edges.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::Notation;
use super::columns::{self, Columns};
use super::sample::{Sample, TITLE_ROWS, texts};
use crate::diagnostic::{Code, Problem};
use crate::format::input::{listed, shortened};
use crate::format::loader::Loader;
use crate::format::options::DEFAULT_LABEL;
use crate::graph::{Graph, Label, Name, NodeId, merged_attributes};

/// The usual titles of the column of names, the likeliest first.
const ID_NAMES: [&str; 7] = ["id", "nodeid", "node", "vertex", "name", "key", "nodename"];

/// Reads the table. The names in `edges`, if those are given, settle what its header does not.
pub fn read(loader: &mut Loader, edges: Option<&Graph>) -> Result<(), Problem> {
    let (samples, options) = (Sample::of_csv(loader), loader.options);
    if samples.iter().any(Sample::is_blank) {
        loader.warn_if_blank();
        return Ok(());
    }
    let known: FxHashSet<Name> =
        edges.iter().flat_map(|it| it.nodes().map(|node| it.name(node))).collect();
    let Found { sample, start, has_header, id } = find(samples, &known, loader)?;
    let header = has_header.then(|| &sample.rows[start][..]);
    let mut rows = sample.readers[start + usize::from(has_header)].clone();
    let (notation, titles) = (Notation::new(options, &rows), texts(header.unwrap_or_default()));
    let mut columns = Columns::new(&titles, notation, loader);
    let wanted = &options.node_label;
    let mut label = columns::find(&columns.names(), wanted).or(columns::numbered(wanted));
    if header.is_none() && wanted == DEFAULT_LABEL {
        label = Some(usize::from(id == 0));
    }
    // Edges name a node by its id space too, where the id alone would be two nodes.
    let prefix =
        titles.get(id).and_then(|title| columns::id_space(title)).map(|it| format!("{it}:"));
    let prefix = prefix
        .filter(|it| known.iter().any(|name| name.text().starts_with(it)))
        .unwrap_or_default();
    let (mut row, mut entries) = (Vec::new(), Vec::new());
    while rows.next(&mut row)? {
        if !columns::is_under(header, &row, loader)? {
            continue;
        }
        let Some(name) = row.get(id).filter(|cell| !cell.text.is_empty()) else {
            let problem = loader.input.error(row[0].at, "this row has no id", "here");
            return Err(
                problem.with_help("fill it in, or name the right column with `--id-column`")
            );
        };
        let node = loader.declare(&[&prefix, notation.unguarded(&name.text)].concat(), name.at)?;
        let mut own = Label::None;
        for (column, cell) in row.iter().enumerate() {
            if Some(column) == label && wanted != "id" {
                let value = columns.value(column, cell, loader);
                own = value.map(|it| loader.label_of(it, &mut entries)).unwrap_or_default();
            } else if column != id {
                entries.extend(columns.entry(column, cell, loader));
            }
        }
        loader.set(node, own, &mut entries, name.at)?;
    }
    rows.warn_of_doubts(loader);
    Ok(())
}

struct Found<'a> {
    sample: Sample<'a>,
    start: usize,
    has_header: bool,
    /// The column of names.
    id: usize,
}

fn find<'a>(
    mut samples: Vec<Sample<'a>>,
    known: &FxHashSet<Name>,
    loader: &mut Loader<'a>,
) -> Result<Found<'a>, Problem> {
    let (options, chosen) = (loader.options, loader.options.id_column.as_deref());
    let number = chosen.and_then(columns::numbered);
    let named = |titles: &[&str]| match chosen.filter(|_| number.is_none()) {
        Some(choice) => columns::find(titles, choice),
        None => columns::find(titles, ID_NAMES[0])
            .or(columns::neo4j(titles, "ID"))
            .or_else(|| ID_NAMES.iter().find_map(|name| columns::find(titles, name))),
    };
    // The widest comes first, and of those as wide the comma.
    samples.reverse();
    samples.sort_by_key(|sample| !sample.score());
    let titled = (0..TITLE_ROWS).find_map(|start| {
        samples.iter().enumerate().find_map(|(which, sample)| {
            let row = sample.rows.get(start)?;
            let is_below_titles = sample.rows[..start].iter().all(|title| title.len() < row.len());
            Some((which, start, named(&texts(row)).filter(|_| is_below_titles)?))
        })
    });
    let mut sample = samples.swap_remove(titled.map_or(0, |it| it.0));
    let start = titled.map_or(0, |it| it.1);
    let Some(first) = sample.rows.get(start) else {
        return Err(sample.failure.take().expect("a sample without rows is blank or failed"));
    };
    let is_known = |text: &str| known.contains(&Name::new(text));
    let hits = |column: usize| {
        sample.rows[start..]
            .iter()
            .filter(|row| row.get(column).is_some_and(|it| is_known(&it.text)))
            .count()
    };
    let likeliest = (0..first.len()).rev().max_by_key(|&column| hits(column)).unwrap_or(0);
    let id = match (number, titled, chosen) {
        (Some(column), ..) => column,
        (None, Some((.., column)), _)
            if chosen.is_some()
                || hits(column) > 0
                || hits(likeliest) == 0
                || columns::id_space(&first[column].text).is_some() =>
        {
            column
        }
        (None, None, Some(choice)) => {
            let message = format!("the table has no column `{}`", shortened(choice));
            let help =
                format!("give a number from 1, or a name in the header: {}", listed(texts(first)));
            return Err(loader.input.error(first[0].at, message, "in this row").with_help(help));
        }
        _ => {
            if titled.is_some() || hits(likeliest) == 0 && first.len() > 1 {
                let help = "name the column with `--id-column`";
                loader.warn(
                    "this column is taken for the names of the nodes",
                    first[likeliest].at,
                    help,
                );
            }
            likeliest
        }
    };
    let is_node = first.get(id).is_some_and(|cell| is_known(&cell.text));
    let has_header = titled.is_some() || options.header.unwrap_or(!is_node);
    if has_header && titled.is_none() && options.header.is_none() {
        let help = "pass `--header yes` if it is one, or `--header no` if it is a node";
        loader.warn("the first row is taken for a header", first[0].at, help);
    }
    Ok(Found { sample, start, has_header, id })
}

/// The graph `edges`, with the nodes of the table `file` first and with what that says of them.
pub fn join(edges: Graph, mut nodes: Graph, file: &str, warnings: &mut Vec<Problem>) -> Graph {
    let listed_nodes: FxHashMap<Name, NodeId> =
        nodes.nodes().map(|it| (nodes.name(it), it)).collect();
    let (mut image, mut missing) = (vec![NodeId::default(); edges.node_bound()], Vec::new());
    for old in edges.nodes() {
        let name = edges.name(old);
        let node = listed_nodes.get(&name).copied().unwrap_or_else(|| {
            missing.extend((missing.len() < 40).then(|| name.text()));
            nodes.add_node(name.clone(), Label::None)
        });
        if nodes.node_label(node).is_none() {
            nodes.set_node_label(node, edges.node_label(old).clone());
        }
        let rows = [nodes.attributes(node).shared(), edges.attributes(old).shared()];
        nodes.set_attributes(node, merged_attributes(rows.iter().flatten()));
        image[old.index()] = node;
    }
    for old in edges.edges() {
        let [source, target] = edges.ends(old).map(|end| image[end.index()]);
        let edge = nodes.add_edge(source, target, edges.edge_label(old).clone());
        nodes.set_attributes(edge, edges.attributes(old).shared());
    }
    if !missing.is_empty() {
        let message =
            format!("`{file}` has no row for {}", listed(missing.iter().map(String::as_str)));
        let help = "such nodes are added; if the names are in another column, pass `--id-column`";
        warnings.push(Problem::warning(Code::Format, message).with_help(help));
    }
    nodes.header = edges.header;
    nodes
}
