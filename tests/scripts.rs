//! One test for each script: the conformance cases, the further cases and the examples.

#[allow(dead_code)]
#[path = "it/common.rs"]
mod common;

use std::path::PathBuf;

use common::{psq, psq_with_input, repo};
use libtest_mimic::{Arguments, Trial};

struct Script {
    name: String,
    path: String,
    text: String,
}

type Check = fn(&Script);

const FOLDERS: [(&str, Check); 7] = [
    ("tests/conformance", holds),
    ("tests/conformance/temporal", holds),
    ("tests/conformance/refused", is_refused),
    ("tests/conformance/conflicts", has_a_conflict),
    ("tests/conformance/confluence", gets_its_answer),
    ("tests/scripts", holds),
    ("examples", is_an_example),
];

fn main() {
    let mut trials = vec![Trial::test("examples::are_all_listed", || {
        assert_eq!(psq(&["examples"]).exits(0).out.lines().count(), scripts_in("examples").len());
        psq(&["examples", "factorail"]).exits(2).says("did you mean `factorial`?");
        Ok(())
    })];
    for (folder, check) in FOLDERS {
        let (scripts, group) = (scripts_in(folder), folder.trim_start_matches("tests/"));
        assert!(!scripts.is_empty(), "{folder} has no scripts");
        for (name, text) in scripts {
            let title = format!("{}::{name}", group.replace('/', "::"));
            let script = Script { path: format!("{folder}/{name}.psq"), name, text };
            trials.push(Trial::test(title, move || {
                check(&script);
                Ok(())
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

impl Script {
    /// What its first line says after this.
    fn demand(&self, prefix: &str) -> &str {
        self.text.lines().next().unwrap().strip_prefix(prefix).unwrap()
    }
}

/// Every `expect` holds, whichever match is taken.
fn holds(Script { name, path, text }: &Script) {
    let closing = format!("{} passed, 0 failed\n", text.matches("\nexpect ").count());
    assert_eq!(psq(&["test", path]).exits(0).out, closing);
    // These two pin down that `|` takes the leftmost alternative, which a seed undoes.
    if !["programs", "default_main"].contains(&name.as_str()) {
        for seed in ["1", "2", "3"] {
            assert_eq!(psq(&["test", "--seed", seed, path]).exits(0).out, closing);
        }
    }
}

fn is_refused(script: &Script) {
    let (demand, path) = (script.demand("// refused: "), &*script.path);
    let (code, args) = match demand.split_once(" with ") {
        Some((code, flag)) => {
            psq(&["check", path]).exits(0);
            (code, vec!["check", "-q", path, flag])
        }
        None => (demand, vec!["check", "-q", path]),
    };
    let ran = psq(&args).exits(2).says(&format!("error[{code}]"));
    assert_report(&format!("refused_{}", script.name), &ran.err);
}

fn assert_report(name: &str, report: &str) {
    insta::with_settings!({
        snapshot_path => "it/snapshots",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, report);
    });
}

fn has_a_conflict(script: &Script) {
    psq(&["run", &script.path]).exits(2).says("error[conflict]");
}

fn gets_its_answer(script: &Script) {
    let allowed = script.demand("// ").split(':').next().unwrap();
    let ran = psq(&["confluence", &script.path, "--to", "json", "--max-states", "20000"]);
    let json: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let (answer, code) = match json["confluent"].as_bool() {
        Some(true) => ("yes", 0),
        Some(false) => ("no", 1),
        None => ("unknown", 3),
    };
    assert!(allowed.split(" or ").any(|it| it == answer), "the answer is {answer}");
    assert_eq!(json["witness"].is_object(), answer == "no");
    ran.exits(code);
}

/// It holds, is built in, and runs without warnings.
fn is_an_example(script: &Script) {
    holds(script);
    let printed = psq(&["examples", &script.name]).exits(0).out;
    assert!(printed == script.text || script.text.contains(" from \""));
    psq_with_input(&["test", "-q", "-"], &printed).exits(0);
    let ran = psq_with_input(&["run", "-q", "-"], &printed).exits(0);
    assert!(ran.out.starts_with("graph result {\n") && ran.err.is_empty(), "{ran:?}");
}

/// The name and text of each script in a folder of the repository.
pub fn scripts_in(folder: &str) -> Vec<(String, String)> {
    let paths = repo(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let scripts = paths.filter(|path| path.extension().is_some_and(|extension| extension == "psq"));
    let read = |path: PathBuf| {
        (
            path.file_stem().unwrap().to_str().unwrap().to_owned(),
            std::fs::read_to_string(path).unwrap(),
        )
    };
    let mut scripts: Vec<_> = scripts.map(read).collect();
    scripts.sort();
    scripts
}
