//! Driving the `tensio` program from outside, as a user would.

mod batch;
mod executable;
mod output;
mod rays;
mod run;

pub use batch::{Batch, Earlier, Outcomes};
pub use executable::{Executable, Threads};
pub use output::Output;
pub use rays::Rays;
pub use run::Run;

use sha2::{Digest, Sha256};

/// The SHA-256 digest in hexadecimal.
fn digest(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}
