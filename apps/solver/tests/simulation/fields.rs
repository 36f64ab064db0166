//! The fields as arrays, and the state that a run leaves.

use tensio::{Control, Error, Existing, Simulation};

use crate::simulation;

/// A prescribed flow whose components tell the axes apart, on a grid with three different counts.
const SOLID: [&str; 6] = [
    "domain=(geometry: Cartesian3d, lower: [-2, -1, 0], upper: [2, 1, 3], cells: [16, 8, 12])",
    "boundaries=(left: Open, right: Open, bottom: Open, top: Open, back: Open, front: Open)",
    "fluids=None",
    "surfactant=None",
    r#"flow=Prescribed(velocity: ["y", "2 * z", "3 * x"])"#,
    "initial=(shapes: [Sphere(center: [0, 0, 1], radius: 0.7)])",
];

#[test]
fn arrays_are_indexed_by_x_and_then_y() {
    let fields = simulation(&["domain.upper=[3,2]", "domain.cells=[50,40]"]).fields();
    assert!(fields.names().eq(["phi", "gamma", "gamma_hat", "pressure", "velocity"]));
    assert!(fields.get("concentration").is_none());
    assert_eq!(fields.get("velocity").unwrap().shape(), [50, 40, 2]);
    let (phi, [x, y]) = (fields.get("phi").unwrap(), fields.coordinates()) else { panic!() };
    assert_eq!(phi.shape(), [50, 40]);
    for (index, &phi) in phi.indexed_iter() {
        let distance = (x[index[0]] + 0.5).hypot(y[index[1]]) - 0.7;
        assert!(distance.abs() < 0.02 || (phi > 0.5) == (distance < 0.0), "{index:?}");
    }
}

#[test]
fn in_three_dimensions_z_and_then_the_components_follow() {
    let fields = simulation(&SOLID).fields();
    let (u, [x, y, z]) = (fields.get("velocity").unwrap(), fields.coordinates()) else { panic!() };
    assert_eq!(u.shape(), [16, 8, 12, 3]);
    assert_eq!(fields.get("phi").unwrap().shape(), [16, 8, 12]);
    for (index, &u) in u.indexed_iter() {
        let exact = [y[index[1]], 2.0 * z[index[2]], 3.0 * x[index[0]]][index[3]];
        assert!((u - exact).abs() < 1e-12, "{index:?}: {u} for {exact}");
    }
}

#[test]
fn a_checkpoint_gives_back_the_last_state_of_a_run() {
    let (folder, mut last) = (tempfile::tempdir().unwrap(), None);
    let empty = Simulation::from_checkpoint(folder.path());
    assert!(matches!(empty, Err(Error::NothingToResume(_))));

    let case = simulation(&["time.end=0.05", "output.series_every=0.05"]).case().clone();
    let keep = |simulation: &Simulation| last = Some(simulation.fields());
    tensio::run(&case, folder.path(), Existing::Refuse, &Control::default(), keep).unwrap();
    let restored = Simulation::from_checkpoint(folder.path()).unwrap();
    assert_eq!(restored.time(), 0.05);
    assert!(Some(restored.fields()) == last);
}
