//! A mesh as one short string, for `case.ron` and checkpoints.
//!
//! The string is Base64 of these, with little-endian numbers:
//!
//! | part | content |
//! |---|---|
//! | placement | the scale and the offset, as four `f64` |
//! | width | a byte: 4 if every coordinate is exactly an `f32`, and otherwise 8 |
//! | counts | of the vertices and of the triangles, in LEB128 |
//! | vertices | three coordinates of that width each |
//! | corners | in LEB128, how far each lies back from the first vertex that is yet unused |
//! | checksum | the CRC-32 of all before it |

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::mesh::{MAX_TRIANGLES, Mesh, Placement};
use super::space::Point;

/// The vertices must be numbered in the order of their first use.
pub(super) fn encode(mesh: &Mesh, placement: Placement) -> String {
    let placement = [placement.scale].into_iter().chain(placement.offset);
    let mut bytes: Vec<u8> = placement.flat_map(f64::to_le_bytes).collect();
    let coordinates = mesh.vertices.as_flattened();
    let is_single = coordinates.iter().all(|&x| f64::from(x as f32) == x);
    bytes.push(if is_single { 4 } else { 8 });
    push_count(&mut bytes, mesh.vertices.len() as u32);
    push_count(&mut bytes, mesh.triangles.len() as u32);
    match is_single {
        true => bytes.extend(coordinates.iter().flat_map(|&x| (x as f32).to_le_bytes())),
        false => bytes.extend(coordinates.iter().flat_map(|x| x.to_le_bytes())),
    }
    let mut unused: u32 = 0;
    for &corner in mesh.triangles.as_flattened() {
        push_count(&mut bytes, unused - corner);
        unused = unused.max(corner + 1);
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    STANDARD.encode(bytes)
}

fn push_count(bytes: &mut Vec<u8>, mut count: u32) {
    while count >= 0x80 {
        bytes.push(count as u8 | 0x80);
        count >>= 7;
    }
    bytes.push(count as u8);
}

/// `None` if the text is damaged.
pub(super) fn decode(text: &str) -> Option<(Mesh, Placement)> {
    let bytes: Vec<u8> = STANDARD.decode(text).ok()?;
    let (body, checksum) = bytes.split_last_chunk()?;
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let mut rest = Unread(body);
    let placement = Placement { scale: rest.number(8)?, offset: rest.point(8)? };
    let [width] = rest.take()?;
    let (vertex_count, triangle_count) = (rest.count()?, rest.count()?);
    let vertices: Vec<Point> =
        (0..vertex_count).map(|_| rest.point(width)).collect::<Option<_>>()?;
    let mut unused: u32 = 0;
    let mut corner = || {
        let corner = unused.checked_sub(rest.count()?)?;
        unused = unused.max(corner + 1);
        Some(corner)
    };
    let triangles: Vec<[u32; 3]> = (0..triangle_count)
        .map(|_| Some([corner()?, corner()?, corner()?]))
        .collect::<Option<_>>()?;
    let is_whole = unused == vertex_count && rest.0.is_empty() && triangles.len() <= MAX_TRIANGLES;
    is_whole.then_some((Mesh { vertices, triangles }, placement))
}

struct Unread<'a>(&'a [u8]);

impl Unread<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*first)
    }

    fn number(&mut self, width: u8) -> Option<f64> {
        match width {
            4 => Some(f32::from_le_bytes(self.take()?).into()),
            8 => Some(f64::from_le_bytes(self.take()?)),
            _ => None,
        }
    }

    fn point(&mut self, width: u8) -> Option<Point> {
        Some([self.number(width)?, self.number(width)?, self.number(width)?])
    }

    fn count(&mut self) -> Option<u32> {
        let mut count: u32 = 0;
        for shift in [0, 7, 14, 21] {
            let [byte] = self.take()?;
            count |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(count);
            }
        }
        None
    }
}
