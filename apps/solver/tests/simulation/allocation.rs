//! After the first, a step allocates nothing, on any thread of its pool.

// An allocator cannot be written without it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use tensio::Simulation;

use crate::{SCHEMES, simulation};

thread_local! {
    /// Shared by the threads of one pool, so that other tests can run meanwhile.
    static COUNTER: Cell<Option<&'static AtomicUsize>> = const { Cell::new(None) };
}

struct Counting;

// SAFETY: every request goes to the system's allocator unchanged. The provided `realloc` and
// `alloc_zeroed` call `alloc`, so they are counted too.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(counter) = COUNTER.get() {
            counter.fetch_add(1, Ordering::Relaxed);
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `alloc` took the pointer from the system's allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// How often the two threads of a pool allocate while it runs `work`.
fn allocations(work: impl FnOnce() + Send) -> usize {
    let counter: &AtomicUsize = Box::leak(Box::default());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.broadcast(|_| {
        // A thread allocates once, when it first looks for work to steal.
        rayon::yield_now();
        COUNTER.set(Some(counter));
    });
    pool.install(|| {
        let before = counter.load(Ordering::Relaxed);
        work();
        counter.load(Ordering::Relaxed) - before
    })
}

fn allocations_in_steps(mut simulation: Simulation, steps: usize) -> usize {
    simulation.step(10.0).unwrap();
    allocations(|| (0..steps).for_each(|_| simulation.step(10.0).unwrap()))
}

#[test]
fn the_counter_sees_both_threads() {
    let allocate = || drop(std::hint::black_box(Box::new(1)));
    let meeting = std::sync::Barrier::new(2);
    let meet_and_allocate = || {
        meeting.wait();
        allocate();
    };
    assert!(allocations(|| _ = rayon::join(meet_and_allocate, meet_and_allocate)) >= 2);
}

#[test]
fn in_a_solved_flow_that_moves_the_band() {
    for scheme in SCHEMES {
        assert_eq!(allocations_in_steps(simulation(&[scheme]), 100), 0, "{scheme}");
    }
}

#[test]
fn in_a_forced_box_that_follows_a_heavy_drop_through_open_sides() {
    let simulation = simulation(&[
        "boundaries=(left: Periodic, right: Periodic, bottom: Open, top: Open)",
        "fluids.outer.density=0.01",
        r#"forcing=(body_force: ["0.01 * y * t", 0], acceleration: [0, "sin(t)"])"#,
        "frame=Following(axes: [Y])",
    ]);
    assert_eq!(allocations_in_steps(simulation, 50), 0);
}

#[test]
fn in_a_prescribed_flow() {
    let flow = r#"flow=Prescribed(velocity: ["cos(t)", "0.3 * x * sin(t)"])"#;
    for scheme in SCHEMES {
        assert_eq!(allocations_in_steps(simulation(&[scheme, flow]), 100), 0, "{scheme}");
    }
}

#[test]
fn on_a_grid_large_enough_for_threads() {
    for scheme in SCHEMES {
        let simulation = simulation(&[scheme, "domain.cells=[320,320]"]);
        assert_eq!(allocations_in_steps(simulation, 4), 0, "{scheme}");
    }
}
