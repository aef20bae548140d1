//! A grinder as it is described: its profile, its process model and its stability in closed form.

mod model;
pub mod profile;
pub mod roughness;
pub mod stability;
mod structure;

pub use model::{Cut, Model};
pub use profile::{Profile, ProfileError, Stage};
pub use structure::{Mode, Structure};

/// The surface speed of a wheel or a roll, in m/s.
pub fn surface_speed_m_s(diameter_mm: f64, rpm: f64) -> f64 {
    std::f64::consts::PI * diameter_mm * 1e-3 * rpm / 60.0
}
