//! Writing a run's output, each kind at its own times.

use std::path::{Path, PathBuf};

use tensio_io::{
    FrameWriter, OutputDir, OutputError, ParaviewWriter, SeriesWriter, Start, Status, write_report,
};
use tensio_mesh::Team;

use crate::cadence::Cadence;
use crate::check::Review;
use crate::error::{Error, Short, agree};
use crate::measure::drop_columns;
use crate::restart;
use crate::solver::Solver;
use crate::summary::Earlier;
use crate::timing::Stage;

/// About how many frames the report's animation has.
const FRAMES: f64 = 40.0;
/// On a grid of more cells, frames are at least this many steps apart: each costs about half a
/// step, and does not use the threads.
const LARGE: (usize, f64) = (200_000, 20.0);

/// The files that the leader alone writes.
struct Files {
    directory: OutputDir,
    series: SeriesWriter,
    drops: SeriesWriter,
    budget: Option<SeriesWriter>,
    paraview: ParaviewWriter,
    frames: FrameWriter,
}

impl Files {
    fn open<const D: usize>(
        directory: OutputDir,
        solver: &Solver<D>,
        start: Start,
    ) -> Result<Self, OutputError> {
        directory.write_case(&solver.case)?;
        Ok(Self {
            series: directory.series(&solver.case.series_columns(), start)?,
            drops: directory.drops(&drop_columns(D), start)?,
            budget: (solver.budget.as_ref())
                .map(|_| directory.budget(&solver.case.budget_columns(), start))
                .transpose()?,
            paraview: directory.paraview(start)?,
            frames: match start {
                Start::After(time) => FrameWriter::resume(directory.path(), time)?,
                _ => FrameWriter::create(directory.path())?,
            },
            directory,
        })
    }
}

/// Every method involves all ranks, and gives all of them the same outcome.
pub(crate) struct Recorder {
    team: Team,
    path: PathBuf,
    files: Option<Files>,
    review: Review,
    earlier: Earlier,
    /// Steps end exactly on the times of rows and snapshots.
    rows: Cadence,
    snapshots: Option<Cadence>,
    /// These wait for the end of a step, so that they do not change the results.
    frames: Cadence,
    checkpoints: Cadence,
}

impl Recorder {
    /// `directory` is the leader's hold on `path`. A run that is resumed has already written what
    /// was due at its start.
    pub(crate) fn open<const D: usize>(
        solver: &Solver<D>,
        (path, directory): (&Path, Option<OutputDir>),
        start: Start,
        review: Review,
    ) -> Result<Self, Error> {
        let (team, output) = (solver.grid.team(), &solver.case.output);
        let files = directory.map(|directory| Files::open(directory, solver, start)).transpose();
        let cadence = |every: f64| {
            let mut cadence = Cadence::new(every, solver.case.time.end);
            if let Start::After(time) = start {
                cadence.strikes(time);
            }
            cadence
        };
        let frames_every = solver.case.time.end / FRAMES;
        let rows_per_frame = (frames_every / output.series_every).round();
        let mut recorder = Self {
            files: agree(team, files.map_err(Error::from))?,
            team: team.clone(),
            path: path.into(),
            review,
            earlier: if start == Start::Fresh { Earlier::default() } else { Earlier::read(path) },
            rows: cadence(output.series_every),
            snapshots: (output.fields_every > 0.0).then(|| cadence(output.fields_every)),
            frames: cadence(if rows_per_frame > 0.0 {
                rows_per_frame * output.series_every
            } else {
                frames_every
            }),
            checkpoints: cadence(output.checkpoint_every),
        };
        recorder.checkpoints.strikes(solver.clock.time);
        if let (Start::After(time), Some(files)) = (start, &recorder.files)
            && files.series.last_time().is_none_or(|last| last < time - 1.001 * output.series_every)
        {
            tracing::warn!(
                "series.csv lacks rows before t = {}, and goes on from there",
                Short(time)
            );
        }
        recorder.write_summary(solver, Status::Running)?;
        Ok(recorder)
    }

    pub(crate) fn review(&self) -> &Review {
        &self.review
    }

    fn lead(
        &mut self,
        write: impl FnOnce(&mut Files) -> Result<(), OutputError>,
    ) -> Result<(), Error> {
        agree(&self.team, self.files.as_mut().map_or(Ok(()), write).map_err(Error::from))
    }

    /// The next time on which a step must end.
    pub(crate) fn next_time(&self) -> f64 {
        let row = self.rows.next_time();
        self.snapshots.as_ref().map_or(row, |cadence| row.min(cadence.next_time()))
    }

