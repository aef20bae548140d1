//! The wheel's shape.
