//! Reading fields and numbers from a checkpoint.

use tensio_io::{Block, Checkpoint, CheckpointError, Inventory};
use tensio_mesh::{Archive, Grid, Team, Values};

use super::stored::{stored, three};
use super::stored_levels::Assembly;
use crate::error::{Error, agree};

/// An archive that overwrites what it is shown, for this rank's block of a grid.
pub(crate) struct Restoring<'a> {
    checkpoint: &'a mut Checkpoint,
    block: Block,
    /// For a refined grid.
    assembly: Option<Assembly>,
    first_error: Option<CheckpointError>,
}

impl<'a> Restoring<'a> {
    pub(crate) fn new<const D: usize>(checkpoint: &'a mut Checkpoint, grid: &Grid<D>) -> Self {
        let block = Block { offset: three(grid.offset()), cells: three(grid.counts()) };
        let refined = grid.levels().zip(checkpoint.layout());
        let assembly = refined.map(|(levels, layout)| Assembly::new(grid, levels, layout));
        Self { checkpoint, block, assembly, first_error: None }
    }

    /// Whether all ranks have read all that they asked for.
    pub(crate) fn finish(self, team: &Team) -> Result<(), Error> {
        agree(team, self.first_error.map_or(Ok(()), |error| Err(error.into())))
    }
}

impl Archive for Restoring<'_> {
    fn array(&mut self, name: &str, values: Values<'_>) {
        if self.first_error.is_none() {
            let outcome = match &self.assembly {
                Some(assembly) => assembly.read(self.checkpoint, name, values),
                None => self.checkpoint.read(name, self.block, stored(values)),
            };
            self.first_error = outcome.err();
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
