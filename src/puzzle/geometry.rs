//! A shape as data: its cells, its houses, and which cells see each other.

use std::fmt;
use std::sync::{OnceLock, PoisonError, RwLock};

use arrayvec::ArrayVec;
use itertools::iproduct;

use super::{Cell, CellSet, DigitSet, Region, Shape, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum HouseKind {
    Box,
    Row,
    Column,
    Diagonal,
}

/// What a person calls a house: "box 7", or "row 2 of grid 3".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HouseName {
    pub(crate) kind: HouseKind,
    /// From 1, within its grid. Diagonal 1 falls from the top left and diagonal 2 rises.
    pub(crate) number: u8,
    /// From 1, when grids overlap. A shared box is named after the first grid that has it.
    pub(crate) grid: Option<u8>,
}

impl fmt::Display for HouseName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, self.number) {
            (HouseKind::Box, number) => write!(f, "box {number}")?,
            (HouseKind::Row, number) => write!(f, "row {number}")?,
            (HouseKind::Column, number) => write!(f, "column {number}")?,
            (HouseKind::Diagonal, 1) => f.write_str("the falling diagonal")?,
            (HouseKind::Diagonal, _) => f.write_str("the rising diagonal")?,
        }
        self.grid
            .map_or(Ok(()), |grid| write!(f, " of grid {grid}"))
    }
}

/// A house's place in [`Geometry::houses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct HouseId(u8);

impl HouseId {
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Cells that hold every digit once.
#[derive(Debug)]
pub(crate) struct House<W: Width> {
    pub(crate) id: HouseId,
    pub(crate) name: HouseName,
    pub(crate) cells: CellSet<W>,
    /// The same cells, ascending.
    pub(crate) members: Vec<Cell>,
    /// The other houses that share two or more cells with it.
    pub(crate) crossings: Vec<HouseId>,
}

/// The houses of a shape. Get one from [`Width::geometry`].
#[derive(Debug)]
pub(crate) struct Geometry<W: Width> {
    pub(crate) shape: Shape,
    pub(crate) cells: CellSet<W>,
    pub(crate) digits: DigitSet<W>,
    /// Boxes, rows, columns, then diagonals. No two have the same cells, so where a box is a whole
    /// line, as with a prime size, there are no boxes.
    pub(crate) houses: Vec<House<W>>,
    /// Three grids overlap at the most, which makes a box, six lines and six diagonals.
    houses_of: Vec<ArrayVec<HouseId, 13>>,
    peers: Vec<CellSet<W>>,
    regions: OnceLock<Vec<Region<W>>>,
}

impl<W: Width> Geometry<W> {
    pub(super) fn new(shape: Shape) -> Geometry<W> {
        let mut houses: Vec<House<W>> = Vec::new();
        let mut houses_of = vec![ArrayVec::new(); shape.area()];
        let mut peers = vec![CellSet::EMPTY; shape.area()];
        for (name, members) in named_houses(shape) {
            let cells: CellSet<W> = members.iter().copied().collect();
            if houses.iter().any(|house| house.cells == cells) {
                continue;
            }
            let id = HouseId(houses.len() as u8);
            for &cell in &members {
                houses_of[cell.index()].push(id);
                peers[cell.index()] |= cells.without(cell);
            }
            let mut crossings = Vec::new();
            for other in houses
                .iter_mut()
                .filter(|other| (other.cells & cells).has_several())
            {
                other.crossings.push(id);
                crossings.push(other.id);
            }
            houses.push(House {
                id,
                name,
                cells,
                members,
                crossings,
            });
        }
        Geometry {
            shape,
            cells: shape.cells().collect(),
            digits: DigitSet::up_to(shape.size()),
            houses,
            houses_of,
            peers,
            regions: OnceLock::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn house(&self, id: HouseId) -> &House<W> {
        &self.houses[id.index()]
    }

    #[inline(always)]
    pub(crate) fn houses_of(&self, cell: Cell) -> &[HouseId] {
        &self.houses_of[cell.index()]
    }

    /// The other cells that share a house with this one.
    #[inline(always)]
    pub(crate) fn peers(&self, cell: Cell) -> CellSet<W> {
        self.peers[cell.index()]
    }

    /// The areas whose sum is known, smallest first: the ground for innies and outies.
    pub(crate) fn regions(&self) -> &[Region<W>] {
        self.regions.get_or_init(|| Region::all(self))
    }
}

/// Every house of every grid, shared boxes once for each grid.
fn named_houses(shape: Shape) -> Vec<(HouseName, Vec<Cell>)> {
    let (size, tall, wide) = (shape.size(), shape.box_rows(), shape.box_columns());
    let kinds = [
        (HouseKind::Box, if tall > 1 && wide > 1 { size } else { 0 }),
        (HouseKind::Row, size),
        (HouseKind::Column, size),
        (HouseKind::Diagonal, if shape.diagonals() { 2 } else { 0 }),
    ];
    let mut houses = Vec::new();
    for ((kind, count), (grid, &(top, left))) in
        iproduct!(kinds, shape.corners().iter().enumerate())
    {
        for at in 0..count {
            let place = |step: usize| match kind {
                HouseKind::Box => (
                    at / tall * tall + step / wide,
                    at % tall * wide + step % wide,
                ),
                HouseKind::Row => (at, step),
                HouseKind::Column => (step, at),
                HouseKind::Diagonal => (step, if at == 0 { step } else { size - 1 - step }),
            };
            let places = (0..size).map(place);
            let members = places.filter_map(|(row, column)| shape.cell(top + row, left + column));
            let name = HouseName {
                kind,
                number: at as u8 + 1,
                grid: shape.layout().map(|_| grid as u8 + 1),
            };
            houses.push((name, members.collect()));
        }
    }
    houses
}

/// Geometries kept for the life of the process. There are under two hundred shapes.
pub(super) struct Cache<W: Width>(RwLock<Vec<&'static Geometry<W>>>);

impl<W: Width> Cache<W> {
    pub(super) const fn new() -> Self {
        Cache(RwLock::new(Vec::new()))
    }

    pub(super) fn get(&self, shape: Shape) -> &'static Geometry<W> {
        let find =
            |kept: &[&'static Geometry<W>]| kept.iter().copied().find(|it| it.shape == shape);
        if let Some(geometry) = find(&self.0.read().unwrap_or_else(PoisonError::into_inner)) {
            return geometry;
        }
        let mut kept = self.0.write().unwrap_or_else(PoisonError::into_inner);
        find(&kept).unwrap_or_else(|| {
            let geometry = &*Box::leak(Box::new(Geometry::new(shape)));
            kept.push(geometry);
            geometry
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::puzzle::{Layout, Narrow, Wide};

    #[test]
    fn a_classic_cell_sees_twenty_others() {
        let geometry = Narrow::geometry(Shape::CLASSIC);
        assert_eq!(geometry.houses.len(), 27);
        assert!(
            geometry
                .cells
                .iter()
                .all(|cell| geometry.peers(cell).len() == 20)
        );
    }

    #[test]
    fn shared_boxes_are_one_house() {
        let houses = |layout| Wide::geometry(Shape::overlapping(layout)).houses.len();
        assert_eq!(houses(Layout::Samurai), 41 + 90);
        assert_eq!(houses(Layout::Tripledoku), 19 + 54);
    }

    #[test]
    fn rectangular_boxes_run_across_then_down() {
        let geometry = Narrow::geometry(Shape::new(6).unwrap());
        assert_eq!(
            geometry.houses[3].members,
            [15, 16, 17, 21, 22, 23].map(Cell::new)
        );
    }
}
