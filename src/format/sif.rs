//! Cytoscape's Simple Interaction Format: a source, an interaction and targets on each line.

use super::loader::Loader;
use super::options::DEFAULT_LABEL;
use super::value_text;
use crate::diagnostic::Problem;

pub(super) fn read(loader: &mut Loader) -> Result<(), Problem> {
    let input = loader.input;
    loader.warn_if_blank();
    // Where a file has tabs, names may have spaces in them.
    let has_tabs = input.lines().any(|line| line.contains('\t'));
    let chosen = loader.options.delimiter.map(char::from).or(has_tabs.then_some('\t'));
    let wanted = &*loader.options.edge_label;
    let key = loader.key(if wanted == "interaction" { wanted } else { DEFAULT_LABEL });
    let mut entries = Vec::new();
    for line in input.lines() {
        let fields = line.split(|c: char| chosen.map_or(c.is_whitespace(), |it| c == it));
        let mut fields = fields.map(str::trim).filter(|field| !field.is_empty()).peekable();
        let Some(source) = fields.next() else { continue };
        let source = loader.node(source, source)?;
        let Some(interaction) = fields.next() else { continue };
        if fields.peek().is_none() {
            let problem =
                input.error(line, "this line has no target", "a source and an interaction");
            return Err(problem.with_help("pass `--from edges` if a line is a source and a target"));
        }
        let value = value_text::untyped(interaction);
        for target in fields {
            let ends = [source, loader.node(target, target)?];
            entries.push((key.clone(), value.clone()));
            loader.edge_with(ends, &mut entries, target)?;
        }
    }
    Ok(())
}
