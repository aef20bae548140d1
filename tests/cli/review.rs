//! `analyze`, `report` and `export`.

use std::f64::consts::TAU;

use crate::support::Sandbox;

/// Eight seconds at 600 rpm: the fourth harmonic, and a line at 73 Hz with a quarter of its power.
fn sandbox() -> Sandbox {
    let row = |scan: u32| {
        let t = f64::from(scan) / 1000.0;
        format!(
            "{t},{:.5}\n",
            (TAU * 40.0 * t).sin() + 0.5 * (TAU * 73.0 * t).sin()
        )
    };
    let sandbox = Sandbox::new();
    sandbox.write(
        "cut.csv",
        "time_s,a1 [m/s2]\n".to_owned() + &String::from_iter((0..8000).map(row)),
    );
    sandbox
}

#[test]
fn analyze_finds_the_line_between_the_harmonics_and_its_share() {
    let found = sandbox().json(&["analyze", "cut.csv", "--rpm", "600"]);
    let number = |key: &str| found[key].as_f64().unwrap();
    assert_eq!(number("duration_s"), 8.0);
    assert!((number("asynchronous_hz") - 73.0).abs() < 0.1);
    assert!((number("asynchronous_share") - 0.2).abs() < 0.01);
    // ChatInd weighs each line by its displacement.
    assert!(
        (number("chat_ind_median") - 1.0 / (1.0 + 0.5 * (40.0_f64 / 73.0).powi(2))).abs() < 0.03
    );
}

#[test]
fn without_a_speed_what_needs_one_is_null() {
    let found = sandbox().json(&["analyze", "cut.csv"]);
    for key in [
        "chat_ind_median",
        "first_chatter_s",
        "chatter_hz",
        "suggested_rpm",
        "asynchronous_hz",
        "asynchronous_share",
    ] {
        assert!(found.get(key).unwrap().is_null(), "{key}");
    }
    assert!(found["warnings"][0].as_str().unwrap().contains("--rpm"));
}

#[test]
fn one_bad_file_fails_the_run_but_does_not_stop_the_others() {
    let output = sandbox().run(&["analyze", "absent.csv", "cut.csv", "--rpm", "600", "--json"]);
    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<serde_json::Value> = text
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(output.status.code(), Some(1));
    assert!(lines[0]["error"].as_str().unwrap().contains("absent.csv"));
    assert_eq!(
        (&lines[1]["file"], &lines[1]["duration_s"]),
        (&"cut.csv".into(), &8.0.into())
    );
}

#[test]
fn a_report_without_a_model_gives_no_waviness() {
    let sandbox = sandbox();
    let report = sandbox.json(&["report", "cut.csv", "--rpm", "600"]);
    assert!(report["final_roll_waviness_um"].is_null());
    assert_ne!(report["verdict"], "within_limit");
    assert!(
        std::fs::read_to_string(sandbox.path("cut-report.html"))
            .unwrap()
            .contains("<svg")
    );
}

#[test]
fn export_writes_a_span_and_refuses_what_it_cannot_do() {
    let sandbox = sandbox();
    sandbox.text(&[
        "export", "cut.csv", "--from", "1", "--to", "3", "-o", "span.WAV",
    ]);
    assert_eq!(
        hound::WavReader::open(sandbox.path("span.WAV"))
            .unwrap()
            .duration(),
        2000
    );
    assert!(
        sandbox
            .error(&["export", "cut.csv", "--from", "3", "--to", "1"], 2)
            .contains("--from")
    );
    assert!(
        sandbox
            .error(&["export", "cut.csv", "--from", "20"], 1)
            .contains("8.000 s")
    );
    assert!(
        sandbox
            .error(&["export", "cut.csv", "--channel", "a9"], 1)
            .contains("a1")
    );
    assert!(
        sandbox
            .error(&["export", "cut.csv", "-o", "cut.csv"], 1)
            .contains("never replaces")
    );
}
