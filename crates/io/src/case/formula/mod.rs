//! Numbers that may vary in space and time.

mod error;
mod level;
mod names;
mod noise;
mod parse;
mod program;
mod resolve;
mod slips;

use std::{fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub use error::FormulaError;
pub(super) use names::{Scope, Variables, is_reserved};
use program::Program;
pub(super) use resolve::Resolved;
pub(super) use slips::is_name_letter;

/// The positions of `z` and `t` among a formula's variables, after `x` and `y`.
const Z: usize = 2;
const T: usize = 3;

/// A number, or an expression in `x`, `y`, `z` and `t`.
///
/// A case's parameters are replaced by their values when it is read. Two formulas are equal when they are written alike.
///
/// ```
/// let formula: tensio_io::Formula = "-x^2 + 2^-t".parse()?;
/// assert_eq!(formula.eval([3.0, 0.0, 0.0], 1.0), -8.5);
/// # Ok::<(), tensio_io::FormulaError>(())
/// ```
#[derive(Clone)]
pub struct Formula {
    written: Written,
    program: Program,
}

#[derive(Clone, PartialEq)]
enum Written {
    Number(f64),
    Text(String),
}

impl Formula {
    /// The value at `position` = (x, y, z) and `time`; NaN where the formula is undefined.
    /// Allocates nothing.
    #[inline]
    pub fn eval(&self, position: [f64; 3], time: f64) -> f64 {
        let [x, y, z] = position;
        self.as_constant().unwrap_or_else(|| self.program.run(&[x, y, z, time]))
    }

    /// The value, if the formula mentions no variable.
    #[inline]
    pub fn as_constant(&self) -> Option<f64> {
        self.program.as_constant()
    }

    /// Whether the formula mentions `t`.
    pub fn depends_on_time(&self) -> bool {
        self.program.uses(T)
    }

    /// Whether the formula mentions `x`, `y`, `z` or `noise`.
    pub fn depends_on_position(&self) -> bool {
        (0..=Z).any(|axis| self.program.uses(axis)) || self.program.has_noise()
    }

    /// The formula as the level function of a region: positive inside and negative outside.
    ///
    /// A condition such as `x < 1 and y < 1` becomes `min(1 - x, 1 - y)`, which has no jump at the
    /// region's edge. Any other formula stays as it is.
    pub fn level(&self) -> Self {
        Self { written: self.written.clone(), program: level::level(&self.program) }
    }

    pub(crate) fn depends_on_z(&self) -> bool {
        self.program.uses(Z)
    }
}

impl From<f64> for Formula {
    fn from(value: f64) -> Self {
        Self { written: Written::Number(value), program: Program::constant(value) }
    }
}

impl FromStr for Formula {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self, FormulaError> {
        let scope = Scope { variables: Variables::Coordinates, parameters: &[] };
        Ok(Self {
            program: parse::compile(text, scope)?.program,
            written: Written::Text(text.into()),
        })
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.written == other.written
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.written {
            Written::Number(value) => value.fmt(f),
            Written::Text(text) => text.fmt(f),
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}

impl Serialize for Formula {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.written {
            Written::Number(value) => serializer.serialize_f64(*value),
            Written::Text(text) => serializer.serialize_str(text),
        }
    }
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrText)
    }
}

struct NumberOrText;

impl de::Visitor<'_> for NumberOrText {
    type Value = Formula;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a formula in double quotes")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Formula, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Formula, E> {
        Ok((value as f64).into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Formula, E> {
        Ok((value as f64).into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Formula, E> {
        text.parse().map_err(E::custom)
    }
}
