//! The last state of the run that `initial.from` names, on that run's own grid.

use std::path::Path;

use tensio_discretization::interpolate_cubic;
use tensio_io::{Case, Checkpoint, CheckpointError, Fill, Shape};
use tensio_mesh::{Archive, Cell, CellField, FaceField, Grid, Side, Team};

use crate::error::Error;
use crate::notation::{Place, Short};
use crate::setup::input::vector;
use crate::setup::restoring::Restoring;
use crate::setup::{domain, solids};

/// A box may stand out of the other by this share of a cell, which is rounding.
const ROUNDING: f64 = 1e-6;

/// Each rank holds all of it.
pub(super) struct Source<const D: usize> {
    pub case: Case,
    pub grid: Grid<D>,
    pub time: f64,
    pub phi: CellField<D>,
    pub psi: CellField<D>,
    pub velocity: FaceField<D>,
    pub adsorbed: Option<Holding<D>>,
    pub dissolved: Option<Holding<D>>,
}

/// Surfactant in one place: on the interface, or in the bulk.
pub(super) struct Holding<const D: usize> {
    /// Per volume: c or b.
    pub amount: CellField<D>,
    /// Gamma or C, with two ghost layers.
    pub level: CellField<D>,
}

impl<const D: usize> Source<D> {
    /// Reads the run in `directory`, from which `case` is to start.
    pub(super) fn read(case: &Case, directory: &Path) -> Result<Self, Error> {
        let refuse = |problem: String, remedy: &str| case.error("initial.from", problem, remedy);
        let Some(file) = Checkpoint::candidates(directory).into_iter().next() else {
            let lack =
                if directory.is_dir() { "holds no checkpoint" } else { "is not a directory" };
            let remedy = "give the output directory of one run; for a sweep, that of a member";
            return Err(refuse(format!("{} {lack}", directory.display()), remedy).into());
        };
        let mut checkpoint = verified(&file).map_err(|error| {
            refuse(error.to_string(), "mend that run with `tensio resume`, or run it again")
        })?;
        let earlier = Case::parse("the case of initial.from", &checkpoint.inventory().case, &[])?;
        if earlier.domain.geometry != case.domain.geometry {
            let problem = format!(
                "that run is {:?}, and this case {:?}",
                earlier.domain.geometry, case.domain.geometry
            );
            return Err(refuse(problem, "start from a run of the same geometry").into());
        }
        if earlier.refinement().is_some() {
            let remedy =
                "start from a run on a uniform grid, or continue that one with `tensio resume`";
            return Err(refuse("that run has a refined grid".into(), remedy).into());
        }
        let outlines = |case: &Case| -> Vec<(Shape, Fill)> {
            case.solids.iter().map(|solid| (solid.shape.clone(), solid.fills)).collect()
        };
        if outlines(&earlier) != outlines(case) {
            let remedy = "give the same shapes as in that run; their angles and slip may change";
            return Err(case.error("solids", "differ from those of initial.from", remedy).into());
        }
        let time = checkpoint.number("time")?;
        if case.time.end <= time {
            let problem =
                format!("the run of initial.from has already reached t = {}", Short(time));
            return Err(case
                .error("time.end", problem, "give a later end; time goes on from there")
                .into());
        }

        let mut grid: Grid<D> = solids::cut(&earlier, domain::grid(&earlier, &Team::default())?)
            .map_err(|bad| bad.in_case(&earlier))?;
        let number = |name: &str, axis: usize| checkpoint.number(&format!("{name}.{axis}")).ok();
        grid.move_to(std::array::from_fn(|axis| {
            let origin = grid.lower()[axis];
            let followed =
                number("frame.displacement", axis).map(|displacement| origin + displacement);
            followed.or(number("seed.corner", axis)).unwrap_or(origin)
        }));
        let field = || CellField::new(&grid);
        let holding = || Holding { amount: field(), level: field() };
        let mut source = Self {
            time,
            phi: field(),
            psi: field(),
            velocity: FaceField::new(&grid),
            adsorbed: earlier.surfactant.as_ref().map(|_| holding()),
            dissolved: earlier.soluble().map(|_| holding()),
            case: earlier,
            grid: grid.clone(),
        };
        let mut restoring = Restoring::new(&mut checkpoint, &grid);
        source.archive(&mut restoring);
        restoring.finish(grid.team())?;
        if let Some(Holding { amount, level }) = &mut source.dissolved {
            // The file has chi, and C = b / chi.
            let wet = grid.cells().sites().filter(|&c| grid.is_wet(c));
            wet.for_each(|c| level[c] = amount[c] / (grid.capacities().at(c) * level[c]));
        }
        for holding in source.adsorbed.iter_mut().chain(&mut source.dissolved) {
            grid.extend_into_solids(&mut holding.level);
            grid.mirror(&mut holding.level, 2);
        }
        Ok(source)
    }

