//! `cagewright show`.

use std::io;

use super::input::{InputArgs, Inputs};
use super::output::{OutputArgs, Target};
use super::pipeline::{self, Handling, Route};
use super::{Common, Exit, Result, Stop, problems};
use crate::puzzle::words::counted;
use crate::puzzle::{Cell, DigitSet, Grid, Record, Status, Wide};
use crate::render::scene::Scene;
use crate::render::{Figure, board, svg, terminal, title};
use crate::rules::{Position, Progress, Rule, Solver, Tally};
use crate::verify::{self, Options};

/// Draw puzzles in the terminal, or as SVG, PNG or PDF
///
/// The cells in an invalid puzzle's problems are marked. An SVG or a PNG holds one puzzle, so give
/// -o a folder for more. A PDF holds any number, with their levels and then their answers.
///
/// Memory: a few megabytes, and for a PDF about 20 kB a puzzle.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cagewright show killer.txt --solution
  cagewright show killer.txt -o killer.png
  cagewright show hard.jsonl -o booklet.pdf --per-page 6")]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Fill in the solution
    #[arg(long)]
    solution: bool,
    /// Pencil in the digits that the givens and the cages' combinations leave
    #[arg(long, conflicts_with = "solution")]
    candidates: bool,
    /// Puzzles on a page of a PDF [default: 4, or fewer of large grids]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=20))]
    per_page: Option<u8>,
    /// The paper of a PDF
    #[arg(long, default_value = "a4", value_parser = ["a4", "letter"])]
    paper: String,
    /// Leave the answers out of a PDF
    #[arg(long)]
    no_answers: bool,
    #[command(flatten)]
    output: OutputArgs,
}

const FORMS: [&str; 4] = ["text", "svg", "png", "pdf"];

