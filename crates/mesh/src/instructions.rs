//! The instruction sets for which loops are compiled, and the choice among them.

use std::sync::atomic::{AtomicU8, Ordering};

/// The widest set that loops may use, as its number.
static LIMIT: AtomicU8 = AtomicU8::new(u8::MAX);

/// A set of vector instructions. Every one gives the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum InstructionSet {
    /// What the compiler was told that every processor has.
    Baseline,
    /// AVX2, on x86-64.
    Avx2,
    /// AVX-512, on x86-64 and in a release build.
    Avx512,
}

impl InstructionSet {
    /// The widest set that this build has loops for, the processor offers and the limit allows.
    pub fn in_use() -> Self {
        let is_usable =
            |set: &Self| *set as u8 <= LIMIT.load(Ordering::Relaxed) && set.is_available();
        [Self::Avx512, Self::Avx2].into_iter().find(is_usable).unwrap_or(Self::Baseline)
    }

    /// Keeps all loops of this process from using a wider set. That changes only their speed.
    pub fn set_as_limit(self) {
        LIMIT.store(self as u8, Ordering::Relaxed);
    }

    /// Whether this build's loops for the set are vectorised. Those for the baseline are not, if the
    /// machine that built them had AVX2; they are then about ten times slower than its.
    pub fn is_vectorised(self) -> bool {
        self != Self::Baseline || !cfg!(compact_baseline)
    }

    #[inline]
    fn is_available(self) -> bool {
        match self {
            #[cfg(avx512)]
            Self::Avx512 => {
                is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512vl")
                    && is_x86_feature_detected!("avx512dq")
                    && is_x86_feature_detected!("avx512bw")
            }
            #[cfg(avx2)]
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            _ => self == Self::Baseline,
        }
    }
}

/// Whether the loops in use take eight doubles at a time.
pub(crate) fn has_wide_vectors() -> bool {
    cfg!(target_feature = "avx512vl") || InstructionSet::in_use() == InstructionSet::Avx512
}
