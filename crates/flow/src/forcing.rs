//! Forces beside gravity and the interface's.

use tensio_mesh::{AtFace, BoundaryKind, Cell, Face, FaceField, Grid, Scratch, Side, kernel};

use crate::hydrostatic::Hydrostatic;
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
    /// `surface + body_force + rho acceleration`, or `None` if that is `surface` alone.
    pub(crate) fn added_to<'a>(
        &self,
        grid: &'a Grid<D>,
        mixture: &Mixture<D>,
        surface: &FaceField<D, f32>,
    ) -> Option<Scratch<'a, AtFace, D, f32>> {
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

    /// The uniform force per volume that the [`Support`] exerts: along each periodic axis, minus the
    /// mean weight.
    pub(crate) fn support_force(
        &self,
        grid: &Grid<D>,
        mixture: &Mixture<D>,
        hydrostatic: &Hydrostatic<D>,
        surface_force: &FaceField<D, f32>,
    ) -> [f64; D] {
        if self.support == Support::None {
            return [0.0; D];
        }
        // Reduced gravity moves a little of the weight into the surface force. Without a wall to bear
        // that part, it must be supported too, or it would accelerate the whole box for ever.
        let has_wall = grid.solids().is_some()
            || Side::all(D).any(|side| grid.boundary(side) == BoundaryKind::Wall);
        let surface_share = if has_wall { 0.0 } else { 1.0 };
        std::array::from_fn(|axis| {
            if !grid.is_periodic(axis) {
                return 0.0;
            }
            let gravity = mixture.reference.density * mixture.fluids.gravity[axis];
            let at = |c: Cell<D>| {
                let f = c.lower(axis);
                let varying = self.acceleration.as_ref().map_or(0.0, |field| field.at(f));
                gravity * (mixture.density.at(f) - hydrostatic.density(f))
                    + mixture.reference.density * mixture.density.at(f) * varying
                    + surface_share * surface_force.at(f)
            };
            let (cells, aperture) = (grid.cells(), grid.apertures());
            let volume = |c: Cell<D>| grid.weight::<f64, _>(c) * aperture.at(c.lower(axis));
            -cells.sum(|c| volume(c) * at(c)) / cells.sum(volume)
        })
    }
}
