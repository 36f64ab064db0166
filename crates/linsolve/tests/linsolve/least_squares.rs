//! Dense fits.

use ndarray::{Array1, Array2, array};
use tensio_linsolve::least_squares;

#[test]
fn a_polynomial_is_recovered_from_enough_points() {
    let coefficients = array![0.5, -2.0, 3.0, 1.0];
    for rows in [4, 11] {
        let powers =
            Array2::from_shape_fn((rows, 4), |(i, p)| (0.3 * i as f64 - 1.0).powi(p as i32));
        let fit = least_squares(powers.view(), powers.dot(&coefficients).view()).unwrap();
        assert!((fit - &coefficients).iter().all(|error| error.abs() < 1e-11));
    }
}

#[test]
fn scattered_points_give_the_regression_line() {
    let matrix = array![[1.0, 1.0], [1.0, 2.0], [1.0, 3.0], [1.0, 4.0]];
    let fit = least_squares(matrix.view(), array![6.0, 5.0, 7.0, 10.0].view()).unwrap();
    assert!((fit[0] - 3.5).abs() < 1e-13 && (fit[1] - 1.4).abs() < 1e-13);
}

#[test]
fn a_problem_without_one_answer_has_none() {
    for (matrix, values) in [
        (array![[1.0, 2.0], [2.0, 4.0], [3.0, 6.0]], 3),
        (array![[1.0, 2.0]], 1),
        (array![[1.0], [2.0]], 3),
        (array![[1.0], [f64::NAN]], 2),
        (Array2::zeros((0, 0)), 0),
    ] {
        assert_eq!(least_squares(matrix.view(), Array1::ones(values).view()), None, "{matrix}");
    }
}

#[test]
fn a_zero_column_has_no_answer() {
    assert_eq!(least_squares(Array2::zeros((2, 1)).view(), Array1::ones(2).view()), None);
}
