//! One row of the table, and its verdict.

use super::guard::Guard;
use super::limit::Limit;

/// What is at stake in a row.
#[derive(Clone, Copy)]
pub enum Kind {
    /// The limit must be met.
    Check,
    /// The limit is a target not yet met; the row fails only beyond its guard.
    Shortfall,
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
    /// A row fails without one.
    pub guard: Option<Guard>,
}

impl Row {
    pub const HEADINGS: [&str; 6] = ["check", "measured", "reference", "limit", "guard", "result"];

    /// Marks the limit as not yet reached.
    pub fn shortfall(&mut self) {
        self.kind = Kind::Shortfall;
    }

    pub fn verdict(&self) -> Verdict {
        let met = self.limit.admits(self.measured);
        let holds = self.guard.is_some_and(|guard| guard.admits(self.limit.figure(self.measured)));
        match self.kind {
            _ if !self.measured.is_finite() || !holds => Verdict::Fail,
            Kind::Claim if met => Verdict::Reproduced,
            Kind::Claim => Verdict::NotReproduced,
            _ if met => Verdict::Pass,
            Kind::Shortfall => Verdict::KnownShortfall,
            _ => Verdict::Fail,
        }
    }

    /// The text under each of `HEADINGS`.
    pub fn cells(&self) -> [String; 6] {
        let reference = match self.limit.target() {
            Some(target) => format!("{target}, {}", self.source),
            None => self.source.clone(),
        };
        let [limit, guard] = match (self.kind, self.guard) {
            (Kind::Fault, _) => Default::default(),
            (_, Some(guard)) => [self.limit.to_string(), guard.show(self.limit)],
            (_, None) => [self.limit.to_string(), "missing from xtask/guards".into()],
        };
        let measured = self.limit.show(self.measured);
        [self.name.clone(), measured, reference, limit, guard, self.verdict().words().into()]
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    #[test]
    fn verdicts_follow_the_limit_the_guard_and_the_kind() {
        let verdicts = |kind, most: Option<f64>| {
            [0.5, 1.5, 2.5, f64::NAN].map(|measured| {
                let (name, source) = Default::default();
                let guard = most.map(|most| Guard { least: None, most: Some(most) });
                Row { name, measured, limit: Limit::AtMost(1.0), source, kind, guard }.verdict()
            })
        };
        assert_eq!(verdicts(Kind::Check, Some(2.0)), [Pass, Fail, Fail, Fail]);
        assert_eq!(verdicts(Kind::Check, Some(0.4)), [Fail; 4]);
        assert_eq!(verdicts(Kind::Check, None), [Fail; 4]);
        assert_eq!(verdicts(Kind::Shortfall, Some(2.0)), [Pass, KnownShortfall, Fail, Fail]);
        assert_eq!(verdicts(Kind::Claim, Some(2.0)), [Reproduced, NotReproduced, Fail, Fail]);
    }
}
