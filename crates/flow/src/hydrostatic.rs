//! The hydrostatic pressure of the far field.
//!
//! The solver works with the pressure less this one, so a far field at rest needs no force. The far
//! field is the fluid that stands at the open sides at t = 0, layer by layer; a closed domain has none.

use tensio_discretization::dot;
use tensio_mesh::{Cell, Face, Grid, Layer, Levels, Profile, Side, kernel, sum_axes};
use tensio_phasefield::{Interface, Phase};

use crate::mixture::Mixture;
use crate::pressure_jump::distance_normal;

/// Layers whose densities differ by less than this share of the fluids' contrast are alike.
const ALIKE: f64 = 1e-6;

/// The layers along one axis, on the finest level at t = 0.
#[derive(Clone, Debug)]
struct Column {
    level: usize,
    /// At the faces, over the reference density.
    density: Vec<f64>,
    /// At the cells, for a gravity of 1. It is zero at the top.
    head: Vec<f64>,
    /// The head of one layer of the reference density.
    weight: f64,
}

impl Column {
    /// The head at the centre of a layer of any level. It is linear between the column's own cells.
    fn head_at(&self, layer: Layer) -> f64 {
        let last = self.head.len() - 1;
        if layer.level == self.level {
            return self.head[layer.index.clamp(0, last as isize) as usize];
        }
        let place = (layer.index as f64 + 0.5) * self.layers_per_cell(layer) - 0.5;
        let above = (place.ceil() as usize).min(last);
        self.head[above] - (above as f64 - place) * self.weight * self.density[above]
    }

    /// The mean density between the centres of a layer and of the one below.
    fn density_at(&self, layer: Layer) -> f64 {
        let (width, last) = (self.layers_per_cell(layer), self.density.len() as isize - 1);
        let [from, to] = [-0.5, 0.5].map(|half| (layer.index as f64 + half) * width + 0.5);
        let at = |face: isize| self.density[face.clamp(0, last) as usize];
        let (first, end) = (from.floor() as isize, to.ceil() as isize);
        let share = |face: isize| (to.min(face as f64 + 1.0) - from.max(face as f64)) / width;
        at(first) + (first..end).map(|face| share(face) * (at(face) - at(first))).sum::<f64>()
    }

    fn layers_per_cell(&self, layer: Layer) -> f64 {
        2f64.powi(self.level as i32 - layer.level as i32)
    }
}

/// A stack of layers along each axis.
#[derive(Clone, Debug)]
pub(crate) struct Hydrostatic<const D: usize> {
    columns: [Column; D],
    /// The columns' tables for the present grid.
    density: [Profile; D],
    head: [Profile; D],
    /// The grid's lower corner at t = 0.
    origin: [f64; D],
    /// Per axis, the density of the fluid that a moving grid passes through.
    ambient: [f64; D],
}

