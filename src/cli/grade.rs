//! `cagewright grade`.

use super::input::InputArgs;
use super::output::OutputArgs;
use super::pipeline::{self, Route};
use super::{Common, Exit, Result};
use crate::grade::{self, GradeOptions};
use crate::puzzle::Puzzle;
use crate::rules::RuleSet;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[arg(long)]
    rules: Option<RuleSet>,
    #[arg(long)]
    features: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Exit> {
    let inputs = args.input.open()?;
    let output = args.output.open(args.output.target(&[])?, &inputs)?;
    let options = GradeOptions {
        rules: args.rules.unwrap_or(RuleSet::ALL),
        features: args.features,
        ..GradeOptions::default()
    };
    let tally = pipeline::run(
        common,
        inputs,
        output,
        |record, _| {
            let d = &record.draft;
            record.grade = Some(grade::proper(
                Puzzle::from_sound_parts(d.shape, d.givens.as_ref(), &d.cages),
                &options,
            ));
        },
        |()| Route::Keep,
    )?;
    Ok(tally.close("graded"))
}
