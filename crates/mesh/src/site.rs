//! Cells, faces and edges, and the steps from one to its neighbours.
//!
//! Face `i` along an axis is the lower face of cell `i`, and an edge takes the index of the
//! cell at whose lower corner it lies.

use std::marker::PhantomData;

use crate::layout::{Addressing, Layout, PADDING, REACH};
use crate::real::Real;

/// Where on the staggered grid a value lives.
pub trait Location: Copy + Send + Sync + 'static + sealed::Sealed {
    /// Along how many axes the site is moved half a cell from a cell centre.
    const STAGGERED_AXES: usize;
}

mod sealed {
    pub trait Sealed {
        /// The identity. It hides its argument until it is inlined, which is after everything that is
        /// `#[inline(always)]`. As a method with `#[inline]` it is compiled beside each of its callers.
        ///
        /// Without `#[inline]` it lies in another codegen unit, and hides the argument until ThinLTO, the
        /// second of the optimiser's passes. It must then make a call, or rustc would inline it unasked.
        #[cfg_attr(not(thin_lto), inline)]
        fn seen_late<T: Clone>(value: &T) -> T {
            value.clone()
        }
    }
}

macro_rules! location {
    ($(#[$doc:meta])* $name:ident = $axes:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}
        impl sealed::Sealed for $name {}
        impl Location for $name {
            const STAGGERED_AXES: usize = $axes;
        }
    };
}
location!(
    /// Cell centres.
    AtCell = 0
);
location!(
    /// Face centres; one component per axis.
    AtFace = 1
);
location!(
    /// Where faces of two axes meet (the vertices, in 2D); one component per pair of axes.
    AtEdge = 2
);

/// How many sites of kind `L` belong to one cell.
pub(crate) const fn components<L: Location, const D: usize>() -> usize {
    match L::STAGGERED_AXES {
        0 => 1,
        1 => D,
        _ => D * (D - 1) / 2,
    }
}

/// Whether this component of `L` lies between cell centres along `axis`.
#[inline(always)]
pub(crate) fn is_staggered<L: Location>(component: usize, axis: usize) -> bool {
    match L::STAGGERED_AXES {
        0 => false,
        1 => component == axis,
        // Components 0, 1 and 2 join the axes (0, 1), (0, 2) and (1, 2).
        _ => component + axis != 2,
    }
}

/// A place on the grid. Only a field of the same [`Location`] takes it as an index.
#[derive(Clone, Copy, Debug)]
pub struct Site<L, const D: usize> {
    layout: Addressing<D>,
    // Invariant: `origin[axis] <= cells[axis]`, `linear` is its position in its block, and
    // `component < components::<L, D>()`. The offset is kept apart because in a kernel it is a
    // constant, so its check costs nothing.
    origin: [usize; D],
    linear: usize,
    offset: [isize; D],
    component: usize,
    location: PhantomData<L>,
}

/// The centre of a cell.
pub type Cell<const D: usize> = Site<AtCell, D>;
/// The centre of a face.
pub type Face<const D: usize> = Site<AtFace, D>;
/// An edge; in 2D, a vertex.
pub type Edge<const D: usize> = Site<AtEdge, D>;

impl<L: Location, const D: usize> Site<L, D> {
    /// The `count` sites from `start` along the first axis, as a function of their number.
    /// Numbers from `count` on are refused.
    #[inline(always)]
    pub(crate) fn row(
        layout: Layout<D>,
        component: usize,
        start: [usize; D],
        count: usize,
    ) -> impl Fn(usize) -> Self {
        let cells = layout.cells();
        for axis in 0..D {
            assert!(start[axis] <= cells[axis], "site outside the grid");
        }
        assert!(count <= cells[0] + 1 - start[0] && component < components::<L, D>());
        let (first, layout) = (layout.linear(start), layout.addressing());
        #[inline(always)]
        move |number| {
            assert!(number < count);
            let mut origin = start;
            origin[0] += number;
            let (linear, offset, location) = (first + number, [0; D], PhantomData);
            Self { layout, origin, linear, offset, component, location }
        }
    }

    /// The site of a [row](Site::row) again, for a caller that knows its `component`.
    #[inline(always)]
    pub(crate) fn of_component(self, component: usize) -> Self {
        Self { offset: [0; D], ..self.moved_to(component) }
    }

    /// The site of the same kind `steps` cells along `axis`.
    #[inline(always)]
    #[must_use]
    pub fn shift(mut self, axis: usize, steps: isize) -> Self {
        self.offset[axis] = self.offset[axis].wrapping_add(steps);
        self
    }

    /// The site's index along `axis`; the first cell and its lower face are 0.
    #[inline(always)]
    pub fn index(self, axis: usize) -> isize {
        self.origin[axis] as isize + self.offset[axis]
    }

    /// The size of the site's cells over those of level 0: 1 on a uniform grid, and a half for each
    /// level of refinement.
    #[inline(always)]
    pub fn scale(self) -> f64 {
        self.layout.scale
    }

    /// The number of the site's block.
    #[inline(always)]
    pub(crate) fn block(self) -> usize {
        self.layout.block
    }

    /// Whether the site lies between cell centres along `axis`.
    #[inline(always)]
    pub fn is_staggered(self, axis: usize) -> bool {
        is_staggered::<L>(self.component, axis)
    }

    #[inline(always)]
    fn moved_to<M: Location>(self, component: usize) -> Site<M, D> {
        assert!(component < components::<M, D>(), "no such axis");
        let Self { layout, origin, linear, offset, .. } = self;
        Site { layout, origin, linear, offset, component, location: PhantomData }
    }

    /// The site's position in a field with `len` values per component. Always less than
    /// `len * components::<L, D>()`.
    #[inline(always)]
    pub(crate) fn position_in_field(self, len: usize) -> usize {
        assert!(len == self.layout.len, "field of another grid");
        let mut position = self.component * len + self.linear;
        for axis in 0..D {
            let stride = self.layout.stride(axis) as isize;
            position = position.wrapping_add_signed(self.checked_offset(axis) * stride);
        }
        position
    }

    /// The site's position in a table of `len` stored layers along `axis`. Always less than `len`.
    #[inline(always)]
    pub(crate) fn position_along(self, axis: usize, len: usize) -> usize {
        assert!(len == self.layout.table_len, "table of another grid");
        (self.layout.table + self.origin[axis] + PADDING)
            .wrapping_add_signed(self.checked_offset(axis))
    }

    /// Where the first entry of the site's block lies in such a table. Always less than `len`.
    #[inline(always)]
    pub(crate) fn position_of_table(self, len: usize) -> usize {
        assert!(len == self.layout.table_len, "table of another grid");
        self.layout.table
    }

    /// The site's position within its stored row. Always less than the length of a table.
    #[inline(always)]
    pub(crate) fn position_in_row(self, table_len: usize) -> usize {
        self.position_along(0, table_len) - self.layout.table
    }

    #[inline(always)]
    fn checked_offset(self, axis: usize) -> isize {
        assert!(self.offset[axis].unsigned_abs() <= REACH, "stencil beyond the ghost layers");
        self.offset[axis]
    }
}

impl<const D: usize> Cell<D> {
    /// The cell's lower face along `axis`.
    #[inline(always)]
    pub fn lower(self, axis: usize) -> Face<D> {
        self.moved_to(axis)
    }

    /// The cell's upper face along `axis`.
    #[inline(always)]
    pub fn upper(self, axis: usize) -> Face<D> {
        self.shift(axis, 1).lower(axis)
    }
}

impl<const D: usize> Face<D> {
    /// The axis normal to the face.
    #[inline(always)]
    pub fn axis(self) -> usize {
        self.component
    }

    /// The cell on the lower side.
    #[inline(always)]
    pub fn below(self) -> Cell<D> {
        self.above().shift(self.axis(), -1)
    }

    /// The cell on the upper side.
    #[inline(always)]
    pub fn above(self) -> Cell<D> {
        self.moved_to(0)
    }

    /// The face's lower edge along `across`, which is not its own axis.
    #[inline(always)]
    pub fn lower_edge(self, across: usize) -> Edge<D> {
        self.moved_to((self.axis() + across).wrapping_sub(1))
    }

    /// The face's upper edge along `across`, which is not its own axis.
    #[inline(always)]
    pub fn upper_edge(self, across: usize) -> Edge<D> {
        self.shift(across, 1).lower_edge(across)
    }
}

impl<const D: usize> Edge<D> {
    /// The two axes along which the edge lies between cell centres.
    #[inline(always)]
    pub fn axes(self) -> [usize; 2] {
        [self.component / 2, 1 + self.component.div_ceil(2)]
    }

    /// The cell that has this edge at its lower corner.
    #[inline(always)]
    pub fn cell(self) -> Cell<D> {
        self.moved_to(0)
    }
}

/// `term(0) + term(1) + ...` over the `D` axes, unrolled.
#[inline(always)]
pub fn sum_axes<const D: usize, T: Real>(term: impl Fn(usize) -> T) -> T {
    let mut sum = term(0);
    if const { D > 1 } {
        sum = sum + term(1);
    }
    if const { D > 2 } {
        sum = sum + term(2);
    }
    sum
}

/// `[entry(0), entry(1), ...]` over the `D` axes, unrolled.
#[inline(always)]
pub fn per_axis<const D: usize, T: Copy>(entry: impl Fn(usize) -> T) -> [T; D] {
    let mut entries = [entry(0); D];
    if const { D > 1 } {
        entries[1] = entry(1);
    }
    if const { D > 2 } {
        entries[2] = entry(2);
    }
    entries
}
