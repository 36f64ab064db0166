//! Forces beside gravity and the interface's.

use tensio_mesh::{Face, FaceField, Grid, kernel};

use crate::mixture::Mixture;

/// What acts on the whole of both fluids. A part that is `None` is zero.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Forcing<const D: usize> {
    /// A force per volume.
    pub body_force: Option<FaceField<D, f32>>,
    /// An acceleration that varies in space. A uniform one is
    /// [gravity](crate::NavierStokes::set_gravity).
    pub acceleration: Option<FaceField<D, f32>>,
    /// What holds up the fluids along periodic axes.
    pub support: Support,
}

/// What holds up the fluids along periodic axes, where no side can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Support {
    /// Only the friction of walls, if there are any.
    #[default]
    None,
    /// A uniform force, equal to the mean weight.
    MeanWeight,
}

impl<const D: usize> Forcing<D> {
    /// The sum of `surface` and of the forces that are fields, unless there are none of those.
    pub(crate) fn added_to<'a>(
        &self,
        grid: &'a Grid<D>,
        mixture: &Mixture<D>,
        surface: &FaceField<D, f32>,
    ) -> Option<tensio_mesh::Scratch<'a, tensio_mesh::AtFace, D, f32>> {
        self.body_force.as_ref().or(self.acceleration.as_ref())?;
        let mut total = grid.scratch();
        total.copy_from(surface);
        if let Some(force) = &self.body_force {
            grid.faces().update(&mut total, kernel!(|f, total| total + force[f]));
        }
        if let Some(acceleration) = &self.acceleration {
            let reference = mixture.reference.density as f32;
            let weight = kernel!(|f: Face<D>| reference * mixture.density[f] * acceleration[f]);
            grid.faces().update(&mut total, kernel!(|f, total| total + weight(f)));
        }
        Some(total)
    }
}
