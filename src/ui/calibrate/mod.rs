//! A screen.
