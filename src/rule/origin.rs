//! Where the parts of a rule came from.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::diagnostic::Place;

/// Where a part was written, unless psq made it. It has no bearing on meaning, so all origins are equal.
#[derive(Clone, Default)]
pub struct Origin(pub Option<Place>);

impl From<Place> for Origin {
    fn from(place: Place) -> Origin {
        Origin(Some(place))
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Origin) -> bool {
        true
    }
}

impl Eq for Origin {}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_ref().map(|place| place.loc.range()).fmt(f)
    }
}
