//! Time series for ParaView: a `.pvd` index of numbered snapshots.

use std::fs;
use std::path::{Path, PathBuf};

use super::contour::Contour;
use super::error::OutputError;
use super::fields::FieldFile;
use super::files::{
    create_folder, is_present, names_in, remove_files, replace_file, unless_missing,
};
use super::snapshot_names::{Form, Kind};
use super::start::Start;
use super::sync::sync_path;
use super::vtk;

pub(super) const INDEX_START: &str =
    "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n";
const INDEX_END: &str = "  </Collection>\n</VTKFile>\n";

/// Writes `fields.pvd`, `interface.pvd` and the interface's snapshots.
/// Made by [`OutputDir::paraview`](super::OutputDir::paraview).
#[derive(Debug)]
pub struct ParaviewWriter {
    directory: PathBuf,
    entries: Vec<Entry>,
    next_number: usize,
    /// The snapshots before this one are on the disk.
    first_unsynced: usize,
}

/// A snapshot that the indexes list.
#[derive(Clone, Copy, Debug)]
struct Entry {
    time: f64,
    number: usize,
    form: Form,
}

impl ParaviewWriter {
    pub(super) fn open(directory: PathBuf, start: Start) -> Result<Self, OutputError> {
        let (entries, next_number) = match start {
            Start::Fresh => (Vec::new(), 0),
            Start::After(time) => up_to(&directory, time)?,
        };
        let writer = Self { directory, entries, next_number, first_unsynced: next_number };
        if !writer.entries.is_empty() {
            writer.write_indexes()?;
        }
        for kind in Kind::ALL {
            let is_later = |name: &str| kind.number_of(name).is_some_and(|n| n >= next_number);
            remove_files(&kind.folder(&writer.directory), is_later)?;
            if writer.entries.is_empty() {
                remove_files(&writer.directory, |name| name == kind.index())?;
            }
        }
        Ok(writer)
    }

    /// The number to give to [`FieldFile::write`] for the next snapshot.
    pub fn next_number(&self) -> usize {
        self.next_number
    }

    /// The time of the last snapshot listed, whether kept or newly added.
    pub fn last_time(&self) -> Option<f64> {
        self.entries.last().map(|entry| entry.time)
    }

    /// Adds the next snapshot to both series, once every block of `fields` has been written.
    /// Each series stays readable if the process is killed at any moment.
    pub fn add(
        &mut self,
        time: f64,
        fields: &FieldFile,
        contour: &Contour,
    ) -> Result<(), OutputError> {
        let (number, form) = (self.next_number, fields.form());
        fields.join_pieces(number)?;
        let folder = Kind::Interface.folder(&self.directory);
        let path = folder.join(Kind::Interface.snapshot(number, form));
        create_folder(&folder)?;
        let text = vtk::polydata(contour).map_err(|problem| OutputError::data(&path, problem))?;
        replace_file(&path, text)?;

        self.entries.push(Entry { time, number, form });
        self.next_number = number.saturating_add(1);
        self.write_indexes()
    }

    /// Waits until the snapshots listed so far are on the disk. Call it before committing a
    /// checkpoint: writing a snapshot does not wait, and by then the system has stored most.
    pub fn sync(&mut self) -> Result<(), OutputError> {
        let unsynced = self.first_unsynced..self.next_number;
        if unsynced.is_empty() {
            return Ok(());
        }
        for kind in Kind::ALL {
            let folder = kind.folder(&self.directory);
            for name in names_in(&folder)? {
                if kind.number_of(&name).is_some_and(|number| unsynced.contains(&number)) {
                    sync_path(&folder.join(name))?;
                }
            }
            sync_path(&folder)?;
            sync_path(&self.directory.join(kind.index()))?;
        }
        self.first_unsynced = self.next_number;
        Ok(())
    }

    /// `fields.pvd` comes last, so that all it lists is in both series.
    ///
    /// The fields of a run that has gained levels change their kind of data set. ParaView reads such a series
    /// only if each time has several parts, so the interface is then listed as a second one.
    fn write_indexes(&self) -> Result<(), OutputError> {
        let is_mixed = self.entries.windows(2).any(|pair| pair[0].form.mesh != pair[1].form.mesh);
        let fields: &[Kind] =
            if is_mixed { &[Kind::Fields, Kind::Interface] } else { &[Kind::Fields] };
        self.write_index(&[Kind::Interface])?;
        self.write_index(fields)
    }

    /// Writes the index of the first of the `parts`.
    fn write_index(&self, parts: &[Kind]) -> Result<(), OutputError> {
        let mut index = String::from(INDEX_START);
        for &Entry { time, number, form } in &self.entries {
            for (part, kind) in parts.iter().enumerate() {
                let file = format!("{}/{}", kind.name(), kind.snapshot(number, form));
                index += &format!(
                    "    <DataSet timestep=\"{time:?}\" part=\"{part}\" file=\"{file}\"/>\n"
                );
            }
        }
        replace_file(&self.directory.join(parts[0].index()), index + INDEX_END)
    }
}

/// The snapshots listed up to `time`, and the number that follows them.
fn up_to(directory: &Path, time: f64) -> Result<(Vec<Entry>, usize), OutputError> {
    // A power cut may have spoilt one index, and the other tells the same.
    for kind in Kind::ALL {
        if let Some(mut entries) = read_index(directory, kind)? {
            let first = entries.first().map_or(0, |entry| entry.number);
            entries.retain(|entry| entry.time <= time);
            let next = entries.iter().map(|entry| entry.number.saturating_add(1)).max();
            return Ok((entries, next.unwrap_or(first)));
        }
    }
    // Nothing tells which snapshots are later, so all stay.
    let mut next = 0;
    for kind in Kind::ALL {
        let names = names_in(&kind.folder(directory))?;
        let numbers = names.iter().filter_map(|name| kind.number_of(name));
        next = numbers.fold(next, |next, number| next.max(number.saturating_add(1)));
    }
    Ok((Vec::new(), next))
}

/// `None` if the index is missing or not whole.
fn read_index(directory: &Path, kind: Kind) -> Result<Option<Vec<Entry>>, OutputError> {
    let path = directory.join(kind.index());
    let Some(bytes) = unless_missing(&path, fs::read(&path))? else {
        return Ok(None);
    };
    let entry = |line: &str| {
        let attribute = |name: &str| line.split_once(&format!(" {name}=\""))?.1.split('"').next();
        let file = attribute("file")?.rsplit('/').next()?;
        let number = kind.number_of(file)?;
        let form = Form::ALL.into_iter().find(|&form| Kind::Fields.snapshot(number, form) == file);
        let form = form.unwrap_or(Form::PLAIN);
        Some(Entry { time: attribute("timestep")?.parse().ok()?, number, form })
    };
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    let lines = text.strip_prefix(INDEX_START).and_then(|rest| rest.strip_suffix(INDEX_END));
    let is_first_part = |line: &&str| !line.contains(" part=\"1\"");
    let mut entries: Option<Vec<Entry>> =
        lines.and_then(|lines| lines.lines().filter(is_first_part).map(entry).collect());
    // The interface's index does not tell the form of the fields, but their files do.
    for entry in entries.iter_mut().flatten().filter(|_| kind == Kind::Interface) {
        for form in Form::ALL {
            let file = Kind::Fields.snapshot(entry.number, form);
            if is_present(&Kind::Fields.folder(directory).join(file))? {
                entry.form = form;
                break;
            }
        }
    }
    Ok(entries)
}
