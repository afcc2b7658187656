//! Writing a graph. Each way returns warnings of what the format cannot hold.

use std::io::{self, Write};
use std::path::Path;

use super::error::{Diagnostic, Error};
use super::format::{FileOptions, Format};
use super::graph::Graph;
use crate::diagnostic::{Code, Problem};
use crate::format;
use crate::limits::with_room;
use crate::session::{io_problem, write_atomically};

impl Graph {
    /// Writes the graph in the format of the file's extension, by default psq, and returns warnings of
    /// what that format cannot hold. The file is replaced only once the new content is complete.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.write_as(path, None, &FileOptions::default())
    }

    /// As [`Graph::write`], with options, and perhaps in another format than the extension's.
    pub fn write_as(
        &self,
        path: impl AsRef<Path>,
        format: Option<Format>,
        options: &FileOptions,
    ) -> Result<Vec<Diagnostic>, Error> {
        let path = path.as_ref();
        let format = format.or_else(|| Format::of_output(path)).unwrap_or_default();
        let options = FileOptions(options.0.for_file(Some(path)));
        write_atomically(path, |out| self.write_to(out, format, &options))
            .map_err(|error| Error::of([io_problem("write", path, &error)]))
    }

    /// Writes the graph as UTF-8, and returns warnings of what the format cannot hold.
    pub fn write_to(
        &self,
        out: &mut dyn Write,
        format: Format,
        options: &FileOptions,
    ) -> io::Result<Vec<Diagnostic>> {
        if format.0 == format::Format::Svg {
            let picture = self.draw();
            out.write_all(picture.text().as_bytes())?;
            return Ok(picture.warning().into_iter().collect());
        }
        let mut warnings = Vec::new();
        with_room(|| format::write(&self.0, format.0, &options.0, out, &mut warnings))?;
        Ok(Diagnostic::all(warnings))
    }

    /// The text of the graph's file, with warnings of what the format cannot hold.
    pub fn to_text(
        &self,
        format: Format,
        options: &FileOptions,
    ) -> Result<(String, Vec<Diagnostic>), Error> {
        let mut bytes = Vec::new();
        let warnings = self.write_to(&mut bytes, format, options);
        let warnings = warnings
            .map_err(|error| Error::of([Problem::error(Code::Usage, error.to_string())]))?;
        Ok((String::from_utf8(bytes).expect("every format is written as UTF-8"), warnings))
    }
}
