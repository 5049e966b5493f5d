//! Reads, checks, repairs and grades Sudoku and Killer Sudoku.

mod puzzle;

pub use puzzle::{
    Cage, Cell, Check, Digit, Draft, Grade, Grid, GridError, Layout, Level, Problem, Record,
    Repair, RuleUse, Shape, ShapeError, Source, Status,
};
