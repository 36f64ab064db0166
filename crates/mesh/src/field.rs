//! Values on a block of the grid, with its ghost layers.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use ndarray::{Array1, Array2, ArrayView, ArrayViewD, Axis, IxDyn, Slice};

use crate::archive::Archive;
use crate::layout::{Layout, PADDING};
use crate::real::Real;
use crate::site::{AtCell, AtEdge, AtFace, Location, Site, components, is_staggered};
use crate::slices;

/// One value per site of kind `L`.
#[derive(Clone, Debug)]
pub struct Field<L, const D: usize, T = f64> {
    layout: Layout<D>,
    // Invariant: standard order, `components::<L, D>()` rows of `layout.len()` values.
    values: Array2<T>,
    location: PhantomData<L>,
}

/// A scalar at cell centres.
pub type CellField<const D: usize, T = f64> = Field<AtCell, D, T>;
/// A vector of which each face holds the normal component.
pub type FaceField<const D: usize, T = f64> = Field<AtFace, D, T>;
/// A scalar on edges.
pub type EdgeField<const D: usize, T = f64> = Field<AtEdge, D, T>;

impl<L: Location, const D: usize, T: Real> Field<L, D, T> {
    pub(crate) fn zeros(layout: Layout<D>) -> Self {
        let shape = (components::<L, D>(), layout.len());
        let values = zeros_spread_in_cache(shape.0 * shape.1).into_shape_with_order(shape);
        Self { layout, values: values.expect("the length fits the shape"), location: PhantomData }
    }

    pub(crate) fn with_storage(layout: Layout<D>, values: Array2<T>) -> Self {
        assert!(
            values.is_standard_layout() && values.dim() == (components::<L, D>(), layout.len())
        );
        Self { layout, values, location: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn as_ptr(&self) -> *const T {
        self.values.as_ptr()
    }

    /// Only for a field that is being dropped: it breaks the invariant.
    pub(crate) fn take_storage(&mut self) -> Array2<T> {
        std::mem::take(&mut self.values)
    }

    /// Sets every value, ghosts included.
    pub fn set_all(&mut self, value: T) {
        slices::fill(self.values_mut(), value);
    }

    /// Copies every value, ghosts included, from a field on the same grid.
    pub fn copy_from(&mut self, other: &Self) {
        slices::copy(other.values(), self.values_mut());
    }

    /// Shows each component to `archive`, as `name.0`, `name.1` and so on if there are several.
    pub fn archive(&mut self, name: &str, archive: &mut dyn Archive) {
        let count = components::<L, D>();
        for component in 0..count {
            let name = if count == 1 { name.to_owned() } else { format!("{name}.{component}") };
            archive.array(&name, T::values(self.component_mut(component)));
        }
    }

    /// The value at a site, in double precision.
    #[inline(always)]
    pub fn at(&self, site: Site<L, D>) -> f64 {
        self[site].wide()
    }

    /// One component without its ghosts. The view's last axis is the grid's first. On a refined grid
    /// this, [`Field::row`] and [`Field::ghost_row`] see level 0 alone, whose covered cells mean nothing.
    pub fn interior(&self, component: usize) -> ArrayViewD<'_, T> {
        let shape: Vec<usize> = (0..D).rev().map(|axis| self.layout.extent(axis)).collect();
        let mut view =
            ArrayView::from_shape(IxDyn(&shape), &self.component(component)[self.layout.stored()])
                .expect("a component has the layout's shape");
        view.slice_each_axis_inplace(|reversed| {
            let axis = D - 1 - reversed.axis.index();
            let count = self.layout.cells()[axis] + usize::from(is_staggered::<L>(component, axis));
            Slice::from(PADDING..PADDING + count)
        });
        view
    }

    /// The values of one component from `start` along the first axis, through the upper ghosts.
    #[inline(always)]
    pub fn row(&self, component: usize, start: [usize; D]) -> &[T] {
        let count = self.layout.cells()[0] + PADDING - start[0];
        &self.component(component)[self.layout.linear(start)..][..count]
    }

    /// [`Field::row`] from a start that may be a ghost on a lower side.
    #[inline(always)]
    pub fn ghost_row(&self, component: usize, start: [isize; D]) -> &[T] {
        let stored = start.map(|index| PADDING.wrapping_add_signed(index));
        let first: usize = (0..D).map(|axis| stored[axis] * self.layout.stride(axis)).sum();
        &self.component(component)[first..][..self.layout.extent(0) - stored[0]]
    }

    #[inline(always)]
    pub(crate) fn layout(&self) -> Layout<D> {
        self.layout
    }

    #[inline(always)]
    pub(crate) fn component(&self, component: usize) -> &[T] {
        let all = self.values.as_slice().expect("fields are contiguous");
        &all[component * self.layout.len()..][..self.layout.len()]
    }

    pub(crate) fn component_mut(&mut self, component: usize) -> &mut [T] {
        let len = self.layout.len();
        &mut self.values_mut()[component * len..][..len]
    }

    pub(crate) fn values(&self) -> &[T] {
        self.values.as_slice().expect("fields are contiguous")
    }

    pub(crate) fn values_mut(&mut self) -> &mut [T] {
        self.values.as_slice_mut().expect("fields are contiguous")
    }
}

/// Zeros whose first cell starts a cache line. Large allocations all begin at the same place in a
/// page, so the fields of a kernel would compete for the same few cache sets; each is therefore
/// moved by a number of lines that depends on its address.
fn zeros_spread_in_cache<T: Real>(len: usize) -> Array1<T> {
    const LINE: usize = 64;
    const PAGE: usize = 4096;
    /// 2^32 over the golden ratio, which scatters consecutive numbers (Fibonacci hashing).
    const SCATTER: usize = 0x9e37_79b9;
    let spare = if len * size_of::<T>() > 8 * PAGE { PAGE } else { LINE };
    let storage = Array1::from_vec(vec![T::default(); len + spare / size_of::<T>()]);
    let first_cell = storage.as_ptr().addr() + PADDING * size_of::<T>();
    let wanted = LINE * ((first_cell / PAGE).wrapping_mul(SCATTER) >> 20);
    let start = wanted.wrapping_sub(first_cell) % spare / size_of::<T>();
    storage.slice_axis_move(Axis(0), Slice::from(start..start + len))
}

impl<L: Location, const D: usize, T: Real> Index<Site<L, D>> for Field<L, D, T> {
    type Output = T;

    #[inline(always)]
    #[allow(unsafe_code)]
    fn index(&self, site: Site<L, D>) -> &T {
        let position = site.position_in_field(self.layout.len());
        // SAFETY: `position_in_field` returns less than components times `layout.len()`, which
        // is the length of `values`. Its checks do not vary along a row, so unlike a check of
        // `position` they leave the loop free to vectorise.
        unsafe { &*self.values.as_ptr().add(position) }
    }
}

impl<L: Location, const D: usize, T: Real> IndexMut<Site<L, D>> for Field<L, D, T> {
    #[inline]
    #[allow(unsafe_code)]
    fn index_mut(&mut self, site: Site<L, D>) -> &mut T {
        let position = site.position_in_field(self.layout.len());
        // SAFETY: as in `index`.
        unsafe { &mut *self.values.as_mut_ptr().add(position) }
    }
}
