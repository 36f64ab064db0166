//! The state that a run takes over from another.

use tensio_io::{Case, Checkpoint};
use tensio_mesh::{Archive, CellField, FaceField, Grid};

use crate::error::Error;
use crate::setup::restoring::Restoring;

/// The first state of a run with `initial.from`.
///
/// It stays in the run's checkpoints, because the scales and what lies beyond the sides follow from it,
/// and a resumed run cannot count on the other run still being there.
#[derive(Clone, Debug)]
pub(crate) struct Seed<const D: usize> {
    pub time: f64,
    /// The lower corner of the box, which a following frame may have carried off.
    pub corner: [f64; D],
    /// The signed distance to the interface.
    pub distance: CellField<D>,
    pub velocity: FaceField<D>,
    /// The surfactant per volume, c, if the case has one.
    pub amount: Option<CellField<D>>,
    /// C, if both runs have a solution.
    pub concentration: Option<CellField<D>>,
    /// The other run's largest coverage, or a negative number if it had no surfactant.
    pub earlier_coverage: f64,
    /// The volume of the inner fluid over that within the other run's contour.
    pub volume_ratio: f64,
}

impl<const D: usize> Seed<D> {
    /// All zeros, with the fields that `case` needs.
    pub(super) fn blank(case: &Case, grid: &Grid<D>) -> Self {
        Self {
            time: 0.0,
            corner: grid.lower(),
            distance: CellField::new(grid),
            velocity: FaceField::new(grid),
            amount: case.surfactant.as_ref().map(|_| CellField::new(grid)),
            concentration: case.soluble().map(|_| CellField::new(grid)),
            earlier_coverage: 0.0,
            volume_ratio: 1.0,
        }
    }

    /// The seed in a `checkpoint` of `case` itself. It moves `grid` to where the run began.
    pub(crate) fn stored(
        case: &Case,
        grid: &mut Grid<D>,
        checkpoint: &mut Checkpoint,
    ) -> Result<Self, Error> {
        let mut seed = Self::blank(case, grid);
        let mut restoring = Restoring::new(checkpoint, grid);
        seed.archive(&mut restoring);
        restoring.finish(grid.team())?;
        grid.move_to(seed.corner);
        Ok(seed)
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        archive.number("seed.time", &mut self.time);
        archive.number("seed.earlier_coverage", &mut self.earlier_coverage);
        archive.number("seed.volume_ratio", &mut self.volume_ratio);
        for (axis, place) in self.corner.iter_mut().enumerate() {
            archive.number(&format!("seed.corner.{axis}"), place);
        }
        self.distance.archive("seed.distance", archive);
        self.velocity.archive("seed.velocity", archive);
        for (name, field) in
            [("seed.amount", &mut self.amount), ("seed.concentration", &mut self.concentration)]
        {
            field.take_if(|_| !archive.has(name));
            field.iter_mut().for_each(|field| field.archive(name, archive));
        }
    }
}
