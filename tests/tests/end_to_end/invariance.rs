//! Two descriptions of one problem give one answer.

use tensio_tests::{Run, SCHEMES, Table, assert_near};

use crate::{LANGMUIR, PERIODIC, boxed_drop};

#[track_caller]
fn assert_same(one: &Table, other: &Table, columns: &[&str], tolerance: f64) {
    for column in columns {
        assert_near(column, one.distance(column, other), 0.0, tolerance);
    }
}

fn oscillating_drop() -> Run {
    boxed_drop()
        .set("initial.shapes", "[Ellipsoid(center: [0, 0], radii: [1.2, 0.8])]")
        .set(
            "fluids",
            "Dimensionless(reynolds: 10, weber: 1, density_ratio: 0.1, viscosity_ratio: 0.2)",
        )
        .set("surfactant", LANGMUIR)
}

const SHAPE_AND_FLOW: [&str; 4] = ["deformation", "gamma_min", "gamma_max", "max_speed"];

#[test]
fn a_quarter_between_mirrors_equals_the_whole() {
    for scheme in SCHEMES {
        // The contour of the quarter has extra points on the mirrors, so Gamma is read by a probe.
        let probe = r#"[Crossing(name: "ray", from: [0, 0], toward: [2, 1])]"#;
        let run = oscillating_drop().set("output.probes", probe).scheme(scheme);
        let whole = run.series();
        let quarter = run
            .cells([24, 24])
            .set("domain.lower", "[0, 0]")
            .set("boundaries", "(left: Symmetry, right: Slip, bottom: Symmetry, top: Slip)")
            .series();
        assert!(whole.last("deformation") < 0.15);
        assert_same(&quarter, &whole, &["ray", "ray_gamma", "deformation", "max_speed"], 1e-4);
        assert_same(&quarter, &whole, &["centroid_x", "centroid_y", "velocity_x"], 1e-4);
        assert_near(scheme, 4.0 * quarter.last("phase_mass"), whole.last("phase_mass"), 1e-10);
    }
}

#[test]
fn a_start_shifted_across_periodic_sides_gives_the_shifted_answer() {
    for scheme in SCHEMES {
        let run = oscillating_drop()
            .set("boundaries", PERIODIC)
            .set("initial.velocity", "[0.5, 0.25]")
            .scheme(scheme);
        let centred = run.series();
        // 21 and 18 cells; the centroid crosses the right side during the run.
        let shifted = run.set("initial.shapes.0.center", "[1.75, -1.5]").series();
        assert_same(&shifted, &centred, &SHAPE_AND_FLOW, 1e-4);
        assert_same(&shifted, &centred, &["volume", "area", "velocity_x", "drops"], 1e-4);
        assert_near(scheme, shifted.last("centroid_x"), centred.last("centroid_x") - 2.25, 1e-4);
        assert_near(scheme, shifted.last("centroid_y"), centred.last("centroid_y") - 1.5, 1e-4);
    }
}

