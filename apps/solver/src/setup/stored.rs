//! Reading fields and numbers from a checkpoint.

use tensio_io::{Block, Checkpoint, CheckpointError, Inventory};
use tensio_mesh::{Archive, Grid, Team, Values};

use crate::error::{Error, agree};

/// Counts as the files hold them, with zeros for a third axis that is not there.
pub(crate) fn three<const D: usize>(counts: [usize; D]) -> [usize; 3] {
    std::array::from_fn(|axis| counts.get(axis).copied().unwrap_or(0))
}

pub(crate) fn stored(values: Values<'_>) -> tensio_io::Values<'_> {
    match values {
        Values::Single(values) => tensio_io::Values::Single(values),
        Values::Double(values) => tensio_io::Values::Double(values),
    }
}

/// An archive that overwrites what it is shown, for this rank's block of a grid.
pub(crate) struct Restoring<'a> {
    checkpoint: &'a mut Checkpoint,
    block: Block,
    first_error: Option<CheckpointError>,
}

impl<'a> Restoring<'a> {
    pub(crate) fn new<const D: usize>(checkpoint: &'a mut Checkpoint, grid: &Grid<D>) -> Self {
        let block = Block { offset: three(grid.offset()), cells: three(grid.counts()) };
        Self { checkpoint, block, first_error: None }
    }

    /// Whether all ranks have read all that they asked for.
    pub(crate) fn finish(self, team: &Team) -> Result<(), Error> {
        agree(team, self.first_error.map_or(Ok(()), |error| Err(error.into())))
    }
}

impl Archive for Restoring<'_> {
    fn array(&mut self, name: &str, values: Values<'_>) {
        if self.first_error.is_none() {
            self.first_error = self.checkpoint.read(name, self.block, stored(values)).err();
        }
    }

    fn number(&mut self, name: &str, value: &mut f64) {
        match self.checkpoint.number(name) {
            Ok(number) => *value = number,
            Err(error) => _ = self.first_error.get_or_insert(error),
        }
    }

    fn has(&self, name: &str) -> bool {
        let Inventory { numbers, arrays, .. } = self.checkpoint.inventory();
        numbers.iter().any(|(known, _)| known == name)
            || arrays.iter().any(|(known, _)| known == name)
    }
}
