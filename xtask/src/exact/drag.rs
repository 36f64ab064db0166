//! The drag of a rigid sphere, by the standard curve of Clift, Grace & Weber (1978), whose piece for
//! Reynolds numbers from 20 to 260 is used.

/// The drag over Stokes's.
fn over_stokes(reynolds: f64) -> f64 {
    1.0 + 0.1935 * reynolds.powf(0.6305)
}

/// n in `drag ~ speed^n`, near this Reynolds number.
pub fn exponent(reynolds: f64) -> f64 {
    1.0 + 0.6305 * (1.0 - over_stokes(reynolds).recip())
}

/// The terminal speed of a sphere that would settle at `stokes_speed` without inertia.
/// `viscous_speed` is the kinematic viscosity over the diameter.
pub fn terminal_speed(stokes_speed: f64, viscous_speed: f64) -> f64 {
    (0..100).fold(stokes_speed, |speed, _| stokes_speed / over_stokes(speed / viscous_speed))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_known_drag_coefficient_at_a_reynolds_number_of_100() {
        // Johnson & Patel (1999) computed 1.09.
        assert!((0.24 * over_stokes(100.0) - 1.09).abs() < 0.01);
        assert!((terminal_speed(100.0 * over_stokes(100.0), 1.0) - 100.0).abs() < 1e-9);
        let slope = (over_stokes(100.1) / over_stokes(100.0)).ln() / 1.001_f64.ln();
        assert!((exponent(100.0) - 1.0 - slope).abs() < 1e-3);
    }
}
