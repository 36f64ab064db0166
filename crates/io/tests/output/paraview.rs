//! Snapshots and their indexes.

use std::fs;

use tensio_io::{
    Block, Connectivity, Contour, FieldFile, ImageGrid, OutputDir, ParaviewWriter, Quantity, Start,
};
use vtkio::model::{Attribute, DataSet, Vtk};

use crate::{contours, fresh, names, read, write};

const GRID: ImageGrid =
    ImageGrid { origin: [1000.000012345, -5e-5, 0.5], spacing: 5e-5 / 3.0, cells: [3, 2, 3] };
const WHOLE: &[Block] = &[Block { offset: [0; 3], cells: GRID.cells }];
const SPLIT: &[Block] =
    &[Block { offset: [0; 3], cells: [3, 2, 1] }, Block { offset: [0, 0, 1], cells: [3, 2, 2] }];
const QUANTITIES: &[Quantity] = &[Quantity::Concentration, Quantity::Velocity];

fn ramp(length: u32) -> Vec<f64> {
    (0..length).map(|index| f64::from(index) / 3.0).collect()
}

/// Each quantity counts up through the values of a block.
fn fields(_: Quantity, [j, k]: [usize; 2], values: &mut [f64]) {
    let count = values.len();
    values.copy_from_slice(&ramp(54)[(2 * k + j) * count..][..count]);
}

fn add(paraview: &mut ParaviewWriter, directory: &OutputDir, time: f64, blocks: &[Block]) {
    let file = FieldFile::new(directory.path(), GRID, QUANTITIES, blocks);
    for block in 0..blocks.len() {
        file.write(paraview.next_number(), block, fields).unwrap();
    }
    paraview.add(time, &file, &contours()).unwrap();
}

/// Snapshots at t = 0, 1, 2 and 3, of which the odd ones are split.
pub fn add_four(directory: &OutputDir) {
    let mut paraview = directory.paraview(Start::Fresh).unwrap();
    for (time, blocks) in [(0.0, WHOLE), (1.0, SPLIT), (2.0, WHOLE), (3.0, SPLIT)] {
        add(&mut paraview, directory, time, blocks);
    }
    paraview.sync().unwrap();
}

/// The time and the file of each entry of an index.
pub fn listed(directory: &OutputDir, index: &str) -> Vec<String> {
    let entry = |line: &str| {
        let parts: Vec<&str> = line.split('"').collect();
        format!("{} {}", parts[1], parts[5])
    };
    read(directory, index).lines().filter(|line| line.contains("<DataSet")).map(entry).collect()
}

fn velocity(directory: &OutputDir, file: &str) -> Vec<f64> {
    let image = Vtk::parse_xml(read(directory, file).as_bytes()).unwrap();
    let DataSet::ImageData { mut pieces, .. } = image.data else { panic!("not an image") };
    let data = pieces.remove(0).into_loaded_piece_data(None).unwrap().data;
    let Some(Attribute::DataArray(velocity)) = data.cell.last() else { panic!("no velocity") };
    velocity.data.clone().into_vec().unwrap()
}

#[test]
fn snapshots_keep_values_and_coordinates_exactly() {
    let (_scratch, directory) = fresh();
    add_four(&directory);
    assert_eq!(velocity(&directory, "fields/fields_00000.vti"), ramp(54));
    assert_eq!(velocity(&directory, "fields/fields_00001_0001.vti"), ramp(36));
    for file in ["fields_00000.vti", "fields_00001.pvti", "fields_00001_0001.vti"] {
        let text = read(&directory, &format!("fields/{file}"));
        assert!(
            text.contains(r#"Origin="1000.000012345 -5e-5 0.5" Spacing="1.6666666666666667e-5 "#)
        );
        assert!(text.contains(r#"Name="concentration""#));
    }
    let joined = read(&directory, "fields/fields_00001.pvti");
    assert!(joined.contains(r#"WholeExtent="0 3 0 2 0 3""#));
    assert!(joined.contains(r#"<Piece Extent="0 3 0 2 1 3" Source="fields_00001_0001.vti"/>"#));
}

#[test]
fn a_flat_grid_has_one_layer_and_an_interface_may_be_empty() {
    let (_scratch, directory) = fresh();
    let cells = [3, 2, 0];
    let (grid, whole) = (ImageGrid { cells, ..GRID }, Block { offset: [0; 3], cells });
    let file = FieldFile::new(directory.path(), grid, &[Quantity::Phi], &[whole]);
    let (mut paraview, mut rows) = (directory.paraview(Start::Fresh).unwrap(), Vec::new());
    file.write(0, 0, |_, row, _| rows.push(row)).unwrap();
    assert_eq!(rows, [[0, 0], [1, 0]]);
    let nothing = Contour { points: Vec::new(), connectivity: Connectivity::Curves(Vec::new()) };
    paraview.add(0.0, &file, &nothing).unwrap();
    assert!(read(&directory, "fields/fields_00000.vti").contains(r#"WholeExtent="0 3 0 2 0 0""#));
    assert!(read(&directory, "interface/interface_00000.vtp").contains(r#"NumberOfPoints="0""#));

    assert!(file.write(1, 1, fields).is_err());
    assert!(
        FieldFile::new(directory.path(), GRID, QUANTITIES, &[whole]).write(1, 0, fields).is_err()
    );
}

#[test]
fn a_resumed_series_drops_what_is_later_even_with_one_index_spoilt() {
    for spoilt in [None, Some("fields.pvd"), Some("interface.pvd")] {
        let (_scratch, directory) = fresh();
        add_four(&directory);
        write(&directory, "fields/fields_00004_0000.vti", "written, but never listed");
        spoilt.inspect(|index| write(&directory, index, ""));

        let mut paraview = directory.paraview(Start::After(1.0)).unwrap();
        assert_eq!((paraview.next_number(), paraview.last_time()), (2, Some(1.0)));
        assert_eq!(
            (names(&directory, "fields").len(), names(&directory, "interface").len()),
            (4, 2)
        );
        assert_eq!(listed(&directory, "interface.pvd").len(), 2);
        add(&mut paraview, &directory, 1.5, SPLIT);
        assert_eq!(
            listed(&directory, "fields.pvd"),
            [
                "0.0 fields/fields_00000.vti",
                "1.0 fields/fields_00001.pvti",
                "1.5 fields/fields_00002.pvti"
            ]
        );
        assert_eq!(listed(&directory, "interface.pvd")[2], "1.5 interface/interface_00002.vtp");
    }
}

#[test]
fn snapshots_of_unknown_time_stay_unless_the_series_starts_afresh() {
    let (_scratch, directory) = fresh();
    assert_eq!(directory.paraview(Start::After(1.0)).unwrap().next_number(), 0);
    assert!(names(&directory, ".").is_empty());
    add_four(&directory);
    for index in ["fields.pvd", "interface.pvd"] {
        fs::remove_file(directory.path().join(index)).unwrap();
    }
    assert_eq!(directory.paraview(Start::After(1.0)).unwrap().next_number(), 4);
    assert_eq!(names(&directory, "fields").len(), 8);
    assert_eq!(directory.paraview(Start::Fresh).unwrap().next_number(), 0);
    assert!(names(&directory, "fields").is_empty());
}

#[test]
#[cfg(unix)]
fn snapshots_that_cannot_be_listed_are_not_taken_for_none() {
    let (_scratch, directory) = fresh();
    std::os::unix::fs::symlink("fields", directory.path().join("fields")).unwrap();
    let error = directory.paraview(Start::After(1.0)).unwrap_err();
    assert!(error.to_string().contains("fields: cannot read"), "{error}");
}
