//! The trainee's experiments: simulated machines joined to the monitor and the controller. Nothing
//! here can reach a real machine or a stored map.

pub mod damping;
