//! Shapes that come from a file or from a seed.

use crate::common::{DROP, with};
use tensio_io::{Case, CaseError, Shape};

fn with_outline(contents: &[u8]) -> Result<Case, CaseError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("outline.csv"), contents).unwrap();
    let text = DROP.replace("Sphere(center: [4, 0], radius: 1)", "Points(file: \"outline.csv\")");
    std::fs::write(folder.path().join("drop.ron"), text).unwrap();
    Case::load(folder.path().join("drop.ron"), &[])
}

#[test]
fn points_are_read_as_people_save_them_and_stay_in_the_case() {
    let polygon =
        with(&["initial.shapes.0=Polygon(points: [[1, 0], [2.5, 0], [1, -1.5]])"]).unwrap();
    let utf16: Vec<u8> =
        "\u{feff}x\ty\n1\t0\n2,5\t0\n1\t-1,5\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [
        &b"1,0\n2.5,0\n1,-1.5"[..],
        b"\xef\xbb\xbfx,y\r\n1,0\r\n2.5,0\r\n1,-1.5\r\n,\r\n\r\n",
        b"sep=;\nr [m];z [m]\n1;0\n2,5;0\n1;-1,5\n",
        b"Outline of run 3\n\ny,x\n[m],[m]\n0,1\n0,2.5\n-1.5,1\n",
        b"# traced\n 1  0\n 2.5e0  0\n 1 -1.5\n",
        b"\"Y\",\"X\"\n\"0\",\"1\"\n\"0\",\"2,5\"\n\"-1,5\",\"1\"\n",
        b"drop,x,y,gamma,sigma\n0,1,0,0,1\n0,2.5,0,0,1\n0,1,-1.5,0,1\n",
        &utf16,
    ] {
        let case = with_outline(contents).unwrap();
        assert_eq!(case.to_ron(), polygon.to_ron(), "{}", String::from_utf8_lossy(contents));
    }
}

#[test]
fn a_bad_outline_is_refused_with_its_place() {
    for (contents, cause) in [
        ("1,0\n2,0\n", "not 2"),
        ("1,0\n2,zero\n1,1\n", "`zero` on line 2"),
        ("1,0\n2,5,0\n1,1\n", "line 2 has 3 values"),
        ("x,y,z\n1,0,0\n2,0,0\n1,1,0\n", "none z"),
        ("0,0\n1,1\n1,0\n0,1\n", "crosses itself"),
        ("1,-1\n2,0\n3,1\n", "no area"),
        ("drop,x,y\n0,1,0\n1,2,0\n1,1,1\n", "second drop"),
    ] {
        let message = with_outline(contents.as_bytes()).unwrap_err().to_string();
        assert!(
            message.contains("drop.ron:9: initial.shapes.0") && message.contains(cause),
            "{message}"
        );
    }
    let missing = with(&["initial.shapes.0=Points(\"nowhere.csv\")"]).unwrap_err();
    assert!(missing.problem().contains("nowhere.csv: cannot read"), "{missing}");
}

