//! The table of commands, and their help.

use super::arguments::{iso, limit, rule_and_number, seed};
use super::call::{Call, parts, path};
use super::context::{Done, Repl};
use crate::diagnostic::{Code, Problem, closest};
use crate::terminal::console::Exit;

/// What Tab offers for an argument.
#[derive(Clone, Copy, PartialEq)]
pub enum Offer {
    Graphs,
    Rules,
    Programs,
    Paths,
    Commands,
    Words(&'static [&'static str]),
}

pub struct Command {
    pub name: &'static str,
    pub arguments: &'static str,
    summary: &'static str,
    details: &'static str,
    /// By argument; the last holds for all later ones.
    pub offers: &'static [&'static [Offer]],
    run: fn(&mut Repl, &Call) -> Done,
}

use Offer::{Commands, Graphs, Paths, Programs, Rules, Words};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "run",
        arguments: "[PROGRAM]",
        summary: "run a program on the current graph; by default `main`",
        details: "The program is any text such as `grow^3; tidy!`. Without a `main`,\nall rules run until none matches. Ctrl-C keeps the graph so far.",
        offers: &[&[Rules, Programs]],
        run: |repl, call| repl.run(call.text),
    },
    Command {
        name: "step",
        arguments: "[RULE [N]]",
        summary: "take one step, and say what it did",
        details: "RULE may be `r(3)` or `all r`. N picks from the list of `:matches`.\nWith no rule, each `:step` takes the next step of `main`.",
        offers: &[&[Rules], &[]],
        run: |repl, call| match call.words()[..] {
            [] => repl.step_main(),
            _ => rule_and_number(repl, call).and_then(|(rule, number)| repl.step(&rule, number)),
        },
    },
    Command {
        name: "matches",
        arguments: "RULE [N]",
        summary: "list a rule's matches, numbered",
        details: "At most N are listed; by default 50.\n`#2` is the second of several edges with the same ends.",
        offers: &[&[Rules], &[]],
        run: |repl, call| {
            rule_and_number(repl, call)
                .and_then(|(rule, most)| repl.matches(&rule, most.unwrap_or(50)))
        },
    },
    Command {
        name: "why",
        arguments: "[RULE]",
        summary: "say why a rule has no match",
        details: "It shows the nearest partial match, and what stopped it.\nJust after a run that failed, it looks at the moment of that failure.",
        offers: &[&[Rules], &[]],
        run: |repl, call| match (!call.words().is_empty()).then(|| call.rule()).transpose()? {
            None => repl.why(None),
            Some((rule, None)) => repl.why(Some(&rule)),
            Some(_) => Err(call.misused()),
        },
    },
    Command {
        name: "undo",
        arguments: "",
        summary: "take back the last command that changed anything",
        details: "Definitions and loads can be undone as well as steps and runs.",
        offers: &[],
        run: |repl, _| repl.undo(),
    },
    Command {
        name: "redo",
        arguments: "",
        summary: "take back an `:undo`",
        details: "",
        offers: &[],
        run: |repl, _| repl.redo(),
    },
    Command {
        name: "show",
        arguments: "[NAME [--as FORM]]",
        summary: "print the current graph, or a graph, rule or program",
        details: "A big graph is abridged. A rule's FORM is `span`, `clone` or `normal`.",
        offers: &[
            &[Graphs, Rules, Programs],
            &[Words(&["--as"])],
            &[Words(&["span", "clone", "normal"])],
            &[],
        ],
        run: |repl, call| match call.words()[..] {
            [] => repl.show_current(),
            _ if call.text.ends_with(')') => repl.show(repl.rule(call.text)?.name()),
            [name] => repl.show(name),
            [name, "--as", form] | ["--as", form, name] => repl.show_as(name, form),
            [name, flag] if flag.starts_with("--as=") => repl.show_as(name, &flag["--as=".len()..]),
            _ => Err(call.misused()),
        },
    },
    Command {
        name: "list",
        arguments: "",
        summary: "list the graphs, rules and programs",
        details: "",
        offers: &[],
        run: |repl, _| repl.list(),
    },
    Command {
        name: "host",
        arguments: "NAME|FILE",
        summary: "make a graph the current one",
        details: "Rewriting never changes a declared graph, so this also starts afresh.\nA file's format is that of its extension.",
        offers: &[&[Graphs, Paths]],
        run: |repl, call| repl.switch_to(&call.path()?, None),
    },
    Command {
        name: "draw",
        arguments: "[NAME] [FILE]",
        summary: "draw the current graph, or a graph or rule",
        details: "FILE ends in .svg or .dot.\n`:draw FILE.html` writes a page that steps through the last run.",
        offers: &[&[Graphs, Rules, Paths], &[Paths]],
        run: |repl, call| match call.words()[..] {
            [] => repl.draw(None, None),
            [file] if file.contains(['.', '/']) => repl.draw(None, Some(path(file))),
            [name] => repl.draw(Some(name), None),
            [name, file] => repl.draw(Some(name), Some(path(file))),
            _ => Err(call.misused()),
        },
    },
    Command {
        name: "load",
        arguments: "FILE",
        summary: "add a script's definitions, or a graph file's graph",
        details: "Its first graph becomes the current one.",
        offers: &[&[Paths]],
        run: |repl, call| repl.load_path(&call.path()?),
    },
    Command {
        name: "reload",
        arguments: "",
        summary: "read the loaded files again",
        details: "The current graph starts afresh.\nWhat was typed stays, unless a file declares the same name.",
        offers: &[],
        run: |repl, _| repl.reload(),
    },
    Command {
        name: "save",
        arguments: "FILE",
        summary: "write the session as a script, or the graph by extension",
        details: "The script needs no other file, and its first graph is the current one.\nA FILE in .json, .dot, .graphml, .csv or another format gets just that graph.",
        offers: &[&[Paths]],
        run: |repl, call| repl.save(&call.path()?),
    },
    Command {
        name: "open",
        arguments: "[context|derived|glued|FILE]",
        summary: "open up the last step: D, the derived rule or a picture",
        details: "A step is two squares, L <- K -> R over G <- D -> H.\nThe derived rule is the bottom row, and FILE.svg gets the whole diagram.\n`glued` is the top row, which for `all`, `each` and `~` is glued from the parts.",
        offers: &[&[Words(&["context", "derived", "glued"]), Paths], &[]],
        run: |repl, call| match call.words()[..] {
            [] => repl.open("context"),
            [part] => repl.open(part),
            _ => Err(call.misused()),
        },
    },
    Command {
        name: "explore",
        arguments: "[PROGRAM] [--until RULE | --check FORMULA]",
        summary: "follow every choice, and say how the program can end",
        details: "`--until` finds a shortest way to a graph that the rule matches.\n`--check` asks whether every run satisfies a formula, such as `always not @final`.\nThe current graph stays as it is.",
        offers: &[&[Rules, Programs, Words(&["--until", "--check"])]],
        run: |repl, call| match (call.flag("--check"), call.flag("--until")) {
            (Some((_, "")), _) | (None, Some((_, ""))) => Err(call.misused()),
            (Some((program, _)), _) if program.contains("--until") => Err(call.misused()),
            (Some((program, formula)), _) => repl.explore(program, None, Some(formula)),
            (None, Some((program, rule))) => repl.explore(program, Some(rule), None),
            (None, None) => repl.explore(call.text, None, None),
        },
    },
    Command {
        name: "confluence",
        arguments: "[RULE…]",
        summary: "say whether the order of rules matters, on every host",
        details: "Without rules it asks about all that have no parameters.\n`:limit states` bounds the search.",
        offers: &[&[Rules], &[Rules], &[Rules], &[Rules], &[Rules], &[Rules]],
        run: |repl, call| repl.confluence(&call.rules()),
    },
    Command {
        name: "iso",
        arguments: "[A] B [--attributes]",
        summary: "say whether two graphs are isomorphic",
        details: "Each is a name or a file. A is by default the current graph.\nAttributes count only with `--attributes`.",
        offers: &[&[Graphs, Paths, Words(&["--attributes"])]],
        run: iso,
    },
    Command {
        name: "seed",
        arguments: "[N|off]",
        summary: "draw matches and alternatives at random, reproducibly",
        details: "",
        offers: &[&[Words(&["off"])], &[]],
        run: seed,
    },
    Command {
        name: "limit",
        arguments: "[steps|size|states N|off]",
        summary: "bound runs, graphs and explorations",
        details: "`off` brings back the default.",
        offers: &[&[Words(&["steps", "size", "states"])], &[Words(&["off"])], &[]],
        run: limit,
    },
    Command {
        name: "help",
        arguments: "[COMMAND]",
        summary: "list the commands, or say more on one",
        details: "",
        offers: &[&[Commands], &[]],
        run: help,
    },
    Command {
        name: "quit",
        arguments: "",
        summary: "leave; so does Ctrl-D",
        details: "",
        offers: &[],
        run: |_, _| Err(Exit::Success),
    },
];

