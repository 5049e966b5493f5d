//! Where the edge of each region cuts through cages, kept up to date as cells are solved.
//!
//! A region is whole houses, so its sum is known. Take away its solved cells and the cages that lie
//! within it, and what is left is the sum of its *innies*. The cages that those belong to stick out
//! of the region at its *outies*, whose sum is those cages' less the innies'.

use super::Sum;
use super::sum::Origin;
use crate::puzzle::{Cell, CellSet, HouseKind, Puzzle, Width, with_width};
use crate::rules::{Changes, Position};

/// Limits on the innies and outies that are derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reach {
    /// The most houses in a region.
    pub(crate) houses: usize,
    /// The most cells in a derived cage. `innie-outie-5` takes those of five or more.
    pub(crate) cells: usize,
}

impl Default for Reach {
    fn default() -> Reach {
        Reach {
            houses: usize::MAX,
            cells: 5,
        }
    }
}

/// The innies and outies of a puzzle before any deduction, each as its cells and their sum. Givens
/// are already taken off. Digits may repeat in them, where the cells do not see each other.
pub(crate) fn derived_cages(puzzle: Puzzle<'_>, reach: Reach) -> Vec<(Vec<Cell>, u32)> {
    with_width!(puzzle.shape(), W => {
        let position = Position::<W>::with_reach(puzzle, reach);
        let sums = position.cuts().all_sums(&position, usize::MAX);
        sums.iter().map(|sum| (sum.cells.iter().collect(), sum.total.max(0) as u32)).collect()
    })
}

/// The open innies and outies of one region.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut<W: Width> {
    /// The innies and outies before any cell was solved.
    border: CellSet<W>,
    pub(super) innies: CellSet<W>,
    pub(super) outies: CellSet<W>,
    pub(super) innie_sum: i32,
    /// The region's place in the geometry's list.
    pub(super) region: u16,
    pub(super) houses: u8,
    pub(super) is_of_boxes: bool,
    /// How many innies and outies there are.
    sizes: [u16; 2],
}

/// The cuts of all regions that have an innie, those of the fewest houses first.
#[derive(Clone, Debug)]
pub(in crate::rules) struct Cuts<W: Width> {
    cuts: Vec<Cut<W>>,
    /// The open cells when the cuts were last updated.
    open: CellSet<W>,
    /// Cells that are in no cage with a sum.
    loose: CellSet<W>,
}

impl<W: Width> Cuts<W> {
    /// The cuts of the empty grid.
    pub(in crate::rules) fn new(position: &Position<W>) -> Self {
        let geometry = position.geometry;
        let summed = position
            .cages()
            .iter()
            .filter_map(|cage| Some((cage.cells, cage.sum? as i32)));
        let cages: Vec<_> = summed.collect();
        let loose = cages
            .iter()
            .fold(geometry.cells, |loose, &(cells, _)| loose - cells);
        let mut cuts = Vec::with_capacity(geometry.regions().len());
        for (index, region) in geometry.regions().iter().enumerate() {
            // Where cages cover the grid, a region's outies are the innies of the rest.
            if region.houses.len() > position.reach().houses
                || (region.is_complement && loose.is_empty())
            {
                continue;
            }
            let (mut within, mut touched, mut innie_sum) =
                (CellSet::EMPTY, CellSet::EMPTY, region.sum as i32);
            for &(cells, sum) in &cages {
                let inside = cells & region.cells;
                within |= if inside == cells {
                    cells
                } else {
                    CellSet::EMPTY
                };
                innie_sum -= if inside == cells { sum } else { 0 };
                touched |= if inside.is_empty() {
                    CellSet::EMPTY
                } else {
                    cells
                };
            }
            let (innies, outies) = (region.cells - within, touched - region.cells);
            cuts.push(Cut {
                border: innies | outies,
                innies,
                outies,
                innie_sum,
                region: index as u16,
                houses: region.houses.len() as u8,
                is_of_boxes: geometry.house(region.houses[0]).name.kind == HouseKind::Box,
                sizes: [innies.len() as u16, outies.len() as u16],
            });
        }
        cuts.retain(|cut| !cut.innies.is_empty());
        Cuts {
            cuts,
            open: geometry.cells,
            loose,
        }
    }

