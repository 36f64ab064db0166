//! From a run's directory to a movie's file.

use std::path::{Path, PathBuf};

use super::encode::{self, Reel};
use super::error::MovieError;
use super::ffmpeg::{self, Container};
use super::options::MovieOptions;
use super::scene::Scene;
use crate::case::Case;
use crate::output::files::{create_folder, is_present, names_in, partial, replace_file};
use crate::output::names::{CASE_FILE, FRAMES_FILE, MOVIE_FILE, SWEEP_MARK};
use crate::output::origin::Origin;
use crate::output::{Existing, OutputError};
use crate::report::error::ReportError;
use crate::report::{frames, solids};

#[derive(Clone, Copy)]
enum Format {
    Gif,
    AnimatedPng,
    Video(Container),
}

/// Writes a movie of the run in `directory`, and returns its path.
///
/// It shows the whole frames of `frames.jsonl`, so the run may be unfinished or still going. The
/// movie replaces an earlier one atomically, and no other file unless the options allow it.
pub fn write_movie(directory: &Path, options: &MovieOptions) -> Result<PathBuf, MovieError> {
    let path = options.out.clone().unwrap_or_else(|| directory.join(MOVIE_FILE));
    let format = format_of(&path)?;
    let case = case_of(directory)?;
    options.validate(&case)?;
    require_free(&path, options.existing)?;
    let mut frames = frames::read_paced(directory)?;
    if frames.is_empty() {
        return Err(MovieError::refused(
            &format!("{}: there are no frames to show", directory.join(FRAMES_FILE).display()),
            "a run writes this file as it goes; wait for it to start, or run the case again",
        ));
    }
    if !options.levels {
        frames.iter_mut().for_each(|frame| frame.levels.clear());
    }
    let scene = Scene::new(&case, &frames, &solids::read(directory)?.unwrap_or_default(), options);
    let draw = |number: usize| scene.draw(&frames[number]);
    let reel = Reel { size: scene.pixels(), count: frames.len(), fps: options.fps, draw: &draw };

    path.parent().map_or(Ok(()), create_folder)?;
    let failed = |cause| OutputError::io(&path, cause);
    match format {
        Format::Gif => replace_file(&path, encode::gif(reel).map_err(failed)?)?,
        Format::AnimatedPng => replace_file(&path, encode::png(reel).map_err(failed)?)?,
        Format::Video(container) => ffmpeg::write(reel, container, &path)?,
    }
    Ok(path)
}

fn format_of(path: &Path) -> Result<Format, MovieError> {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "gif" => Ok(Format::Gif),
        "png" | "apng" => Ok(Format::AnimatedPng),
        "mp4" => Ok(Format::Video(Container::Mp4)),
        "webm" => Ok(Format::Video(Container::Webm)),
        _ => Err(MovieError::refused(
            &format!("{}: the name's ending is not that of a known format", path.display()),
            "end it with .gif, .png or .apng, or if ffmpeg is installed with .mp4 or .webm",
        )),
    }
}

fn case_of(directory: &Path) -> Result<Case, MovieError> {
    let holds = |folder: &Path, name: &str| is_present(&folder.join(name));
    if holds(directory, SWEEP_MARK)? && !holds(directory, FRAMES_FILE)? {
        let folders = names_in(directory)?.into_iter().map(|name| directory.join(name));
        let member = folders.filter(|folder| folder.join(CASE_FILE).is_file()).min();
        return Err(MovieError::refused(
            &format!("{}: this is a sweep, and a movie shows one run", directory.display()),
            &member
                .map_or("give the directory of a member, once one has started".into(), |member| {
                    format!("give one of its members, as in: tensio movie {member:?}")
                }),
        ));
    }
    if !holds(directory, CASE_FILE)? {
        return Err(ReportError::NotARun { path: directory.into() }.into());
    }
    Ok(Case::load(directory.join(CASE_FILE), &[]).map_err(ReportError::from)?)
}

/// Checks that to write a movie to `path` loses nothing.
fn require_free(path: &Path, existing: Existing) -> Result<(), MovieError> {
    for path in [path, &partial(path)] {
        let (what, remedy) = if path.is_dir() {
            ("a directory", "give --out the name of a file")
        } else if existing == Existing::Refuse && Origin::of_movie(path)? == Origin::User {
            (
                "not one of Tensio's movies",
                "choose another name with --out, or replace it with --force",
            )
        } else {
            continue;
        };
        let problem = format!("{}: this is in the way, and is {what}", path.display());
        return Err(MovieError::refused(&problem, remedy));
    }
    Ok(())
}
