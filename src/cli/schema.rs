//! `cagewright schema`.

use super::{Exit, Result, report};
use crate::puzzle::Record;

/// Print the JSON Schema of the record, or of a site recipe
///
/// Memory: next to none.
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  cagewright schema > puzzle.schema.json")]
pub(super) struct Args {
    /// What to describe
    #[arg(value_enum, default_value_t = Subject::Puzzle)]
    subject: Subject,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Subject {
    /// The record that every command reads and writes
    Puzzle,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let schema = match args.subject {
        Subject::Puzzle => schemars::schema_for!(Record),
    };
    report::print(&format!("{:#}\n", schema.as_value()))?;
    Ok(Exit::Success)
}