    fn archive(&mut self, archive: &mut dyn Archive) {
        self.phi.archive("phi", archive);
        self.psi.archive("psi", archive);
        self.velocity.archive("velocity", archive);
        for (holding, [amount, level]) in [
            (&mut self.adsorbed, ["surfactant.amount", "surfactant.coverage"]),
            (&mut self.dissolved, ["bulk.amount", "bulk.capacity"]),
        ] {
            if let Some(holding) = holding {
                holding.amount.archive(amount, archive);
                holding.level.archive(level, archive);
            }
        }
    }

    /// Where the box of `case` stands. If this run's box has moved, the new one has moved with it,
    /// unless it is given where this one now is.
    pub(super) fn corner_for(&self, case: &Case) -> Result<[f64; D], Error> {
        let (given, earlier) = (&case.domain, &self.case.domain);
        let margin = ROUNDING * self.grid.spacing();
        let is_within = |corner: [f64; D]| {
            (0..D).all(|a| {
                given.lower[a] >= corner[a] - margin
                    && given.upper[a] <= corner[a] + self.grid.length(a) + margin
            })
        };
        if is_within(vector(&earlier.lower)) {
            return Ok(std::array::from_fn(|a| {
                given.lower[a] + (self.grid.lower()[a] - earlier.lower[a])
            }));
        }
        if is_within(self.grid.lower()) {
            return Ok(vector(&given.lower));
        }
        let remedy =
            format!("keep it within {} and {}", Place(&earlier.lower), Place(&earlier.upper));
        Err(case.error("domain", "the box reaches beyond that of initial.from", remedy).into())
    }

    /// The share of the cell `c` that lies in the box of `grid`.
    pub(super) fn share_within(&self, grid: &Grid<D>, c: Cell<D>) -> f64 {
        let (centre, h) = (self.grid.position(c), self.grid.spacing());
        let overlap = |axis: usize| {
            let [lower, upper] =
                Side::pair(axis).map(|side| (grid.side_position(side) - centre[axis]) / h);
            let share = upper.min(0.5) - lower.max(-0.5);
            if share > 1.0 - ROUNDING { 1.0 } else { share.max(0.0) }
        };
        (0..D).map(overlap).product()
    }

    /// The level of `holding` at `point`, kept within the values of the cells around it, so that a steep
    /// front gains no new extremes.
    pub(super) fn level_at(&self, holding: &Holding<D>, point: [f64; D]) -> f64 {
        let (grid, place) = (&self.grid, self.grid.cells_to(point));
        let around = (0..1 << D).map(|corner: usize| {
            let index = |a: usize| {
                ((place[a] - 0.5 + (corner >> a & 1) as f64) as usize).min(grid.counts()[a] - 1)
            };
            holding.level[grid.cell(std::array::from_fn(index))]
        });
        let [least, most] =
            around.fold([f64::INFINITY, 0.0], |[least, most], x| [least.min(x), x.max(most)]);
        interpolate_cubic(grid, &holding.level, point).min(most).max(least).max(0.0)
    }
}

fn verified(file: &Path) -> Result<Checkpoint, CheckpointError> {
    let mut checkpoint = Checkpoint::open(file)?;
    (0..checkpoint.inventory().blocks.len()).try_for_each(|block| checkpoint.verify(block))?;
    Ok(checkpoint)
}
