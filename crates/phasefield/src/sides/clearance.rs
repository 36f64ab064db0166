//! A weight that is 1 inside the domain, and falls to 0 beside each side whose ghosts are no mirror
//! image: the open ones, and those with a contact angle or a pinned line.

use tensio_mesh::{Grid, Location, Profile, Side, Site, kernel, per_axis};

/// The clearance rises from 0 to 1 between these distances from such a side, in cells. Chosen.
const RISING: [f64; 2] = [1.0, 3.0];

/// One factor per axis, tabulated at the cell centres and at the faces.
#[derive(Clone, Debug)]
pub(crate) struct Clearance<const D: usize>([[Profile; 2]; D]);

impl<const D: usize> Clearance<D> {
    pub(crate) fn new(grid: &Grid<D>, has_contact: impl Fn(Side) -> bool) -> Self {
        let [near, far] = RISING;
        let profile = |axis: usize, shift: f64| {
            Profile::of_layers(grid, axis, |layer| {
                let place = layer.index as f64 + shift;
                let gaps = [place, layer.count as f64 - place];
                let sides =
                    Side::pair(axis).into_iter().zip(gaps).filter(|&(side, _)| has_contact(side));
                sides.map(|(_, gap)| (gap - near) / (far - near)).fold(1.0, f64::min).max(0.0)
            })
        };
        Self(std::array::from_fn(|axis| [profile(axis, 0.5), profile(axis, 0.0)]))
    }

    #[inline(always)]
    pub(crate) fn at<L: Location>(&self, site: Site<L, D>) -> f64 {
        let along: [f64; D] =
            per_axis(kernel!(|a: usize| self.0[a][usize::from(site.is_staggered(a))].at(a, site)));
        along[0] * along[1] * if D == 3 { along[D - 1] } else { 1.0 }
    }
}
