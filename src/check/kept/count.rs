//! K from the multiplicities of a `clone` block.

use super::interface::{Interface, KeptItem, Sides};
use crate::check::block::{Block, BlockItem};
use crate::check::report::{Report, suggest};
use crate::check::section::Section;
use crate::diagnostic::Code;
use crate::graph::Side;
use crate::limits::{MAX_COPIES, MAX_MULTIPLICITY};
use crate::rule::{Kept, Polarity};
use crate::syntax::tree::{self, CloneLine};

impl Sides<'_> {
    /// `copies_left` is what the script's earlier `clone` blocks have left of the limit.
    pub fn count(
        self,
        lines: &[CloneLine],
        copies_left: &mut u64,
        report: &mut Report,
    ) -> Interface {
        let mut interface = Interface::default();
        for line in lines {
            Section::Clone.check_member(&line.from, report);
            Section::Clone.check_name(&line.to, report);
            let original = line_end(&line.from.name, self.lhs, "lhs", report);
            let image = line_end(&line.to, self.rhs, "rhs", report);
            let name = line.from.name.full();
            let Some((marks, _)) = line.from.marks else {
                let help = format!(
                    "write `{name}+` for its outgoing edges, `{name}-` for its incoming ones, or `{name}+-`"
                );
                let problem = report.error(
                    Code::Syntax,
                    "a `clone` line needs a mark",
                    line.from.name.loc,
                    "no mark",
                );
                report.add(problem.with_help(help));
                continue;
            };
            let (Some(original), Some(image)) = (original, image) else { continue };
            let count = line.count.map_or(1, |(count, _)| count);
            let sides = Side::BOTH.into_iter().filter(|&side| count > 0 && marks.inherits(side));
            let total = count.saturating_mul(sides.clone().count() as u64);
            if count > MAX_MULTIPLICITY || total > *copies_left {
                let loc = line.count.map_or(line.loc, |(_, loc)| loc);
                let note = format!(
                    "one line may ask for {MAX_MULTIPLICITY}, and a whole script for {MAX_COPIES}"
                );
                let problem =
                    report.error(Code::Limit, "too many copies", loc, "past the limit").note(note);
                report.add(problem.with_help("apply a smaller rule several times"));
                continue;
            }
            *copies_left -= total;
            interface.nodes.extend(sides.map(|side| {
                let mut item = BlockItem::named(&name, line.loc);
                item.polarity = Polarity::of(side);
                KeptItem {
                    item,
                    kept: Kept { original, image, holds_label: false, rank: 0 },
                    count,
                }
            }));
        }
        interface
    }
}

fn line_end(name: &tree::Name, block: &Block, keyword: &str, report: &mut Report) -> Option<usize> {
    let full = name.full();
    let node = block.nodes.find(&full);
    if node.is_none() {
        let problem = report.error(
            Code::UnknownName,
            format!("`{keyword}` has no node `{full}`"),
            name.loc,
            "unknown",
        );
        let problem = problem.at(report.at(block.loc), "not in here");
        let help = "a `clone` line goes from a node of `lhs` to a node of `rhs`";
        report.add(suggest(problem, &full, name.loc, block.nodes.all_names(), help));
    }
    node
}
