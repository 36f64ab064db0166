//! Explicit methods that stay stable at any step by taking more stages.

/// Bounds n in [`SspMethod::third_order`], so that the count of n^2 stages cannot overflow.
const LARGEST_ROOT: usize = 1 << 15;

/// One stage of [`ssp_stages`]: an Euler step, blended with a value that was saved earlier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SspStage {
    saves: bool,
    saved_share: f64,
    step: f64,
    weight: f64,
}

impl SspStage {
    /// Whether the value must be saved before this stage.
    pub fn saves(self) -> bool {
        self.saves
    }

    /// The length of the stage's Euler step.
    #[inline(always)]
    pub fn step(self) -> f64 {
        self.step
    }

    /// The time for which the stage's rate acts on the final value.
    pub fn weight(self) -> f64 {
        self.weight
    }

    /// The value after the stage.
    #[inline(always)]
    pub fn advance(self, saved: f64, value: f64, rate: f64) -> f64 {
        let euler = value + self.step * rate;
        if self.saved_share > 0.0 { euler + self.saved_share * (saved - euler) } else { euler }
    }
}

/// One number that is advanced through [`ssp_stages`] beside a field, such as what has flowed out. It
/// starts at zero by default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SspNumber {
    pub(crate) saved: f64,
    pub(crate) value: f64,
}

impl SspNumber {
    /// A number that starts at `value`.
    pub fn new(value: f64) -> Self {
        Self { saved: value, value }
    }

    /// The value after the stages so far.
    #[inline(always)]
    pub fn value(self) -> f64 {
        self.value
    }

    /// Takes one stage, at whose start the number changes at `rate`.
    pub fn advance(&mut self, stage: SspStage, rate: f64) {
        if stage.saves {
            self.saved = self.value;
        }
        self.value = stage.advance(self.saved, self.value, rate);
    }
}

/// A strong-stability-preserving method of Ketcheson (2008). It is a convex combination of Euler steps, so it keeps any
/// bound that they keep. It also damps a mode that an Euler step only just holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SspMethod {
    count: usize,
    /// Together the stages reach so many Euler steps.
    reach: usize,
    /// The value is saved before the first of these stages, and has this share in the result of the second.
    saving: usize,
    blending: usize,
    share: f64,
}

impl SspMethod {
    /// Of third order, for a step of so many `euler_steps`. Its n^2 stages reach n (n - 1) of them.
    pub fn third_order(euler_steps: f64) -> Self {
        let n = ((0.5 + (0.25 + euler_steps).sqrt()).ceil() as usize).clamp(2, LARGEST_ROOT);
        Self {
            count: n * n,
            reach: n * (n - 1),
            saving: (n - 1) * (n - 2) / 2 + 1,
            blending: n * (n + 1) / 2,
            share: n as f64 / (2 * n - 1) as f64,
        }
    }

    /// Of second order: s stages reach s - 1 Euler steps. s is odd, since an even one would not damp that last mode.
    pub fn second_order(euler_steps: f64) -> Self {
        let reach = 2 * ((0.5 * euler_steps).ceil() as usize).clamp(1, LARGEST_ROOT.pow(2));
        let count = reach + 1;
        Self { count, reach, saving: 1, blending: count, share: (count as f64).recip() }
    }

    /// Whether it is stable over so many `euler_steps`.
    pub fn reaches(self, euler_steps: f64) -> bool {
        euler_steps <= self.reach as f64
    }

    /// Its stages over `step`.
    pub fn stages(self, step: f64) -> impl Iterator<Item = SspStage> {
        let Self { count, reach, saving, blending, share } = self;
        let step = step / reach as f64;
        (1..=count).map(move |stage| SspStage {
            saves: stage == saving,
            saved_share: if stage == blending { share } else { 0.0 },
            step,
            weight: if (saving..=blending).contains(&stage) { (1.0 - share) * step } else { step },
        })
    }
}

/// The stages of the [third-order method](SspMethod::third_order) over `step`, none longer than `euler_step`.
pub fn ssp_stages(step: f64, euler_step: f64) -> impl Iterator<Item = SspStage> {
    SspMethod::third_order(step / euler_step).stages(step)
}

/// What a [`LegendreStage`] combines. Before the first stage all three values are the initial one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LegendreTerms {
    /// The value at the beginning of the step.
    pub initial: f64,
    /// The value after the stage before the last.
    pub before_last: f64,
    /// The value after the last stage.
    pub last: f64,
    /// The rate of change at `initial`.
    pub initial_rate: f64,
    /// The rate of change at `last`.
    pub rate: f64,
}

/// One stage of [`legendre_stages`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LegendreStage {
    last: f64,
    before_last: f64,
    rate: f64,
    initial_rate: f64,
    start: f64,
    end: f64,
}

impl LegendreStage {
    /// Whether no stage comes before it.
    pub fn is_first(self) -> bool {
        self.start == 0.0
    }

    /// The share of the step at which its rate is taken.
    #[inline(always)]
    pub fn start(self) -> f64 {
        self.start
    }

    /// The share of the step to which its result belongs.
    pub fn end(self) -> f64 {
        self.end
    }

    /// What a further `rate` at the stage's start adds to the value after it.
    pub fn gain_from(self, rate: f64) -> f64 {
        self.rate * rate
    }

    /// The value after the stage.
    #[inline(always)]
    pub fn next_value(self, terms: LegendreTerms) -> f64 {
        let LegendreTerms { initial, before_last, last, initial_rate, rate } = terms;
        initial
            + self.last * (last - initial)
            + self.before_last * (before_last - initial)
            + self.rate * rate
            + self.initial_rate * initial_rate
    }
}

/// The stages of the Runge-Kutta-Legendre method RKL2 (Meyer, Balsara & Aslam 2014) over `step`,
/// for a diffusion whose stable Euler step is `euler_step`. Their number grows as the square
/// root of `step / euler_step`.
pub fn legendre_stages(step: f64, euler_step: f64) -> impl Iterator<Item = LegendreStage> {
    // Stable while 4 step / euler_step <= s^2 + s - 2.
    let count = ((0.5 * ((9.0 + 16.0 * step / euler_step).sqrt() - 1.0)).ceil() as usize).max(2);
    let s = count as f64;
    let scaled_step = 4.0 * step / (s * s + s - 2.0);
    // The coefficients b_j of Meyer et al., and the share of the step that stage j reaches.
    let b = |j: f64| if j < 2.0 { 1.0 / 3.0 } else { (j * j + j - 2.0) / (2.0 * j * (j + 1.0)) };
    let reached =
        move |j: f64| if j < 2.0 { j * 4.0 / 3.0 } else { j * j + j - 2.0 } / (s * s + s - 2.0);
    (1..=count).map(move |stage| {
        let [start, end] = [stage - 1, stage].map(|j| reached(j as f64));
        if stage == 1 {
            let rate = scaled_step / 3.0;
            return LegendreStage {
                last: 1.0,
                before_last: 0.0,
                rate,
                initial_rate: 0.0,
                start,
                end,
            };
        }
        let j = stage as f64;
        let last = (2.0 * j - 1.0) / j * b(j) / b(j - 1.0);
        LegendreStage {
            last,
            before_last: -(j - 1.0) / j * b(j) / b(j - 2.0),
            rate: last * scaled_step,
            initial_rate: -(1.0 - b(j - 1.0)) * last * scaled_step,
            start,
            end,
        }
    })
}
