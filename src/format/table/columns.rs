//! Finding a table's columns by their names.

use unicode_normalization::UnicodeNormalization;

use crate::format::Options;

/// The usual names of an edge's ends, the likeliest first.
const END_NAMES: [[&str; 2]; 17] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["startid", "endid"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["tail", "head"],
];

/// A name without its case, spaces and punctuation.
pub(super) fn folded(name: &str) -> String {
    name.nfc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The column with this very name, or else with one like it.
pub(super) fn find(names: &[&str], wanted: &str) -> Option<usize> {
    let like = folded(wanted);
    let exact = names.iter().position(|name| *name == wanted);
    exact.or_else(|| names.iter().position(|name| !like.is_empty() && folded(name) == like))
}

/// The column that `--source-column 2` stands for.
pub(super) fn numbered(choice: &str) -> Option<usize> {
    choice.parse::<usize>().ok()?.checked_sub(1)
}

/// The columns of the source and the target, if this row is a header that names them.
pub(super) fn named_ends(names: &[&str], options: &Options) -> Option<[usize; 2]> {
    let chosen = [&options.source_column, &options.target_column].map(Option::as_deref);
    END_NAMES.iter().find_map(|usual| {
        let named = [0, 1].map(|end| {
            find(names, chosen[end].filter(|it| numbered(it).is_none()).unwrap_or(usual[end]))
        });
        let [source, target] = [0, 1].map(|end| chosen[end].and_then(numbered).or(named[end]));
        named[0].and(named[1]).and(Some([source?, target?]))
    })
}
