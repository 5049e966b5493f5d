//! `cagewright verify`.

mod fix;
mod watch;

use std::io::{self, IsTerminal};

use super::input::InputArgs;
use super::output::{OutputArgs, Target};
use super::pipeline::{self, Handling, Route};
use super::problems::{self, Verdicts};
use super::{Common, Exit, Result};
use crate::puzzle::{Record, Status};
use crate::verify::Options;

/// Check puzzles, point at their mistakes and propose repairs
///
/// A puzzle is valid when it is well formed and has exactly one solution, which is the stated one if
/// there is one. Every problem is reported with its file and line. The records are written with a
/// `check` field; with --quiet they are written only if -o or --to asks.
///
/// Memory: a few megabytes, however many puzzles there are.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cagewright verify typed.txt
  cagewright verify typed.txt --fix -o mended.txt
  cagewright verify --quiet millions.csv.gz")]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Look for repairs, for about a second a puzzle at the most [default: on a terminal]
    #[arg(long, overrides_with = "no_suggest")]
    suggest: bool,
    /// Do not look for repairs
    #[arg(long)]
    no_suggest: bool,
    /// Apply a repair when it is the only one found. One text file keeps the rest as it was typed
    #[arg(long, conflicts_with = "no_suggest")]
    fix: bool,
    /// Check the files again each time that one is saved, until Ctrl-C
    #[arg(long, conflicts_with_all = ["fix", "output", "to"], requires = "inputs")]
    watch: bool,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Exit> {
    if args.watch {
        watch::run(&args.input.inputs, || once(&args, common))
    } else if args.fix {
        fix::run(&args, common)
    } else {
        once(&args, common)
    }
}

fn once(args: &Args, common: &Common) -> Result<Exit> {
    let inputs = args.input.open()?;
    let asked = args.output.to.is_some() || args.output.path().is_some();
    let target = if (common.quiet || args.watch) && !asked {
        Target::Nothing
    } else {
        args.output.target(&["text"])?
    };
    let is_read = args.watch
        || target == Target::Own("text")
        || (io::stderr().is_terminal() && !common.quiet);
    let options = Options {
        suggest: args.suggest || (is_read && !args.no_suggest),
    };
    let output = args.output.open(target, &inputs)?;
    let step = |record: &mut Record, handling: &mut Handling| {
        let (status, _) = problems::check(record, &options, handling);
        if target == Target::Own("text") {
            write_verdict(record, status, handling);
        }
        status
    };
    let mut verdicts = Verdicts::default();
    let tally = pipeline::run(common, inputs, output, step, |status| {
        verdicts.add(status);
        Route::Keep
    })?;
    Ok(tally.close(&verdicts.summary("valid")))
}

/// The readable form: a line for each puzzle.
fn write_verdict(record: &Record, status: Status, handling: &mut Handling) {
    let word = match status {
        Status::Valid => "valid",
        Status::Invalid => "invalid",
        Status::Undecided => "undecided",
    };
    handling
        .bytes
        .extend(format!("{word:<9}  {}\n", record.id.escape_debug()).bytes());
}
