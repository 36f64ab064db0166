//! Reading the triangles of an STL file, in text or binary. Their normals are not used.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::UTF_8;

use crate::case::error::CaseError;
use crate::case::spelling::excerpt;
use crate::case::surface::{MAX_TRIANGLES, Triangle, too_many_triangles};

/// A binary file has 80 free bytes and the count of its triangles, and then a record for each.
const HEADER: usize = 84;
/// A normal and three corners in single precision, and two spare bytes.
const RECORD: usize = 50;
/// A triangle takes about 250 bytes of text.
const MAX_BYTES: usize = 512 * MAX_TRIANGLES;

pub(super) fn read_triangles(path: &Path) -> Result<Vec<Triangle>, CaseError> {
    let mut bytes: Vec<u8> = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| {
            let problem = format!("cannot read the file: {error}");
            CaseError::new(problem, "give the path of a readable STL file")
        })?;
    if bytes.len() > MAX_BYTES {
        let problem = format!("the file is larger than the limit of {MAX_BYTES} bytes");
        return Err(CaseError::new(problem, too_many_triangles().remedy()));
    }
    // Many binary files begin with `solid`, as text does. But their count holds a zero byte, and text
    // has none once it is decoded.
    let (head, _, _) = UTF_8.decode(&bytes[..bytes.len().min(HEADER)]);
    let triangles = match head.contains('\0') {
        true => binary(&bytes)?,
        false => text(&UTF_8.decode(&bytes).0)?,
    };
    match triangles.len() {
        0 => Err(damaged("the file holds no triangles".into())),
        1..=MAX_TRIANGLES => Ok(triangles),
        _ => Err(too_many_triangles()),
    }
}

fn damaged(problem: String) -> CaseError {
    CaseError::new(problem, "export or copy the part again, as STL in text or binary")
}

fn binary(bytes: &[u8]) -> Result<Vec<Triangle>, CaseError> {
    let Some((&[.., a, b, c, d], body)) = bytes.split_first_chunk::<HEADER>() else {
        return Err(damaged("the file is cut short within its header, or is not STL".into()));
    };
    let stated = u32::from_le_bytes([a, b, c, d]) as usize;
    let (records, spare) = body.as_chunks::<RECORD>();
    // Programs that write to a stream leave the count at 0, and some pad the file.
    let count = if stated == 0 && spare.is_empty() { records.len() } else { stated };
    let is_padding = |byte: &u8| *byte == 0 || byte.is_ascii_whitespace();
    if count > records.len()
        || (count < records.len() && !body[count * RECORD..].iter().all(is_padding))
    {
        let cause = if count > records.len() { "cut short" } else { "damaged" };
        return Err(damaged(format!(
            "the file is {cause}, or is not STL: it states {stated} triangles and has the length of {}",
            records.len()
        )));
    }
    let triangle = |(number, record): (usize, &[u8; RECORD])| {
        let (numbers, _) = record.as_chunks::<4>();
        let corners: Triangle = [1, 2, 3].map(|corner| {
            [0, 1, 2].map(|axis| f32::from_le_bytes(numbers[3 * corner + axis]).into())
        });
        match corners.iter().find(|corner| !corner.iter().all(|x| x.is_finite())) {
            Some(corner) => Err(damaged(format!("triangle {number} has the corner {corner:?}"))),
            None => Ok(corners),
        }
    };
    (1..).zip(&records[..count]).map(triangle).collect()
}

/// Reads word by word, so the layout of the lines does not matter, but for a name, which takes the
/// rest of its line.
fn text(text: &str) -> Result<Vec<Triangle>, CaseError> {
    let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
    let lines = text.lines().flat_map(|line| line.split('\r'));
    let mut words = (1_usize..).zip(lines).flat_map(|(number, line)| {
        // Files that were joined keep their byte-order marks.
        let words = line.split(|c: char| c.is_whitespace() || c == '\u{feff}');
        let words = words.filter(|word| !word.is_empty());
        let is_title = words.clone().next().is_some_and(|w| is(w, "solid") || is(w, "endsolid"));
        words.take(if is_title { 1 } else { usize::MAX }).map(move |word| (number, word))
    });
    let mut triangles: Vec<Triangle> = Vec::new();
    // The corners so far, within a facet.
    let mut facet: Option<Vec<[f64; 3]>> = None;
    let mut is_in_solid = false;
    let cut_short = || damaged("the file is cut short: it ends before `endsolid`".into());
    while let Some((line, word)) = words.next() {
        match &mut facet {
            None if is(word, "solid") || is(word, "endsolid") => is_in_solid = is(word, "solid"),
            None if is(word, "facet") => facet = Some(Vec::new()),
            None if is(word, "vertex") || is(word, "endfacet") => {
                return Err(damaged(format!("`{word}` on line {line} is in no `facet`")));
            }
            Some(corners) if is(word, "vertex") => {
                let mut next = || words.next().ok_or_else(cut_short).and_then(coordinate);
                corners.push([next()?, next()?, next()?]);
            }
            Some(corners) if is(word, "endfacet") => {
                triangles.push(corners[..].try_into().map_err(|_| {
                    let count = corners.len();
                    damaged(format!(
                        "the facet that ends on line {line} has {count} corners, not 3"
                    ))
                })?);
                facet = None;
            }
            Some(_) if is(word, "facet") || is(word, "endsolid") => {
                return Err(damaged(format!("the facet before line {line} has no `endfacet`")));
            }
            // A fourth number after a vertex shows that one of its three was split or is not meant.
            Some(corners) if !corners.is_empty() && word.parse::<f64>().is_ok() => {
                return Err(damaged(format!("the vertex on line {line} has over 3 coordinates")));
            }
            _ => {}
        }
    }
    // A file that is cut between two facets could have lost whole bodies and still be closed.
    if facet.is_some() || is_in_solid { Err(cut_short()) } else { Ok(triangles) }
}

/// Some programs write the decimal comma of their locale, and Fortran writes `1.0D+00`.
fn coordinate((line, word): (usize, &str)) -> Result<f64, CaseError> {
    let respelt = || word.replace(',', ".").replace(['d', 'D'], "e").parse::<f64>();
    let value = word.parse::<f64>().or_else(|_| respelt()).ok().filter(|x| x.is_finite());
    value.ok_or_else(|| {
        damaged(format!("`{}` on line {line} is not a finite number", excerpt(word)))
    })
}
