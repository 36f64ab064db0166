//! How much a run will write, if its interface keeps the size that it has at the start.
//!
//! Arrays are counted exactly. The lengths of what is written as text are means over the built-in
//! cases.

use tensio_io::Case;
use tensio_mesh::{Archive, PADDING, Values};

use super::subject::Fact;
use crate::model::solver::Solver;
use crate::notation::{Bytes, Short};
use crate::setup::memory::stored_cells;

/// A double in base64, as the ParaView files hold it.
const SNAPSHOT_VALUE: f64 = 8.0 * 4.0 / 3.0;
/// phi, gamma, gamma_hat, the pressure and three components of the velocity.
const SNAPSHOT_ARRAYS: f64 = 7.0;
/// A point of the interface with its lines or triangles, in two dimensions and in three.
const SNAPSHOT_POINT: [f64; 2] = [70.0, 130.0];
/// The XML of one snapshot.
const SNAPSHOT_MARKUP: f64 = 2500.0;
/// A number in a CSV file.
const CSV_VALUE: f64 = 16.0;
const FRAMES: f64 = 41.0;
/// A frame has at most about so many samples of the flow, and so many points of the interface.
const FRAME_SAMPLES: f64 = 6000.0;
const FRAME_POINTS: f64 = 3000.0;
const FRAME_SAMPLE: f64 = 4.0;
const FRAME_POINT: [f64; 2] = [8.0, 30.0];
/// The report without its frames.
const PAGE: f64 = 150e3;

/// What the sizes depend on, beside the case.
#[derive(Clone, Copy)]
pub(super) struct Contents {
    checkpoint_bytes_per_cell: f64,
    interface_points: f64,
    drops: f64,
    /// The cells in use and the stored ones of a refined grid, at the start.
    refined_cells: Option<[f64; 2]>,
}

/// The bytes of a leaf's corners, connections and level in a snapshot, in two and three dimensions.
const SNAPSHOT_LEAF: [f64; 2] = [65.0, 85.0];

/// Adds up the bytes that a checkpoint takes for one cell.
struct Widths(usize);

impl Archive for Widths {
    fn array(&mut self, _: &str, values: Values<'_>) {
        self.0 +=
            if matches!(values, Values::Single(_)) { size_of::<f32>() } else { size_of::<f64>() };
    }

    fn number(&mut self, _: &str, _: &mut f64) {}
}

impl Contents {
    /// `solver` is for `case` or for a coarser copy, and stays as it is.
    pub(super) fn of<const D: usize>(case: &Case, solver: &mut Solver<D>) -> Self {
        let mut widths = Widths(0);
        solver.archive(&mut widths);
        let (contour, refinement) =
            (solver.contour(), solver.grid.spacing() / case.domain.cell_size());
        let ranks = 0..solver.grid.team().size();
        let stored =
            ranks.map(|rank| stored_cells(&solver.grid.stored_blocks(), rank)).sum::<f64>();
        let counts = [solver.grid.cell_count() as f64, stored]
            .map(|count| count * refinement.powi(D as i32));
        let points = solver.grid.team().total(contour.points().count() as f64);
        Self {
            checkpoint_bytes_per_cell: widths.0 as f64,
            interface_points: points * refinement.powi(D as i32 - 1),
            refined_cells: solver.grid.is_refined().then_some(counts),
            drops: contour.drops().len() as f64,
        }
    }
}

/// How often something is written at the start, at each multiple of `every`, and at the end.
pub(super) fn occasions(duration: f64, every: f64) -> f64 {
    if every > 0.0 { (duration / every - 1e-6).ceil().max(1.0) + 1.0 } else { 0.0 }
}

/// The bytes in the directory of a finished run.
pub(super) struct Disk {
    snapshot_count: f64,
    pub snapshots: f64,
    pub checkpoint: f64,
    rest: f64,
}

impl Disk {
    pub(super) fn new(case: &Case, duration: f64, contents: Contents) -> Self {
        let Contents { checkpoint_bytes_per_cell, interface_points: points, drops, refined_cells } =
            contents;
        let (counts, output) = (&case.domain.cells, &case.output);
        let cells = |counts: &[usize], padding: usize| -> f64 {
            counts.iter().map(|&count| count as f64 + 2.0 * padding as f64).product()
        };
        let (axes, pick) = (counts.len() as f64, |sizes: [f64; 2]| sizes[counts.len() - 2]);

        let arrays = SNAPSHOT_ARRAYS + f64::from(case.soluble().is_some());
        let [leaves, stored] = refined_cells.unwrap_or([cells(counts, 0), cells(counts, PADDING)]);
        let mesh = refined_cells.map_or(0.0, |_| pick(SNAPSHOT_LEAF));
        let snapshot = leaves * (arrays * SNAPSHOT_VALUE + mesh)
            + points * pick(SNAPSHOT_POINT)
            + SNAPSHOT_MARKUP;
        // A drop has a row in drops.csv, and a longer one in tracks.csv.
        let per_drop = (5.0 + 2.0 * axes) + (5.0 + 3.0 * axes);
        let columns =
            (case.series_columns().len() + case.budget_columns().len()) as f64 + drops * per_drop;
        let tables = CSV_VALUE
            * (occasions(duration, output.series_every) * columns + points * (axes + 3.0));
        let frame = cells(&counts[..2], 0).min(FRAME_SAMPLES) * FRAME_SAMPLE
            + points.min(FRAME_POINTS) * pick(FRAME_POINT);
        let snapshot_count = occasions(duration, output.fields_every);
        Self {
            snapshot_count,
            snapshots: snapshot_count * snapshot,
            checkpoint: stored * checkpoint_bytes_per_cell,
            // The report holds the frames once more.
            rest: tables + 2.0 * FRAMES * frame + PAGE,
        }
    }

    /// `checkpoints` is the number that the run writes, of which it keeps two.
    pub(super) fn fact(&self, checkpoints: f64) -> Fact {
        let kept = checkpoints.min(2.0);
        let total = self.snapshots + kept * self.checkpoint + self.rest;
        let snapshots = match self.snapshot_count {
            0.0 => "no snapshots".into(),
            count => format!("{} in {} snapshots", Bytes(self.snapshots), Short(count)),
        };
        let plural = if kept > 1.0 { "s" } else { "" };
        let (total, checkpoints) = (Bytes(total), Bytes(kept * self.checkpoint));
        Fact {
            name: "disk",
            text: format!(
                "about {total} ({snapshots}, {checkpoints} in {kept} checkpoint{plural})"
            ),
        }
    }
}
