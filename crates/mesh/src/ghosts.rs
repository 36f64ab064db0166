//! Filling ghost layers: the one place where a block learns what lies beyond it.

use std::ops::Range;

use crate::boundary::Side;
use crate::end::End;
use crate::field::{CellField, Field};
use crate::grid::Grid;
use crate::layout::{Layout, PADDING, REACH, rows};
use crate::real::Real;
use crate::refined::interpolation::{Across, Interpolation};
use crate::side_values::SideValues;
use crate::site::{Location, components, is_staggered};

/// How a field continues beyond a side that is not periodic.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Ghost<'a> {
    /// As its mirror image: no gradient across the side.
    Even,
    /// As minus its mirror image: zero on the side.
    Odd,
    /// Odd about these values on the side.
    Given(&'a SideValues),
    /// Along the line through the two nearest values.
    Linear,
    /// As this value.
    Constant(f64),
    /// The ghosts are left as they are.
    Kept,
}

/// What fills the ghosts at the two ends of an axis.
#[derive(Clone, Copy)]
enum Ends<'a> {
    /// The block's own other end: the axis is periodic and not split.
    Wrapped,
    /// A rule for the lower end, and one for the upper.
    Ruled([Ghost<'a>; 2]),
}

/// A component seen as a stack of layers normal to one axis.
struct Layers<'a, T> {
    values: &'a mut [T],
    stride: usize,
    extent: usize,
    /// The number of the first slab in `values`; a slab holds a run of each layer.
    first_slab: usize,
    block: usize,
}

/// All layers of this many slabs are filled before the next, while they are in the cache.
const SLABS: usize = 64;

impl<T: Real> Layers<'_, T> {
    /// Sets layer `to` to `rule(value in layer from, place in the layer)`.
    #[inline(always)]
    fn map(&mut self, from: usize, to: usize, rule: impl Fn(T, usize) -> T) {
        let stride = self.stride;
        let slabs = self.values.chunks_exact_mut(stride * self.extent).zip(self.first_slab..);
        if stride == 1 {
            return slabs.for_each(|(slab, number)| slab[to] = rule(slab[from], number));
        }
        for (slab, number) in slabs {
            slab.copy_within(from * stride..(from + 1) * stride, to * stride);
            for (i, value) in slab[to * stride..][..stride].iter_mut().enumerate() {
                *value = rule(*value, number * stride + i);
            }
        }
    }

    /// Sets the ghost layer `to`, whose mirror image is layer `from`.
    fn reflect(&mut self, from: usize, to: usize, ghost: Ghost) {
        match ghost {
            Ghost::Even => self.map(from, to, |value, _| value),
            Ghost::Odd => self.map(from, to, |value, _| -value),
            Ghost::Given(side) => {
                let given = &side.values[self.block];
                self.map(from, to, |value, i| T::of(2.0 * given[i]) - value)
            }
            Ghost::Linear if from > to => self.extrapolate(to, to + 1, to + 2),
            Ghost::Linear => self.extrapolate(to, to - 1, to - 2),
            Ghost::Constant(value) => self.map(to, to, |_, _| T::of(value)),
            Ghost::Kept => {}
        }
    }

    /// Sets layer `to` to `2 near - far`.
    fn extrapolate(&mut self, to: usize, near: usize, far: usize) {
        let stride = self.stride;
        for slab in self.values.chunks_exact_mut(stride * self.extent) {
            for i in 0..stride {
                slab[to * stride + i] =
                    T::of(2.0) * slab[near * stride + i] - slab[far * stride + i];
            }
        }
    }

    /// Sets the layer that lies on the side itself.
    fn impose(&mut self, layer: usize, ghost: Ghost) {
        match ghost {
            Ghost::Odd => self.map(layer, layer, |_, _| T::default()),
            Ghost::Constant(value) => self.map(layer, layer, |_, _| T::of(value)),
            Ghost::Given(side) => {
                let given = &side.values[self.block];
                self.map(layer, layer, |_, i| T::of(given[i]));
            }
            Ghost::Even | Ghost::Linear | Ghost::Kept => {}
        }
    }
}

