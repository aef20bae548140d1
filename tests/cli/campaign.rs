//! `quietwheel campaign`.

use crate::support::Sandbox;

#[test]
fn a_cycle_is_shown_beside_the_papers_result() {
    let sandbox = Sandbox::new();
    let row = &sandbox.json(&["campaign", "--tests", "13"])["tests"][0];
    assert_eq!(row["measured"]["waviness_rms_um"], 0.12);
    assert_eq!(row["wheel_rpm"], 914.0);
    assert_eq!(row["no_control"]["interventions"], 0);
    assert!(row["growth_rule"]["peak_roll_um"].as_f64().unwrap() > 0.0);
    assert!(
        sandbox
            .error(&["campaign", "--tests", "15"], 2)
            .contains("15")
    );
}
