//! What the [relaxed transport](crate::relaxed) needs in the cells that solids cut.

use tensio_mesh::{Cell, Face, FaceField, Grid, Side, Solids};

use crate::interface::Interface;
use crate::profile::without_floor;

/// The fluid's own speed in the profile where solids cut the faces. Along a wall that slips it can far exceed any
/// superficial one, and the relaxation must keep up with it.
pub(crate) fn speed_on_cut_faces<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    u: &FaceField<D>,
) -> f64 {
    let Some(solids) = grid.solids() else { return 0.0 };
    let speed = |&f: &Face<D>| interface.speed_in_profile(u, f) / solids.aperture_for_steps(f);
    let in_band = solids.cut_faces().iter().filter(|&&f| interface.band.touches(f));
    grid.team().largest(in_band.map(speed).fold(0.0, f64::max))
}

/// The cells that solids cut, each with how much more than a whole cell's its phi changes under a flux.
pub(crate) fn small_cells<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = (Cell<D>, f64)> {
    let (cells, capacity) = (grid.solids().map_or(&[][..], Solids::wall_cells), grid.capacities());
    cells.iter().map(move |&c| (c, capacity.at(c).recip() - 1.0))
}

/// Corrects the `flux` of phi out of the slivers in which a solid meets a side that fluid crosses.
///
/// A cell whose centre lies in the solid is a ghost for psi, and the flow `u` carries that psi out of it. Along a wall it
/// brings in much the same. Through a side it can bring another fluid, and the cell's phi would then drift without bound.
/// So what leaves is shifted by the difference between the cell's own phi and the ghost's.
pub(crate) fn flush_corners<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    u: &FaceField<D>,
    flux: &mut FaceField<D>,
) {
    let (Interface { phi, psi, band, grading, .. }, Some(solids)) = (interface, grid.solids())
    else {
        return;
    };
    for side in Side::all(D).filter(|&side| grid.boundary(side).is_crossed()) {
        for first in grid.faces_on(side).map(|face| side.cell(face, 0)) {
            let has_upper = |&axis: &usize| axis == side.axis || grid.is_last(first, axis);
            let uppers = (0..D).filter(has_upper).map(|axis| first.upper(axis));
            for f in (0..D).map(|axis| first.lower(axis)).chain(uppers) {
                let from = if u[f] > 0.0 { f.below() } else { f.above() };
                let is_on_side =
                    grid.domain_index(from, side.axis) == grid.domain_index(first, side.axis);
                let is_in_band = band.surrounds(f) || band.is_sealed(f);
                if is_on_side && is_in_band && solids.distance()[from] <= 0.0 {
                    flux[f] +=
                        u[f] * (phi[from] - without_floor(grading.at(from).phase(psi[from])));
                }
            }
        }
    }
}