impl<const D: usize> Grid<D> {
    /// Fills `depth` ghost layers (at most [`REACH`]), corners included, from the neighbouring
    /// blocks and periodic images. Other sides follow `rule(side, component)`, which also sets
    /// values that lie on the side. Between levels the interpolation is
    /// [conservative](Interpolation::Conservative).
    pub fn fill_ghosts<'a, L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        depth: usize,
        rule: impl Fn(Side, usize) -> Ghost<'a>,
    ) {
        self.fill_ghosts_by(field, depth, Interpolation::Conservative.into(), &rule);
    }

    /// [`Grid::fill_ghosts`] with this way `across` the seams between levels.
    pub fn fill_ghosts_across<'a, L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        depth: usize,
        across: impl Into<Across>,
        rule: impl Fn(Side, usize) -> Ghost<'a>,
    ) {
        self.fill_ghosts_by(field, depth, across.into(), &rule);
    }

    /// Fills the ghosts beyond the sides alone, of a refined grid whose other ghosts are filled.
    pub fn fill_sides<'a, L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        depth: usize,
        rule: &dyn Fn(Side, usize) -> Ghost<'a>,
    ) {
        for block in &self.storage().blocks {
            self.fill_sides_of(block, field, depth, rule);
        }
    }

    pub(crate) fn fill_sides_of<'a, L: Location, T: Real>(
        &self,
        block: &Layout<D>,
        field: &mut Field<L, D, T>,
        depth: usize,
        rule: &dyn Fn(Side, usize) -> Ghost<'a>,
    ) {
        let has_side =
            |axis: usize| block.touches(axis, End::Lower) || block.touches(axis, End::Upper);
        for axis in (0..D).filter(|&axis| has_side(axis) && !self.is_periodic(axis)) {
            for component in 0..components::<L, D>() {
                let ghost = |side: Side| match block.touches(axis, side.end) {
                    true => rule(side, component),
                    false => Ghost::Kept,
                };
                let ends = Ends::Ruled(Side::pair(axis).map(ghost));
                fill_block(block, field, component, axis, depth.min(REACH), ends);
            }
        }
    }

    /// Compiled once for all rules.
    fn fill_ghosts_by<'a, L: Location, T: Real>(
        &self,
        field: &mut Field<L, D, T>,
        depth: usize,
        across: Across,
        rule: &dyn Fn(Side, usize) -> Ghost<'a>,
    ) {
        assert!(field.layout() == self.layout(), "field of another grid");
        if let Some(tiling) = self.tiling() {
            tiling.fill_ghosts(field, depth, across);
            return self.fill_sides(field, depth, rule);
        }
        let depth = depth.min(REACH);
        for axis in 0..D {
            let is_split = self.partition().is_split(axis);
            if is_split {
                self.exchange(field, axis, depth);
            }
            for component in 0..components::<L, D>() {
                let ghost =
                    |side| if self.ends_at(side) { rule(side, component) } else { Ghost::Kept };
                let ends = if self.is_periodic(axis) && !is_split {
                    Ends::Wrapped
                } else {
                    Ends::Ruled(Side::pair(axis).map(ghost))
                };
                fill_block(&self.layout(), field, component, axis, depth, ends);
            }
        }
    }

    /// Fills `depth` ghost layers with no gradient across the sides.
    pub fn mirror<T: Real>(&self, field: &mut CellField<D, T>, depth: usize) {
        self.fill_ghosts(field, depth, |_, _| Ghost::Even);
    }

    /// [`Grid::mirror`] with this interpolation `between` levels.
    pub fn mirror_across<T: Real>(
        &self,
        field: &mut CellField<D, T>,
        depth: usize,
        between: Interpolation,
    ) {
        self.fill_ghosts_across(field, depth, between, |_, _| Ghost::Even);
    }

    /// [`Grid::mirror`] for those ghosts only that a kernel can reach from the box `cells`.
    pub(crate) fn mirror_around<T: Real>(
        &self,
        field: &mut CellField<D, T>,
        depth: usize,
        cells: &[Range<usize>; D],
    ) {
        let (layout, depth) = (self.layout(), depth.min(REACH));
        // The box that a kernel can reach, counted from the first stored layer.
        let lower = cells.each_ref().map(|cells| cells.start + PADDING - REACH);
        let upper: [usize; D] =
            std::array::from_fn(|a| (cells[a].end + PADDING + REACH).min(layout.extent(a)));
        for axis in 0..D {
            if self.partition().is_split(axis) {
                self.exchange(field, axis, depth);
            }
            let wraps = self.is_periodic(axis) && !self.partition().is_split(axis);
            let [below, above] = Side::pair(axis).map(|side| wraps || self.ends_at(side));
            let (first, end, stride) =
                (PADDING, layout.extent(axis) - PADDING, layout.stride(axis));
            // The offsets in memory from which and to which each wanted layer is copied.
            let (mut copies, mut count) = ([[0; 2]; 2 * REACH], 0);
            for k in 0..depth {
                let images =
                    if wraps { [end - 1 - k, first + k] } else { [first + k, end - 1 - k] };
                let wanted = [below && lower[axis] < first, above && upper[axis] > end];
                for side in (0..2).filter(|&side| wanted[side] && !cells[axis].is_empty()) {
                    copies[count] =
                        [images[side], [first - 1 - k, end + k][side]].map(|layer| layer * stride);
                    count += 1;
                }
            }
            // One pass over the cross-section of the box makes all the copies; with none, it is empty.
            let (mut lower, mut upper) = (lower, upper);
            (lower[axis], upper[axis]) = (0, count.min(1));
            let (values, length) = (field.component_mut(0), upper[0] - lower[0]);
            for row in rows(lower, upper) {
                let start: usize = (0..D).map(|a| row[a] * layout.stride(a)).sum();
                for &[from, to] in &copies[..count] {
                    if axis == 0 {
                        values[start + to] = values[start + from];
                    } else {
                        values.copy_within(start + from..start + from + length, start + to);
                    }
                }
            }
        }
    }
}

