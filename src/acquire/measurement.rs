//! Files of tap tests, caliper traces and spindle power.
