//! The angles, the slip and the contact lines of a case's walls.

use tensio_io::{Case, ContactLine, Formula};
use tensio_mesh::{End, Grid, Side, Wall};
use tensio_phasefield::{ContactLaw, Interface};

use super::domain;
use super::input::{BadValue, Input};

/// How one wall is wetted.
#[derive(Clone, Debug)]
pub(crate) struct Wetting {
    advancing: Input,
    receding: Input,
    pub microscopic_length: Option<f64>,
    pub slip_length: f64,
}

pub(crate) fn slip_length(case: &Case, wall: Wall) -> f64 {
    match wall {
        Wall::Side(side) => case.slip_length(side.axis, usize::from(side.end == End::Upper)),
        Wall::Solid(number) => case.solids[number].slip_length,
        _ => 0.0,
    }
}

impl Wetting {
    pub(crate) fn of_side(case: &Case, side: Side) -> Self {
        let (axis, end) = (side.axis, usize::from(side.end == End::Upper));
        let name = domain::side(case, side).field.replace("boundaries.", "");
        let angle = case.contact_angle_formula(axis, end).cloned();
        let angle = angle.unwrap_or_else(|| case.contact_angle(axis, end).into());
        let line = case.contact_line(axis, end).cloned().unwrap_or_default();
        let angle = Input::new(format!("contact_angles.{name}"), &angle);
        Self::new(angle, &format!("contact_lines.{name}"), &line, case.slip_length(axis, end))
    }

    pub(crate) fn of_solids(case: &Case) -> Vec<Self> {
        let of_solid = |(number, solid): (usize, &tensio_io::Solid)| {
            let angle = Input::new(format!("solids.{number}.contact_angle"), &solid.contact_angle);
            let field = format!("solids.{number}.contact_line");
            Self::new(angle, &field, &solid.contact_line, solid.slip_length)
        };
        case.solids.iter().enumerate().map(of_solid).collect()
    }

    /// `field` is the path of `line`.
    fn new(angle: Input, field: &str, line: &ContactLine, slip_length: f64) -> Self {
        let given = |name: &str, formula: &Option<Formula>| {
            formula.as_ref().map_or(angle.clone(), |it| Input::new(format!("{field}.{name}"), it))
        };
        Self {
            advancing: given("advancing", &line.advancing),
            receding: given("receding", &line.receding),
            microscopic_length: line.microscopic_length,
            slip_length,
        }
    }

    /// The wall's one angle, if it has the same everywhere and at every speed, and keeps no film.
    pub(crate) fn plain_angle(&self) -> Option<f64> {
        let angle = self.advancing.formula.as_constant()?;
        let is_plain =
            self.receding.formula.as_constant() == Some(angle) && self.microscopic_length.is_none();
        (is_plain && angle > 0.0 && angle < 180.0).then_some(angle)
    }

    /// Those of its angles that are the same everywhere, each with its field.
    pub(crate) fn constant_angles(&self) -> impl Iterator<Item = (&str, f64)> {
        let inputs = [&self.advancing, &self.receding].into_iter();
        inputs.filter_map(|input| Some((input.field(), input.formula.as_constant()?)))
    }

    /// Whether the wall prefers neither fluid, and lets the line move freely.
    pub(crate) fn is_neutral(&self) -> bool {
        self.plain_angle() == Some(90.0)
    }

    /// Between the places that were [checked](Wetting::check), an angle is kept within its range.
    pub(crate) fn at<const D: usize>(&self, point: [f64; D]) -> ContactLaw {
        let angle = |input: &Input| Some(input.at(point, 0.0)).filter(|angle| !angle.is_nan());
        let mut law = ContactLaw::new(angle(&self.advancing).unwrap_or(90.0).clamp(0.0, 180.0));
        law.receding = angle(&self.receding).unwrap_or(90.0).clamp(0.0, law.advancing);
        (law.microscopic_length, law.slip_length) = (self.microscopic_length, self.slip_length);
        law
    }

    fn check<const D: usize>(&self, point: [f64; D]) -> Result<(), BadValue> {
        let Self { advancing, receding, .. } = self;
        let is_wrong = |input: &&Input| !(0.0..=180.0).contains(&input.at(point, 0.0));
        if let Some(input) = [advancing, receding].into_iter().find(is_wrong) {
            return Err(input.refuse(point, 0.0, "from 0 to 180"));
        }
        match receding.at(point, 0.0) <= advancing.at(point, 0.0) {
            true => Ok(()),
            false => Err(receding.refuse(point, 0.0, "at most the advancing angle")),
        }
    }
}

/// Gives `interface` the angle or the law of one side.
pub(crate) fn wet_side<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
    side: Side,
    interface: &mut Interface<D>,
) -> Result<(), BadValue> {
    let wetting = Wetting::of_side(case, side);
    match wetting.plain_angle() {
        Some(angle) => interface.set_contact_angle(grid, side, angle),
        None => {
            let mut open = grid.faces_on(side).filter(|&f| grid.is_wet(side.cell(f, 0)));
            grid.team().agree(open.try_for_each(|f| wetting.check(grid.position(f))))?;
            interface.set_side_wetting(grid, side, move |point| wetting.at(point));
        }
    }
    Ok(())
}

/// The same for all solids.
pub(crate) fn wet_solids<const D: usize>(
    case: &Case,
    grid: &Grid<D>,
    interface: &mut Interface<D>,
) -> Result<(), BadValue> {
    let Some(solids) = grid.solids() else { return Ok(()) };
    let all = Wetting::of_solids(case);
    let mut cells = solids.wall_cells().iter();
    grid.team().agree(cells.try_for_each(|&c| all[solids.body(c)].check(solids.foot(grid, c))))?;
    interface.set_solid_wetting(grid, move |body, point| all[body].at(point));
    Ok(())
}
