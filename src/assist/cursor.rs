//! What stands around a cursor. Text that is being typed seldom parses, so this reads lexemes.

use indexmap::IndexSet;

use crate::diagnostic::Loc;
use crate::syntax::classify::{Class, Classifier, Inside, Lexeme, Slot};
use crate::syntax::keywords::Group;
use crate::syntax::scan::{self, Kind};
use crate::syntax::spelling::continues_word;

pub struct Cursor<'a> {
    /// The part of a name that comes before the cursor.
    pub typed: Loc,
    /// The state before that part, and the last word or sign.
    pub state: Classifier,
    pub previous: &'a str,
    /// Where the comment or the string starts that the cursor is in.
    pub enclosed: Option<usize>,
    /// The nodes, edges and variables of its item, but for those of nested patterns that it is not in.
    pub locals: Vec<(Class, &'a str)>,
    /// The labels and keys of the whole text that are words.
    pub words: IndexSet<(Class, &'a str)>,
}

impl<'a> Cursor<'a> {
    pub fn at(text: &'a str, offset: usize) -> Cursor<'a> {
        let (state, locals, words) = Default::default();
        let mut cursor = Cursor {
            typed: typed_before(text, offset),
            state,
            previous: "",
            enclosed: None,
            locals,
            words,
        };
        let (mut classifier, mut nested, mut at) = (Classifier::default(), Nested::default(), 0);
        let (mut is_reached, mut is_past_item) = (false, false);
        loop {
            classifier.recover(text, at);
            let next = scan::tokens(text, at).next();
            if !is_reached
                && next.is_none_or(|token| {
                    token.loc.start >= cursor.typed.start || encloses(text, token, offset)
                })
            {
                cursor.enclosed = next
                    .filter(|&token| encloses(text, token, offset))
                    .map(|token| token.loc.start);
                (cursor.state, is_reached) = (classifier.clone(), true);
                nested = Nested { open: Vec::new(), around_cursor: classifier.frames().len() };
            }
            let Some(Lexeme { class, loc }) = classifier.read(text, at) else { return cursor };
            let spelling = &text[loc.range()];
            at = loc.end;
            if !is_reached && class != Class::Comment && !spelling.starts_with(['\n', '\r']) {
                cursor.previous = spelling;
            }
            match class {
                _ if (loc.start..=loc.end).contains(&offset)
                    && loc.start >= cursor.typed.start
                    && class != Class::Other => {}
                Class::Keyword if Group::Item.find(spelling).is_some() && is_reached => {
                    is_past_item = true
                }
                Class::Keyword if Group::Item.find(spelling).is_some() => {
                    (cursor.locals, nested) = Default::default()
                }
                Class::Symbol | Class::Key if spelling != "_" => {
                    _ = cursor.words.insert((class, spelling))
                }
                _ if is_past_item => {}
                Class::Node | Class::Edge | Class::Variable => {
                    cursor.locals.push((class, spelling))
                }
                _ => nested.follow(
                    &classifier,
                    (class == Class::Keyword).then_some(spelling),
                    &mut cursor.locals,
                ),
            }
        }
    }
}

/// The queries, `each`s and `unless`es whose names are to be forgotten when they end.
#[derive(Default)]
struct Nested {
    /// Each with its depth in brackets, whether it is an `unless`, and how many names came before it.
    open: Vec<(usize, bool, usize)>,
    /// How many of the open brackets hold the cursor. Their names stay.
    around_cursor: usize,
}

impl Nested {
    /// Forgets the names of the patterns that the last lexeme has ended.
    fn follow<T>(&mut self, classifier: &Classifier, keyword: Option<&str>, names: &mut Vec<T>) {
        let (depth, top) = (classifier.frames().len(), classifier.top());
        let starts_section =
            keyword.is_some_and(|word| word != "where" && Group::Section.find(word).is_some());
        let has_ended = |&mut (open, is_unless, _): &mut (usize, bool, usize)| {
            depth < open || (is_unless && depth == open && starts_section)
        };
        while let Some((.., before)) = self.open.pop_if(has_ended) {
            names.truncate(before);
        }
        self.around_cursor = self.around_cursor.min(depth);
        let is_unless = keyword == Some("unless");
        let is_query = matches!(top.inside, Inside::Arguments(Some(_))) && top.slot != Slot::Node;
        let is_new =
            depth > self.around_cursor && self.open.last().is_none_or(|&(open, ..)| open < depth);
        if is_unless || (is_new && (is_query || top.inside == Inside::Rule { is_each: true })) {
            self.open.push((depth, is_unless, names.len()));
        }
    }
}

/// Whether the token is a comment or a string, and the offset inside it.
fn encloses(text: &str, scan::Token { kind, loc }: scan::Token, offset: usize) -> bool {
    let is_open =
        matches!(kind, Kind::OpenString | Kind::OpenComment) || text[loc.start..].starts_with("//");
    (is_open || matches!(kind, Kind::String | Kind::Comment))
        && loc.start < offset
        && offset < loc.end + usize::from(is_open)
}

/// The name that ends at an offset, with its `?`, its `@` or the original that it is a copy of.
fn typed_before(text: &str, end: usize) -> Loc {
    let before = text[..end].trim_end_matches(|c| continues_word(c) || matches!(c, '\'' | '.'));
    let start = end - text[before.len()..end].trim_start_matches('.').len();
    Loc::new(text[..start].strip_suffix(['?', '@']).map_or(start, str::len), end)
}
