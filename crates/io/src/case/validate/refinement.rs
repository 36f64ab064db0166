//! Checks of the refinement.

use super::domain::is_representable;
use super::values::{Checked, formula, positive, refuse, within};
use crate::case::definition::Case;
use crate::case::numerics::{Capillary, Scheme};
use crate::case::refinement::Refinement;

/// The finest level has fewer cells than this along an axis, so that an index fits in 32 bits with
/// room for ghost cells and periodic images.
const CELLS_LIMIT: usize = 1 << 30;

pub(super) fn refinement(case: &Case) -> Checked {
    if let Some(given) = &case.refinement {
        positive("refinement.tolerance", given.tolerance())?;
        within("refinement.cells_per_radius", given.cells_per_radius(), 4.0..=1000.0)?;
        if let Some(level) = &given.least_level {
            formula("refinement.least_level", level, case.domain.geometry)?;
        }
    }
    // `levels: 0` turns the refinement off, whatever the interface's level and the scheme.
    let Some(refinement) = case.refinement() else { return Ok(()) };
    levels(case, refinement)?;
    if case.initial.from.is_some() {
        return refuse(
            "initial.from",
            "a refined run cannot start from another run",
            "start from `initial.shapes`, or add levels to that run with `tensio resume`; or set `refinement.levels` to 0",
        );
    }
    methods(case)
}

fn levels(case: &Case, refinement: &Refinement) -> Checked {
    let (levels, domain) = (refinement.levels, &case.domain);
    if levels > Refinement::MAX_LEVELS {
        return refuse(
            "refinement.levels",
            format!("{levels} levels are too many"),
            format!("give from 1 to {}, or 0 for a uniform grid", Refinement::MAX_LEVELS),
        );
    }
    if refinement.interface_level() > levels {
        return refuse(
            "refinement.interface_level",
            format!("{} is beyond the finest level, {levels}", refinement.interface_level()),
            format!("give at most {levels}, or raise `refinement.levels`"),
        );
    }
    if let Some(count) = domain.cells.iter().find(|&&count| count >= CELLS_LIMIT >> levels) {
        return refuse(
            "refinement.levels",
            format!("{levels} levels over {count} cells make 2^30 cells or more along an axis"),
            "use fewer levels, or fewer `domain.cells`",
        );
    }
    let size = case.finest_cell_size();
    if !domain.lower.iter().zip(&domain.upper).all(|(&a, &b)| is_representable(size, [a, b])) {
        return refuse(
            "refinement.levels",
            format!("the finest cells, of size {size:?}, are beyond double precision"),
            "use fewer levels, change the unit of length, or move the domain nearer to the origin",
        );
    }
    Ok(())
}

fn methods(case: &Case) -> Checked {
    let (scheme, capillary) = (case.numerics.scheme, case.numerics.capillary());
    if scheme != Scheme::Enhanced {
        return refuse(
            "numerics.scheme",
            format!("`{scheme:?}` needs a uniform grid, and this case has `refinement`"),
            "use `Enhanced`, or set `refinement.levels` to 0",
        );
    }
    if capillary != Capillary::Curvature {
        return refuse(
            "numerics.capillary",
            format!("`{capillary:?}` needs a uniform grid, and this case has `refinement`"),
            "use `Curvature`, or set `refinement.levels` to 0",
        );
    }
    Ok(())
}
