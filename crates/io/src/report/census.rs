//! What a page shows of `drops.csv`.

use serde::Serialize;

use super::chart::{Axis, Chart, Curve, Dataset, Marks};
use super::noise::Noise;
use super::table::Table;
use super::thin;

const MAX_LISTED: usize = 20;
const MAX_DOTS: usize = 6000;

/// The drops at the last time recorded, and the sizes of all along the way.
#[derive(Debug, Serialize)]
pub(super) struct Census {
    time: f64,
    count: usize,
    columns: Vec<String>,
    /// The largest drops first.
    rows: Vec<Vec<f64>>,
    /// A dot per drop and time, since numbers change as drops break and merge. Absent if there
    /// never were two drops.
    volumes: Option<Chart>,
}

impl Census {
    pub fn new(table: &Table, noise: &Noise) -> Option<Self> {
        let (t, volume) = (table.column("t")?, table.column("volume")?);
        let time = table.last("t").filter(|time| time.is_finite())?;
        let mut latest: Vec<usize> = (0..t.len()).filter(|&row| t[row] == time).collect();
        latest.sort_by(|&a, &b| volume[b].total_cmp(&volume[a]));

        let names = || table.names().filter(|&name| name != "t");
        let columns: Vec<&[f64]> = names().filter_map(|name| table.column(name)).collect();
        let row = |&row: &usize| columns.iter().map(|values| values[row]).collect();
        let has_several = t.windows(2).any(|pair| pair[0] == pair[1]);
        Some(Self {
            time,
            count: latest.len(),
            columns: names().map(String::from).collect(),
            rows: latest.iter().take(MAX_LISTED).map(row).collect(),
            volumes: has_several.then(|| volumes(t, volume, noise.axis("volume"))),
        })
    }
}

/// Thins by whole times: skipping single rows could skip the same drop at every time.
fn volumes(t: &[f64], volume: &[f64], up: Axis) -> Chart {
    let rows: Vec<(f64, f64)> = t.iter().copied().zip(volume.iter().copied()).collect();
    let times: Vec<&[(f64, f64)]> = rows.chunk_by(|a, b| a.0 == b.0).collect();
    let kept = thin::evenly(times.len(), times.len() * MAX_DOTS / rows.len());
    let (t, volume): (Vec<f64>, Vec<f64>) = kept.flat_map(|index| times[index]).copied().unzip();
    let dots = Dataset {
        labels: Vec::new(),
        style: 0,
        marks: Marks::Dots,
        is_thinned: t.len() < rows.len(),
        x: t,
        curves: vec![Curve::new("volume", volume)],
    };
    Chart::against_time("Volume of each drop", up, dots)
}
