//! The contact line on one side, or on all the solids.

use tensio_discretization::dot;
use tensio_mesh::{Archive, BoundaryKind, CellField, FaceField, Grid, Interpolation, Regridding};

use super::cloud::{Cloud, Sample, Slope};
use super::cox::{CoxLaw, LineStep};
use super::law::{ContactLaw, Laws};
use super::shore::{Coast, ShoreCell, Trace};
use crate::sides::line_means::{InterfaceView, MIN_SLOPE_ALONG};
use crate::vector::length;

/// Samples are taken within a cell of this distance from the wall, in cells, and those of the bend within a cell of
/// the second. That keeps the bend's stencil all but clear of the ghosts that it shapes.
const SAMPLED_AT: [f64; 2] = [1.0, 1.5];
/// The floor of the slope of psi along the wall, by which a line's speed changes psi. Chosen: it acts below 3 degrees.
const LEAST_SINE: f64 = 0.05;

/// What moves the contact lines over one step.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LineDrive<'a, const D: usize> {
    /// The law for these fluids.
    pub cox: &'a CoxLaw,
    /// The tension in the band.
    pub tension: &'a CellField<D>,
    /// The flow's velocity, whose ghosts tell that of the walls.
    pub velocity: &'a FaceField<D>,
    /// The velocity of the grid.
    pub frame: [f64; D],
    /// The time step.
    pub step: f64,
}

impl<'a, const D: usize> LineDrive<'a, D> {
    /// On a grid at rest.
    pub fn new(
        cox: &'a CoxLaw,
        tension: &'a CellField<D>,
        velocity: &'a FaceField<D>,
        step: f64,
    ) -> Self {
        Self { cox, tension, velocity, frame: [0.0; D], step }
    }
}

/// The state of a line whose angle depends on how it has moved. Each cell of the shore has its own, since
/// a mean along the line would let a held line creep.
#[derive(Clone, Debug)]
struct Memory<const D: usize> {
    cosine: CellField<D>,
    /// psi on the wall, when the cosine was last set.
    level: CellField<D>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line<const D: usize> {
    coast: Coast,
    laws: Laws<D>,
    /// The cells that take samples.
    shore: Vec<ShoreCell<D>>,
    /// The cells beside a wall that keeps a film, each with its [side](ContactLaw::film_side).
    pub(super) film: Vec<(ShoreCell<D>, f64)>,
    memory: Option<Memory<D>>,
    cloud: Cloud<D>,
}

/// A bump around the contact line, twice as wide as the density's step.
fn nearness<const D: usize>(view: InterfaceView<D>, it: &ShoreCell<D>, psi_on_wall: f64) -> f64 {
    let step = view.grading.at(it.cell).density_step(0.5 * psi_on_wall);
    step * (1.0 - step)
}

impl<const D: usize> Line<D> {
    /// A line with a memory starts at the angle that the interface has.
    pub(crate) fn new(grid: &Grid<D>, coast: Coast, laws: Laws<D>, psi: &CellField<D>) -> Self {
        let (shore, film, cloud) = (Vec::new(), Vec::new(), Cloud::default());
        let mut line = Self { coast, laws, shore, film, memory: None, cloud };
        line.find_shore(grid);
        if grid.team().any(line.shore.iter().any(|it| line.law(grid, it).has_memory())) {
            let mut cosine = CellField::new(grid);
            for it in &line.shore {
                let (law, actual) = (line.law(grid, it), it.actual_cosine(grid, psi));
                let [least, most] = [law.advancing, law.receding].map(|a| a.to_radians().cos());
                let is_free = law.microscopic_length.is_some();
                cosine[it.cell] = if is_free { actual } else { actual.max(least).min(most) };
            }
            line.memory = Some(Memory { cosine, level: CellField::new(grid) });
        }
        line
    }

    fn find_shore(&mut self, grid: &Grid<D>) {
        self.shore = self.coast.shore(grid);
        let with_side = self.shore.iter().map(|it| (*it, self.law(grid, it).film_side()));
        self.film = with_side.filter(|&(_, side)| side != 0.0).collect();
        self.shore.retain(|it| it.distance < SAMPLED_AT[1] + 1.0);
    }

    fn law(&self, grid: &Grid<D>, it: &ShoreCell<D>) -> ContactLaw {
        self.law_at(it.body, it.foot(grid))
    }

    pub(crate) fn law_at(&self, body: usize, point: [f64; D]) -> ContactLaw {
        (self.laws.0)(body, point)
    }

    /// Afterwards, [mark](Line::mark) where the line lies.
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        self.find_shore(regridding.to());
        let (coast, from) = (self.coast, regridding.from());
        if let Some(Memory { cosine, level }) = &mut self.memory {
            // A coarse cell of the shore covers fine ones that lie beyond theirs.
            if let Coast::Side(side) = coast {
                for f in from.faces_on(side) {
                    cosine[side.cell(f, 2)] = cosine[side.cell(f, 1)];
                    cosine[side.cell(f, 3)] = cosine[side.cell(f, 1)];
                }
            }
            regridding.carry(cosine, Interpolation::Constant);
            *level = CellField::new(regridding.to());
        }
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        let name = match self.coast {
            Coast::Side(side) => format!("line.{}{:+}", side.axis, side.outward()),
            Coast::Solids => "line.solids".into(),
        };
        if let Some(memory) =
            self.memory.as_mut().filter(|_| archive.has(&format!("{name}.cosine")))
        {
            memory.cosine.archive(&format!("{name}.cosine"), archive);
            memory.level.archive(&format!("{name}.level"), archive);
        }
    }

