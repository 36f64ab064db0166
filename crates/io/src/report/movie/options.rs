//! What can be chosen about a movie.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::error::MovieError;
use crate::case::Case;
use crate::output::Existing;

const WIDTHS: RangeInclusive<u32> = 100..=4096;
/// Browsers slow down a GIF that is faster than this allows.
const RATES: RangeInclusive<f64> = 0.1..=50.0;

/// The choices of [`write_movie`](crate::write_movie).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MovieOptions {
    /// The file, whose ending gives the format: `.gif`, `.png`, `.apng`, and with `ffmpeg` on the
    /// path `.mp4` and `.webm`. By default `movie.gif` in the run's directory.
    pub out: Option<PathBuf>,
    /// What to do if that file exists and is not one of Tensio's movies. By default it is refused.
    pub existing: Existing,
    /// By default the concentration if there is one, or else the speed; in three dimensions none.
    pub field: Option<MovieField>,
    /// By default the domain; in three dimensions the interface.
    pub region: Option<MovieRegion>,
    /// In pixels, from 100 to 4096. By default about 1000, and less for a tall picture.
    pub width: Option<u32>,
    /// Frames per second, from 0.1 to 50. By default 10.
    pub fps: f64,
    /// In three dimensions, the viewer's azimuth about the y axis, from z towards x, and elevation,
    /// in degrees. By default 30 and 20.
    pub view: Option<[f64; 2]>,
    /// Whether to outline the levels of a refined grid. By default they are not.
    pub levels: bool,
}

/// The field that is drawn beneath the interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MovieField {
    /// The speed in the x-y plane.
    Speed,
    /// The pressure.
    Pressure,
    /// The dissolved surfactant.
    Concentration,
    /// None.
    Blank,
}

/// The part of the domain that is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MovieRegion {
    /// All of it.
    Domain,
    /// A box around every place that the interface reaches.
    Interface,
}

impl Default for MovieOptions {
    fn default() -> Self {
        Self {
            out: None,
            existing: Existing::Refuse,
            field: None,
            region: None,
            width: None,
            fps: 10.0,
            view: None,
            levels: false,
        }
    }
}

impl MovieOptions {
    pub(super) fn validate(&self, case: &Case) -> Result<(), MovieError> {
        let refuse = |problem: &str, remedy: &str| Err(MovieError::refused(problem, remedy));
        match *self {
            Self { width: Some(width), .. } if !WIDTHS.contains(&width) => refuse(
                &format!("a movie cannot be {width} pixels wide"),
                &format!("give a --width from {} to {}", WIDTHS.start(), WIDTHS.end()),
            ),
            Self { fps, .. } if !RATES.contains(&fps) => refuse(
                &format!("a movie cannot show {fps} frames per second"),
                &format!("give an --fps from {} to {}", RATES.start(), RATES.end()),
            ),
            Self { view: Some(_), .. } if case.domain.cells.len() < 3 => {
                refuse("only a three-dimensional run can be turned", "leave out --view")
            }
            Self { view: Some([azimuth, elevation]), .. }
                if !(azimuth.is_finite() && elevation.abs() <= 90.0) =>
            {
                refuse(
                    &format!("there is no view from {azimuth},{elevation}"),
                    "give --view a finite azimuth, and an elevation from -90 to 90 degrees",
                )
            }
            Self { field: Some(MovieField::Concentration), .. } if case.soluble().is_none() => {
                refuse(
                    "this run has no concentration, since its case has no surfactant.soluble",
                    "choose another --field",
                )
            }
            Self { levels: true, .. } if case.refinement().is_none() => refuse(
                "this run has no levels, since its case has no refinement",
                "leave out --levels",
            ),
            _ => Ok(()),
        }
    }
}
