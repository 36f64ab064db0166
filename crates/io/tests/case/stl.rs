//! Surfaces from STL files, and the distance to them.

use std::f64::consts::TAU;

use crate::common::with;
use base64::{Engine, engine::general_purpose::STANDARD};
use tensio_io::{Case, CaseError, Shape, Surface};

type Point = [f64; 3];
type Triangle = [Point; 3];

/// The triangles of a box, facing outwards.
fn cuboid(lower: Point, upper: Point) -> Vec<Triangle> {
    let corner = |k: usize| [0, 1, 2].map(|axis| [lower, upper][k >> axis & 1][axis]);
    let faces =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let halves = faces.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    halves.map(|corners| corners.map(corner)).collect()
}

fn cube(half: f64) -> Vec<Triangle> {
    cuboid([-half; 3], [half; 3])
}

fn box_depth(lower: Point, upper: Point, point: Point) -> f64 {
    let beyond = [0, 1, 2].map(|k| (lower[k] - point[k]).max(point[k] - upper[k]));
    let outside = beyond.iter().map(|x| x.max(0.0).powi(2)).sum::<f64>().sqrt();
    -outside - beyond.into_iter().fold(f64::MIN, f64::max).min(0.0)
}

fn cube_depth(half: f64, point: Point) -> f64 {
    box_depth([-half; 3], [half; 3], point)
}

/// A ring of radii 1 and 0.5 about z. Rounding leaves its seams open, since sin(2 pi) is not 0.
fn torus(steps: u32) -> Vec<Triangle> {
    let at = |[i, j]: [u32; 2]| {
        let [u, v] = [i, j].map(|k| TAU * f64::from(k) / f64::from(steps));
        [(1.0 + 0.5 * v.cos()) * u.cos(), (1.0 + 0.5 * v.cos()) * u.sin(), 0.5 * v.sin()]
    };
    let patch = |[i, j]: [u32; 2]| {
        [[[i, j], [i + 1, j], [i + 1, j + 1]], [[i, j], [i + 1, j + 1], [i, j + 1]]]
    };
    (0..steps * steps).flat_map(|k| patch([k / steps, k % steps])).map(|it| it.map(at)).collect()
}

fn text(triangles: &[Triangle]) -> String {
    let facet = |triangle: &Triangle| {
        let corners = triangle.map(|[x, y, z]| format!("  vertex {x:e} {y:e} {z:e}\n")).concat();
        format!("facet normal 0 0 0\n outer loop\n{corners} endloop\nendfacet\n")
    };
    format!("solid part\n{}endsolid part\n", triangles.iter().map(facet).collect::<String>())
}

fn binary(header: &str, triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes: Vec<u8> = format!("{header:80}").into();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        bytes.extend([0; 12]);
        bytes.extend(triangle.as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend([0; 2]);
    }
    bytes
}

/// A case with this file as its solid. The file is gone when it returns.
fn case_of(contents: impl AsRef<[u8]>, settings: &[&str]) -> Result<Case, CaseError> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("part.stl");
    std::fs::write(&file, contents).unwrap();
    with(&[&[format!("solids.0.shape=Stl(file: {file:?})").as_str()], settings].concat())
}

fn surface_in(case: &Case) -> Surface {
    let Shape::Mesh { surface, .. } = &case.solids[0].shape else { panic!("{case:?}") };
    surface.clone()
}

fn surface(contents: impl AsRef<[u8]>) -> Surface {
    surface_in(&case_of(contents, &[]).unwrap())
}

/// Points in line with the corners, edges and diagonals of the boxes, where rays are hardest to count.
fn grid() -> impl Iterator<Item = Point> {
    (0..17 * 17 * 17).map(|k| [k % 17, k / 17 % 17, k / 289].map(|i| 0.25 * f64::from(i - 8)))
}

