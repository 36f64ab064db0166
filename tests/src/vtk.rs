//! Reading VTK's XML files, without the library that writes them.

/// The text of a `.pvd`, `.vti`, `.pvti`, `.vtu`, `.pvtu` or `.vtp` file.
#[derive(Clone, Debug)]
pub struct Vtk(String);

impl Vtk {
    pub(crate) fn new(text: String) -> Self {
        assert!(text.trim_end().ends_with("</VTKFile>"), "a VTK file is cut short");
        Self(text)
    }

    /// The values of an XML attribute, wherever it occurs.
    pub fn attributes(&self, name: &str) -> Vec<&str> {
        let opening = format!(" {name}=\"");
        self.0.split(opening.as_str()).skip(1).filter_map(|rest| rest.split('"').next()).collect()
    }

    /// The first piece's range of cells along each axis; a flat axis has one cell.
    pub fn extent(&self) -> [std::ops::Range<usize>; 3] {
        let ends = self.attributes("Extent")[0].split(' ').map(|end| end.parse().expect(end));
        let ends: Vec<usize> = ends.collect();
        [0, 2, 4].map(|first| ends[first]..ends[first + 1].max(1))
    }

    /// An array of `Float64`.
    pub fn values(&self, name: &str) -> Vec<f64> {
        self.words("Float64", name).into_iter().map(f64::from_bits).collect()
    }

    /// An array of `UInt64`.
    pub fn indices(&self, name: &str) -> Vec<usize> {
        self.words("UInt64", name).into_iter().map(|word| word as usize).collect()
    }

    /// An array of `Int32` that has no negative values, such as the `level` of a `.vtu` file's cells.
    pub fn counts(&self, name: &str) -> Vec<usize> {
        let count = |&word| usize::try_from(i32::from_le_bytes(word)).expect(name);
        self.bytes("Int32", name).as_chunks().0.iter().map(count).collect()
    }

    /// The centre of each cell of a `.vtu` file.
    pub fn cell_centres(&self) -> Vec<[f64; 3]> {
        let (points, corners) = (self.values("Points"), self.counts("connectivity"));
        // A cell's first and last corners are opposite.
        let centre = |cell: &[usize]| {
            let (first, last) = (3 * cell[0], 3 * cell[cell.len() - 1]);
            [0, 1, 2].map(|axis| 0.5 * (points[first + axis] + points[last + axis]))
        };
        corners.chunks(self.counts("offsets")[0]).map(centre).collect()
    }

    fn words(&self, kind: &str, name: &str) -> Vec<u64> {
        self.bytes(kind, name).as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
    }

    /// An array is its size in bytes and then its values, in base64.
    fn bytes(&self, kind: &str, name: &str) -> Vec<u8> {
        let element = self.0.split_once(&format!(r#"type="{kind}" Name="{name}""#)).expect(name).1;
        let bytes = decode(element.split(['>', '<']).nth(1).expect(name));
        let (&size, values) = bytes.split_first_chunk().expect(name);
        assert_eq!(u64::from_le_bytes(size), values.len() as u64, "the size of {name}");
        assert!(!values.is_empty(), "{name} is empty");
        values.into()
    }
}

fn decode(base64: &str) -> Vec<u8> {
    const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let (mut bytes, mut bits, mut count) = (Vec::new(), 0, 0);
    for digit in base64.trim_end_matches('=').chars() {
        bits = (bits & 0xff) << 6 | DIGITS.find(digit).expect("base64");
        count += 6;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    bytes
}
