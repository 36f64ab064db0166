//! Small cases drawn at random from what a case file can say. Each has a radius, a tension and a
//! larger density of 1.

use std::ops::RangeInclusive;

use super::super::prelude::Run;
use crate::exact::monolayer::Fluid;

/// Seeded random choices that are the same on every machine.
pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn count(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.0.u32(range)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.u32(..choices.len() as u32) as usize].clone()
    }

    /// In steps of a thousandth of the range.
    pub fn uniform(&mut self, range: RangeInclusive<f64>) -> f64 {
        rounded(
            range.start() + 1e-3 * f64::from(self.count(0..=1000)) * (range.end() - range.start()),
        )
    }

    pub fn logarithmic(&mut self, range: RangeInclusive<f64>) -> f64 {
        rounded(self.uniform(range.start().ln()..=range.end().ln()).exp())
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.count(1..=100) <= percent
    }
}

/// To four figures, for the sake of whoever reads a case that has failed.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Geometry {
    Planar,
    Axisymmetric,
    Cartesian3d,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Side {
    Axis,
    Periodic,
    Open,
    NoSlip,
    Slip,
    Symmetry,
}

const SIDE_NAMES: [[&str; 2]; 3] = [["left", "right"], ["bottom", "top"], ["back", "front"]];
/// Gravity and the frame act along y.
const VERTICAL: usize = 1;

/// A box whose lower corner is the origin.
struct Tank {
    geometry: Geometry,
    cells: Vec<u32>,
    spacing: f64,
    sides: Vec<[Side; 2]>,
}

impl Tank {
    fn draw(dice: &mut Dice) -> Self {
        let flat = dice.pick(&[Geometry::Planar, Geometry::Axisymmetric]);
        let geometry = if dice.chance(4) { Geometry::Cartesian3d } else { flat };
        let (axes, resolution) = match geometry {
            Geometry::Cartesian3d => (3, 8),
            _ => (2, dice.count(8..=13)),
        };
        let mut tank = Self {
            geometry,
            cells: Vec::new(),
            spacing: f64::from(resolution).recip(),
            sides: Vec::new(),
        };
        for axis in 0..axes {
            let kinds = [Side::Open, Side::Open, Side::NoSlip, Side::Slip, Side::Symmetry];
            let (mut sides, mut radii) = ([dice.pick(&kinds), dice.pick(&kinds)], 4);
            if tank.is_radial(axis) {
                (sides[0], radii) = (Side::Axis, 2);
            } else if dice.chance(25) {
                sides = [Side::Periodic; 2];
            }
            tank.cells.push(dice.count(radii * resolution..=(radii + 1) * resolution));
            tank.sides.push(sides);
        }
        tank
    }

    fn is_radial(&self, axis: usize) -> bool {
        self.geometry == Geometry::Axisymmetric && axis == 0
    }

    fn length(&self, axis: usize) -> f64 {
        self.spacing * f64::from(self.cells[axis])
    }

    fn vector(&self, component: impl FnMut(usize) -> f64) -> String {
        format!("{:?}", (0..self.cells.len()).map(component).collect::<Vec<_>>())
    }

    fn vertical(&self, size: f64) -> String {
        self.vector(|axis| if axis == VERTICAL { size } else { 0.0 })
    }

    /// A point near the vertical centre line, at the height `y`.
    fn point(&self, dice: &mut Dice, y: f64) -> String {
        self.vector(|axis| match axis {
            VERTICAL => y,
            _ if self.is_radial(axis) => 0.0,
            _ => 0.5 * self.length(axis) + dice.uniform(-0.3..=0.3),
        })
    }

    fn build(&self, dice: &mut Dice, mut run: Run) -> Run {
        for (sides, names) in self.sides.iter().zip(SIDE_NAMES) {
            for (side, name) in sides.iter().zip(names) {
                run = run.set(&format!("boundaries.{name}"), format!("{side:?}"));
                if matches!(side, Side::NoSlip | Side::Slip) && dice.chance(50) {
                    run = run.set(&format!("contact_angles.{name}"), dice.count(30..=150));
                }
            }
        }
        run.set("domain.geometry", format!("{:?}", self.geometry))
            .set("domain.lower", self.vector(|_| 0.0))
            .set("domain.upper", self.vector(|axis| self.length(axis)))
            .set("domain.cells", format!("{:?}", self.cells))
    }