#[track_caller]
fn assert_depth(triangles: &[Triangle], tolerance: f64, exact: impl Fn(Point) -> f64) {
    let surface = surface(text(triangles));
    for point in grid() {
        let (found, expected) = (surface.depth(point), exact(point));
        assert!((found - expected).abs() <= tolerance, "{found}, not {expected}, at {point:?}");
        assert_eq!(surface.depth_within(point, 0.3), found.clamp(-0.3, 0.3), "at {point:?}");
    }
}

#[test]
fn the_depth_in_a_cube_is_exact_however_its_triangles_face() {
    for is_turned in [|_| false, |_| true, |number: usize| number % 3 == 1] {
        let turn =
            |(k, [a, b, c]): (usize, Triangle)| if is_turned(k) { [a, c, b] } else { [a, b, c] };
        let triangles: Vec<Triangle> = cube(1.0).into_iter().enumerate().map(turn).collect();
        assert_depth(&triangles, 1e-15, |point| cube_depth(1.0, point));
    }
}

#[test]
fn a_ring_with_rounded_seams_is_as_near_as_its_facets_allow() {
    // The chords of 48 steps sag by (1.5 + 0.5) (pi / 48)^2 / 2.
    assert_depth(&torus(48), 0.0043, |[x, y, z]| 0.5 - (x.hypot(y) - 1.0).hypot(z));
}

#[test]
fn triangles_without_area_and_repeated_ones_change_nothing() {
    let mut triangles = cube(1.0);
    let [a, b, c] = triangles.remove(0);
    let middle = [0, 1, 2].map(|k| 0.5 * (a[k] + b[k]));
    let repeat = triangles[3];
    triangles.extend([
        [a, middle, c],
        [middle, b, c],
        [a, b, middle],
        [a, a, c],
        [[9.0; 3]; 3],
        repeat,
    ]);
    assert_depth(&triangles, 1e-15, |point| cube_depth(1.0, point));
    assert_eq!(surface(text(&triangles)).bounds(), [[-1.0; 3], [1.0; 3]]);
}

#[test]
fn a_shell_within_another_is_a_cavity() {
    assert_depth(&[cube(1.0), cube(1.75), cube(0.5)].concat(), 1e-15, |point| {
        cube_depth(1.75, point).min(-cube_depth(1.0, point)).max(cube_depth(0.5, point))
    });
}

#[test]
fn shells_that_lie_apart_touch_or_cross_are_united() {
    for (lower, upper) in [
        ([1.5; 3], [2.0; 3]),
        ([1.0, 1.0, -1.0], [2.0, 2.0, 1.0]),
        ([0.0; 3], [1.5; 3]),
        ([0.0; 3], [1.0; 3]),
        ([-1.5, -0.5, -0.5], [1.5, 0.5, 0.5]),
    ] {
        assert_depth(&[cube(1.0), cuboid(lower, upper)].concat(), 1e-15, |point| {
            cube_depth(1.0, point).max(box_depth(lower, upper, point))
        });
    }
    // All corners of this spoke lie within the ring, yet it is no cavity.
    let spoke = surface(text(&[torus(16), cuboid([-1.0, -0.1, -0.1], [1.0, 0.1, 0.1])].concat()));
    assert!((spoke.depth([0.0; 3]) - 0.1).abs() < 1e-15 && spoke.depth([0.9, 0.0, 0.0]) > 0.3);
}

#[test]
fn the_wall_between_two_bodies_that_share_its_triangles_is_no_surface() {
    let halves = [cuboid([-1.0; 3], [0.0, 1.0, 1.0]), cuboid([0.0, -1.0, -1.0], [1.0; 3])];
    assert_depth(&halves.concat(), 1e-15, |point| cube_depth(1.0, point));
}

