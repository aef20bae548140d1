//! The `damping` command.

use crate::support::Sandbox;

#[test]
fn damping_reports_the_waves_with_and_without_it() {
    let sandbox = Sandbox::new();
    let cut = ["damping", "--removal-rate", "8", "--duration", "20"];
    let (on, off) = (
        sandbox.json(&cut),
        sandbox.json(&[&cut[..], &["--off"]].concat()),
    );
    assert!(on["final_wave_um"].as_f64().unwrap() < off["final_wave_um"].as_f64().unwrap() / 5.0);
    assert_eq!(on["saturated"], false);
    assert!(on["first_saturation_s"].is_null());
    assert_eq!(off["peak_command_n"], 0.0);
}

#[test]
fn damping_tells_people_that_it_is_simulated() {
    let text = Sandbox::new().text(&["damping", "--removal-rate", "5", "--feed-forward"]);
    assert!(
        text.contains("Simulated") && text.contains("order 32"),
        "{text}"
    );
}

#[test]
fn damping_names_the_range_of_a_bad_removal_rate() {
    for rate in ["0", "NaN", "1e9", "fast"] {
        let message = Sandbox::new().error(&["damping", "--removal-rate", rate], 2);
        assert!(message.contains("from 1 to 12"), "{message}");
    }
}