#[test]
fn an_outline_that_ends_on_the_sides_is_closed_along_them() {
    let area =
        |header: &str, [before, after]: [&str; 2], points: &mut dyn Iterator<Item = [f64; 2]>| {
            let rows: String = points.map(|[x, y]| format!("{before}{x},{y}{after}\n")).collect();
            with_outline(format!("{header}\n{rows}").as_bytes()).map(|case| {
                let Shape::Polygon { points, .. } = &case.initial.shapes[0] else { panic!() };
                let edges = points.iter().zip(points.iter().cycle().skip(1));
                edges.map(|(a, b)| 0.5 * (a[0] * b[1] - a[1] * b[0])).sum::<f64>().abs()
            })
        };
    let traced = |points: &mut dyn Iterator<Item = [f64; 2]>| area("x,y", ["", ""], points);
    let of_run = |points: &mut dyn Iterator<Item = [f64; 2]>| {
        area("drop,x,y,gamma,sigma", ["0,", ",0,1"], points)
    };
    // A quarter circle about the lower corner of the domain, which is 8 by 4. Its ends miss the sides a little.
    let quarter = std::f64::consts::FRAC_PI_4;
    let arc = (1..200)
        .map(|k| f64::from(k) * quarter / 100.0)
        .map(|angle| [angle.cos(), angle.sin() - 2.0]);
    let level = (0..=200).map(|k| [8.0 - 0.04 * f64::from(k), -0.5]);
    for (found, expected) in [
        (traced(&mut arc.clone()), quarter),
        (traced(&mut arc.clone().rev()), quarter),
        (traced(&mut arc.clone().chain([[0.0, -1.0], [0.0, -2.0], [1.0, -2.0]])), quarter),
        (of_run(&mut arc.clone()), quarter),
        (of_run(&mut arc.clone().rev()), 32.0 - quarter),
        (of_run(&mut level.clone()), 12.0),
        (traced(&mut level.clone().chain([[0.0, 2.0], [8.0, 2.0]])), 20.0),
    ] {
        assert!((found.as_ref().unwrap() - expected).abs() < 1e-4, "{found:?}, not {expected}");
    }
    assert!(traced(&mut level.clone()).unwrap_err().problem().contains("either hand"));
    assert!(of_run(&mut arc.chain(level)).unwrap_err().remedy().contains("initial.from"));
}

fn spheres(settings: &[&str]) -> Vec<(Vec<f64>, f64)> {
    let sphere = |(_, shape)| match shape {
        Shape::Sphere { center, radius } => (center, radius),
        other => panic!("{other:?}"),
    };
    with(settings).unwrap().bodies().unwrap().into_iter().map(sphere).collect()
}

#[test]
fn random_drops_keep_apart_across_periodic_sides_and_from_walls() {
    // The last covers 48% of the box, more than placing drops one after another can with such gaps.
    for (count, gap) in [(20, 1.0), (75, 0.5), (95, 0.25)] {
        let random = format!("initial.shapes.1=Random(count: {count}, radius: 0.2, seed: 3)");
        let drops = spheres(&[&random, "initial.shapes.2=Random(count: 10, radius: 0.1, seed: 3)"]);
        assert_eq!(drops.len(), count + 11);
        for (number, (centre, radius)) in drops.iter().enumerate() {
            assert!((0.0..8.0).contains(&centre[0]) && centre[1].abs() + radius < 2.0);
            for (other, other_radius) in &drops[..number] {
                let across = (centre[0] - other[0]).abs();
                let distance = across.min(8.0 - across).hypot(centre[1] - other[1]);
                assert!(
                    distance >= radius + other_radius + 0.999 * gap * radius.min(*other_radius)
                );
            }
        }
    }
}

#[test]
fn random_drops_depend_on_the_seed_and_not_on_the_grid() {
    let random = "initial.shapes.0=Random(count: 12, radius: 0.3, seed: 1)";
    assert_eq!(spheres(&[random]), spheres(&[random, "domain.cells=[200,100]"]));
    assert_ne!(spheres(&[random]), spheres(&[random, "initial.shapes.0.seed=2"]));
    let confined = spheres(&[random, "initial.shapes.0.upper=[8,0]"]);
    assert!(confined.iter().all(|(centre, radius)| centre[1] + radius < 0.0));
    let axis = [
        "domain.geometry=Axisymmetric",
        "boundaries=(left: Axis, right: Open, bottom: Slip, top: Slip)",
    ];
    let beads = spheres(&[random, "initial.shapes.0.count=3", axis[0], axis[1]]);
    assert!(beads.len() == 3 && beads.iter().all(|(centre, _)| centre[0] == 0.0));
    let crowded = with(&[random, "initial.shapes.0.count=100"]).unwrap_err();
    assert_eq!(crowded.field(), "initial.shapes.0.count");
}
