//! Single `.vtu` and `.pvtu` files, which hold the leaf cells of a refined grid.
//!
//! They are written as they are made, since vtkio would hold several copies of every array. Like
//! the `.vti` files they are not compressed.

use std::io::{self, Write};

use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;

use super::image::Quantity;
use super::leaves::LeafMesh;

/// VTK's numbers for a square and a cube along the axes.
const PIXEL: u8 = 8;
const VOXEL: u8 = 11;
/// The bytes that are gathered before they are encoded.
const CHUNK: usize = 1 << 16;

/// Gives the values of a quantity in the leaf box of this number.
pub(super) type Fill<'a> = &'a mut dyn FnMut(Quantity, usize, &mut [f64]);

/// The declaration of an array.
#[derive(Clone, Copy)]
struct Array {
    name: &'static str,
    /// VTK's name for the type of a value, and its bytes.
    kind: (&'static str, usize),
    components: usize,
}

const FLOAT64: (&str, usize) = ("Float64", 8);
const INT32: (&str, usize) = ("Int32", 4);

const POINTS: Array = Array { name: "Points", kind: FLOAT64, components: 3 };
const CONNECTIVITY: Array = Array { name: "connectivity", kind: INT32, components: 1 };
const OFFSETS: Array = Array { name: "offsets", kind: INT32, components: 1 };
const TYPES: Array = Array { name: "types", kind: ("UInt8", 1), components: 1 };
const LEVEL: Array = Array { name: "level", kind: INT32, components: 1 };

impl Array {
    fn of(quantity: Quantity) -> Self {
        Self { name: quantity.name(), kind: FLOAT64, components: quantity.components() }
    }

    fn attributes(self) -> String {
        let Self { name, kind: (kind, _), components } = self;
        format!(r#"type="{kind}" Name="{name}" NumberOfComponents="{components}""#)
    }

    /// Writes the element for `tuples` points or cells: the size in bytes and then the values, in
    /// base64. `append` adds some more of their bytes to a buffer, and gives `None` after the last.
    fn write(
        self,
        file: &mut dyn Write,
        tuples: usize,
        append: &mut dyn FnMut(&mut Vec<u8>) -> Option<()>,
    ) -> io::Result<()> {
        write!(file, r#"<DataArray {} format="binary">"#, self.attributes())?;
        let size = tuples as u64 * (self.components * self.kind.1) as u64;
        let mut bytes = size.to_le_bytes().to_vec();
        let mut encoder = EncoderWriter::new(file, &BASE64_STANDARD);
        while append(&mut bytes).is_some() {
            if bytes.len() >= CHUNK {
                encoder.write_all(&bytes)?;
                bytes.clear();
            }
        }
        encoder.write_all(&bytes)?;
        writeln!(encoder.finish()?, "</DataArray>")
    }
}

fn opening(kind: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n\
         <VTKFile type=\"{kind}\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">"
    )
}

pub(super) fn write_piece(
    file: &mut dyn Write,
    mesh: &LeafMesh,
    quantities: &[Quantity],
    fill: Fill,
) -> io::Result<()> {
    let (mut positions, cells) = (mesh.positions(), mesh.cell_count);
    let points = positions.len();
    writeln!(file, "{}\n<UnstructuredGrid>", opening("UnstructuredGrid"))?;
    writeln!(file, "<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">\n<Points>")?;
    POINTS.write(file, points, &mut |bytes| {
        positions.next().map(|point| bytes.extend(point.map(f64::to_le_bytes).as_flattened()))
    })?;
    writeln!(file, "</Points>\n<Cells>")?;
    write_cells(file, mesh)?;
    writeln!(file, "</Cells>\n<CellData>")?;
    write_cell_data(file, mesh, quantities, fill)?;
    writeln!(file, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn write_cells(file: &mut dyn Write, mesh: &LeafMesh) -> io::Result<()> {
    let cells = mesh.cell_count;
    let (per_cell, kind) = if mesh.dimensions() == 2 { (4, PIXEL) } else { (8, VOXEL) };
    let mut corners = mesh.corners();
    CONNECTIVITY.write(file, cells * per_cell, &mut |bytes| {
        let cell = corners.next()?.map(u32::to_le_bytes);
        bytes.extend(cell[..per_cell].as_flattened());
        Some(())
    })?;
    let mut ends = (1..=cells).map(|count| (count * per_cell) as u32);
    OFFSETS
        .write(file, cells, &mut |bytes| ends.next().map(|end| bytes.extend(end.to_le_bytes())))?;
    let mut kinds = std::iter::repeat_n(kind, cells);
    TYPES.write(file, cells, &mut |bytes| kinds.next().map(|kind| bytes.push(kind)))
}

fn write_cell_data(
    file: &mut dyn Write,
    mesh: &LeafMesh,
    quantities: &[Quantity],
    fill: Fill,
) -> io::Result<()> {
    let mut values = Vec::new();
    for &quantity in quantities {
        let mut leaves = mesh.leaves.iter().enumerate();
        Array::of(quantity).write(file, mesh.cell_count, &mut |bytes| {
            let (number, leaf) = leaves.next()?;
            values.clear();
            values.resize(leaf.cell_count() * quantity.components(), 0.0);
            fill(quantity, number, &mut values);
            bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
            Some(())
        })?;
    }
    let mut leaves = mesh.leaves.iter();
    LEVEL.write(file, mesh.cell_count, &mut |bytes| {
        let leaf = leaves.next()?;
        bytes.extend(
            std::iter::repeat_n((leaf.level as u32).to_le_bytes(), leaf.cell_count()).flatten(),
        );
        Some(())
    })
}

/// The `.pvtu` file that joins the pieces of these names.
pub(super) fn parallel_grid(
    quantities: &[Quantity],
    pieces: impl Iterator<Item = String>,
) -> String {
    let declared = |array: Array| format!("      <PDataArray {}/>", array.attributes());
    let mut lines = vec![
        opening("PUnstructuredGrid"),
        r#"  <PUnstructuredGrid GhostLevel="0">"#.into(),
        "    <PPoints>".into(),
        declared(POINTS),
        "    </PPoints>".into(),
        "    <PCellData>".into(),
    ];
    lines.extend(
        quantities.iter().map(|&quantity| Array::of(quantity)).chain([LEVEL]).map(declared),
    );
    lines.push("    </PCellData>".into());
    lines.extend(pieces.map(|file| format!(r#"    <Piece Source="{file}"/>"#)));
    lines.join("\n") + "\n  </PUnstructuredGrid>\n</VTKFile>\n"
}
