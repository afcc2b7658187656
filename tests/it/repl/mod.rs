//! The interactive session, `psq matches` and `psq why`.

mod files;
mod language;
mod manual;
mod matches;
mod piped;
#[cfg(unix)]
mod terminal;
mod why;

use crate::common::{Folder, Ran, run_with_input};

const SCRIPT: &str = "graph g { a -> b: cut -> c }
rule split { lhs { n: cut }  keep { n.1-: _;  n.2+: _ }  rhs { n.1;  n.2 } }
rule tick { lhs { n: cut }  rhs { n;  m } }
";

/// Pipes input into a session, which must end well.
#[track_caller]
fn session_in(folder: &Folder, args: &[&str], input: &str) -> Ran {
    run_with_input(&mut folder.command(args), input.as_bytes()).exits(0)
}

/// The same, in a session that starts with [`SCRIPT`].
#[track_caller]
fn session(input: &str) -> Ran {
    session_in(&Folder::with(&[("s.psq", SCRIPT)]), &["s.psq"], input)
}

trait Prints {
    /// Asserts that standard output holds these texts, in this order.
    fn prints(self, texts: &[&str]) -> Self;
}

impl Prints for Ran {
    #[track_caller]
    fn prints(self, texts: &[&str]) -> Ran {
        let mut rest = &self.out[..];
        for text in texts {
            let Some((_, after)) = rest.split_once(text) else {
                panic!("no `{text}` at its place in:\n{}\n{}", self.out, self.err);
            };
            rest = after;
        }
        self
    }
}
