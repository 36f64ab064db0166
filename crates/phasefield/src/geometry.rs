//! Normals and curvatures. The normal n points into the inner fluid, and the curvature
//! `kappa = -div n` of a drop is positive.

use tensio_discretization::{
    cell_gradient, divergence, dot, interpolate_cubic, interpolate_near, laplacian,
    second_difference, unit, vertex_gradient, vertex_mean,
};
use tensio_mesh::{Cell, CellField, Face, Grid, REACH, Real, kernel, per_axis, sum_axes};

use crate::interface::Interface;

/// No force acts further from the interface than this many eps.
const FORCE_RANGE: f64 = 7.0;
/// Where psi is flatter than this it has no direction.
const FLAT: f64 = 1e-6;

/// Sets the components of the unit normal of `psi` at the lower corner of each cell, and at the
/// corners on the upper sides.
pub fn vertex_normal<const D: usize>(
    grid: &Grid<D>,
    psi: &CellField<D>,
    normal: &mut [CellField<D>; D],
) {
    let at = kernel!(|c| unit(vertex_gradient(grid, psi, c), FLAT));
    let [x, y, rest @ ..] = &mut normal[..] else { return };
    grid.corners().sweep_pair(
        x,
        y,
        kernel!(|c, _, _| {
            let n = at(c);
            (n[0], n[1], ())
        }),
    );
    if let [z] = rest {
        grid.corners().fill(z, kernel!(|c| at(c)[D - 1]));
    }
}

/// Component `axis` of the mean of a face's [`vertex_normal`]s.
#[inline(always)]
pub fn face_normal<const D: usize>(normal: &[CellField<D>; D], f: Face<D>, axis: usize) -> f64 {
    vertex_mean(f, kernel!(|c| normal[axis][c]))
}

/// `div n` of the level surface through a cell, from the [`vertex_normal`]s.
#[inline(always)]
pub fn normal_divergence<const D: usize>(
    grid: &Grid<D>,
    normal: &[CellField<D>; D],
    c: Cell<D>,
) -> f64 {
    divergence(grid, c, kernel!(|f: Face<D>| face_normal(normal, f, f.axis())))
}

/// `eta = f'(phi) - Cn^2 lap phi`, with `f = phi^2 (1 - phi)^2 / 4`; it reads one ghost layer.
#[inline(always)]
pub fn chemical_potential<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    c: Cell<D>,
) -> f64 {
    let phi = interface.phi[c];
    phi * (phi - 0.5) * (phi - 1.0)
        - interface.thickness.cahn().powi(2) * laplacian(grid, &interface.phi, c)
}

/// The curvature of the interface at the point nearest to a cell.
///
/// The level surface through the cell has the principal curvatures k1 and k2. On the parallel
/// surface psi = 0 each becomes `k / (1 + psi k)`, so their sum is
/// `(kappa + 2 psi G) / (1 + psi kappa + psi^2 G)` with `kappa = k1 + k2` and `G = k1 k2`.
///
/// kappa is the divergence of normals at the vertices. Taken from the second derivatives of psi
/// instead, it would push a drop along once the flow had strained its profile.
#[inline(always)]
pub fn curvature<const D: usize>(grid: &Grid<D>, interface: &Interface<D>, c: Cell<D>) -> f64 {
    let (psi, h) = (&interface.psi, grid.spacing());
    // On a ridge of psi, between two interfaces, the normal fades.
    // Bit a of a corner's number says whether it is the upper one along axis a.
    let normal = kernel!(|corner: isize| {
        let c = c.shift(0, corner & 1).shift(1, (corner >> 1) & 1).shift(D - 1, corner >> 2);
        unit(vertex_gradient(grid, psi, c), 0.1)
    });
    let near = [normal(0), normal(1), normal(2), normal(3)];
    let far = if const { D == 3 } { [normal(4), normal(5), normal(6), normal(7)] } else { near };
    let corners = [near, far];
    // The mean of component b over the lower (0) or upper (1) face along axis a.
    let at_face = kernel!(|a: usize, end: usize, b: usize| {
        let at = kernel!(|first: usize, second: usize| {
            let corner = end << a | first << ((a + 1) % 3) | second << ((a + 2) % 3);
            corners[corner / 4][corner % 4][b]
        });
        0.25 * ((at(0, 0) + at(1, 1)) + (at(0, 1) + at(1, 0)))
    });
    // Row a is the derivative of n along axis a.
    let bend: [[f64; D]; D] = per_axis(kernel!(|a| per_axis(kernel!(|b| (at_face(a, 1, b)
        - at_face(a, 0, b))
        * h.recip()))));
    let slope = cell_gradient(grid, psi, c);
    let in_grid = -sum_axes::<D, f64>(kernel!(|a| bend[a][a]));
    let (kappa, gaussian) = if D == 2 {
        let radial = 0.5 * (at_face(0, 1, 0) + at_face(0, 0, 0));
        let hoop = -radial * grid.hoop::<f64, _>(c) * h.recip();
        (in_grid + hoop, in_grid * hoop)
    } else {
        // The determinant of the part of grad n that lies in the tangent plane.
        let cofactor = kernel!(|a: usize, b: usize| {
            let entry = kernel!(|i: usize, j: usize| bend[(a + i) % D][(b + j) % D]);
            entry(1, 1) * entry(2, 2) - entry(1, 2) * entry(2, 1)
        });
        let n = unit(slope, 0.5);
        (in_grid, dot(n, per_axis(kernel!(|a| dot(n, per_axis(kernel!(|b| cofactor(a, b))))))))
    };
    let depth = psi[c] / dot(slope, slope).max(0.25).sqrt();
    let stretch = (1.0 + depth * (kappa + depth * gaussian)).max(0.5);
    let largest = D as f64 / h;
    ((kappa + 2.0 * depth * gaussian) / stretch).min(largest).max(-largest)
}

