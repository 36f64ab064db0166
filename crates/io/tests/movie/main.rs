//! What the pictures of a movie show.

#[path = "../common/mod.rs"]
mod common;
mod levels;
mod solids;

use std::f64::consts::{PI, TAU};
use std::fs::{self, File};
use std::io::BufReader;

use tempfile::{TempDir, tempdir};
use tensio_io::{
    Connectivity, Contour, ContourPoint, Frame, FrameWriter, MovieField, MovieOptions, Slice,
    write_movie,
};

type Rgb = [u8; 3];

/// The ends of the report's colour maps.
const BARE: Rgb = [0x25, 0x1a, 0x86];
const COVERED: Rgb = [0xf2, 0xcf, 0x2c];
const FASTEST: Rgb = [0x32, 0x79, 0xbb];

fn point(position: [f64; 3], gamma: f64) -> ContourPoint {
    ContourPoint { drop: 0, position, gamma, sigma: 1.0 }
}

/// Unit circles about [x, 0] with these coverages, in the box of [`common::DROP`].
fn frame(time: f64, circles: &[(f64, f64)], speed: &dyn Fn(usize) -> f64) -> Frame {
    let (mut points, mut curves) = (Vec::new(), Vec::new());
    for &(x, gamma) in circles {
        let angles = (0..=90).map(|number| TAU * f64::from(number) / 90.0);
        curves.push(points.len()..points.len() + 91);
        points.extend(angles.map(|angle| point([x + angle.cos(), angle.sin(), 0.0], gamma)));
    }
    let slice = Slice {
        lower: [0.0, -2.0],
        depth: 0.0,
        spacing: 1.0,
        counts: [8, 4],
        velocity: (0..32).map(|sample| [speed(sample), 0.0]).collect(),
        pressure: vec![0.0; 32],
        concentration: None,
    };
    Frame { time, contour: Contour { points, connectivity: Connectivity::Curves(curves) }, slice }
}

fn run(settings: &[&str], frames: &[Frame]) -> TempDir {
    let directory = tempdir().unwrap();
    fs::write(directory.path().join("case.ron"), common::with(settings).unwrap().to_ron()).unwrap();
    let mut writer = FrameWriter::create(directory.path()).unwrap();
    frames.iter().for_each(|frame| writer.write(frame).unwrap());
    directory
}

struct Picture {
    width: usize,
    pixels: Vec<Rgb>,
}

impl Picture {
    fn at(&self, [x, y]: [f64; 2]) -> Rgb {
        self.pixels[y as usize * self.width + x as usize]
    }

    /// The middle and the size of the box around the pixels of one colour, above the colour bars.
    fn find(&self, colour: Rgb) -> ([f64; 2], [f64; 2]) {
        let above = &self.pixels[..self.pixels.len() * 3 / 4];
        let found = (0..above.len()).filter(|&pixel| above[pixel] == colour);
        let places: Vec<[usize; 2]> = found.map(|n| [n % self.width, n / self.width]).collect();
        let ends = [0, 1].map(|axis| {
            let along = || places.iter().map(|place| place[axis] as f64);
            [along().reduce(f64::min).unwrap(), along().reduce(f64::max).unwrap()]
        });
        (ends.map(|[a, b]| 0.5 * (a + b)), ends.map(|[a, b]| b - a))
    }
}

/// Through an animated PNG, which keeps every colour.
fn pictures(run: &TempDir, choose: impl FnOnce(&mut MovieOptions)) -> Vec<Picture> {
    let mut options = MovieOptions::default();
    options.out = Some(run.path().join("movie.png"));
    choose(&mut options);
    let file = File::open(write_movie(run.path(), &options).unwrap()).unwrap();
    let mut reader = png::Decoder::new(BufReader::new(file)).read_info().unwrap();
    let count = reader.info().animation_control.unwrap().num_frames;
    let next = |_| {
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Picture { width, pixels: bytes.as_chunks().0.to_vec() }
    };
    (0..count).map(next).collect()
}

#[test]
fn a_drop_is_drawn_to_scale_with_colours_that_hold_for_all_frames() {
    let frames = [frame(0.0, &[(2.0, 0.2)], &|_| 1.0), frame(1.0, &[(5.0, 0.7)], &|_| 2.0)];
    let pictures = pictures(&run(&[], &frames), |_| {});
    let ((first, size), (second, _)) = (pictures[0].find(BARE), pictures[1].find(COVERED));
    assert!((size[0] - size[1]).abs() <= 1.0 && first[1] == second[1], "{size:?}");
    let diameters = (second[0] - first[0]) / size[0];
    assert!((diameters - 1.5).abs() < 0.04, "{diameters}");
    // The middle of the speed's map, and its end.
    assert_eq!([pictures[0].at(first), pictures[1].at(first)], [[0x8d, 0xd2, 0xca], FASTEST]);
}

#[test]
fn the_interface_and_the_field_are_mirrored_about_the_axis() {
    let axisymmetric = ["domain.geometry=Axisymmetric", "initial=()"];
    let sides = "boundaries=(left: Axis, right: Slip, bottom: Slip, top: Slip)";
    let frames = [frame(0.0, &[(0.0, 0.7), (3.0, 0.2)], &|sample| (sample % 8) as f64)];
    let picture = &pictures(&run(&[&axisymmetric[..], &[sides]].concat(), &frames), |_| {})[0];
    // The colour bars are not in the rows that `find` looks at.
    let top =
        Picture { width: picture.width, pixels: picture.pixels[..360 * picture.width].into() };
    let ((axis, drop), (middle, rings)) = (top.find(COVERED), top.find(BARE));
    assert!((axis[0] - middle[0]).abs() <= 1.0 && (rings[0] / drop[0] - 4.0).abs() < 0.15);
    for side in [-1.0, 1.0] {
        assert_eq!(picture.at([axis[0] + side * 3.75 * drop[0], axis[1]]), FASTEST);
    }
}

