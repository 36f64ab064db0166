//! Arithmetic on points of space.

pub(crate) type Vector = [f64; 3];

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn difference(to: Vector, from: Vector) -> Vector {
    [0, 1, 2].map(|axis| to[axis] - from[axis])
}

/// The point that lies `share` of the way from one to the other.
pub(crate) fn between(from: Vector, to: Vector, share: f64) -> Vector {
    [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The unit vector along `vector`, if it has a direction.
pub(super) fn unit(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    length.is_normal().then(|| vector.map(|part| part / length))
}

/// Twice a triangle's area, times its normal on the side from which it runs anticlockwise.
pub(crate) fn area_vector([a, b, c]: [Vector; 3]) -> Vector {
    let (u, v) = (difference(b, a), difference(c, a));
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i])
}
