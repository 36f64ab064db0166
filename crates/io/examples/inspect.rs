//! Reads a case and prints it with its defaults filled in.
//!
//! ```text
//! cargo run -p tensio-io --example inspect -- [CASE [KEY=VALUE]...]
//! ```

use std::process::ExitCode;

use tensio_io::{Case, CaseError};

const CHANNEL: &str = r#"Case(
    version: 1,
    domain: (geometry: Planar, lower: [0, 0], upper: [2, 1], cells: [64, 32]),
    boundaries: (left: Inflow(velocity: ["y * (1 - y)", 0]), right: Open, bottom: NoSlip, top: NoSlip),
    fluids: Dimensionless(reynolds: 10, weber: 1),
    time: (end: 1),
)"#;

fn read() -> Result<Case, CaseError> {
    let mut arguments = std::env::args_os().skip(1);
    let path = arguments.next();
    let overrides =
        arguments.map(|text| text.to_string_lossy().parse()).collect::<Result<Vec<_>, _>>()?;
    match path {
        Some(path) => Case::load(path, &overrides),
        None => Case::parse("channel", CHANNEL, &[]),
    }
}

fn main() -> ExitCode {
    match read() {
        Ok(case) => {
            print!("{}", case.to_ron());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
