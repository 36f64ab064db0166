//! A solid wall along the grid against the box's own wall.

use super::super::prelude::*;

pub const STUDY: Study = Study {
    name: "wall_offsets",
    title: "Solids: a wall along the grid",
    about: "Each case is run with a side of the box as its wall, and with a solid in that place, which leaves 0, \
            0.25, 0.45, 0.55 or 0.8 of its cells open. A laden drop is sheared at 1.5 radii from the wall, with \
            R/h = 16. A viscous drop spreads from 90 towards 30 degrees, with neither slip nor a microscopic \
            length, at R/h = 32. A liquid rises in Gruending's gap, with slip, at 16 cells per half width. A \
            cap of water in air starts at 30 degrees, with R/h = 24. It recedes to 45 degrees, without and with a \
            microscopic length, or spreads to 25.",
    body,
};

/// The share of the first cell that is open. Around a half, the cell's centre passes into the solid.
const OPEN: [f64; 5] = [0.0, 0.25, 0.45, 0.55, 0.8];
/// The solid is so many cells thick, and more.
const THICKNESS: u32 = 4;

/// A case whose wall lies at the origin of `axis`, and below it.
struct Walled {
    name: &'static str,
    run: Run,
    lower: [f64; 2],
    cells: [u32; 2],
    spacing: f64,
    axis: usize,
    /// The fields of the solid besides its shape.
    solid: &'static str,
    columns: &'static [&'static str],
}

impl Walled {
    fn boxed(&self, lower: [f64; 2], cells: [u32; 2]) -> Run {
        let upper = [0, 1].map(|a| lower[a] + f64::from(cells[a]) * self.spacing);
        let run = self.run.clone().cells(cells[0], cells[1]);
        run.set("domain.lower", format!("{lower:?}")).set("domain.upper", format!("{upper:?}"))
    }

    /// The cells shrink a little, so that the opposite side stays where it is.
    fn with_solid(&self, open: f64) -> Run {
        let (mut lower, mut cells, across) =
            (self.lower, self.cells, f64::from(self.cells[self.axis]));
        let spacing = self.spacing * across / (across + open);
        cells[self.axis] += THICKNESS;
        lower[self.axis] -= (f64::from(THICKNESS) - open) * spacing;
        let along = 1 - self.axis;
        cells[along] = (f64::from(cells[along]) * self.spacing / spacing).round() as u32;
        let upper = if self.axis == 0 { "[0,99]" } else { "[99,0]" };
        let solid = format!("[(shape:Box(lower:[-99,-99],upper:{upper}),{})]", self.solid);
        Self { spacing, run: self.run.clone(), ..*self }
            .boxed(lower, cells)
            .label(open)
            .set("solids", solid)
    }
}

fn body(sheet: &mut Sheet) {
    let sheared = Walled {
        name: "sheared drop",
        run: Run::of("checks/drop_beside_wall"),
        lower: [-3.0, 0.0],
        cells: [96, 64],
        spacing: 1.0 / 16.0,
        axis: 1,
        solid: "contact_angle:90",
        columns: &["deformation", "centroid_y", "gamma_max"],
    };
    let spreading = Walled {
        name: "spreading drop",
        run: Run::of("checks/cox_spreading").set("contact_lines.bottom", "()").set("time.end", 10),
        lower: [0.0; 2],
        cells: [64, 40],
        spacing: 1.0 / 32.0,
        axis: 1,
        solid: "contact_angle:30",
        columns: &["radius", "height"],
    };
    let rising = Walled {
        name: "rising liquid",
        run: Run::of("checks/rise_with_slip")
            .set("time.end", 0.4)
            .set("output.probes.0.from", "[0.0049999,0]")
            .takes(2.0),
        lower: [0.0; 2],
        cells: [16, 128],
        spacing: 0.005 / 16.0,
        axis: 0,
        solid: "contact_angle:30,slip_length:0.001",
        columns: &["height"],
    };
    let wedge = Run::of("checks/water_wedge");
    let water = |name: &'static str, run: Run, solid: &'static str| Walled {
        name,
        run,
        lower: [0.0; 2],
        cells: [96, 36],
        spacing: 0.001 / 24.0,
        axis: 1,
        solid,
        columns: &["height"],
    };
    let receding = water("receding water", wedge.clone(), "contact_angle:45");
    let by_cox = water(
        "receding water, by Cox's law",
        wedge.clone().set("contact_lines.bottom.microscopic_length", 1e-9),
        "contact_angle:45,contact_line:(microscopic_length:1e-9)",
    );
    let advancing =
        water("advancing water", wedge.set("contact_angles.bottom", 25), "contact_angle:25");
    for case in [sheared, spreading, rising, receding, by_cox, advancing] {
        let plain = sheet.run(case.boxed(case.lower, case.cells));
        let outputs = OPEN.map(|open| sheet.run(case.with_solid(open)));
        for &column in case.columns {
            let own = plain.series(column).after_start();
            let differences = outputs
                .map(|output| output.series(column).after_start().distance(&own) / own.max());
            sheet.check(
                format!("{}: {column}", case.name),
                largest(differences),
                Percent(1.0),
                "the box's own wall",
            );
        }
    }
}
