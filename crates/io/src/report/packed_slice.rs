//! A frame's slice as it is stored.

use serde::{Deserialize, Serialize};

use super::frame::{Fault, Slice};
use super::packed::{Packed, VALUE_STEPS};

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct PackedSlice {
    lower: [f64; 2],
    depth: f64,
    spacing: f64,
    counts: [usize; 2],
    velocity: [Packed; 2],
    pressure: Packed,
    concentration: Option<Packed>,
}

pub(super) fn pack_slice(slice: &Slice) -> Result<PackedSlice, Fault> {
    let Slice { lower, depth, spacing, counts, .. } = *slice;
    if ![lower[0], lower[1], depth, spacing].iter().all(|number| number.is_finite()) {
        return Err(Fault::NotFinite);
    }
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

pub(super) fn unpack_slice(packed: &PackedSlice) -> Option<Slice> {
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
