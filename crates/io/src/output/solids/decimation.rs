//! Thinning a closed surface by merging points into their neighbours.
//!
//! A point may merge into one that lies close to the planes of all triangles that either has stood for. So
//! flat faces lose nearly all their points, and corners and sharp edges stay where they are.

use super::vector::{Vector, area_vector, difference, dot, unit};

const MAX_TRIANGLES: usize = 20_000;
/// The root of a point's summed squared distances from its planes, in cells, that is allowed at first.
const TOLERANCE: f64 = 0.05;
/// A tolerance is used up when a pass removes less than this share of the triangles. It then grows by a factor.
const LEAST_GAIN: f64 = 0.02;
const GROWTH: f64 = 1.5;
/// Far more passes than any surface needs. They end the search on a tangle that cannot be thinned.
const MAX_PASSES: usize = 300;
/// No merger turns a triangle's normal by an angle with a smaller cosine.
const LEAST_COSINE: f64 = 0.5;
/// A triangle with less than this area, in cells, has no normal.
const LEAST_AREA: f64 = 1e-6;

/// The sum of `p p^T` over planes `p . (x, 1) = 0`.
type Quadric = [[f64; 4]; 4];

struct Mesh<'a> {
    points: &'a [Vector],
    /// The upper corner of the box, whose lower one is the origin.
    corner: Vector,
    /// `None` once it has collapsed.
    triangles: Vec<Option<[usize; 3]>>,
    /// The numbers of the triangles at each point.
    around: Vec<Vec<usize>>,
    quadrics: Vec<Quadric>,
}

/// At most [`MAX_TRIANGLES`] for the surface of these `quadrilaterals`, in the box from the origin to `corner`.
pub(super) fn triangles(
    points: &[Vector],
    quadrilaterals: &[Vec<usize>],
    corner: Vector,
) -> Vec<[usize; 3]> {
    let halves = quadrilaterals.iter().flat_map(|corners| halves(points, corners));
    let mut mesh = Mesh::new(points, halves.collect(), corner);
    let (mut tolerance, mut count) = (TOLERANCE, mesh.triangles.len());
    for _ in 0..MAX_PASSES {
        mesh.pass(tolerance);
        let before = std::mem::replace(&mut count, mesh.triangles.iter().flatten().count());
        if (before - count) as f64 <= LEAST_GAIN * before as f64 {
            if count <= MAX_TRIANGLES {
                break;
            }
            tolerance *= GROWTH;
        }
    }
    mesh.triangles.into_iter().flatten().take(MAX_TRIANGLES).collect()
}

/// Cuts along the diagonal that leaves the smaller area, which does not fold the two halves over each other.
fn halves(points: &[Vector], corners: &[usize]) -> [[usize; 3]; 2] {
    let cut =
        |first: usize| [[0, 1, 2], [0, 2, 3]].map(|half| half.map(|k| corners[(first + k) % 4]));
    let area = |half: [usize; 3]| {
        let vector = area_vector(half.map(|point| points[point]));
        dot(vector, vector).sqrt()
    };
    let [one, other] = [0, 1].map(|first| cut(first).map(area).iter().sum::<f64>());
    cut(usize::from(other < one))
}

impl<'a> Mesh<'a> {
    fn new(points: &'a [Vector], triangles: Vec<[usize; 3]>, corner: Vector) -> Self {
        let mut mesh = Self {
            points,
            corner,
            triangles: triangles.iter().copied().map(Some).collect(),
            around: vec![Vec::new(); points.len()],
            quadrics: vec![Quadric::default(); points.len()],
        };
        for (number, triangle) in triangles.into_iter().enumerate() {
            let normal @ [x, y, z] = mesh.normal(triangle).unwrap_or_default();
            let plane = [x, y, z, -dot(normal, points[triangle[0]])];
            for point in triangle {
                mesh.around[point].push(number);
                mesh.add(point, plane.map(|row| plane.map(|column| row * column)));
            }
        }
        mesh
    }

    fn normal(&self, triangle: [usize; 3]) -> Option<Vector> {
        let vector = area_vector(triangle.map(|point| self.points[point]));
        unit(vector).filter(|&normal| dot(normal, vector) > 2.0 * LEAST_AREA)
    }

    fn add(&mut self, point: usize, quadric: Quadric) {
        let sums = self.quadrics[point].as_flattened_mut().iter_mut();
        sums.zip(quadric.as_flattened()).for_each(|(sum, term)| *sum += term);
    }

    fn triangles_at(&self, point: usize) -> impl Iterator<Item = [usize; 3]> {
        self.around[point].iter().filter_map(|&triangle| self.triangles[triangle])
    }

    /// Merges each point into the nearest neighbour that allows it. One that has taken in another waits for
    /// the next pass, which keeps the triangles even.
    fn pass(&mut self, tolerance: f64) {
        let mut has_grown = vec![false; self.points.len()];
        for from in 0..self.points.len() {
            if has_grown[from] {
                continue;
            }
            let gap = |to: usize| {
                let offset = difference(self.points[to], self.points[from]);
                (dot(offset, offset), to)
            };
            let mut neighbours: Vec<(f64, usize)> =
                self.triangles_at(from).flatten().filter(|&to| to != from).map(gap).collect();
            neighbours.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            neighbours.dedup();
            if let Some(&(_, to)) =
                neighbours.iter().find(|&&(_, to)| self.allows(from, to, tolerance))
            {
                self.merge(from, to);
                has_grown[to] = true;
            }
        }
    }

    fn allows(&self, from: usize, to: usize, tolerance: f64) -> bool {
        let (old, new @ [x, y, z]) = (self.points[from], self.points[to]);
        // Pictures tell the faces on the box from the walls by their coordinates.
        let keeps_side = |a: usize| old[a] == new[a] || (old[a] != 0.0 && old[a] != self.corner[a]);
        let error = |point: usize| -> f64 {
            let (place, quadric) = ([x, y, z, 1.0], &self.quadrics[point]);
            (0..16).map(|k| place[k / 4] * quadric[k / 4][k % 4] * place[k % 4]).sum()
        };
        let keeps_facing = |triangle: [usize; 3]| {
            let moved = triangle.map(|point| if point == from { to } else { point });
            match (self.normal(triangle), self.normal(moved)) {
                (Some(before), Some(after)) => dot(before, after) > LEAST_COSINE,
                (before, _) => before.is_none(),
            }
        };
        (0..3).all(keeps_side)
            && error(from) + error(to) < tolerance * tolerance
            && self.triangles_at(from).filter(|triangle| !triangle.contains(&to)).all(keeps_facing)
    }

    fn merge(&mut self, from: usize, to: usize) {
        self.add(to, self.quadrics[from]);
        for number in std::mem::take(&mut self.around[from]) {
            let kept = self.triangles[number].filter(|triangle| !triangle.contains(&to));
            self.triangles[number] =
                kept.map(|corners| corners.map(|p| if p == from { to } else { p }));
            self.around[to].push(number);
        }
        self.around[to].retain(|&number| self.triangles[number].is_some());
    }
}
