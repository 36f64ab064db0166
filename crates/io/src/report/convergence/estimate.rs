//! The value that a result would have on infinitely fine cells, and its error, from three grids.
//!
//! Richardson's ansatz `f(h) = f_0 + C h^p` is fitted through the three values. The error is Roache's grid
//! convergence index (1994): the correction `|f_0 - f(h_fine)|` times a factor of safety. The bar is centred on
//! `f_0`, so it holds the finest grid's own value too.

use std::fmt;

use serde::Serialize;

/// The order of the methods. A higher observed one comes from errors that cancel on these very grids, so it
/// is not used to extrapolate.
const FORMAL_ORDER: f64 = 2.0;
/// Between these observed orders the grids are taken to be in the asymptotic range. Below the first, the
/// correction would be many times the differences that were seen.
const TRUSTED_ORDERS: [f64; 2] = [0.5, 3.0];
/// Roache's factors of safety, for an order that three grids confirm and for one that they do not.
const SAFETY: f64 = 1.25;
const SAFETY_UNCONFIRMED: f64 = 3.0;
/// The order is looked for between minus this and this.
const MOST_ORDER: f64 = 30.0;

/// How a result behaves as the cells shrink.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "String")]
pub(super) enum Verdict {
    /// It moves one way, by less and less.
    Converging,
    /// The grids differ by too little to matter.
    Settled,
    /// It does not move one way at the very end, but the grids do close in on each other.
    Oscillating,
    /// The grids differ by less than one row does from the next, in runs that stop at an event.
    Undersampled,
    /// The differences hardly shrink, or they grow.
    NotConverging,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Converging => "converging",
            Self::Settled => "settled",
            Self::Oscillating => "oscillating",
            Self::Undersampled => "undersampled",
            Self::NotConverging => "not converging",
        })
    }
}

impl From<Verdict> for String {
    fn from(verdict: Verdict) -> Self {
        verdict.to_string()
    }
}

/// What three grids say of one result. Arrays begin with the coarsest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Evidence {
    /// The sizes of the cells.
    pub sizes: [f64; 3],
    pub values: [f64; 3],
    /// The largest differences between successive grids towards the end of the run. Two curves may cross
    /// at the very end, and would then seem to agree.
    pub recent: [f64; 2],
    /// A spread below this is rounding or the solvers' tolerances, and has no order.
    pub rounding: f64,
    /// Nobody would see a spread below this in a plot.
    pub negligible: f64,
    /// An error that finer cells do not remove.
    pub floor: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(super) struct Estimate {
    pub value: f64,
    /// Half the width of the bar.
    pub error: f64,
    /// NaN unless the values move one way.
    pub order: f64,
    pub verdict: Verdict,
}

impl Estimate {
    pub fn new(evidence: Evidence) -> Self {
        let Evidence { sizes, values: [coarse, medium, fine], recent, .. } = evidence;
        let (early, late) = (medium - coarse, fine - medium);
        let spread = early.abs().max(late.abs()).max((fine - coarse).abs());
        if spread <= evidence.rounding {
            return Self {
                value: fine,
                error: SAFETY_UNCONFIRMED * spread,
                order: f64::NAN,
                verdict: Verdict::Settled,
            };
        }
        let order = if early * late > 0.0 { observed_order(sizes, early / late) } else { f64::NAN };
        // The finest grid's error, as either pair of grids has it at the formal order.
        let formal = f64::max(
            recent[0] * remainder(sizes, [0, 1], FORMAL_ORDER),
            recent[1] * remainder(sizes, [1, 2], FORMAL_ORDER),
        );
        let (value, error, verdict) = if order >= TRUSTED_ORDERS[0] {
            let correction = late * remainder(sizes, [1, 2], order.min(FORMAL_ORDER));
            // At a high order the last difference may be small by chance; the first then tells more.
            let size = correction.abs().max((early * remainder(sizes, [0, 1], FORMAL_ORDER)).abs());
            let safety = if order <= TRUSTED_ORDERS[1] { SAFETY } else { SAFETY_UNCONFIRMED };
            (fine + correction, safety * size, Verdict::Converging)
        } else {
            let closes_in = observed_order(sizes, recent[0] / recent[1]) >= TRUSTED_ORDERS[0];
            let verdict = match spread {
                _ if spread <= evidence.negligible => Verdict::Settled,
                _ if closes_in || (order.is_nan() && late.abs() < early.abs()) => {
                    Verdict::Oscillating
                }
                _ => Verdict::NotConverging,
            };
            (fine, SAFETY_UNCONFIRMED * spread, verdict)
        };
        Self { value, error: error.max(SAFETY * formal).hypot(evidence.floor), order, verdict }
    }
}

