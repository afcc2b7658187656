//! A variable to suggest in advice.

use std::cell::OnceCell;
use std::fmt;
use std::ops::Deref;

use rustc_hash::FxHashSet;

use crate::diagnostic::Place;
use crate::syntax::classify::{Class, Classifier};

/// A variable, question mark included, whose name no variable or label has in an item. Most items need
/// no advice, so it is found when it is first asked for.
pub struct FreshVariable {
    item: Place,
    spelling: OnceCell<String>,
}

impl FreshVariable {
    pub fn within(item: Place) -> Self {
        FreshVariable { item, spelling: OnceCell::new() }
    }

    fn find(&self) -> String {
        let text = &self.item.source.text[..self.item.loc.end];
        let mut classifier = Classifier::default();
        // With a symbol of the same name beside it, the variable would look like a slip.
        let words = classifier
            .solid_lexemes(text, self.item.loc.start)
            .filter(|it| matches!(it.class, Class::Variable | Class::Symbol));
        let taken: FxHashSet<&str> =
            words.map(|it| text[it.loc.range()].trim_start_matches('?')).collect();
        let numbered = (1..).map(|number| format!("x{number}"));
        let mut names = ["x", "y", "z"].map(String::from).into_iter().chain(numbered);
        let name = names.find(|name| !taken.contains(name.as_str()));
        format!("?{}", name.expect("there is no end of names"))
    }
}

impl Deref for FreshVariable {
    type Target = str;

    fn deref(&self) -> &str {
        self.spelling.get_or_init(|| self.find())
    }
}

impl fmt::Display for FreshVariable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}