const ALIASES: [(&str, &str); 3] = [("h", "help"), ("?", "help"), ("exit", "quit")];

const FIRST_STEPS: [&str; 3] = [
    "graph g { a -> b: cut -> c }",
    "rule split { lhs { n: cut }  keep { n.1-: _;  n.2+: _ }  rhs { n.1;  n.2 } }",
    ":step split",
];

pub fn starting_with(word: &str) -> impl Iterator<Item = &'static Command> {
    COMMANDS.iter().filter(move |command| command.name.starts_with(word))
}

/// The command that a line names, in full or by a beginning that no other has.
pub fn named_by(line: &str) -> Option<&'static Command> {
    let (word, _) = parts(line);
    let word = ALIASES.iter().find(|(alias, _)| *alias == word).map_or(word, |(_, name)| name);
    let mut candidates = starting_with(word);
    candidates.next().filter(|_| candidates.next().is_none())
}

fn find(line: &str, repl: &Repl) -> Done<&'static Command> {
    named_by(line).ok_or_else(|| {
        let (word, _) = parts(line);
        let text = line.trim().trim_start_matches(':');
        let mut meant: Vec<&str> = starting_with(word).map(|command| command.name).collect();
        meant.retain(|_| !word.is_empty());
        if meant.is_empty() {
            meant.extend(closest(word, COMMANDS.iter().map(|command| command.name)));
        }
        let help = match meant[..] {
            _ if word == "check" => "a formula is checked by `:explore --check FORMULA`".into(),
            _ if !word.is_empty() && repl.state.script.program(text).is_ok() => {
                format!("to run it, type `:run {text}`")
            }
            [] => "`:help` lists the commands".into(),
            _ => format!("did you mean `:{}`?", meant.join("` or `:")),
        };
        let message = format!("there is no command `:{word}`");
        repl.fail(Problem::error(Code::UnknownName, message).with_help(help))
    })
}