/// The value of `q` at the point of the interface nearest to a cell, or as far towards it as the
/// ghosts of `q` reach. Where no force acts, far from the interface, it is the cell's own value.
#[inline(always)]
pub fn on_interface<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    q: &CellField<D, impl Real>,
    c: Cell<D>,
) -> f64 {
    let psi = &interface.psi;
    if psi[c].abs() > FORCE_RANGE * interface.thickness.epsilon() {
        return q.at(c);
    }
    let cells = (-psi[c] * grid.spacing().recip()).clamp(-(REACH as f64), REACH as f64);
    interpolate_near(q, c, unit(cell_gradient(grid, psi, c), 0.5).map(|n| cells * n))
}

/// The distance from `from` to the last point on the ray along `toward` where the interface
/// crosses it inside the domain, and that point.
pub fn last_crossing<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    from: [f64; D],
    toward: [f64; D],
) -> Option<(f64, [f64; D])> {
    let longest = toward.iter().fold(0.0, |longest: f64, x| longest.max(x.abs()));
    let direction = unit(toward.map(|x| x / longest), 0.5);
    let exit = |axis: usize| {
        let side = grid.lower()[axis] + if direction[axis] > 0.0 { grid.length(axis) } else { 0.0 };
        (side - from[axis]) / direction[axis]
    };
    let length = (0..D).filter(|&axis| direction[axis] != 0.0).map(exit).reduce(f64::min)?;
    let point = |distance: f64| std::array::from_fn(|axis| from[axis] + distance * direction[axis]);
    let psi = |point: [f64; D]| interpolate_cubic(grid, &interface.psi, point);
    let samples = (2.0 * length / grid.spacing()).ceil() as usize;
    let distance = |sample: usize| length * sample as f64 / samples as f64;
    let owned = |point: [f64; D]| if grid.owns(point) { psi(point) } else { 0.0 };
    let mut levels: Vec<f64> = (0..=samples).map(|sample| owned(point(distance(sample)))).collect();
    grid.team().total_each(&mut levels);
    let sample = levels.iter().rposition(|&level| (level > 0.0) != (levels[samples] > 0.0))?;
    let level = |distance: f64| grid.ask_owner(point(distance), psi);
    let found = bracketed_root(distance(sample), distance(sample + 1), level);
    Some((found, point(found)))
}

/// The zero of a nearly linear function that is positive at just one of `a` and `b`, by the
/// Illinois method.
pub(crate) fn bracketed_root(mut a: f64, mut b: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (mut at_a, mut at_b) = (function(a), function(b));
    let close = 1e-12 * (b - a).abs();
    for _ in 0..60 {
        let share = at_b / (at_b - at_a);
        let next = b + (a - b) * if (0.0..=1.0).contains(&share) { share } else { 0.5 };
        if (next - b).abs() <= close {
            break;
        }
        let at_next = function(next);
        if (at_next > 0.0) == (at_b > 0.0) {
            at_a *= 0.5;
        } else {
            (a, at_a) = (b, at_b);
        }
        (b, at_b) = (next, at_next);
    }
    b
}

/// Sets `smoothed`, in the band and its ghosts, to `q` averaged along the normal with the weights
/// 1, 2, 1. That removes the ripples which the grid leaves across a profile, and brings the value
/// on the interface closer to the mean across it. `q` needs one ghost layer.
pub fn smooth_across<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    q: &CellField<D>,
    smoothed: &mut CellField<D>,
) {
    let normal = kernel!(|c| unit(cell_gradient(grid, &interface.psi, c), 0.5));
    interface
        .band
        .cells()
        .fill(smoothed, kernel!(|c| q[c] + 0.25 * second_difference(q, normal(c), c)));
    interface.band.mirror(grid, smoothed, REACH);
}

/// The way, in cells, from a cell to the nearest point of the interface. It is cut short where the
/// ghost layers end. At the last cell before a side that is not periodic, it turns along that side.
#[inline(always)]
pub fn toward_interface<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    c: Cell<D>,
) -> [f64; D] {
    let (psi, reach) = (&interface.psi, REACH as f64);
    let (n, cells) = (unit(cell_gradient(grid, psi, c), 0.5), -psi[c] * grid.spacing().recip());
    let confine = kernel!(|a: usize, way: f64| {
        let before = grid.domain_index(c, a) as f64;
        let after = (grid.domain_counts()[a] - 1) as f64 - before;
        let way = if grid.is_periodic(a) { way } else { way.max(-before).min(after) };
        way.max(-reach).min(reach)
    });
    let way: [f64; D] = per_axis(kernel!(|a| confine(a, cells * n[a])));
    let free: [f64; D] = per_axis(kernel!(|a| if way[a] == cells * n[a] { n[a] } else { 0.0 }));
    if free == n {
        return way;
    }
    let lacking = (cells * dot(n, n) - dot(n, way)) / dot(free, free).max(0.1);
    per_axis(kernel!(|a| confine(a, way[a] + lacking * free[a])))
}
