//! Giving a grid the case's solids.

use tensio_io::{Case, Shape as Given};
use tensio_mesh::{BoundaryKind, Grid, Side, Solids, WALL_RANGE};
use tensio_phasefield::{Shape, signed_distance};

use super::bodies::Bodies;
use crate::setup::domain;
use crate::setup::input::{BadValue, Input, Sampler};

/// `grid` with the solids of `case`, if that has any. A refined one must have their [tiles](super::surface_tiles).
pub(crate) fn cut<const D: usize>(case: &Case, grid: Grid<D>) -> Result<Grid<D>, BadValue> {
    if case.solids.is_empty() {
        return Ok(grid);
    }
    let (bodies, centres) =
        (Bodies::new(case, &grid), || grid.cells().sites().map(|c| grid.position(c)));
    for (number, (solid, depth)) in case.solids.iter().zip(&bodies.depths).enumerate() {
        let field = format!("solids.{number}.shape");
        if let Given::Implicit(formula) = &solid.shape {
            let level = Input::new(&field, &formula.level());
            Sampler::during(grid.team(), 0.0, |sampler| {
                centres().for_each(|centre| _ = sampler.at(&level, centre));
            })?;
        }
        if !grid.team().any(centres().any(|centre| depth(centre) > 0.0)) {
            return Err(BadValue {
                field,
                problem: "holds the centre of no cell: it lies outside the box, or is thinner than a cell".into(),
                remedy: "move or thicken it, check its units, or raise domain.cells".into(),
            });
        }
    }
    let all = Shape::Implicit(Box::new(|point| bodies.deepest(point).0));
    let inside = signed_distance(&grid, &[all], (WALL_RANGE + 1.0) * grid.finest_spacing());
    let cut = grid.clone().with_solids(&|point| bodies.deepest(point), &inside);
    if cut.solids().is_some_and(|solids| solids.chambers().is_empty()) {
        return Err(BadValue {
            field: "solids".into(),
            problem: "fill the whole box".into(),
            remedy: "check their sizes and units (an `Stl` has a `scale`), and which side of its shape each one `fills`".into(),
        });
    }
    let reached = || cut.solids().into_iter().flat_map(Solids::chambers).flat_map(|it| &it.sides);
    let is_covered = |side: &Side| {
        cut.boundary(*side) == BoundaryKind::Inflow && !reached().any(|open| open == side)
    };
    match Side::all(D).find(is_covered) {
        None => Ok(cut),
        Some(side) => Err(BadValue {
            field: domain::side(case, side).field.into(),
            problem: "is an `Inflow`, but the solids cover all of it".into(),
            remedy: "leave an opening in them, or make the side `NoSlip`".into(),
        }),
    }
}