/// Whether drawings for this output are coloured.
pub(super) fn in_colour(output: &OutputArgs) -> bool {
    output.path().is_none()
        && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Appends the drawing of a record with its solution.
pub(super) fn write_solved(record: &Record, colour: bool, bytes: &mut Vec<u8>) {
    let figure = Figure {
        entered: record.draft.solution.as_ref(),
        ..Figure::of(&record.draft)
    };
    write_drawing(record, &figure, colour, bytes);
}

fn write_drawing(record: &Record, figure: &Figure, colour: bool, bytes: &mut Vec<u8>) {
    let heading = format!("{}  {}", title(record), caption(record));
    let heading: String = heading
        .trim_end()
        .chars()
        .filter(|symbol| !symbol.is_control())
        .collect();
    bytes.extend(format!("{heading}\n{}\n", terminal::draw(figure, colour)).bytes());
}

fn caption(record: &Record) -> String {
    if record
        .check
        .as_ref()
        .is_some_and(|check| check.status == Status::Invalid)
    {
        return "not valid".into();
    }
    let level = record.grade.as_ref().and_then(|grade| grade.level);
    level.map(|level| level.to_string()).unwrap_or_default()
}

/// What verifying a record adds to its picture.
struct Extras {
    solution: Option<Grid>,
    candidates: Option<Vec<DigitSet<Wide>>>,
    marked: Vec<Cell>,
}

impl Extras {
    fn of(args: &Args, record: &mut Record, handling: &mut Handling) -> Extras {
        let (_, solution) = problems::check(record, &Options::default(), handling);
        let marked = record
            .check
            .as_ref()
            .map(problems::marked_cells)
            .unwrap_or_default();
        Extras {
            solution,
            candidates: args.candidates.then(|| candidates(record)).flatten(),
            marked,
        }
    }

    fn figure<'a>(&'a self, record: &'a Record, solved: bool) -> Figure<'a> {
        Figure {
            draft: &record.draft,
            entered: self.solution.as_ref().filter(|_| solved),
            candidates: self.candidates.as_deref().filter(|_| !solved),
            marked: &self.marked,
        }
    }

    fn scene(&self, record: &Record, solved: bool) -> Scene {
        board::scene(&self.figure(record, solved)).headed(&title(record), &caption(record))
    }
}

/// The pencil marks that a person starts with.
fn candidates(record: &Record) -> Option<Vec<DigitSet<Wide>>> {
    let position = Position::<Wide>::new(verify::sound(&record.draft)?);
    let mut solver = Solver::new(position, [Rule::CageCombinations]);
    while let Progress::Advanced(_) = solver.round(&mut Tally::default()) {}
    let (position, places) = (
        solver.position(),
        (0..record.draft.shape.area()).map(Cell::from_index),
    );
    Some(
        places
            .map(|cell| {
                position
                    .digit(cell)
                    .map_or(position.candidates(cell), DigitSet::only)
            })
            .collect(),
    )
}

pub(super) fn run(args: Args, common: &Common) -> Result<Exit> {
    let inputs = args.input.open()?;
    let form = args.output.own_form("show", &FORMS)?;
    if matches!(form, "png" | "pdf") {
        if !cfg!(feature = "pictures") {
            return Err(Stop::new(
                "this build of cagewright lacks the `pictures` feature",
            ));
        } else if args.output.is_terminal() {
            return Err(Stop::with_help(
                format!("`{form}` is not text, so it is not written to a terminal"),
                "name a file with -o",
            ));
        }
    }
    #[cfg(feature = "pictures")]
    if form == "pdf" {
        return booklet(&args, common, inputs);
    }
    pictures(&args, common, inputs, form)
}

fn pictures(args: &Args, common: &Common, inputs: Inputs, form: &'static str) -> Result<Exit> {
    let output = args.output.open(Target::Own(form), &inputs)?;
    let output = if form == "text" {
        output
    } else {
        output.one_a_file()
    };
    let colour = in_colour(&args.output);
    let step = |record: &mut Record, handling: &mut Handling| {
        let extras = Extras::of(args, record, handling);
        match form {
            "svg" => handling
                .bytes
                .extend(svg::document(&extras.scene(record, args.solution)).bytes()),
            #[cfg(feature = "pictures")]
            "png" => match crate::render::png::encode(&extras.scene(record, args.solution)) {
                Ok(png) => handling.bytes.extend(png),
                Err(cause) => {
                    handling.tell(&format!(
                        "error: {} was not drawn: {cause}\n",
                        record.place()
                    ));
                    handling.fail();
                    handling.omit();
                }
            },
            _ => write_drawing(
                record,
                &extras.figure(record, args.solution),
                colour,
                handling.bytes,
            ),
        }
    };
    let tally = pipeline::run(common, inputs, output, step, |()| Route::Keep)?;
    Ok(tally.close(&format!("drew {}", counted(tally.written, "puzzle"))))
}

#[cfg(feature = "pictures")]
fn booklet(args: &Args, common: &Common, inputs: Inputs) -> Result<Exit> {
    use super::output::Output;
    use crate::render::pdf::{Booklet, Paper};

    let mut output = args.output.open(Target::Own("pdf"), &inputs)?;
    let paper = if args.paper == "letter" {
        Paper::Letter
    } else {
        Paper::A4
    };
    let (mut booklet, mut added) = (Booklet::new(paper, args.per_page.map(usize::from)), Ok(()));
    let step = |record: &mut Record, handling: &mut Handling| {
        let extras = Extras::of(args, record, handling);
        let has_answer = extras.solution.is_some();
        if has_answer {
            problems::current_grade(record, handling);
        }
        let answer =
            (has_answer && !args.solution && !args.no_answers).then(|| extras.scene(record, true));
        (extras.scene(record, args.solution), answer)
    };
    let tally = pipeline::run(
        common,
        inputs,
        Output::nothing(),
        step,
        |(puzzle, answer)| {
            added = booklet.add(puzzle, answer);
            if added.is_ok() {
                Route::Keep
            } else {
                Route::Last
            }
        },
    )?;
    if tally.records > 0 {
        let pdf = added
            .and_then(|()| booklet.finish())
            .map_err(|cause| Stop::writing("the PDF", cause))?;
        output.add("puzzles", &pdf)?;
        output.finish()?;
    }
    Ok(tally.close(&format!("drew {}", tally.puzzles())))
}
