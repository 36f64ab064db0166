//! Running one case over a grid of values.

mod members;
mod values;
mod warnings;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use tensio_io::{Case, CaseError, Existing, Member, OutputDir, Override, write_sweep};

use super::control::{Control, thread_pool};
use super::earlier::{Earlier, contents};
use super::member::{self, Found};
use crate::error::Error;
use crate::machine;
use crate::setup::memory;
pub(crate) use members::Paired;
pub(crate) use values::Variation;
use warnings::Warnings;

/// A case, the values to run it at, and where.
pub(crate) struct Sweep<'a> {
    pub case: &'a Path,
    pub overrides: &'a [Override],
    pub axes: &'a [Paired],
    pub path: PathBuf,
    pub existing: Existing,
    pub cores: NonZeroUsize,
}

/// How a member that was begun has ended.
struct Ending {
    /// The member's place in the sweep.
    number: usize,
    error: Option<Error>,
    warnings: Vec<String>,
}

impl Sweep<'_> {
    /// Runs every member that is not finished, and writes the summary and the page.
    pub(crate) fn carry_out(&self, control: &Control) -> Result<(), Error> {
        let mut members = members::members(self.axes)?;
        let cases = self.checked_cases(&members, control)?;
        let Some(first) = cases.iter().flatten().next() else {
            return cases[0].clone().map(drop).map_err(Error::from);
        };
        let _hold =
            control.claim(|| OutputDir::create_for_sweep(&self.path, self.existing, first))?;

        // So that `tensio report` knows of all members while they run.
        let keys = members::keys(self.axes);
        write_sweep(&self.path, &first.title, &keys, &members)?;

        let (mut warnings, mut failed) = (Warnings::default(), 0);
        for ending in self.run_members(&members, &cases, control) {
            let member = &mut members[ending.number];
            warnings.add(&member.directory, &ending.warnings);
            member.error = ending.error.map(|error| error.to_string());
            failed += usize::from(member.error.is_some());
        }
        warnings.lines().for_each(|line| tracing::warn!("{line}"));

        write_sweep(&self.path, &first.title, &keys, &members)?;
        let summary = contents(&self.path.join("summary.csv"))?.unwrap_or_default();
        if let outdated @ 1.. = String::from_utf8_lossy(&summary).matches(",outdated,").count() {
            tracing::warn!(
                "summary.csv keeps {outdated} earlier members whose case differs from this one, as `outdated`"
            );
        }
        tracing::info!("see {}", self.path.join("report.html").display());
        match failed {
            _ if control.is_interrupted() => Err(Error::SweepInterrupted),
            0 => Ok(()),
            failed => Err(Error::Members { failed, total: members.len() }),
        }
    }

    /// Each member's case. An invalid one fails that member alone, but a directory that is refused
    /// ends the sweep before any member has changed anything.
    fn checked_cases(
        &self,
        members: &[Member],
        control: &Control,
    ) -> Result<Vec<Result<Case, CaseError>>, Error> {
        tracing::info!("checking {} members", members.len());
        let checked = |member: &Member| {
            if control.is_interrupted() {
                return Err(Error::SweepInterrupted);
            }
            let case = self.case_of(member);
            if let Ok(case) = &case {
                let path = &self.path.join(&member.directory);
                member::Member { case, path, existing: self.existing }.check()?;
            }
            Ok(case)
        };
        members.iter().map(checked).collect()
    }

    /// Runs as many members side by side as the cores and the memory allow, until all have ended or
    /// the sweep is interrupted.
    fn run_members(
        &self,
        members: &[Member],
        cases: &[Result<Case, CaseError>],
        control: &Control,
    ) -> Vec<Ending> {
        let needs = cases.iter().flatten().map(|case| memory::needed_per_rank(case, 1));
        let fitting = (machine::memory::limit(1).bytes / needs.fold(0.0, f64::max)) as usize;
        let (total, cores) = (members.len(), self.cores.get());
        let jobs = cores.min(total).min(fitting).max(1);

        let (next, ended) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let end_member = |number: usize| {
            let name = &members[number].directory;
            let (path, case) = (self.path.join(name), cases[number].clone());
            let outcome = (case.map_err(Error::from))
                .and_then(|case| self.run_member(&case, &path, cores / jobs, control));
            let warnings = Earlier::read(&path).map(|left| left.warnings()).unwrap_or_default();
            let count = ended.fetch_add(1, Ordering::Relaxed) + 1;
            let doubt = if warnings.is_empty() { "" } else { ", with warnings" };
            match &outcome {
                Ok(how) => tracing::info!("[{count}/{total}] {name}: {how}{doubt}"),
                Err(error) => tracing::warn!("[{count}/{total}] {name}: {error}"),
            }
            Ending { number, error: outcome.err(), warnings }
        };
        let work = || -> Vec<Ending> {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let is_due = |number: &usize| *number < total && !control.is_interrupted();
            numbers.take_while(is_due).map(end_member).collect()
        };
        let mut endings: Vec<Ending> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
            let joined = workers.into_iter().map(|worker| worker.join());
            joined
                .flat_map(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        endings.sort_by_key(|ending| ending.number);
        endings
    }

    fn case_of(&self, member: &Member) -> Result<Case, CaseError> {
        let keys = members::keys(self.axes);
        let varied = members::settings(&keys, &member.values).map(|setting| setting.parse());
        let overrides: Result<Vec<Override>, CaseError> =
            self.overrides.iter().cloned().map(Ok).chain(varied).collect();
        Case::load(self.case, &overrides?)
    }

    fn run_member(
        &self,
        case: &Case,
        path: &Path,
        threads: usize,
        control: &Control,
    ) -> Result<Found, Error> {
        let member = member::Member { case, path, existing: self.existing };
        thread_pool(threads)?.install(|| {
            // The members' logs would interleave; their warnings are read from their summaries.
            tracing::subscriber::with_default(tracing::subscriber::NoSubscriber::new(), || {
                member.finish(control, &mut |_| ())
            })
        })
    }
}
