//! The rules before the search.

use super::Settings;
use super::limits::{Limits, duration};
use super::network::{Domains, Network};
use crate::puzzle::{DigitSet, Grid, Puzzle, Width};
use crate::rules::{Position, Progress, Solver, Tally};

/// Where the search starts.
pub(super) struct Start<W: Width> {
    /// The givens, and the digits that the rules placed.
    pub(super) placed: Grid,
    pub(super) domains: Domains<W>,
    /// The rules' own position, when they go on at each node.
    pub(super) solver: Option<Solver<W>>,
}

impl<W: Width> Start<W> {
    /// The candidates in open cells.
    pub(super) fn candidates(&self) -> u32 {
        let open = self
            .domains
            .iter()
            .zip(self.placed.digits())
            .filter(|(_, digit)| digit.is_none());
        open.map(|(domain, _)| domain.len() as u32).sum()
    }
}

/// Runs the rules until they stall or a limit is reached. With no rules nothing at all is inferred:
/// every open cell keeps every digit.
pub(super) fn run<W: Width>(
    puzzle: Puzzle,
    network: &Network<W>,
    settings: &Settings,
    limits: &Limits,
    tally: &mut Tally,
) -> Start<W> {
    let (shape, rules) = (puzzle.shape(), settings.ordered_rules());
    let mut solver = (!rules.is_empty())
        .then(|| Solver::new(Position::<W>::with_reach(puzzle, settings.reach()), rules));
    if let Some(solver) = &mut solver {
        let is_over = |solver: &Solver<W>| {
            limits.is_late()
                || duration(settings.rules_timeout)
                    .is_some_and(|allowed| limits.elapsed() >= allowed)
                || settings
                    .rules_until
                    .is_some_and(|enough| solver.position().candidates_left() <= enough)
        };
        while !is_over(solver) && matches!(solver.round(tally), Progress::Advanced(_)) {}
    }
    let position = solver.as_ref().map(Solver::position);
    let placed = position
        .map(Position::grid)
        .or_else(|| puzzle.givens().cloned())
        .unwrap_or_else(|| Grid::empty(shape));
    let mut domains = vec![DigitSet::EMPTY; shape.area()];
    for cell in shape.cells() {
        let open = position.map_or(network.geometry.digits, |position| {
            position.candidates(cell)
        });
        domains[cell.index()] = placed.get(cell).map_or(open, DigitSet::only);
    }
    Start {
        placed,
        domains,
        solver: solver.filter(|_| settings.has_rules_at_nodes()),
    }
}
