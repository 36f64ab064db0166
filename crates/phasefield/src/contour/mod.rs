//! The phi = 0.5 contour, and the drops that it encloses.
//!
//! It is traced on psi, with the crossings placed by cubic interpolation. Volumes, areas and
//! means are second order, and are of the revolved body when the grid is axisymmetric.
//!
//! Only what lies in the fluid is measured. The contour ends on a solid as it does on a side of the domain,
//! and the wetted wall is no part of it.

mod drops;
mod dual;
mod extremes;
mod landmarks;
mod lattice;
mod moments;
mod nodes;
mod outline;
mod parts;
mod tracing;
mod walls;

pub use drops::Droplet;
pub use landmarks::Neck;
pub use moments::Ellipsoid;
pub use outline::{Outline, OutlinePoint};
use tensio_mesh::{Audience, Geometry, Grid};

use crate::interface::Interface;
use crate::vector::padded;
use nodes::Nodes;
use tracing::{Tracing, Vertex};

/// The interface as curves or as a surface, with everything it encloses.
///
/// On a split grid each rank traces its own block and is asked about its own points, and every
/// measure is that of the whole domain.
#[derive(Clone, Debug)]
pub struct Contour<'a, const D: usize> {
    nodes: Nodes<'a, D>,
    tracing: Tracing<D>,
    drops: Vec<Droplet<D>>,
    /// The number of the drop to which each part belongs.
    drop_of: Vec<usize>,
}

impl<'a, const D: usize> Contour<'a, D> {
    /// Traces the contour of `interface`.
    pub fn new(grid: &'a Grid<D>, interface: &Interface<D>) -> Self {
        let nodes = Nodes::new(grid, &interface.psi);
        let tracing = Tracing::new(&nodes, &interface.psi);
        let (drops, drop_of) = drops::find_drops(&nodes, &tracing);
        Self { nodes, tracing, drops, drop_of }
    }

    /// The drops, in the order of their first node.
    pub fn drops(&self) -> &[Droplet<D>] {
        &self.drops
    }

    /// The points at which the contour crosses the grid or ends on a solid, in this block.
    pub fn points(&self) -> impl Iterator<Item = [f64; D]> + Clone {
        self.tracing.vertices.iter().map(|vertex| vertex.point)
    }

    /// The contour with `value(position)` at each point. On a split grid each rank is asked about
    /// its own points, and only the leader gets the result.
    pub fn outline(&self, value: impl Fn([f64; D]) -> f64) -> Outline<D> {
        outline::assemble(&self.nodes, &self.tracing, &self.drop_of, value)
    }

    /// The volume of all drops.
    pub fn volume(&self) -> f64 {
        self.drops.iter().fold(0.0, |sum, drop| sum + drop.volume)
    }

    /// The area of all drops.
    pub fn area(&self) -> f64 {
        self.drops.iter().fold(0.0, |sum, drop| sum + drop.area)
    }

    /// The integral of `value(position)` over the interface of each drop.
    pub fn surface_integrals(&self, value: impl Fn([f64; D]) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.drops.len()];
        for vertex in &self.tracing.vertices {
            sums[self.drop_of[vertex.part]] += vertex.area * value(vertex.point);
        }
        self.nodes.grid().team().total_each(&mut sums);
        sums
    }

    /// The mean of `velocity(axis, position)` over each drop, taken with its mirror images.
    pub fn velocities(&self, velocity: impl Fn(usize, [f64; D]) -> f64) -> Vec<[f64; D]> {
        let mut means = vec![[0.0; D]; self.drops.len()];
        for piece in self.tracing.pieces(&self.nodes).filter(|piece| piece.volume > 0.0) {
            let number = self.drop_of[piece.part];
            let (drop, centre) = (&self.drops[number], piece.moment.map(|x| x / piece.volume));
            let share = piece.volume / drop.volume.max(piece.volume);
            for axis in (0..D).filter(|&axis| !drop.is_on_mirror[axis]) {
                means[number][axis] += share * velocity(axis, centre);
            }
        }
        self.nodes.grid().team().total_each(means.as_flattened_mut());
        means
    }

    /// The mean of one vector per drop, by volume; zero without drops.
    pub fn mean(&self, vectors: impl IntoIterator<Item = [f64; D]>) -> [f64; D] {
        let volume = self.volume().max(f64::MIN_POSITIVE);
        self.drops.iter().zip(vectors).fold([0.0; D], |sum, (drop, vector)| {
            std::array::from_fn(|axis| sum[axis] + drop.volume / volume * vector[axis])
        })
    }

    /// The [mean](Contour::mean) of the drops' centroids.
    pub fn centroid(&self) -> [f64; D] {
        self.mean(self.drops.iter().map(|drop| drop.centroid))
    }

    /// Taylor's `(L - B) / (L + B)`, from the largest and smallest distance to the centroid.
    pub fn deformation(&self) -> f64 {
        match extremes::extreme_distances(self.nodes.grid(), self.points(), self.centroid()) {
            Some([breadth, length]) if length > 0.0 => (length - breadth) / (length + breadth),
            _ => 0.0,
        }
    }

    /// The ellipsoid that has the inner fluid's second moments about the centroid, if there is any. That
    /// of an axisymmetric body has its semi-axes across and along the axis.
    pub fn equivalent_ellipsoid(&self) -> Option<Ellipsoid<D>> {
        let Self { nodes, tracing, drops, .. } = self;
        (self.volume() > 0.0)
            .then(|| moments::equivalent_ellipsoid(nodes, tracing, drops, self.centroid()))
    }

    /// The lower and the upper corner of the box around the contour. A single drop that straddles a
    /// periodic side is taken whole, around its centroid.
    pub fn bounds(&self) -> Option<[[f64; D]; 2]> {
        let (grid, centre) = (self.nodes.grid(), self.centroid());
        let place = |point| {
            if self.drops.len() == 1 { grid.nearest_image(point, centre) } else { grid.wrap(point) }
        };
        landmarks::bounds(
            grid,
            &self.of_all_blocks(self.points()).into_iter().map(place).collect::<Vec<[f64; D]>>(),
        )
    }

    /// The least local minimum of the contour's distance from the axis of revolution, or without one from
    /// the longest axis of the [equivalent ellipsoid](Contour::equivalent_ellipsoid).
    pub fn neck(&self) -> Option<Neck<D>> {
        let grid = self.nodes.grid();
        let axis = match grid.geometry() {
            Geometry::Axisymmetric => padded([0.0, 1.0]),
            _ => self.equivalent_ellipsoid()?.direction,
        };
        let contacts = self.tracing.vertices.iter().filter(|vertex| vertex.is_contact());
        let contacts: Vec<[f64; D]> = match grid.solids() {
            Some(_) => self.of_all_blocks(contacts.map(|vertex: &Vertex<D>| vertex.point)),
            None => Vec::new(),
        };
        landmarks::neck(grid, &self.of_all_blocks(self.points()), &contacts, self.centroid(), axis)
    }

    /// This block's `points` with those of the others.
    fn of_all_blocks(&self, points: impl Iterator<Item = [f64; D]>) -> Vec<[f64; D]> {
        let own: Vec<[f64; 3]> = points.map(padded).collect();
        self.nodes
            .grid()
            .team()
            .gather(own, Audience::All)
            .into_iter()
            .flatten()
            .map(padded)
            .collect()
    }
}
