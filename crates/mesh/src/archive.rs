//! Handing over the state that a restart needs.

use crate::field::Field;
use crate::real::Real;
use crate::site::{Location, components};

/// One component of a field over its block and [`PADDING`](crate::PADDING) more layers on each
/// side, the first axis fastest.
#[derive(Debug)]
pub enum Values<'a> {
    /// In single precision.
    Single(&'a mut [f32]),
    /// In double precision.
    Double(&'a mut [f64]),
}

/// Visits named state. One that saves reads each value, and one that restores overwrites it, so a
/// single list in each type's `archive` method serves both.
///
/// The names end up in files: they may be added to, but never change their meaning.
pub trait Archive {
    /// Visits an array.
    fn array(&mut self, name: &str, values: Values<'_>);
    /// Visits a number that is the same on every rank.
    fn number(&mut self, name: &str, value: &mut f64);
    /// Whether there is anything to restore under this name. State that a later release added
    /// keeps its initial value when an older file lacks it.
    fn has(&self, _name: &str) -> bool {
        true
    }
}

impl<L: Location, const D: usize, T: Real> Field<L, D, T> {
    /// Shows each component to `archive`, as `name.0`, `name.1` and so on if there are several.
    pub fn archive(&mut self, name: &str, archive: &mut dyn Archive) {
        let count = components::<L, D>();
        for component in 0..count {
            let name = if count == 1 { name.to_owned() } else { format!("{name}.{component}") };
            archive.array(&name, T::values(self.component_mut(component)));
        }
    }
}
