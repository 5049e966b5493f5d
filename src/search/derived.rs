//! Innies and outies: sums that follow from the cages and the houses together.
//!
//! A region of whole houses has a known sum. Take away the cages inside it, and what is left (the
//! innies) has a known sum too. If cages cover the region, so has their overhang (the outies).

use crate::puzzle::{Cell, CellSet, Geometry, Puzzle, Width};

/// Cells, which may repeat digits where they do not see each other, and what they add up to.
pub(super) type Derived<W> = (CellSet<W>, i64);

/// The innies and outies of at most `most_cells` cells, fewest cells first.
#[inline(always)]
pub(super) fn innies_and_outies<W: Width>(
    puzzle: Puzzle,
    geometry: &Geometry<W>,
    most_cells: usize,
) -> Vec<Derived<W>> {
    // A set of cages is kept as the set of their first cells.
    let mut cage_at = vec![(CellSet::<W>::EMPTY, 0); geometry.shape.area()];
    let mut touching = vec![CellSet::<W>::EMPTY; geometry.houses.len()];
    for cage in puzzle.cages() {
        let (Some(sum), Some(&first)) = (cage.sum, cage.cells.first()) else {
            continue;
        };
        cage_at[first.index()] = (cage.cells.iter().copied().collect(), i64::from(sum));
        for house in cage.cells.iter().flat_map(|&cell| geometry.houses_of(cell)) {
            touching[house.index()].insert(first);
        }
    }

    let mut found: Vec<Derived<W>> = Vec::with_capacity(128);
    for region in geometry.regions() {
        let (mut within, mut beyond) = (CellSet::EMPTY, CellSet::EMPTY);
        region
            .houses
            .iter()
            .for_each(|house| within |= touching[house.index()]);
        region
            .others
            .iter()
            .for_each(|house| beyond |= touching[house.index()]);
        // Each cage across the border has an innie and an outie at the least.
        if (within & beyond).len() > most_cells {
            continue;
        }
        let (mut innies, mut inner_sum) = (region.cells, i64::from(region.sum));
        let (mut covered, mut outer_sum) = (CellSet::EMPTY, -i64::from(region.sum));
        for (cells, sum) in within.iter().map(|first: Cell| cage_at[first.index()]) {
            let inside = cells.is_subset(region.cells);
            innies -= if inside { cells } else { CellSet::EMPTY };
            inner_sum -= if inside { sum } else { 0 };
            covered |= cells;
            outer_sum += sum;
        }
        // No innies with a sum left over is a contradiction, and is kept as one.
        if innies.len() <= most_cells && (!innies.is_empty() || inner_sum != 0) {
            found.push((innies, inner_sum));
        }
        let outies = covered - region.cells;
        if region.cells.is_subset(covered) && (1..=most_cells).contains(&outies.len()) {
            found.push((outies, outer_sum));
        }
    }
    let mut sorted = Vec::with_capacity(found.len());
    for count in 0..=most_cells {
        let start = sorted.len();
        for derived in found.iter().filter(|(cells, _)| cells.len() == count) {
            if !sorted[start..].contains(derived) {
                sorted.push(*derived);
            }
        }
    }
    sorted
}
