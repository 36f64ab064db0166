//! A picture of a three-dimensional run: the shaded interface and solids in a box.

use super::camera::{Camera, Vector, dot};
use super::canvas::{Area, Canvas, Point};
use super::colours::{FAINT, RULE};
use super::field::Field;
use super::levels::{OUTLINE_WIDTH, outlines};
use super::ruler::Ruler;
use super::scales::Scales;
use super::shading::{DepthBuffer, lit, lit_wall};
use super::solids::{Facet, Solids};
use super::space::Space;
use crate::output::{Connectivity, ContourPoint};
use crate::report::record::StoredFrame;

/// The room that the rulers need to the left of the picture, and below it.
pub(super) const MARGINS: [f64; 2] = [85.0, 55.0];
/// No tick stands within this many points of a corner.
const CORNER: f64 = 12.0;
/// A point that is within this share of a cell from a mirror lies on it.
const ON_MIRROR: f64 = 0.01;
/// The levels are drawn nearer than their plane by this share of the box, so that its field does not
/// hide them.
const LIFT: f64 = 0.005;

/// An edge of the box.
struct Edge {
    axis: usize,
    ends: [Point; 2],
    /// How many of its two faces look at the viewer: 1 on the silhouette, and 0 behind.
    facing: usize,
}

pub(super) fn draw(
    camera: &Camera,
    canvas: &mut Canvas,
    area: Area,
    space: &Space,
    solids: &Solids,
    scales: &Scales,
    frame: &StoredFrame,
) {
    // The edges in front are left out, since they would cross the interface.
    let edges = edges(camera, area);
    for (facing, colour) in [(0, RULE), (1, FAINT)] {
        for edge in edges.iter().filter(|edge| edge.facing == facing) {
            canvas.line(&edge.ends, 1.2, colour);
        }
    }
    let mut buffer = DepthBuffer::new(canvas, area);
    if let Connectivity::Triangles(triangles) = &frame.contour.connectivity {
        let points = &frame.contour.points;
        let normals = normals(points, triangles, space);
        for &image in &space.images {
            for triangle in triangles {
                let place = |point: usize| space.reflect(image, points[point].position);
                let gamma = triangle.map(|point| points[point].gamma);
                let seen = triangle.map(|point| {
                    camera.turn(
                        [0, 1, 2]
                            .map(|a| if image[a] { -normals[point][a] } else { normals[point][a] }),
                    )
                });
                buffer.fill(triangle.map(|point| camera.project(area, place(point))), &|weights| {
                    lit(scales.interface_colour(dot(weights, gamma)), blend(weights, seen))
                });
            }
        }
    }
    if solids.facets.is_empty() {
        draw_slice(camera, &mut buffer, area, space, scales, frame);
    } else {
        // The walls that turn their backs are a layer of their own, so that a channel shows the bodies in it.
        let [mut slice, mut facing, mut averted] = [(); 3].map(|()| DepthBuffer::new(canvas, area));
        for &Facet { corners, normal } in &solids.facets {
            let seen = camera.turn(normal);
            let (walls, colour) =
                (if seen[2] > 0.0 { &mut facing } else { &mut averted }, lit_wall(seen));
            walls.fill(corners.map(|corner| camera.project(area, corner)), &|_| colour);
        }
        // Within a body the field has the ragged edge of its samples, so bodies hide it.
        draw_slice(camera, &mut slice, area, space, scales, frame);
        buffer.add_unless_hidden(&slice, &facing);
        buffer.veil(&facing);
        buffer.veil(&averted);
    }
    buffer.lay_on(canvas);
    draw_rulers(camera, canvas, area, space, &edges);
}

