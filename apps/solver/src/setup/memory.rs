//! How much memory a case needs, judged before any is taken.

use tensio_io::{Case, CaseError, Flow, Scheme};
use tensio_mesh::{Block, PADDING, Team};

use crate::machine::cores::neighbours;
use crate::machine::memory::{Limit, limit};
use crate::notation::Bytes;

/// The peak, in bytes, for a block of these cells once every solver has been used. Writing out
/// a surface that fills the domain takes more.
pub(crate) fn needed(case: &Case, cells: impl IntoIterator<Item = f64>) -> f64 {
    cells.into_iter().map(|count| count + 2.0 * PADDING as f64).product::<f64>() * per_cell(case)
}

/// The same for one stored cell.
fn per_cell(case: &Case) -> f64 {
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
    // The multigrid's single levels, the profile's thickness, and a field on its way to another grid.
    let refinement = if case.refinement().is_some() { pick([110.0, 130.0]) } else { 0.0 };
    let solids = if case.solids.is_empty() { 0.0 } else { pick([70.0, 110.0]) };
    phase_field + surfactant + bulk + flow + seed + refinement + solids
}

/// The memory that a rank's blocks of a refined grid take.
pub(crate) fn needed_by<const D: usize>(case: &Case, blocks: &[Block<D>], rank: usize) -> f64 {
    stored_cells(blocks, rank) * per_cell(case)
}

pub(crate) fn stored_cells<const D: usize>(blocks: &[Block<D>], rank: usize) -> f64 {
    let padded =
        |block: &Block<D>| block.cells.iter().map(|&n| (n + 2 * PADDING) as f64).product::<f64>();
    blocks.iter().filter(|block| block.rank == rank).map(padded).sum()
}

/// The memory into which a refined grid may grow.
#[derive(Clone, Debug)]
pub(crate) struct Allowance {
    per_cell: f64,
    /// That of the machine, and the ranks that share it.
    limit: Limit,
    ranks: usize,
}

impl Allowance {
    /// All ranks must ask together.
    pub(crate) fn new(case: &Case, team: &Team) -> Self {
        let ranks = neighbours(team);
        Self { per_cell: per_cell(case), limit: limit(ranks), ranks }
    }

    /// What is lacking, in words, unless the `blocks` fit on every rank's machine.
    pub(crate) fn admit<const D: usize>(
        &self,
        team: &Team,
        blocks: &[Block<D>],
    ) -> Result<(), String> {
        let needed = stored_cells(blocks, team.rank()) * self.per_cell * self.ranks as f64;
        team.agree(fits(needed, &self.limit))
    }
}

fn fits(needed: f64, limit: &Limit) -> Result<(), String> {
    if needed <= limit.bytes {
        return Ok(());
    }
    Err(format!(
        "needs about {} of memory, and {} {}",
        Bytes(needed),
        limit.source,
        Bytes(limit.bytes)
    ))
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
    let needed = needed_per_rank(case, team.size()) * ranks as f64;
    team.agree(fits(needed, &limit(ranks))).err().map(|lack| format!("this grid {lack}"))
}

/// Refuses a grid that does not fit.
pub(crate) fn check(case: &Case, team: &Team) -> Result<(), CaseError> {
    let remedy = "use fewer cells, a smaller domain, more memory, or more machines";
    shortage(case, team).map_or(Ok(()), |problem| Err(case.error("domain.cells", problem, remedy)))
}
