//! A case as RON text.

use super::definition::Case;
use super::numerics::Scheme;
use super::read::expressions;

/// The size of the largest case file, in MiB. It bounds the memory that reading takes. A case is
/// valid only if [`Case::to_ron`] fits too, so that a run can read its own `case.ron`.
pub(super) const MAX_MEBIBYTES: usize = 16;
pub(crate) const MAX_CASE_BYTES: usize = MAX_MEBIBYTES << 20;

impl Case {
    /// The case as a file that reads back equal, with its defaults filled in.
    ///
    /// Numerical settings that follow the scheme stay `None`, with their value in a comment, so
    /// that they still follow it when the scheme is changed.
    /// A value that was given as a formula of the parameters is written as that formula.
    pub fn to_ron(&self) -> String {
        expressions::restore(self.to_plain_ron(), &self.source.expressions)
    }

    /// The same with numbers in place of all parameters.
    pub(super) fn to_plain_ron(&self) -> String {
        let style =
            ron::ser::PrettyConfig::new().new_line("\n").depth_limit(3).compact_arrays(true);
        let body = ron_options()
            .to_string_pretty(self, style)
            .expect("a case holds only shallow data that RON can express");
        let mut text = format!("Case{body}\n");

        let numerics = &self.numerics;
        let phase_peclet = match numerics.scheme {
            Scheme::Enhanced => "unused".into(),
            Scheme::Published => numerics.phase_peclet().to_string(),
        };
        for (field, value) in [
            ("cahn", numerics.cahn().to_string()),
            ("capillary", format!("{:?}", numerics.capillary())),
            ("phase_peclet", phase_peclet),
        ] {
            let unset = format!(" {field}: None,");
            let comment = format!("// {value} with {:?}", numerics.scheme);
            text = text.replace(&format!("{unset}\n"), &format!("{unset} {comment}\n"));
        }
        text
    }
}

/// The dialect of RON in which cases are written.
fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}
