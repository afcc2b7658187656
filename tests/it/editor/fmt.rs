use std::fs;

use crate::common::{Folder, psq_with_input, repo};

const MESSY: &str = "graph é{a->b}\n";
const TIDY: &str = "graph é { a -> b }\n";

#[test]
fn checks_and_then_formats_a_folder() {
    let others = ["notes.txt", ".hidden/c.psq", "target/d.psq"];
    let folder = Folder::with(&[("a.psq", TIDY), ("sub/b.psq", MESSY)]);
    others.iter().for_each(|name| folder.write(name, MESSY));
    let listed =
        folder.psq(&["fmt", "--check", "."]).exits(1).says("2 scripts: 1 would change").out;
    assert!(listed.lines().count() == 1 && listed.ends_with("b.psq\n"), "{listed}");
    assert_eq!(folder.read("sub/b.psq"), MESSY);

    let modified = || fs::metadata(folder.path("a.psq")).unwrap().modified().unwrap();
    let before = modified();
    folder.psq(&["fmt", "."]).exits(0).says("1 changed");
    assert_eq!((folder.read("sub/b.psq").as_str(), modified()), (TIDY, before));
    assert!(others.iter().all(|name| folder.read(name) == MESSY));
    folder.psq(&["fmt", "--check", "."]).exits(0);
}

#[test]
fn leaves_a_broken_script_alone_and_does_the_others() {
    let broken = "graph g{a}\nrule r {";
    let folder = Folder::with(&[("a.psq", broken), ("b.psq", MESSY)]);
    folder
        .psq(&["fmt", "a.psq", "none.psq", "b.psq"])
        .exits(2)
        .says("[syntax]")
        .says("no such file");
    assert_eq!([folder.read("a.psq"), folder.read("b.psq")], [broken, TIDY]);
    Folder::with(&[]).psq(&["fmt", "."]).exits(2).says("no .psq files");
}

#[test]
fn formats_standard_input() {
    let ran = psq_with_input(&["fmt", "-"], MESSY).exits(0);
    assert_eq!([ran.out, ran.err], [TIDY, ""]);
    assert_eq!(psq_with_input(&["fmt", "-"], TIDY).exits(0).out, TIDY);
    psq_with_input(&["fmt", "--check", "-"], MESSY).exits(1);
    assert_eq!(psq_with_input(&["fmt", "-"], "graph {").exits(2).out, "");
}

#[test]
fn keeps_the_encoding() {
    let encoders: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n")).into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        |text| text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encoders {
        folder.write("a.psq", encode(MESSY));
        folder.psq(&["fmt", "a.psq"]).exits(0);
        assert_eq!(fs::read(folder.path("a.psq")).unwrap(), encode(TIDY));
    }
}

#[test]
fn the_manual_and_printed_graphs_are_formatted() {
    let manual = fs::read_to_string(repo("docs/editors.md")).unwrap();
    let script = manual.split("```psq").nth(1).unwrap().split("```").next().unwrap().trim_start();
    psq_with_input(&["fmt", "--check", "-"], script).exits(0);
    let graph = "graph g { a: f(1, \"x y\") -(-3)-> 7 }";
    let printed = psq_with_input(&["run", "-"], graph).exits(0).out;
    psq_with_input(&["fmt", "--check", "-"], &printed).exits(0);
}
