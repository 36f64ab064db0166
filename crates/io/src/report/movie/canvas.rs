//! A picture, with smooth lines and text.
//!
//! Places are in points, to the right and down from the top left corner. A point is one pixel,
//! unless the movie was given a width.

use std::ops::Range;

use super::colours::{PAPER, Rgb, mix};
use super::font::Lettering;

pub(super) type Point = [f64; 2];

/// A letter's strokes are this share of a digit's height wide.
const TEXT_WEIGHT: f64 = 0.115;

/// A rectangle on the canvas.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    /// The top left one.
    pub corner: Point,
    pub size: [f64; 2],
}

impl Area {
    /// The point at these shares of the width and the height, from the bottom left corner.
    pub fn at(self, [across, up]: [f64; 2]) -> Point {
        [self.corner[0] + across * self.size[0], self.corner[1] + (1.0 - up) * self.size[1]]
    }

    /// The inverse of [`Area::at`].
    pub fn shares(self, [x, y]: Point) -> [f64; 2] {
        [(x - self.corner[0]) / self.size[0], 1.0 - (y - self.corner[1]) / self.size[1]]
    }
}

/// A straight piece of a line.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub ends: [Point; 2],
    pub colour: Rgb,
}

/// How a text is set.
#[derive(Clone, Copy)]
pub(super) struct Type {
    /// Of a digit.
    pub height: f64,
    pub colour: Rgb,
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    Across,
    Upward,
}

pub(super) struct Canvas {
    /// Row by row from the top.
    pub pixels: Vec<Rgb>,
    /// In pixels.
    pub size: [usize; 2],
    /// Pixels per point.
    pub zoom: f64,
    /// For each pixel, the distance to the line being drawn, and that line's colour there.
    nearest: Vec<(f32, Rgb)>,
}

impl Canvas {
    pub fn new(size: [usize; 2], zoom: f64) -> Self {
        let count = size[0] * size[1];
        Self {
            pixels: vec![PAPER; count],
            size,
            zoom,
            nearest: vec![(f32::INFINITY, PAPER); count],
        }
    }

    pub fn whole(&self) -> Area {
        Area { corner: [0.0; 2], size: self.size.map(|pixels| pixels as f64 / self.zoom) }
    }

    /// The columns and the rows of the pixels whose centres lie in `area`.
    pub fn pixels_in(&self, Area { corner, size }: Area) -> [Range<usize>; 2] {
        [0, 1].map(|axis| {
            let edge = |place: f64| ((place * self.zoom).round() as usize).min(self.size[axis]);
            edge(corner[axis])..edge(corner[axis] + size[axis])
        })
    }

    /// Gives each pixel of `area` the colour of its centre.
    pub fn paint(&mut self, area: Area, colour_at: &dyn Fn(Point) -> Rgb) {
        let [columns, rows] = self.pixels_in(area);
        for row in rows {
            for column in columns.clone() {
                let centre = [column, row].map(|index| (index as f64 + 0.5) / self.zoom);
                self.pixels[row * self.size[0] + column] = colour_at(centre);
            }
        }
    }

