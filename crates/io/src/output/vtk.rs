//! Single `.vti`, `.pvti` and `.vtp` files. They are not compressed, which would take several
//! times as long.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use base64::write::EncoderWriter;
use vtkio::model::{
    Attribute, Attributes, ByteOrder, DataSet, Extent, ImageDataPiece, Piece, PolyDataPiece,
    Version, VertexNumbers, Vtk,
};

use super::block::Block;
use super::contour::{Connectivity, Contour, ContourPoint};
use super::image::{ImageGrid, Quantity};
use super::solids::{Shell, SolidSurfaces};

/// The comment that `solids.vtp` holds near its start.
pub(super) const SOLIDS_MARK: &str = "<!-- The solids of a Tensio run -->";

/// The text of a file, or why the data do not make one.
pub(super) type Encoded = Result<String, String>;

/// Writes a block row by row into the outline that vtkio makes for empty arrays. vtkio itself
/// would hold several copies of every field.
pub(super) fn write_image(
    file: &mut dyn Write,
    grid: &ImageGrid,
    block: &Block,
    quantities: &[Quantity],
    mut fill_row: impl FnMut(Quantity, [usize; 2], &mut [f64]),
) -> io::Result<()> {
    let outline = image_outline(grid, block, quantities).map_err(io::Error::other)?;
    // An array is its size in bytes, then its values, all in base64.
    let empty = BASE64_STANDARD.encode(0_u64.to_le_bytes());
    let parts: Vec<&str> = outline.split(&empty).collect();
    if parts.len() != quantities.len() + 1 {
        return Err(io::Error::other("the VTK outline has the wrong number of arrays"));
    }
    file.write_all(parts[0].as_bytes())?;
    let [columns, rows, layers] = block.cells.map(|count| count.max(1));
    for (&quantity, part) in quantities.iter().zip(&parts[1..]) {
        let mut values = vec![0.0; columns * quantity.components()];
        let mut encoder = EncoderWriter::new(&mut *file, &BASE64_STANDARD);
        encoder.write_all(&((layers * rows * size_of_val(&values[..])) as u64).to_le_bytes())?;
        for row in (0..layers).flat_map(|k| (0..rows).map(move |j| [j, k])) {
            fill_row(quantity, row, &mut values);
            let words: Vec<[u8; 8]> = values.iter().map(|value| value.to_le_bytes()).collect();
            encoder.write_all(words.as_flattened())?;
        }
        encoder.finish()?.write_all(part.as_bytes())?;
    }
    Ok(())
}

