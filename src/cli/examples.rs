//! `psq examples`.

use crate::api::Example;
use crate::diagnostic::{Code, Problem, did_you_mean};
use crate::terminal::console::{Console, Ending, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// The example to print, or a file that one reads
    name: Option<String>,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let Some(name) = args.name else {
        console.print(|out| {
            Example::all().try_for_each(|it| writeln!(out, "{:18} {}", it.name(), it.title()))
        })?;
        console.summarize("\nTo run one: psq examples if_then_else | psq run -");
        return Ok(Exit::Success);
    };
    let name = name.strip_suffix(".psq").unwrap_or(&name);
    let example = Example::all().find(|example| example.name() == name).map(Example::text);
    let Some(text) = example.or_else(|| Example::file(name).map(Into::into)) else {
        let help = did_you_mean(name, Example::all().map(Example::name))
            .unwrap_or_else(|| "`psq examples` lists them".into());
        return Err(console.fail(
            Problem::error(Code::UnknownName, format!("there is no example called `{name}`"))
                .with_help(help),
        ));
    };
    console.print(|out| out.write_all(text.as_bytes())).map(|()| Exit::Success)
}
