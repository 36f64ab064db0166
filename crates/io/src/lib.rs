//! Tensio's case files, formulas and output files.
//!
//! A [`Case`] is read from RON, changed by [`Override`]s and validated. An [`OutputDir`] takes
//! the results as plain numbers, and a [`Checkpoint`] gives back the state of a run. Nothing here
//! knows about solvers or MPI.
//!
//! ```
//! use tensio_io::Case;
//!
//! let text = r#"Case(
//!     version: 1,
//!     domain: (geometry: Planar, lower: [0, 0], upper: [2, 1], cells: [64, 32]),
//!     boundaries: (left: Periodic, right: Periodic, bottom: NoSlip, top: NoSlip),
//!     fluids: Dimensionless(reynolds: 10, weber: 1),
//!     initial: (velocity: ["y * (1 - y)", 0]),
//!     time: (end: 1),
//! )"#;
//! let case = Case::parse("channel.ron", text, &["domain.cells=[128,64]".parse()?])?;
//! assert_eq!(case.domain.cell_size(), 1.0 / 64.0);
//! assert_eq!(case.initial.velocity[0].eval([0.0, 0.5, 0.0], 0.0), 0.25);
//! # Ok::<(), tensio_io::CaseError>(())
//! ```

mod case;
mod checkpoint;
mod output;
mod report;

pub use case::{
    Axis, Boundaries, Boundary, Capillary, Case, CaseError, Condition, ContactAngles, ContactLine,
    Domain, EquationOfState, Fill, Flow, Fluid, Fluids, Forcing, Formula, FormulaError, Geometry,
    Initial, Numerics, Output, Override, PerSide, Phase, Probe, Properties, ReferenceFrame,
    Refinement, Scheme, Shape, Side, Solid, Soluble, Surface, Surfactant, Time,
};
pub use checkpoint::{
    BlockWriter, Checkpoint, CheckpointError, Inventory, Precision, RefinedLayout, StoredPatch,
    Values,
};
pub use output::SolidSurfaces;
pub use output::{
    Block, CellCounts, Connectivity, Contour, ContourPoint, Existing, FieldFile, ImageGrid,
    LeafBox, OutputDir, OutputError, ParaviewWriter, Quantity, SeriesWriter, Start, Status,
    Summary,
};
pub use report::{
    Convergence, Frame, FrameWriter, LevelRect, Member, ReportError, Slice, write_report,
    write_sweep,
};
pub use report::{MovieError, MovieField, MovieOptions, MovieRegion, write_movie, write_tracks};
