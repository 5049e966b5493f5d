//! Cell-by-cell fitting: a candidate with which the cage's other cells cannot make up the sum.
//!
//! The solution fills the cage with different candidates that add up, so a candidate that is in no
//! such filling is false. If one cell of a two-cell 10 is 1 or 3, the other is 9 or 7.

use super::Sum;
use crate::puzzle::Width;
use crate::rules::{Findings, Position};

pub(in crate::rules) fn find<W: Width>(position: &Position<W>, found: &mut Findings<W>) {
    for cage in Sum::of_cages(position, found.changed.cells) {
        cage.fit(position, found);
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::{Rule, sketch::assert_finds};

    #[test]
    fn a_candidate_needs_partners_in_the_other_cells() {
        assert_finds(Rule::CageFit, "10:r1c12 r1c1=13", "r1c2-1234568");
        assert_finds(Rule::CageFit, "15:r1c12345 r1c12=12", "r1c345-126789");
    }

    #[test]
    fn candidates_that_all_have_partners_stay() {
        assert_finds(Rule::CageFit, "10:r1c12 r1c1=13 r1c2=79", "");
    }
}
