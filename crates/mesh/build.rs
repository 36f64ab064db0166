//! Chooses the instruction sets that get their own copy of every loop, and when kernels are copied.
//!
//! Each copy costs compile time. So there is none for a set that the baseline includes, as it does
//! with `-C target-cpu=native`, and only a release build has one for AVX-512. The baseline's
//! copy is a compact and slow one, unless it may be the only one that this machine can run.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(avx2, avx512, compact_baseline, thin_lto)");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let lacks = |feature: &str| {
        setting("CARGO_CFG_TARGET_ARCH") == "x86_64"
            && !setting("CARGO_CFG_TARGET_FEATURE").split(',').any(|has| has == feature)
    };
    if lacks("avx2") {
        println!("cargo::rustc-cfg=avx2");
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            println!("cargo::rustc-cfg=compact_baseline");
        }
    }
    if lacks("avx512vl") && setting("PROFILE") == "release" {
        println!("cargo::rustc-cfg=avx512");
    }
    if can_rely_on_thin_lto() {
        println!("cargo::rustc-cfg=thin_lto");
    }
}

/// Whether ThinLTO is sure to run, so that the inlining of kernels can be left to it. That shortens the
/// build, but with `lto = "fat"` or `"off"` the kernels would not vectorise. A build script cannot see the
/// profile's setting, so Tensio's `.cargo/config.toml` fixes it and says so; the environment overrides that.
fn can_rely_on_thin_lto() -> bool {
    let is_set = |name: &str| {
        println!("cargo::rerun-if-env-changed={name}");
        env::var_os(name).is_some()
    };
    let overrides =
        ["RELEASE", "DEV", "QUICK"].map(|profile| is_set(&format!("CARGO_PROFILE_{profile}_LTO")));
    let has_flag = env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("lto"));
    is_set("TENSIO_THIN_LTO") && !overrides.contains(&true) && !has_flag
}
