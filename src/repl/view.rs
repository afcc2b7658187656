//! Printing what the session holds.

use unicode_width::UnicodeWidthStr;

use super::context::{Done, Repl};
use crate::api::Graph;
use crate::check::Script;
use crate::diagnostic::{Code, Problem, did_you_mean, printable};
use crate::explain::effect;
use crate::rule::Program;
use crate::session::{abridged, size};
use crate::terminal::console::Exit;

/// `:show` prints so many statements of a graph.
const MOST_SHOWN: usize = 100;
/// A graph of up to so many nodes plus edges is printed whenever it changes.
const SMALL: u64 = 40;

impl Repl<'_> {
    pub(super) fn print_code(&self, code: &str) -> Done {
        self.print(self.palette.highlight(&printable(code.replace("\r\n", "\n").trim_end())))
    }

    /// Prints the start of a long text.
    pub(super) fn print_abridged(&self, code: &str, advice: &str) -> Done {
        let Some((end, _)) = code.trim_end().match_indices('\n').nth(2 * MOST_SHOWN) else {
            return self.print_code(code);
        };
        self.print_code(&code[..end])?;
        self.print(format!("… and more; {advice}"))
    }

    pub(super) fn print_result(&self, graph: &Graph) -> Done {
        match graph.0.size() <= SMALL {
            true => self.print_if_small(&format!("{}: ", size(&graph.0)), graph),
            false => self.print(size(&graph.0)),
        }
    }

    pub(super) fn print_if_small(&self, prefix: &str, graph: &Graph) -> Done {
        if graph.0.size() > SMALL {
            return Ok(());
        }
        self.print(format!("{prefix}{}", self.palette.highlight(&abridged(&graph.0, MOST_SHOWN))))
    }

    fn show_graph(&self, name: &str, graph: &Graph) -> Done {
        self.print_code(&format!("graph {name} {}", abridged(&graph.0, MOST_SHOWN)))
    }

    pub(super) fn show_current(&self) -> Done {
        self.host()?;
        self.state.current.iter().try_for_each(|current| {
            self.show_graph(&current.own_name(self.state.checked()), &current.graph)
        })
    }

    pub(super) fn show(&self, name: &str) -> Done {
        let script = self.state.checked();
        let (graph, program) = (script.graphs.get(name), script.programs.get(name));
        match (graph, program, name) {
            (None, None, "main") => return self.print_code(&default_main(script)),
            (None, None, "current") => return self.show_current(),
            (None, None, _) => return Err(self.no_such_name(name)),
            _ => {}
        }
        graph
            .into_iter()
            .try_for_each(|graph| self.show_graph(name, &Graph(graph.value.clone())))?;
        program.into_iter().try_for_each(|declared| self.print_code(declared.place.text()))
    }

    pub(super) fn no_such_name(&self, name: &str) -> Exit {
        let script = self.state.checked();
        let names = script.graphs.keys().chain(script.programs.keys()).map(String::as_str);
        let help =
            did_you_mean(name, names).unwrap_or_else(|| "`:list` shows what there is".into());
        let message = format!("there is no graph, rule or program called `{name}`");
        self.fail(Problem::error(Code::UnknownName, message).with_help(help))
    }

    pub(super) fn list(&self) -> Done {
        let script = self.state.checked();
        let with_parameters = |name: &String| {
            let parameters = script.parameters(&script.programs[name].value);
            let parameters: Vec<String> =
                parameters.iter().map(|it| format!("?{}", it.as_str())).collect();
            if parameters.is_empty() {
                name.clone()
            } else {
                format!("{name}({})", parameters.join(", "))
            }
        };
        let mut rows: Vec<(&str, String, String)> = Vec::new();
        rows.extend(
            script.graphs.iter().map(|(name, it)| ("graph", name.clone(), size(&it.value))),
        );
        rows.extend(
            script.rules().map(|(_, rule)| ("rule", with_parameters(&rule.name), effect(rule))),
        );
        rows.extend(script.programs.iter().filter_map(|(name, it)| {
            let Program::Call(call) = &it.value else { return None };
            let about = if script.rule_set.programs[call.callee].is_atomic { "atomic" } else { "" };
            Some(("program", with_parameters(name), about.to_owned()))
        }));
        let width = rows.iter().map(|(_, name, _)| name.width()).max().unwrap_or(0);
        for (kind, name, about) in &rows {
            let (kind, gap) =
                (self.palette.keyword(&format!("{kind:7}")), " ".repeat(width - name.width()));
            self.print(format!("{kind} {name}{gap}  {about}").trim_end())?;
        }
        match &self.state.current {
            Some(current) => {
                let is_fresh = current.start.is(&current.graph);
                let how = if is_fresh { "" } else { ", rewritten" };
                let name = printable(&current.name);
                self.print(format!("the current graph is {name}{how}: {}", size(&current.graph.0)))
            }
            None if rows.is_empty() => self.print("nothing is defined yet; `:help` shows how"),
            None => Ok(()),
        }
    }
}

/// The `main` of a script that declares none, spelled out.
pub fn default_main(script: &Script) -> String {
    let own = script.default_rules().map(|rule| &*script.rule_set.rules[rule].name);
    match own.collect::<Vec<_>>()[..] {
        [] => "program main { skip }".into(),
        ref rules => format!("program main {{ ({})! }}", rules.join(" | ")),
    }
}
