//! Saving the whole state to a checkpoint, and restoring it.

use std::path::{Path, PathBuf};

use tensio_io::{
    BlockWriter, Checkpoint, CheckpointError, Inventory, OutputDir, OutputError, Precision,
};
use tensio_mesh::{Archive, Audience, PADDING, Regridding, Team, Values};

use crate::error::{Error, agree};
use crate::measure::monitor::Monitor;
use crate::measure::snapshot::{blocks, image};
use crate::model::solver::{Solver, refusal};
use crate::setup::restoring::Restoring;
use crate::setup::stored::stored;
use crate::setup::{memory, stored_levels};

/// Everything that changes in a run.
fn archive<const D: usize>(
    solver: &mut Solver<D>,
    monitor: &mut Monitor,
    archive: &mut dyn Archive,
) {
    solver.archive(archive);
    monitor.archive(solver, archive);
}

struct Listing(Inventory);

impl Archive for Listing {
    fn array(&mut self, name: &str, values: Values<'_>) {
        let is_single = matches!(values, Values::Single(_));
        self.0
            .arrays
            .push((name.into(), if is_single { Precision::Single } else { Precision::Double }));
    }

    fn number(&mut self, name: &str, value: &mut f64) {
        self.0.numbers.push((name.into(), *value));
    }
}

/// Holds the first error, after which it writes nothing.
struct Saving(Result<BlockWriter, OutputError>);

impl Archive for Saving {
    fn array(&mut self, _: &str, values: Values<'_>) {
        if let Ok(Err(error)) = self.0.as_mut().map(|writer| writer.write(stored(values))) {
            self.0 = Err(error);
        }
    }

    fn number(&mut self, _: &str, _: &mut f64) {}
}

/// `directory` is the leader's hold on `path`.
pub(crate) fn save<const D: usize>(
    solver: &mut Solver<D>,
    monitor: &mut Monitor,
    path: &Path,
    directory: Option<&OutputDir>,
) -> Result<(), Error> {
    let team = solver.grid.team().clone();
    let mut listing = Listing(Inventory {
        case: solver.case.to_ron(),
        cells: image(solver).cells,
        padding: PADDING,
        blocks: blocks(solver),
        numbers: Vec::new(),
        arrays: Vec::new(),
    });
    archive(solver, monitor, &mut listing);
    let all = |outcome: Result<(), OutputError>| agree(&team, outcome.map_err(Error::from));
    let layout = stored_levels::layout(&solver.grid);
    let begin = |directory: &OutputDir| match &layout {
        Some(layout) => directory.begin_refined_checkpoint(&listing.0, layout),
        None => directory.begin_checkpoint(&listing.0),
    };
    let written = all(directory.map_or(Ok(()), begin))
        .and_then(|()| {
            let mut saving = Saving(match &layout {
                Some(layout) => BlockWriter::open_refined(path, &listing.0, layout, team.rank()),
                None => BlockWriter::open(path, &listing.0, team.rank()),
            });
            archive(solver, monitor, &mut saving);
            all(saving.0.and_then(BlockWriter::finish))
        })
        .and_then(|()| {
            // Each rank reads back the blocks of the rank farthest from it, most likely on another
            // machine, which has no copy of them but the disk's.
            let farthest = (team.rank() + team.size() / 2) % team.size();
            all(Checkpoint::verify_begun(path, |block| block % team.size() == farthest))
        })
        .and_then(|()| all(directory.map_or(Ok(()), OutputDir::commit_verified_checkpoint)));
    written.inspect_err(|_| directory.into_iter().for_each(OutputDir::abandon_checkpoint))
}

/// The newest checkpoint in `path` that is whole, if it has any. A damaged newer one is set aside.
///
/// One that cannot be read may well be whole, so that is an error: going on from the previous one
/// would remove the results between the two.
pub(crate) fn latest(
    team: &Team,
    path: &Path,
    directory: Option<&OutputDir>,
) -> Result<Option<Checkpoint>, Error> {
    let mut damaged: Vec<(PathBuf, Error)> = Vec::new();
    for name in listed_by_leader(team, path) {
        let file = path.join(name);
        // The ranks share the work of the checksums.
        let opened = Checkpoint::open(&file).and_then(|mut checkpoint| {
            let blocks = (team.rank()..checkpoint.inventory().blocks.len()).step_by(team.size());
            blocks.into_iter().try_for_each(|block| checkpoint.verify(block)).map(|()| checkpoint)
        });
        let may_be_whole =
            team.any(!matches!(opened, Ok(_) | Err(CheckpointError::Damaged { .. })));
        match agree(team, opened.map_err(Error::from)) {
            Ok(checkpoint) => {
                if damaged.is_empty() && !file.ends_with("checkpoint.bin") {
                    tracing::warn!(
                        "checkpoint.bin is missing; going on from the previous checkpoint"
                    );
                }
                for (file, error) in damaged {
                    tracing::warn!("{error}\n  going on from the previous checkpoint");
                    let moved = directory.map_or(Ok(()), |directory| directory.set_aside(&file));
                    agree(team, moved.map_err(Error::from))?;
                }
                return Ok(Some(checkpoint));
            }
            Err(error) if may_be_whole => return Err(error),
            Err(error) => damaged.push((file, error)),
        }
    }
    let causes: Vec<String> = damaged.iter().map(|(_, error)| error.to_string()).collect();
    if causes.is_empty() { Ok(None) } else { Err(Error::Damaged(causes.join("\n"))) }
}

/// The checkpoints' names, newest first. A shared disk may show each machine another list.
fn listed_by_leader(team: &Team, path: &Path) -> Vec<String> {
    let name = |file: PathBuf| Some(file.file_name()?.to_str()?.to_owned());
    let names: Vec<String> = Checkpoint::candidates(path).into_iter().filter_map(name).collect();
    team.gather(names, Audience::All).swap_remove(0)
}

pub(crate) fn restore<const D: usize>(
    solver: &mut Solver<D>,
    monitor: &mut Monitor,
    mut checkpoint: Checkpoint,
) -> Result<(), Error> {
    if solver.grid.is_refined() {
        let grid = stored_levels::grid(&solver.grid, checkpoint.layout()).map_err(|error| {
            Error::Damaged(format!("the checkpoint's refined grid is not valid: {error}"))
        })?;
        let lack = memory::Allowance::new(&solver.case, grid.team())
            .admit(grid.team(), &grid.stored_blocks());
        lack.map_err(|lack| {
            Error::Usage(format!(
                "the checkpoint's grid {lack}\n  help: allow more memory, or use more machines"
            ))
        })?;
        solver
            .regrid(grid, |old, new| Regridding::blank(old, new))
            .map_err(|symptom| refusal(&solver.case, symptom))?;
    }
    let mut restoring = Restoring::new(&mut checkpoint, &solver.grid);
    archive(solver, monitor, &mut restoring);
    restoring.finish(solver.grid.team())?;
    Ok(solver.drive().map_err(|bad| bad.in_case(&solver.case))?)
}
