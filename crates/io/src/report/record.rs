//! A frame as it is stored, both in `frames.jsonl` and in the page.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::frame::{Frame, Slice};
use super::packed::{Packed, pack_integers, unpack_integers};
use super::{simplify, thin};
use crate::output::{Connectivity, Contour, ContourPoint};

/// The steps into which each array's range is divided.
const POSITION_STEPS: u32 = 1 << 16;
const VALUE_STEPS: u32 = 1 << 12;

/// Curves are thinned to about this many points in all, but each keeps enough to look round.
const MAX_CURVE_POINTS: usize = 4000;
const MIN_POINTS_PER_CURVE: usize = 16;

/// Why a frame cannot be stored.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("a frame's time or the place of its slice is not finite")]
    NotFinite,
    #[error("a frame has {found} samples for {counts:?} squares")]
    Samples { found: usize, counts: [usize; 2] },
    #[error("a frame's interface joins points beyond the {0} that it has")]
    Connectivity(usize),
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Record {
    /// Comes first, so that it can be read from the start of a line.
    time: f64,
    contour: PackedContour,
    slice: PackedSlice,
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

#[derive(Debug, Serialize, Deserialize)]
struct PackedSlice {
    lower: [f64; 2],
    depth: f64,
    spacing: f64,
    counts: [usize; 2],
    velocity: [Packed; 2],
    pressure: Packed,
    concentration: Option<Packed>,
}

impl Record {
    pub fn new(Frame { time, contour, slice }: &Frame) -> Result<Self, Fault> {
        let numbers = [*time, slice.lower[0], slice.lower[1], slice.depth, slice.spacing];
        if !numbers.iter().all(|number| number.is_finite()) {
            return Err(Fault::NotFinite);
        }
        Ok(Self { time: *time, contour: pack_contour(contour)?, slice: pack_slice(slice)? })
    }

    /// The frame as it was thinned and rounded; `None` if its arrays do not fit together. The
    /// tension is not stored, and comes back as NaN.
    pub fn unpack(&self) -> Option<Frame> {
        let (contour, slice) = (unpack_contour(&self.contour)?, unpack_slice(&self.slice)?);
        Some(Frame { time: self.time, contour, slice })
    }
}

fn pack_contour(Contour { points, connectivity }: &Contour) -> Result<PackedContour, Fault> {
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
    let along =
        |axis: usize| Packed::new(points.iter().map(|point| point.position[axis]), POSITION_STEPS);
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

fn pack_slice(slice: &Slice) -> Result<PackedSlice, Fault> {
    let Slice { lower, depth, spacing, counts, .. } = *slice;
    let lengths = [slice.velocity.len(), slice.pressure.len()];
    let mut lengths = lengths.into_iter().chain(slice.concentration.as_ref().map(Vec::len));
    if let Some(found) = lengths.find(|&found| Some(found) != counts[0].checked_mul(counts[1])) {
        return Err(Fault::Samples { found, counts });
    }
    let scalar = |values: &[f64]| Packed::new(values.iter().copied(), VALUE_STEPS);
    let component = |axis: usize| Packed::new(slice.velocity.iter().map(|v| v[axis]), VALUE_STEPS);
    Ok(PackedSlice {
        lower,
        depth,
        spacing,
        counts,
        velocity: [0, 1].map(component),
        pressure: scalar(&slice.pressure),
        concentration: slice.concentration.as_deref().map(scalar),
    })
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

fn unpack_slice(packed: &PackedSlice) -> Option<Slice> {
    let PackedSlice { lower, depth, spacing, counts, .. } = *packed;
    let count = counts[0].checked_mul(counts[1])?;
    let whole = |field: &Packed| field.unpack().filter(|values| values.len() == count);
    let (u, v) = (whole(&packed.velocity[0])?, whole(&packed.velocity[1])?);
    Some(Slice {
        lower,
        depth,
        spacing,
        counts,
        velocity: u.into_iter().zip(v).map(|(u, v)| [u, v]).collect(),
        pressure: whole(&packed.pressure)?,
        concentration: match &packed.concentration {
            Some(field) => Some(whole(field)?),
            None => None,
        },
    })
}
