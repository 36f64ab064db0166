//! The case files that are built into Tensio, as text.
//!
//! ```
//! let shear = tensio_cases::EXAMPLES.iter().find(|example| example.name == "shear_drop");
//! assert!(shear.is_some_and(|example| example.text.contains("MovingWall")));
//! ```

/// A case file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The file's name, without `.ron`.
    pub name: &'static str,
    /// Its content.
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:ident),* $(,)?) => {
        [$(Example {
            name: stringify!($name),
            text: include_str!(concat!("../", stringify!($name), ".ron")),
        }),*]
    };
}

/// All of them, in the order of their names.
pub const EXAMPLES: &[Example] = &examples![
    adsorbing_sphere,
    bubble_in_tank,
    bubble_in_water,
    bursting_bubble,
    capillary_wave,
    carried_drop,
    drop_through_pore,
    emulsion,
    expanding_circle,
    extension,
    filament,
    flat_adsorption,
    inkjet_ligament,
    inkjet_nozzle,
    laden_neck,
    merging_drops,
    migration,
    nozzle,
    oil_drop,
    pinch_off,
    raindrop,
    resting_drop,
    rising_bubble,
    rising_bubble_3d,
    settling_drop,
    shear_breakup_3d,
    shear_drop,
    sliding_drop,
    sphere_diffusion,
    spreading_drop,
    stagnant_cap,
    t_junction,
    thread_instability,
    thread_pinch,
    tip_streaming,
    weak_shear_3d,
];
