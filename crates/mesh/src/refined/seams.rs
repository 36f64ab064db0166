//! The faces on which fine cells meet a coarse one.
//!
//! A kernel computes a flux on both sides of such a seam, each from its own ghosts, and the two results
//! differ slightly. What is conserved must take the fine one on both sides.

use rayon::prelude::*;

use super::routes::Routes;
use super::seam_plan::Seam;
use crate::boundary::Side;
use crate::cell_box::CellBox;
use crate::end::End;
use crate::field::FaceField;
use crate::grid::Grid;
use crate::kernel;
use crate::real::Real;
use crate::site::{Cell, Face, Site};

/// Threads share a list of more seams than this. Chosen.
const THREADED: usize = 1024;

/// For each seam whose coarse side this rank has, a sum for each of its coarse faces.
#[derive(Default)]
struct Sums<const D: usize> {
    /// In the order of the local routes.
    local: Vec<[f64; 4]>,
    received: Vec<(Seam<D>, [f64; 4])>,
}

/// A face on a seam, on one of its two levels.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SeamFace<const D: usize> {
    /// The face.
    pub face: Face<D>,
    /// Which side of its leaf it is.
    pub side: Side,
}

impl<const D: usize> SeamFace<D> {
    /// The leaf cell that has the face.
    #[inline(always)]
    pub fn leaf(self) -> Cell<D> {
        self.side.cell(self.face, 0)
    }

    /// The ghost beyond it.
    #[inline(always)]
    pub fn ghost(self) -> Cell<D> {
        self.side.cell(self.face, -1)
    }
}

/// The seams of a grid, or those of a band. A uniform grid has none.
#[derive(Clone, Copy, Debug)]
pub struct Seams<'a, const D: usize> {
    routes: Option<&'a Routes<Seam<D>>>,
    /// The grids of the fine and of the coarse faces: the same one, except in a multigrid.
    fine: &'a Grid<D>,
    coarse: &'a Grid<D>,
}

impl<const D: usize> Grid<D> {
    /// All seams between its levels.
    pub fn seams(&self) -> Seams<'_, D> {
        Seams::new(self.tiling().map(|tiling| &tiling.seams), self, self)
    }
}

impl<'a, const D: usize> Seams<'a, D> {
    pub(crate) fn new(
        routes: Option<&'a Routes<Seam<D>>>,
        fine: &'a Grid<D>,
        coarse: &'a Grid<D>,
    ) -> Self {
        Self { routes, fine, coarse }
    }

    /// Visits this rank's fine faces.
    pub fn each_fine(self, mut visit: impl FnMut(SeamFace<D>)) {
        for seam in self.routes.into_iter().flat_map(Routes::outgoing) {
            each_face(self.fine, seam.fine, seam.side, kernel!(|_, face| visit(face)));
        }
    }

    /// Visits this rank's coarse faces.
    pub fn each_coarse(self, mut visit: impl FnMut(SeamFace<D>)) {
        for seam in self.routes.into_iter().flat_map(Routes::incoming) {
            each_face(
                self.coarse,
                seam.coarse,
                opposite(seam.side),
                kernel!(|_, face| visit(face)),
            );
        }
    }

    /// Hands each coarse face the sum of `amount` over its fine ones. All ranks must call it. Wrap both
    /// closures like [kernels](crate::kernel!).
    pub fn add_up(
        self,
        amount: impl Fn(SeamFace<D>) -> f64 + Sync,
        receive: impl FnMut(SeamFace<D>, f64),
    ) {
        self.hand_over(self.sum_fine(amount), receive);
    }

    /// Hands each coarse face the mean of `value` over its fine ones, by area.
    pub fn average(
        self,
        value: impl Fn(SeamFace<D>) -> f64 + Sync,
        receive: impl FnMut(SeamFace<D>, f64),
    ) {
        self.hand_over_means(self.integrate_fine(value), receive);
    }

    /// Sets each coarse face of `flux` to the mean of its fine ones.
    pub fn match_fluxes<T: Real>(self, flux: &mut FaceField<D, T>) {
        self.match_where(flux, kernel!(|_| true));
    }