/// What is left of an error of this `order` on the finest grid, over its change between the grids `from` and `to`.
fn remainder(sizes: [f64; 3], [from, to]: [usize; 2], order: f64) -> f64 {
    let error = |grid: usize| (sizes[grid] / sizes[2]).powf(order);
    (error(from) - error(to)).recip()
}

/// The order at which the first difference is `ratio` times the second, by bisection. That ratio rises with
/// the order, and has no jump at 0.
fn observed_order(sizes: [f64; 3], ratio: f64) -> f64 {
    // Lopsided, so that no midpoint is exactly 0.
    let (mut low, mut high) = (-MOST_ORDER, MOST_ORDER + 1.0 / 3.0);
    while high - low > 1e-9 {
        let order = 0.5 * (low + high);
        let is_too_low = remainder(sizes, [1, 2], order) / remainder(sizes, [0, 1], order) < ratio;
        *(if is_too_low { &mut low } else { &mut high }) = order;
    }
    low
}

#[cfg(test)]
mod tests {
    use super::{Estimate, Evidence, Verdict};

    const SIZES: [f64; 3] = [1.0 / 32.0, 1.0 / 47.0, 1.0 / 72.0];

    fn evidence(values: [f64; 3]) -> Evidence {
        let recent = [0, 1].map(|grid: usize| (values[grid + 1] - values[grid]).abs());
        Evidence { sizes: SIZES, values, recent, rounding: 1e-12, negligible: 1e-7, floor: 0.0 }
    }

    fn estimate(result: impl Fn(f64) -> f64) -> Estimate {
        Estimate::new(evidence(SIZES.map(result)))
    }

    #[test]
    fn curves_that_cross_at_the_end_keep_their_error() {
        let recent = evidence(SIZES.map(|h| h * h)).recent;
        let found = Estimate::new(Evidence { recent, ..evidence([1.0, 1.0 + 1e-6, 1.0 + 3e-6]) });
        assert_eq!(found.verdict, Verdict::Oscillating);
        assert!((found.error / SIZES[2].powi(2) - 1.25).abs() < 1e-9, "{found:?}");
    }

    #[test]
    fn a_power_law_gives_its_limit_and_order() {
        for order in [0.6, 1.0, 1.7, 2.0] {
            let found = estimate(|h| 3.0 - 5.0 * h.powf(order));
            assert!(
                (found.order - order).abs() < 1e-8 && (found.value - 3.0).abs() < 1e-8,
                "{found:?}"
            );
            assert!((found.error / (5.0 * SIZES[2].powf(order)) - 1.25).abs() < 1e-6, "{found:?}");
        }
    }

    #[test]
    fn the_bar_holds_the_limit_when_two_orders_mix() {
        for third in -40..=40 {
            // On the coarsest grid the third-order term is up to twice the second-order one.
            let found = estimate(|h| 1.0 + h * h * (1.0 + 1.6 * f64::from(third) * h));
            assert!((found.value - 1.0).abs() <= found.error, "{third}: {found:?}");
        }
    }

    #[test]
    fn what_does_not_converge_is_called_so() {
        let verdict = |values| Estimate::new(evidence(values)).verdict;
        assert_eq!(estimate(f64::ln).verdict, Verdict::NotConverging);
        assert!((estimate(f64::recip).order + 1.0).abs() < 1e-8);
        assert_eq!(verdict([1.0, 1.1, 0.9]), Verdict::NotConverging);
        assert_eq!(verdict([2.0, 2.0, 3.0]), Verdict::NotConverging);
        assert_eq!(verdict([1.0, 1.1, 1.07]), Verdict::Oscillating);
        assert_eq!(verdict([4e-17, 2e-17, 1e-17]), Verdict::Settled);
        assert_eq!(verdict([1.0, 1.0, 1.0]), Verdict::Settled);
    }
}
