//! `psq fmt`.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::api::{Diagnostic, format_script_file};
use crate::diagnostic::{plural, printable};
use crate::lsp::scripts_below;
use crate::session::{STANDARD_INPUT, io_problem, write_atomically};
use crate::terminal::console::{Console, Ending, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// Scripts; folders, with all scripts in and below them; or `-` to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: name the scripts that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args, console: &Console) -> Ending {
    let (mut scripts, mut problems) = (Vec::new(), Vec::new());
    for path in &args.paths {
        match path.is_dir() && !is_input(path) {
            true => scripts.extend(scripts_below(path, &mut problems)),
            false => scripts.push(path.clone()),
        }
    }
    let problems = Diagnostic::all(problems);
    console.report(&problems);
    if scripts.is_empty() {
        return Err(console.usage(
            "there are no .psq files there",
            "name the scripts, or a folder that holds them",
        ));
    }
    let (mut changed, mut failed) = (0, 0);
    for path in &scripts {
        match format_file(path, args.check, console) {
            Ok(is_changed) => changed += usize::from(is_changed),
            Err(_) => failed += 1,
        }
    }
    if !scripts.iter().all(|path| is_input(path)) {
        let verb = if args.check { "would change" } else { "changed" };
        let errors = if failed > 0 { format!(", {failed} with errors") } else { String::new() };
        console.summarize(format!("{}: {changed} {verb}{errors}", plural(scripts.len(), "script")));
    }
    Ok(match (failed + problems.len(), changed) {
        (1.., _) => Exit::Error,
        (0, 1..) if args.check => Exit::No,
        _ => Exit::Success,
    })
}

fn is_input(path: &Path) -> bool {
    path == Path::new(STANDARD_INPUT)
}

/// Whether the layout differs from the file's.
fn format_file(path: &Path, only_check: bool, console: &Console) -> Result<bool, Exit> {
    let name = if is_input(path) { "<standard input>".into() } else { path.to_string_lossy() };
    let old = read(path).map_err(|error| console.fail(io_problem("read", path, &error)))?;
    let new = console.warned(format_script_file(&name, &old))?;
    match (only_check, new != old) {
        (true, true) => console.print(|out| writeln!(out, "{}", printable(&name)))?,
        (false, _) if is_input(path) => console.print(|out| out.write_all(&new))?,
        (false, true) => write_atomically(path, |out| out.write_all(&new))
            .map_err(|error| console.fail(io_problem("write", path, &error)))?,
        (_, false) => {}
    }
    Ok(new != old)
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if is_input(path) {
        io::stdin().lock().read_to_end(&mut bytes).map(|_| bytes)
    } else if path.metadata()?.is_file() {
        std::fs::read(path)
    } else {
        Err(io::Error::other("it is not an ordinary file; for a pipe, use `-`"))
    }
}
