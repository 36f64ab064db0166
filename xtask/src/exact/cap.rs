//! The shape of a weightless drop at rest on a wall or a round body.

use std::f64::consts::{FRAC_PI_2, PI};

/// A cap with the volume of half the unit circle or sphere.
pub struct Cap {
    radius: f64,
    /// The contact angle, in radians.
    angle: f64,
}

impl Cap {
    pub fn circular(degrees: f64) -> Self {
        let angle = degrees.to_radians();
        Self { radius: (FRAC_PI_2 / (angle - angle.sin() * angle.cos())).sqrt(), angle }
    }

    pub fn spherical(degrees: f64) -> Self {
        let angle = degrees.to_radians();
        let cosine = angle.cos();
        Self { radius: (2.0 / ((1.0 - cosine).powi(2) * (2.0 + cosine))).cbrt(), angle }
    }

    pub fn height(&self) -> f64 {
        self.point(0.0).1
    }

    /// The largest distance from the axis.
    pub fn half_width(&self) -> f64 {
        self.radius * self.angle.min(FRAC_PI_2).sin()
    }

    /// Points from the top to the wall.
    pub fn outline(&self) -> impl Iterator<Item = (f64, f64)> {
        (0..=100).map(|i| self.point(self.angle * f64::from(i) / 100.0))
    }

    fn point(&self, from_top: f64) -> (f64, f64) {
        (self.radius * from_top.sin(), self.radius * (from_top.cos() - self.angle.cos()))
    }
}

/// What a drop rests on. The round ones have the radius 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    /// A plane, under a planar drop.
    Plane,
    Cylinder,
    Sphere,
}

/// A drop with the area or the volume of the unit circle or sphere, on a support around the origin.
pub struct Perch {
    support: Support,
    /// That of the interface, and the height of its centre.
    pub radius: f64,
    pub centre: f64,
    /// The angle from the top to the contact line, seen from that centre.
    extent: f64,
}

impl Perch {
    pub fn new(support: Support, degrees: f64) -> Self {
        let angle = degrees.to_radians();
        let with_radius = |radius: f64| {
            if support == Support::Plane {
                return Self { support, radius, centre: -radius * angle.cos(), extent: angle };
            }
            let centre = (1.0 + radius * radius - 2.0 * radius * angle.cos()).sqrt();
            let extent =
                ((1.0 - centre * centre - radius * radius) / (2.0 * centre * radius)).acos();
            Self { support, radius, centre, extent }
        };
        let (mut small, mut large) = (0.5, 20.0);
        for _ in 0..60 {
            let middle = 0.5 * (small + large);
            *(if with_radius(middle).share_of_unit_ball() < 1.0 {
                &mut small
            } else {
                &mut large
            }) = middle;
        }
        with_radius(large)
    }

    /// The drop is a segment of its own ball, less one of the support.
    fn share_of_unit_ball(&self) -> f64 {
        let segment = |angle: f64| match self.support {
            Support::Sphere => (1.0 - angle.cos()).powi(2) * (2.0 + angle.cos()) / 4.0,
            _ => (angle - angle.sin() * angle.cos()) / PI,
        };
        let wetted = (self.centre + self.radius * self.extent.cos()).clamp(-1.0, 1.0).acos();
        let displaced = if self.support == Support::Plane { 0.0 } else { segment(wetted) };
        self.radius.powi(if self.support == Support::Sphere { 3 } else { 2 }) * segment(self.extent)
            - displaced
    }

    /// The height of the support's top.
    pub fn base(&self) -> f64 {
        f64::from(self.support != Support::Plane)
    }

    /// Of the drop's top above that.
    pub fn height(&self) -> f64 {
        self.centre + self.radius - self.base()
    }

    /// Points from one contact line to the other.
    pub fn outline(&self) -> impl Iterator<Item = (f64, f64)> {
        let angles = (-100..=100).map(|i| self.extent * f64::from(i) / 100.0);
        angles.map(|angle| (self.radius * angle.sin(), self.centre + self.radius * angle.cos()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The integral over the height of a function of the distance from the axis.
    fn integral(cap: &Cap, section: fn(f64) -> f64) -> f64 {
        let points: Vec<(f64, f64)> = cap.outline().collect();
        let slice = |p: &[(f64, f64)]| section(0.5 * (p[0].0 + p[1].0)) * (p[0].1 - p[1].1);
        points.windows(2).map(slice).sum()
    }

    #[test]
    fn a_perched_drop_keeps_the_volume_and_ends_on_its_support() {
        for degrees in [30.0, 90.0, 150.0] {
            let flat = Perch::new(Support::Plane, degrees).height();
            assert!((flat / Cap::circular(degrees).height() - 2f64.sqrt()).abs() < 1e-9);
            let half: Vec<(f64, f64)> =
                Perch::new(Support::Sphere, degrees).outline().skip(100).collect();
            let (x, y) = half[100];
            assert!((x.hypot(y) - 1.0).abs() < 1e-9);
            let slice =
                |p: &[(f64, f64)]| PI * (0.5 * (p[0].0 + p[1].0)).powi(2) * (p[0].1 - p[1].1);
            let volume =
                half.windows(2).map(slice).sum::<f64>() - PI * (1.0 - y).powi(2) * (2.0 + y) / 3.0;
            assert!((volume / (4.0 * PI / 3.0) - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn every_cap_keeps_the_volume() {
        for degrees in [20.0, 60.0, 90.0, 160.0] {
            assert!((integral(&Cap::circular(degrees), |x| 2.0 * x) - FRAC_PI_2).abs() < 1e-3);
            assert!((integral(&Cap::spherical(degrees), |r| PI * r * r) - PI / 1.5).abs() < 1e-3);
        }
    }
}
