//! Pictures as a video, by way of the program `ffmpeg`.

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::encode::Reel;
use super::error::MovieError;
use crate::output::OutputError;
use crate::output::files::partial;
use crate::output::origin::MOVIE_MARK;

#[derive(Clone, Copy)]
pub(super) enum Container {
    Mp4,
    Webm,
}

/// Writes the video under another name, and then renames it. `ffmpeg` prints its own errors.
pub(super) fn write(reel: Reel, container: Container, path: &Path) -> Result<(), MovieError> {
    let partial = partial(path);
    let mut child = command(reel, container, &partial).spawn().map_err(|cause| {
        let cause = match cause.kind() {
            ErrorKind::NotFound => "is not on the PATH".into(),
            _ => format!("cannot be started: {cause}"),
        };
        MovieError::refused(
            &format!("{}: this format needs the program ffmpeg, which {cause}", path.display()),
            "install ffmpeg, or write a .gif or a .png, which need nothing",
        )
    })?;
    // The end of this closure closes the pipe, which ends the video.
    let fed = child.stdin.take().map_or(Ok(()), |mut pipe| {
        (0..reel.count).try_for_each(|number| pipe.write_all((reel.draw)(number).as_flattened()))
    });
    let written = match child.wait() {
        Ok(status) if !status.success() => Err(OutputError::data(
            path,
            format!(
                "ffmpeg failed ({status})\n  help: see its message above, or write a .gif or a .png"
            ),
        )),
        waited => (waited.and(fed).and_then(|()| std::fs::rename(&partial, path)))
            .map_err(|cause| OutputError::io(path, cause)),
    };
    if written.is_err() {
        // The failure to write is the one worth reporting.
        let _ = std::fs::remove_file(&partial);
    }
    Ok(written?)
}

fn command(reel: Reel, container: Container, output: &Path) -> Command {
    let ([width, height], fps) = (reel.size, reel.fps);
    let input = format!(
        "-f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {fps} -i pipe:0"
    );
    // Players want colour at half the resolution, and so an even size, with the matrix of HD video.
    let colour = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709 \
                  -colorspace bt709 -pix_fmt yuv420p";
    let format = match container {
        // `faststart` also puts the comment where it is looked for.
        Container::Mp4 => "-crf 17 -movflags +faststart -f mp4",
        Container::Webm => "-crf 24 -b:v 0 -f webm",
    };
    // Without the prefix, a name with a colon or a leading dash would mean something else.
    let mut target = OsString::from("file:");
    target.push(output);

    let mut command = Command::new("ffmpeg");
    for words in ["-loglevel error -y", &input, colour, format] {
        command.args(words.split_whitespace());
    }
    command.args(["-metadata", &format!("comment={MOVIE_MARK}")]).arg(target);
    command.stdin(Stdio::piped()).stdout(Stdio::null());
    command
}
