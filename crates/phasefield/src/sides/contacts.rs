//! How psi continues beyond the sides: contact angles, pinned contact lines and open sides.
//!
//! Each gives psi a slope out of the domain, and the ghosts of psi and phi continue it so. Every
//! normal, and with it the curvature and each flux that keeps the profile, then sees that angle. At
//! a pinned line the angle is whichever leads back to the rim.

use tensio_mesh::{
    Band, Cell, CellField, Face, FaceField, Ghost, Grid, Interpolation, REACH, Real, Regridding,
    Side, kernel,
};

use super::contact_angle::ContactAngle;
use super::line_means::{InterfaceView, psi_on_side};
use super::open_contact::OpenContact;
use super::pinned_line::PinnedLine;
use crate::grading::Grading;
use crate::local_thickness::LocalThickness;
use crate::walls::line::Line;
use crate::walls::slope::FADING;

/// How the interface meets a side.
#[derive(Clone, Debug)]
pub(crate) enum Contact<const D: usize> {
    Angle(Box<ContactAngle<D>>),
    Pinned(Box<PinnedLine<D>>),
    Open(OpenContact<D>),
}

impl<const D: usize> Contact<D> {
    /// The outward slope of `psi` at `face`, which is the block's face `number` on the side.
    fn slope(
        &self,
        grid: &Grid<D>,
        side: Side,
        thickness: LocalThickness,
        number: usize,
        face: Face<D>,
        psi: impl Fn(Cell<D>) -> f64,
    ) -> f64 {
        match self {
            Self::Angle(angle) => angle.slope(number).at(thickness, psi_on_side(side, face, psi)),
            Self::Pinned(line) => line.slope(grid, number, face, psi),
            Self::Open(open) => open.slope(number),
        }
    }
}

/// What a field holds.
#[derive(Clone, Copy)]
enum Held {
    Distance,
    Phase(Tilted),
}

/// Beyond which sides phi follows psi.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tilted {
    All,
    /// Not those with a contact angle, where no flux reads it. That saves most of the work of a stage's ghosts.
    Crossed,
}

impl Held {
    #[inline(always)]
    fn to_distance(self, thickness: LocalThickness, value: f64) -> f64 {
        if matches!(self, Self::Phase(_)) { thickness.distance(value) } else { value }
    }

    #[inline(always)]
    fn of_distance(self, thickness: LocalThickness, psi: f64) -> f64 {
        if matches!(self, Self::Phase(_)) { thickness.phase(psi) } else { psi }
    }
}

/// The sides beyond which psi is not its mirror image.
#[derive(Clone, Debug, Default)]
pub(crate) struct Contacts<const D: usize> {
    sides: Vec<(Side, Contact<D>)>,
    /// Whether the band reaches any of them, in any block.
    is_reached: bool,
}

