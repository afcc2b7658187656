//! The files that the user has given the page.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use psq::{Error, Example, Loader, Script};

/// What reports call the text in the editor.
pub const SCRIPT: &str = "script";

#[derive(Clone, Default)]
pub struct Files(BTreeMap<String, Arc<Vec<u8>>>);

impl Files {
    pub fn add(&mut self, name: String, content: Vec<u8>) {
        self.0.insert(name, content.into());
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// A page has no folders, so a path counts by its last part.
    pub fn loader(&self) -> Loader {
        let files = self.clone();
        Loader::new().resolver(move |path: &Path| {
            let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
            let given = files.0.get(name).map(|content| content.to_vec());
            let missing = || io::Error::new(io::ErrorKind::NotFound, "drop it on the page");
            given.or_else(|| Example::file(name).map(Vec::from)).ok_or_else(missing)
        })
    }

    pub fn script(&self, text: &str) -> Result<Script, Error> {
        self.loader().parse(SCRIPT, text)
    }
}
