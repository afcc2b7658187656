//! The warning for an output file whose extension promises what it will not hold.

use std::path::Path;

use crate::api::Format;
use crate::diagnostic::{Code, Problem, closest};

/// The extensions of files that other programs would not open if they held psq text.
const FOREIGN: &str = "png jpg jpeg gif bmp webp tif tiff eps ps pdf xls xlsx ods doc docx odt ppt pptx \
    parquet feather arrow yaml yml toml jsonl ndjson js py pkl pickle npy npz mat rds h5 hdf5 db sqlite \
    sql zip tar bz2 xz zst 7z svgz tex tikz mmd mermaid puml drawio ttl rdf owl nt cypher tgf lgf ncol \
    gdf tlp xgmml gephi graph6 g6 dimacs";

/// For a file that gets psq text by default. `advice` says how to ask for one of some formats.
pub fn misnamed(path: &Path, advice: impl FnOnce(String) -> String) -> Option<Problem> {
    let extension =
        path.extension().filter(|_| Format::of_output(path).is_none())?.to_str()?.to_lowercase();
    let names = || Format::all().filter(|format| format.0.is_writable()).map(Format::name);
    // Short words are all near one another: `.out` is no slip for `.dot`.
    let meant = closest(&extension, names().filter(|name| name.len() > 3));
    let help = match meant {
        Some(meant) => format!("did you mean `.{meant}`? Else {}", advice(meant.into())),
        None if Format::of_path(path).is_some()
            || FOREIGN.split(' ').any(|other| other == extension) =>
        {
            advice(Vec::from_iter(names()).join(", "))
        }
        None => return None,
    };
    let message = format!("psq writes no `.{extension}`, so `{}` gets psq text", path.display());
    Some(Problem::warning(Code::Usage, message).with_help(help))
}
