//! A session as one script.

use std::io::{self, Write};

use indexmap::IndexSet;

use super::state::State;
use super::view::default_main;
use crate::api::{Diagnostic, FileOptions, Format, Graph};
use crate::diagnostic::{Code, Place, Problem};
use crate::explain::joined;
use crate::format::psq;
use crate::graph::{Item, Symbol};
use crate::syntax::scan::solid_tokens;

/// Every definition in full, so that the script needs no other file.
pub fn write_script(state: &State, out: &mut dyn Write) -> io::Result<()> {
    let script = state.checked();
    let mut graphs: Vec<_> = script.graphs.iter().collect();
    match &state.current {
        Some(current) if current.is_declared(script) => {
            graphs.sort_by_key(|(name, _)| **name != current.name)
        }
        Some(current) => {
            psq::write(&current.graph.0, &current.own_name(script), out)?;
            writeln!(out)?;
        }
        None => {}
    }
    for (name, graph) in graphs {
        let text = graph.place.text();
        out.write_all(comment_above(&graph.place).as_bytes())?;
        if is_from_file(text) {
            psq::write(&graph.value, name, out)?;
            writeln!(out)?;
        } else {
            writeln!(out, "{text}\n")?;
        }
    }
    for declared in script.programs.values() {
        writeln!(out, "{}{}\n", comment_above(&declared.place), declared.place.text())?;
    }
    // The default `main` leaves out the rules of used files, which are now the script's own.
    if !script.declares_main()
        && script.rules().any(|(_, rule)| !script.programs[&rule.name].is_own)
    {
        writeln!(out, "{}\n", default_main(script))?;
    }
    state
        .expects
        .iter()
        .try_for_each(|place| writeln!(out, "{}{}", comment_above(place), place.text()))
}

/// The lines of `//` comments directly above an item.
fn comment_above(place: &Place) -> String {
    let before = place.source.text[..place.loc.start].trim_end_matches([' ', '\t']);
    let is_comment = |line: &&str| line.trim_start().starts_with("//") && !line.contains('\r');
    let lines = before.lines().rev().take_while(|line| before.ends_with('\n') && is_comment(line));
    let lines: Vec<&str> = lines.collect();
    lines.iter().rev().flat_map(|line| [line.trim_start(), "\n"]).collect()
}

fn is_from_file(declaration: &str) -> bool {
    let third = solid_tokens(declaration, 0).nth(2);
    third.is_some_and(|token| &declaration[token.loc.range()] == "from")
}

/// Warnings about the graphs that [`write_script`] spells out for the first time.
pub fn lost_in_script(state: &State) -> Vec<Diagnostic> {
    let script = state.checked();
    let read = script.graphs.values().filter(|graph| is_from_file(graph.place.text()));
    let current = state.current.iter().filter(|current| !current.is_declared(script));
    let graphs = read.map(|it| Graph(it.value.clone())).chain(current.map(|it| it.graph.clone()));
    let (mut warnings, mut keys) = (Vec::<Diagnostic>::new(), IndexSet::new());
    for graph in graphs {
        let lost = graph.write_to(&mut io::sink(), Format::default(), &FileOptions::default());
        warnings.extend(lost.into_iter().flatten());
        let store = &graph.0;
        let items = store.nodes().map(Item::from).chain(store.edges().map(Item::from));
        keys.extend(
            items.flat_map(|item| store.attributes(item).labels()).map(|(key, _)| key.clone()),
        );
    }
    warnings.dedup_by(|a, b| a.0.message == b.0.message);
    let help = "`:save FILE.json` or `:save FILE.graphml` keeps all of the current graph";
    warnings.iter_mut().for_each(|warning| warning.0.help = Some(help.into()));

    keys.retain(|key| !script.spelled_keys.contains(&Symbol::new(key)));
    if !keys.is_empty() && !state.expects.is_empty() {
        let keys = joined(keys.iter().map(|key| format!("`{key}`")).collect());
        let message = format!("the saved script spells out {keys}, so its `expect`s compare more");
        let help = "add those attributes to the graphs after `gives`";
        warnings.push(Diagnostic(Problem::warning(Code::Lossy, message).with_help(help)));
    }
    warnings
}
