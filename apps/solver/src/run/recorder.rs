//! Writing a run's output, each kind at its own times.

use std::path::{Path, PathBuf};

use tensio_io::{
    Case, FrameWriter, OutputDir, OutputError, ParaviewWriter, SeriesWriter, Start, Status,
    write_report,
};
use tensio_mesh::Team;

use super::cadence::Cadence;
use super::earlier::Earlier;
use super::frame_times;
use super::restart;
use super::summary::{cell_counts, summary};
use crate::error::{Error, agree};
use crate::measure::monitor::Monitor;
use crate::measure::review::Review;
use crate::measure::series::{Rows, drop_columns, rows};
use crate::measure::snapshot::{self, ReportFrame};
use crate::model::simulation::{Simulation, with_solver};
use crate::model::solver::Solver;
use crate::model::timing::Stage;
use crate::notation::Short;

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
    fn open(
        directory: OutputDir,
        simulation: &Simulation,
        monitor: &Monitor,
        start: Start,
    ) -> Result<Self, OutputError> {
        let case = simulation.case();
        directory.write_case(case)?;
        if !case.solids.is_empty() {
            directory
                .write_solids(&with_solver!(&simulation.0, solver => snapshot::solids(solver)))?;
        }
        Ok(Self {
            series: directory.series(&case.series_columns(), start)?,
            drops: directory.drops(&drop_columns(case.domain.cells.len()), start)?,
            budget: (monitor.has_budget())
                .then(|| directory.budget(&case.budget_columns(), start))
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

/// Whether `output.series_steps` asks for a row now.
fn has_row_by_steps<const D: usize>(solver: &Solver<D>) -> bool {
    solver
        .case
        .output
        .series_steps
        .is_some_and(|steps| solver.clock.steps.is_multiple_of(steps as u64))
}

/// Every method involves all ranks, and gives all of them the same outcome.
pub(crate) struct Recorder {
    team: Team,
    path: PathBuf,
    files: Option<Files>,
    review: Review,
    monitor: Monitor,
    start: Start,
    earlier: Earlier,
    /// Steps end exactly on the times of rows and snapshots.
    rows: Cadence,
    snapshots: Option<Cadence>,
    /// The earlier of their next times.
    next_time: f64,
    /// These wait for the end of a step, so that they do not change the results.
    frames: Cadence,
    checkpoints: Cadence,
    /// Whether `time.stop_when` has held.
    has_stopped: bool,
}

impl Recorder {
    /// `directory` is the leader's hold on `path`. A run that is resumed has already written what
    /// was due at its start.
    pub(crate) fn open(
        simulation: &Simulation,
        review: Review,
        monitor: Monitor,
        path: &Path,
        directory: Option<OutputDir>,
        start: Start,
    ) -> Result<Self, Error> {
        let (case, team) = (simulation.case(), simulation.team());
        let output = &case.output;
        let earlier = match start {
            Start::Fresh => Earlier::default(),
            Start::After(_) => agree(team, Earlier::read(path))?,
        };
        let files = directory
            .map(|directory| Files::open(directory, simulation, &monitor, start))
            .transpose();
        let cadence = |every: f64| {
            let mut cadence = Cadence::new(every, case.time.end);
            if let Start::After(time) = start {
                cadence.take_due(time);
            }
            cadence
        };
        let mut recorder = Self {
            files: agree(team, files.map_err(Error::from))?,
            team: team.clone(),
            path: path.into(),
            review,
            monitor,
            start,
            next_time: 0.0,
            earlier,
            rows: cadence(output.series_every),
            snapshots: (output.fields_every > 0.0).then(|| cadence(output.fields_every)),
            frames: cadence(frame_times::interval(case, simulation.start())),
            checkpoints: cadence(output.checkpoint_every),
            has_stopped: false,
        };
        recorder.checkpoints.take_due(simulation.time());
        recorder.find_next_time();
        if let (Start::After(time), Some(files)) = (start, &recorder.files)
            && files.series.last_time().is_none_or(|last| last < time - 1.001 * output.series_every)
        {
            tracing::warn!(
                "series.csv lacks rows before t = {}, and goes on from there",
                Short(time)
            );
        }
        with_solver!(&simulation.0, solver => recorder.write_summary(solver, Status::Running))?;
        Ok(recorder)
    }

    pub(crate) fn review(&self) -> &Review {
        &self.review
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Has the leader write, and tells all ranks how that went.
    fn lead(
        &mut self,
        write: impl FnOnce(&mut Files) -> Result<(), OutputError>,
    ) -> Result<(), Error> {
        agree(&self.team, self.files.as_mut().map_or(Ok(()), write).map_err(Error::from))
    }

    /// The next time on which a step must end.
    pub(crate) fn next_time(&self) -> f64 {
        self.next_time
    }

    fn find_next_time(&mut self) {
        let row = self.rows.next_time();
        self.next_time =
            self.snapshots.as_ref().map_or(row, |cadence| row.min(cadence.next_time()));
    }

    /// Writes what is due before the first step.
    pub(crate) fn begin<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
        if self.start == Start::Fresh {
            return self.write_due(solver).and_then(|()| self.write_frame(solver));
        }
        let (case, time) = (&solver.case, solver.clock.time);
        // The last row may have met the condition.
        let has_row = self
            .team
            .any(self.files.as_ref().is_some_and(|files| files.series.last_time() == Some(time)));
        if case.time.stop_when.is_some()
            && (has_row || self.rows.falls_on(time) || has_row_by_steps(solver))
        {
            self.has_stopped = case.stops_at(rows(solver, &solver.contour()).series.values());
        }
        if self.has_stopped || time == case.time.end { self.conclude(solver) } else { Ok(()) }
    }

    pub(crate) fn has_stopped(&self) -> bool {
        self.has_stopped
    }

    /// Lets a refined grid adapt before a step. One that has outgrown the memory ends with a checkpoint.
    pub(crate) fn before_step<const D: usize>(
        &mut self,
        solver: &mut Solver<D>,
    ) -> Result<(), Error> {
        match solver.adapt(self.next_time) {
            Ok(true) => self.monitor.after_regrid(solver),
            Ok(false) => {}
            Err(failure) => {
                if failure.is_intact {
                    self.checkpoint(solver)?;
                }
                return Err(failure.into());
            }
        }
        Ok(())
    }

    /// Takes note of a step, and writes what is due after it.
    pub(crate) fn after_step<const D: usize>(
        &mut self,
        solver: &mut Solver<D>,
    ) -> Result<(), Error> {
        self.monitor.after_step(solver);
        solver.laps.lap(Stage::Control);
        if solver.clock.time >= self.next_time || has_row_by_steps(solver) {
            self.write_due(solver)?;
        }
        self.write_frame(solver)
    }

    /// Writes the rows and snapshots that are due at [`Recorder::next_time`].
    fn write_due<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
        let time = solver.clock.time;
        if self.rows.take_due(time) || has_row_by_steps(solver) {
            self.write_row(solver)?;
        }
        if self.snapshots.as_mut().is_some_and(|cadence| cadence.take_due(time) || self.has_stopped)
        {
            self.write_snapshot(solver)?;
        }
        self.find_next_time();
        Ok(())
    }

    /// Writes the last row and snapshot of a run that was resumed at its end, if it lacks them.
    fn conclude<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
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

    fn log_new_warnings(&mut self, case: &Case) {
        for warning in self.monitor.watch.take_new_warnings(case) {
            tracing::warn!("{warning}");
        }
    }

    fn write_row<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
        let contour = solver.contour();
        let Rows { series, drops } = rows(solver, &contour);
        let balance = self.monitor.at_row(solver, &contour);
        self.has_stopped = solver.case.time.stop_when.is_some()
            && self.team.any(solver.case.stops_at(series.values()));
        self.log_new_warnings(&solver.case);
        tracing::debug!(t = %Short(solver.clock.time), step = solver.clock.steps, "writing a row");
        self.lead(|files| {
            files.series.write_row(series.values())?;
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
        let fields = &snapshot::field_file(solver, &self.path);
        let number = self.files.as_ref().map_or(0, |files| files.paraview.next_number());
        let number = self.team.largest(number as f64) as usize;
        let piece = snapshot::write_fields(solver, fields, number);
        agree(&self.team, piece.map_err(Error::from))?;
        let (time, contour) = (solver.clock.time, snapshot::outline(solver, &solver.contour()));
        let listed = self.files.as_mut().map(|files| files.paraview.add(time, fields, &contour));
        agree(&self.team, listed.unwrap_or(Ok(())).map_err(Error::from))
    }

    /// Writes a frame of the report, if one is due.
    fn write_frame<const D: usize>(&mut self, solver: &Solver<D>) -> Result<(), Error> {
        let is_due = frame_times::take_due(&mut self.frames, solver);
        if is_due || self.has_stopped {
            let ReportFrame { frame, levels, closer } = snapshot::report_frame(solver);
            self.lead(|files| match solver.grid.is_refined() {
                true => files.frames.write_with_levels(&frame, &levels, &closer),
                false => files.frames.write(&frame),
            })?;
        }
        Ok(())
    }

    pub(crate) fn is_checkpoint_due(&mut self, time: f64) -> bool {
        self.checkpoints.take_due(time)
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
        let directory = self.files.as_ref().map(|files| &files.directory);
        restart::save(solver, &mut self.monitor, &self.path, directory)?;
        tracing::debug!(t = %Short(solver.clock.time), "wrote a checkpoint");
        self.write_summary(solver, Status::Running)
    }

    /// At the end of a run: why its last time is not that of the event which `time.stop_when` describes.
    fn doubt_about_stop<const D: usize>(&self, solver: &Solver<D>) -> Option<String> {
        let (condition, time) = (solver.case.time.stop_when?, Short(solver.clock.time));
        match (self.has_stopped, solver.clock.steps) {
            (true, 0) => Some(format!(
                "`{condition}` already holds at t = {time}, so no step is taken; change time.stop_when"
            )),
            (true, _) => None,
            (false, _) => Some(format!(
                "`{condition}` has not held by time.end = {time}, so the last row is not that event"
            )),
        }
    }

    fn write_summary<const D: usize>(
        &mut self,
        solver: &Solver<D>,
        status: Status,
    ) -> Result<(), Error> {
        let doubt = self.doubt_about_stop(solver).filter(|_| matches!(status, Status::Completed));
        doubt.iter().for_each(|doubt| tracing::warn!("{doubt}"));
        let mut summary = summary(solver, status, &self.review, &self.monitor, &self.earlier);
        summary.warnings.extend(doubt);
        self.lead(|files| files.directory.write_summary_with(&summary, cell_counts(solver)))
    }

    /// Writes the files that describe the end of the run.
    pub(crate) fn finish<const D: usize>(
        mut self,
        solver: &mut Solver<D>,
        status: Status,
    ) -> Result<(), Error> {
        self.log_new_warnings(&solver.case);
        let contour = snapshot::outline(solver, &solver.contour());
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