    /// Colours the pixels of `clip` whose centres an odd number of closed `outlines` enclose. The edge is
    /// not smooth, so it needs a line over it.
    pub fn fill(&mut self, outlines: &[Vec<Point>], colour: Rgb, clip: Area) {
        let [columns, rows] = self.pixels_in(clip);
        let mut crossings: Vec<Vec<usize>> = vec![Vec::new(); rows.end];
        for pair in outlines.iter().flat_map(|outline| outline.windows(2)) {
            let [a, b] = [pair[0], pair[1]].map(|end| end.map(|place| place * self.zoom - 0.5));
            let [first, end] = [a[1].min(b[1]), a[1].max(b[1])]
                .map(|y| (y.ceil() as usize).clamp(rows.start, rows.end));
            for (row, found) in (first..end).zip(&mut crossings[first..end]) {
                let x = a[0] + (row as f64 - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
                found.push((x.ceil() as usize).clamp(columns.start, columns.end));
            }
        }
        for (pixels, found) in self.pixels.chunks_mut(self.size[0]).zip(&mut crossings) {
            found.sort_unstable();
            found.as_chunks().0.iter().for_each(|&[from, to]| pixels[from..to].fill(colour));
        }
    }

    /// Draws the part of some segments that lies in `clip`, with round ends. A pixel is coloured
    /// once, by the nearest segment, so that joints do not show.
    pub fn stroke(&mut self, segments: &[Segment], width: f64, clip: Area) {
        let (clip, reach) = (self.pixels_in(clip), 0.5 * width * self.zoom + 0.5);
        let mut touched = Vec::new();
        for Segment { ends, colour } in segments {
            let [a, b] = ends.map(|end| end.map(|place| place * self.zoom - 0.5));
            let [columns, rows] = [0, 1].map(|axis| {
                let first = (a[axis].min(b[axis]) - reach).ceil() as usize;
                let end = (a[axis].max(b[axis]) + reach + 1.0) as usize;
                first.max(clip[axis].start)..end.min(clip[axis].end)
            });
            for row in rows {
                for column in columns.clone() {
                    let distance = distance_to_segment([column as f64, row as f64], a, b);
                    let pixel = row * self.size[0] + column;
                    let nearest = &mut self.nearest[pixel];
                    if distance < reach.min(nearest.0.into()) {
                        touched.extend(nearest.0.is_infinite().then_some(pixel));
                        *nearest = (distance as f32, *colour);
                    }
                }
            }
        }
        for pixel in touched {
            let (distance, colour) =
                std::mem::replace(&mut self.nearest[pixel], (f32::INFINITY, PAPER));
            let covered = (reach - f64::from(distance)).min(width * self.zoom).min(1.0);
            self.pixels[pixel] = mix(self.pixels[pixel], colour, covered);
        }
    }

    /// Draws a line of one colour through `points`.
    pub fn line(&mut self, points: &[Point], width: f64, colour: Rgb) {
        self.stroke(&segments(points, colour), width, self.whole());
    }

    pub fn outline(&mut self, area: Area, colour: Rgb) {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
        self.line(&corners.map(|shares| area.at(shares)), 1.2, colour);
    }

    /// Writes `text` beside `anchor`, on the side to which `towards` points: with [1, 0] it starts
    /// there, and with [0, 1] it hangs below.
    pub fn text(&mut self, text: &str, anchor: Point, towards: [f64; 2], style: Type) {
        let Lettering { strokes, width } = Lettering::new(text);
        let turn = |[along, up]: [f64; 2]| match style.reading {
            Reading::Across => [along, -up],
            Reading::Upward => [-up, -along],
        };
        let size = turn([width, 1.0]).map(f64::abs);
        let mut all = Vec::new();
        for mut points in strokes {
            for point in &mut points {
                let offset = turn([point[0] - 0.5 * width, point[1] - 0.5]);
                let place = |axis: usize| offset[axis] + 0.5 * towards[axis] * size[axis];
                *point = [0, 1].map(|axis| anchor[axis] + style.height * place(axis));
            }
            all.extend(segments(&points, style.colour));
        }
        self.stroke(&all, TEXT_WEIGHT * style.height, self.whole());
    }
}

fn segments(points: &[Point], colour: Rgb) -> Vec<Segment> {
    points.windows(2).map(|pair| Segment { ends: [pair[0], pair[1]], colour }).collect()
}

fn distance_to_segment(point: Point, a: Point, b: Point) -> f64 {
    let ([x, y], [dx, dy]) = ([point[0] - a[0], point[1] - a[1]], [b[0] - a[0], b[1] - a[1]]);
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    ((x - along * dx).powi(2) + (y - along * dy).powi(2)).sqrt()
}
