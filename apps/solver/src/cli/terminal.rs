//! Logs and the progress bar, which share standard error.

use std::io::{self, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::Simulation;

/// The bar's length; it counts simulated time.
const TICKS: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verbosity {
    /// For a rank that is not the leader.
    Silent,
    Quiet,
    Normal,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    bar: ProgressBar,
    verbosity: Verbosity,
}

impl Terminal {
    /// Starts the logs. `RUST_LOG` overrides their level.
    pub fn open(verbosity: Verbosity) -> Self {
        let bar = ProgressBar::with_draw_target(Some(TICKS as u64), ProgressDrawTarget::hidden());
        let template = "{wide_bar} {percent:>3}%  {elapsed} elapsed, {eta} remaining";
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let terminal =
            Self { bar: bar.with_style(style).with_finish(ProgressFinish::AndClear), verbosity };
        if verbosity == Verbosity::Silent {
            return terminal;
        }
        let level =
            if verbosity == Verbosity::Quiet { LevelFilter::WARN } else { LevelFilter::INFO };
        let writer = terminal.clone();
        let lines = tracing_subscriber::fmt::layer()
            .with_writer(move || writer.clone())
            .with_ansi(io::stderr().is_terminal())
            .with_target(false)
            .log_internal_errors(false)
            .without_time();
        // A program that embeds the command line may have logs of its own.
        tracing_subscriber::registry().with(lines).with(filter(level)).try_init().ok();
        terminal
    }

    /// Shows a run's progress: as a bar on a terminal, and otherwise as
    /// a line of the log for each tenth.
    pub fn progress(&self) -> impl FnMut(&Simulation) + Send + use<> {
        let has_bar = self.verbosity == Verbosity::Normal && io::stderr().is_terminal();
        let bar = Shown(self.bar.clone());
        let mut logged_tenths = None;
        move |simulation| {
            let start = simulation.start();
            let share = (simulation.time() - start) / (simulation.case().time.end - start);
            bar.0.set_position((share * TICKS) as u64);
            let tenths = logged_tenths.get_or_insert_with(|| {
                if has_bar {
                    bar.0.set_draw_target(ProgressDrawTarget::stderr());
                    bar.0.reset_elapsed();
                }
                (10.0 * share).floor()
            });
            if share == 1.0 {
                bar.0.finish_and_clear();
            } else if !has_bar && (10.0 * share).floor() > *tenths {
                *tenths = (10.0 * share).floor();
                tracing::info!("{}% after {} steps", 10.0 * *tenths, simulation.steps());
            }
        }
    }
}

/// What `RUST_LOG` asks for, such as `debug` or `tensio=debug`, and otherwise `level`.
fn filter(level: LevelFilter) -> Targets {
    let asked = std::env::var("RUST_LOG").ok().filter(|text| !text.trim().is_empty());
    asked.and_then(|text| text.parse().ok()).unwrap_or_else(|| Targets::new().with_default(level))
}

/// A bar that leaves the screen when the run ends, however it ends.
struct Shown(ProgressBar);

impl Drop for Shown {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bar.suspend(|| io::stderr().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}
