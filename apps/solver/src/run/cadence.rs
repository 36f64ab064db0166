//! The times at which something is written.

/// Output times closer than this share of their interval are one time.
const ROUNDING: f64 = 1e-6;

/// The multiples of an interval, and the end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cadence {
    every: f64,
    end: f64,
    /// The number of the next multiple.
    next: u64,
}

impl Cadence {
    /// An interval of zero gives only the start and the end.
    pub(crate) fn new(every: f64, end: f64) -> Self {
        Self { every: if every > 0.0 { every.min(end) } else { end }, end, next: 0 }
    }

    pub(crate) fn next_time(&self) -> f64 {
        // 3 times 0.1 is 0.30000000000000004; a user who looks for the row expects 0.3.
        let multiple = self.next as f64 * self.every;
        let time = format!("{multiple:.14e}").parse().unwrap_or(multiple);
        if time > self.end - ROUNDING * self.every { self.end } else { time }
    }

    /// Whether `time` is one of the multiples.
    pub(crate) fn falls_on(&self, time: f64) -> bool {
        (time / self.every - (time / self.every).round()).abs() < ROUNDING
    }

    /// Whether `time` has reached the next one; if so, moves past it.
    pub(crate) fn take_due(&mut self, time: f64) -> bool {
        let last = (self.end / self.every - ROUNDING).ceil() - 1.0;
        let reached = (time / self.every + ROUNDING).floor().min(last) as u64;
        let is_due = time >= self.end || reached >= self.next;
        self.next = self.next.max(reached + 1);
        is_due
    }

    /// [`Cadence::take_due`] for the end, and for only as many multiples as are `gap` apart.
    pub(crate) fn take_due_apart(&mut self, time: f64, gap: f64) -> bool {
        let stride = ((gap / self.every).ceil() as u64).max(1);
        let kept = self.next.next_multiple_of(stride);
        self.take_due(time) && (self.next > kept || time >= self.end)
    }
}

#[cfg(test)]
mod tests {
    use super::Cadence;

    #[test]
    fn a_gap_thins_the_multiples_and_keeps_the_start_and_the_end() {
        let due = |gap: f64| {
            let mut cadence = Cadence::new(2.0, 15.0);
            (0..=15).filter(|&t| cadence.take_due_apart(f64::from(t), gap)).collect::<Vec<_>>()
        };
        assert_eq!(due(0.0), [0, 2, 4, 6, 8, 10, 12, 14, 15]);
        assert_eq!(due(5.0), [0, 6, 12, 15]);
    }
}