#[test]
fn rounding_noise_gets_no_colour_and_a_spike_takes_none_from_the_other_frames() {
    let noise = |sample: usize| 1e-13 * (sample % 3) as f64;
    let frames = [frame(0.0, &[(2.0, 0.5), (6.0, 0.5 + 1e-9)], &noise)];
    let picture = &pictures(&run(&[], &frames), |_| {})[0];
    let above = &picture.pixels[..picture.pixels.len() * 3 / 4];
    assert!(![BARE, COVERED, FASTEST].iter().any(|colour| above.contains(colour)));

    let spiking = |n: u8| frame(n.into(), &[], &|_| if n == 4 { 1e6 } else { 1.0 });
    let run = run(&[], &(0..10).map(spiking).collect::<Vec<_>>());
    let picture = &pictures(&run, |options| options.width = Some(200))[0];
    assert_eq!(picture.at([100.0, 50.0]), FASTEST);
}

#[test]
fn in_three_dimensions_the_nearer_drop_hides_the_other() {
    let (mut points, mut triangles) = (Vec::new(), Vec::new());
    for (z, gamma) in [(-1.0, 0.2), (1.0, 0.7)] {
        for (i, j) in (0..=20).flat_map(|i| (0..=20).map(move |j| (i, j))) {
            let (polar, azimuth) = (PI * f64::from(i) / 20.0, TAU * f64::from(j) / 20.0);
            let (ring, n) = (polar.sin(), points.len());
            points.push(point(
                [4.0 + ring * azimuth.cos(), ring * azimuth.sin(), z + polar.cos()],
                gamma,
            ));
            if i < 20 && j < 20 {
                triangles.extend([[n, n + 21, n + 22], [n, n + 22, n + 1]]);
            }
        }
    }
    let contour = Contour { points, connectivity: Connectivity::Triangles(triangles) };
    let settings = [
        "domain=(geometry: Cartesian3d, lower: [0, -2, -2], upper: [8, 2, 2], cells: [16, 8, 8])",
        "boundaries=(left: Slip, right: Slip, bottom: Slip, top: Slip, back: Slip, front: Slip)",
        "initial=()",
    ];
    let run = run(&settings, &[Frame { contour, ..frame(0.0, &[], &|_| 0.0) }]);
    let seen_from = |azimuth: f64| {
        let picture = &pictures(&run, |options| options.view = Some([azimuth, 0.0]))[0];
        picture.at([400.0, 350.0])
    };
    let (front, back) = (seen_from(0.0), seen_from(180.0));
    assert!(front[0] > 3 * u8::min(front[2], 80) && back[2] > 2 * back[0], "{front:?} {back:?}");
}

#[test]
fn a_gif_has_the_pictures_of_the_png_at_the_rate_asked_for() {
    let moving =
        |n: u8| frame(n.into(), &[(2.0 + f64::from(n), 0.1 * f64::from(n))], &|i| i as f64);
    let run = run(&[], &(0..4).map(moving).collect::<Vec<_>>());
    let mut options = MovieOptions::default();
    options.fps = 30.0;
    let file = File::open(write_movie(run.path(), &options).unwrap()).unwrap();
    let mut reader = gif::Decoder::new(file).unwrap();
    let palette: Vec<Rgb> = reader.global_palette().unwrap().as_chunks().0.to_vec();
    let (mut shown, mut delays) = (Vec::new(), Vec::new());
    for exact in pictures(&run, |_| {}) {
        let frame = reader.read_next_frame().unwrap().unwrap();
        shown.resize(exact.pixels.len(), [0; 3]);
        let changed = shown.iter_mut().zip(frame.buffer.iter());
        for (pixel, &index) in changed.filter(|(_, index)| frame.transparent != Some(**index)) {
            *pixel = palette[usize::from(index)];
        }
        let channels = shown.as_flattened().iter().zip(exact.pixels.as_flattened());
        let errors: Vec<u32> = channels.map(|(a, b)| a.abs_diff(*b).into()).collect();
        let mean = f64::from(errors.iter().sum::<u32>()) / errors.len() as f64;
        assert!(mean < 1.5 && errors.iter().all(|&error| error < 40), "{mean}");
        delays.push(frame.delay);
    }
    // Three frames take a tenth of a second, and the last stays for a second.
    assert_eq!(delays, [3, 4, 3, 100]);
}

#[test]
fn frames_that_are_cut_short_or_damaged_are_passed_over() {
    let still = |time: f64| frame(time, &[(4.0, 0.5)], &|_| f64::NAN);
    let run = run(&[], &[0.0, 1.0, 2.0, 3.0].map(still));
    let path = run.path().join("frames.jsonl");
    let text = fs::read_to_string(&path).unwrap().replacen("[8,4]", "[9,4]", 1);
    fs::write(&path, &text[..text.len() - 10]).unwrap();
    for field in [MovieField::Speed, MovieField::Pressure, MovieField::Blank] {
        let small =
            |options: &mut MovieOptions| (options.field, options.width) = (Some(field), Some(100));
        assert_eq!(pictures(&run, small).len(), 2);
    }
}