    /// The same for the coarse faces that are `wanted`.
    pub fn match_where<T: Real>(
        self,
        field: &mut FaceField<D, T>,
        wanted: impl Fn(SeamFace<D>) -> bool,
    ) {
        let integrals = self.integrate_fine(kernel!(|seam| field.at(seam.face)));
        self.hand_over_means(
            integrals,
            kernel!(|seam, mean| if wanted(seam) {
                field[seam.face] = T::of(mean);
            }),
        );
    }

    fn integrate_fine(self, value: impl Fn(SeamFace<D>) -> f64 + Sync) -> Sums<D> {
        self.sum_fine(kernel!(|seam: SeamFace<D>| self.fine.area_weight(seam.face) * value(seam)))
    }

    fn hand_over_means(self, integrals: Sums<D>, mut receive: impl FnMut(SeamFace<D>, f64)) {
        let area = kernel!(|seam: SeamFace<D>| self.coarse.area_weight(seam.face));
        self.hand_over(integrals, kernel!(|seam, sum| receive(seam, sum / area(seam))));
    }

    fn sum_fine(self, amount: impl Fn(SeamFace<D>) -> f64 + Sync) -> Sums<D> {
        self.gather(&|seam| {
            let mut sums = [0.0; 4];
            let add =
                kernel!(|[i, j]: [usize; 2], face| sums[(i / 2 + j / 2 * 2) % 4] += amount(face));
            each_face(self.fine, seam.fine, seam.side, add);
            sums
        })
    }

    /// Takes what `collect` finds on the fine side of each seam to the rank of its coarse side.
    fn gather(self, collect: &(dyn Fn(&Seam<D>) -> [f64; 4] + Sync)) -> Sums<D> {
        let Some(routes) = self.routes else { return Sums::default() };
        let local = match routes.local.len() > THREADED && rayon::current_num_threads() > 1 {
            true => routes.local.par_iter().with_min_len(THREADED / 2).map(collect).collect(),
            false => routes.local.iter().map(collect).collect(),
        };
        let (count, mut received) = (1 << (D - 1), Vec::new());
        routes.exchange(
            self.fine.team(),
            &|_| count,
            &mut |seam, message| message.extend(&collect(seam)[..count]),
            &mut |seam, sums| received.push((*seam, std::array::from_fn(|k| sums[k % count]))),
        );
        Sums { local, received }
    }

    fn hand_over(self, sums: Sums<D>, mut receive: impl FnMut(SeamFace<D>, f64)) {
        let local = self.routes.into_iter().flat_map(|routes| &routes.local).zip(&sums.local);
        for (seam, sums) in local.chain(sums.received.iter().map(|(seam, sums)| (seam, sums))) {
            let deliver = kernel!(|[i, j]: [usize; 2], face| receive(face, sums[i + 2 * j]));
            each_face(self.coarse, seam.coarse, opposite(seam.side), deliver);
        }
    }

    /// Tells `correct` what must be added to `-div flux` in each coarse cell beside a seam, for the cell to
    /// gain exactly what the fine ones lose (Berger & Colella 1989).
    pub fn reflux(
        self,
        flux: &(dyn Fn(Face<D>) -> f64 + Sync),
        correct: &mut dyn FnMut(Cell<D>, f64),
    ) {
        let grid = self.coarse;
        self.average(
            |seam| flux(seam.face),
            |seam, fine| {
                let per_volume =
                    grid.area_weight(seam.face) * grid.inverse_weight::<f64, _>(seam.leaf());
                let excess = seam.side.outward() * (flux(seam.face) - fine);
                correct(seam.leaf(), excess * per_volume / grid.spacing());
            },
        );
    }
}

fn opposite(side: Side) -> Side {
    Side::pair(side.axis)[usize::from(side.end == End::Lower)]
}

/// Visits a box of faces, each with its place along the other axes.
#[inline(always)]
fn each_face<const D: usize>(
    grid: &Grid<D>,
    CellBox { block, lower, upper }: CellBox<D>,
    side: Side,
    mut visit: impl FnMut([usize; 2], SeamFace<D>),
) {
    let layout = &grid.storage().blocks[block];
    side.unrolled::<D>(kernel!(|side: Side| {
        let (one, other) = ((side.axis + 1) % D, (side.axis + 2) % D);
        for j in 0..upper[other] - lower[other] {
            for i in 0..upper[one] - lower[one] {
                let mut index = lower;
                index[one] += i;
                index[other] += j;
                visit([i, j], SeamFace { face: Site::row(*layout, side.axis, index, 1)(0), side });
            }
        }
    }));
}