    pub(in crate::rules) fn are_current(&self, position: &Position<W>) -> bool {
        self.open == position.open()
    }

    pub(in crate::rules) fn update(&mut self, position: &Position<W>) {
        let solved = self.open - position.open();
        let shrunk: Vec<Sum<W>> = Sum::of_cages(position, solved).collect();
        self.open = position.open();
        self.cuts.retain_mut(|cut| {
            if !(cut.innies | cut.outies).intersects(solved) {
                return true;
            }
            let digits = (cut.innies & solved)
                .iter()
                .filter_map(|cell| position.digit(cell));
            cut.innie_sum -= digits.map(|digit| digit.value() as i32).sum::<i32>();
            cut.innies -= solved;
            cut.outies -= solved;
            // A cage whose open cells are now all on one side is no longer cut.
            for cage in &shrunk {
                if cage.cells.is_subset(cut.innies) {
                    cut.innies -= cage.cells;
                    cut.innie_sum -= cage.total;
                } else if cage.cells.is_subset(cut.outies) {
                    cut.outies -= cage.cells;
                }
            }
            cut.sizes = [cut.innies.len() as u16, cut.outies.len() as u16];
            !cut.innies.is_empty()
        });
    }

    /// The cuts whose innies are all in cages with sums.
    pub(super) fn caged(&self) -> impl Iterator<Item = &Cut<W>> {
        self.cuts
            .iter()
            .filter(|cut| !cut.innies.intersects(self.loose))
    }

    /// Every derived cage of up to this many cells, once.
    pub(in crate::rules) fn all_sums(&self, position: &Position<W>, most: usize) -> Vec<Sum<W>> {
        self.sums(
            position,
            Changes::everything(position.geometry),
            |_, cells| cells <= most,
        )
    }

    /// The derived cages that are new or have changed, and are `wanted` given their cut and their
    /// number of cells. Each comes once, from the region of the fewest houses.
    #[inline]
    pub(super) fn sums(
        &self,
        position: &Position<W>,
        changed: Changes<W>,
        wanted: impl Fn(&Cut<W>, usize) -> bool,
    ) -> Vec<Sum<W>> {
        self.sums_up_to(position.reach().cells, position, changed, wanted)
    }

    /// The same, with another limit on the cells than the position's own.
    #[inline]
    pub(super) fn sums_up_to(
        &self,
        most: usize,
        position: &Position<W>,
        changed: Changes<W>,
        wanted: impl Fn(&Cut<W>, usize) -> bool,
    ) -> Vec<Sum<W>> {
        let mut sums: Vec<Sum<W>> = Vec::new();
        for cut in &self.cuts {
            let takes = |side: usize, cells: CellSet<W>, sums: &[Sum<W>]| {
                let size = usize::from(cut.sizes[side]);
                (1..=most).contains(&size)
                    && wanted(cut, size)
                    && (cells.intersects(changed.cells) || cut.border.intersects(changed.solved))
                    && sums.iter().all(|known| known.cells != cells)
            };
            let (region, minus) = (usize::from(cut.region), CellSet::EMPTY);
            if takes(0, cut.innies, &sums) {
                sums.push(Sum {
                    cells: cut.innies,
                    minus,
                    total: cut.innie_sum,
                    origin: Origin::Innies(region),
                });
            }
            if takes(1, cut.outies, &sums) && !cut.innies.intersects(self.loose) {
                let total = cut.cages(position).map(|cage| cage.total).sum::<i32>() - cut.innie_sum;
                sums.push(Sum {
                    cells: cut.outies,
                    minus,
                    total,
                    origin: Origin::Outies(region),
                });
            }
        }
        sums
    }
}

impl<W: Width> Cut<W> {
    /// What is left of each cage that is cut.
    #[inline]
    pub(super) fn cages(&self, position: &Position<W>) -> impl Iterator<Item = Sum<W>> {
        let mut left = self.outies;
        std::iter::from_fn(move || {
            let cage = Sum::of_cage(position, position.cage_of(left.first()?)?);
            left -= cage.cells;
            Some(cage)
        })
    }
}
