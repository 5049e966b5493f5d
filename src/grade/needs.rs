//! A set of rules that solves a puzzle, from which none can be dropped.

use super::{GradeOptions, run};
use crate::puzzle::{Puzzle, Width};
use crate::rules::{Position, RuleSet};

/// Starts from rules that solve the puzzle and drops what it can, hardest first.
pub(super) fn find<W: Width>(puzzle: Puzzle<'_>, options: &GradeOptions) -> RuleSet {
    let start = Position::<W>::new(puzzle);
    let solves = |rules| {
        run(
            &mut GradeOptions { rules, ..*options }.solver(start.clone()),
            |_, _| (),
        )
        .solved
    };
    let mut rules = options.rules;
    // Dropping one rule can bring out a pattern for another, so go round until nothing changes.
    loop {
        let before = rules;
        for rule in before.iter().rev() {
            if solves(rules.without(rule)) {
                rules = rules.without(rule);
            }
        }
        if rules == before {
            return rules;
        }
    }
}
