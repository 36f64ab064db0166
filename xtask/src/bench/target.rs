//! A figure beside the value that it should reach.

use crate::columns::align;
use crate::verify::limit::Limit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Met,
    /// Timings move with the machine, so this is no failure.
    Shortfall,
    NeedsPeer,
    NeedsMpi,
    NeedsBaseline,
    /// The solver does not report the figure.
    NotReported,
    Failed,
}

impl Verdict {
    fn words(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::Shortfall => "SHORTFALL",
            Self::NeedsPeer => "needs --peer",
            Self::NeedsMpi => "needs --mpi",
            Self::NeedsBaseline => "needs --baseline",
            Self::NotReported => "not reported",
            Self::Failed => "FAILED",
        }
    }
}

pub struct Target {
    name: String,
    figure: String,
    aim: String,
    pub verdict: Verdict,
}

impl Target {
    pub fn new(name: impl Into<String>, value: f64, limit: Limit) -> Self {
        let verdict = if limit.admits(value) { Verdict::Met } else { Verdict::Shortfall };
        Self { name: name.into(), figure: limit.show(value), aim: limit.to_string(), verdict }
    }

    /// A known shortfall, which fails if it gets worse than `guard`.
    pub fn guarded(name: &str, value: f64, limit: Limit, guard: Limit) -> Self {
        let target = Self::new(name, value, limit);
        let verdict = if guard.admits(value) { target.verdict } else { Verdict::Failed };
        Self { aim: format!("{limit} (guard {guard})"), verdict, ..target }
    }

    /// A figure that fails if it passes `guard`.
    pub fn required(name: &str, value: f64, guard: Limit) -> Self {
        Self { aim: format!("guard {guard}"), ..Self::guarded(name, value, guard, guard) }
    }

    /// A target whose figure may be lacking, in which case the verdict is `otherwise`.
    pub fn if_known(name: &str, value: Option<f64>, limit: Limit, otherwise: Verdict) -> Self {
        let unknown = || Self {
            name: name.into(),
            figure: "-".into(),
            aim: limit.to_string(),
            verdict: otherwise,
        };
        value.map_or_else(unknown, |value| Self::new(name, value, limit))
    }

    /// Two files must hold the same bytes.
    pub fn identical(name: impl Into<String>, one: &[u8], other: &[u8]) -> Self {
        let (figure, verdict) =
            if one == other { ("identical", Verdict::Met) } else { ("differs", Verdict::Failed) };
        Self { name: name.into(), figure: figure.into(), aim: "identical".into(), verdict }
    }
}

/// The targets, each after the name of its benchmark.
pub fn table(targets: &[(String, Target)]) -> String {
    let mut rows = vec![["benchmark", "figure", "measured", "target", "verdict"].map(String::from)];
    for (benchmark, Target { name, figure, aim, verdict }) in targets {
        rows.push([benchmark, name, figure, aim, verdict.words()].map(String::from));
    }
    align(&rows)
}
