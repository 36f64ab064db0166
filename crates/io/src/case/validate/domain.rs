//! Checks of the grid.

use super::values::{Checked, each, refuse, vector};
use crate::case::domain::{Domain, Geometry};

const MIN_CELLS: usize = 4;
/// VTK counts the cells of an axis in 32 bits.
const MAX_CELLS: usize = i32::MAX as usize;
/// Beyond any memory, yet small enough that sizes in bytes do not overflow.
const MAX_TOTAL_CELLS: usize = usize::MAX >> 12;

pub(super) fn grid(domain: &Domain) -> Checked {
    let Domain { geometry, lower, upper, cells } = domain;
    vector("domain.lower", lower, *geometry)?;
    vector("domain.upper", upper, *geometry)?;
    each("domain.cells", cells, *geometry, |field, &count| {
        if count < MIN_CELLS {
            return refuse(
                field,
                format!("{count} cells are too few"),
                format!("use at least {MIN_CELLS} along each axis"),
            );
        }
        Ok(())
    })?;
    if cells.iter().any(|&count| count > MAX_CELLS) || domain.cell_count() > MAX_TOTAL_CELLS {
        return refuse(
            "domain.cells",
            format!("{cells:?} cells are more than any memory holds"),
            "use fewer cells",
        );
    }
    for (axis, (&low, &high)) in lower.iter().zip(upper).enumerate() {
        if high <= low {
            return refuse(
                &format!("domain.upper.{axis}"),
                format!("{high:?} is not above the lower bound {low:?}"),
                "make each entry of `upper` larger than that of `lower`",
            );
        }
        let size = (high - low) / cells[axis] as f64;
        if !is_representable(size, [low, high]) {
            return refuse(
                "domain",
                format!(
                    "cells of size {size:?} between {low:?} and {high:?} are beyond double precision"
                ),
                "change the unit of length, or move the domain nearer to the origin",
            );
        }
    }
    if *geometry == Geometry::Axisymmetric && lower[0] < 0.0 {
        return refuse(
            "domain.lower.0",
            format!("x is the radius in an axisymmetric domain, and cannot be {:?}", lower[0]),
            "start at 0, with `left: Axis`",
        );
    }
    square_cells(domain)
}

/// Whether double precision holds the volume of a cell of this size, and its place between the ends.
pub(super) fn is_representable(size: f64, [low, high]: [f64; 2]) -> bool {
    size.powi(3).is_normal() && size >= 1e-12 * low.abs().max(high.abs())
}

fn square_cells(domain: &Domain) -> Checked {
    let Domain { geometry, lower, upper, cells } = domain;
    let lengths: Vec<f64> = upper.iter().zip(lower).map(|(high, low)| high - low).collect();
    let sizes: Vec<f64> = lengths.iter().zip(cells).map(|(length, &n)| length / n as f64).collect();
    // Far from the origin, the lengths carry the rounding of the corners.
    let farthest = lower.iter().chain(upper).fold(0.0, |far, x| x.abs().max(far));
    let shortest = lengths.iter().copied().fold(f64::INFINITY, f64::min);
    let tolerance = 1e-9 + 4.0 * f64::EPSILON * farthest / shortest;
    let agree = |a: f64, b: f64| (a / b - 1.0).abs() <= tolerance;
    let moves: Vec<String> = (1..cells.len())
        .filter(|&axis| !agree(sizes[0], sizes[axis]))
        .map(|axis| {
            let bound = lower[axis] + sizes[0] * cells[axis] as f64;
            format!("the upper {} to {bound:?}", geometry.axes()[axis])
        })
        .collect();
    if moves.is_empty() {
        return Ok(());
    }
    let fitting = |along_x: usize| -> Option<Vec<usize>> {
        let count = |length: &f64| {
            let exact = along_x as f64 * length / lengths[0];
            let whole = exact.round();
            (agree(whole, exact) && whole as usize >= MIN_CELLS).then_some(whole as usize)
        };
        lengths.iter().map(count).collect()
    };
    let nearest = (0..=cells[0].min(1000))
        .flat_map(|distance| [cells[0] + distance, cells[0] - distance])
        .find_map(fitting);
    let resize = format!("move {}", moves.join(" and "));
    let remedy = match nearest {
        Some(counts) => format!("use `cells: {counts:?}`, or {resize}"),
        None => resize,
    };
    let shape = if cells.len() == 3 { "cubic" } else { "square" };
    let sizes: Vec<String> = sizes.iter().map(|size| format!("{size:?}")).collect();
    refuse("domain.cells", format!("cells must be {shape}, but are {}", sizes.join(" by ")), remedy)
}