    /// Takes the line's present place as the one from which it moves.
    pub(crate) fn mark(&mut self, grid: &Grid<D>, psi: &CellField<D>) {
        if let Some(Memory { level, .. }) = &mut self.memory {
            self.shore.iter().for_each(|it| level[it.cell] = it.psi_on_wall(grid, psi));
        }
    }

    /// Samples the line anew.
    pub(crate) fn measure(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        let mut cloud = std::mem::take(&mut self.cloud);
        let in_band = self.shore.iter().filter(|it| view.band.holds(it.cell));
        cloud.gather(grid, in_band.filter_map(|it| self.sample(grid, view, it)));
        self.cloud = cloud;
    }

    fn sample(
        &self,
        grid: &Grid<D>,
        view: InterfaceView<D>,
        it: &ShoreCell<D>,
    ) -> Option<Sample<D>> {
        let nearness =
            Some(nearness(view, it, it.psi_on_wall(grid, view.psi))).filter(|&w| w > 0.0)?;
        let [weight, bend_weight] =
            SAMPLED_AT.map(|peak| nearness * (1.0 - (it.distance - peak).abs()).max(0.0));
        let Trace { psi, along, turn, steepness } = it.trace(grid, view.psi);
        let cosine = match &self.memory {
            Some(memory) => memory.cosine[it.cell],
            None => self.law(grid, it).cosine(),
        };
        let (slope, foot) = (length(along).max(MIN_SLOPE_ALONG), it.foot(grid));
        let sine = (1.0 - cosine * cosine).max(0.0).sqrt();
        Some(Sample {
            weight,
            position: std::array::from_fn(|a| foot[a] - psi * along[a] / (slope * slope)),
            wall_normal: it.normal,
            normal: std::array::from_fn(|a| sine * along[a] / slope - cosine * it.normal[a]),
            strain: cosine * (steepness - 1.0),
            bend: -dot(turn, along) / (slope * slope),
            bend_weight,
        })
    }

    /// The slope at a `point` of the wall, as last measured. See [`Cloud::slope_at`].
    pub(crate) fn slope_at(
        &mut self,
        grid: &Grid<D>,
        point: [f64; D],
        normal: [f64; D],
        h: f64,
        cosine: f64,
    ) -> Slope {
        self.cloud.slope_at(grid, point, normal, h, cosine)
    }

    /// Changes the angle by the [law](super::cox), for the step that the interface has just taken.
    pub(crate) fn advance(&mut self, grid: &Grid<D>, view: InterfaceView<D>, drive: LineDrive<D>) {
        let Self { coast, laws, shore, memory: Some(memory), cloud, .. } = self else { return };
        for it in shore.iter().filter(|it| view.band.holds(it.cell)) {
            let (c, foot, psi) = (it.cell, it.foot(grid), it.psi_on_wall(grid, view.psi));
            let (law, h) = ((laws.0)(it.body, foot), grid.cell_size(c));
            let change = psi - std::mem::replace(&mut memory.level[c], psi);
            memory.cosine[c] = if nearness(view, it, psi) > 0.0 {
                let Trace { along, turn, .. } = it.trace(grid, view.psi);
                let on_wall = std::array::from_fn(|a| along[a] - it.distance * h * turn[a]);
                let carried = dot(wall_velocity(grid, *coast, it, drive), on_wall);
                let step = LineStep {
                    rise: (change + drive.step * carried) / h,
                    rise_per_speed: length(on_wall).max(LEAST_SINE) * drive.step / h,
                    tension: drive.tension[c],
                    cell_size: h,
                };
                drive.cox.next_cosine(law, memory.cosine[c], step)
            } else if nearness(view, it, 0.5 * psi) > 0.0 {
                // The line will arrive with the angle that it has.
                cloud.slope_at(grid, foot, it.normal, h, law.cosine()).cosine
            } else {
                law.cosine()
            };
        }
    }
}

/// The velocity of the wall at a cell's foot, relative to the grid.
fn wall_velocity<const D: usize>(
    grid: &Grid<D>,
    coast: Coast,
    it: &ShoreCell<D>,
    LineDrive { velocity, frame, .. }: LineDrive<D>,
) -> [f64; D] {
    std::array::from_fn(|axis| match coast {
        Coast::Side(side) if grid.boundary(side) != BoundaryKind::Slip => {
            let outward = side.outward() as isize;
            let first = it.cell.shift(side.axis, outward * it.distance as isize).lower(axis);
            0.5 * (velocity[first] + velocity[first.shift(side.axis, outward)]) - frame[axis]
        }
        _ => -frame[axis],
    })
}
