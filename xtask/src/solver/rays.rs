//! A fan of probes from the origin, which records the whole interface at every output time.

use super::Output;
use crate::curve::Curve;

/// Rays at even steps of the angle from the x axis, in degrees, both ends included.
pub struct Rays {
    pub from: i32,
    pub to: i32,
    pub every: usize,
}

impl Rays {
    fn angles(&self) -> impl Iterator<Item = i32> {
        (self.from..=self.to).step_by(self.every)
    }

    /// The name of the probe at an angle.
    pub fn name(angle: i32) -> String {
        format!("ray{}", angle.rem_euclid(360))
    }

    /// The value of `output.probes`.
    pub fn probes(&self) -> String {
        let probe = |angle| {
            let (y, x) = f64::from(angle).to_radians().sin_cos();
            let name = Self::name(angle);
            format!(r#"Crossing(name:"{name}",from:[0,0],toward:[{x:.9},{y:.9}])"#)
        };
        // A full turn ends on its first ray.
        let distinct = self.angles().filter(|angle| angle - self.from < 360);
        format!("[{}]", distinct.map(probe).collect::<Vec<_>>().join(","))
    }

    /// The interface at time `t`, as points (x, y).
    pub fn shape(&self, output: &Output, t: f64) -> Curve {
        let point = |angle| {
            let distance = output.series(&Self::name(angle)).at(t);
            let (y, x) = f64::from(angle).to_radians().sin_cos();
            (distance * x, distance * y)
        };
        self.angles().map(point).collect()
    }

    /// Gamma against the angle at time `t`.
    pub fn gamma(&self, output: &Output, t: f64) -> Curve {
        let gamma = |angle| output.series(&format!("{}_gamma", Self::name(angle))).at(t);
        self.angles().map(|angle| (f64::from(angle), gamma(angle))).collect()
    }
}
