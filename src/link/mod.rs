//! Links to the machine.

pub mod network;
