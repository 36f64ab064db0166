//! The paper's contracting filament.

use super::prelude::*;
use crate::exact::lamb;

pub const STUDY: Study = Study {
    name: "paper_filament",
    title: "Paper: contracting filament",
    about: "The published scheme on the filament through six oscillations: clean, with surfactant, \
            and with surfactant but no Marangoni force. --full uses the paper's R/h = 64 and step, \
            and otherwise R/h = 32. The open box is 3 by 3.5 radii where the paper has 5 by 8, \
            which leaves out only fluid of a hundredth of the filament's density.",
    body,
};

const RAYS: Rays = Rays { from: 0, to: 90, every: 2 };
const END: f64 = 32.0;
/// Cycles that all three filaments complete.
const CYCLES: usize = 6;

/// One filament and its cycles, each of which ends when the tip is farthest out.
struct Filament<'a> {
    label: &'static str,
    output: &'a Output,
    /// The surface tension of the sphere it tends to.
    final_tension: f64,
    tip: Curve,
    waist: Curve,
    /// These three are against the number of the cycle.
    ends: Curve,
    amplitudes: Curve,
    periods: Curve,
}

impl<'a> Filament<'a> {
    fn new(label: &'static str, output: &'a Output, final_tension: f64) -> Self {
        let [tip, waist] = [90, 0].map(|angle| output.series(&Rays::name(angle)));
        let mut peaks = outward_peaks(&tip);
        peaks.resize(CYCLES, (f64::NAN, f64::NAN));
        let numbered = || (1..).map(f64::from).zip(&peaks);
        let ends: Curve = numbered().map(|(n, peak)| (n, peak.0)).collect();
        let amplitudes = numbered().map(|(n, peak)| (n, peak.1)).collect();
        let periods = ends.map(|n, end| if n == 1.0 { end } else { end - ends.at(n - 1.0) });
        Self { label, output, final_tension, tip, waist, ends, amplitudes, periods }
    }

    /// The mean radius over the last cycle, weighted so that the slowest mode cancels.
    fn radius(&self) -> f64 {
        let radius = self.tip.combine(&self.waist, |tip, waist| (tip + 2.0 * waist) / 3.0);
        radius.within(self.ends.last() - self.periods.last()..=self.ends.last()).mean()
    }

    fn lamb_period(&self) -> f64 {
        lamb::period(final_radius(), self.final_tension, 1.0, 0.01)
    }
}

/// The highest peak of each swing of the tip beyond the final radius, after the first contraction.
fn outward_peaks(tip: &Curve) -> Vec<(f64, f64)> {
    let swings = tip.points().split(|&(_, z)| z < final_radius()).skip(1);
    let highest = |swing: &[(f64, f64)]| {
        let peaks = swing.iter().copied().collect::<Curve>().peaks();
        peaks.points().iter().copied().max_by(|a, b| a.1.total_cmp(&b.1))
    };
    swings.filter_map(highest).collect()
}

/// The radius of the sphere with the filament's volume, 16 pi / 3.
fn final_radius() -> f64 {
    f64::cbrt(4.0)
}

fn body(sheet: &mut Sheet) {
    let (resolution, step, seconds) = sheet.quick_or_full((32, 1.25e-3, 41.0), (64, 5e-4, 413.0));
    let run = Run::of("filament")
        .published()
        .label(resolution)
        .set("domain.upper", "[3,3.5]")
        .cells(3 * resolution, 7 * resolution / 2)
        .set("time.step", step)
        .set("time.end", END)
        .set("output.probes", RAYS.probes())
        .takes(seconds);
    let unforced = run.clone().label("no_marangoni").set("surfactant.marangoni", false);
    // The area shrinks from 12 pi to that of the sphere.
    let tension = 1.0 + 0.2 * f64::ln(1.0 - 0.3 * 3.0 / final_radius().powi(2));
    let filaments = [
        Filament::new("clean", sheet.run(run.clone().clean()), 1.0),
        Filament::new("surfactant", sheet.run(run), tension),
        Filament::new("no Marangoni force", sheet.run(unforced), tension),
    ];

    judge(sheet, &filaments);
    draw(sheet, &filaments);
}

