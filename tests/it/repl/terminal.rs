//! The session through a real pseudo-terminal.

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use super::SCRIPT;
use crate::common::Folder;

const UP: &str = "\x1b[A";
/// The line editor turns bracketed paste on whenever it begins to read.
const READING: &str = "\x1b[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn start(folder: &Folder, args: &[&str]) -> Terminal {
        let mut command = folder.command(args);
        command.env("TERM", "xterm").env_remove("NO_COLOR").env_remove("PSQ_HISTORY");
        command.env("XDG_STATE_HOME", folder.path("state"));
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.sees(READING).sees("psq> ");
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Types, presses Enter, and waits for a text and then for the next prompt.
    #[track_caller]
    fn enters(&mut self, keys: &str, text: &str) -> &mut Self {
        self.types(keys).types("\r").sees(text).sees(READING)
    }

    fn leaves(&mut self) {
        self.types("\x04").0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
    }
}

fn folder() -> Folder {
    Folder::with(&[("s.psq", SCRIPT), ("some data/roads.edges", "a b\n")])
}

#[test]
fn lines_typed_ahead_are_not_lost() {
    Terminal::start(&folder(), &[])
        .enters("graph one { a }\rgraph two { a; b }", "graph two: 2 nodes")
        .leaves();
}

#[test]
fn an_item_of_several_lines_is_one_entry_of_a_lasting_history() {
    let folder = folder();
    Terminal::start(&folder, &[]).enters("graph h {\r a -> b\r}", "graph h: 2 nodes").leaves();
    assert!(folder.read("state/psq/history").contains("graph h {"));
    Terminal::start(&folder, &[]).enters(UP, "graph h: 2 nodes, 1 edge").leaves();
}

#[test]
fn tab_completes_commands_names_and_paths() {
    Terminal::start(&folder(), &["s.psq"])
        .enters(":mat\tsp\t", "1. n=b")
        .enters(":run skip;ti\t^9", "9 steps")
        .enters("prog\t p { spl\t }", "program p\r\n")
        .enters(":host so\tr\t", "roads.edges: 2 nodes")
        .enters("graph r from \"so\tr\t\"", "graph r: 2 nodes")
        .leaves();
}

#[test]
fn ctrl_c_stops_a_run_or_drops_an_entry_and_keeps_the_session() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder, &["s.psq"]);
    terminal.enters("rule idle { lhs { n } rhs { n } }", "changes nothing");
    for _ in 0..3 {
        // The progress line shows that the run is under way.
        terminal
            .types(":run tick; idle!\r")
            .sees(" edges, ")
            .types("\x03")
            .sees("interrupted")
            .sees(READING);
    }
    terminal.types("graph half {\r").sees("Ctrl-C").types("\x03").sees(READING);
    terminal.enters(":list", "rewritten: 6 nodes").enters(":undo", "5 nodes").leaves();
}

#[test]
fn what_is_typed_is_coloured_unless_colour_is_off() {
    let folder = folder();
    Terminal::start(&folder, &[])
        .types("rule")
        .sees("\x1b[35mrule")
        .types("\x03")
        .sees(READING)
        .leaves();
    let mut plain = Terminal::start(&folder, &["--color", "never"]);
    let shown = plain.types("graph g { a }\r").0.exp_string("1 node").unwrap();
    assert!(!shown.contains("\x1b[35m"), "{shown:?}");
}

#[test]
fn a_paste_may_hold_items_in_any_order_and_commands() {
    let paste = format!("\x1b[200~program main {{ split }}\n\n{SCRIPT}:run\n:why split\x1b[201~");
    Terminal::start(&folder(), &[]).enters(&paste, "no node of the host is labelled cut").leaves();
}

#[test]
fn a_faulty_script_can_be_mended_and_reloaded() {
    let folder = Folder::with(&[("s.psq", "graph g { a -> }")]);
    let mut terminal = Terminal::start(&folder, &["s.psq"]);
    folder.write("s.psq", SCRIPT);
    terminal.enters(":reload", "1 graph, 2 rules").leaves();
}
