//! Events on their way from the thread that reads to the one that builds.

use super::assemble::{Event, Sink};
use crate::graph::Name;

/// Memory is slow to pass between cores, so a numbered node, the usual event, takes just one word.
#[derive(Default)]
pub struct Batch {
    /// Twice the number, plus one after an arrow; or [`OTHER`].
    words: Vec<u32>,
    others: Vec<Event>,
}

const OTHER: u32 = u32::MAX;
const NUMBERS: u64 = OTHER as u64 / 2;

impl Batch {
    /// An empty batch, with room for a little more than this one has.
    pub fn successor(&self) -> Batch {
        let [words, others] = self.mark().map(|length| length + length / 8);
        Batch { words: Vec::with_capacity(words), others: Vec::with_capacity(others) }
    }

    #[inline]
    pub fn mark(&self) -> [usize; 2] {
        [self.words.len(), self.others.len()]
    }

    pub fn go_back_to(&mut self, [words, others]: [usize; 2]) {
        self.words.truncate(words);
        self.others.truncate(others);
    }

    /// Gives the events to a sink in order, for as long as it takes them and `has_room` for so many.
    #[inline]
    pub fn pour<S: Sink>(
        self,
        sink: &mut S,
        has_room: impl Fn(&mut S, usize) -> bool,
    ) -> Option<()> {
        const AT_ONCE: usize = 256;
        let mut others = self.others.into_iter();
        for words in self.words.chunks(AT_ONCE) {
            has_room(sink, AT_ONCE).then_some(())?;
            for &word in words {
                match word {
                    OTHER => sink.take(others.next()?)?,
                    _ => sink.take_numbered(word / 2, word % 2 == 1)?,
                }
            }
        }
        has_room(sink, 0).then_some(())
    }
}

impl Sink for Batch {
    #[inline(always)]
    fn take(&mut self, event: Event) -> Option<()> {
        match event {
            Event::Start(Name::Number(number @ ..NUMBERS)) => {
                self.take_numbered(number as u32, false)
            }
            Event::Next(Name::Number(number @ ..NUMBERS)) => {
                self.take_numbered(number as u32, true)
            }
            other => {
                self.others.push(other);
                self.words.push(OTHER);
                Some(())
            }
        }
    }

    #[inline(always)]
    fn take_numbered(&mut self, number: u32, follows_arrow: bool) -> Option<()> {
        self.words.push(2 * number + u32::from(follows_arrow));
        Some(())
    }
}