fn judge(sheet: &mut Sheet, filaments: &[Filament; 3]) {
    let [clean, laden, unforced] = filaments;
    let bound = "the paper's figure";
    sheet.check(
        "surfactant mass error",
        laden.output.surfactant_error().max_abs(),
        AtMost(1e-3),
        bound,
    );
    sheet.check("phase mass error", laden.output.phase_error().max_abs(), AtMost(1e-4), bound);
    for filament in filaments {
        let name = format!("{}: final radius", filament.label);
        sheet.check(name, filament.radius(), WithinPercent(1.0, final_radius()), "equal volume");
    }

    let quotient = |a: &Curve, b: &Curve| a.combine(b, |a, b| a / b);
    let slowing = laden.ends.last() / clean.ends.last();
    sheet.claim("surfactant lengthens the period: laden over clean", slowing, Above(1.0));
    let change = quotient(&laden.amplitudes, &clean.amplitudes).map(|_, q| q - 1.0).max_abs();
    sheet.claim("surfactant hardly changes the amplitude: largest change", change, Percent(3.0));
    let damping = quotient(&laden.amplitudes, &unforced.amplitudes).mean();
    sheet.claim("the Marangoni force lowers the amplitude: on over off", damping, Below(1.0));
    let quickening = laden.ends.last() / unforced.ends.last();
    sheet.claim("the Marangoni force shortens the period: on over off", quickening, Below(1.0));

    // The largest quotient of one cycle's value over the one before, among all the filaments.
    let succession = |pick: for<'f> fn(&'f Filament) -> &'f Curve, cycles: &[f64]| {
        let quotients =
            |curve: &Curve| largest(cycles.iter().map(|&n| curve.at(n) / curve.at(n - 1.0)));
        largest(filaments.iter().map(|filament| quotients(pick(filament))))
    };
    let decay = succession(|filament| &filament.amplitudes, &[2.0, 3.0, 4.0, 5.0, 6.0]);
    sheet.claim("the amplitude falls: a cycle over the one before", decay, Below(1.0));
    let shortening = succession(|filament| &filament.periods, &[2.0, 3.0, 4.0]);
    sheet.claim(
        "the period falls until cycle 4: a cycle over the one before",
        shortening,
        Below(1.0),
    );
    let late =
        filaments.iter().map(|filament| filament.periods.within(4.0..=6.0).drift().max_abs());
    sheet.claim("the period is constant from cycle 4: largest change", largest(late), Percent(2.0));
    for filament in filaments {
        let statement = format!("{}: the last period is Lamb's", filament.label);
        sheet.claim(statement, filament.periods.last(), WithinPercent(3.0, filament.lamb_period()));
    }
}

fn draw(sheet: &mut Sheet, filaments: &[Filament; 3]) {
    let [clean, laden, unforced] = filaments;
    let references = ["filament_clean", "filament_surfactant"].map(Table::reference);
    sheet
        .plot("Tip", "t", "z_tip")
        .line(clean.label, clean.tip.clone())
        .over(SHARP, references[0].series("z_tip"))
        .line(laden.label, laden.tip.clone())
        .over(SHARP, references[1].series("z_tip"))
        .line(unforced.label, unforced.tip.clone());
    sheet
        .plot("Waist", "t", "r_mid")
        .line(clean.label, clean.waist.clone())
        .over(SHARP, references[0].series("r_mid"))
        .line(laden.label, laden.waist.clone())
        .over(SHARP, references[1].series("r_mid"))
        .line(unforced.label, unforced.waist.clone());
    let plot = sheet.plot("Amplitude per cycle", "cycle", "z_tip at the end of the cycle");
    for filament in filaments {
        plot.marks(filament.label, filament.amplitudes.clone());
    }
    plot.over("final radius", Curve::of(1.0..=6.0, |_| final_radius()));
    let plot = sheet.plot("Period per cycle", "cycle", "period");
    for filament in filaments {
        let lamb = Curve::of(1.0..=6.0, |_| filament.lamb_period());
        plot.marks(filament.label, filament.periods.clone()).over("Lamb", lamb);
    }
    sheet
        .plot("Mass", "t", "relative change")
        .line("surfactant", laden.output.surfactant_error())
        .line("inner fluid", laden.output.phase_error());

    // The first cycle: its inward and outward turning points, and the times halfway to each.
    let outward = laden.ends.first();
    let troughs = laden.tip.within(1.0..=outward).map(|_, z| -z).peaks();
    let deepest = troughs.points().iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let inward = deepest.map_or(f64::NAN, |trough| trough.0);
    let moments = [0.5 * inward, inward, 0.5 * (inward + outward), outward];
    let plot = sheet.plot("First cycle with surfactant: shape", "r", "z").equal_axes();
    for t in moments {
        plot.line(format!("t = {t:.2}"), RAYS.shape(laden.output, t));
    }
    for filament in [laden, unforced] {
        let title = format!("First cycle: Gamma, {}", filament.label);
        let plot = sheet.plot(title, "angle from the waist, degrees", "Gamma");
        for t in moments {
            plot.line(format!("t = {t:.2}"), RAYS.gamma(filament.output, t));
        }
    }
}
