//! The speed of this machine's memory, by the triad of McCalpin's STREAM benchmark.

use std::fmt;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// Many times the last cache of most processors.
const BEYOND_CACHES: u64 = 1 << 30;
/// Two numbers are read and one is written.
const BYTES_PER_ELEMENT: usize = 3 * size_of::<f64>();
const FEWEST_PASSES: u32 = 3;
const LEAST_TIME: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, Debug)]
pub struct Bandwidth {
    pub bytes_per_second: f64,
    /// The size of the three arrays together, in bytes.
    footprint: u64,
}

impl Bandwidth {
    pub fn of_memory() -> Result<Self> {
        Self::over(BEYOND_CACHES)
    }

    /// Measures in another process, as the arrays would count in the peak memory of later runs.
    pub fn over(footprint: u64) -> Result<Self> {
        let triad = Command::new(std::env::current_exe()?)
            .args(["triad", &footprint.to_string()])
            .output()
            .context("cannot start the triad")?;
        ensure!(triad.status.success(), "the triad over {footprint} bytes: {}", triad.status);
        let bytes_per_second = String::from_utf8(triad.stdout)?.trim().parse()?;
        Ok(Self { bytes_per_second, footprint })
    }
}

impl fmt::Display for Bandwidth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (speed, size) = (self.bytes_per_second / 1e9, self.footprint as f64 / 1e6);
        write!(f, "{speed:.1} GB/s over {size:.0} MB")
    }
}

/// The bytes per second of the fastest pass of a = b + s c, over arrays of `bytes` in all.
pub fn triad(bytes: usize) -> f64 {
    let length = (bytes / BYTES_PER_ELEMENT).max(1);
    // Not zeros, which the system would serve from a single page.
    let [mut a, b, c] = [1.0_f64, 2.0, 3.0].map(|value| vec![value; length]);
    let mut fastest = Duration::MAX;
    let (began, mut passes) = (Instant::now(), 0);
    while passes < FEWEST_PASSES || began.elapsed() < LEAST_TIME {
        let start = Instant::now();
        for ((a, b), c) in a.iter_mut().zip(black_box(&b)).zip(black_box(&c)) {
            *a = b + 0.5 * c;
        }
        black_box(&mut a);
        fastest = fastest.min(start.elapsed());
        passes += 1;
    }
    (length * BYTES_PER_ELEMENT) as f64 / fastest.as_secs_f64()
}