/// Fills the ghosts of one component of a block at the two `ends` of `axis`.
fn fill_block<L: Location, T: Real, const D: usize>(
    layout: &Layout<D>,
    field: &mut Field<L, D, T>,
    component: usize,
    axis: usize,
    depth: usize,
    ends: Ends,
) {
    let staggered = is_staggered::<L>(component, axis);
    if (depth == 0 && !staggered) || matches!(ends, Ends::Ruled([Ghost::Kept, Ghost::Kept])) {
        return;
    }
    let (stride, extent) = (layout.stride(axis), layout.extent(axis));
    let groups =
        field.component_mut(component)[layout.stored()].chunks_mut(SLABS * stride * extent);
    for (group, values) in groups.enumerate() {
        let (first_slab, block) = (group * SLABS, layout.addressing().block);
        fill_axis(Layers { values, stride, extent, first_slab, block }, depth, staggered, ends);
    }
}

/// Works outwards layer by layer, so that an axis may have fewer cells than ghosts.
fn fill_axis<T: Real>(mut layers: Layers<T>, depth: usize, staggered: bool, ends: Ends) {
    let (first, end) = (PADDING, layers.extent - PADDING);
    let on_side = usize::from(staggered);
    let Ends::Ruled([lower, upper]) = ends else {
        for k in 0..depth + on_side {
            layers.reflect(first + k, end + k, Ghost::Even);
        }
        for k in 1..=depth {
            layers.reflect(end - k, first - k, Ghost::Even);
        }
        return;
    };
    if staggered {
        layers.impose(first, lower);
        layers.impose(end, upper);
    }
    for k in 1..=depth {
        layers.reflect(first + k - 1 + on_side, first - k, lower);
        layers.reflect(end - k, end + k - 1 + on_side, upper);
    }
}
