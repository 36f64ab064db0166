//! A run's frames as a movie.
//!
//! A `Scene` fixes the layout and the scales for the whole movie, and draws each frame on a
//! `Canvas`. `encode` turns those pictures into a file.

mod camera;
mod canvas;
mod colour_bar;
mod colours;
mod encode;
mod error;
mod ffmpeg;
mod field;
mod font;
mod levels;
mod options;
mod palette;
mod plane;
mod ruler;
mod scales;
mod scene;
mod shading;
mod solids;
mod space;
mod surface;
mod write;

pub use error::MovieError;
pub use options::{MovieField, MovieOptions, MovieRegion};
pub use write::write_movie;
