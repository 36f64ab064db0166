//! Copying layers of a field between neighbouring blocks, and a small field to all of them.

use std::ops::Range;

use crate::boundary::Side;
use crate::end::End;
use crate::field::Field;
use crate::grid::Grid;
use crate::layout::{PADDING, indices};
use crate::real::Real;
use crate::site::{Location, components, is_staggered};

impl<const D: usize> Grid<D> {
    /// Fills `depth` ghost layers along `axis` wherever another block lies beyond this one. A
    /// face between two blocks belongs to the upper one.
    pub(crate) fn exchange<L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        axis: usize,
        depth: usize,
    ) {
        let [below, above] = Side::pair(axis)
            .map(|side| (!self.ends_at(side)).then(|| self.partition().beyond(side)));
        let (first, end) = (PADDING, PADDING + self.counts()[axis]);
        let layer_bytes = self.layout().len() / self.layout().extent(axis) * size_of::<T>();
        for (towards, to, from) in [(End::Lower, below, above), (End::Upper, above, below)] {
            let count = |component: usize| {
                depth + usize::from(towards == End::Lower && is_staggered::<L>(component, axis))
            };
            let [sent, received] =
                if towards == End::Lower { [first, end] } else { [end - depth, first - depth] };
            let layers = |start: usize| move |component: usize| start..start + count(component);
            let length = layer_bytes * (0..components::<L, D>()).map(count).sum::<usize>();
            self.team().shift(
                to,
                from,
                field,
                length,
                |field, bytes| {
                    zip_layers(field, axis, layers(sent), bytes, |own, buffer| {
                        buffer.copy_from_slice(own)
                    });
                },
                |field, bytes| {
                    let unpack = |own: &mut [u8], buffer: &mut [u8]| own.copy_from_slice(buffer);
                    zip_layers(field, axis, layers(received), bytes, unpack);
                },
            );
        }
    }

    /// Assembles the blocks of `part` into `whole`, a field on the [`unsplit`](Grid::unsplit) grid.
    /// Every rank receives the whole field, so this is for coarse grids.
    pub fn assemble_into<L: Location, T: Real>(
        &self,
        part: &Field<L, D, T>,
        unsplit: &Grid<D>,
        whole: &mut Field<L, D, T>,
    ) {
        let mut sums = unsplit.scratch::<L, f64>();
        sums.set_all(0.0);
        let offset = self.offset();
        for component in 0..components::<L, D>() {
            let owned = std::array::from_fn(|axis| {
                let is_last = self.partition().is_outermost(Side::pair(axis)[1]);
                self.counts()[axis] + usize::from(is_last && is_staggered::<L>(component, axis))
            });
            let sums = sums.component_mut(component);
            for index in indices([0; D], owned) {
                let place = unsplit.layout().linear(std::array::from_fn(|a| offset[a] + index[a]));
                sums[place] = part.row(component, index)[0].wide();
            }
            self.team().total_each(sums);
            let values = whole.component_mut(component).iter_mut();
            values.zip(sums).for_each(|(value, sum)| *value = T::of(*sum));
        }
    }
}

/// Walks through the `layers(component)` of a field and through `bytes` side by side, and calls `copy`
/// with each contiguous run of the field and the bytes that match it.
fn zip_layers<L: Location, T: Real, const D: usize>(
    field: &mut Field<L, D, T>,
    axis: usize,
    layers: impl Fn(usize) -> Range<usize>,
    mut bytes: &mut [u8],
    copy: impl Fn(&mut [u8], &mut [u8]),
) {
    let (stride, extent) = (field.layout().stride(axis), field.layout().extent(axis));
    for component in 0..components::<L, D>() {
        let layers = layers(component);
        for slab in field.component_mut(component).chunks_exact_mut(stride * extent) {
            let run =
                bytemuck::cast_slice_mut(&mut slab[layers.start * stride..layers.end * stride]);
            let part;
            (part, bytes) = bytes.split_at_mut(run.len());
            copy(run, part);
        }
    }
}
