//! Names that a script can hold, for the items of any rule.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::words::is_word;
use crate::syntax::literal::continues_word;

/// The names in use in one rule.
#[derive(Clone, Default)]
pub struct Names {
    taken: HashSet<String>,
    /// The last number tried after each stem.
    numbers: HashMap<String, usize>,
}

impl Names {
    /// Takes the name if it is a word and is free.
    pub fn claim(&mut self, name: &str) -> bool {
        is_word(name) && self.taken.insert(name.to_owned())
    }

    /// A free word for each wish. Wishes that can be met are met first.
    pub fn words<'a>(&mut self, wishes: impl Iterator<Item = &'a str>) -> Vec<String> {
        let met: Vec<(&str, bool)> = wishes.map(|wish| (wish, self.claim(wish))).collect();
        let word = |(wish, met): (&str, bool)| if met { wish.to_owned() } else { self.word(wish) };
        met.into_iter().map(word).collect()
    }

    /// A free word that is like the wish.
    pub fn word(&mut self, wish: &str) -> String {
        let letters: String =
            wish.chars().map(|c| if continues_word(c) { c } else { '_' }).collect();
        let stem = if is_word(&letters) { letters } else { format!("n{letters}").nfc().collect() };
        if self.claim(&stem) { stem } else { self.numbered(format!("{stem}_")) }
    }

    /// The stem and the next number that makes it free.
    pub fn numbered(&mut self, stem: String) -> String {
        let number = self.numbers.entry(stem.clone()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Names for the copies of the item that the rule calls `was` and the text calls `original`.
    pub fn copies(&mut self, was: &str, original: &str, wishes: &[&str]) -> Vec<String> {
        let mut bare_is_free = true;
        let mut name = |wish: &&str| {
            let suffix = wish.strip_prefix(was).and_then(|rest| rest.strip_prefix('.'));
            let is_number = |text: &str| text.parse::<u32>().is_ok() && !text.starts_with('+');
            if let Some(suffix) = suffix.filter(|suffix| is_word(suffix) || is_number(suffix)) {
                let name = format!("{original}.{suffix}");
                if self.taken.insert(name.clone()) {
                    return name;
                }
            } else if std::mem::take(&mut bare_is_free) {
                return original.to_owned();
            }
            self.numbered(format!("{original}."))
        };
        wishes.iter().map(&mut name).collect()
    }
}
