//! Régin's filter: which candidates survive when cells must all hold different digits.
//!
//! Take any matching that gives each cell its own digit. A cell can move to another of its
//! candidates if that digit is free, or its holder can move on in turn, until some cell takes a
//! free digit or the digit that the first cell left. So draw an arrow from each cell's matched
//! digit to its other candidates. A candidate survives if it leads to a free digit, or is in the
//! same strongly connected component as the cell's matched digit.

use std::hint::select_unpredictable;

use crate::puzzle::{Digit, DigitSet, Width};

const MOST: usize = Digit::LARGEST as usize;

/// A different digit for each of some cells.
pub(super) struct Matching<W: Width> {
    /// The place, among the cells, of the holder of each digit that is `taken`.
    holders: [u8; MOST],
    /// The digit of each cell.
    held: [DigitSet<W>; MOST],
    taken: DigitSet<W>,
}

impl<W: Width> Matching<W> {
    /// A matching for cells with these candidates, if there is one.
    #[inline]
    pub(super) fn of(cells: &[DigitSet<W>]) -> Option<Self> {
        let mut matching = Matching {
            holders: [0; MOST],
            held: [DigitSet::EMPTY; MOST],
            taken: DigitSet::EMPTY,
        };
        let mut all = 0..cells.len();
        all.all(|cell| {
            matching.take_free(cells, cell)
                || matching.augment(cells, cell, &mut DigitSet::default())
        })
        .then_some(matching)
    }

    #[inline(always)]
    fn give(&mut self, digit: Digit, cell: usize) {
        self.taken.insert(digit);
        (self.holders[digit.index()], self.held[cell]) = (cell as u8, DigitSet::only(digit));
    }

    /// Gives a cell a digit that no other has, if it has such a candidate.
    #[inline(always)]
    fn take_free(&mut self, cells: &[DigitSet<W>], cell: usize) -> bool {
        (cells[cell] - self.taken)
            .first()
            .map(|digit| self.give(digit, cell))
            .is_some()
    }

    /// Finds a digit for a cell by moving other cells along.
    fn augment(&mut self, cells: &[DigitSet<W>], cell: usize, tried: &mut DigitSet<W>) -> bool {
        while let Some(digit) = (cells[cell] - *tried).first() {
            tried.insert(digit);
            let holder = self.holder(digit);
            if self.take_free(cells, holder) || self.augment(cells, holder, tried) {
                self.give(digit, cell);
                return true;
            }
        }
        false
    }

    #[inline]
    pub(super) fn holder(&self, digit: Digit) -> usize {
        usize::from(self.holders[digit.index()])
    }

    /// Whether the arrows make one strongly connected component of the taken digits.
    #[inline]
    fn is_one_component(&self, cells: &[DigitSet<W>]) -> bool {
        let start = self.held[0];
        let (mut onward, mut back) = (start, start);
        while !self.taken.is_subset(onward & back) {
            let before = (onward, back);
            for (&candidates, &own) in cells.iter().zip(&self.held) {
                onward |= select_unpredictable(onward.intersects(own), candidates, DigitSet::EMPTY);
                back |= select_unpredictable(back.intersects(candidates), own, DigitSet::EMPTY);
            }
            if (onward, back) == before {
                return false;
            }
        }
        true
    }

    /// For each taken digit, every digit that its arrows lead to, itself included.
    #[inline]
    pub(super) fn reach(&self, cells: &[DigitSet<W>]) -> [DigitSet<W>; MOST] {
        let mut reach = [DigitSet::EMPTY; MOST];
        for digit in self.taken {
            reach[digit.index()] = cells[self.holder(digit)];
        }
        for through in self.taken {
            let onward = reach[through.index()];
            for from in &mut reach {
                *from |= if from.contains(through) {
                    onward
                } else {
                    DigitSet::EMPTY
                };
            }
        }
        reach
    }
}

/// Removes every candidate that is in no way of giving the cells different digits. Returns `false`,
/// and changes nothing, if there is no way at all. There may be more digits than cells.
pub(crate) fn all_different<W: Width>(cells: &mut [DigitSet<W>]) -> bool {
    let Some(matching) = Matching::of(cells) else {
        return false;
    };
    // One component is the usual case, and much the quickest to tell.
    if matching.is_one_component(cells) {
        return true;
    }
    let reach = matching.reach(cells);
    for own in matching.taken {
        let candidates = &mut cells[matching.holder(own)];
        for digit in *candidates & matching.taken {
            let onward = reach[digit.index()];
            if !onward.contains(own) && onward.is_subset(matching.taken) {
                candidates.remove(digit);
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::puzzle::Narrow;

    fn sets(text: &str) -> Vec<DigitSet<Narrow>> {
        text.split(' ')
            .map(|cell| cell.chars().filter_map(Digit::from_char).collect())
            .collect()
    }

    #[test]
    fn subsets_of_every_size_go_at_once() {
        let mut row = sets("18 23 23 245 456 456 279 378 23589");
        assert!(all_different(&mut row));
        assert_eq!(row, sets("1 23 23 45 456 456 79 78 89"));
    }

    #[test]
    fn it_keeps_exactly_what_trying_every_assignment_keeps() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..2000 {
            let count = random.random_range(1..6);
            let mut mask = || {
                random.random_range(0..64) & random.random_range(0..64)
                    | 1 << random.random_range(0..6)
            };
            let mut cells: Vec<DigitSet<Narrow>> =
                (0..count).map(|_| DigitSet::from_mask(mask())).collect();
            let mut kept = vec![DigitSet::EMPTY; count];
            let ways = cells
                .iter()
                .map(|cell| cell.iter())
                .multi_cartesian_product();
            for way in ways.filter(|way| way.iter().all_unique()) {
                kept.iter_mut()
                    .zip(way)
                    .for_each(|(kept, digit)| kept.insert(digit));
            }
            assert_eq!(all_different(&mut cells), !kept[0].is_empty());
            assert!(kept[0].is_empty() || cells == kept);
        }
    }
}
