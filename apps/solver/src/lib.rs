//! A solver for two-phase flow with surfactant on the interface and Marangoni forces.
//!
//! [`run()`] takes a [`Case`] to its end and writes the output directory, as `tensio run` does, and
//! [`resume`] continues from there. A [`Simulation`] goes one step at a time, and writes nothing.
//!
//! A drop at rest holds the Laplace pressure, `sigma / R` in two dimensions:
//!
//! ```
//! use tensio::{Case, Simulation};
//!
//! let text = r#"Case(
//!     version: 1,
//!     domain: (geometry: Planar, lower: [0, 0], upper: [2, 2], cells: [32, 32]),
//!     boundaries: (left: Symmetry, right: Slip, bottom: Symmetry, top: Slip),
//!     fluids: Dimensionless(reynolds: 1, weber: 0.5),
//!     initial: (shapes: [Sphere(center: [0, 0], radius: 1)]),
//!     time: (end: 0.1),
//!     output: (probes: [Point(name: "in", at: [0.2, 0.2]), Point(name: "out", at: [1.8, 1.8])]),
//! )"#;
//! let mut simulation = Simulation::new(&Case::parse("drop.ron", text, &[])?)?;
//! while simulation.time() < 0.1 {
//!     simulation.step(0.1)?;
//! }
//! let row = simulation.measure();
//! let jump = row.get("in_pressure").unwrap() - row.get("out_pressure").unwrap();
//! assert!((jump - 2.0).abs() < 0.01);
//! # Ok::<(), tensio::Error>(())
//! ```

mod error;
mod machine;
mod notation;

// The layers, of which each imports only those before it.
mod setup;

mod model;

mod measure;

mod run;

pub mod cli;

pub use error::{Error, Failure};
pub use measure::fields::Fields;
pub use measure::review::Review;
pub use measure::series::Measurements;
pub use model::simulation::Simulation;
pub use ndarray;
pub use run::control::Control;
pub use run::start::{resume, run};
pub use tensio_io::{Case, CaseError, Connectivity, Contour, ContourPoint, Existing, Override};
pub use tensio_mesh::Team;
