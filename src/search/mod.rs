//! Exact solving: does a puzzle have no solution, one, or several?
//!
//! One engine serves every shape. Plain 9×9 grids have vector code in [`nine`], which counts
//! classics by itself and gives the engine its house logic for killers.

mod board;
mod budget;
mod combination_filter;
mod conflicts;
mod derived;
mod engine;
mod houses;
mod nine;
mod sum;
mod sum_filter;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use budget::Budget;

use crate::puzzle::{Grid, Puzzle, Shape, Width, with_width};

/// How many solutions a puzzle has, with up to two of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Solutions {
    None,
    One(Grid),
    Several(Grid, Grid),
    /// The budget ran out, perhaps after one solution was found.
    Undecided(Option<Grid>),
}

impl Solutions {
    /// 0, 1, or 2 for two or more.
    pub(crate) fn count(&self) -> Option<u8> {
        match self {
            Solutions::None => Some(0),
            Solutions::One(_) => Some(1),
            Solutions::Several(..) => Some(2),
            Solutions::Undecided(_) => None,
        }
    }

    /// Any solution that was found.
    pub(crate) fn into_any(self) -> Option<Grid> {
        match self {
            Solutions::None => None,
            Solutions::One(grid) | Solutions::Several(grid, _) => Some(grid),
            Solutions::Undecided(grid) => grid,
        }
    }

    /// What a search that went through every branch, and found at most one solution, has shown.
    fn at_most(found: Option<Grid>) -> Solutions {
        found.map_or(Solutions::None, Solutions::One)
    }
}

/// Counts solutions up to two, and takes the work done from the budget. The result and the work
/// are the same on every machine.
#[inline]
pub(crate) fn count(puzzle: Puzzle, budget: &mut Budget) -> Solutions {
    if puzzle.shape() == Shape::CLASSIC {
        nine::count(nine::Processor::best(), puzzle, budget)
    } else {
        with_width!(puzzle.shape(), W => count_on_any_shape::<W>(puzzle, budget))
    }
}

fn count_on_any_shape<W: Width>(puzzle: Puzzle, budget: &mut Budget) -> Solutions {
    let houses = houses::AnyShape::<W>::new(W::geometry(puzzle.shape()));
    engine::count(puzzle, &houses, budget)
}
