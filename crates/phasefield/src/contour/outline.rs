//! A contour as one set of curves or triangles, for drawing.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use tensio_mesh::{Audience, Grid};

use super::nodes::{Edge, Nodes};
use super::tracing::Tracing;
use crate::vector::padded;

/// Names a vertex in the whole domain, by its edge and its heading.
type Name = (Edge, u16);

/// A point of an [`Outline`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlinePoint<const D: usize> {
    /// The number of the drop that it bounds.
    pub drop: usize,
    /// Where it is.
    pub position: [f64; D],
    /// The value that was asked for there.
    pub value: f64,
}

/// The whole contour.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outline<const D: usize> {
    /// Its points.
    pub points: Vec<OutlinePoint<D>>,
    /// In two dimensions, runs of points with the inner fluid on their left. A closed curve ends
    /// on a copy of its first point. Curves are cut at periodic sides, and end on solids.
    pub curves: Vec<Range<usize>>,
    /// In three, the numbers of each triangle's points, anticlockwise as seen from outside. At a
    /// periodic side the surface is cut half a cell above it.
    pub triangles: Vec<[usize; 3]>,
}

/// Gathers every block's vertices and facets on the leader, and joins them. `drop_of` gives the drop
/// of each part.
pub(super) fn assemble<const D: usize>(
    nodes: &Nodes<D>,
    tracing: &Tracing<D>,
    drop_of: &[usize],
    value: impl Fn([f64; D]) -> f64,
) -> Outline<D> {
    let vertices = &tracing.vertices;
    let name = |vertex: usize| (nodes.edge(vertices[vertex].edge), vertices[vertex].heading);
    let points: Vec<(Name, usize, [f64; 3], f64)> = (vertices.iter().enumerate())
        .map(|(number, v)| (name(number), drop_of[v.part], padded(v.point), value(v.point)))
        .collect();
    let facets: Vec<Vec<Name>> =
        tracing.facets().map(|facet| facet.iter().copied().map(name).collect()).collect();

    let (mut all_points, mut all_facets) = (BTreeMap::new(), Vec::new());
    for (points, facets) in nodes.grid().team().gather((points, facets), Audience::Leader) {
        for (name, drop, position, value) in points {
            let point = OutlinePoint { drop, position: padded(position), value };
            all_points.entry(name).or_insert(point);
        }
        all_facets.extend(facets);
    }
    all_facets.sort();
    if D == 2 {
        join_curves(nodes.grid(), &all_points, &all_facets)
    } else {
        triangulate(all_points, &all_facets)
    }
}

/// Cuts each polygon into a fan of triangles.
fn triangulate<const D: usize>(
    points: BTreeMap<Name, OutlinePoint<D>>,
    facets: &[Vec<Name>],
) -> Outline<D> {
    let (names, points): (Vec<Name>, Vec<OutlinePoint<D>>) = points.into_iter().unzip();
    let number = |name: Name| names.partition_point(|known| *known < name);
    let triangles = facets.iter().flat_map(|facet| {
        facet[1..].windows(2).map(|pair| [facet[0], pair[0], pair[1]].map(number))
    });
    Outline { triangles: triangles.collect(), points, curves: Vec::new() }
}

/// Joins the segments end to end.
fn join_curves<const D: usize>(
    grid: &Grid<D>,
    points: &BTreeMap<Name, OutlinePoint<D>>,
    segments: &[Vec<Name>],
) -> Outline<D> {
    let point =
        |name: Name| OutlinePoint { position: grid.wrap(points[&name].position), ..points[&name] };
    let is_whole = |&(from, to): &(Name, Name)| {
        grid.nearest_image(point(to).position, point(from).position) == point(to).position
    };
    let mut next: BTreeMap<Name, Name> =
        segments.iter().map(|segment| (segment[0], segment[1])).filter(is_whole).collect();
    let ends: BTreeSet<Name> = next.values().copied().collect();
    // Open curves are begun first, at their loose ends.
    let mut starts: Vec<Name> = next.keys().copied().collect();
    starts.sort_by_key(|name| (points[name].drop, ends.contains(name)));
    let mut outline = Outline::default();
    for start in starts {
        if next.contains_key(&start) {
            let first = outline.points.len();
            outline
                .points
                .extend(std::iter::successors(Some(start), |name| next.remove(name)).map(point));
            outline.curves.push(first..outline.points.len());
        }
    }
    outline
}
