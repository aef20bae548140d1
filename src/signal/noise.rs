//! Seeded noise for the simulated machines.

/// The same seed gives the same sequence on every platform.
#[derive(Clone, Debug)]
pub struct Noise(fastrand::Rng);

impl Noise {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// Uniform in `low..high`.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    /// Zero mean, unit variance and nearly Gaussian: the sum of four uniform values cut from one draw.
    pub fn normal(&mut self) -> f64 {
        const SCALE: f64 = 1.732_050_807_568_877_2 / 65536.0;
        let bits = self.0.u64(..);
        let sum: u32 = (0..4)
            .map(|part| u32::from((bits >> (16 * part)) as u16))
            .sum();
        (f64::from(sum) - 2.0 * 65535.0) * SCALE
    }
}