fn image_outline(grid: &ImageGrid, block: &Block, quantities: &[Quantity]) -> Encoded {
    if grid.cells.iter().any(|&count| i32::try_from(count).is_err()) {
        return Err(format!("VTK cannot hold {:?} cells", grid.cells));
    }
    let mut data = Attributes::new();
    for quantity in quantities {
        let attribute = match quantity.components() {
            1 => Attribute::scalars(quantity.name(), 1),
            _ => Attribute::vectors(quantity.name()),
        };
        data.cell.push(attribute.with_data(Vec::<f64>::new()));
    }
    let extent = Extent::Ranges(ends(block).map(|[first, last]| first as i32..=last as i32));
    let file = encode(DataSet::ImageData {
        extent: extent.clone(),
        origin: [0.0; 3],
        spacing: [1.0; 3],
        meta: None,
        pieces: vec![Piece::Inline(Box::new(ImageDataPiece { extent, data }))],
    })?;
    // vtkio holds these two in single precision.
    amend(file, r#"Origin="0 0 0" Spacing="1 1 1""#, &placement(grid))
}

/// The `.pvti` file that joins blocks, each given with the name of its file. vtkio has no writer
/// for it.
pub(super) fn parallel_image<'a>(
    grid: &ImageGrid,
    quantities: &[Quantity],
    pieces: impl Iterator<Item = (&'a Block, String)>,
) -> String {
    let extent =
        |block: &Block| ends(block).map(|[first, last]| format!("{first} {last}")).join(" ");
    let whole = extent(&Block { offset: [0; 3], cells: grid.cells });
    let mut lines = vec![
        r#"<?xml version="1.0"?>"#.into(),
        r#"<VTKFile type="PImageData" version="1.0" byte_order="LittleEndian">"#.into(),
        format!(r#"  <PImageData WholeExtent="{whole}" GhostLevel="0" {}>"#, placement(grid)),
        "    <PCellData>".into(),
    ];
    lines.extend(quantities.iter().map(|quantity| {
        let (name, count) = (quantity.name(), quantity.components());
        format!(r#"      <PDataArray type="Float64" Name="{name}" NumberOfComponents="{count}"/>"#)
    }));
    lines.push("    </PCellData>".into());
    for (block, file) in pieces {
        lines.push(format!(r#"    <Piece Extent="{}" Source="{file}"/>"#, extent(block)));
    }
    lines.join("\n") + "\n  </PImageData>\n</VTKFile>\n"
}

/// The first and the last vertex of a block along each axis.
fn ends(Block { offset, cells }: &Block) -> [[usize; 2]; 3] {
    [0, 1, 2].map(|axis| [offset[axis], offset[axis].saturating_add(cells[axis])])
}

fn placement(&ImageGrid { origin: [x, y, z], spacing: h, .. }: &ImageGrid) -> String {
    format!(r#"Origin="{x:?} {y:?} {z:?}" Spacing="{h:?} {h:?} {h:?}""#)
}

pub(super) fn polydata(Contour { points, connectivity }: &Contour) -> Encoded {
    let (lines, polys) = match connectivity {
        Connectivity::Curves(curves) => {
            (Some(cells(curves.iter().filter(|curve| curve.len() > 1).cloned())), None)
        }
        Connectivity::Triangles(triangles) => (None, Some(cells(triangles.iter().copied()))),
    };
    let scalars = |name: &str, value: fn(&ContourPoint) -> f64| {
        Attribute::scalars(name, 1).with_data(points.iter().map(value).collect::<Vec<f64>>())
    };
    let point = vec![scalars("gamma", |point| point.gamma), scalars("sigma", |point| point.sigma)];
    let positions: Vec<[f64; 3]> = points.iter().map(|point| point.position).collect();
    piece(&positions, lines, polys, point)
}

/// The array `solid` is not marked as the scalars, so that ParaView starts with one plain colour.
pub(super) fn solids(SolidSurfaces { shell, solids }: &SolidSurfaces) -> Encoded {
    let Shell { points, curves, triangles } = shell;
    let lines = (!curves.is_empty()).then(|| cells(curves.iter().cloned()));
    let polys = (!triangles.is_empty()).then(|| cells(triangles.iter().copied()));
    let numbers: Vec<u32> = solids.iter().map(|&solid| solid as u32).collect();
    let file =
        piece(points, lines, polys, vec![Attribute::generic("solid", 1).with_data(numbers)])?;
    amend(file, "<PolyData", &format!("{SOLIDS_MARK}<PolyData"))
}

/// A `.vtp` file with these arrays at each `point`.
fn piece(
    points: &[[f64; 3]],
    lines: Option<VertexNumbers>,
    polys: Option<VertexNumbers>,
    point: Vec<Attribute>,
) -> Encoded {
    let file = encode(DataSet::inline(PolyDataPiece {
        points: points.concat().into(),
        lines,
        polys,
        data: Attributes { point, cell: Vec::new() },
        ..Default::default()
    }))?;
    // vtkio leaves out a count of zero, which VTK requires.
    if points.is_empty() { amend(file, "<Piece", r#"<Piece NumberOfPoints="0""#) } else { Ok(file) }
}

fn cells(cells: impl Iterator<Item = impl IntoIterator<Item = usize>>) -> VertexNumbers {
    let (mut connectivity, mut offsets) = (Vec::new(), Vec::new());
    for cell in cells {
        connectivity.extend(cell.into_iter().map(|point| point as u64));
        offsets.push(connectivity.len() as u64);
    }
    VertexNumbers::XML { connectivity, offsets }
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
