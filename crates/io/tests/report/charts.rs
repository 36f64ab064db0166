//! What a run's page plots, and on what scales.

use serde_json::{Value, json};

use crate::support::{assert_close, curve, each, report, run_with};

/// Cells of a micrometre.
const MICROSCOPIC: &str = r#"Case(
    version: 1,
    domain: (geometry: Axisymmetric, lower: [0, -5e-5], upper: [5e-5, 5e-5], cells: [50, 100]),
    boundaries: (left: Axis, right: Slip, bottom: Slip, top: Slip),
    fluids: Physical(inner: (density: 998, viscosity: 1e-3), outer: (density: 1.2, viscosity: 2e-5), surface_tension: 0.07),
    time: (end: 1e-4),
)"#;

fn page_of(series: &str) -> Value {
    report(&run_with(&[("series.csv", series)])).1
}

/// The share of its axis that a column fills in a microscopic run, if it goes from one value to
/// another; 0 without a chart.
fn filled(column: &str, [from, to]: [f64; 2]) -> f64 {
    let series = format!("t,kinetic_energy,{column}\n0,0,{from:e}\n1e-4,0,{to:e}\n");
    let (_, data) = report(&run_with(&[("case.ron", MICROSCOPIC), ("series.csv", &series)]));
    let least = data["series"][0]["up"]["least_span"].as_f64();
    least.map_or(0.0, |least| ((to - from).abs() / least).min(1.0))
}

#[test]
fn noise_is_flat_and_small_signals_are_not() {
    for (column, noise, signal) in [
        ("volume", [1e-13, 1.000_000_000_000_01e-13], [1e-13, 1.02e-13]),
        ("centroid_y", [0.0, 1e-17], [0.0, 1e-6]),
        ("centroid_y", [2e-5, 2.000_000_1e-5], [1e-2, 1.000_1e-2]),
        ("deformation", [1e-7, 1e-4], [0.0, 0.01]),
        ("gamma_max", [0.3, 0.300_01], [1e-6, 2e-6]),
        ("max_speed", [0.0, 1e-15], [0.0, 1e-5]),
        ("p_pressure", [0.0, 1e-11], [4000.0, 4010.0]),
        ("p_phi", [1e-44, 1e-30], [0.0, 0.1]),
        ("neck_y", [-1e-15, 1e-14], [0.0, 1e-6]),
        ("tilt", [45.0, 45.000_001], [45.0, 44.0]),
    ] {
        assert!(filled(column, noise) < 0.02, "{column}");
        assert_eq!(filled(column, signal), 1.0, "{column}");
    }
}

#[test]
fn charts_cover_what_happens_and_name_the_columns() {
    let data = page_of(
        "t,gamma_max,centroid_x,centroid_y,max_speed,drops,bulk_surfactant,tip\n1,0,1e-12,0.1,1,1,2,0\n",
    );
    let titles = json!(["Centroid", "Dissolved surfactant", "Largest speed", "tip"]);
    assert_eq!(each(&data["series"], "title"), titles);
    assert_eq!(data["series"][0]["up"]["name"], "centroid_y");
}

#[test]
fn a_probe_s_components_and_bounds_share_a_chart() {
    let data = page_of("t,n,n_y,n_gamma,e_x_min,e_x_max,f_x,f_y\n0,1,1,1,1,1,1e-12,1e-20\n");
    let titles = json!(["n", "n_y", "n_gamma", "e_x_min, e_x_max", "f_x, f_y"]);
    assert_eq!(each(&data["series"], "title"), titles);
    // A vector of unknown kind is not judged as a length.
    assert!(data["series"][4]["up"]["least_span"].as_f64().unwrap() < 1e-13);
}

#[test]
fn inflow_and_adsorption_are_no_drift() {
    let data = page_of(
        "t,phase_mass,phase_outflow,volume,surfactant_mass,surfactant_outflow,\
         interface_surfactant,bulk_surfactant\n\
         0,0,0,0,0,0,0,0\n1,1,-1,1,3,-3,1,2\n2,4,-3.999999999996,3.9,5,-5,4,0.5\n",
    );
    let drifts = [1e-12, -0.1 / 3.9, 0.0, -0.5 / 4.5];
    for (number, drift) in drifts.into_iter().enumerate() {
        let tolerance = 1e-15 + 1e-9 * f64::abs(drift);
        assert_close(&curve(&data["conservation"][number]), &[0.0, 0.0, drift], tolerance);
    }
}

#[test]
fn traces_of_a_fluid_that_is_absent_have_no_balance() {
    let data = page_of("t,phase_mass,surfactant_mass\n0,1e-40,0\n1,3e-40,0\n");
    assert_eq!(data["conservation"], json!([]));
}

#[test]
fn a_series_keeps_every_digit() {
    let series = "t,volume\n0,1.1309733552923254e-13\n0.1,1.1309733552923256e-13\n";
    let (html, _) = report(&run_with(&[("series.csv", series)]));
    assert!(html.contains("[1.1309733552923254e-13,1.1309733552923256e-13]"));
}

#[test]
fn only_a_long_series_is_thinned_and_it_keeps_its_peaks_and_its_ends() {
    let speed = |row| [(12_345, 9), (30_001, -4)].iter().find(|p| p.0 == row).map_or(1, |p| p.1);
    let chart = |count: u32| {
        let rows: String = (0..count).map(|row| format!("{row},{}\n", speed(row))).collect();
        page_of(&format!("t,max_speed\n{rows}"))["series"][0].take()
    };
    let (short, long) = (chart(5000), chart(50_000));
    assert_eq!(curve(&short).len(), 5000);
    assert_eq!([&short, &long].map(|it| it["datasets"][0]["is_thinned"] == true), [false, true]);
    let t: Vec<f64> = serde_json::from_value(long["datasets"][0]["x"].clone()).unwrap();
    assert!(t.len() < 5100 && t.is_sorted());
    for expected in [(0.0, 1.0), (12_345.0, 9.0), (30_001.0, -4.0), (49_999.0, 1.0)] {
        assert!(t.iter().copied().zip(curve(&long)).any(|point| point == expected));
    }
}
