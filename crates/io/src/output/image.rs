//! The grid and the arrays of a snapshot.

/// A grid of square or cubic cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageGrid {
    /// The corner with the smallest coordinates.
    pub origin: [f64; 3],
    /// The side of a cell.
    pub spacing: f64,
    /// The number of cells along x, y and z; 0 along z in two dimensions.
    pub cells: [usize; 3],
}

/// An array of a snapshot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The phase field.
    Phi,
    /// The surfactant coverage.
    Gamma,
    /// The surfactant per volume.
    GammaHat,
    /// The bulk concentration of a soluble surfactant.
    Concentration,
    /// The pressure.
    Pressure,
    /// The velocity, with x, y and z components for each cell.
    Velocity,
    /// The share of a cell that solids fill.
    Solid,
}

impl Quantity {
    /// The name of its array.
    pub fn name(self) -> &'static str {
        match self {
            Self::Phi => "phi",
            Self::Gamma => "gamma",
            Self::GammaHat => "gamma_hat",
            Self::Concentration => "concentration",
            Self::Pressure => "pressure",
            Self::Velocity => "velocity",
            Self::Solid => "solid",
        }
    }

    /// Its values in each cell; a vector has three, even in two dimensions.
    pub fn components(self) -> usize {
        if self == Self::Velocity { 3 } else { 1 }
    }
}
