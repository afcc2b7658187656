//! The scripts and commands in the README and the manual do what they say.

use crate::common::{Folder, psq, repo};

/// The name and text of each page.
fn pages() -> Vec<(String, String)> {
    let docs = repo("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([repo("README.md")]);
    paths
        .map(|path| (path.to_str().unwrap().to_owned(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// The fenced blocks whose first line starts with a tag, each with the rest of that line.
fn blocks<'a>(page: &'a str, tag: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(tag)?.split_once('\n'))
}

/// A page's `psq` blocks form one script, which can read the files of `examples/`. A block tagged
/// `psq CODE` stands alone, and gets that code.
#[test]
fn scripts_check_and_their_expects_hold() {
    let mut passed = 0;
    for (name, page) in pages() {
        let script: String = blocks(&page, "psq")
            .filter(|(code, _)| code.is_empty())
            .map(|(_, text)| text)
            .collect();
        let folder = Folder::with(&[("page.psq", &script)]);
        for file in repo("examples").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let (name, bytes) =
                (file.file_name().unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
            folder.write(name, &bytes);
            folder.write(&format!("examples/{name}"), &bytes);
        }
        let expects = script.lines().filter(|line| line.starts_with("expect ")).count();
        let ran = folder.psq(&["test", "-q", "page.psq"]);
        assert!(ran.code == 0 && ran.err.is_empty(), "{name}: {}", ran.err);
        assert_eq!(ran.out, format!("{expects} passed, 0 failed\n"), "{name}");
        passed += expects;
        for (code, text) in blocks(&page, "psq ") {
            folder.write("page.psq", text);
            folder.psq(&["check", "page.psq"]).says(&format!("[{code}]"));
        }
    }
    assert!(passed >= 10, "only {passed} expects were found");
}

/// The reader is told to put all of its blocks into one file, and to run its commands beside that.
#[test]
fn the_tutorial_works_as_it_is_written() {
    let page = std::fs::read_to_string(repo("docs/tutorial.md")).unwrap();
    let tour: String = blocks(&page, "psq").map(|(_, text)| text).collect();
    let roads = psq(&["examples", "roads.csv"]).exits(0).out;
    assert_eq!(blocks(&page, "csv").next().unwrap().1, roads);
    let folder = Folder::with(&[("tour.psq", &tour), ("roads.csv", &roads)]);
    folder.psq(&["test", "tour.psq"]).exits(0);
    for command in blocks(&page, "sh").flat_map(|(_, text)| text.lines()) {
        let args: Vec<&str> = command.split(' ').skip(1).collect();
        folder.psq(&args).exits(i32::from(args[0] == "why"));
    }
    assert_eq!(
        folder.read("routes.svg"),
        std::fs::read_to_string(repo("docs/img/dijkstra.svg")).unwrap()
    );
}

#[test]
fn the_readme_shows_what_its_command_prints() {
    let readme = std::fs::read_to_string(repo("README.md")).unwrap();
    let command =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let printed = psq(&command.split('#').next().unwrap().split_whitespace().collect::<Vec<_>>())
        .exits(0)
        .out;
    assert!(readme.contains(&printed), "{printed}");
}

#[test]
fn links_lead_somewhere() {
    for (name, page) in pages() {
        let prose: String = page.split("```").step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(
                std::path::Path::new(&name).with_file_name(target).exists(),
                "{name} links to {target}"
            );
        }
    }
}
