//! The emulate.
