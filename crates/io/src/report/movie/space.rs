//! The domain as it is shown, with its mirror images.

use super::options::MovieRegion;
use crate::case::{Boundary, Case};
use crate::report::packed::finite_range;
use crate::report::record::StoredFrame;

/// The values from `min` to `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub min: f64,
    pub max: f64,
}

impl Span {
    /// That of the finite values, if there are any.
    pub fn of(values: &mut dyn Iterator<Item = f64>) -> Option<Self> {
        finite_range(values).map(|[min, max]| Self { min, max })
    }

    pub fn extent(self) -> f64 {
        self.max - self.min
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> f64 {
        self.min.abs().max(self.max.abs())
    }

    pub fn at(self, share: f64) -> f64 {
        self.min + share * self.extent()
    }

    /// The inverse of [`Span::at`].
    pub fn share(self, value: f64) -> f64 {
        (value - self.min) / self.extent()
    }
}

/// The domain along one axis.
pub(super) struct Axis {
    pub name: &'static str,
    /// Without the mirror image.
    pub domain: Span,
    /// The place of the first side that is a symmetry plane or the axis of revolution.
    pub mirror: Option<f64>,
    /// The places of solid walls, and of their images.
    pub walls: Vec<f64>,
}

impl Axis {
    pub fn reflect(&self, place: f64) -> f64 {
        self.mirror.map_or(place, |mirror| 2.0 * mirror - place)
    }

    /// The place in the domain that is shown at `place`.
    pub fn original(&self, place: f64) -> f64 {
        if (self.domain.min..=self.domain.max).contains(&place) {
            place
        } else {
            self.reflect(place)
        }
    }

    fn with_image(&self, Span { min, max }: Span) -> Span {
        Span { min: min.min(self.reflect(max)), max: max.max(self.reflect(min)) }
    }
}

/// For the domain or one of its mirror images, which axes are reversed.
pub(super) type Image = [bool; 3];

pub(super) struct Space {
    pub axes: Vec<Axis>,
    pub images: Vec<Image>,
    /// At the interface.
    pub cell_size: f64,
}

impl Space {
    pub fn new(case: &Case) -> Self {
        let (mut axes, mut images) = (Vec::new(), vec![[false; 3]]);
        let named = case.domain.geometry.axes().iter().zip(case.boundaries.by_axis());
        for (number, (&name, sides)) in named.enumerate() {
            let ends = [case.domain.lower[number], case.domain.upper[number]];
            let domain = Span { min: ends[0], max: ends[1] };
            let mut axis = Axis { name, domain, mirror: None, walls: Vec::new() };
            for (side, place) in sides.iter().zip(ends) {
                match side.boundary {
                    Boundary::Axis | Boundary::Symmetry => {
                        axis.mirror = axis.mirror.or(Some(place))
                    }
                    Boundary::NoSlip | Boundary::MovingWall { .. } | Boundary::Slip => {
                        axis.walls.push(place);
                    }
                    _ => {}
                }
            }
            if axis.mirror.is_some() {
                axis.walls.extend(axis.walls.first().map(|&wall| axis.reflect(wall)));
                for mut image in images.clone() {
                    image[number] = true;
                    images.push(image);
                }
            }
            axes.push(axis);
        }
        Self { axes, images, cell_size: case.interface_cell_size() }
    }

    /// Where `position` lies in `image`.
    pub fn reflect(&self, image: Image, position: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|a| if image[a] { self.axes[a].reflect(position[a]) } else { position[a] })
    }

    /// The box to show, as a span for each axis. Without an interface that is the whole space.
    pub fn window(&self, region: MovieRegion, frames: &[StoredFrame]) -> Vec<Span> {
        let whole: Vec<Span> = self.axes.iter().map(|axis| axis.with_image(axis.domain)).collect();
        let reached = |(number, axis): (usize, &Axis)| {
            let points = frames.iter().flat_map(|frame| &frame.contour.points);
            Some(axis.with_image(Span::of(&mut points.map(|point| point.position[number]))?))
        };
        let tight: Option<Vec<Span>> = self.axes.iter().enumerate().map(reached).collect();
        let Some(tight) = tight.filter(|_| region == MovieRegion::Interface) else { return whole };
        let sizes = Span::of(&mut tight.iter().map(|span| span.extent()));
        let room = sizes.map_or(0.0, |sizes| (0.2 * sizes.min).max(0.06 * sizes.max));
        let around = |(tight, whole): (Span, Span)| {
            let (min, max) = ((tight.min - room).max(whole.min), (tight.max + room).min(whole.max));
            if min < max { Span { min, max } } else { whole }
        };
        tight.into_iter().zip(whole).map(around).collect()
    }
}
