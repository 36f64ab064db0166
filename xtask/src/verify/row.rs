//! One row of the table, and its verdict.

use super::limit::Limit;

/// What is at stake in a row.
#[derive(Clone, Copy)]
pub enum Kind {
    /// The limit must be met.
    Check,
    /// The limit is a target not yet met; the run fails only beyond the guard.
    Shortfall { guard: Limit },
    /// A statement of the paper, which may prove wrong without the solver being so.
    Claim,
    /// A run or a plot that yielded nothing to measure.
    Fault,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Pass,
    Fail,
    KnownShortfall,
    Reproduced,
    NotReproduced,
}

impl Verdict {
    pub const ALL: [Self; 5] =
        [Self::Pass, Self::Fail, Self::KnownShortfall, Self::Reproduced, Self::NotReproduced];

    pub fn words(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "FAIL",
            Self::KnownShortfall => "known shortfall",
            Self::Reproduced => "reproduced",
            Self::NotReproduced => "not reproduced",
        }
    }
}

pub struct Row {
    pub name: String,
    pub measured: f64,
    pub limit: Limit,
    /// Where the reference comes from.
    pub source: String,
    pub kind: Kind,
}

impl Row {
    pub const HEADINGS: [&str; 5] = ["check", "measured", "reference", "limit", "result"];

    /// Marks the limit as not yet reached. `guard` is the value reached, rounded outwards.
    pub fn shortfall(&mut self, guard: Limit) {
        self.kind = Kind::Shortfall { guard };
    }

    pub fn verdict(&self) -> Verdict {
        let met = self.limit.admits(self.measured);
        match self.kind {
            _ if !self.measured.is_finite() => Verdict::Fail,
            Kind::Claim if met => Verdict::Reproduced,
            Kind::Claim => Verdict::NotReproduced,
            _ if met => Verdict::Pass,
            Kind::Shortfall { guard } if guard.admits(self.measured) => Verdict::KnownShortfall,
            _ => Verdict::Fail,
        }
    }

    /// The text under each of `HEADINGS`.
    pub fn cells(&self) -> [String; 5] {
        let reference = match self.limit.target() {
            Some(target) => format!("{target}, {}", self.source),
            None => self.source.clone(),
        };
        let limit = match self.kind {
            Kind::Shortfall { guard } => format!("{} (guard {guard})", self.limit),
            Kind::Check | Kind::Claim => self.limit.to_string(),
            Kind::Fault => String::new(),
        };
        let measured = self.limit.show(self.measured);
        [self.name.clone(), measured, reference, limit, self.verdict().words().into()]
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    #[test]
    fn verdicts_follow_the_limit_the_guard_and_the_kind() {
        let verdicts = |kind| {
            [0.5, 1.5, 2.5, f64::NAN].map(|measured| {
                let (name, source) = Default::default();
                Row { name, measured, limit: Limit::AtMost(1.0), source, kind }.verdict()
            })
        };
        let guard = Limit::AtMost(2.0);
        assert_eq!(verdicts(Kind::Check), [Pass, Fail, Fail, Fail]);
        assert_eq!(verdicts(Kind::Shortfall { guard }), [Pass, KnownShortfall, Fail, Fail]);
        assert_eq!(verdicts(Kind::Claim), [Reproduced, NotReproduced, NotReproduced, Fail]);
    }
}
