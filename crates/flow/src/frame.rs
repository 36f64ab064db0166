//! A box that follows the inner fluid.
//!
//! The grid moves, and every position and velocity stays the laboratory's. Only advection sees the
//! motion, so there is no fictitious force and the sides keep their meaning.

use tensio_discretization::cell_mean;
use tensio_mesh::{Archive, Cell, FaceField, Grid, Total};
use tensio_phasefield::Interface;

/// The box makes up for a lag in about this many steps. Chosen: slow beside a step, so that the
/// box moves smoothly.
const CATCHING_UP: f64 = 20.0;

/// The motion of a grid that keeps the inner fluid's centroid in its place. Give its velocity to
/// [`NavierStokes::set_frame_velocity`](crate::NavierStokes::set_frame_velocity).
#[derive(Clone, Debug)]
pub struct FollowingFrame<const D: usize> {
    follows: [bool; D],
    /// The box's lower corner and the inner fluid's centroid, at t = 0.
    corner: [f64; D],
    centroid: [f64; D],
    displacement: [f64; D],
    velocity: [f64; D],
}

impl<const D: usize> FollowingFrame<D> {
    /// A frame that follows along `axes`, and rests if there are none. `near` is roughly the
    /// centroid; it decides which periodic image of the fluid counts.
    pub fn new(
        grid: &Grid<D>,
        axes: &[usize],
        interface: &Interface<D>,
        u: &FaceField<D>,
        near: [f64; D],
    ) -> Self {
        let mut frame = Self {
            follows: std::array::from_fn(|axis| axes.contains(&axis)),
            corner: grid.lower(),
            centroid: near,
            displacement: [0.0; D],
            velocity: [0.0; D],
        };
        for axis in (0..D).filter(|axis| axes.contains(axis)) {
            let [lead, velocity] = frame.inner_motion(grid, interface, u, axis);
            frame.centroid[axis] += lead;
            frame.velocity[axis] = velocity;
        }
        frame
    }

    /// Counts its displacement from when the box's lower corner was at `origin`, as for a run that goes
    /// on from another.
    pub fn count_from(&mut self, grid: &mut Grid<D>, origin: [f64; D]) {
        for (axis, origin) in origin.into_iter().enumerate() {
            let earlier = self.corner[axis] - origin;
            self.displacement[axis] += earlier;
            self.centroid[axis] -= earlier;
        }
        self.corner = origin;
        self.place(grid);
    }

    /// Whether it follows along any axis.
    pub fn moves(&self) -> bool {
        self.follows.contains(&true)
    }

    /// How far the grid has moved since the start.
    pub fn displacement(&self) -> [f64; D] {
        self.displacement
    }

    /// The grid's velocity over the latest step.
    pub fn velocity(&self) -> [f64; D] {
        self.velocity
    }

    /// How far the inner fluid is ahead of its place in the box, and its mean velocity.
    fn inner_motion(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        u: &FaceField<D>,
        axis: usize,
    ) -> [f64; 2] {
        let place: [f64; D] = std::array::from_fn(|a| self.centroid[a] + self.displacement[a]);
        let (Total(volume), (Total(lead), Total(velocity))) = grid.cells().reduce(|c: Cell<D>| {
            let share = grid.weight::<f64, _>(c) * interface.density_step(c);
            if share == 0.0 {
                return (Total(0.0), (Total(0.0), Total(0.0)));
            }
            let lead = grid.nearest_image(grid.position(c), place)[axis] - place[axis];
            (Total(share), (Total(share * lead), Total(share * cell_mean(u, c, axis))))
        });
        if volume > 0.0 { [lead / volume, velocity / volume] } else { [0.0; 2] }
    }

    /// Chooses the velocity for a step of length `step`, and moves `grid` by it. `usual_step` is
    /// what that step would be if no output time cut it short.
    pub fn advance(
        &mut self,
        grid: &mut Grid<D>,
        interface: &Interface<D>,
        u: &FaceField<D>,
        step: f64,
        usual_step: f64,
    ) {
        for axis in (0..D).filter(|&axis| self.follows[axis]) {
            let [lead, velocity] = self.inner_motion(grid, interface, u, axis);
            // The centroid jumps when a drop leaves the box, and the box must not.
            let lead = lead.clamp(-grid.finest_spacing(), grid.finest_spacing());
            self.velocity[axis] = velocity + lead / (CATCHING_UP * usual_step);
        }
        for axis in 0..D {
            self.displacement[axis] += step * self.velocity[axis];
        }
        self.place(grid);
    }

    fn place(&self, grid: &mut Grid<D>) {
        grid.move_to(std::array::from_fn(|axis| self.corner[axis] + self.displacement[axis]));
    }

    /// Shows its state to `archive`, and moves `grid` to where that state has it.
    pub fn archive(&mut self, grid: &mut Grid<D>, archive: &mut dyn Archive) {
        for axis in (0..D).filter(|&axis| self.follows[axis]) {
            archive.number(&format!("frame.displacement.{axis}"), &mut self.displacement[axis]);
            archive.number(&format!("frame.velocity.{axis}"), &mut self.velocity[axis]);
        }
        self.place(grid);
    }
}
