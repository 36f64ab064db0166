//! The loop machinery: rows and threads.
//!
//! The rows of a region are halved until a piece is small, whatever the number of threads, and
//! results are combined along that same tree. No kernel fuses a multiplication with an addition.
//! So a result has the same bits on any number of threads and with any instruction set.

use std::mem::take;

use crate::layout::{Layout, Storage};
use crate::reduction::Reduction;

/// Pieces of at most this many sites run as one loop.
const PIECE: usize = 16_384;
/// On a smaller grid loops stay on the calling thread: handing over would cost more than it saves.
const THREADED: usize = 24_576;
/// A band holds few of a large grid's sites, but its kernels are long, so its pieces are short.
const BAND_PIECE: usize = 4096;
/// The doubles in the widest vector.
const LANES: usize = 8;
/// Fewer sites than this are not worth a vector. Chosen.
const LEAST_LEFT_OVER: usize = 3;

/// Consecutive sites along the first axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span<const D: usize> {
    pub block: usize,
    pub start: [usize; D],
    pub count: usize,
    /// Where `start` lies in memory.
    pub linear: usize,
    /// The number of sites in all earlier spans.
    pub before: usize,
}

impl<const D: usize> Span<D> {
    /// Adds to `spans` the same sites. Those that are left over after the last whole vector would be taken one by
    /// one, each at about the cost of a vector. They become one more, which overlaps the one before.
    pub(crate) fn in_whole_vectors(self, spans: &mut Vec<Self>) {
        let left_over = self.count % LANES;
        if self.count < LANES || left_over < LEAST_LEFT_OVER {
            return spans.push(self);
        }
        let (mut start, skipped) = (self.start, self.count - LANES);
        start[0] += skipped;
        let (linear, before) = (self.linear + skipped, self.before + skipped);
        spans.push(Self { count: self.count - left_over, ..self });
        spans.push(Self { start, count: LANES, linear, before, ..self });
    }
}

/// For each of `C` components, spans in the order of memory and the parts of two outputs that
/// begin at position `origin`. The components are cut at the same rows, so that what one has read
/// is still in the cache for the next.
pub(crate) struct Piece<'a, A, B, const C: usize, const D: usize> {
    pub spans: [&'a [Span<D>]; C],
    pub origin: usize,
    pub first: [&'a mut [A]; C],
    pub second: [&'a mut [B]; C],
}

/// Spans of one block, and the position at which the outputs for them begin.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a, const D: usize> {
    pub layout: &'a Layout<D>,
    pub spans: &'a [Span<D>],
    pub origin: usize,
}

/// What to do with the fields of a [`Piece`].
pub(crate) trait Body<A, B, R, const D: usize>: Sync {
    /// `first` and `second` begin at position `run.origin`.
    fn run(&self, run: Run<D>, first: &mut [A], second: &mut [B]) -> R;
}

// These are compiled for every kind of loop, so they hold little: what concerns only the spans is
// in free functions, and a plain `for` is far cheaper to compile than an array's `map`.
impl<A: Send, B: Send, const C: usize, const D: usize> Piece<'_, A, B, C, D> {
    /// Runs each component's body over its spans.
    #[inline(never)]
    pub(crate) fn run<R: Reduction>(
        self,
        storage: &Storage<D>,
        bodies: [&dyn Body<A, B, R, D>; C],
    ) -> R {
        let cells = storage.cells;
        let is_large = cells >= THREADED;
        let most = if is_large && 2 * sites(&self.spans) < cells { BAND_PIECE } else { PIECE };
        self.split(storage, most, is_large && rayon::current_num_threads() > 1, bodies)
    }

    fn split<R: Reduction>(
        mut self,
        storage: &Storage<D>,
        most: usize,
        threaded: bool,
        bodies: [&dyn Body<A, B, R, D>; C],
    ) -> R {
        let Some(middle) = middle(&self.spans).filter(|_| sites(&self.spans) > most) else {
            let mut result = R::identity();
            for (k, body) in bodies.iter().enumerate() {
                while let Some(run) = next_run(storage, &mut self.spans[k], self.origin) {
                    result = result.combine(body.run(run, self.first[k], self.second[k]));
                }
            }
            return result;
        };
        let early = self.split_off(middle);
        let (early, late) = if threaded {
            join(
                || early.split(storage, most, true, bodies),
                || self.split(storage, most, true, bodies),
            )
        } else {
            (early.split(storage, most, false, bodies), self.split(storage, most, false, bodies))
        };
        early.combine(late)
    }

    /// Takes away all that lies before `position` in memory.
    fn split_off(&mut self, position: usize) -> Self {
        let (first, second) = (no_values(), no_values());
        let mut early = Self { spans: self.spans, origin: self.origin, first, second };
        let length = position - self.origin;
        for k in 0..C {
            (early.spans[k], self.spans[k]) = cut(self.spans[k], position);
            (early.first[k], self.first[k]) = take(&mut self.first[k]).split_at_mut(length);
            (early.second[k], self.second[k]) = take(&mut self.second[k]).split_at_mut(length);
        }
        self.origin = position;
        early
    }
}

/// Takes from `spans` those of the first one's block.
fn next_run<'a, 'b: 'a, const D: usize>(
    storage: &'a Storage<D>,
    spans: &mut &'b [Span<D>],
    origin: usize,
) -> Option<Run<'a, D>> {
    let block = spans.first()?.block;
    // A uniform grid has a single block, and is spared the search.
    let count = match spans.last()?.block == block {
        true => spans.len(),
        false => spans.partition_point(|span| span.block == block),
    };
    let own;
    (own, *spans) = spans.split_at(count);
    Some(Run { layout: &storage.blocks[block], spans: own, origin })
}

fn no_values<'a, T, const C: usize>() -> [&'a mut [T]; C] {
    std::array::from_fn(|_| Default::default())
}

/// The sites of one component, on average.
fn sites<const D: usize>(components: &[&[Span<D>]]) -> usize {
    let count = |spans: &&[Span<D>]| match (spans.first(), spans.last()) {
        (Some(first), Some(last)) => last.before + last.count - first.before,
        _ => 0,
    };
    components.iter().map(count).sum::<usize>() / components.len()
}

/// Where in memory the middle row begins, if a span comes before it.
fn middle<const D: usize>(components: &[&[Span<D>]]) -> Option<usize> {
    let longest = components.iter().max_by_key(|spans| spans.len())?;
    let span = longest.get(longest.len() / 2)?;
    Some(span.linear - span.start[0]).filter(|&middle| middle > longest[0].linear)
}

/// The spans that begin before `position` in memory, and the others.
fn cut<const D: usize>(spans: &[Span<D>], position: usize) -> (&[Span<D>], &[Span<D>]) {
    spans.split_at(spans.partition_point(|span| span.linear < position))
}

/// `rayon::join`, whose large body is compiled once instead of for every kind of loop.
pub(crate) fn join<R: Send>(
    early: impl FnOnce() -> R + Send,
    late: impl FnOnce() -> R + Send,
) -> (R, R) {
    fn join_tasks(early: &mut (dyn FnMut() + Send), late: &mut (dyn FnMut() + Send)) {
        rayon::join(early, late);
    }
    let (mut early, mut late, mut results) = (Some(early), Some(late), (None, None));
    join_tasks(&mut || results.0 = early.take().map(|task| task()), &mut || {
        results.1 = late.take().map(|task| task());
    });
    results.0.zip(results.1).expect("each task has run once")
}
