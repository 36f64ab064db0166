//! Snapshots of a refined grid.

use std::collections::HashSet;

use tensio_io::{FieldFile, ImageGrid, LeafBox, OutputDir, Quantity, Start};
use vtkio::model::{Attribute, CellType, DataSet, UnstructuredGridPiece, VertexNumbers, Vtk};

use crate::paraview::{add_four, listed};
use crate::{contours, fresh, names, read, write};

const QUANTITIES: &[Quantity] = &[Quantity::Phi, Quantity::Velocity];

/// Level 0 has a whole tile and, to its right, one of two columns, which is covered.
fn grid(layers: usize) -> (ImageGrid, Vec<LeafBox>) {
    let grid =
        ImageGrid { origin: [1000.1, -5e-5, 0.5], spacing: 5e-5 / 3.0, cells: [6, 4, layers] };
    let cells = [4, 4, layers];
    let mut leaves = vec![LeafBox { level: 0, offset: [0; 3], cells }];
    for k in (0..=layers).step_by(4) {
        leaves.extend([0, 4].map(|j| LeafBox { level: 1, offset: [8, j, k], cells }));
    }
    (grid, leaves)
}

/// phi is the side of the cell, and the velocity its centre.
fn fill(grid: ImageGrid, leaves: &[LeafBox]) -> impl Fn(Quantity, usize, &mut [f64]) {
    move |quantity, number, values| {
        let LeafBox { level, offset, cells } = leaves[number];
        let h = grid.spacing / f64::from(1 << level);
        if quantity == Quantity::Phi {
            return values.fill(h);
        }
        for (cell, centre) in values.as_chunks_mut::<3>().0.iter_mut().enumerate() {
            let index = [cell % cells[0], cell / cells[0] % cells[1], cell / cells[0] / cells[1]];
            let half = cells.map(|count| if count > 0 { 0.5 } else { 0.0 });
            *centre =
                [0, 1, 2].map(|a| grid.origin[a] + ((offset[a] + index[a]) as f64 + half[a]) * h);
        }
    }
}

/// Adds a snapshot at each time. The last rank has all the leaves.
fn add(directory: &OutputDir, start: Start, layers: usize, snapshots: &[(f64, usize)]) {
    let (mut paraview, (grid, leaves)) = (directory.paraview(start).unwrap(), grid(layers));
    for &(time, ranks) in snapshots {
        let file = FieldFile::refined(directory.path(), grid, QUANTITIES, ranks);
        for rank in 0..ranks {
            let own = if rank + 1 == ranks { &leaves[..] } else { &[] };
            file.write_leaves(paraview.next_number(), rank, own, fill(grid, own)).unwrap();
        }
        paraview.add(time, &file, &contours()).unwrap();
    }
}

fn piece(directory: &OutputDir, file: &str) -> UnstructuredGridPiece {
    let data = Vtk::parse_xml(read(directory, file).as_bytes()).unwrap().data;
    let DataSet::UnstructuredGrid { mut pieces, .. } = data else { panic!("not unstructured") };
    pieces.remove(0).into_loaded_piece_data(None).unwrap()
}

