//! A surface that is known to be closed, in its place in the domain.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::encoding::{decode, encode};
use super::lattice::Lattice;
use super::mesh::{Mesh, Placement};
use super::nesting::Region;
use super::repair::stitch;
use super::shell::Shell;
use super::space::{Bounds, Point, Triangle};
use crate::case::error::CaseError;

/// No coordinate is larger, and no surface smaller than its inverse, so that the sixth power of a
/// length is still a number.
const EXTREME: f64 = 1e30;

/// A closed surface of triangles, in the coordinates of the domain. Its clones share their data.
///
/// A shell that lies wholly within another is a cavity, and all other shells are united. The way in
/// which the triangles face does not matter.
#[derive(Clone)]
#[non_exhaustive]
pub struct Surface(Arc<Shared>);

struct Shared {
    mesh: Mesh,
    placement: Placement,
    bounds: Bounds,
    region: Region,
}

impl Surface {
    /// The distance from `point` to the surface, positive inside and negative outside.
    ///
    /// Within bodies that overlap it is the greatest depth in any one of them.
    pub fn depth(&self, point: [f64; 3]) -> f64 {
        self.depth_within(point, f64::INFINITY)
    }

    /// [`Surface::depth`], limited to `reach` either way. It is much faster far from the surface,
    /// where many triangles are about equally near.
    pub fn depth_within(&self, point: [f64; 3], reach: f64) -> f64 {
        self.0.region.depth(point, reach.abs())
    }

    /// The lower and the upper corner of the box that just holds it.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        [self.0.bounds.lower, self.0.bounds.upper]
    }

    /// The z at which a two-dimensional case cuts it: 0 if it reaches to both sides of that, and
    /// otherwise its middle.
    pub fn section_depth(&self) -> f64 {
        let bounds = &self.0.bounds;
        if bounds.lower[2] < 0.0 && 0.0 < bounds.upper[2] { 0.0 } else { bounds.centre()[2] }
    }

    /// The surface of a file's triangles, whose coordinates are finite.
    pub(crate) fn new(triangles: &[Triangle], placement: Placement) -> Result<Self, CaseError> {
        Self::from_mesh(stitch(triangles), placement)
    }

    pub(crate) fn placement(&self) -> Placement {
        self.0.placement
    }

    /// The same triangles with another placement.
    pub(crate) fn placed(&self, placement: Placement) -> Result<Self, CaseError> {
        match placement == self.0.placement {
            true => Ok(self.clone()),
            false => Self::from_mesh(self.0.mesh.clone(), placement),
        }
    }

    fn from_mesh(mesh: Mesh, placement: Placement) -> Result<Self, CaseError> {
        refuse_open(&mesh)?;
        let points: Vec<Point> = mesh.vertices.iter().map(|&at| placement.apply(at)).collect();
        let bounds = Bounds::around(points.iter().copied());
        let is_moderate = points.as_flattened().iter().all(|x| x.abs() <= EXTREME);
        if !is_moderate || (!points.is_empty() && bounds.longest_side() < EXTREME.recip()) {
            return Err(CaseError::new(
                "the surface is too large, too small or too far away to compute with",
                "check `scale` and `offset`",
            ));
        }
        if bounds.sides().into_iter().any(|side| side <= 0.0) {
            return Err(CaseError::new(
                "the surface encloses no volume",
                "export a solid body; give a flat drawing a thickness, or use `Polygon`",
            ));
        }
        let lattice = Lattice::over(&bounds);
        let shell = |triangles: Vec<[u32; 3]>| {
            let placed = triangles.into_iter().map(|corners| corners.map(|k| points[k as usize]));
            Shell::new(placed.collect(), lattice)
        };
        let region = Region::new(mesh.shells().into_iter().map(shell).collect())?;
        Ok(Self(Arc::new(Shared { mesh, placement, bounds, region })))
    }
}

/// The place is in the file's own coordinates, since the file is what must be mended.
fn refuse_open(mesh: &Mesh) -> Result<(), CaseError> {
    let open = mesh.open_edges();
    let Some(ends) = open.first() else { return Ok(()) };
    let [from, to] = ends.map(|end| mesh.vertices[end as usize].map(|x| x as f32));
    Err(CaseError::new(
        format!(
            "the surface is not closed: it has {} open edges, one of them from {from:?} to {to:?}",
            open.len()
        ),
        "fill its holes and remove its loose faces in a mesh editor, or export the part again as a solid body",
    ))
}

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        self.0.placement == other.0.placement && self.0.mesh == other.0.mesh
    }
}

impl fmt::Debug for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Surface({} triangles in {:?})", self.0.mesh.triangles.len(), self.bounds())
    }
}

impl Serialize for Surface {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&encode(&self.0.mesh, self.0.placement))
    }
}

impl<'de> Deserialize<'de> for Surface {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mesh, placement) = decode(&String::deserialize(deserializer)?).ok_or_else(|| {
            de::Error::custom(
                "is not a surface as a run writes it; a file is given as `Stl(file: \"part.stl\")`",
            )
        })?;
        Self::from_mesh(mesh, placement).map_err(|error| de::Error::custom(error.problem()))
    }
}
