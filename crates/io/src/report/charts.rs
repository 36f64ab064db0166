//! Which columns of `series.csv` a page plots against time.

use super::chart::{Axis, Chart, Curve, Dataset, MAX_ROWS};
use super::noise::Noise;
use super::table::all_names;

/// The rows that overlaid runs share in one chart, and the fewest that each keeps.
const MAX_OVERLAID_ROWS: usize = 12_000;
const MIN_ROWS: usize = 24;

/// The longest title that an axis has room for, in letters.
const LONGEST_AXIS_NAME: usize = 32;

/// A component of the centroid or its velocity that stays below this share of its least span is
/// held at 0 by symmetry.
const NEGLIGIBLE: f64 = 1e-2;

/// The main series: a title, and the columns that share a chart.
const MAIN: [(&str, &[&str]); 12] = [
    ("Deformation", &["deformation"]),
    ("Coverage Γ", &["gamma_max", "gamma_min"]),
    ("Interface area", &["area"]),
    ("Volume", &["volume"]),
    ("Centroid", &["centroid_x", "centroid_y", "centroid_z"]),
    ("Drop velocity", &["velocity_x", "velocity_y", "velocity_z"]),
    ("Surfactant on the interface", &["interface_surfactant"]),
    ("Dissolved surfactant", &["bulk_surfactant"]),
    ("Largest speed", &["max_speed"]),
    ("Kinetic energy", &["kinetic_energy"]),
    ("Number of drops", &["drops"]),
    ("Time step", &["dt"]),
];

/// The solver's other columns.
const UNPLOTTED: [&str; 6] =
    ["t", "step", "phase_mass", "surfactant_mass", "phase_outflow", "surfactant_outflow"];

/// One of several runs that share their charts.
pub(super) struct Overlay<'a> {
    /// Its value of each key that tells the runs apart.
    pub labels: Vec<String>,
    pub noise: &'a Noise<'a>,
}

/// Columns that share a chart.
struct Group<'a> {
    title: String,
    columns: Vec<&'a str>,
}

/// The main series of a run, then its probes.
pub(super) fn series(run: &Noise) -> Vec<Chart> {
    let chart = |Group { title, columns }: Group| {
        let mut up = widest(columns.iter().map(|name| run.axis(name)))?;
        up.name = columns.join(", ");
        if up.name.len() > LONGEST_AXIS_NAME && columns.len() > 1 {
            up.name = shared_stem(columns[0]).unwrap_or(columns[0]).into();
        }
        Some(Chart::against_time(&title, up, dataset(run, &columns, MAX_ROWS)?))
    };
    groups(&[run]).into_iter().filter_map(chart).collect()
}

/// One chart per column, with a line for each run.
pub(super) fn overlaid(keys: &[String], runs: &[Overlay]) -> Vec<Chart> {
    let limit = (MAX_OVERLAID_ROWS / runs.len().max(1)).clamp(MIN_ROWS, MAX_ROWS);
    let chart = |title: &str, name: &str| {
        let line = |(style, run): (usize, &Overlay)| {
            let labels = run.labels.clone();
            Some(Dataset { labels, style, ..dataset(run.noise, &[name], limit)? })
        };
        Some(Chart {
            title: title.into(),
            across: Axis::linear("t", 0.0),
            up: widest(runs.iter().map(|run| run.noise.axis(name)))?,
            keys: keys.into(),
            datasets: runs.iter().enumerate().filter_map(line).collect(),
        })
    };
    let mut charts = Vec::new();
    for Group { title, columns } in groups(&Vec::from_iter(runs.iter().map(|run| run.noise))) {
        let title_of = |name| if columns.len() > 1 { name } else { title.as_str() };
        charts.extend(columns.iter().filter_map(|&name| chart(title_of(name), name)));
    }
    charts
}

/// The axis with the largest least span.
pub(super) fn widest(axes: impl Iterator<Item = Axis>) -> Option<Axis> {
    axes.max_by(|a, b| a.least_span.total_cmp(&b.least_span))
}

fn dataset(run: &Noise, columns: &[&str], limit: usize) -> Option<Dataset> {
    let first = run.series.first_row(columns[0]);
    let curve = |name: &&str| Some(Curve::new(name, run.series.column(name)?[first..].into()));
    let curves = columns.iter().map(curve).collect::<Option<_>>()?;
    Some(Dataset::lines(&run.series.column("t")?[first..], curves, limit))
}

/// The columns worth a chart. Any column that is not the solver's own is a probe's.
fn groups<'a>(runs: &[&Noise<'a>]) -> Vec<Group<'a>> {
    let is_told = |name: &&str| runs.iter().any(|run| is_telling(run, name));
    let main = MAIN.iter().map(|(title, names)| Group {
        title: String::from(*title),
        columns: names.iter().copied().filter(is_told).collect(),
    });
    let is_probe = |name: &&str| {
        !UNPLOTTED.contains(name)
            && !MAIN.iter().any(|(_, columns)| columns.contains(name))
            && runs.iter().any(|run| run.series.largest(name).is_some())
    };
    let mut probes = all_names(&Vec::from_iter(runs.iter().map(|run| run.series)));
    probes.retain(is_probe);
    let are_alike = |a: &&str, b: &&str| shared_stem(a).is_some_and(|s| shared_stem(b) == Some(s));
    let probes = probes
        .chunk_by(are_alike)
        .map(|columns| Group { title: columns.join(", "), columns: columns.into() });
    main.chain(probes).filter(|group| !group.columns.is_empty()).collect()
}

/// What a column's name shares with the other components of its vector or ends of its range.
fn shared_stem(column: &str) -> Option<&str> {
    let (stem, ending) = column.rsplit_once('_')?;
    ["x", "y", "z", "min", "max"].contains(&ending).then_some(stem)
}

/// Whether a main series says anything: not if it stays 0, nor if there is never a second drop.
fn is_telling(run: &Noise, name: &str) -> bool {
    let floor = match name.split('_').next() {
        Some("drops") => 1.0,
        Some("velocity" | "centroid") => NEGLIGIBLE * run.least_span(name),
        _ => 0.0,
    };
    run.series.largest(name).is_some_and(|largest| largest > floor)
}
