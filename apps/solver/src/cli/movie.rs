//! `tensio movie`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use tensio_io::{MovieError, MovieField, MovieOptions, MovieRegion, write_movie};

use crate::{Error, Existing, Team};

#[derive(Debug, Args)]
pub struct Arguments {
    /// The run's output directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// A .gif, an animated .png or .apng, or with ffmpeg an .mp4 or .webm [default: DIR/movie.gif]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The field beneath the interface [default: concentration if there is one, or else speed; in 3D none]
    #[arg(long)]
    field: Option<Field>,
    /// What to show [default: domain; in 3D interface]
    #[arg(long)]
    region: Option<Region>,
    /// The width of the picture [default: about 1000, less for a tall one]
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,
    /// Frames per second
    #[arg(long, default_value_t = MovieOptions::default().fps)]
    fps: f64,
    /// In 3D, the degrees by which to walk around the y axis and to look down; 0,0 faces the x-y plane [default: 30,20]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = angles, allow_hyphen_values = true)]
    view: Option<[f64; 2]>,
    /// Outline the levels of a refined grid
    #[arg(long)]
    levels: bool,
    /// Replace FILE even if it is not one of Tensio's movies
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Field {
    Speed,
    Pressure,
    Concentration,
    None,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Region {
    Domain,
    Interface,
}

fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let angle = |text: &str| text.trim().parse().ok();
    let pair =
        text.split_once(',').and_then(|(first, second)| Some([angle(first)?, angle(second)?]));
    pair.ok_or("give two angles in degrees, as in --view 30,20")
}

/// Writes the movie, and returns the line to print.
pub fn make(arguments: Arguments, team: &Team) -> Result<String, Error> {
    if team.size() > 1 {
        return Err(Error::Usage("`movie` needs one process only; use `tensio`".into()));
    }
    let Arguments { directory, out, field, region, width, fps, view, levels, force } = arguments;
    let mut options = MovieOptions::default();
    (options.out, options.width, options.fps, options.view) = (out, width, fps, view);
    options.levels = levels;
    options.existing = if force { Existing::Replace } else { Existing::Refuse };
    options.field = field.map(|field| match field {
        Field::Speed => MovieField::Speed,
        Field::Pressure => MovieField::Pressure,
        Field::Concentration => MovieField::Concentration,
        Field::None => MovieField::Blank,
    });
    options.region = region.map(|region| match region {
        Region::Domain => MovieRegion::Domain,
        Region::Interface => MovieRegion::Interface,
    });
    match write_movie(&directory, &options) {
        Ok(path) => Ok(format!("{}\n", path.display())),
        Err(MovieError::Files(error)) => Err(error.into()),
        Err(refusal) => Err(Error::Usage(refusal.to_string())),
    }
}
