//! The innermost loops, into which kernels are compiled.

use std::marker::PhantomData;

use crate::loops::Run;
use crate::reduction::{COLUMNS, Reduction};
use crate::site::{Location, Site};

/// A loop that is compiled anew for each instruction set.
pub(crate) trait Loop<A, B, R, const D: usize>: Sync {
    /// With its kernel inlined, so that it vectorises.
    fn vectorised(&self, run: Run<D>, first: &mut [A], second: &mut [B]) -> R;

    /// The same results, from a loop that is slower to run and much quicker to compile.
    #[cfg_attr(not(compact_baseline), allow(dead_code))]
    #[inline(always)]
    fn compact(&self, run: Run<D>, first: &mut [A], second: &mut [B]) -> R {
        self.vectorised(run, first, second)
    }
}

/// Gives each run of sites to a function of its start and its values.
pub(crate) struct EachRow<F>(pub F);

impl<F: Fn([usize; D], &mut [A]) + Sync, A, const D: usize> Loop<A, (), (), D> for EachRow<F> {
    #[inline(always)]
    fn vectorised(&self, run: Run<D>, values: &mut [A], _: &mut [()]) {
        for span in run.spans {
            self.0(span.start, &mut values[span.linear - run.origin..][..span.count]);
        }
    }
}

/// A pointer to [`EachSite::at`].
type AtSite<Of, L, A, B, R, const D: usize> = fn(&Of, Site<L, D>, A, B) -> (A, B, R);

/// Runs a kernel at every site of component `C`.
pub(crate) struct EachSite<'a, const C: usize, K, L, const D: usize> {
    kernel: &'a K,
    location: PhantomData<L>,
}

impl<'a, const C: usize, K, L: Location, const D: usize> EachSite<'a, C, K, L, D> {
    #[inline(always)]
    pub(crate) fn new(kernel: &'a K) -> Self {
        Self { kernel, location: PhantomData }
    }

    /// The kernel, with the site's component and offset as constants.
    #[inline(always)]
    fn at<A, B, R>(&self, site: Site<L, D>, first: A, second: B) -> (A, B, R)
    where
        K: Fn(Site<L, D>, A, B) -> (A, B, R),
    {
        (self.kernel)(site.of_component(C), first, second)
    }
}

impl<const C: usize, K, L, A, B, R, const D: usize> Loop<A, B, R, D> for EachSite<'_, C, K, L, D>
where
    K: Fn(Site<L, D>, A, B) -> (A, B, R) + Sync,
    L: Location,
    A: Copy,
    B: Copy,
    R: Reduction,
{
    #[inline(always)]
    fn vectorised(&self, run: Run<D>, first: &mut [A], second: &mut [B]) -> R {
        // Called directly, the kernel would be inlined as it is written, into each of its uses, and
        // each copy be simplified at great cost. Behind a pointer it is first simplified, once.
        let at: AtSite<Self, L, A, B, R, D> = L::seen_late(&(Self::at as _));
        // A rehearsal at one site makes the kernel's checks and fetches its fields' addresses
        // ahead of the loops. Without it the compiler leaves some of them inside a large kernel,
        // which then does not vectorise.
        let Some(lead) = run.spans.first() else { return R::identity() };
        let (site, place) = (Site::row(*run.layout, C, lead.start, 1)(0), lead.linear - run.origin);
        let rehearsal = at(self, site, first[place], second[place]);
        let kernel = crate::kernel!(|site, first, second| at(self, site, first, second));
        let result = each_site(run, C, first, second, kernel);
        std::hint::black_box(rehearsal);
        result
    }

    #[inline(always)]
    fn compact(&self, run: Run<D>, first: &mut [A], second: &mut [B]) -> R {
        let at: AtSite<Self, L, A, B, R, D> = std::hint::black_box(Self::at);
        let kernel = |site, first, second| at(self, site, first, second);
        each_site_shared(run, C, first, second, &kernel)
    }
}

/// One loop for all kernels of a signature, which it calls at each site.
#[inline(never)]
fn each_site_shared<L: Location, A: Copy, B: Copy, R: Reduction, const D: usize>(
    run: Run<D>,
    component: usize,
    first: &mut [A],
    second: &mut [B],
    kernel: &dyn Fn(Site<L, D>, A, B) -> (A, B, R),
) -> R {
    each_site(run, component, first, second, kernel)
}

#[inline(always)]
fn each_site<L: Location, A: Copy, B: Copy, R: Reduction, const D: usize>(
    run: Run<D>,
    component: usize,
    first: &mut [A],
    second: &mut [B],
    kernel: impl Fn(Site<L, D>, A, B) -> (A, B, R),
) -> R {
    let (layout, Run { spans, origin, .. }) = (*run.layout, run);
    let mut columns = R::columns();
    let width = if size_of::<R>() == 0 { usize::MAX } else { COLUMNS };
    for span in spans {
        let mut done = 0;
        while done < span.count {
            let count = width.min(span.count - done);
            let mut start = span.start;
            start[0] += done;
            let site = Site::row(layout, component, start, count);
            let first = &mut first[span.linear - origin + done..][..count];
            let second = &mut second[span.linear - origin + done..][..count];
            for i in 0..count {
                let part;
                (first[i], second[i], part) = kernel(site(i), first[i], second[i]);
                part.add_to(&mut columns, i);
            }
            done += count;
        }
    }
    R::of_columns(columns)
}
