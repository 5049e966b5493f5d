//! Solves a puzzle with the installed `minizinc`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::first_stage::Start;
use super::limits::Limits;
use super::{Method, Order, Outcome, Settings};
use crate::format::minizinc::Model;
use crate::puzzle::{Grid, Puzzle, Width};
use crate::rules::derived_cages;

#[derive(Debug, thiserror::Error)]
pub(crate) enum MiniZincError {
    #[error(
        "`minizinc` is not on PATH: install MiniZinc with Gecode, by `apt install minizinc` on Debian or Ubuntu, `brew install minizinc` on macOS, or from minizinc.org"
    )]
    NotInstalled,
    #[error("cannot run `minizinc`: {0}")]
    Io(#[from] io::Error),
    #[error("`minizinc` failed: {0}")]
    Failed(String),
}

fn program() -> Result<PathBuf, MiniZincError> {
    which::which("minizinc").map_err(|_| MiniZincError::NotInstalled)
}

/// Fails if any of these runs needs `minizinc` and there is none.
pub(crate) fn check_installed<'a>(
    runs: impl IntoIterator<Item = &'a Settings>,
) -> Result<(), MiniZincError> {
    if runs
        .into_iter()
        .any(|settings| settings.method == Method::Minizinc)
    {
        program()?;
    }
    Ok(())
}

/// The nodes and backtracks are the solver's own counts of nodes and failures. The time includes
/// starting it and compiling the model.
pub(super) fn solve<W: Width>(
    puzzle: Puzzle,
    start: &Start<W>,
    settings: &Settings,
    limits: &mut Limits,
) -> Result<Outcome, MiniZincError> {
    let shape = puzzle.shape();
    let narrowed = shape.cells().filter(|&cell| {
        start.placed.get(cell).is_none() && start.domains[cell.index()].len() < shape.size()
    });
    let model = Model {
        derived: if settings.derived_cages {
            derived_cages(puzzle, settings.reach())
        } else {
            Vec::new()
        },
        candidates: narrowed
            .map(|cell| (cell, start.domains[cell.index()].iter().collect()))
            .collect(),
        fail_first: settings.order == Order::FailFirst,
        ..Model::new(shape, Some(&start.placed), puzzle.cages())
    };

    let mut command = Command::new(program()?);
    command.args([
        "--solver",
        settings.solver.as_deref().unwrap_or("gecode"),
        "--statistics",
        "--input-from-stdin",
    ]);
    if let Some(left) = limits.time_left() {
        command.args([
            "--time-limit",
            &left.as_millis().clamp(1, i32::MAX as u128).to_string(),
        ]);
    }
    if let Some(nodes) = limits.node_limit {
        command.args([
            "--fzn-flags",
            &format!("-node {}", nodes.clamp(1, i32::MAX as u64)),
        ]);
    }
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // If it stops reading, its exit status and its message say why.
    let _ = child
        .stdin
        .take()
        .map(|mut input| input.write_all(model.to_string().as_bytes()));
    let output = child.wait_with_output()?;
    let said = String::from_utf8_lossy(&output.stdout);

    let statistic = |name: &str| {
        said.lines().rev().find_map(|line| {
            line.strip_prefix("%%%mzn-stat: ")?
                .strip_prefix(name)?
                .trim()
                .parse()
                .ok()
        })
    };
    (limits.nodes, limits.backtracks) = (
        statistic("nodes=").unwrap_or(0),
        statistic("failures=").unwrap_or(0),
    );
    let rows: String = said
        .lines()
        .map(str::trim)
        .take_while(|&line| line != "----------")
        .filter(|line| !line.starts_with('%'))
        .collect();
    match Grid::parse(shape, &rows) {
        Ok(solution) => Ok(Outcome::Solved(solution)),
        Err(_) if said.contains("=====UNSATISFIABLE") => Ok(Outcome::NoSolution),
        Err(_) if limits.node_limit.is_some_and(|limit| limits.nodes >= limit) => {
            Ok(Outcome::NodeLimit)
        }
        Err(_)
            if limits.time_left().is_some()
                && (limits.is_late() || said.contains("=====UNKNOWN")) =>
        {
            Ok(Outcome::Timeout)
        }
        Err(_) => {
            let message = String::from_utf8_lossy(&output.stderr);
            let lines = message
                .lines()
                .filter(|line| !line.is_empty() && !line.starts_with("Warning:"));
            Err(MiniZincError::Failed(lines.collect::<Vec<_>>().join("\n")))
        }
    }
}
