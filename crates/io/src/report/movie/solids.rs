//! The solids as they are shown, with their mirror images.

use super::space::{Space, Span};
use crate::output::solids::Shell;
use crate::output::solids::vector::{Vector, area_vector, between};

/// What lies within this share of the domain from a side only closes a solid there, and is no wall.
const ON_SIDE: f64 = 1e-6;

/// A flat piece of a wall.
pub(super) struct Facet {
    pub corners: [Vector; 3],
    /// It points into the fluid.
    pub normal: Vector,
}

#[derive(Default)]
pub(super) struct Solids {
    /// In two dimensions: the closed outlines, and those of their segments that are walls.
    pub outlines: Vec<Vec<Vector>>,
    pub walls: Vec<[Vector; 2]>,
    /// In three: the walls, as far as they lie in the window.
    pub facets: Vec<Facet>,
}

impl Solids {
    pub fn new(shell: &Shell, space: &Space, window: &[Span]) -> Self {
        let inside = |axis: usize| {
            let domain = space.axes[axis].domain;
            Span { min: domain.at(ON_SIDE), max: domain.at(1.0 - ON_SIDE) }
        };
        let is_wall = |pair: &&[Vector]| {
            (0..2).all(|a| {
                pair[0][a].max(pair[1][a]) > inside(a).min
                    && pair[0][a].min(pair[1][a]) < inside(a).max
            })
        };
        let mut solids = Self::default();
        for curve in shell.curves.iter().map(|curve| &shell.points[curve.clone()]) {
            for &image in &space.images {
                let reflect = |point: Vector| space.reflect(image, point);
                solids.outlines.push(curve.iter().copied().map(reflect).collect());
                let walls = curve.windows(2).filter(is_wall);
                solids.walls.extend(walls.map(|pair| [pair[0], pair[1]].map(reflect)));
            }
        }
        for triangle in &shell.triangles {
            let whole = triangle.map(|point| shell.points[point]);
            let (mut polygon, normal) = (whole.to_vec(), area_vector(whole));
            // The window is its own mirror image, so one cut serves all images.
            for (axis, span) in window.iter().enumerate() {
                polygon = cut(&polygon, |point| point[axis] - span.min.max(inside(axis).min));
                polygon = cut(&polygon, |point| span.max.min(inside(axis).max) - point[axis]);
            }
            for &image in &space.images {
                let reflect = |point: Vector| space.reflect(image, point);
                let normal = [0, 1, 2].map(|a| if image[a] { -normal[a] } else { normal[a] });
                solids.facets.extend((2..polygon.len()).map(|last| Facet {
                    corners: [0, last - 1, last].map(|corner| reflect(polygon[corner])),
                    normal,
                }));
            }
        }
        solids
    }
}

/// The part of a convex polygon in which a linear `height` is positive.
fn cut(polygon: &[Vector], height: impl Fn(Vector) -> f64) -> Vec<Vector> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (height(from), height(to));
        kept.extend((start > 0.0).then_some(from));
        kept.extend(
            ((start > 0.0) != (end > 0.0)).then(|| between(from, to, start / (start - end))),
        );
    }
    kept
}
