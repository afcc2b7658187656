//! Whether two graphs lead to a common one.

use super::generic::Generics;
use super::search::Search;
use super::work::Work;
use crate::graph::Graph;

/// The answer, if so many steps give one.
pub(super) fn join(
    starts: &[Graph; 2],
    generics: Option<&Generics>,
    steps: u64,
    work: &mut Work,
) -> Option<bool> {
    let mut searches = starts.each_ref().map(|start| Search::new(start, generics, steps, work));
    let is_shared = |searches: &[Search; 2], side: usize, state: usize| {
        let code = searches[side].states.get_index(state);
        code.is_some_and(|(code, _)| searches[1 - side].states.contains_key(code))
    };
    if is_shared(&searches, 0, 0) {
        return Some(true);
    }
    for turn in 0..steps {
        if searches.iter().all(Search::is_finished) || work.is_over() {
            break;
        }
        let side = turn as usize % 2;
        let side = if searches[side].is_finished() { 1 - side } else { side };
        if searches[side].advance(work).is_some_and(|new| is_shared(&searches, side, new)) {
            return Some(true);
        }
    }
    searches.iter().all(Search::is_complete).then_some(false)
}
