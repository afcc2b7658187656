//! Films, through the public library.

use psq::{Film, Options, Script};

const COUNTDOWN: &str = "graph g { n: 3 }  graph long { n: 600 }
    rule down { lhs { n: ?k } where ?k > 0  rhs { n: (?k - 1) } }";

fn film(script: &Script, host: &str, program: &str) -> Film {
    let mut film = Film::new(script, &script.graph(host).unwrap());
    film.run(&script.program(program).unwrap(), &Options::default());
    film
}

/// The title of each slide, with the count at that moment.
fn story(film: &Film) -> Vec<String> {
    let count = |moment| film.graph(moment).unwrap().node("n").unwrap().label();
    let tell = |(moment, slide): (usize, psq::Slide)| {
        format!("{}{} {}", slide.title(), if slide.is_undone() { "?" } else { "" }, count(moment))
    };
    film.slides().iter().enumerate().map(tell).collect()
}

#[test]
fn it_goes_on_by_hand_from_any_moment() {
    let (script, options) = (Script::parse(COUNTDOWN).unwrap(), Options::default());
    let run = film(&script, "g", "if down then down");
    assert_eq!(
        story(&run),
        ["Start 3", "Step 1: down? 2", "Undo 1 step 3", "Step 2: down 2", "Result 2"]
    );

    let mut film = run.until(1).unwrap();
    let step = script.rule("down").unwrap().step_at(film.end(), "", 0, &options).unwrap();
    film.push(&step.unwrap());
    assert_eq!(story(&film), ["Start 3", "Step 1: down 2", "Step 2: down 1"]);
    assert_eq!(story(&run.until(4).unwrap()), story(&run)[..4]);
}

#[test]
fn a_long_run_keeps_its_beginning_and_its_result() {
    let script = Script::parse(COUNTDOWN).unwrap();
    let run = film(&script, "long", "down!");
    assert_eq!(story(&run)[500..], ["Step 500: down 100", "Result 0"]);
    assert_eq!(story(&run.until(501).unwrap()), ["Start 0"]);
}
