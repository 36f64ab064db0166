//! Colours for lines and for values. They are the report's, from `assets/colours.js`.

/// Red, green and blue.
pub(super) type Rgb = [u8; 3];

pub(super) const PAPER: Rgb = rgb(0xffffff);
pub(super) const INK: Rgb = rgb(0x1d2733);
pub(super) const FAINT: Rgb = rgb(0x5d6b7a);
pub(super) const RULE: Rgb = rgb(0xc3ccd6);
pub(super) const CLEAN_INTERFACE: Rgb = [74, 139, 201];
pub(super) const NO_VALUE: Rgb = [226, 229, 234];
pub(super) const SOLID: Rgb = [184, 188, 194];

/// Evenly spaced colours, as 0xrrggbb.
#[derive(Clone, Copy, Debug)]
pub(super) struct ColourMap(&'static [u32]);

pub(super) const COVERAGE_MAP: ColourMap =
    ColourMap(&[0x251a86, 0x6d1fa3, 0xb03590, 0xe0635f, 0xf79b3a, 0xf2cf2c]);
pub(super) const SPEED_MAP: ColourMap =
    ColourMap(&[0xf8fcf4, 0xcdebd3, 0x8dd2ca, 0x52abd0, 0x3279bb]);
pub(super) const PRESSURE_MAP: ColourMap =
    ColourMap(&[0xfffaee, 0xfde0ae, 0xf9b173, 0xea7c54, 0xc34a47]);
pub(super) const CONCENTRATION_MAP: ColourMap =
    ColourMap(&[0xfdfde8, 0xdcefad, 0xa2d687, 0x5bb36c, 0x278556]);

/// They repeat after the eighth level.
const LEVEL_COLOURS: [u32; 8] =
    [0x8c6239, 0x23956b, 0x7d5bb8, 0xe0731d, 0xc2185b, 0x0f7f99, 0x7f8711, 0xd873b6];

/// That of a level's outline, from level 1.
pub(super) fn level_colour(level: usize) -> Rgb {
    rgb(LEVEL_COLOURS[(level - 1) % LEVEL_COLOURS.len()])
}

const fn rgb(code: u32) -> Rgb {
    let [_, red, green, blue] = code.to_be_bytes();
    [red, green, blue]
}

/// The colour that lies `share` of the way from `from` to `to`.
pub(super) fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    let channel = |at: usize| f64::from(from[at]) * (1.0 - share) + f64::from(to[at]) * share;
    [0, 1, 2].map(|at| (channel(at) + 0.5) as u8)
}

impl ColourMap {
    /// The colour at `share` of the way along, or that of the nearer end.
    pub fn at(self, share: f64) -> Rgb {
        if share.is_nan() {
            return NO_VALUE;
        }
        let place = share.clamp(0.0, 1.0) * (self.0.len() - 1) as f64;
        let below = (place as usize).min(self.0.len() - 2);
        mix(rgb(self.0[below]), rgb(self.0[below + 1]), place - below as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::{CONCENTRATION_MAP, COVERAGE_MAP, LEVEL_COLOURS, PRESSURE_MAP, SPEED_MAP};

    #[test]
    fn the_maps_are_those_of_the_report() {
        let script = include_str!("../assets/colours.js");
        for (name, map) in [
            ("COVERAGE_MAP", COVERAGE_MAP),
            ("SPEED_MAP", SPEED_MAP),
            ("PRESSURE_MAP", PRESSURE_MAP),
            ("CONCENTRATION_MAP", CONCENTRATION_MAP),
        ] {
            let stops: Vec<String> = map.0.iter().map(|stop| format!("{stop:06x}")).collect();
            assert!(script.contains(&format!("{name} = colourMap({stops:?})")), "{name}");
        }
        let levels = LEVEL_COLOURS.map(|colour| format!("{colour:06x}"));
        assert!(script.contains(&format!("LEVEL_COLOURS = {levels:?}")));
    }
}
