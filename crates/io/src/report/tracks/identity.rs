//! Giving each row of `drops.csv` its track.

use super::body::{Body, Habitat, Vector};
use super::links::links;
use super::matching::Link;
use crate::case::Case;
use crate::report::table::Table;

/// A drop keeps its track through a break-up or a merger in which it holds this share of the volume.
const DOMINANT: f64 = 0.9;

/// What is known of a row of `drops.csv` by following its drop.
#[derive(Clone, Debug)]
pub(in crate::report) struct Identity {
    /// Tracks are numbered from 0 as they begin.
    pub track: usize,
    /// The centroid, continued across periodic sides.
    pub unwrapped: Vector,
    /// If a break-up or a merger has made this drop since the time before, the tracks that it came
    /// from, by falling share.
    pub parents: Vec<usize>,
}

/// One for each row of `drops`; `None` if that lacks a column.
pub(in crate::report) fn identities(drops: &Table, case: &Case) -> Option<Vec<Identity>> {
    let habitat = Habitat::new(case);
    let (t, bodies) = (drops.column("t")?, bodies(drops, case, &habitat)?);
    let (mut all, mut tracks) = (Vec::<Identity>::with_capacity(t.len()), 0);
    let mut before = 0..0;
    for rows in t.chunk_by(|a, b| a == b) {
        let now = before.end..before.end + rows.len();
        let (times, span) =
            ([&bodies[before.clone()], &bodies[now.clone()]], rows[0] - t[before.start]);
        let mut links = links(times, span, &habitat);
        links.sort_by(|a, b| b.volume.total_cmp(&a.volume));
        let (mut given, mut sources) = (vec![0.0; before.len()], vec![Vec::new(); now.len()]);
        for link in links {
            given[link.ends[0]] += link.volume;
            sources[link.ends[1]].push(link);
        }

        for (body, sources) in times[1].iter().zip(sources) {
            let earlier = |link: &Link| &all[before.start + link.ends[0]];
            let received: f64 = sources.iter().map(|link| link.volume).sum();
            let kept = sources
                .first()
                .filter(|link| link.volume >= DOMINANT * received.max(given[link.ends[0]]));
            let unwrapped = sources.first().map_or(body.centroid, |link| {
                let (start, velocity) = (earlier(link).unwrapped, times[0][link.ends[0]].velocity);
                let predicted = |a: usize| start[a] + 0.5 * span * (velocity[a] + body.velocity[a]);
                habitat.image_near(body.centroid, [0, 1, 2].map(predicted))
            });
            let parents = match (kept, sources.len()) {
                (Some(_), 1) => Vec::new(),
                _ => sources.iter().map(|link| earlier(link).track).collect(),
            };
            let track = kept.map_or(tracks, |link| earlier(link).track);
            tracks += usize::from(kept.is_none());
            all.push(Identity { track, unwrapped, parents });
        }
        before = now;
    }
    Some(all)
}

fn bodies(drops: &Table, case: &Case, habitat: &Habitat) -> Option<Vec<Body>> {
    let vectors = |stem: &str| -> Option<Vec<&[f64]>> {
        case.domain
            .geometry
            .axes()
            .iter()
            .map(|axis| drops.column(&format!("{stem}_{axis}")))
            .collect()
    };
    let (volume, area) = (drops.column("volume")?, drops.column("area")?);
    let (centroid, velocity) = (vectors("centroid")?, vectors("velocity")?);
    let body = |row: usize| {
        let at = |vector: &[&[f64]]| {
            [0, 1, 2].map(|axis| vector.get(axis).map_or(0.0, |column| column[row]))
        };
        habitat.body(volume[row], area[row], at(&centroid), at(&velocity))
    };
    Some((0..volume.len()).map(body).collect())
}
