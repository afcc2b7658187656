//! All the slides of a run with their pictures, as its page holds them.

use indexmap::IndexSet;
use serde::Serialize;

use super::slides::{Run, Slide, Storyboard, TOO_BIG, View};

pub struct Deck {
    pub slides: Vec<Slide>,
    /// By slide.
    pub views: Vec<Vec<View<usize>>>,
    /// Every distinct SVG element of the views. Most recur from one step to the next.
    pub elements: IndexSet<String>,
    /// The rules that the slides show.
    pub rules: IndexSet<usize>,
    pub notes: Vec<String>,
}

pub fn deck(run: &Run, ending: &str) -> Deck {
    let (board, mut elements) = (Storyboard::new(run, ending), IndexSet::new());
    let mut numbered = |View { caption, frame, elements: own, is_whole }: View<String>| {
        let elements = own.into_iter().map(|one| elements.insert_full(one).0).collect();
        View { caption, frame, elements, is_whole }
    };
    let views: Vec<Vec<_>> = (0..board.slides.len())
        .map(|slide| board.paint(slide, run).into_iter().map(&mut numbered).collect())
        .collect();
    let Storyboard { slides, rules, cut, stage } = board;
    let mut drawn = stage.scenes.iter().zip(&stage.layout().drawings);
    let omissions = [
        (stage.scenes.iter().any(|scene| !scene.is_whole()), TOO_BIG),
        (
            drawn.any(|(scene, drawing)| scene.figure(&stage.style).hidden_labels(drawing) > 0),
            "There is no room for some edge labels; each edge's tooltip has its label.",
        ),
        (
            stage.end.is_none() && !views[views.len() - 1][0].is_whole,
            "The picture of the result is cut down too.",
        ),
    ];
    let omissions = omissions.into_iter().filter(|(is_so, _)| *is_so).map(|(_, note)| note.into());
    Deck { slides, views, elements, rules, notes: cut.into_iter().chain(omissions).collect() }
}

impl Deck {
    /// The slides with their views, for `page.js`.
    pub fn json(&self) -> String {
        #[derive(Serialize)]
        struct Painted<'a> {
            #[serde(flatten)]
            slide: &'a Slide,
            views: &'a [View<usize>],
        }
        let slides =
            self.slides.iter().zip(&self.views).map(|(slide, views)| Painted { slide, views });
        serde_json::to_string(&slides.collect::<Vec<_>>()).expect("plain data")
    }
}
