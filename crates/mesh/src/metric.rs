//! Volumes and areas: the weights that make a planar stencil an axisymmetric one.

use std::f64::consts::TAU;

use crate::boundary::Side;
use crate::field::CellField;
use crate::geometry::Geometry;
use crate::grid::Grid;
use crate::kernel;
use crate::real::Real;
use crate::region::Region;
use crate::site::{AtFace, Face, Location, Site};

impl<const D: usize> Grid<D> {
    /// The metric weight. A cell's volume is its weight times [`Grid::unit_volume`], and a face's
    /// area is that over h. On a uniform grid it is r/h when axisymmetric, else 1.
    #[inline(always)]
    pub fn weight<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        let table = &self.radial(site).weight;
        if D == 3 { table.of_block(site) } else { table.at(0, site) }
    }

    /// One over [`Grid::weight`]; zero on the axis.
    #[inline(always)]
    pub fn inverse_weight<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        let table = &self.radial(site).inverse_weight;
        if D == 3 { table.of_block(site) } else { table.at(0, site) }
    }

    /// The weight of an area: a face's is this times [`Grid::unit_volume`] over [`Grid::spacing`].
    #[inline(always)]
    pub fn area_weight<L: Location>(&self, site: Site<L, D>) -> f64 {
        self.weight::<f64, _>(site) * site.scale().recip()
    }

    /// The weight of an area over a cell's length, with which a difference drives a diffusive flux.
    #[inline(always)]
    pub fn conduction_weight<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        self.weight::<T, _>(site) * T::of((site.scale() * site.scale()).recip())
    }

    /// The factor of the hoop terms: h/r when axisymmetric, else zero; zero on the axis.
    #[inline(always)]
    pub fn hoop<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        if D == 3 { T::of(0.0) } else { self.radial(site).hoop.at(0, site) }
    }

    /// The volume of a cell of weight 1.
    pub fn unit_volume(&self) -> f64 {
        let revolution =
            if self.geometry() == Geometry::Axisymmetric { TAU * self.spacing() } else { 1.0 };
        revolution * self.spacing().powi(D as i32)
    }

    /// The integral of a field over the domain.
    pub fn integral(&self, field: &CellField<D>) -> f64 {
        self.unit_volume() * self.cells().sum(kernel!(|c| self.weight::<f64, _>(c) * field[c]))
    }

    /// The net amount that `flux` carries out of the domain, per unit time, through those of
    /// `faces` that lie on a side that is not periodic.
    pub fn outflow(&self, faces: &Region<AtFace, D>, flux: impl Fn(Face<D>) -> f64) -> f64 {
        let mut total = 0.0;
        for side in Side::all(D).filter(|&side| self.ends_at(side)) {
            side.unrolled::<D>(kernel!(|side: Side| {
                let add = kernel!(|face: Face<D>| {
                    total += side.outward() * self.area_weight(face) * flux(face);
                });
                faces.each_on_side(side, add);
            }));
        }
        self.team().total(total) * self.unit_volume() / self.spacing()
    }
}
