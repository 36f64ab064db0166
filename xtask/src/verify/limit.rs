//! The bounds that a measured value must keep.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    AtMost(f64),
    AtLeast(f64),
    Below(f64),
    Above(f64),
    Between(f64, f64),
    Exactly(f64),
    /// A fraction, such as a relative error, of at most this many percent.
    Percent(f64),
    /// At most `.0` from the target `.1`.
    Within(f64, f64),
    /// At most `.0` percent from the target `.1`.
    WithinPercent(f64, f64),
}

impl Limit {
    /// No limit admits a value that is not finite.
    pub fn admits(self, value: f64) -> bool {
        value.is_finite()
            && match self {
                Self::AtMost(most) => value <= most,
                Self::AtLeast(least) => value >= least,
                Self::Below(bound) => value < bound,
                Self::Above(bound) => value > bound,
                Self::Between(least, most) => (least..=most).contains(&value),
                Self::Exactly(target) => value == target,
                Self::Percent(percent) => 100.0 * value.abs() <= percent,
                Self::Within(distance, target) => (value - target).abs() <= distance,
                Self::WithinPercent(percent, target) => {
                    Self::Percent(percent).admits(value / target - 1.0)
                }
            }
    }

    /// What a guard bounds: the size of the error in this limit's terms, or else the value itself.
    pub fn figure(self, value: f64) -> f64 {
        match self {
            Self::Percent(_) => 100.0 * value.abs(),
            Self::Within(_, target) => (value - target).abs(),
            Self::WithinPercent(_, target) => 100.0 * (value / target - 1.0).abs(),
            _ => value,
        }
    }

    /// A measured value in this limit's terms.
    pub fn show(self, value: f64) -> String {
        let signed = |x: f64| format!("{}{}", if x > 0.0 { "+" } else { "" }, figures(x, 3));
        match self {
            _ if !value.is_finite() => "no result".into(),
            Self::AtMost(_) | Self::AtLeast(_) | Self::Exactly(_) => figures(value, 4),
            Self::Below(_) | Self::Above(_) | Self::Between(..) => figures(value, 5),
            Self::Percent(_) => format!("{}%", figures(100.0 * value, 3)),
            Self::Within(_, target) => {
                format!("{} ({})", figures(value, 5), signed(value - target))
            }
            Self::WithinPercent(_, target) => {
                format!("{} ({}%)", figures(value, 5), signed(100.0 * (value / target - 1.0)))
            }
        }
    }

    /// The value aimed at, if the limit is a distance from one.
    pub fn target(self) -> Option<String> {
        match self {
            Self::Within(_, target) | Self::WithinPercent(_, target) => Some(figures(target, 5)),
            _ => None,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |value| figures(value, 5);
        match *self {
            Self::AtMost(most) => write!(f, "≤ {}", show(most)),
            Self::AtLeast(least) => write!(f, "≥ {}", show(least)),
            Self::Below(bound) => write!(f, "< {}", show(bound)),
            Self::Above(bound) => write!(f, "> {}", show(bound)),
            Self::Between(least, most) => write!(f, "{} to {}", show(least), show(most)),
            Self::Exactly(target) => write!(f, "= {}", show(target)),
            Self::Percent(percent) => write!(f, "≤ {}%", show(percent)),
            Self::Within(distance, _) => write!(f, "± {}", show(distance)),
            Self::WithinPercent(percent, _) => write!(f, "± {}%", show(percent)),
        }
    }
}

/// A number to at most `count` significant figures.
pub fn figures(value: f64, count: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::Limit::*;

    #[test]
    fn each_limit_admits_only_its_own_range() {
        let cases = [
            (AtMost(1.0), 1.0, 1.1),
            (AtLeast(1.0), 1.0, 0.9),
            (Below(1.0), 0.9, 1.0),
            (Above(1.0), 1.1, 1.0),
            (Between(1.0, 2.0), 1.5, 2.1),
            (Exactly(2.0), 2.0, 1.0),
            (Percent(1.0), 0.009, -0.011),
            (Within(0.1, 5.0), 5.05, 4.8),
            (WithinPercent(1.0, -200.0), -201.0, -197.0),
        ];
        for (limit, inside, outside) in cases {
            assert!(limit.admits(inside), "{limit:?}");
            for value in [outside, f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                assert!(!limit.admits(value), "{limit:?} admits {value}");
            }
        }
    }
}
