//! Whole journeys through the window, on a real engine.
