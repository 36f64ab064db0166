//! Damage is found, and no bytes make the reader panic.

use std::io::Write;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use tensio_io::{Checkpoint, CheckpointError};

use crate::{VERSION_1, VERSION_2, seeded, verified};

const PREAMBLE: usize = 24;

pub fn open(bytes: &[u8]) -> Result<Checkpoint, CheckpointError> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    verified(file.path())
}

pub fn is_damaged(bytes: &[u8]) -> bool {
    matches!(open(bytes), Err(CheckpointError::Damaged { .. }))
}

pub fn header_end(file: &[u8]) -> usize {
    PREAMBLE + u64::from_le_bytes(file[12..20].try_into().unwrap()) as usize
}

/// The file with `patch` at `position`, and the checksums of its preamble and header made right.
pub fn resealed(file: &[u8], position: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = file.to_vec();
    bytes[position..][..patch.len()].copy_from_slice(patch);
    for range in [0..PREAMBLE - 4, PREAMBLE..header_end(file)] {
        let checksum = crc32fast::hash(&bytes[range.clone()]);
        bytes[range.end..][..4].copy_from_slice(&checksum.to_le_bytes());
    }
    bytes
}

#[test]
fn every_flipped_byte_and_every_other_length_is_damage() {
    assert!(open(VERSION_1).is_ok());
    for position in 0..VERSION_1.len() {
        for flip in [0x01, 0x02, 0xff] {
            let mut bytes = VERSION_1.to_vec();
            bytes[position] ^= flip;
            assert!(is_damaged(&bytes), "byte {position} flipped by {flip}");
        }
        assert!(is_damaged(&VERSION_1[..position]), "cut at {position}");
    }
    assert!(is_damaged(&[VERSION_1, &[0]].concat()));
}

#[test]
fn a_newer_format_is_not_damage() {
    let newer = resealed(VERSION_1, 8, &[4]);
    assert!(matches!(open(&newer), Err(CheckpointError::Newer { version: 4, .. })));
}

#[test]
fn in_format_2_only_the_gaps_may_change() {
    let is_harmless = |&position: &usize| {
        let mut bytes = VERSION_2.to_vec();
        bytes[position] ^= 1;
        !is_damaged(&bytes)
    };
    assert_eq!((0..VERSION_2.len()).filter(is_harmless).count(), 3 + 5);
    assert!((0..VERSION_2.len()).all(|length| is_damaged(&VERSION_2[..length])));
    let overlapping = resealed(VERSION_2, header_end(VERSION_2) - 8, &[0; 8]);
    assert!(open(&overlapping).unwrap_err().to_string().contains("overlap"));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_bytes(kept in 0..100usize, rest in prop::collection::vec(any::<u8>(), 0..200)) {
        prop_assert!(is_damaged(&[&VERSION_1[..kept], &rest].concat()));
    }

    #[test]
    fn any_flip(position in any::<Index>(), flip in 1..=255u8) {
        let mut bytes = VERSION_1.to_vec();
        *position.get_mut(&mut bytes) ^= flip;
        prop_assert!(is_damaged(&bytes));
    }

    #[test]
    fn any_count_under_a_right_checksum(
        file in select(&[VERSION_1, VERSION_2][..]),
        position in 8..header_end(VERSION_2),
        count in select(&[0, 1, 2, 3, 1 << 31, 1 << 40, 1 << 63, u64::MAX - 1, u64::MAX][..]),
    ) {
        if let Ok(checkpoint) = open(&resealed(file, position, &count.to_le_bytes())) {
            prop_assert_eq!(checkpoint.inventory().cells, [3, 2, 0]);
        }
    }
}
