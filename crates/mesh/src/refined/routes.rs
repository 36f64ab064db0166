//! Lists of small transfers, sorted by the ranks between which they pass.

use std::collections::BTreeMap;

use crate::real::Real;
use crate::team::Team;

/// The transfers in which this rank has a part. Both ends of a route list them in the same order.
#[derive(Clone, Debug)]
pub(crate) struct Routes<E> {
    pub local: Vec<E>,
    /// Whether those have been put in the order of the places that they write.
    pub is_sorted: bool,
    /// By the other rank.
    sent: BTreeMap<usize, Vec<E>>,
    received: BTreeMap<usize, Vec<E>>,
}

impl<E> Default for Routes<E> {
    fn default() -> Self {
        Self {
            local: Vec::new(),
            is_sorted: false,
            sent: BTreeMap::new(),
            received: BTreeMap::new(),
        }
    }
}

impl<E: Copy> Routes<E> {
    /// Adds a transfer between two ranks, if `own` is one of them.
    pub(super) fn add(&mut self, own: usize, [from, to]: [usize; 2], entry: E) {
        match (from == own, to == own) {
            (true, true) => self.local.push(entry),
            (true, false) => self.sent.entry(to).or_default().push(entry),
            (false, true) => self.received.entry(from).or_default().push(entry),
            (false, false) => {}
        }
    }

    /// The transfers that start on this rank.
    pub(super) fn outgoing(&self) -> impl Iterator<Item = &E> {
        self.local.iter().chain(self.sent.values().flatten())
    }

    /// Those that end on it.
    pub(super) fn incoming(&self) -> impl Iterator<Item = &E> {
        self.local.iter().chain(self.received.values().flatten())
    }

    /// What `keep` makes of each. It must answer alike on all ranks.
    pub(super) fn selected(&self, keep: impl Fn(&E) -> Option<E>) -> Self {
        let select = |entries: &Vec<E>| entries.iter().filter_map(&keep).collect::<Vec<E>>();
        let by_rank = |routes: &BTreeMap<usize, Vec<E>>| {
            let all = routes.iter().map(|(&rank, entries)| (rank, select(entries)));
            all.filter(|(_, entries)| !entries.is_empty()).collect()
        };
        Self {
            local: select(&self.local),
            is_sorted: self.is_sorted,
            sent: by_rank(&self.sent),
            received: by_rank(&self.received),
        }
    }

    /// Carries out the transfers between ranks. Each has `length` values, which `pack` appends to a
    /// message and `unpack` receives.
    pub(super) fn exchange<T: Real>(
        &self,
        team: &Team,
        length: &dyn Fn(&E) -> usize,
        pack: &mut dyn FnMut(&E, &mut Vec<T>),
        unpack: &mut dyn FnMut(&E, &[T]),
    ) {
        let (rank, size) = (team.rank(), team.size());
        let (mut outgoing, mut incoming) = (Vec::new(), Vec::new());
        // In each round every rank sends the same number of ranks on, so none waits in a circle.
        for step in 1..size {
            let (to, from) = ((rank + step) % size, (rank + size - step) % size);
            let (sent, received) = (self.sent.get(&to), self.received.get(&from));
            if sent.is_none() && received.is_none() {
                continue;
            }
            outgoing.clear();
            sent.into_iter().flatten().for_each(|entry| pack(entry, &mut outgoing));
            incoming.resize(received.into_iter().flatten().map(length).sum(), T::default());
            team.swap(
                sent.map(|_| (to, bytemuck::cast_slice(&outgoing))),
                received.map(|_| (from, bytemuck::cast_slice_mut(&mut incoming))),
            );
            let mut rest = &incoming[..];
            for entry in received.into_iter().flatten() {
                let values;
                (values, rest) = rest.split_at(length(entry));
                unpack(entry, values);
            }
        }
    }
}
