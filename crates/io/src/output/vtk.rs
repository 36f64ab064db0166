//! Single `.vti` and `.vtp` files. They are not compressed, which would take several times as long.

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

/// The bytes of a file, or why the data do not make one.
pub(super) type Encoded = Result<Vec<u8>, String>;

pub(super) fn image(grid: &ImageGrid, fields: Fields) -> Encoded {
    let ImageGrid {
        origin: [x, y],
        spacing: h,
        cells,
    } = *grid;
    let [Ok(nx), Ok(ny)] = cells.map(i32::try_from) else {
        return Err(format!("VTK cannot hold {cells:?} cells"));
    };
    let mut data = Attributes::new();
    for (name, components, values) in [
        ("phi", 1, fields.phi),
        ("gamma", 1, fields.gamma),
        ("gamma_hat", 1, fields.gamma_hat),
        ("pressure", 1, fields.pressure),
        ("velocity", 3, fields.velocity),
    ] {
        let needed = cells[0].saturating_mul(cells[1]).saturating_mul(components);
        if values.len() != needed {
            return Err(format!(
                "`{name}` has {} values, but the grid needs {needed}",
                values.len()
            ));
        }
        let attribute = if components == 1 {
            Attribute::scalars(name, 1)
        } else {
            Attribute::vectors(name)
        };
        data.cell.push(attribute.with_data(values));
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
    amend(file, r#"Origin="0 0 0" Spacing="1 1 1""#, &exact)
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
        lines: Some(VertexNumbers::XML {
            connectivity,
            offsets,
        }),
        data: Attributes {
            point,
            cell: Vec::new(),
        },
        ..Default::default()
    }))?;
    // vtkio leaves out a count of zero, which VTK requires.
    if is_empty {
        amend(file, "<Piece", r#"<Piece NumberOfPoints="0""#)
    } else {
        Ok(file)
    }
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
    vtk.write_xml(&mut file)
        .map_err(|error| error.to_string())?;
    Ok(file)
}

/// Replaces the first `old` in `file`.
fn amend(mut file: Vec<u8>, old: &str, new: &str) -> Encoded {
    let start = file
        .windows(old.len())
        .position(|window| window == old.as_bytes())
        .ok_or_else(|| format!("the VTK header lacks `{old}`"))?;
    file.splice(start..start + old.len(), new.bytes());
    Ok(file)
}
