//! `cagewright solve`.

use super::input::InputArgs;
use super::output::{OutputArgs, Target};
use super::pipeline::{self, Handling, Route};
use super::problems::{self, Verdicts};
use super::{Common, Exit, Result, show};
use crate::puzzle::Record;
use crate::verify::Options;

/// Add each puzzle's solution
///
/// A puzzle without exactly one solution is reported as `verify` would, and is written without one.
///
/// Memory: a few megabytes, however many puzzles there are.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cagewright solve killer.txt
  cagewright solve puzzles.txt -o solved.csv")]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Exit> {
    let inputs = args.input.open()?;
    let target = args.output.target(&["text"])?;
    let output = args.output.open(target, &inputs)?;
    let colour = show::in_colour(&args.output);
    let step = |record: &mut Record, handling: &mut Handling| {
        let had_check = record.check.is_some();
        let (status, solution) = problems::check(record, &Options::default(), handling);
        if solution.is_some() {
            record.draft.solution = solution;
            record.check = record.check.take().filter(|_| had_check);
            if target == Target::Own("text") {
                show::write_solved(record, colour, handling.bytes);
            }
        }
        status
    };
    let mut verdicts = Verdicts::default();
    let tally = pipeline::run(common, inputs, output, step, |status| {
        verdicts.add(status);
        Route::Keep
    })?;
    Ok(tally.close(&verdicts.summary("solved")))
}
