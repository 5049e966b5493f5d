//! `cagewright completions`.

use clap::CommandFactory;

use super::{Cli, Exit, Result, report};

/// Print a script that completes commands and options in a shell
///
/// Memory: next to none.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(cagewright completions bash)
  cagewright completions fish > ~/.config/fish/completions/cagewright.fish")]
pub(super) struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "cagewright", &mut script);
    report::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}
