//! Triangles that share their corners, and how they hang together.

use super::space::Point;
use crate::case::error::CaseError;

/// So many from a binary file just fit into a case file.
pub(crate) const MAX_TRIANGLES: usize = 1_000_000;

pub(crate) fn too_many_triangles() -> CaseError {
    CaseError::new(
        format!("the surface has more than the limit of {MAX_TRIANGLES} triangles"),
        "export it more coarsely, or decimate it; triangles far smaller than a cell add nothing",
    )
}

/// Where a file's point lies in the domain: at `scale * point + offset`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Placement {
    pub scale: f64,
    pub offset: Point,
}

impl Placement {
    pub(super) fn apply(&self, point: Point) -> Point {
        std::array::from_fn(|axis| self.scale * point[axis] + self.offset[axis])
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Mesh {
    /// As in the file.
    pub vertices: Vec<Point>,
    /// Positions in `vertices`.
    pub triangles: Vec<[u32; 3]>,
}

/// An edge of one triangle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    /// The lesser first.
    ends: [u32; 2],
    triangle: u32,
}

impl Mesh {
    /// Sorted, so that those with the same ends stand together.
    fn edges(&self) -> Vec<Edge> {
        let of_triangle = |(triangle, &[a, b, c]): (u32, &[u32; 3])| {
            [[a, b], [b, c], [c, a]].map(|[p, q]| Edge { ends: [p.min(q), p.max(q)], triangle })
        };
        let mut edges: Vec<Edge> = (0..).zip(&self.triangles).flat_map(of_triangle).collect();
        edges.sort_unstable();
        edges
    }

    /// The ends of the edges at which an odd number of triangles meet. A closed surface has none.
    pub fn open_edges(&self) -> Vec<[u32; 2]> {
        let edges = self.edges();
        let meetings = edges.chunk_by(|a, b| a.ends == b.ends);
        meetings.filter(|meeting| meeting.len() % 2 == 1).map(|meeting| meeting[0].ends).collect()
    }

    /// The triangles of a closed mesh, in connected groups that are each closed.
    pub fn shells(&self) -> Vec<Vec<[u32; 3]>> {
        let edges = self.edges();
        let meetings = || edges.chunk_by(|a, b| a.ends == b.ends);
        let mut groups = Groups((0..self.triangles.len()).collect());
        for meeting in meetings() {
            if let [one, other] = meeting {
                groups.unite(one.triangle as usize, other.triangle as usize);
            }
        }
        // Where more meet, bodies that only touch stay apart, and the groups that are open there join.
        for meeting in meetings().filter(|meeting| meeting.len() > 2) {
            let mut leaders: Vec<usize> =
                meeting.iter().map(|edge| groups.leader(edge.triangle as usize)).collect();
            leaders.sort_unstable();
            let open = leaders.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
            let open: Vec<usize> = open.map(|same| same[0]).collect();
            open.windows(2).for_each(|pair| groups.unite(pair[0], pair[1]));
        }
        let mut shells: Vec<Vec<[u32; 3]>> = vec![Vec::new(); self.triangles.len()];
        for (number, &triangle) in self.triangles.iter().enumerate() {
            shells[groups.leader(number)].push(triangle);
        }
        shells.retain(|shell| !shell.is_empty());
        shells
    }
}

/// Disjoint sets: each member points towards the leader of its set.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn unite(&mut self, one: usize, other: usize) {
        let (one, other) = (self.leader(one), self.leader(other));
        self.0[one.max(other)] = one.min(other);
    }
}
