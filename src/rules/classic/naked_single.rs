//! Naked single: a cell with one candidate.
//!
//! Every cell holds a digit, and all the others have been ruled out.

use crate::puzzle::{CellSet, Width};
use crate::rules::{Evidence, Findings, Position};

pub(in crate::rules) fn find<W: Width>(position: &Position<W>, found: &mut Findings<W>) {
    let [mut once, mut twice] = [CellSet::EMPTY; 2];
    for &places in position.all_places() {
        twice |= once & places;
        once |= places;
    }
    for cell in once - twice {
        if let Some(digit) = position.candidates(cell).first() {
            found.place(cell, digit);
            found.because(|| Evidence::NakedSingle);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::{Rule, sketch::assert_finds};

    #[test]
    fn one_candidate_is_placed_and_two_are_not() {
        assert_finds(Rule::NakedSingle, "r2c3=7", "r2c3!7");
        assert_finds(Rule::NakedSingle, "r2c3=78", "");
    }
}
