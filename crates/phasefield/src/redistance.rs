//! The signed distance to the zero level of any function.
//!
//! Zeros found between neighbouring cells are handed from cell to cell until each knows the
//! nearest; that one is then slid along the level to the true foot of the normal.

use tensio_discretization::dot;
use tensio_mesh::{CellField, Grid};

use crate::geometry::bracketed_root;
use crate::shapes::{difference, neighbourhood};

type Level<'a, const D: usize> = &'a dyn Fn([f64; D]) -> f64;

pub(crate) fn redistance<const D: usize>(grid: &Grid<D>, level: Level<D>) -> CellField<D> {
    let counts = grid.counts();
    let total: usize = counts.iter().product();
    let index = |number: usize| -> [usize; D] {
        std::array::from_fn(|axis| number / counts[..axis].iter().product::<usize>() % counts[axis])
    };
    let neighbour = |index: [usize; D], steps: [isize; D]| {
        (0..D).rev().try_fold(0, |number: usize, axis| {
            let (moved, count) = (index[axis] as isize + steps[axis], counts[axis] as isize);
            let exists = grid.is_periodic(axis) || (0..count).contains(&moved);
            exists.then(|| number * counts[axis] + moved.rem_euclid(count) as usize)
        })
    };
    let mut field = CellField::sampled(grid, level);
    let is_inside = |number: usize| field[grid.cell(index(number))] > 0.0;

    let mut nearest: Vec<Option<[f64; D]>> = vec![None; total];
    for (number, slot) in nearest.iter_mut().enumerate() {
        let centre = grid.position(grid.cell(index(number)));
        for (axis, step) in (0..D).flat_map(|axis| [(axis, -1), (axis, 1)]) {
            let steps: [isize; D] = std::array::from_fn(|a| if a == axis { step } else { 0 });
            if neighbour(index(number), steps).is_some_and(|n| is_inside(n) != is_inside(number)) {
                let point =
                    |cells: f64| along(centre, steps.map(|s| s as f64), cells * grid.spacing());
                let zero = point(bracketed_root(0.0, 1.0, |cells| level(point(cells))));
                keep_nearer(slot, zero, centre);
            }
        }
    }

    let steps: Vec<[isize; D]> = neighbourhood().collect();
    let there_and_back = || (0..total).chain((0..total).rev());
    for number in there_and_back().chain(there_and_back()) {
        let here = index(number);
        let centre = grid.position(grid.cell(here));
        for other in steps.iter().filter_map(|&steps| neighbour(here, steps)) {
            if let Some(zero) = nearest[other] {
                keep_nearer(&mut nearest[number], grid.nearest_image(zero, centre), centre);
            }
        }
    }

    for (number, zero) in nearest.into_iter().enumerate() {
        let cell = grid.cell(index(number));
        let centre = grid.position(cell);
        let distance =
            zero.map_or(f64::INFINITY, |zero| slide(level, zero, centre, grid.spacing()));
        field[cell] = if field[cell] > 0.0 { distance } else { -distance };
    }
    field
}

fn along<const D: usize>(start: [f64; D], direction: [f64; D], amount: f64) -> [f64; D] {
    std::array::from_fn(|axis| start[axis] + amount * direction[axis])
}

fn separation<const D: usize>(one: [f64; D], other: [f64; D]) -> f64 {
    dot(difference(one, other), difference(one, other)).sqrt()
}

fn keep_nearer<const D: usize>(slot: &mut Option<[f64; D]>, zero: [f64; D], centre: [f64; D]) {
    if slot.is_none_or(|old| separation(zero, centre) < separation(old, centre)) {
        *slot = Some(zero);
    }
}

/// The distance from `centre` to the level, starting from the point `zero` on it. A move that
/// does not come nearer, as at a corner, is halved.
fn slide<const D: usize>(level: Level<D>, mut zero: [f64; D], centre: [f64; D], h: f64) -> f64 {
    let slope = |point: [f64; D]| -> [f64; D] {
        std::array::from_fn(|axis| {
            let step = std::array::from_fn(|a| if a == axis { 1e-3 * h } else { 0.0 });
            (level(along(point, step, 1.0)) - level(along(point, step, -1.0))) / (2e-3 * h)
        })
    };
    let onto_level = |mut point: [f64; D], slope: [f64; D]| {
        (0..12).find_map(|_| {
            let amount = -level(point) / dot(slope, slope);
            point = along(point, slope, amount);
            (amount.abs() * dot(slope, slope).sqrt() < 1e-10 * h).then_some(point)
        })
    };
    let mut share = 1.0;
    for _ in 0..30 {
        let (normal, to_centre) = (slope(zero), difference(centre, zero));
        let tangent = along(to_centre, normal, -dot(to_centre, normal) / dot(normal, normal));
        let length = dot(tangent, tangent).sqrt();
        if !length.is_finite() || share * length < 1e-5 * h {
            break;
        }
        match onto_level(along(zero, tangent, share * (h / length).min(1.0)), normal) {
            Some(moved) if separation(moved, centre) < separation(zero, centre) => zero = moved,
            _ => share *= 0.5,
        }
    }
    separation(zero, centre)
}