impl<const D: usize> Contacts<D> {
    /// `psi` is still on the old grid.
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>, psi: &CellField<D>) {
        for (side, contact) in &mut self.sides {
            match contact {
                Contact::Angle(angle) => angle.regrid(regridding),
                Contact::Pinned(line) => line.regrid(regridding.to()),
                Contact::Open(open) => open.regrid(regridding, *side, psi),
            }
        }
    }

    pub(crate) fn contains(&self, side: Side) -> bool {
        self.sides.iter().any(|(known, _)| *known == side)
    }

    pub(crate) fn get_mut(&mut self, side: Side) -> Option<&mut Contact<D>> {
        self.sides.iter_mut().find(|(known, _)| *known == side).map(|(_, contact)| contact)
    }

    /// The lines on the sides with a contact angle.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &Line<D>> {
        self.sides.iter().filter_map(|(_, contact)| match contact {
            Contact::Angle(angle) => Some(&angle.line),
            _ => None,
        })
    }

    pub(crate) fn lines_mut(&mut self) -> impl Iterator<Item = &mut Line<D>> {
        self.sides.iter_mut().filter_map(|(_, contact)| match contact {
            Contact::Angle(angle) => Some(&mut angle.line),
            _ => None,
        })
    }

    /// Replaces any contact that `side` had.
    pub(crate) fn insert(&mut self, side: Side, contact: Contact<D>) {
        self.sides.retain(|(known, _)| *known != side);
        self.sides.push((side, contact));
    }

    /// Finds out whether `band` reaches any of the sides. If not, the other methods pass over them.
    pub(crate) fn update_reach(&mut self, grid: &Grid<D>, band: &Band<D>) {
        let mut sides = self.sides.iter().map(|&(side, _)| side);
        self.is_reached =
            !self.sides.is_empty() && grid.team().any(sides.any(|side| band.reaches(grid, side)));
    }

    /// Measures the contact lines anew, after the band or psi has changed.
    pub(crate) fn update(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        self.update_reach(grid, view.band);
        for (_, contact) in self.sides.iter_mut().filter(|_| self.is_reached) {
            match contact {
                Contact::Angle(angle) => angle.measure(grid, view),
                Contact::Pinned(line) => line.measure(grid, view),
                Contact::Open(_) => {}
            }
        }
    }

    /// Advects the slopes at the open sides over `step`.
    pub(crate) fn advect(
        &mut self,
        grid: &Grid<D>,
        view: InterfaceView<D>,
        velocity: &FaceField<D>,
        step: f64,
    ) {
        for (side, contact) in self.sides.iter_mut().filter(|_| self.is_reached) {
            if let Contact::Open(open) = contact {
                open.advect(grid, *side, view, velocity, step);
            }
        }
    }

    /// Fills `depth` ghost layers of a distance that has changed only in `band`.
    pub(crate) fn fill_psi<T: Real>(
        &self,
        grid: &Grid<D>,
        band: &Band<D>,
        grading: &Grading<D>,
        psi: &mut CellField<D, T>,
        depth: usize,
    ) {
        band.mirror_across(grid, psi, depth, Interpolation::Cubic);
        self.tilt_ghosts(grid, band, grading, psi, depth, Held::Distance);
    }

    /// The same for phi.
    pub(crate) fn fill_phi(
        &self,
        grid: &Grid<D>,
        band: &Band<D>,
        grading: &Grading<D>,
        phi: &mut CellField<D>,
        depth: usize,
        tilted: Tilted,
    ) {
        band.mirror_across(grid, phi, depth, Interpolation::Constant);
        self.tilt_ghosts(grid, band, grading, phi, depth, Held::Phase(tilted));
    }

    /// Adds to the psi of each mirror image the slope times the gap between the ghost and its cell.
    fn tilt_ghosts<T: Real>(
        &self,
        grid: &Grid<D>,
        band: &Band<D>,
        grading: &Grading<D>,
        field: &mut CellField<D, T>,
        depth: usize,
        held: Held,
    ) {
        let is_tilted = |(_, contact): &&(Side, Contact<D>)| {
            !matches!((contact, held), (Contact::Angle(_), Held::Phase(Tilted::Crossed)))
        };
        let tilted = || self.sides.iter().filter(is_tilted);
        if !self.is_reached || tilted().next().is_none() {
            return;
        }
        for &(side, ref contact) in tilted() {
            let tilt = |field: &mut CellField<D, T>, face: Face<D>, slope: f64| {
                for layer in 1..=depth as isize {
                    let inside = side.cell(face, layer - 1);
                    let (image, thickness) = (field.at(inside), grading.at(inside));
                    let psi = held.to_distance(thickness, image);
                    let gap = (2 * layer - 1) as f64 * grid.cell_size(face);
                    let [tilted, plain] =
                        [psi + slope * gap, psi].map(|psi| held.of_distance(thickness, psi));
                    field[side.cell(face, -layer)] = T::of(image + (tilted - plain));
                }
            };
            // On a refined grid the slopes pass to the other blocks as a field, in the two cells beside the
            // side that make up a coarser one.
            let mut slopes = grid.is_refined().then(|| grid.scratch_cells::<f64>());
            slopes.iter_mut().for_each(|slopes| band.cells().fill(slopes, kernel!(|_| 0.0)));
            for (number, face) in grid.faces_on(side).enumerate().filter(|&(_, f)| band.touches(f))
            {
                let (first, second) = (side.cell(face, 0), side.cell(face, 1));
                let psi = |c: Cell<D>| held.to_distance(grading.at(c), field.at(c));
                let nearest = psi(first);
                let weight = 1.0 - grading.at(first).ramp(nearest, FADING);
                if weight == 0.0 {
                    continue;
                }
                let slope =
                    weight * contact.slope(grid, side, grading.at(first), number, face, psi);
                tilt(field, face, slope);
                slopes
                    .iter_mut()
                    .for_each(|slopes| (slopes[first], slopes[second]) = (slope, slope));
            }
            if let Some(slopes) = &mut slopes {
                band.mirror_across(grid, slopes, REACH, Interpolation::Constant);
                band.ghost_faces_on(side)
                    .for_each(|face| tilt(field, face, slopes[side.cell(face, 0)]));
            }
        }
        // Passes the tilted ghosts on to the corners and to the neighbouring blocks.
        let rule = |side, _| {
            if tilted().any(|&(known, _)| known == side) { Ghost::Kept } else { Ghost::Even }
        };
        match grid.is_refined() {
            true => grid.fill_sides(field, depth, &rule),
            false => grid.fill_ghosts(field, depth, rule),
        }
    }
}
