//! How much memory a case needs, judged before any is taken.

use tensio_io::{Case, CaseError, Flow, Scheme};
use tensio_mesh::{PADDING, Team};

use crate::machine::cores::neighbours;
use crate::machine::memory::limit;
use crate::notation::Bytes;

/// The peak, in bytes, for a block of these cells once every solver has been used. Writing out
/// a surface that fills the domain takes more.
pub(crate) fn needed(case: &Case, cells: impl IntoIterator<Item = f64>) -> f64 {
    // Bytes per cell, in two dimensions and in three.
    let pick = |[two, three]: [f64; 2]| if case.domain.cells.len() == 2 { two } else { three };
    let published = case.numerics.scheme == Scheme::Published;
    let phase_field = pick(if published { [150.0, 190.0] } else { [60.0, 70.0] });
    let surfactant = if case.surfactant.is_some() { pick([75.0, 80.0]) } else { 0.0 };
    let bulk = if case.soluble().is_some() { pick([115.0, 130.0]) } else { 0.0 };
    let flow = pick(match case.flow {
        Flow::Prescribed { .. } => [95.0, 130.0],
        _ => [310.0, 355.0],
    });
    let seed = if case.initial.from.is_some() { pick([40.0, 48.0]) } else { 0.0 };
    let padded: f64 = cells.into_iter().map(|count| count + 2.0 * PADDING as f64).product();
    padded * (phase_field + surfactant + bulk + flow + seed)
}

/// For each of `ranks` blocks of the domain's own shape.
pub(crate) fn needed_per_rank(case: &Case, ranks: usize) -> f64 {
    let parts = (ranks as f64).powf((case.domain.cells.len() as f64).recip());
    needed(case, case.domain.cells.iter().map(|&count| count as f64 / parts))
}

/// What is lacking, in words, if the case does not fit on the machine of some rank. All ranks must
/// ask together, and get the same answer.
pub(crate) fn shortage(case: &Case, team: &Team) -> Option<String> {
    let ranks = neighbours(team);
    let (needed, limit) = (needed_per_rank(case, team.size()) * ranks as f64, limit(ranks));
    let words = format!(
        "this grid needs about {} of memory, and {} {}",
        Bytes(needed),
        limit.source,
        Bytes(limit.bytes)
    );
    team.agree(if needed <= limit.bytes { Ok(()) } else { Err(words) }).err()
}

/// Refuses a grid that does not fit.
pub(crate) fn check(case: &Case, team: &Team) -> Result<(), CaseError> {
    let remedy = "use fewer cells, a smaller domain, more memory, or more machines";
    shortage(case, team).map_or(Ok(()), |problem| Err(case.error("domain.cells", problem, remedy)))
}
