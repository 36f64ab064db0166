//! The capillary instability of a thread.

use std::f64::consts::PI;

use super::prelude::*;
use crate::exact::tomotika::Thread;

pub const STUDY: Study = Study {
    name: "thread",
    title: "Thread instability",
    about: "A ripple near the fastest wavelength grows on a liquid thread in air, at Oh = 0.02 and \
            R/h = 32. The rate is fitted from t = 2, when the start has been forgotten, to t = 6, \
            when the ripple is still only 0.07 of the radius.",
    body,
};

const THREAD: Thread = Thread {
    wavenumber: PI / 4.5,
    ohnesorge: 0.02,
    density_ratio: 1.225e-3,
    viscosity_ratio: 0.013,
};

fn body(sheet: &mut Sheet) {
    let output = sheet.run(Run::of("thread_instability").takes(3.0));

    // Half the difference leaves out the even harmonics.
    let half_difference = |[t, swell, neck]: [f64; 3]| (t, 0.5 * (swell - neck));
    let ripple = output.history.derive(["t", "swell", "neck"], half_difference);
    let rate = ripple.within(2.0..=6.0).map(|_, amplitude| amplitude.ln()).slope();
    let exact = THREAD.growth_rate();
    sheet.check("growth rate", rate, WithinPercent(2.0, exact), "Tomotika");

    let growth = ripple.map(|t, _| ripple.at(2.0) * (exact * (t - 2.0)).exp());
    sheet
        .plot("Growth", "t", "amplitude of the ripple")
        .scales(Linear, Log)
        .line("R/h = 32", ripple)
        .over("Tomotika's rate", growth);
}
