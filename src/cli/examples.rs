//! `psq examples`.

use crate::diagnostic::{Code, Problem, did_you_mean};
use crate::terminal::console::{Console, Ending, Exit};

macro_rules! examples {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../examples/", $name, ".psq")))),*] };
}

/// Each example's name and text, in the order in which to read them.
const EXAMPLES: &[(&str, &str)] = examples! {
    "if_then_else" "cloning" "sharing" "sqpo" "spo" "dpo" "hpo" "star_cloning"
    "ferryman" "mutual_exclusion" "not_confluent" "standby" "factorial" "shortest_paths" "strong_components" "sierpinski" "busy_beaver"
};

#[derive(clap::Args)]
pub struct Args {
    /// The example to print
    name: Option<String>,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let Some(name) = args.name else {
        console.print(|out| {
            EXAMPLES.iter().try_for_each(|(name, text)| writeln!(out, "{name:18} {}", title(text)))
        })?;
        console.summarize("\nTo run one: psq examples if_then_else | psq run -");
        return Ok(Exit::Success);
    };
    let name = name.strip_suffix(".psq").unwrap_or(&name);
    let Some((_, text)) = EXAMPLES.iter().find(|(known, _)| *known == name) else {
        let help = did_you_mean(name, EXAMPLES.iter().map(|&(name, _)| name))
            .unwrap_or_else(|| "`psq examples` lists them".into());
        return Err(console.fail(
            Problem::error(Code::UnknownName, format!("there is no example called `{name}`"))
                .with_help(help),
        ));
    };
    console.print(|out| out.write_all(text.as_bytes())).map(|()| Exit::Success)
}

/// An example's first line, which is a comment that says what it shows.
fn title(text: &str) -> &str {
    text.lines().next().unwrap_or_default().trim_start_matches("// ")
}
