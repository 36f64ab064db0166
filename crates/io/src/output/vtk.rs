//! Single `.vti` and `.vtp` files. They are not compressed, which would take several times as long.

use base64::prelude::{BASE64_STANDARD, Engine};
use vtkio::model::{
    Attribute, Attributes, ByteOrder, DataSet, Extent, ImageDataPiece, Piece, PolyDataPiece,
    Version, VertexNumbers, Vtk,
};

use super::{Contour, Topology};

/// A two-dimensional grid of square cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageGrid {
    /// The corner with the smallest coordinates.
    pub origin: [f64; 2],
    /// The side of a cell.
    pub spacing: f64,
    /// The number of cells along x and y.
    pub cells: [usize; 2],
}

/// Values at the cell centres of an [`ImageGrid`], with x varying fastest.
#[derive(Clone, Debug, PartialEq)]
pub struct Fields {
    /// The phase field.
    pub phi: Vec<f64>,
    /// The surfactant coverage.
    pub gamma: Vec<f64>,
    /// The surfactant per volume.
    pub gamma_hat: Vec<f64>,
    /// The pressure.
    pub pressure: Vec<f64>,
    /// The velocity: x, y and z components of the first cell, then of the next.
    pub velocity: Vec<f64>,
}

/// The text of a file, or why the data do not make one.
pub(super) type Encoded = Result<String, String>;

pub(super) fn image(grid: &ImageGrid, fields: Fields) -> Encoded {
    let ImageGrid { origin: [x, y], spacing: h, cells } = *grid;
    let [Ok(nx), Ok(ny)] = cells.map(i32::try_from) else {
        return Err(format!("VTK cannot hold {cells:?} cells"));
    };
    let arrays = [
        ("phi", 1, fields.phi),
        ("gamma", 1, fields.gamma),
        ("gamma_hat", 1, fields.gamma_hat),
        ("pressure", 1, fields.pressure),
        ("velocity", 3, fields.velocity),
    ];
    let mut data = Attributes::new();
    for &(name, components, ref values) in &arrays {
        let needed = cells[0].saturating_mul(cells[1]).saturating_mul(components);
        if values.len() != needed {
            return Err(format!(
                "`{name}` has {} values, but the grid needs {needed}",
                values.len()
            ));
        }
        let attribute =
            if components == 1 { Attribute::scalars(name, 1) } else { Attribute::vectors(name) };
        data.cell.push(attribute.with_data(Vec::<f64>::new()));
    }
    let extent = Extent::Ranges([0..=nx, 0..=ny, 0..=0]);
    let file = encode(DataSet::ImageData {
        extent: extent.clone(),
        origin: [0.0; 3],
        spacing: [1.0; 3],
        meta: None,
        pieces: vec![Piece::Inline(Box::new(ImageDataPiece { extent, data }))],
    })?;
    // vtkio holds these two in single precision.
    let exact = format!(r#"Origin="{x:?} {y:?} 0" Spacing="{h:?} {h:?} {h:?}""#);
    let outline = amend(file, r#"Origin="0 0 0" Spacing="1 1 1""#, &exact)?;
    fill(&outline, &arrays.map(|(_, _, values)| values))
}

/// Puts `arrays` in the place of the empty arrays of `outline`. On a whole grid this is several
/// times faster than vtkio, which copies and escapes the encoded text.
fn fill(outline: &str, arrays: &[Vec<f64>]) -> Encoded {
    // An array is its size in bytes, then its values, all in base64.
    let empty = BASE64_STANDARD.encode(0_u64.to_le_bytes());
    let parts: Vec<&str> = outline.split(&empty).collect();
    if parts.len() != arrays.len() + 1 {
        return Err("the VTK outline has the wrong number of arrays".into());
    }
    let count: usize = arrays.iter().map(Vec::len).sum();
    let mut file = String::with_capacity(outline.len() + 11 * count);
    file += parts[0];
    for (values, part) in arrays.iter().zip(&parts[1..]) {
        let size = (size_of_val(&values[..]) as u64).to_le_bytes();
        let words: Vec<[u8; 8]> =
            std::iter::once(size).chain(values.iter().map(|value| value.to_le_bytes())).collect();
        BASE64_STANDARD.encode_string(words.as_flattened(), &mut file);
        file += part;
    }
    Ok(file)
}

pub(super) fn polylines(contours: &[Contour]) -> Encoded {
    let (mut points, mut gamma, mut sigma) = (Vec::new(), Vec::new(), Vec::new());
    let (mut connectivity, mut offsets) = (Vec::new(), Vec::new());
    for contour in contours.iter().filter(|contour| contour.points.len() > 1) {
        let first = gamma.len() as u64;
        for point in &contour.points {
            points.extend([point.position[0], point.position[1], 0.0]);
            gamma.push(point.gamma);
            sigma.push(point.sigma);
        }
        connectivity.extend(first..gamma.len() as u64);
        if contour.topology == Topology::Closed {
            connectivity.push(first);
        }
        offsets.push(connectivity.len() as u64);
    }
    let is_empty = points.is_empty();
    let point = vec![
        Attribute::scalars("gamma", 1).with_data(gamma),
        Attribute::scalars("sigma", 1).with_data(sigma),
    ];
    let file = encode(DataSet::inline(PolyDataPiece {
        points: points.into(),
        lines: Some(VertexNumbers::XML { connectivity, offsets }),
        data: Attributes { point, cell: Vec::new() },
        ..Default::default()
    }))?;
    // vtkio leaves out a count of zero, which VTK requires.
    if is_empty { amend(file, "<Piece", r#"<Piece NumberOfPoints="0""#) } else { Ok(file) }
}

fn encode(data: DataSet) -> Encoded {
    let vtk = Vtk {
        version: Version::new_xml(1, 0),
        title: String::new(),
        byte_order: ByteOrder::LittleEndian,
        data,
        file_path: None,
    };
    let mut file = Vec::new();
    vtk.write_xml(&mut file).map_err(|error| error.to_string())?;
    String::from_utf8(file).map_err(|error| error.to_string())
}

/// Replaces the first `old` in `file`.
fn amend(file: String, old: &str, new: &str) -> Encoded {
    let (before, after) =
        file.split_once(old).ok_or_else(|| format!("the VTK header lacks `{old}`"))?;
    Ok([before, new, after].concat())
}
