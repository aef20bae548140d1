//! Serial DAQs.