    /// A drop, a stretched one, two that nearly touch, one that the bottom cuts, or a rippled layer.
    fn shapes(&self, dice: &mut Dice) -> String {
        let middle = 0.5 * self.length(VERTICAL) + dice.uniform(-0.3..=0.3);
        let sphere =
            |dice: &mut Dice, y: f64| format!("Sphere(center:{},radius:1)", self.point(dice, y));
        match dice.count(1..=6) {
            1 | 2 => sphere(dice, middle),
            3 => format!(
                "Ellipsoid(center:{},radii:{})",
                self.point(dice, middle),
                self.vector(|_| dice.uniform(0.8..=1.4))
            ),
            4 => format!("{},{}", sphere(dice, middle - 1.1), sphere(dice, middle + 1.1)),
            5 => {
                let y = dice.uniform(-0.2..=0.6);
                sphere(dice, y)
            }
            _ => {
                let (amplitude, width) = (dice.logarithmic(0.01..=0.3), self.length(0));
                let top = format!("{middle} + {amplitude} * cos(2 * pi * x / {width}) - y");
                match self.sides[VERTICAL][0] {
                    Side::Periodic => format!(r#"Implicit("min({top}, y - 0.4)")"#),
                    _ => format!(r#"Implicit("{top}")"#),
                }
            }
        }
    }

    /// Gives most walls a slip length or a law for their contact lines.
    fn with_real_sides(&self, dice: &mut Dice, mut run: Run) -> Run {
        let sides = self.sides.as_flattened().iter().zip(SIDE_NAMES.as_flattened());
        for (_, name) in sides.filter(|&(&side, _)| side == Side::NoSlip) {
            let Wetting { angle, slip_length, line } = Wetting::draw(dice);
            run = run.set(&format!("contact_angles.{name}"), angle);
            run = run.set(&format!("slip_lengths.{name}"), slip_length);
            run = run.set(&format!("contact_lines.{name}"), line);
        }
        run
    }

    /// A ball or a block that the drop may touch or enclose, a wavy floor, or a plate with a hole.
    fn solid(&self, dice: &mut Dice) -> String {
        let y = dice.uniform(0.1..=0.5) * self.length(VERTICAL);
        let size = dice.uniform(0.4..=0.9);
        let middle = |axis: usize| if self.is_radial(axis) { 0.0 } else { 0.5 * self.length(axis) };
        let corner = |way: f64| {
            self.vector(|axis| way * size + if axis == VERTICAL { y } else { middle(axis) })
        };
        let shape = match dice.count(1..=4) {
            1 => format!("Sphere(center:{},radius:{size})", self.point(dice, y)),
            2 => format!("Box(lower:{},upper:{})", corner(-1.0), corner(1.0)),
            3 => format!(
                r#"Implicit("{y} + 0.3 * {size} * sin(2 * pi * x / {}) - y")"#,
                self.length(0)
            ),
            _ => format!(r#"Implicit("min(0.3 - abs(y - {y}), abs(x - {}) - {size})")"#, middle(0)),
        };
        let Wetting { angle, slip_length, line } = Wetting::draw(dice);
        format!(
            "(shape:{shape},contact_angle:{angle},slip_length:{slip_length},contact_line:{line})"
        )
    }

    fn can_follow(&self) -> bool {
        self.sides[VERTICAL].iter().all(|side| matches!(side, Side::Open | Side::Periodic))
    }
}

/// A wall's fields in RON.
struct Wetting {
    angle: String,
    slip_length: f64,
    line: String,
}

impl Wetting {
    fn draw(dice: &mut Dice) -> Self {
        let (angle, range) = (dice.count(45..=135), dice.count(1..=15));
        let hysteresis = format!("advancing:{},receding:{}", angle + range, angle - range);
        let length = format!("microscopic_length:{:e}", dice.logarithmic(1e-7..=1e-3));
        let (angle, line) = match dice.count(1..=7) {
            1 => (dice.pick(&[0, 180]).to_string(), String::new()),
            2 => (format!(r#""{angle} + {range} * sin(3 * x + 2 * y)""#), String::new()),
            3 => (angle.to_string(), hysteresis),
            4 => (angle.to_string(), length),
            5 => (angle.to_string(), format!("{hysteresis},{length}")),
            _ => (dice.count(30..=150).to_string(), String::new()),
        };
        let slip_length = if dice.chance(35) { dice.logarithmic(0.01..=3.0) } else { 0.0 };
        Self { angle, slip_length, line: format!("({line})") }
    }
}

fn surfactant(dice: &mut Dice) -> String {
    let law = dice.pick(&["Langmuir", "Linear"]);
    let state = format!("{law}(elasticity:{})", dice.logarithmic(0.03..=0.5));
    let diffusivity = dice.pick(&[0.0, 1e-3, 0.1]);
    let soluble = match dice.chance(25) {
        true => format!(
            "(phase:{},initial:1,diffusivity:0.05,adsorption:{},desorption:1,saturation:0.3)",
            dice.pick(&["Inner", "Outer"]),
            dice.logarithmic(0.1..=3.0)
        ),
        false => "None".into(),
    };
    let coverage = dice.uniform(0.1..=0.7);
    format!(
        "(initial:{coverage},diffusivity:{diffusivity},equation_of_state:{state},soluble:{soluble})"
    )
}

pub struct RandomCase {
    pub run: Run,
    pub has_open_side: bool,
    pub axes: usize,
}

/// The cases from this number on have solids, or sides with slip and laws for their contact lines.
pub const FIRST_WALLED: u64 = 1000;

/// The case with this number.
pub fn random_case(number: u64) -> RandomCase {
    let dice = &mut Dice::new(number);
    let tank = Tank::draw(dice);
    let ohnesorge = dice.logarithmic(2e-3..=10.0);
    let ratios = [
        [1.2e-3, 0.018],
        [830.0, 55.0],
        [(); 2].map(|()| dice.logarithmic(1e-3..=1e3)),
        [(); 2].map(|()| dice.logarithmic(0.1..=10.0)),
    ];
    let [density, viscosity] = dice.pick(&ratios);
    let fluid = |density: f64, viscosity: f64| Fluid {
        density: density.min(1.0),
        viscosity: ohnesorge * viscosity.min(1.0),
    };
    let (end, cost) = match tank.geometry {
        Geometry::Cartesian3d => (2.0, 8.0),
        _ => (6.0, 0.3),
    };
    let mut run = tank
        .build(dice, Run::of("checks/viscous_drop_at_rest").label(format!("random{number}")))
        .fluids(fluid(density.recip(), viscosity.recip()), fluid(density, viscosity))
        .set("initial.shapes", format!("[{}]", tank.shapes(dice)))
        .set("time.end", end * ohnesorge.max(1.0))
        .set("output.series_every", end * ohnesorge.max(1.0) / 30.0)
        .takes(cost);
    if dice.chance(60) {
        // What carries the weight in a periodic box blows a light fluid past a heavy one at the
        // terminal speed. That must stay a speed which these grids can follow.
        let is_periodic = tank.sides[VERTICAL][0] == Side::Periodic;
        let share = if is_periodic { (30.0 * density.min(density.recip())).min(1.0) } else { 1.0 };
        run = run.set("fluids.gravity", tank.vertical(-share * dice.logarithmic(0.03..=3.0)));
        run = run.set("forcing.balance_weight", is_periodic);
    }
    if dice.chance(35) {
        let speed = dice.uniform(-2.0..=2.0) / ohnesorge.max(1.0);
        let field = dice.pick(&["initial.velocity", "initial.inner_velocity"]);
        run = run.set(field, tank.vertical(speed));
    }
    let has_solids = number >= FIRST_WALLED && dice.chance(80);
    if number >= FIRST_WALLED {
        run = tank.with_real_sides(dice, run);
    }
    if has_solids {
        run = run.set("solids", format!("[{}]", tank.solid(dice))).takes(2.0 * cost);
    }
    if !has_solids && tank.can_follow() && dice.chance(50) {
        run = run.set("frame", "Following(axes:[Y])");
    }
    if dice.chance(45) {
        run = run.set("surfactant", surfactant(dice));
    }
    RandomCase {
        run,
        axes: tank.cells.len(),
        has_open_side: tank.sides.as_flattened().contains(&Side::Open),
    }
}
