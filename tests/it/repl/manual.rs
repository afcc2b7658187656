//! Replays the sessions that the manual shows.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::common::{Folder, repo};

const PROMPT: &str = "psq> ";

/// What is typed and what is printed in a block. An entry goes on while its braces are open.
fn divide(block: &str) -> (String, String) {
    let (mut typed, mut printed, mut open) = (String::new(), String::new(), 0);
    for line in block.lines().filter(|line| !line.starts_with("$ ")) {
        match line.strip_prefix(PROMPT).or((open > 0).then_some(line)) {
            Some(entry) => {
                open = open + entry.matches('{').count() - entry.matches('}').count();
                typed.extend([entry, "\n"]);
            }
            None => printed.extend([line, "\n"]),
        }
    }
    (typed, printed)
}

/// Both streams as a terminal would show them.
fn replay(folder: &Folder, args: &[&str], typed: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut command = folder.command(args);
    command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.spawn().unwrap();
    drop(command);
    child.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    assert!(child.wait().unwrap().success(), "{printed}");
    printed
}

/// Without empty lines and line numbers: a terminal counts the lines of each entry, a pipe all of them.
fn comparable(printed: &str) -> Vec<String> {
    let plain = |line: &str| match (line.split_once("<input>:"), line.split_once(" │")) {
        (Some(_), _) => "<input>".to_owned(),
        (_, Some((margin, rest))) if margin.trim().chars().all(|c| c.is_ascii_digit()) => {
            rest.to_owned()
        }
        _ if line.trim_start_matches('─') == "╯" => String::new(),
        _ => line.trim_end().to_owned(),
    };
    printed.lines().map(plain).filter(|line| !line.is_empty()).collect()
}

/// The blocks of a page are one session, until one begins with `$ psq …` and so starts another.
#[test]
fn every_session_in_the_manual_prints_what_it_shows() {
    let mut replayed = 0;
    let pages = repo("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in pages.filter(|page| page.extension().is_some_and(|it| it == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks =
            text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let mut sessions: Vec<String> = Vec::new();
        for block in blocks.filter(|block| block.lines().any(|line| line.starts_with(PROMPT))) {
            match sessions.last_mut() {
                Some(session) if !block.starts_with("$ ") => *session += block,
                _ => sessions.push(block.to_owned()),
            }
        }
        for session in sessions {
            let folder = Folder::with(&[]);
            for example in repo("examples").read_dir().unwrap().map(Result::unwrap) {
                if let Ok(content) = std::fs::read(example.path()) {
                    folder.write(&format!("examples/{}", example.file_name().display()), content);
                }
            }
            let command = session.lines().next().unwrap().strip_prefix("$ psq");
            let args: Vec<&str> = command.unwrap_or_default().split_whitespace().collect();
            let (typed, shown) = divide(&session);
            let printed = replay(&folder, &args, &typed);
            assert!(
                comparable(&printed) == comparable(&shown),
                "{} should show:\n{printed}",
                page.display()
            );
            replayed += 1;
        }
    }
    assert!(replayed > 0);
}

#[test]
fn the_manual_names_every_command() {
    let page = std::fs::read_to_string(repo("docs/repl.md")).unwrap();
    let help = super::session(":help").out;
    let commands: Vec<&str> = help.lines().filter(|line| line.starts_with(':')).collect();
    assert!(commands.len() > 10);
    for command in commands {
        let name = command.split(' ').next().unwrap();
        assert!(
            page.contains(&format!("| `{name}")) || page.contains(&format!("`, `{name}")),
            "{name}"
        );
    }
}
