//! The processes that share a domain, and everything that passes between them.

use std::fmt::Debug;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Who receives what [`Communicator::gather`] collects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// Rank 0.
    Leader,
    /// Every rank.
    All,
}

/// A transport between ranks, such as MPI. All ranks make the same calls in the same order, each
/// from one thread at a time.
pub trait Communicator: Debug + Send + Sync {
    /// This rank's number.
    fn rank(&self) -> usize;
    /// The number of ranks.
    fn size(&self) -> usize;
    /// Sends bytes to one rank while it receives from another.
    fn shift(&self, outgoing: Option<(usize, &[u8])>, incoming: Option<(usize, &mut [u8])>);
    /// Replaces each value by its sum over the ranks, with the same bits on all of them.
    fn sum(&self, values: &mut [f64]);
    /// The largest of the ranks' values.
    fn largest(&self, value: f64) -> f64;
    /// Every rank's bytes, in order; nothing for a rank outside the audience.
    fn gather(&self, bytes: &[u8], audience: Audience) -> Vec<Vec<u8>>;
}

/// What one rank has sent so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Messages {
    /// Messages to a neighbouring block.
    pub halos: u64,
    /// Their total size.
    pub halo_bytes: u64,
    /// Operations that involve every rank.
    pub collectives: u64,
}

#[derive(Debug)]
struct Shared {
    communicator: Box<dyn Communicator>,
    /// For an outgoing and an incoming halo.
    buffers: Mutex<[Vec<u8>; 2]>,
    halos: AtomicU64,
    halo_bytes: AtomicU64,
    collectives: AtomicU64,
}

/// The ranks that share a domain. The default is one process alone.
///
/// Every method that combines values must be called by all ranks, in the same order.
#[derive(Clone, Debug, Default)]
pub struct Team(Option<Arc<Shared>>);

impl Team {
    /// The ranks of `communicator`.
    pub fn new(communicator: impl Communicator + 'static) -> Self {
        Self((communicator.size() > 1).then(|| {
            Arc::new(Shared {
                communicator: Box::new(communicator),
                buffers: Mutex::default(),
                halos: 0.into(),
                halo_bytes: 0.into(),
                collectives: 0.into(),
            })
        }))
    }

    /// This rank's number.
    pub fn rank(&self) -> usize {
        self.0.as_ref().map_or(0, |shared| shared.communicator.rank())
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |shared| shared.communicator.size())
    }

    /// Whether this is rank 0.
    pub fn is_leader(&self) -> bool {
        self.rank() == 0
    }

    /// What this rank has sent so far.
    pub fn messages(&self) -> Messages {
        self.0.as_ref().map_or_else(Messages::default, |shared| Messages {
            halos: shared.halos.load(Relaxed),
            halo_bytes: shared.halo_bytes.load(Relaxed),
            collectives: shared.collectives.load(Relaxed),
        })
    }

    fn collective(&self) -> Option<&dyn Communicator> {
        let shared = self.0.as_ref()?;
        shared.collectives.fetch_add(1, Relaxed);
        Some(&*shared.communicator)
    }

    /// The sum of the ranks' values.
    pub fn total(&self, value: f64) -> f64 {
        let mut values = [value];
        self.total_each(&mut values);
        values[0]
    }

    /// Replaces each value by its sum over the ranks.
    pub fn total_each(&self, values: &mut [f64]) {
        if let Some(communicator) = self.collective() {
            communicator.sum(values);
        }
    }

    /// The largest of the ranks' values.
    pub fn largest(&self, value: f64) -> f64 {
        self.collective().map_or(value, |communicator| communicator.largest(value))
    }

    /// Whether the condition holds on any rank.
    pub fn any(&self, condition: bool) -> bool {
        self.largest(f64::from(condition)) > 0.0
    }

    /// Every rank's value, in order; nothing for a rank outside the audience.
    pub fn gather<T: Serialize + DeserializeOwned>(&self, value: T, audience: Audience) -> Vec<T> {
        let Some(communicator) = self.collective() else { return vec![value] };
        let bytes = postcard::to_stdvec(&value).expect("plain data can be encoded");
        let decode =
            |bytes: Vec<u8>| postcard::from_bytes(&bytes).expect("all ranks run one program");
        communicator.gather(&bytes, audience).into_iter().map(decode).collect()
    }

    /// `outcome`, unless any rank's is an error: then the first of those, on every rank.
    pub fn agree<T, E: Serialize + DeserializeOwned>(&self, outcome: Result<T, E>) -> Result<T, E> {
        if !self.any(outcome.is_err()) {
            return outcome;
        }
        let errors = self.gather(outcome.err(), Audience::All);
        Err(errors.into_iter().flatten().next().expect("some rank has an error"))
    }

    /// Sends `outgoing` to one rank while it receives `incoming` from another.
    pub(crate) fn swap(
        &self,
        outgoing: Option<(usize, &[u8])>,
        incoming: Option<(usize, &mut [u8])>,
    ) {
        let Some(shared) = self.0.as_ref() else { return };
        if let Some((_, bytes)) = outgoing {
            shared.halos.fetch_add(1, Relaxed);
            shared.halo_bytes.fetch_add(bytes.len() as u64, Relaxed);
        }
        shared.communicator.shift(outgoing, incoming);
    }

    /// Sends the `length` bytes that `pack` writes to the rank `to`, and hands as many from the rank
    /// `from` to `unpack`. Both work on `field`.
    pub(crate) fn shift<F>(
        &self,
        to: Option<usize>,
        from: Option<usize>,
        field: &mut F,
        length: usize,
        pack: impl FnOnce(&mut F, &mut [u8]),
        unpack: impl FnOnce(&mut F, &mut [u8]),
    ) {
        let Some(shared) = self.0.as_ref().filter(|_| length > 0) else { return };
        let mut buffers = shared.buffers.lock().unwrap_or_else(PoisonError::into_inner);
        let [outgoing, incoming] = buffers.each_mut().map(|buffer| {
            buffer.resize(buffer.len().max(length), 0);
            &mut buffer[..length]
        });
        if to.is_some() {
            pack(field, outgoing);
            shared.halos.fetch_add(1, Relaxed);
            shared.halo_bytes.fetch_add(length as u64, Relaxed);
        }
        shared.communicator.shift(to.zip(Some(outgoing)), from.zip(Some(incoming)));
        if from.is_some() {
            unpack(field, incoming);
        }
    }
}
