//! Fields and contours as NumPy arrays.

use numpy::ndarray::{Array1, Array2};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayDyn};
use pyo3::prelude::*;
use tensio::{Connectivity, Contour, ContourPoint, Fields};

type Vector<'py> = Bound<'py, PyArray1<f64>>;

#[derive(IntoPyObject)]
pub(crate) struct FieldArrays<'py> {
    time: f64,
    coordinates: Vec<Vector<'py>>,
    arrays: Vec<(&'static str, Bound<'py, PyArrayDyn<f64>>)>,
}

impl<'py> FieldArrays<'py> {
    /// NumPy takes over the fields' memory.
    pub(crate) fn new(py: Python<'py>, time: f64, fields: Fields) -> Self {
        let centres = |axis: &Array1<f64>| axis.clone().into_pyarray(py);
        Self {
            time,
            coordinates: fields.coordinates().iter().map(centres).collect(),
            arrays: fields.into_arrays().map(|(name, all)| (name, all.into_pyarray(py))).collect(),
        }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct ContourArrays<'py> {
    time: f64,
    points: Bound<'py, PyArray2<f64>>,
    gamma: Vector<'py>,
    sigma: Vector<'py>,
    /// The first point of each, and the one after its last.
    curves: Vec<(usize, usize)>,
    triangles: Bound<'py, PyArray2<i64>>,
}

impl<'py> ContourArrays<'py> {
    pub(crate) fn new(py: Python<'py>, time: f64, contour: Contour) -> Self {
        let Contour { points, connectivity } = contour;
        let (axes, curves, triangles) = match connectivity {
            Connectivity::Curves(curves) => (2, curves, Vec::new()),
            Connectivity::Triangles(triangles) => (3, Vec::new(), triangles),
        };
        let column =
            |value: fn(&ContourPoint) -> f64| PyArray1::from_iter(py, points.iter().map(value));
        let positions = Array2::from_shape_fn((points.len(), axes), |(i, a)| points[i].position[a]);
        let corners = Array2::from_shape_fn((triangles.len(), 3), |(i, c)| triangles[i][c] as i64);
        // As in the snapshots, a single point is no curve.
        let curves = curves.into_iter().filter(|curve| curve.len() > 1);
        Self {
            time,
            points: positions.into_pyarray(py),
            gamma: column(|point| point.gamma),
            sigma: column(|point| point.sigma),
            curves: curves.map(|curve| (curve.start, curve.end)).collect(),
            triangles: corners.into_pyarray(py),
        }
    }
}