pub fn dispatch(repl: &mut Repl, line: &str) -> Done {
    let command = find(line, repl)?;
    let call = Call::new(command.name, command.arguments, parts(line).1.trim(), repl.console);
    if command.arguments.is_empty() && !call.words().is_empty() {
        return Err(call.misused());
    }
    (command.run)(repl, &call)
}

fn help(repl: &mut Repl, call: &Call) -> Done {
    let palette = repl.palette;
    let usage = |Command { name, arguments, .. }: &Command| {
        format!("{} {arguments}", palette.command(&format!(":{name}")))
    };
    if let Some(word) = call.words().first() {
        let command = find(word, repl)?;
        let text =
            format!("{}\n{}\n{}", usage(command).trim_end(), command.summary, command.details);
        return repl.print(text.trim_end().replace('\n', "\n  "));
    }
    repl.print("Type a graph, a rule, a program or an `expect` as in a script. For example:\n")?;
    FIRST_STEPS.iter().try_for_each(|line| repl.print(format!("  {}", palette.highlight(line))))?;
    repl.print("")?;
    for command in COMMANDS {
        const COLUMN: usize = 22;
        let gap = match COLUMN.checked_sub(command.name.len() + command.arguments.len() + 3) {
            Some(room) => " ".repeat(room + 1),
            None => format!("\n{:COLUMN$}", ""),
        };
        repl.print(format!("{}{gap}{}", usage(command), command.summary))?;
    }
    repl.print("\nTab completes, Ctrl-R searches the history, and Ctrl-C stops a run.")
}
