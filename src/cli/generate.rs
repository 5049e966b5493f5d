//! `cagewright generate`.

use std::sync::Arc;

use clap::ValueEnum;

use super::choices::{self, Kind};
use super::input::Inputs;
use super::output::OutputArgs;
use super::pipeline::{self, Feed, Handling, Route};
use super::report::Diagnostic;
use super::{Common, Exit, Result, Stop};
use crate::dataset::generate::{Request, Symmetry};
use crate::puzzle::words::counted;
use crate::puzzle::{Layout, Level, Record, Shape};
use crate::rules::Rule;
use crate::{grade, verify};

/// Make new puzzles, each with exactly one solution
///
/// The same options give the same bytes, and a larger --count starts with the same puzzles. Records
/// come with their solution, and with their grade when --level or --hardest is given. If a puzzle as
/// asked is not found within its work budget, the run says so and stops.
///
/// Memory: a few megabytes, however many puzzles there are.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cagewright generate --kind killer --level hard --count 100 --seed 7 -o hard.jsonl
  cagewright generate --kind classic --hardest x-wing")]
pub(super) struct Args {
    /// Givens, or cages and no givens
    #[arg(long, value_enum, default_value = "classic")]
    kind: Kind,
    /// How many to make
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// Another seed gives other puzzles
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The level that they must have
    #[arg(long, value_parser = choices::level())]
    level: Option<Level>,
    /// The hardest rule that they must need, as `cagewright rules` names it
    #[arg(long, value_name = "RULE", value_parser = choices::rule)]
    hardest: Option<Rule>,
    /// Digits in a house, from 4 to 25
    #[arg(long, default_value_t = 9)]
    size: usize,
    /// Overlapping 9×9 grids
    #[arg(long, value_parser = ["tripledoku", "samurai"], conflicts_with = "size")]
    layout: Option<String>,
    /// Make both long diagonals houses
    #[arg(long)]
    diagonals: bool,
    /// The symmetry of the givens or the cages
    #[arg(long, value_enum, default_value = "rotational")]
    symmetry: Pattern,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Pattern {
    None,
    /// A half turn
    #[value(alias = "half-turn")]
    Rotational,
    QuarterTurn,
    /// Left to right
    Mirror,
    /// In the falling diagonal
    Diagonal,
}

impl Args {
    fn request(&self) -> Result<Request> {
        let shape = match self.layout.as_deref() {
            None => Shape::new(self.size).map_err(Stop::new)?,
            Some("samurai") => Shape::overlapping(Layout::Samurai),
            Some(_) => Shape::overlapping(Layout::Tripledoku),
        };
        let symmetry = match self.symmetry {
            Pattern::None => Symmetry::None,
            Pattern::Rotational => Symmetry::HalfTurn,
            Pattern::QuarterTurn => Symmetry::QuarterTurn,
            Pattern::Mirror => Symmetry::Mirror,
            Pattern::Diagonal => Symmetry::Diagonal,
        };
        let any = Request::any(
            shape.with_diagonals(self.diagonals),
            self.kind == Kind::Killer,
        );
        let request = Request {
            symmetry,
            level: self.level,
            hardest: self.hardest,
            ..any
        };
        request
            .impossibility()
            .map_or(Ok(request), |reason| Err(Stop::new(reason)))
    }
}

pub(super) fn run(args: Args, common: &Common) -> Result<Exit> {
    let (request, seed) = (args.request()?, args.seed);
    let output = args
        .output
        .open(args.output.target(&[])?, &Inputs::default())?;
    let wish = request
        .hardest
        .map(Rule::name)
        .or(request.level.map(Level::name));
    let shape = request
        .shape
        .to_string()
        .to_lowercase()
        .replace('×', "x")
        .replace(' ', "-");
    let shape = (request.shape != Shape::CLASSIC).then_some(shape.as_str());
    let stem = [Some(args.kind.name()), shape, wish]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("-");
    // Sets of other kinds and levels must not share their solutions, though they share a seed.
    let own_seed = xxhash_rust::xxh3::xxh3_64_with_seed(stem.as_bytes(), seed);
    let make = move |number: u64| {
        let mut record = Record::new(
            format!("{stem}-{seed}-{}", number + 1),
            request.make(own_seed, number).unwrap_or_default(),
        );
        record.source.site = Some("cagewright".into());
        record
    };
    let step = |record: &mut Record, handling: &mut Handling| {
        let Some(puzzle) = verify::sound(&record.draft).filter(|_| record.draft.solution.is_some())
        else {
            let message = format!(
                "no puzzle as asked was found for {} within the work budget",
                record.id
            );
            let help = "such puzzles are rare or do not exist: try `--symmetry none`, another size, or a less exact request";
            handling.tell(
                &Diagnostic::error(&message)
                    .code("not-generated")
                    .help(help)
                    .render(),
            );
            handling.fail();
            handling.omit();
            return Route::Last;
        };
        record.grade = wish.map(|_| grade::proper(puzzle, &Default::default()));
        Route::Keep
    };
    let tally = pipeline::run(
        common,
        Feed::Made(0..args.count, Arc::new(make)),
        output,
        step,
        |route| route,
    )?;
    Ok(tally.close(&format!("generated {}", counted(tally.written, "puzzle"))))
}
