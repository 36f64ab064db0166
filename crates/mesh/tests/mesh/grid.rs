//! The grid's metric, and the grids that are refused.

use std::f64::consts::PI;

use tensio_mesh::BoundaryKind::{self, Axis, Periodic, Wall};
use tensio_mesh::Geometry::{Axisymmetric, Cartesian3d, Planar};
use tensio_mesh::{CellField, Colour, FaceField, Grid, GridError};

use crate::{revolved_grid, unit_grid};

#[test]
fn impossible_grids_are_refused() {
    let error = |geometry, x: f64, spacing, cells, [left, right]: [BoundaryKind; 2]| {
        let kinds = [[left, right], [Wall; 2]];
        Grid::new(geometry, [x, 0.0], spacing, cells, |s| {
            kinds[s.axis][usize::from(s.outward() > 0.0)]
        })
        .err()
    };
    assert_eq!(error(Planar, 0.0, 1.0, [4, 4], [Wall; 2]), None);
    assert_eq!(error(Axisymmetric, 1.0, 1.0, [4, 4], [Wall; 2]), None);
    let dimensions = GridError::Dimensions(Cartesian3d, 2);
    assert_eq!(error(Cartesian3d, 0.0, 1.0, [4, 4], [Wall; 2]), Some(dimensions));
    for (x, spacing) in [(0.0, 0.0), (0.0, -1.0), (0.0, f64::NAN), (f64::INFINITY, 1.0)] {
        assert_eq!(error(Planar, x, spacing, [4, 4], [Wall; 2]), Some(GridError::Extent));
    }
    for cells in [[0, 4], [usize::MAX, 4], [1 << 31, 1 << 31]] {
        assert_eq!(error(Planar, 0.0, 1.0, cells, [Wall; 2]), Some(GridError::Cells));
    }
    let unpaired = GridError::UnpairedPeriodic(0);
    assert_eq!(error(Planar, 0.0, 1.0, [4, 4], [Periodic, Wall]), Some(unpaired));
    for (geometry, x, sides) in [
        (Planar, 0.0, [Axis, Wall]),
        (Axisymmetric, 0.0, [Wall, Wall]),
        (Axisymmetric, 0.0, [Axis, Axis]),
        (Axisymmetric, 1.0, [Axis, Wall]),
        (Axisymmetric, -1.0, [Wall, Wall]),
        (Axisymmetric, 1.0, [Periodic, Periodic]),
    ] {
        assert_eq!(error(geometry, x, 1.0, [4, 4], sides), Some(GridError::Axis));
    }
}

#[test]
fn integrals_give_the_volume_of_the_domain() {
    fn volume<const D: usize>(grid: &Grid<D>) -> f64 {
        grid.integral(&CellField::sampled(grid, |_| 1.0))
    }
    assert_eq!(volume(&unit_grid([3, 5], [Wall; 2])), 15.0);
    assert_eq!(volume(&unit_grid([3, 5, 7], [Wall; 3])), 105.0);
    assert!((volume(&revolved_grid(0.25, [8, 12])) - 12.0 * PI).abs() < 1e-12);
    let ring = Grid::new(Axisymmetric, [1.0, 0.0], 0.25, [4, 4], |_| Wall).unwrap();
    assert!((volume(&ring) - 3.0 * PI).abs() < 1e-12);
}

#[test]
fn the_outflow_of_the_position_vector_is_three_volumes() {
    let grid = revolved_grid(0.25, [8, 12]);
    let outflow = grid.outflow(grid.faces(), |f| grid.position(f)[f.axis()]);
    assert!((outflow - 36.0 * PI).abs() < 1e-12);
    let grid = unit_grid([3, 5, 7], [Wall; 3]);
    assert_eq!(grid.outflow(grid.faces(), |f| grid.position(f)[f.axis()] + 1.0), 315.0);
}

#[test]
fn points_wrap_along_periodic_axes_only() {
    let grid = unit_grid([8, 4], [Periodic, Wall]);
    assert_eq!(grid.wrap([-17.0, 9.0]), [7.0, 9.0]);
    assert_eq!(grid.nearest_image([7.0, 3.5], [1.0, 0.0]), [-1.0, 3.5]);
}

#[test]
fn the_colours_form_a_chequerboard() {
    let grid = unit_grid([5, 4, 3], [Wall; 3]);
    for c in grid.cells().sites() {
        let red = f64::from((c.index(0) + c.index(1) + c.index(2)) % 2 == 0);
        assert_eq!(grid.has_colour::<f64>(c, Colour::Red), red);
        assert_eq!(grid.has_colour::<f64>(c, Colour::Black), 1.0 - red);
    }
}

#[test]
fn the_interior_view_has_the_first_axis_last() {
    let grid = unit_grid([3, 2], [Wall; 2]);
    let u = FaceField::sampled(&grid, |_, [x, y]| 10.0 * y + x);
    assert_eq!(u.interior(0).shape(), [2, 4]);
    assert_eq!(u.interior(1).shape(), [3, 3]);
    assert_eq!(u.interior(0)[[1, 3]], 18.0);
}

#[test]
#[should_panic(expected = "beyond the ghost layers")]
fn a_stencil_cannot_read_beyond_the_ghosts() {
    let grid = unit_grid([4, 4], [Wall; 2]);
    std::hint::black_box(CellField::<2>::new(&grid)[grid.cell([0, 0]).shift(1, -5)]);
}