#[test]
fn each_cell_lies_where_its_values_say_and_no_point_is_repeated() {
    // The coarse vertices on the levels' border are among the fine ones.
    let planar = (0, CellType::Pixel, 16 + 32, 4 * 5 + 5 * 9);
    let solid = (4, CellType::Voxel, 64 + 256, 4 * 25 + 5 * 81);
    for (layers, kind, cell_count, point_count) in [planar, solid] {
        let (_scratch, directory) = fresh();
        add(&directory, Start::Fresh, layers, &[(0.0, 1)]);
        let UnstructuredGridPiece { points, cells, data } =
            piece(&directory, "fields/fields_00000.vtu");
        let points: Vec<f64> = points.into_vec().unwrap();
        let points: &[[f64; 3]] = points.as_chunks().0;
        let distinct: HashSet<[u64; 3]> = points.iter().map(|p| p.map(f64::to_bits)).collect();
        assert_eq!((points.len(), distinct.len()), (point_count, point_count));
        assert_eq!(cells.types, vec![kind; cell_count]);

        let [size, centre, level] = ["phi", "velocity", "level"].map(|name| {
            let found = data.cell.iter().find(|array| array.name() == name);
            let Some(Attribute::DataArray(array)) = found else { panic!("no {name}") };
            array.data.cast_into::<f64>().unwrap()
        });
        let VertexNumbers::XML { connectivity, offsets } = cells.cell_verts else { panic!() };
        let per_cell = connectivity.len() / cell_count;
        assert!(offsets.iter().zip(1..).all(|(&end, count)| end as usize == count * per_cell));
        for (cell, corners) in connectivity.chunks(per_cell).enumerate() {
            assert_eq!(size[cell] * level[cell].exp2(), 5e-5 / 3.0);
            for (corner, &point) in corners.iter().enumerate() {
                for axis in 0..per_cell.ilog2() as usize {
                    let side = (corner >> axis & 1) as f64 - 0.5;
                    let expected = centre[3 * cell + axis] + side * size[cell];
                    assert!((points[point as usize][axis] - expected).abs() < 1e-12);
                }
            }
        }
    }
}

#[test]
fn a_series_that_gains_levels_lists_the_interface_as_a_second_part() {
    let (_scratch, directory) = fresh();
    add_four(&directory);
    add(&directory, Start::After(0.0), 0, &[(1.0, 1), (2.0, 1)]);
    add(&directory, Start::After(1.0), 0, &[]);
    assert_eq!(
        listed(&directory, "fields.pvd").join(", "),
        "0.0 fields/fields_00000.vti, 0.0 interface/interface_00000.vtp, \
         1.0 fields/fields_00001.vtu, 1.0 interface/interface_00001.vtp"
    );
    assert_eq!(read(&directory, "fields.pvd").matches("part=\"1\"").count(), 2);
    assert_eq!(listed(&directory, "interface.pvd").len(), 2);
}

#[test]
fn a_resumed_series_keeps_its_earlier_snapshots_on_any_ranks() {
    for spoilt in [None, Some("fields.pvd"), Some("interface.pvd")] {
        let (_scratch, directory) = fresh();
        add(&directory, Start::Fresh, 0, &[(0.0, 1), (1.0, 2), (2.0, 3), (3.0, 1)]);
        spoilt.inspect(|index| write(&directory, index, ""));
        add(&directory, Start::After(1.0), 0, &[(1.5, 1)]);
        assert_eq!(
            listed(&directory, "fields.pvd").join(", "),
            "0.0 fields/fields_00000.vtu, 1.0 fields/fields_00001.pvtu, 1.5 fields/fields_00002.vtu"
        );
        assert_eq!(
            names(&directory, "fields").join(" ").replace("fields_0000", ""),
            "0.vtu 1.pvtu 1_0000.vtu 1_0001.vtu 2.vtu"
        );
    }
}

#[test]
fn leaves_that_are_no_grid_are_refused_and_leave_no_file() {
    let ((_scratch, directory), (grid, leaves)) = (fresh(), grid(0));
    let file = FieldFile::refined(directory.path(), grid, QUANTITIES, 1);
    let uniform = FieldFile::new(directory.path(), grid, QUANTITIES, &[]);
    let (outside, deep) = (LeafBox { level: 0, ..leaves[1] }, LeafBox { level: 99, ..leaves[1] });
    for (result, cause) in [
        (file.write_leaves(0, 1, &leaves, |_, _, _| ()), "no rank 1"),
        (file.write_leaves(0, 0, &leaves[1..], |_, _, _| ()), "do not tile"),
        (file.write_leaves(0, 0, &[outside], |_, _, _| ()), "not within"),
        (file.write_leaves(0, 0, &[deep], |_, _, _| ()), "level 99"),
        (file.write(0, 0, |_, _, _| ()), "not blocks"),
        (uniform.write_leaves(0, 0, &leaves, |_, _, _| ()), "not leaves"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(names(&directory, ".").is_empty());
}
