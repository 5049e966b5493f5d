//! Chooses where to guess, from where the search has failed before.

use crate::puzzle::{Cell, DigitSet, Width};

/// Each conflict counts this much more than the one before, so old ones fade.
const GROWTH: f32 = 1.0002;
/// The counts are scaled down when a conflict is worth this much.
const HEAVIEST: f32 = 1e12;

/// How often each cell was in a conflict.
pub(super) struct Conflicts {
    counts: Vec<f32>,
    weight: f32,
}

impl Conflicts {
    pub(super) fn new(area: usize) -> Conflicts {
        Conflicts {
            counts: vec![1.0; area],
            weight: 1.0,
        }
    }

    /// Notes that narrowing one cell led to a clash among others.
    #[inline(always)]
    pub(super) fn note(&mut self, narrowed: Cell, clashing: &[Cell]) {
        for cell in clashing.iter().chain([&narrowed]) {
            self.counts[cell.index()] += self.weight;
        }
        self.weight *= GROWTH;
        if self.weight > HEAVIEST {
            self.counts
                .iter_mut()
                .for_each(|count| *count = (*count / HEAVIEST).max(1.0 / HEAVIEST));
            self.weight = 1.0;
        }
    }

    /// The unsolved cell with the most conflicts for its number of candidates, squared.
    #[inline(always)]
    pub(super) fn best_cell<W: Width>(&self, candidates: &[DigitSet<W>]) -> Option<Cell> {
        // Positive floats order as their bits do, and the low ten bits can carry the cell.
        const CELL: u32 = 0x3FF;
        let mut best = 0;
        for ((digits, conflicts), at) in candidates.iter().zip(&self.counts).zip(0_u32..) {
            let count = digits.len() as i32;
            let score = (conflicts / (count * count) as f32).to_bits() & !CELL | at;
            best = best.max(if count > 1 { score } else { 0 });
        }
        (best != 0).then(|| Cell::from_index((best & CELL) as usize))
    }
}
