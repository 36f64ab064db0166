//! Writing a run's output, each kind at its own times.

use std::path::Path;

use tensio_io::{
    Existing, ImageGrid, OutputDir, OutputError, ParaviewWriter, SeriesWriter, Status, Summary,
};

use crate::Simulation;
use crate::error::{Error, Short};
use crate::timing::Stage;

/// Output times closer than this share of their interval are one time.
const ROUNDING: f64 = 1e-6;

/// The multiples of an interval, and the end.
#[derive(Clone, Copy, Debug)]
struct Cadence {
    every: f64,
    end: f64,
    /// The number of the next multiple.
    next: u64,
}

impl Cadence {
    fn new(every: f64, end: f64) -> Self {
        Self { every: if every > 0.0 { every.min(end) } else { end }, end, next: 0 }
    }

    fn next_time(&self) -> f64 {
        // 3 times 0.1 is 0.30000000000000004; a user who looks for the row expects 0.3.
        let multiple = self.next as f64 * self.every;
        let time = format!("{multiple:.14e}").parse().unwrap_or(multiple);
        if time > self.end - ROUNDING * self.every { self.end } else { time }
    }

    /// Whether `time` is the next one; if so, moves on.
    fn strikes(&mut self, time: f64) -> bool {
        let next = self.next_time();
        let due = time >= if next == self.end { next } else { next - ROUNDING * self.every };
        self.next += u64::from(due);
        due
    }
}

pub(crate) struct Recorder {
    directory: OutputDir,
    series: (SeriesWriter, Cadence),
    paraview: Option<(ParaviewWriter, Cadence)>,
}

impl Recorder {
    pub(crate) fn create(
        simulation: &Simulation,
        path: &Path,
        existing: Existing,
    ) -> Result<Self, Error> {
        let Simulation { case, grid, .. } = simulation;
        let directory = OutputDir::create(path, existing).map_err(Error::Directory)?;
        directory.write_case(case)?;
        let cadence = |every: f64| Cadence::new(every, case.time.end);
        let series =
            (directory.series(simulation.measure().names())?, cadence(case.output.series_every));
        let paraview = (case.output.fields_every > 0.0).then(|| {
            let image =
                ImageGrid { origin: grid.lower(), spacing: grid.spacing(), cells: grid.counts() };
            (directory.paraview(image), cadence(case.output.fields_every))
        });
        Ok(Self { directory, series, paraview })
    }

    /// When something is next to be written.
    pub(crate) fn next_time(&self) -> f64 {
        let series = self.series.1.next_time();
        self.paraview.as_ref().map_or(series, |(_, cadence)| series.min(cadence.next_time()))
    }

    /// Writes whatever is due.
    pub(crate) fn record(&mut self, simulation: &Simulation) -> Result<(), OutputError> {
        let time = simulation.time();
        if self.series.1.strikes(time) {
            self.series.0.write_row(simulation.measure().values())?;
            tracing::debug!(t = %Short(time), step = simulation.steps(), "wrote a row");
        }
        if let Some((writer, cadence)) = &mut self.paraview
            && cadence.strikes(time)
        {
            writer.write(time, simulation.fields(), &simulation.contours())?;
        }
        Ok(())
    }

    /// Writes the files that describe the end of the run.
    pub(crate) fn finish(
        self,
        simulation: &mut Simulation,
        status: Status,
    ) -> Result<Summary, OutputError> {
        self.directory.write_interface(&simulation.contours())?;
        simulation.laps.lap(Stage::Output);
        let stage_seconds =
            Stage::ALL.map(|stage| (stage.to_string(), simulation.laps.seconds(stage)));
        let summary = Summary {
            status,
            t: simulation.time(),
            steps: simulation.steps(),
            cells: simulation.grid.cells().count(),
            wall_seconds: stage_seconds.iter().map(|(_, seconds)| seconds).sum(),
            threads: rayon::current_num_threads(),
            version: env!("CARGO_PKG_VERSION").into(),
            stage_seconds: stage_seconds.into(),
            stage_bytes: simulation
                .traffic()
                .map(|(stage, bytes)| (stage.to_string(), bytes))
                .collect(),
            iterations: vec![
                ("viscous".into(), simulation.work.viscous),
                ("pressure".into(), simulation.work.pressure),
            ],
        };
        self.directory.write_summary(&summary)?;
        Ok(summary)
    }
}
