//! How much memory a case needs, judged before any is taken.

use sysinfo::{MemoryRefreshKind, RefreshKind, System};
use tensio_io::{Case, CaseError, Flow, Scheme};

use crate::error::Short;

/// An upper estimate of the peak, in bytes.
pub(crate) fn needed(case: &Case) -> f64 {
    let published = case.numerics.scheme == Scheme::Published;
    let phase_field = if published { 130.0 } else { 60.0 };
    let surfactant = if case.surfactant.is_some() { 110.0 } else { 0.0 };
    let flow = match case.flow {
        Flow::Prescribed { .. } => 40.0,
        _ if published => 300.0,
        _ => 280.0,
    };
    let snapshot = if case.output.fields_every > 0.0 { 10.0 } else { 0.0 };
    let padded: f64 = case.domain.cells.iter().map(|&count| count as f64 + 8.0).product();
    padded * (phase_field + surfactant + flow + snapshot)
}

/// Refuses a grid that cannot fit in this machine.
pub(crate) fn check(case: &Case) -> Result<(), CaseError> {
    let system = System::new_with_specifics(
        RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram()),
    );
    let limit = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory);
    let installed = system.total_memory().min(limit) as f64;
    if installed == 0.0 || needed(case) <= installed {
        return Ok(());
    }
    let problem = format!(
        "this grid needs about {} of memory, and the machine has {}",
        bytes(needed(case)),
        bytes(installed)
    );
    Err(case.error("domain.cells", problem, "use fewer cells, or a smaller domain"))
}

pub(crate) fn bytes(count: f64) -> String {
    if count < 1e9 {
        format!("{} MB", (count / 1e6).ceil())
    } else {
        format!("{} GB", Short(count / 1e9))
    }
}
