//! What a diagnosis says.

use crate::monitor::{Diagnosis, Reading};

#[derive(Clone, Copy, Debug, Default)]
pub struct Finding {
    pub diagnosis: Diagnosis,
    pub hz: Option<f64>,
    pub order: Option<usize>,
    pub growth_per_s: Option<f64>,
    /// The line is chatter, or what chatter left.
    pub of_chatter: bool,
}

impl Finding {
    pub fn plain(diagnosis: Diagnosis) -> Self {
        Self {
            diagnosis,
            ..Self::default()
        }
    }

    pub fn report(self, reading: &mut Reading) {
        reading.diagnosis = self.diagnosis;
        reading.line_hz = self.hz;
        reading.chatter_hz = self.hz.filter(|_| self.of_chatter);
        reading.lobe_count = self.order;
        reading.growth_per_s = self.growth_per_s;
    }
}