#[test]
fn swapping_the_inner_and_the_outer_fluid_changes_nothing() {
    let (heavy, light) = ("(density: 1, viscosity: 0.1)", "(density: 0.1, viscosity: 0.02)");
    for scheme in SCHEMES {
        let [drop, hole] = [(heavy, light, 1), (light, heavy, -1)].map(|(inner, outer, sign)| {
            let shape = format!(r#"[Implicit("{sign} * (1 - hypot(x / 1.2, y / 0.8))")]"#);
            let fluids = format!(
                "Physical(inner: {inner}, outer: {outer}, surface_tension: 1, gravity: [0, -0.3])"
            );
            let run = oscillating_drop().set("initial.shapes", shape).set("fluids", fluids);
            run.scheme(scheme).series()
        });
        assert_same(&hole, &drop, &["area", "gamma_min", "gamma_max", "max_speed"], 1e-4);
        assert_near(scheme, hole.last("volume") + drop.last("volume"), 16.0, 1e-4);
    }
}

#[test]
fn the_centroid_does_not_depend_on_the_size_of_the_box() {
    let run = boxed_drop()
        .set("boundaries", PERIODIC)
        .set("initial", "(shapes: [Sphere(center: [-0.3, 0.1], radius: 1)], velocity: [0.5, 0])");
    let small = run.series();
    let large = run.set("domain.upper", "[10, 4]").cells([144, 72]).series();
    assert_same(&large, &small, &["centroid_x", "centroid_y"], 1e-4);
    assert_near("path", large.error("centroid_x", |t| 0.5 * t - 0.3), 0.0, 2e-3);
}

/// A spheroid that oscillates and falls, in units in which its radius, density and tension are
/// these. Returns the series and the unit of time.
fn falling_spheroid(scheme: &str, [length, density, tension]: [f64; 3]) -> (Table, f64) {
    let speed = (tension / (density * length)).sqrt();
    let (time, viscosity) = (length / speed, 0.1 * density * speed * length);
    let [a, b, side] = [0.9, 1.2, 2.5].map(|multiple| multiple * length);
    let (light, thin) = (0.01 * density, 0.02 * viscosity);
    let (gravity, diffusivity) = (0.2 * speed / time, 0.1 * speed * length);
    let run = Run::sections(&format!(
        "domain: (geometry: Axisymmetric, lower: [0, -{side}], upper: [{side}, {side}], cells: [24, 48]),
        boundaries: (left: Axis, right: Open, bottom: NoSlip, top: Open),
        fluids: Physical(
            inner: (density: {density}, viscosity: {viscosity}),
            outer: (density: {light}, viscosity: {thin}),
            surface_tension: {tension},
            gravity: [0, -{gravity}],
        ),
        surfactant: (initial: 0.5, diffusivity: {diffusivity}, equation_of_state: Langmuir(elasticity: 0.2)),
        initial: (shapes: [Ellipsoid(center: [0, 0], radii: [{a}, {b}])]),
        time: (end: {time})"
    ));
    (run.scheme(scheme).series(), time)
}

#[test]
fn a_50_micrometre_drop_in_si_units_equals_its_dimensionless_twin() {
    let radius = 50e-6;
    for scheme in SCHEMES {
        let (twin, _) = falling_spheroid(scheme, [1.0; 3]);
        let (water, time) = falling_spheroid(scheme, [radius, 998.0, 0.072]);
        for (column, unit) in [
            ("step", 1.0),
            ("deformation", 1.0),
            ("gamma_max", 1.0),
            ("centroid_y", radius),
            ("volume", radius.powi(3)),
            ("max_speed", radius / time),
            ("kinetic_energy", 0.072 * radius * radius),
        ] {
            let error = water.error(column, |t| unit * twin.at(column, t / time)) / unit;
            assert_near(&format!("{scheme} {column}"), error, 0.0, 1e-5);
        }
    }
}

#[test]
fn dimensionless_groups_stand_for_their_physical_properties() {
    let groups = "Dimensionless(reynolds: 8, weber: 2, density_ratio: 0.25, viscosity_ratio: 0.5, froude: 4)";
    let properties = "Physical(inner: (density: 1, viscosity: 0.125), \
        outer: (density: 0.25, viscosity: 0.0625), surface_tension: 0.5, gravity: [0, -0.25])";
    let [one, other] = [groups, properties]
        .map(|fluids| oscillating_drop().set("fluids", fluids).steps(10, 0.01).complete());
    assert_eq!(one.text("series.csv"), other.text("series.csv"));
}

#[test]
fn the_number_of_threads_changes_no_digit() {
    for scheme in SCHEMES {
        let run = oscillating_drop().cells([330, 330]).steps(4, 2e-4).scheme(scheme);
        let [one, two] = [1, 2].map(|threads| run.clone().threads(threads).complete());
        assert_eq!(two.summary()["threads"], 2);
        for file in ["series.csv", "interface.csv"] {
            assert_eq!(one.text(file), two.text(file), "{scheme} {file}");
        }
    }
}
