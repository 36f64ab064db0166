//! The order in space of the drop in shear.

use super::prelude::*;
use super::shear;
use crate::curve::order_by_halving;

pub const STUDY: Study = Study {
    name: "shear_convergence",
    title: "Drop in shear: convergence",
    about: "The drop in shear at R/h = 16, 32 and 64. The order comes from the differences between \
            successive grids, since the reference's own uncertainty, 6e-4, is too large to measure \
            the finest grid's error by.",
    body,
};

const RESOLUTIONS: [u32; 3] = [16, 32, 64];

fn body(sheet: &mut Sheet) {
    // The largest differences come as the drop recoils, so the case's own span takes them in.
    let end = sheet.quick_or_full(9.0, 20.0);
    let drop = |resolution| shear::drop(resolution, if resolution == 64 { end } else { 20.0 });
    let clean = RESOLUTIONS.map(|resolution| sheet.run(drop(resolution).clean()));
    let laden = RESOLUTIONS.map(|resolution| sheet.run(drop(resolution)));

    let deformation = |output: &Output| output.series("deformation").within(0.0..=end);
    let drops = [("clean", clean.map(deformation)), ("surfactant", laden.map(deformation))];
    for (label, curves) in &drops {
        let name = format!("{label}: order of the deformation, to t = {end}");
        sheet.check(name, order_by_halving(curves), AtLeast(1.8), "halving h");
    }
    for (i, resolution) in [(0, RESOLUTIONS[0]), (2, RESOLUTIONS[2])] {
        shear::check_leaks(sheet, &format!("R/h = {resolution}: "), &[clean[i]], &[laden[i]]);
    }

    let reference = |label| Table::reference(&format!("shear_{label}")).series("deformation");
    let plot = sheet.plot("Error of the deformation", "R/h", "largest error").scales(Log, Log);
    for (label, curves) in &drops {
        let errors = curves.iter().map(|curve| curve.distance(&reference(label)));
        let errors: Curve = RESOLUTIONS.map(f64::from).into_iter().zip(errors).collect();
        let second_order = errors.map(|cells, _| errors.first() * (16.0 / cells).powi(2));
        plot.marks(*label, errors).over("second order", second_order);
    }
    for (label, curves) in &drops {
        let plot =
            sheet.plot(format!("Deformation less the reference, {label}"), "t", "difference");
        for (resolution, curve) in RESOLUTIONS.iter().zip(curves) {
            plot.line(
                format!("R/h = {resolution}"),
                curve.combine(&reference(label), |a, b| a - b),
            );
        }
    }
}
