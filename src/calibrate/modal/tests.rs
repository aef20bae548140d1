use super::*;

/// Frequency, damping ratio, and stiffness in N/µm.
type Truth = (f64, f64, f64);

/// The modes' compliance every 0.5 Hz, with an accelerometer's noise of `noise` m/s² per N.
fn measured(modes: &[Truth], noise: f64, seed: u64) -> Response {
    let mut random = fastrand::Rng::with_seed(seed);
    let hz: Vec<f64> = (1..1200).map(|line| 0.5 * f64::from(line)).collect();
    let mut value = |&hz: &f64| {
        let mode = |&(natural, zeta, k): &Truth| {
            1e-6 / k / Complex64::new(1.0 - (hz / natural).powi(2), 2.0 * zeta * hz / natural)
        };
        let scatter = Complex64::new(random.f64() - 0.5, random.f64() - 0.5) * 12f64.sqrt();
        modes.iter().map(mode).sum::<Complex64>()
            + scatter * noise / (std::f64::consts::TAU * hz).powi(2)
    };
    Response {
        values: hz.iter().map(&mut value).collect(),
        hz,
        coherence: None,
    }
}

fn assert_modes(fit: &ModalFit, truth: &[Truth], tolerance: f64) {
    let modes = fit.modes();
    assert_eq!(modes.len(), truth.len(), "{modes:?}");
    for (mode, (hz, zeta, k)) in modes.iter().zip(truth) {
        assert!(
            (mode.frequency_hz / hz - 1.0).abs() < 0.1 * tolerance,
            "{modes:?}"
        );
        assert!(
            (mode.damping_ratio / zeta - 1.0).abs() < tolerance,
            "{modes:?}"
        );
        assert!(
            (mode.stiffness_n_um / k - 1.0).abs() < tolerance,
            "{modes:?}"
        );
    }
}

const THREE: [Truth; 3] = [
    (54.0, 0.02, 95.0),
    (131.0, 0.03, 260.0),
    (305.0, 0.04, 700.0),
];

#[test]
fn separate_modes_are_found_in_noise_most_flexible_first() {
    for seed in 0..5 {
        assert_modes(
            &ModalFit::automatic(&measured(&THREE, 4e-4, seed), 0.0),
            &THREE,
            0.06,
        );
    }
}

#[test]
fn a_mode_in_the_flank_of_another_is_found() {
    let close = [(80.0, 0.03, 100.0), (85.0, 0.03, 220.0)];
    assert_modes(
        &ModalFit::automatic(&measured(&close, 1e-4, 1), 0.0),
        &close,
        0.05,
    );
}

#[test]
fn noise_alone_has_no_modes() {
    for seed in 0..10 {
        assert_eq!(
            ModalFit::automatic(&measured(&[], 1e-3, seed), 0.0).modes(),
            []
        );
    }
}

#[test]
fn a_mode_can_be_dropped_and_added_again() {
    let mut fit = ModalFit::automatic(&measured(&THREE, 1e-5, 1), 0.0);
    assert!(!fit.drop_near(200.0) && !fit.add(5000.0) && !fit.add(f64::NAN));
    assert!(fit.drop_near(130.0));
    assert_eq!(fit.modes().len(), 2);
    assert!(fit.misfit().unwrap() > 0.1);
    assert!(fit.add(127.0));
    assert_modes(&fit, &THREE, 0.01);
}

#[test]
fn a_reversed_sensor_is_recognised() {
    let mut response = measured(&THREE, 4e-4, 1);
    assert!(!is_inverted(&response));
    response.negate();
    assert!(is_inverted(&response));
}
