//! A frame as it is stored, both in `frames.jsonl` and in the page.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::frame::{Fault, Frame, LevelRect, Slice};
use super::levels::{LevelEdge, PackedLevels};
use super::packed::{Packed, VALUE_STEPS, pack_integers, unpack_integers};
use super::packed_slice::{PackedSlice, pack_slice, unpack_slice};
use super::{simplify, thin};
use crate::case::Refinement;
use crate::output::{Connectivity, Contour, ContourPoint};

/// The steps into which the range of a coordinate is divided.
const POSITION_STEPS: u32 = 1 << 16;
/// Each level of a refined grid doubles the steps of a position, as far as they fit in 32 bits.
const MAX_DOUBLINGS: usize = 15;

/// Curves are thinned to about this many points in all, but each keeps enough to look round.
const MAX_CURVE_POINTS: usize = 4000;
const MIN_POINTS_PER_CURVE: usize = 16;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Record {
    /// Comes first, so that it can be read from the start of a line.
    time: f64,
    contour: PackedContour,
    slice: PackedSlice,
    /// Only a refined grid has these two.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    finer: Vec<PackedSlice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    levels: Option<PackedLevels>,
}

#[derive(Debug, Serialize, Deserialize)]
struct PackedContour {
    /// One array for each of the two or three axes.
    position: Vec<Packed>,
    gamma: Packed,
    drop: String,
    /// The number of points in each curve.
    curves: String,
    /// Three point numbers for each triangle.
    triangles: String,
}

/// A frame as it was thinned and rounded. The tension is not stored, and comes back as NaN.
pub(super) struct StoredFrame {
    pub time: f64,
    pub contour: Contour,
    /// That of the whole box, and then the finer ones.
    pub slices: Vec<Slice>,
    pub levels: Vec<LevelEdge>,
}

impl Record {
    pub fn new(frame: &Frame, rects: &[LevelRect], finer: &[Slice]) -> Result<Self, Fault> {
        let Frame { time, contour, slice } = frame;
        if !time.is_finite() {
            return Err(Fault::NotFinite);
        }
        if let Some(&rect) = rects.iter().find(|rect| !is_valid(rect)) {
            return Err(Fault::Rect(rect));
        }
        // A neck must keep its shape, however small it is beside the rest.
        let finest = rects.iter().map(|rect| rect.level).max();
        let steps = POSITION_STEPS << finest.unwrap_or(0).min(MAX_DOUBLINGS);
        Ok(Self {
            time: *time,
            contour: pack_contour(contour, steps)?,
            slice: pack_slice(slice)?,
            finer: finer.iter().map(pack_slice).collect::<Result<_, _>>()?,
            levels: finest.map(|_| PackedLevels::new(rects, steps)),
        })
    }

    /// `None` if its arrays do not fit together.
    pub fn unpack(&self) -> Option<StoredFrame> {
        let slices = [&self.slice].into_iter().chain(&self.finer);
        Some(StoredFrame {
            time: self.time,
            contour: unpack_contour(&self.contour)?,
            slices: slices.map(unpack_slice).collect::<Option<_>>()?,
            levels: self.levels.as_ref().map_or(Some(Vec::new()), PackedLevels::unpack)?,
        })
    }
}

fn is_valid(&LevelRect { level, lower, upper }: &LevelRect) -> bool {
    let is_side = |length: f64| length > 0.0 && length.is_finite();
    level <= Refinement::MAX_LEVELS && (0..2).all(|axis| is_side(upper[axis] - lower[axis]))
}

fn pack_contour(
    Contour { points, connectivity }: &Contour,
    steps: u32,
) -> Result<PackedContour, Fault> {
    let (dimensions, points, lengths, triangles) = match connectivity {
        Connectivity::Curves(curves) if curves.iter().all(|c| points.get(c.clone()).is_some()) => {
            let curves = thin_curves(points, curves);
            (2, curves.concat(), curves.iter().map(Vec::len).collect(), Vec::new())
        }
        Connectivity::Triangles(triangles)
            if triangles.as_flattened().iter().all(|&point| point < points.len()) =>
        {
            let (points, triangles) = simplify::surface(points, triangles);
            (3, points, Vec::new(), triangles)
        }
        _ => return Err(Fault::Connectivity(points.len())),
    };
    let along = |axis: usize| Packed::new(points.iter().map(|point| point.position[axis]), steps);
    Ok(PackedContour {
        position: (0..dimensions).map(along).collect(),
        gamma: Packed::new(points.iter().map(|point| point.gamma), VALUE_STEPS),
        drop: pack_integers(points.iter().map(|point| point.drop)),
        curves: pack_integers(lengths.into_iter()),
        triangles: pack_integers(triangles.into_iter().flatten()),
    })
}

fn thin_curves(points: &[ContourPoint], curves: &[Range<usize>]) -> Vec<Vec<ContourPoint>> {
    let thin_one = |curve: &Range<usize>| {
        let share = (curve.len() * MAX_CURVE_POINTS / points.len()).max(MIN_POINTS_PER_CURVE);
        thin::evenly(curve.len(), share).map(|index| points[curve.start + index]).collect()
    };
    curves.iter().filter(|curve| curve.len() > 1).map(thin_one).collect()
}

fn unpack_contour(packed: &PackedContour) -> Option<Contour> {
    let (gamma, drop) = (packed.gamma.unpack()?, unpack_integers(&packed.drop)?);
    let whole = |axis: &Packed| axis.unpack().filter(|values| values.len() == gamma.len());
    let axes: Vec<Vec<f64>> = packed.position.iter().map(whole).collect::<Option<_>>()?;
    let point = |(number, (&gamma, drop)): (usize, (&f64, usize))| {
        let position = [0, 1, 2].map(|axis| axes.get(axis).map_or(0.0, |values| values[number]));
        ContourPoint { drop, position, gamma, sigma: f64::NAN }
    };
    let points: Vec<ContourPoint> = gamma.iter().zip(drop).enumerate().map(point).collect();
    let connectivity = if axes.len() == 3 {
        let corners = unpack_integers(&packed.triangles)?;
        let is_whole = corners.iter().all(|&corner| corner < points.len());
        is_whole.then(|| Connectivity::Triangles(corners.as_chunks().0.to_vec()))?
    } else {
        let (mut curves, mut end) = (Vec::new(), 0_usize);
        for length in unpack_integers(&packed.curves)? {
            let start = end;
            end = start.checked_add(length).filter(|&end| end <= points.len())?;
            curves.push(start..end);
        }
        Connectivity::Curves(curves)
    };
    Some(Contour { points, connectivity })
}