impl<const D: usize> Hydrostatic<D> {
    /// The mean far field of these sides.
    pub(crate) fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        mixture: &Mixture<D>,
        sides: &[Side],
    ) -> Self {
        // Without a far field the columns are empty, and as well coarse.
        let level = if sides.is_empty() { 0 } else { grid.levels().map_or(0, Levels::finest) };
        let weight = mixture.reference.density * grid.spacing() * 0.5f64.powi(level as i32);
        let columns: [Column; D] = std::array::from_fn(|axis| {
            let density = column(grid, interface, mixture, sides, axis, level);
            let mut rise = vec![0.5 * weight * density[0]];
            for density in &density[1..] {
                rise.push(rise[rise.len() - 1] + weight * density);
            }
            let total = rise[density.len() - 1] - 0.5 * weight * density[density.len() - 1];
            let top = if mixture.fluids.gravity[axis] < 0.0 { total } else { 0.0 };
            Column { level, density, head: rise.iter().map(|rise| rise - top).collect(), weight }
        });
        let ambient =
            columns.each_ref().map(|column| mixture.reference.density * column.density[0]);
        let [density, head] = tables(grid, &columns);
        Self { columns, density, head, origin: grid.lower(), ambient }
    }

    pub(crate) fn regrid(&mut self, grid: &Grid<D>) {
        [self.density, self.head] = tables(grid, &self.columns);
    }

    #[inline(always)]
    pub(crate) fn density(&self, f: Face<D>) -> f64 {
        self.density[f.axis()].at(f.axis(), f)
    }

    /// The pressure that a gravity of 1 along `axis` gives.
    #[inline(always)]
    pub(crate) fn head(&self, axis: usize, c: Cell<D>) -> f64 {
        self.head[axis].at(axis, c)
    }

    /// The hydrostatic pressure in a cell. While the grid moves, the height at which it is zero stays
    /// fixed in the laboratory, as it does for a reservoir's pressure.
    #[inline(always)]
    pub(crate) fn pressure(&self, grid: &Grid<D>, gravity: [f64; D], c: Cell<D>) -> f64 {
        sum_axes::<D, f64>(kernel!(|axis: usize| {
            let travel = grid.lower()[axis] - self.origin[axis];
            gravity[axis] * (self.head(axis, c) + self.ambient[axis] * travel)
        }))
    }
}

fn tables<const D: usize>(grid: &Grid<D>, columns: &[Column; D]) -> [[Profile; D]; 2] {
    [Column::density_at, Column::head_at].map(|value| {
        std::array::from_fn(|axis| {
            Profile::of_layers(grid, axis, |layer| value(&columns[axis], layer))
        })
    })
}

/// The far field's density at each face of `level` along `axis`: the mean beside those of `sides` that run
/// along that axis, or if there are none, what lies between those across it.
fn column<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    mixture: &Mixture<D>,
    sides: &[Side],
    axis: usize,
    level: usize,
) -> Vec<f64> {
    // Rounded as the mixture's own densities are, so that the two weights cancel exactly.
    let density = |fluid: Phase| f64::from(mixture.density_law()(fluid.phi()) as f32);
    let along = || sides.iter().copied().filter(|side| side.axis != axis);
    let everywhere = || layers(grid, mixture, grid.cells().sites().map(|c| (c, None)), axis, level);
    if along().next().is_some() {
        let beside = |side: Side| {
            let known = move |number: usize| interface.fluid_beyond(side, number).map(density);
            let open = grid.faces_on(side).enumerate().filter(|&(_, f)| grid.is_open(f));
            open.map(move |(n, f)| (side.cell(f, 0), known(n)))
        };
        let means = layers(grid, mixture, along().flat_map(beside), axis, level);
        return if grid.solids().is_some() { fill_gaps(means, &everywhere()) } else { means };
    }
    let count = (grid.domain_counts()[axis] << level) + 1;
    if sides.is_empty() {
        return vec![0.0; count];
    }
    if let [side] = sides
        && let Some(fluid) = interface.beyond(*side).ambient()
    {
        return vec![density(fluid); count];
    }
    let mut means = fill_gaps(everywhere(), &[]);
    // If an end cuts a drop or a thread, the far field there is the fluid around it.
    let [lower, upper] = Side::pair(axis).map(|side| interface.beyond(side).ambient());
    let [first, last] = [lower.map_or(means[0], density), upper.map_or(means[count - 1], density)];
    if let [side] = sides {
        return vec![if side.outward() < 0.0 { first } else { last }; count];
    }
    // If the two ends hold different fluids, a surface lies between them. It is where the layers
    // first pass from one to the other; drops and bubbles elsewhere are no part of the far field.
    let contrast = (density(Phase::Inner) - density(Phase::Outer)).abs();
    let is_like = |mean: f64, end: f64| (mean - end).abs() <= ALIKE * contrast;
    if (last - first).abs() < 0.5 * contrast {
        return vec![0.5 * (first + last); count];
    }
    let above = means.iter().position(|&mean| is_like(mean, last)).unwrap_or(count - 1);
    let below = means[..above].iter().rposition(|&mean| is_like(mean, first)).unwrap_or(0);
    means[..below].fill(first);
    means[above..].fill(last);
    means
}

