//! The 256 colours of a GIF.
//!
//! All colours start in one group. The group with the largest squared error along a channel is
//! split at its mean there, until there are enough groups; their means make the palette.

use super::colours::{PAPER, Rgb};

/// The index that stands for no colour.
pub(super) const TRANSPARENT: u8 = 0;
const SIZE: usize = 256;

pub(super) struct Palette {
    colours: Vec<Rgb>,
    /// The index for each of the 2^24 colours; `TRANSPARENT` until it is first asked for.
    known: Vec<u8>,
}

/// Colours with their weights.
struct Group {
    members: Vec<(Rgb, f64)>,
    mean: [f64; 3],
    /// The channel with the largest squared error, and that error.
    widest: (usize, f64),
}

impl Group {
    fn new(members: Vec<(Rgb, f64)>) -> Self {
        let mut moments = [[0.0; 3]; 3];
        for (colour, weight) in &members {
            for (sums, &value) in moments.iter_mut().zip(colour) {
                let value = f64::from(value);
                *sums =
                    [sums[0] + weight, sums[1] + weight * value, sums[2] + weight * value * value];
            }
        }
        let errors = moments.map(|[weight, sum, squares]| squares - sum * sum / weight);
        let channel = (0..3).max_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
        let error = if members.len() > 1 { errors[channel] } else { 0.0 };
        Self {
            members,
            mean: moments.map(|[weight, sum, _]| sum / weight),
            widest: (channel, error),
        }
    }
}

fn key([red, green, blue]: Rgb) -> usize {
    usize::from(red) << 16 | usize::from(green) << 8 | usize::from(blue)
}

impl Palette {
    pub fn new(pictures: &mut dyn Iterator<Item = Vec<Rgb>>) -> Self {
        let (mut counts, mut seen) = (vec![0_u32; 1 << 24], Vec::new());
        for colour in pictures.flatten() {
            seen.extend((counts[key(colour)] == 0).then_some(colour));
            counts[key(colour)] += 1;
        }
        // With the root, a thin line's colours can compete with those of a wide field.
        let weighed = |colour: Rgb| (colour, f64::from(counts[key(colour)]).sqrt());
        let mut groups = vec![Group::new(seen.into_iter().map(weighed).collect())];
        // The paper has an entry of its own, so that it stays exactly white.
        let mut colours = vec![PAPER; 2];
        while colours.len() + groups.len() < SIZE {
            let error = |&group: &usize| groups[group].widest.1;
            let worst = (0..groups.len()).max_by(|a, b| error(a).total_cmp(&error(b)));
            let Some(worst) = worst.filter(|worst| error(worst) > 0.0) else { break };
            let Group { members, mean, widest: (channel, _) } = groups.swap_remove(worst);
            let is_low = |(colour, _): &(Rgb, f64)| f64::from(colour[channel]) < mean[channel];
            let (low, high) = members.into_iter().partition(is_low);
            groups.extend([Group::new(low), Group::new(high)]);
        }
        colours.extend(groups.iter().map(|group| group.mean.map(|mean| mean.round() as u8)));
        Self { colours, known: vec![TRANSPARENT; 1 << 24] }
    }

    /// Red, green and blue for each index.
    pub fn table(&self) -> &[u8] {
        self.colours.as_flattened()
    }

    /// The index of the nearest colour, which is never [`TRANSPARENT`].
    pub fn nearest(&mut self, colour: Rgb) -> u8 {
        let known = &mut self.known[key(colour)];
        if *known == TRANSPARENT {
            let distance = |&index: &usize| -> u32 {
                let channels = self.colours[index].iter().zip(colour);
                channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
            };
            *known = (1..self.colours.len()).min_by_key(distance).unwrap_or(1) as u8;
        }
        *known
    }
}
