//! The initial shapes and the solids one by one, with `Random` made into its spheres.

use super::definition::Case;
use super::domain::Geometry;
use super::error::CaseError;
use super::initial::Shape;
use super::packing::{Ball, Room, pack};
use super::random::uniform;
use super::sides::Boundary;
use super::solids::Fill;

/// The gaps between random drops that are tried in turn, over their radius. They do not depend on the
/// cells, so that a finer grid has the same drops. The first is 8 cells on the coarsest fair grid.
const GAPS: [f64; 3] = [1.0, 0.5, 0.25];

/// The list that shapes come from.
#[derive(Clone, Copy)]
enum List {
    Initial,
    Solids,
}

impl List {
    /// What sets the random places of the shape at `index` apart from those of all others, so that
    /// drops and grains with one seed do not coincide.
    fn stream(self, index: usize) -> u64 {
        match self {
            Self::Initial => index as u64,
            Self::Solids => !(index as u64),
        }
    }
}

impl Case {
    /// The initial shapes of a valid case, each with its position in `initial.shapes`.
    ///
    /// A `Random` gives its spheres. They keep clear of each other, of every `Sphere` and of the sides
    /// that are not periodic, by their radius if there is room and at least by a quarter of it. In an
    /// axisymmetric domain that reaches the axis they lie on it.
    pub fn bodies(&self) -> Result<Vec<(usize, Shape)>, CaseError> {
        self.expand(List::Initial, &self.initial.shapes.iter().collect::<Vec<&Shape>>())
    }

    /// The shapes of a valid case's solids, each with the position of its solid in `solids`.
    ///
    /// A `Random` gives its spheres, as in [`Case::bodies`]. They keep clear of each other and of
    /// every solid `Sphere`.
    pub fn solid_bodies(&self) -> Result<Vec<(usize, Shape)>, CaseError> {
        let shapes: Vec<&Shape> = self.solids.iter().map(|solid| &solid.shape).collect();
        self.expand(List::Solids, &shapes)
    }

    fn expand(&self, list: List, shapes: &[&Shape]) -> Result<Vec<(usize, Shape)>, CaseError> {
        let shapes = || shapes.iter().copied().enumerate();
        let is_random = |shape: &Shape| matches!(shape, Shape::Random { .. });
        let mut bodies: Vec<(usize, Shape)> = shapes()
            .filter(|(_, shape)| !is_random(shape))
            .map(|(index, shape)| (index, shape.clone()))
            .collect();
        let Some((last, _)) = shapes().rfind(|(_, shape)| is_random(shape)) else {
            return Ok(bodies);
        };
        let (owners, balls): (Vec<usize>, Vec<Ball>) = shapes()
            // A sphere that holds the fluids is no obstacle to the grains in it.
            .filter(|&(index, _)| match list {
                List::Initial => true,
                List::Solids => self.solids[index].fills == Fill::Inside,
            })
            .flat_map(|(index, shape)| {
                self.balls(list.stream(index), shape).into_iter().map(move |ball| (index, ball))
            })
            .unzip();
        let packed = GAPS
            .iter()
            .find_map(|&gap| pack(balls.clone(), gap, self.periods()))
            .ok_or_else(|| {
                let (field, things) = match list {
                    List::Initial => (format!("initial.shapes.{last}.count"), "drops"),
                    List::Solids => (format!("solids.{last}.shape.count"), "grains"),
                };
                self.error(
                    &field,
                    format!(
                        "so many {things} do not fit with a quarter of their radius between them"
                    ),
                    format!("give fewer or smaller {things}, or a larger box"),
                )
            })?;
        let dimensions = self.domain.geometry.dimensions();
        let placed = owners.into_iter().zip(packed).filter(|(_, ball)| ball.room.is_some());
        bodies.extend(placed.map(|(index, Ball { centre, radius, .. })| {
            (index, Shape::Sphere { center: centre[..dimensions].into(), radius })
        }));
        bodies.sort_by_key(|&(index, _)| index);
        Ok(bodies)
    }

    /// The ends of each axis that is periodic.
    fn periods(&self) -> [Option<[f64; 2]>; 3] {
        let (sides, domain) = (self.boundaries.by_axis(), &self.domain);
        std::array::from_fn(|axis| {
            let [lower, _] = sides.get(axis)?;
            (*lower.boundary == Boundary::Periodic)
                .then(|| [domain.lower[axis], domain.upper[axis]])
        })
    }

    /// What a shape adds to the packing: an obstacle, or spheres where they are first thrown.
    fn balls(&self, stream: u64, shape: &Shape) -> Vec<Ball> {
        let domain = &self.domain;
        match shape {
            Shape::Sphere { center, radius } => {
                let centre = std::array::from_fn(|axis| center.get(axis).copied().unwrap_or(0.0));
                vec![Ball { centre, radius: *radius, room: None }]
            }
            Shape::Random { count, radius, seed, lower, upper } => {
                let lower = lower.as_ref().unwrap_or(&domain.lower);
                let upper = upper.as_ref().unwrap_or(&domain.upper);
                let is_on_axis = domain.geometry == Geometry::Axisymmetric && lower[0] <= 0.0;
                let room: [Room; 3] =
                    std::array::from_fn(|axis| match lower.get(axis).zip(upper.get(axis)) {
                        None => Room::Fixed,
                        Some(_) if axis == 0 && is_on_axis => Room::Fixed,
                        Some((&lower, &upper)) => match self.periods()[axis] {
                            Some([from, to]) if lower <= from && upper >= to => {
                                Room::Period([from, to])
                            }
                            _ => Room::Between([
                                lower.max(domain.lower[axis]),
                                upper.min(domain.upper[axis]),
                            ]),
                        },
                    });
                let ball = |number: usize| {
                    let share = |axis: usize| uniform([*seed, stream, number as u64, axis as u64]);
                    let centre = std::array::from_fn(|axis| room[axis].at(share(axis), *radius));
                    Ball { centre, radius: *radius, room: Some(room) }
                };
                (0..*count).map(ball).collect()
            }
            _ => Vec::new(),
        }
    }
}
