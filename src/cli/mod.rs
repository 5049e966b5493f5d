//! The command line: one file a command, each with its `Args` and `run`. All printing and exiting
//! lives here.
//!
//! A command opens its `input` and its `output`, and gives both to `pipeline::run` with the
//! step that it does to each record. `convert.rs` is the shortest example.

mod choices;
mod cleanup;
mod destination;
mod input;
mod method;
mod ordered;
mod output;
mod pipeline;
mod problems;
mod progress;
mod report;

mod completions;
mod convert;
mod dedupe;
mod experiment;
mod explain;
#[cfg(feature = "fetch")]
mod fetch;
mod filter;
mod formats;
mod generate;
mod grade;
mod rules;
mod schema;
mod show;
#[cfg(feature = "fetch")]
mod sites;
mod solve;
mod split;
mod stats;
mod template;
mod verify;

use std::io;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Fetch, convert, verify, repair and grade Sudoku and Killer Sudoku.
///
/// Every command reads puzzles in any format and writes the same record with more known about it,
/// so commands pipe into each other.
#[derive(Parser)]
#[command(name = "cagewright", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

const AFTER_HELP: &str = "\
Example:
  cagewright grade puzzles.txt | cagewright filter --level hard -o hard.csv

Exit status: 0 when all is well; 1 when some puzzle was invalid, undecided or unreadable, or could
not be written or fetched (the others are still done); 2 when the command could not run.";

#[derive(Subcommand)]
enum Command {
    #[cfg(feature = "fetch")]
    Fetch(fetch::Args),
    Convert(convert::Args),
    Grade(grade::Args),
    Explain(explain::Args),
    Verify(verify::Args),
    Solve(solve::Args),
    Show(show::Args),
    Generate(generate::Args),
    Dedupe(dedupe::Args),
    Filter(filter::Args),
    Split(split::Args),
    Stats(stats::Args),
    Experiment(experiment::Args),
    Rules(rules::Args),
    Template(template::Args),
    Formats(formats::Args),
    #[cfg(feature = "fetch")]
    Sites(sites::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self, common: &Common) -> Result<Exit> {
        match self {
            Command::Template(args) => template::run(args),
            Command::Formats(args) => formats::run(args),
            Command::Schema(args) => schema::run(args),
            Command::Completions(args) => completions::run(args),
            #[cfg(feature = "fetch")]
            Command::Fetch(args) => fetch::run(args, common),
            #[cfg(feature = "fetch")]
            Command::Sites(args) => sites::run(args),
            Command::Convert(args) => convert::run(args, common),
            Command::Grade(args) => grade::run(args, common),
            Command::Explain(args) => explain::run(args, common),
            Command::Verify(args) => verify::run(args, common),
            Command::Solve(args) => solve::run(args, common),
            Command::Show(args) => show::run(args, common),
            Command::Generate(args) => generate::run(args, common),
            Command::Dedupe(args) => dedupe::run(args, common),
            Command::Filter(args) => filter::run(args, common),
            Command::Split(args) => split::run(args, common),
            Command::Stats(args) => stats::run(args, common),
            Command::Experiment(args) => experiment::run(args, common),
            Command::Rules(args) => rules::run(args, common),
        }
    }
}

/// The options of every command.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "General", next_display_order = 900)]
struct Common {
    /// Threads to work on; the output is the same for every number [default: all cores]
    #[arg(short, long, global = true, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Report only problems and the closing summary
    #[arg(short, long, global = true)]
    quiet: bool,
}

impl Common {
    fn jobs(&self) -> usize {
        self.jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
            .min(256)
    }
}

/// How a command that ran to its end came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success,
    /// Some puzzle was invalid, undecided or unreadable, or could not be written or fetched.
    SomeFailed,
}

/// Why a command stopped early.
#[derive(Debug)]
enum Stop {
    /// It could not run: exit status 2.
    Failed {
        message: String,
        help: Option<String>,
    },
    /// Whoever was reading the output has had enough, which is a quiet success.
    ClosedPipe,
}

type Result<T, E = Stop> = std::result::Result<T, E>;

impl Stop {
    fn new(message: impl ToString) -> Stop {
        Stop::Failed {
            message: message.to_string(),
            help: None,
        }
    }

    fn with_help(message: impl ToString, help: impl ToString) -> Stop {
        Stop::Failed {
            message: message.to_string(),
            help: Some(help.to_string()),
        }
    }

    /// A failure to write to the place with this name.
    fn writing(name: impl std::fmt::Display, cause: io::Error) -> Stop {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
            _ => Stop::new(format!("cannot write to {name}: {cause}")),
        }
    }
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    match cli.command.run(&cli.common) {
        Ok(Exit::Success) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Exit::SomeFailed) => ExitCode::from(1),
        Err(Stop::Failed { message, help }) => {
            report::tell(
                &report::Diagnostic::error(&message)
                    .help(help.as_deref())
                    .render(),
            );
            ExitCode::from(2)
        }
    }
}
