//! `cagewright convert`.

use super::input::InputArgs;
use super::output::OutputArgs;
use super::pipeline::{self, Route};
use super::report::counted;
use super::{Common, Exit, Result};

/// Rewrite puzzles in another format
///
/// Puzzles are not checked, so one with a typo is carried over as it is. A puzzle that the format
/// would change, such as a killer written as `line`, is refused; notes that it has no place for are
/// dropped with one warning.
///
/// Memory: a few megabytes, however many puzzles there are.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cagewright convert puzzles.txt -o puzzles.csv
  cagewright convert killers.jsonl --to salam -o killers/")]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Exit> {
    let inputs = args.input.open()?;
    let output = args.output.open(args.output.target(&[])?, &inputs)?;
    let tally = pipeline::run(common, inputs, output, |_, _| (), |()| Route::Keep)?;
    Ok(tally.close(&format!("converted {}", counted(tally.written, "puzzle"))))
}
