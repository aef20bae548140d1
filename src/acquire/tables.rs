//! Tables of power, roughness and force.