/// For each layer of faces of `level` along `axis`, the mean density on the faces of `cells`. A cell may come with
/// a density that is known to lie beyond it.
fn layers<const D: usize>(
    grid: &Grid<D>,
    mixture: &Mixture<D>,
    cells: impl Iterator<Item = (Cell<D>, Option<f64>)>,
    axis: usize,
    level: usize,
) -> Vec<f64> {
    let mut sums = vec![[0.0; 2]; (grid.domain_counts()[axis] << level) + 1];
    for (cell, known) in cells {
        let (weight, spanned) = (grid.area_weight(cell), 1 << (level - grid.level(cell)));
        // Each half of the cell counts towards the nearest faces.
        for half in 0..2 * spanned {
            let face = if half < spanned { cell.lower(axis) } else { cell.upper(axis) };
            let layer = grid.domain_index(cell, axis) as usize * spanned + half.div_ceil(2);
            let [mass, volume] = &mut sums[layer];
            let density = known.unwrap_or(mixture.density.at(face));
            let weight = weight * grid.apertures().at(face);
            (*mass, *volume) = (*mass + weight * density, *volume + weight);
        }
    }
    grid.team().total_each(sums.as_flattened_mut());
    sums.iter().map(|[mass, volume]| mass / volume).collect()
}

/// Fills the layers that lie wholly in solids, and are not a number. Between equal layers they are the same. Between
/// two fluids they hide a surface, which lies where it does `elsewhere`.
fn fill_gaps(mut layers: Vec<f64>, elsewhere: &[f64]) -> Vec<f64> {
    while let Some(first) = layers.iter().position(|density| density.is_nan()) {
        let end = first + layers[first..].iter().take_while(|density| density.is_nan()).count();
        let (below, above) =
            (first.checked_sub(1).map(|last| layers[last]), layers.get(end).copied());
        let [below, above] =
            [below.or(above), above.or(below)].map(|density| density.unwrap_or(0.0));
        for (number, layer) in layers.iter_mut().enumerate().take(end).skip(first) {
            let seen = elsewhere.get(number).filter(|density| !density.is_nan());
            *layer = seen.map_or(below, |seen| seen.clamp(below.min(above), below.max(above)));
        }
    }
    layers
}

/// The pressure in cell `c` that reduced gravity adds within the density's step, on a level interface:
/// the integral of `(rho_in - rho_out) psi g . n dH`.
///
/// An open side must impose it too, for the interface where it lies now. It is a suction in the nearly
/// empty cells just above a water surface. If the side did not match it, a rising surface would draw in
/// more water.
pub(crate) fn reduced_gravity_pressure<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    buoyancy: [f64; D],
    c: Cell<D>,
) -> f64 {
    if buoyancy == [0.0; D] {
        return 0.0;
    }
    let (thickness, psi, h) = (interface.grading().at(c), interface.psi()[c], grid.cell_size(c));
    if psi.abs() > 2.0 * thickness.cahn() + h {
        return 0.0;
    }
    let weight = dot(buoyancy, distance_normal(grid, interface.psi(), c));
    // The integral is a sum over the faces from the outer fluid to the cell, so that it matches the
    // discrete momentum equation. H varies only within 2 Cn of the interface.
    let face = |below: i32| {
        let upper = psi - f64::from(below) * h;
        (upper - 0.5 * h) * (thickness.density_step(upper) - thickness.density_step(upper - h))
    };
    let faces = ((psi + 2.0 * thickness.cahn()) / h).ceil() as i32;
    weight * (0..faces).map(face).sum::<f64>()
}
