//! The names of the files of the ParaView series.

use std::path::{Path, PathBuf};

/// One of the two series. Its snapshots lie in a folder of its name, beside its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Fields,
    Interface,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::Fields, Self::Interface];

    pub fn name(self) -> &'static str {
        match self {
            Self::Fields => "fields",
            Self::Interface => "interface",
        }
    }

    pub fn folder(self, directory: &Path) -> PathBuf {
        directory.join(self.name())
    }

    pub fn index(self) -> String {
        format!("{}.pvd", self.name())
    }

    /// The file that the index lists, for a snapshot whose fields have this form.
    pub fn snapshot(self, number: usize, form: Form) -> String {
        let (prefix, extension) = match self {
            Self::Fields => (if form.is_split { "p" } else { "" }, form.mesh.extension()),
            Self::Interface => ("", "vtp"),
        };
        format!("{}_{number:05}.{prefix}{extension}", self.name())
    }

    /// The number of the snapshot that a file belongs to, if the name is exactly one of ours.
    pub fn number_of(self, file: &str) -> Option<usize> {
        let mut parts = file.split(['_', '.']).skip(1).map(str::parse::<usize>);
        let (number, part) = (parts.next()?.ok()?, parts.next()?);
        let is_named = |form: Form| match part {
            Ok(part) => self == Self::Fields && form.part(number, part) == file,
            Err(_) => self.snapshot(number, form) == file,
        };
        Form::ALL.into_iter().any(is_named).then_some(number)
    }
}

/// The kind of VTK data set that holds the fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mesh {
    /// For a uniform grid.
    Image,
    /// For the leaves of a refined one.
    Unstructured,
}

impl Mesh {
    fn extension(self) -> &'static str {
        match self {
            Self::Image => "vti",
            Self::Unstructured => "vtu",
        }
    }
}

/// How the fields of a snapshot are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Form {
    pub mesh: Mesh,
    /// Whether they are in pieces, which a further file joins.
    pub is_split: bool,
}

impl Form {
    /// Those in pieces come first.
    pub const ALL: [Self; 4] = [
        Self { mesh: Mesh::Image, is_split: true },
        Self { mesh: Mesh::Unstructured, is_split: true },
        Self { mesh: Mesh::Unstructured, is_split: false },
        Self::PLAIN,
    ];
    /// One `.vti` file.
    pub const PLAIN: Self = Self { mesh: Mesh::Image, is_split: false };

    /// The file that one block or rank writes.
    pub fn part(self, number: usize, part: usize) -> String {
        if self.is_split {
            format!("{}_{number:05}_{part:04}.{}", Kind::Fields.name(), self.mesh.extension())
        } else {
            Kind::Fields.snapshot(number, self)
        }
    }
}
