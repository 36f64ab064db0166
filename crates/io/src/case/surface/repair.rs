//! From the loose triangles of a file to a mesh, without the flaws that change nothing of the shape.

use std::collections::HashMap;

use super::mesh::Mesh;
use super::space::{Bounds, Point, Triangle};

/// The ends of open edges are joined if they are within this share of the surface's size. Single
/// precision, and the seven digits of most text files, part a corner from itself by less.
const SEAM: f64 = 2e-6;

/// The coordinates must be finite.
pub(super) fn stitch(triangles: &[Triangle]) -> Mesh {
    let mesh = share_corners(triangles.iter().copied());
    let open = mesh.open_edges();
    if open.is_empty() {
        return mesh;
    }
    let vertices = close_seams(&mesh.vertices, open.as_flattened());
    share_corners(mesh.triangles.iter().map(|corners| corners.map(|k| vertices[k as usize])))
}

/// Numbers the vertices in the order of their first use, and leaves out the triangles that bound
/// nothing: those with a corner twice, repeats, and pairs that lie back to back between two bodies.
fn share_corners(triangles: impl Iterator<Item = Triangle>) -> Mesh {
    let all = number_corners(triangles);
    let sorted = |mut corners: [u32; 3]| {
        corners.sort_unstable();
        corners
    };
    let mut net_facing: HashMap<[u32; 3], i32> = HashMap::new();
    for &[a, b, c] in all.triangles.iter().filter(|[a, b, c]| a != b && b != c && c != a) {
        let is_ascending = [a < b, b < c, c < a].into_iter().filter(|&rises| rises).count() == 2;
        *net_facing.entry(sorted([a, b, c])).or_default() += if is_ascending { 1 } else { -1 };
    }
    let kept = (all.triangles.iter())
        .filter(|&&corners| net_facing.remove(&sorted(corners)).is_some_and(|net| net != 0));
    number_corners(kept.map(|corners| corners.map(|k| all.vertices[k as usize])))
}

fn number_corners(triangles: impl Iterator<Item = Triangle>) -> Mesh {
    let mut vertices: Vec<Point> = Vec::new();
    let mut numbers: HashMap<[u64; 3], u32> = HashMap::new();
    let mut number = |corner: Point| {
        // Adding zero makes -0 into 0.
        let corner = corner.map(|x| x + 0.0);
        *numbers.entry(corner.map(f64::to_bits)).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    };
    let triangles: Vec<[u32; 3]> = triangles.map(|corners| corners.map(&mut number)).collect();
    Mesh { vertices, triangles }
}

/// The vertices, with each of the `loose` ones moved onto an earlier one that is within the seam's width.
fn close_seams(vertices: &[Point], loose: &[u32]) -> Vec<Point> {
    let bounds = Bounds::around(vertices.iter().copied());
    let width = SEAM * bounds.longest_side();
    let mut moved: Vec<Point> = vertices.to_vec();
    // Two points in one bin are within the width, so a bin holds at most one that stays.
    let mut staying: HashMap<[i64; 3], Point> = HashMap::new();
    for &number in loose {
        let point = moved[number as usize];
        let bin: [i64; 3] = std::array::from_fn(|k| ((point[k] - bounds.lower[k]) / width) as i64);
        let neighbour = |k: i64| {
            let shift = [k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1];
            staying.get(&std::array::from_fn(|axis| bin[axis].saturating_add(shift[axis]))).copied()
        };
        let is_near = |other: &Point| (0..3).all(|k| (other[k] - point[k]).abs() <= width);
        match (0..27).filter_map(neighbour).find(is_near) {
            Some(other) => moved[number as usize] = other,
            None => _ = staying.insert(bin, point),
        }
    }
    moved
}
