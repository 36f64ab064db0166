//! Solutions in closed form. Lengths are in units of the drop's or thread's radius unless a
//! radius is named.

mod bessel;
pub mod lamb;
mod laplace;
pub mod prosperetti;
pub mod stone_leal;
pub mod tomotika;
pub mod young;
