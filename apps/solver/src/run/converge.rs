//! Running a case on its own grid and on two finer ones.

use std::path::{Path, PathBuf};

use tensio_io::{Case, Convergence, Existing, Flow, OutputDir, Override};

use super::control::Control;
use super::member::{Found, Member};
use crate::error::{Error, agree};
use crate::model::simulation::Simulation;
use crate::setup::memory;

/// A case, how much finer each grid is than the last, and where the runs go.
pub(crate) struct Study<'a> {
    pub case: &'a Path,
    pub overrides: &'a [Override],
    pub ratio: f64,
    pub path: PathBuf,
    pub existing: Existing,
}

impl Study<'_> {
    /// Finishes the three runs, coarsest first, and writes `convergence.csv` and the page. `progress` gives
    /// each run its display. Of a team, only the leader gets the results.
    pub(crate) fn carry_out<P: FnMut(&Simulation)>(
        &self,
        control: &Control,
        progress: impl Fn() -> P,
    ) -> Result<Option<Convergence>, Error> {
        let team = &control.team;
        let (cases, paths) =
            (agree(team, self.cases())?, Convergence::GRIDS.map(|name| self.path.join(name)));
        let members = cases.iter().zip(&paths).map(|(case, path)| Member {
            case,
            path,
            existing: self.existing,
        });
        cases.iter().try_for_each(|case| memory::check(case, team))?;
        agree(team, members.clone().try_for_each(|member| member.check()))?;
        let hold = control
            .claim(|| OutputDir::create_for_convergence(&self.path, self.existing, &cases[0]))?;
        for member in members {
            match member.finish(control, &mut progress()) {
                Err(Error::Interrupted { .. }) => return Err(Error::SweepInterrupted),
                Ok(Found::Finished) => {
                    tracing::info!("{} is already finished", member.path.display())
                }
                outcome => _ = outcome?,
            }
        }
        agree(
            team,
            hold.map(|_held| Convergence::write(&self.path)).transpose().map_err(Error::from),
        )
    }

    fn cases(&self) -> Result<Vec<Case>, Error> {
        let given = Case::load(self.case, self.overrides)?;
        // The cells stay square if all counts are multiplied alike, so only their common factor changes.
        let common = given
            .domain
            .cells
            .iter()
            .fold(0, |common, &count| greatest_common_divisor(common, count));
        let finer = |multiple: &usize| {
            Some(((*multiple as f64 * self.ratio).round() as usize).max(multiple.saturating_add(1)))
        };
        let refined = |multiple: usize| {
            let (mut case, factor) = (given.clone(), multiple as f64 / common as f64);
            case.domain
                .cells
                .iter_mut()
                .for_each(|count| *count = (*count / common).saturating_mul(multiple));
            // The criteria then ask for the same levels as before, each with smaller cells.
            if let Some(refinement) = &mut case.refinement {
                refinement.tolerance = Some(refinement.tolerance() / (factor * factor));
                refinement.cells_per_radius = Some(refinement.cells_per_radius() * factor);
            }
            // A fixed step must stay below the capillary limit, which falls as h^(3/2).
            let power = if case.flow == Flow::NavierStokes { 1.5 } else { 1.0 };
            match &mut case.time.step {
                Some(step) => *step /= factor.powf(power),
                None => {
                    case.numerics.time_resolution = Some(factor * case.numerics.time_resolution())
                }
            }
            case.validate().map(|()| case)
        };
        let multiples = std::iter::successors(Some(common), finer).skip(1).take(2);
        let finer: Result<Vec<Case>, _> = multiples.map(refined).collect();
        Ok([vec![given], finer?].concat())
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