#[test]
fn files_are_read_as_programs_and_people_save_them() {
    let triangles = cuboid([-1.5, 0.0, 0.25], [2.0, 1.0, 12.5]);
    let (plain, packed) = (text(&triangles), binary("", &triangles));
    let utf16 = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut uncounted = packed.clone();
    uncounted[80] = 0;
    let variants: [Vec<u8>; 14] = [
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        plain.replace('\n', "\r").into(),
        plain.to_uppercase().into(),
        plain.replace("e0", "E+000").replace("e-1", "D-01").into(),
        plain.replace('.', ",").into(),
        plain.replace(' ', "\t").replace("\n\t", " ").trim_end().into(),
        plain.replace("part", "a facet with a vertex").replace("0 0 0", "nan -1.#IND 0").into(),
        [b"solid pi\xe8ce", &plain.as_bytes()[10..]].concat(),
        format!("\n{}\n\u{feff}{}", text(&triangles[..5]), text(&triangles[5..])).into(),
        utf16,
        binary("solid part\nfacet normal", &triangles),
        [&packed[..], &[0; 128]].concat(),
        uncounted,
        packed,
    ];
    let expected = surface(&plain);
    assert_eq!(expected.bounds(), [[-1.5, 0.0, 0.25], [2.0, 1.0, 12.5]]);
    for contents in variants {
        assert_eq!(surface(&contents), expected, "{}", String::from_utf8_lossy(&contents));
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let (whole, plain) = (cube(1.0), text(&cube(1.0)));
    let mut undefined = whole.clone();
    undefined[2][1][0] = f64::NAN;
    let [a, b, c] = whole[0];
    let nest: Vec<Triangle> = (1..70).flat_map(|half| cube(half.into())).collect();
    let cases: [(Vec<u8>, &str); 13] = [
        (text(&whole[1..]).into(), "3 open edges, one of them from [-1.0, -1.0, -1.0] to ["),
        (text(&undefined).into(), "`NaN` on line 19"),
        (binary("", &undefined), "triangle 3 has the corner [NaN,"),
        (binary("solid", &whole)[..600].into(), "states 12 triangles and has the length of 10"),
        (plain.replace("endsolid part", "").into(), "cut short"),
        (plain.replacen(" endloop", "vertex 0 0 0", 1).into(), "line 8 has 4 corners"),
        (plain.replacen("vertex", "vertex 1", 1).into(), "line 4 has over 3"),
        (plain.replacen("endfacet", "", 1).into(), "before line 9"),
        (text(&[[a, b, c], [a, c, b]]).into(), "no volume"),
        (text(&cube(1e300)).into(), "too large"),
        (text(&nest).into(), "more than 64 shells"),
        ("v 0 0 0\nf 1 2 3\n".into(), "no triangles"),
        (Vec::new(), "no triangles"),
    ];
    for (contents, cause) in cases {
        let error = case_of(contents, &[]).unwrap_err();
        assert!(
            error.field() == "solids.0.shape.file" && error.problem().contains(cause),
            "{error}"
        );
    }
    for wrong in ["scale=0", "scale=NaN", "offset=[1]", "offset=[inf, 0]"] {
        let setting = format!("solids.0.shape.{wrong}");
        let error = case_of(&plain, &[&setting]).unwrap_err();
        assert_eq!(error.field(), setting.split_once('=').unwrap().0);
    }
    let missing = with(&["initial.shapes.0=Stl(\"nowhere.stl\")"]).unwrap_err();
    assert!(missing.problem().contains("nowhere.stl: cannot read"), "{missing}");
}

#[test]
fn a_surface_is_scaled_then_moved_and_cut_at_zero_or_its_middle() {
    let placed = |offset: &str| {
        let settings = ["solids.0.shape.scale=0.5", &format!("solids.0.shape.offset={offset}")];
        surface_in(&case_of(text(&cube(1.0)), &settings).unwrap())
    };
    assert_eq!(placed("[4, 1]").bounds(), [[3.5, 0.5, -0.5], [4.5, 1.5, 0.5]]);
    assert_eq!(placed("[4, 1]").depth([4.25, 1.0, 0.0]), 0.25);
    let sections =
        ["[0, 0, 0.25]", "[0, 0, 0.5]", "[0, 0, -3]"].map(|it| placed(it).section_depth());
    assert_eq!(sections, [0.0, 0.5, -3.0]);
}

#[test]
fn a_written_case_holds_its_surface_exactly_and_compactly() {
    fn is_shareable(_: impl Send + Sync) {}
    let ring = torus(40);
    for (contents, bytes_per_triangle) in [(binary("", &ring), 14), (text(&ring).into(), 22)] {
        let case = case_of(contents, &["solids.0.shape.scale=0.1"]).unwrap();
        let written = case.to_ron();
        assert!(written.len() < 2000 + bytes_per_triangle * ring.len(), "{}", written.len());
        let again = Case::parse("again", &written, &[]).unwrap();
        assert_eq!((again.resumable_from(&case), again.to_ron()), (Ok(()), written));
        let at = [0.07, 0.03, 0.01];
        assert_eq!(surface_in(&again).depth(at), surface_in(&case).depth(at));
        let other =
            case_of(text(&cube(1.0)), &["solids.0.shape.scale=0.1"]).unwrap().resumable_from(&case);
        assert_eq!(other.unwrap_err().field(), "solids.0.shape.surface");
        is_shareable(surface_in(&case));
    }
}

#[test]
fn parameters_still_scale_and_move_the_surface_of_a_written_case() {
    let read = |value: &str| {
        let settings = [value, "solids.0.shape.scale=a", "solids.0.shape.offset=[2 * a, 0]"];
        case_of(text(&cube(1.0)), &settings).unwrap()
    };
    let setting = "parameters.a=0.5".parse().unwrap();
    let mut case = Case::parse("again", read("parameters.a=1").to_ron(), &[setting]).unwrap();
    assert_eq!(surface_in(&case).bounds(), [[0.5, -0.5, -0.5], [1.5, 0.5, 0.5]]);
    assert_eq!(case, read("parameters.a=0.5"));
    let Shape::Mesh { scale, .. } = &mut case.solids[0].shape else { panic!() };
    *scale = 2.0;
    assert_eq!(case.validate().unwrap_err().field(), "solids.0.shape");
}

#[test]
fn no_damage_to_a_file_or_to_a_written_surface_causes_a_panic() {
    fn damaged(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
        (0..bytes.len()).flat_map(move |at| {
            let changed = |byte: u8| [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
            [bytes[..at].to_vec(), changed(0x7f), changed(0xff), changed(bytes[at] ^ 1)]
        })
    }
    let sample = |case: Result<Case, CaseError>| {
        let points = [[0.1; 3], [f64::NAN; 3], [f64::INFINITY; 3], [1e300; 3]];
        case.map(|case| points.map(|point| surface_in(&case).depth(point)))
    };
    let [a, b, c, d] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let corner = [[a, c, b], [a, b, d], [a, d, c], [b, c, d]];
    for file in [binary("", &corner), text(&corner).into()] {
        damaged(&file).for_each(|contents| _ = sample(case_of(contents, &[])));
    }
    let written = ron::to_string(&surface(text(&corner))).unwrap();
    let bytes = STANDARD.decode(written.trim_matches('"')).unwrap();
    let read = |bytes: &[u8]| {
        sample(with(&[&format!("solids.0.shape=Mesh(surface: \"{}\")", STANDARD.encode(bytes))]))
    };
    assert!((read(&bytes).unwrap()[0] - 0.1).abs() < 1e-15);
    assert!(damaged(&bytes).all(|it| it == bytes || read(&it).is_err()));
    // With a checksum that fits, the damage reaches the decoder.
    for body in damaged(&bytes[..bytes.len() - 4]) {
        _ = read(&[&body[..], &crc32fast::hash(&body).to_le_bytes()].concat());
    }
}
