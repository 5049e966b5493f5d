//! Where the edge of each region cuts through cages, kept up to date as cells are solved.
//!
//! A region is whole houses, so its sum is known. Take away its solved cells and the cages that lie
//! within it, and what is left is the sum of its *innies*. The cages that those belong to stick out
//! of the region at its *outies*, whose sum is those cages' less the innies'.

use std::hint::select_unpredictable;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::Sum;
use super::sum::Origin;
use crate::puzzle::{Cell, CellSet, Geometry, HouseKind, Puzzle, Width, with_width};
use crate::rules::position::Enclosure;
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

/// The cuts of all regions, those of the fewest houses first.
#[derive(Clone, Debug)]
pub(in crate::rules) struct Cuts<W: Width> {
    cuts: Vec<Cut<W>>,
    /// The open cells when the cuts were last updated.
    open: CellSet<W>,
    /// Cells that are in no cage with a sum.
    loose: CellSet<W>,
    /// For each cage, a bit for each cut that went through it on the empty grid.
    through: Rc<[u64]>,
    words_per_cage: usize,
}

impl<W: Width> Cuts<W> {
    /// The cuts of the empty grid: those of single houses, and all of them.
    pub(in crate::rules) fn new(
        geometry: &Geometry<W>,
        cages: &[Enclosure<W>],
        reach: Reach,
    ) -> [Self; 2] {
        let summed = cages
            .iter()
            .zip(0..)
            .filter_map(|(cage, at)| Some((at, cage.cells, cage.sum? as i32)));
        let summed: Vec<(usize, _, _)> = summed.collect();
        let loose = summed
            .iter()
            .fold(geometry.cells, |loose, &(_, cells, _)| loose - cells);
        let regions = if summed.is_empty() {
            &[]
        } else {
            geometry.regions()
        };
        let words_per_cage = regions.len().div_ceil(64);
        let mut through = vec![0; cages.len() * words_per_cage];
        let mut cuts = Vec::with_capacity(regions.len());
        for (index, region) in regions.iter().enumerate() {
            // Where cages cover the grid, a region's outies are the innies of the rest.
            if region.houses.len() > reach.houses || (region.is_complement && loose.is_empty()) {
                continue;
            }
            let (mut innies, mut outies, mut innie_sum) =
                (region.cells & loose, CellSet::EMPTY, region.sum as i32);
            for &(cage, cells, sum) in &summed {
                let (inside, outside) = (cells & region.cells, cells - region.cells);
                // Which side a cage is on cannot be predicted, so there is no branch on it.
                innie_sum -= select_unpredictable(outside.is_empty(), sum, 0);
                innies |= select_unpredictable(outside.is_empty(), CellSet::EMPTY, inside);
                outies |= select_unpredictable(inside.is_empty(), CellSet::EMPTY, outside);
                let is_cut = !inside.is_empty() & !outside.is_empty();
                through[cage * words_per_cage + cuts.len() / 64] |=
                    u64::from(is_cut) << (cuts.len() % 64);
            }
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
        let through: Rc<[u64]> = through.into();
        let singles = cuts[..cuts.partition_point(|cut| cut.houses == 1)].to_vec();
        [singles, cuts].map(|cuts| Cuts {
            cuts,
            open: geometry.cells,
            loose,
            through: Rc::clone(&through),
            words_per_cage,
        })
    }

    pub(in crate::rules) fn are_current(&self, position: &Position<W>) -> bool {
        self.open == position.open()
    }

    pub(in crate::rules) fn update(&mut self, position: &Position<W>) {
        let solved = self.open - position.open();
        self.open = position.open();
        for cell in solved {
            let value = position.digit(cell).map_or(0, |digit| digit.value() as i32);
            let Some(cage) = position
                .cage_of(cell)
                .filter(|_| !self.loose.contains(cell))
            else {
                self.cuts
                    .iter_mut()
                    .for_each(|cut| cut.settle(CellSet::only(cell), 1, value));
                continue;
            };
            let rest = Sum::of_cage(position, cage);
            let count = rest.cells.len() as u16;
            let words = self.through[cage * self.words_per_cage..]
                .iter()
                .take(self.words_per_cage);
            for (cuts, &(mut word)) in self.cuts.chunks_mut(64).zip(words) {
                while let Some(cut) = cuts.get_mut(word.trailing_zeros() as usize) {
                    word &= word - 1;
                    cut.settle(CellSet::only(cell), 1, value);
                    // A cage whose open cells are now all on one side is no longer cut.
                    if count > 0 {
                        cut.settle(rest.cells, count, rest.total);
                    }
                }
            }
        }
    }

    /// The cuts whose innies are all in cages with sums.
    pub(super) fn caged(&self) -> impl Iterator<Item = &Cut<W>> {
        self.cuts
            .iter()
            .filter(|cut| !cut.innies.intersects(self.loose))
    }

    /// Every derived cage of up to this many cells, once.
    pub(in crate::rules) fn all_sums(&self, position: &Position<W>, most: usize) -> Vec<Sum<W>> {
        let sizes = 1..=most.min(position.reach().cells);
        self.sums(
            position,
            sizes,
            Changes::everything(position.geometry),
            |_, _| true,
        )
    }

    /// The derived cages of these sizes that are new or have changed, and are `wanted` given their
    /// cut and their cells. Each comes once, from the region of the fewest houses.
    #[inline]
    pub(super) fn sums(
        &self,
        position: &Position<W>,
        sizes: RangeInclusive<usize>,
        changed: Changes<W>,
        wanted: impl Fn(&Cut<W>, CellSet<W>) -> bool,
    ) -> Vec<Sum<W>> {
        let mut sums: Vec<Sum<W>> = Vec::new();
        let (least, most) = sizes.into_inner();
        let fits = |size: u16| (usize::from(size) >= least) & (usize::from(size) <= most);
        for cut in self
            .cuts
            .iter()
            .filter(|cut| fits(cut.sizes[0]) | fits(cut.sizes[1]))
        {
            let takes = |side: usize, cells: CellSet<W>, sums: &[Sum<W>]| {
                fits(cut.sizes[side])
                    && (cells.intersects(changed.cells) | cut.border.intersects(changed.solved))
                    && wanted(cut, cells)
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
    /// Takes cells with a known total out of the innies or the outies, if either has them all.
    #[inline(always)]
    fn settle(&mut self, cells: CellSet<W>, count: u16, total: i32) {
        let [inside, outside] = [self.innies, self.outies].map(|side| cells.is_subset(side));
        self.innies ^= select_unpredictable(inside, cells, CellSet::EMPTY);
        self.outies ^= select_unpredictable(outside, cells, CellSet::EMPTY);
        self.innie_sum -= total * i32::from(inside);
        self.sizes[0] -= count * u16::from(inside);
        self.sizes[1] -= count * u16::from(outside);
    }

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
