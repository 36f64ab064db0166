//! A damped capillary wave.

use std::f64::consts::TAU;

use super::prelude::*;
use crate::exact::prosperetti::Wave;

pub const STUDY: Study = Study {
    name: "capillary_wave",
    title: "Capillary wave",
    about: "A standing wave with an amplitude of a hundredth of its length rings down over four \
            periods, at 64 cells per wavelength.",
    body,
};

pub const FIRST_AMPLITUDE: f64 = 0.01;
pub const WAVE: Wave =
    Wave { wavenumber: TAU, densities: [1.0, 1.0], kinematic_viscosity: 0.018257, tension: 1.0 };

fn body(sheet: &mut Sheet) {
    let output = sheet.run(Run::of("capillary_wave"));

    let amplitude = output.history.derive(["t", "left", "right"], |[t, left, right]| {
        (t, 0.5 * (left - right) / FIRST_AMPLITUDE)
    });
    let exact = amplitude.map(|t, _| WAVE.amplitude(t));
    let error = amplitude.combine(&exact, |computed, exact| computed - exact);
    sheet.check("RMS error over the first amplitude", error.rms(), Percent(1.0), "Prosperetti");

    sheet
        .plot("Amplitude", "t", "amplitude over the first")
        .line("64 cells per wavelength", amplitude)
        .over("Prosperetti", exact);
}
