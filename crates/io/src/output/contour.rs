//! The interface as lines.

/// One connected piece of the interface.
#[derive(Clone, Debug, PartialEq)]
pub struct Contour {
    /// The number of the drop that it bounds.
    pub drop: usize,
    /// Whether its ends join.
    pub topology: Topology,
    /// Its points in order. A closed contour does not repeat its first point.
    pub points: Vec<ContourPoint>,
}

/// Whether the ends of a [`Contour`] join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    /// It ends at the sides of the domain.
    Open,
    /// Its last point is joined to its first.
    Closed,
}

/// A point on the interface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ContourPoint {
    /// x and y.
    pub position: [f64; 2],
    /// The surfactant coverage.
    pub gamma: f64,
    /// The surface tension.
    pub sigma: f64,
}

pub(super) fn to_csv(contours: &[Contour]) -> String {
    let mut text = String::from("drop,x,y,gamma,sigma\n");
    for Contour { drop, points, .. } in contours {
        for ContourPoint { position: [x, y], gamma, sigma } in points {
            text += &format!("{drop},{x:?},{y:?},{gamma:?},{sigma:?}\n");
        }
    }
    text
}
