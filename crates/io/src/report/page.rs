//! Putting data, scripts and style into one HTML file.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::output::OutputError;
use crate::output::files::replace_file;
use crate::output::names::REPORT_FILE;
use crate::output::replacement::require_ours;

const STYLE: &str = include_str!("assets/page.css");

/// The scripts of every kind of page. All of a page's scripts share one scope.
const COMMON: &str = concat!(
    include_str!("assets/numbers.js"),
    include_str!("assets/scales.js"),
    include_str!("assets/elements.js"),
    include_str!("assets/colours.js"),
    include_str!("assets/pen.js"),
    include_str!("assets/svg.js"),
    include_str!("assets/download.js"),
    include_str!("assets/axes.js"),
    include_str!("assets/marks.js"),
    include_str!("assets/lines.js"),
    include_str!("assets/chart.js"),
    include_str!("assets/frames.js"),
    include_str!("assets/outline.js"),
    include_str!("assets/solids.js"),
);

pub(super) const RUN: &str = concat!(
    include_str!("assets/slices.js"),
    include_str!("assets/plane.js"),
    include_str!("assets/levels.js"),
    include_str!("assets/zoom.js"),
    include_str!("assets/flow.js"),
    include_str!("assets/raster.js"),
    include_str!("assets/surface.js"),
    include_str!("assets/walls.js"),
    include_str!("assets/profile.js"),
    include_str!("assets/views.js"),
    include_str!("assets/player.js"),
    include_str!("assets/run.js"),
);

pub(super) const SWEEP: &str = concat!(
    include_str!("assets/parameters.js"),
    include_str!("assets/map.js"),
    include_str!("assets/results.js"),
    include_str!("assets/shapes.js"),
    include_str!("assets/sweep.js"),
);

pub(super) const CONVERGENCE: &str = include_str!("assets/convergence.js");

/// Writes the page in which `script` shows `data`, unless a file of the user's has its name.
pub(super) fn write(
    directory: &Path,
    title: &str,
    data: &impl Serialize,
    script: &str,
) -> Result<PathBuf, OutputError> {
    require_ours(directory, &[REPORT_FILE])?;
    let path = directory.join(REPORT_FILE);
    let json = serde_json::to_string(data).map_err(|cause| OutputError::data(&path, cause))?;
    // Without a `<`, no text can close its element, or open another or a comment.
    let page = format!(
        include_str!("assets/page.html"),
        title = title.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        style = STYLE,
        data = json.replace('<', "\\u003c"),
        common = COMMON,
        script = script,
    );
    replace_file(&path, page)?;
    Ok(path)
}