/// The field and the levels' outlines, on their plane.
fn draw_slice(
    camera: &Camera,
    buffer: &mut DepthBuffer,
    area: Area,
    space: &Space,
    scales: &Scales,
    frame: &StoredFrame,
) {
    if let Some((field, scale)) = scales.field {
        let (field, [x, y, _]) = (Field::new(&frame.slices, field), camera.window);
        for [far_x, far_y] in [[x.max, y.min], [x.min, y.max]] {
            let corners = [[x.min, y.min], [far_x, far_y], [x.max, y.max]];
            let corners = corners.map(|[x, y]| [x, y, frame.slices[0].depth]);
            buffer.fill(corners.map(|corner| camera.project(area, corner)), &|weights| {
                let [x, y, _] = blend(weights, corners);
                scale.colour(field.at(space, [x, y]))
            });
        }
    }
    let [x, y, _] = camera.window;
    // Of two outlines in one place the first is kept, so the finest comes first.
    for (ends, colour) in outlines(&frame.levels, space, [x, y]).into_iter().rev() {
        let ends = ends.map(|[x, y]| camera.project(area, [x, y, frame.slices[0].depth]));
        buffer.stroke(
            ends.map(|(point, nearness)| (point, nearness + LIFT)),
            OUTLINE_WIDTH,
            colour,
        );
    }
}

fn blend(weights: Vector, corners: [Vector; 3]) -> Vector {
    [0, 1, 2].map(|axis| dot(weights, corners.map(|corner| corner[axis])))
}

/// The unit normal at each point, as the mean of its triangles' by area. On a mirror the image's
/// triangles count too, so no seam shows.
fn normals(points: &[ContourPoint], triangles: &[[usize; 3]], space: &Space) -> Vec<Vector> {
    let mut normals = vec![[0.0; 3]; points.len()];
    for triangle in triangles {
        let [a, b, c] = triangle.map(|point| points[point].position);
        let [u, v] = [b, c].map(|to| [0, 1, 2].map(|axis| to[axis] - a[axis]));
        for &point in triangle {
            for (axis, sum) in normals[point].iter_mut().enumerate() {
                let (next, last) = ((axis + 1) % 3, (axis + 2) % 3);
                *sum += u[next] * v[last] - u[last] * v[next];
            }
        }
    }
    for (normal, point) in normals.iter_mut().zip(points) {
        for (number, axis) in space.axes.iter().enumerate() {
            let touches =
                |mirror: f64| (point.position[number] - mirror).abs() < ON_MIRROR * space.cell_size;
            if axis.mirror.is_some_and(touches) {
                normal[number] = 0.0;
            }
        }
        let length = dot(*normal, *normal).sqrt().max(f64::MIN_POSITIVE);
        *normal = normal.map(|part| part / length);
    }
    normals
}

fn edges(camera: &Camera, area: Area) -> Vec<Edge> {
    let mut edges = Vec::new();
    for axis in 0..3 {
        let others = [(axis + 1) % 3, (axis + 2) % 3];
        for sides in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]] {
            let ends = [0.0, 1.0].map(|end| {
                let mut shares = [end; 3];
                (shares[others[0]], shares[others[1]]) = (sides[0], sides[1]);
                camera.project(area, [0, 1, 2].map(|a| camera.window[a].at(shares[a]))).0
            });
            let looks_at_viewer = |&face: &usize| {
                let unit = [0, 1, 2].map(|a| f64::from(a == others[face]));
                (camera.turn(unit)[2] > 0.0) == (sides[face] == 1.0)
            };
            edges.push(Edge { axis, ends, facing: (0..2).filter(looks_at_viewer).count() });
        }
    }
    edges
}

/// Puts each axis's ruler on the lower or the left of its two edges in the silhouette.
fn draw_rulers(camera: &Camera, canvas: &mut Canvas, area: Area, space: &Space, edges: &[Edge]) {
    let centre = area.at([0.5; 2]);
    for &Edge { axis, ends: [from, to], .. } in edges.iter().filter(|edge| edge.facing == 1) {
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let length = dx.hypot(dy);
        let side = (dx * (from[1] - centre[1]) - dy * (from[0] - centre[0])).signum();
        let outward = [-side * dy / length, side * dx / length];
        let is_upright = outward[1].abs() < 1e-6;
        let is_chosen = if is_upright { outward[0] < 0.0 } else { outward[1] > 0.0 };
        if is_chosen {
            let ruler = Ruler::new(camera.window[axis], space.axes[axis].name, length);
            ruler.clear_of_ends(CORNER / length).draw(canvas, [from, to], outward);
        }
    }
}
