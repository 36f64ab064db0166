//! What a case amounts to, and what looks doubtful in it.

mod cost;
mod disk;
mod doubts;
mod estimate;
mod groups;
mod radius;
mod resolution;
mod side_doubts;
mod speed;
mod subject;
mod surfactant;
mod trial;
mod wall_doubts;
mod workflow;

use std::fmt;

use tensio_io::Case;
use tensio_mesh::Team;

use crate::error::Error;
use crate::model::simulation::{Simulation, with_solver};
use crate::notation::Short;
use crate::setup::memory;
use groups::{Groups, groups};
use subject::{Fact, Subject, coarsened};

/// A case's dimensionless groups, time step, memory and warnings, as `tensio check` prints them.
#[derive(Clone, Debug)]
pub struct Review {
    facts: Vec<Fact>,
    warnings: Vec<String>,
}

impl Review {
    /// Reviews a simulation that has not yet taken a step.
    pub fn of(simulation: &Simulation) -> Self {
        Self::by_way_of(simulation.case(), simulation, simulation.team())
    }

    /// Reviews a case, and estimates its wall time and disk. One that is too large for the machine
    /// is set up on a coarser grid, from which its scales are taken.
    pub(crate) fn of_case(case: &Case, team: &Team) -> Result<Self, Error> {
        let with_estimates = |simulation: Simulation| {
            let mut review = Self::by_way_of(case, &simulation, team);
            review.facts.extend(estimate::estimates(case, simulation, team));
            review
        };
        let Some(shortage) = memory::shortage(case, team) else {
            return Ok(with_estimates(Simulation::shared(case, team)?));
        };
        let (mut review, outcome) = match Simulation::new(&coarsened(case)) {
            Ok(coarse) => (
                with_estimates(coarse),
                "the scales above were measured on a coarser grid, and the sides were not examined"
                    .into(),
            ),
            Err(error) => (
                Self {
                    facts: [
                        grid_facts(case),
                        surfactant::facts(case),
                        vec![cost::memory(case, team)],
                    ]
                    .concat(),
                    warnings: Vec::new(),
                },
                format!("a coarser grid, which would give the scales, was refused: {error}"),
            ),
        };
        review.warnings.push(format!("{shortage}, so it cannot run here; {outcome}"));
        Ok(review)
    }

    /// `simulation` is of `case`, or of its [`coarsened`] copy.
    fn by_way_of(case: &Case, simulation: &Simulation, team: &Team) -> Self {
        with_solver!(&simulation.0, solver => {
            let subject = Subject::new(case, solver);
            let Groups { facts: numbers, warnings: of_numbers } = groups(subject);
            let facts = [
                grid_facts(case),
                workflow::facts(subject),
                surfactant::facts(case),
                numbers,
                vec![cost::time_step(subject), if solver.grid.is_refined() && subject.is_exact() { cost::refined_memory(solver) } else { cost::memory(case, team) }],
            ];
            let warnings = [workflow::warnings(subject), cost::warnings(subject), of_numbers, resolution::warnings(subject), wall_doubts::warnings(subject), doubts::doubts(subject)];
            Self { facts: facts.concat(), warnings: warnings.concat() }
        })
    }

    pub(crate) fn facts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.facts.iter().map(|fact| (fact.name, fact.text.as_str()))
    }

    /// What may spoil the result, each with its remedy.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn grid_facts(case: &Case) -> Vec<Fact> {
    let Case { domain, numerics, .. } = case;
    let levels = case.refinement().map_or(String::new(), |refinement| {
        let (interface, finest) =
            (Short(case.interface_cell_size()), Short(case.finest_cell_size()));
        format!(
            "; {interface} on the interface, and down to {finest} on level {}",
            refinement.levels
        )
    });
    let cells: Vec<String> = domain.cells.iter().map(usize::to_string).collect();
    let (geometry, cells, h) = (domain.geometry, cells.join(" x "), Short(domain.cell_size()));
    vec![
        Fact { name: "grid", text: format!("{geometry:?}, {cells} cells of size {h}{levels}") },
        Fact { name: "scheme", text: format!("{:?}", numerics.scheme) },
    ]
}

impl fmt::Display for Review {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (name, text) in self.facts() {
            writeln!(out, "{name:<21}{text}")?;
        }
        self.warnings.iter().try_for_each(|warning| writeln!(out, "warning: {warning}"))
    }
}
