//! Which runs in a sweep's directory are its members, and in what order.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path};

use super::folders::{self, Folder};
use super::member::Member;
use super::summary::{self, Entry, Listing};
use crate::report::error::ReportError;
use crate::report::outcome::Outcome;

pub(super) struct Roster {
    pub keys: Vec<String>,
    pub members: Vec<Member>,
    /// The numbers of the members that stand for the sweep's present case, in the order in which
    /// they run.
    pub current: Vec<usize>,
    /// The directories of runs that another sweep left there.
    pub others: Vec<String>,
}

impl Roster {
    /// The members given, and those of the same keys that are still in the directory.
    pub fn with_earlier(
        directory: &Path,
        keys: &[String],
        given: &[Member],
    ) -> Result<Self, ReportError> {
        let mut earlier = listed(directory, keys, summary::read(directory)?)?;
        earlier.retain(|entry| directory.join(&entry.member.directory).is_dir());
        let earlier = earlier.into_iter().map(|entry| entry.member).collect();
        Ok(Self::merge(keys, given, earlier, &folders::list(directory)?))
    }

    /// The members that the summary lists and those that have begun since; `None` if there is no
    /// sign of a sweep.
    pub fn found_in(directory: &Path) -> Result<Option<Self>, ReportError> {
        let (listing, folders) = (summary::read(directory)?, folders::list(directory)?);
        let keys = match (&listing, folders.iter().max_by_key(|folder| folder.begun)) {
            (Some(listing), _) => listing.keys.clone(),
            (None, Some(latest)) => latest.keys(),
            (None, None) => return Ok(None),
        };
        let mut entries = listed(directory, &keys, listing)?;
        // One that never took a step has no directory to lose.
        entries.retain(|entry| {
            entry.steps.is_none() || directory.join(&entry.member.directory).is_dir()
        });
        let members = || entries.iter().map(|entry| (entry.is_outdated, entry.member.clone()));
        let current: Vec<Member> = members().filter(|it| !it.0).map(|it| it.1).collect();
        let mut roster = Self::merge(&keys, &current, members().map(|it| it.1).collect(), &folders);
        if roster.current.is_empty() {
            roster.current = (0..roster.members.len()).collect();
        }
        Ok(Some(roster))
    }

    fn merge(keys: &[String], given: &[Member], earlier: Vec<Member>, folders: &[Folder]) -> Self {
        let ranks = Ranks::new(keys.len(), &Vec::from_iter(earlier.iter().chain(given)));
        let mut members = given.to_vec();
        let mut names: HashSet<String> = given.iter().map(|it| it.directory.clone()).collect();
        let mut values: HashSet<Vec<String>> = given.iter().map(|it| it.values.clone()).collect();
        let mut admit = |member: Member, names: &mut HashSet<String>| {
            // With its keys in another order, a sweep runs the same values under another name.
            if !names.contains(&member.directory) && values.insert(member.values.clone()) {
                names.insert(member.directory.clone());
                members.push(member);
            }
        };
        earlier.into_iter().for_each(|member| admit(member, &mut names));
        for folder in folders {
            if !names.contains(&folder.name)
                && let Some(member) = folder.as_member(keys)
            {
                admit(member, &mut names);
            }
        }
        let others = folders.iter().map(|folder| folder.name.clone());
        let others = others.filter(|name| !names.contains(name)).collect();

        let mut order: Vec<usize> = (0..members.len()).collect();
        if members.len() > given.len() {
            let places: Vec<_> = members.iter().map(|member| ranks.of(member)).collect();
            order.sort_by(|&a, &b| places[a].partial_cmp(&places[b]).unwrap_or(a.cmp(&b)));
        }
        let mut current: Vec<usize> =
            (0..order.len()).filter(|&n| order[n] < given.len()).collect();
        current.sort_by_key(|&number| order[number]);
        let members = order.iter().map(|&number| members[number].clone()).collect();
        Self { keys: keys.into(), members, current, others }
    }
}

/// A summary's entries with their values in the order of `keys`; none if it has other keys.
fn listed(
    directory: &Path,
    keys: &[String],
    listing: Option<Listing>,
) -> Result<Vec<Entry>, ReportError> {
    let Some(Listing { keys: listed_keys, mut entries }) = listing else { return Ok(Vec::new()) };
    let Some(order) = folders::places(keys, &listed_keys) else { return Ok(Vec::new()) };
    let is_inside = |name: &str| {
        !name.is_empty()
            && Path::new(name).components().all(|it| matches!(it, Component::Normal(_)))
    };
    entries.retain(|entry| is_inside(&entry.member.directory));
    for Entry { member, steps, .. } in &mut entries {
        member.values = order.iter().map(|&place| member.values[place].clone()).collect();
        // An error no longer holds once the member has run again.
        if member.error.is_some()
            && Outcome::read(&directory.join(&member.directory))?.steps != *steps
        {
            member.error = None;
        }
    }
    Ok(entries)
}

/// The order of each key's values: numbers by size and lists by their first, then the
/// rest as they were first listed.
struct Ranks(Vec<HashMap<String, usize>>);

impl Ranks {
    fn new(keys: usize, members: &[&Member]) -> Self {
        let mut ranks = vec![HashMap::new(); keys];
        for (place, member) in members.iter().enumerate() {
            for (ranks, value) in ranks.iter_mut().zip(&member.values) {
                ranks.entry(value.clone()).or_insert(place);
            }
        }
        Self(ranks)
    }

    fn of<'a>(&self, member: &'a Member) -> Vec<(f64, usize, &'a str)> {
        let rank = |(ranks, value): (&HashMap<String, usize>, &'a String)| {
            let first = value.trim_start_matches('[').split(',').next().unwrap_or(value);
            let number = first.trim().parse().ok().filter(|number: &f64| number.is_finite());
            let place = ranks.get(value).copied().unwrap_or(usize::MAX);
            (number.unwrap_or(f64::INFINITY), place, value.as_str())
        };
        self.0.iter().zip(&member.values).map(rank).collect()
    }
}