    /// Writes the rows and snapshots that are due at [`Recorder::next_time`].
    pub(crate) fn record<const D: usize>(&mut self, solver: &mut Solver<D>) -> Result<(), Error> {
        let time = solver.clock.time;
        if self.rows.strikes(time) {
            self.write_row(solver)?;
        }
        if self.snapshots.as_mut().is_some_and(|cadence| cadence.strikes(time)) {
            self.write_snapshot(solver)?;
        }
        Ok(())
    }

    /// Writes the last row and snapshot of a run that was resumed at its end, if it lacks them.
    pub(crate) fn conclude<const D: usize>(&mut self, solver: &mut Solver<D>) -> Result<(), Error> {
        let lacks = |last: fn(&Files) -> Option<f64>| {
            self.team.any(
                self.files.as_ref().is_some_and(|files| last(files) != Some(solver.clock.time)),
            )
        };
        let (row, snapshot) =
            (lacks(|files| files.series.last_time()), lacks(|files| files.paraview.last_time()));
        if row {
            self.write_row(solver)?;
        }
        if snapshot { self.write_snapshot(solver) } else { Ok(()) }
    }

    fn write_row<const D: usize>(&mut self, solver: &mut Solver<D>) -> Result<(), Error> {
        let contour = solver.contour();
        let ((row, drops), balance) = (solver.measure(&contour), solver.balance(&contour));
        let small_drop = solver.small_drop(&contour);
        drop(contour);
        solver.inspect_row(balance.as_ref(), small_drop);
        for warning in solver.watch.take_news() {
            tracing::warn!("{warning}");
        }
        tracing::debug!(t = %Short(solver.clock.time), step = solver.clock.steps, "writing a row");
        self.lead(|files| {
            files.series.write_row(row.values())?;
            if let Some((file, balance)) = files.budget.as_mut().zip(balance) {
                file.write_row(&balance.row())?;
            }
            drops.iter().try_for_each(|drop| files.drops.write_row(drop))
        })
    }

    fn write_snapshot<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
        if self.snapshots.is_none() {
            return Ok(());
        }
        let fields = &solver.field_file(&self.path);
        let number = self.files.as_ref().map_or(0, |files| files.paraview.next_number());
        let number = self.team.largest(number as f64) as usize;
        let piece = fields.write(number, self.team.rank(), solver.fields());
        agree(&self.team, piece.map_err(Error::from))?;
        let (time, contour) = (solver.clock.time, solver.outline(&solver.contour()));
        let listed = self.files.as_mut().map(|files| files.paraview.add(time, fields, &contour));
        agree(&self.team, listed.unwrap_or(Ok(())).map_err(Error::from))
    }

    /// Writes a frame of the report, if one is due.
    pub(crate) fn film<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
        let (cells, steps) = LARGE;
        let is_large = solver.case.domain.cell_count() > cells;
        let gap = solver.clock.last_step.filter(|_| is_large).map_or(0.0, |step| steps * step);
        if self.frames.strikes_apart(solver.clock.time, gap) {
            let frame = solver.picture();
            self.lead(|files| files.frames.write(&frame))?;
        }
        Ok(())
    }

    pub(crate) fn is_checkpoint_due(&mut self, time: f64) -> bool {
        self.checkpoints.strikes(time)
    }

    /// Everything that is due must have been written: a resumed run keeps all output up to here.
    pub(crate) fn checkpoint<const D: usize>(
        &mut self,
        solver: &mut Solver<D>,
    ) -> Result<(), Error> {
        self.lead(|files| {
            files.series.sync()?;
            files.drops.sync()?;
            files.budget.iter().try_for_each(SeriesWriter::sync)?;
            files.paraview.sync()
        })?;
        restart::save(solver, &self.path, self.files.as_ref().map(|files| &files.directory))?;
        tracing::debug!(t = %Short(solver.clock.time), "wrote a checkpoint");
        self.write_summary(solver, Status::Running)
    }

    fn write_summary<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        status: Status,
    ) -> Result<(), Error> {
        let summary = solver.summary(status, &self.review, &self.earlier);
        self.lead(|files| files.directory.write_summary(&summary))
    }

    /// Writes the files that describe the end of the run.
    pub(crate) fn finish<const D: usize>(
        mut self,
        solver: &mut Solver<D>,
        status: Status,
    ) -> Result<(), Error> {
        for warning in solver.watch.take_news() {
            tracing::warn!("{warning}");
        }
        let contour = solver.outline(&solver.contour());
        let traced = self.lead(|files| files.directory.write_interface(&contour));
        solver.laps.lap(Stage::Output);
        let status = match (&traced, status) {
            (Err(error), Status::Completed) => Status::Failed { error: error.to_string() },
            (_, status) => status,
        };
        traced.and(self.write_summary(solver, status))?;
        let report = self.files.as_ref().map(|_| write_report(&self.path)).transpose();
        agree(&self.team, report.map(drop).map_err(Error::from))
    }
}
