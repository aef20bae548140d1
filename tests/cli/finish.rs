//! `finish`, `margin` and `completions`.

use std::fmt::Write;

use serde_json::Value;

use crate::support::Sandbox;

/// A sandbox that holds the examples.
fn examples() -> Sandbox {
    let sandbox = Sandbox::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/examples")).unwrap()
    {
        let entry = entry.unwrap();
        std::fs::copy(
            entry.path(),
            sandbox.path(entry.file_name().to_str().unwrap()),
        )
        .unwrap();
    }
    sandbox
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, share: f64) {
    assert!(
        (value.as_f64().unwrap() / expected - 1.0).abs() <= share,
        "{value} is not {expected}"
    );
}

#[test]
fn a_power_curve_alone_gives_the_lag_and_no_roughness() {
    let fit = examples().json(&words("finish fit plunge-power.csv"));
    assert_near(&fit["time_constant_s"], 0.74, 0.03);
    assert_near(&fit["idle_power_w"], 850.0, 0.01);
    assert_near(&fit["gain_w_per_um_s"], 210.0, 0.01);
    assert_near(&fit["parts"][0]["removed_um"], 100.0, 0.01);
    assert_eq!(fit["parts"][0]["stages"].as_array().unwrap().len(), 3);
    assert!(fit["parts"][0]["ra_um"].is_null() && fit["shortest_spark_out_s"].is_null());
}

#[test]
fn measured_ra_gives_a_plan_that_the_profile_then_keeps() {
    let sandbox = examples();
    sandbox.write("new.json", "{}");
    let limits = "--ra-limit 0.33 --dress-limit 0.285 --profile new.json --save";
    let first = sandbox.json(&words(&format!(
        "finish fit plunge-power.csv --measured plunge-ra.csv {limits}"
    )));
    assert_eq!(first["parts_per_dressing"], 4);
    // The paper's constants put the fourth part at 0.2786 µm, and 2 µm/s adds 0.179 µm.
    let needed_s = 0.74 / 0.4 * (0.179_f64 / (0.33 - 0.2786)).ln();
    assert_near(&first["shortest_spark_out_s"], needed_s, 0.08);
    assert_near(&first["time_saved_s"], 8.0 - needed_s, 0.04);
    assert_eq!(
        sandbox.json(&words("finish fit plunge-power.csv --profile new.json")),
        first
    );

    let constants = sandbox.json(&words(
        "finish calibrate plunge-ra.csv --time-constant 0.74",
    ));
    assert_near(&constants["roughness"]["worn_um"], 0.3152, 0.02);
}

#[test]
fn a_limit_out_of_reach_is_said_to_be() {
    let (sandbox, args) = (
        examples(),
        words("finish fit plunge-power.csv --profile plunge.json --ra-limit 0.2"),
    );
    assert!(sandbox.text(&args).contains("cannot be reached"));
    assert_eq!(sandbox.json(&args)["limits_reachable"], false);
}

#[test]
fn the_curve_is_written_but_never_over_the_input() {
    let sandbox = examples();
    sandbox.text(&words("finish fit plunge-power.csv --curve fit.csv"));
    let curve = std::fs::read_to_string(sandbox.path("fit.csv")).unwrap();
    assert!(curve.starts_with("time_s,power_w,fitted_w,removed_um,deflection_um,ra_um\n"));
    sandbox.error(
        &words("finish fit plunge-power.csv --curve ./plunge-power.csv"),
        2,
    );
}

#[test]
fn files_without_a_cut_or_a_channel_name_the_cause() {
    let sandbox = examples();
    let idle = (0..500).fold("time_s,power_w\n".to_owned(), |mut text, row| {
        writeln!(text, "{},{}", f64::from(row) / 50.0, 800 + row * 7 % 13).unwrap();
        text
    });
    sandbox.write("idle.csv", idle);
    sandbox.write("ra.csv", "part,ra_um\n1,0.2\n2,-0.3\n");
    for (command, cause) in [
        ("finish fit idle.csv", "no cut"),
        ("finish fit turning-light.csv", "no power channel `power_w`"),
        ("finish calibrate idle.csv", "no column `ra_um`"),
        ("finish calibrate ra.csv", "row 2"),
        ("finish calibrate plunge-ra.csv", "time constant"),
        (
            "margin idle.csv --profile turning.json",
            "no force channel `force_n`",
        ),
        (
            "margin turning-light.csv --profile turning.json --natural-hz 800:3000",
            "half the sample rate",
        ),
        ("margin turning-chatter.csv --propose", "chatters"),
    ] {
        let message = sandbox.error(&words(command), 1);
        assert!(message.contains(cause), "{command}: {message}");
    }
    assert!(
        sandbox
            .error(&words("margin turning-light.csv --natural-hz 800:1000"), 2)
            .contains("--force-limit")
    );
    sandbox.error(
        &words("margin turning-light.csv --profile turning.json --natural-hz 900:800"),
        2,
    );
}

#[test]
fn the_example_cuts_lie_in_their_zones() {
    let sandbox = examples();
    for (file, zone) in [
        ("light", "insensitive"),
        ("near-limit", "sensitive"),
        ("chatter", "unstable"),
    ] {
        let command = format!(
            "margin turning-{file}.csv --natural-hz 800:1050 --force-limit 12 --acceleration-limit 19"
        );
        assert_eq!(sandbox.json(&words(&command))["zone"], zone);
    }
}

#[test]
fn limits_proposed_from_the_light_cut_tell_the_others_apart() {
    let sandbox = examples();
    let modes = r#""structure": {"modes": [{"frequency_hz": 900, "damping_ratio": 0.035, "stiffness_n_um": 60}]}"#;
    sandbox.write(
        "lathe.json",
        format!(r#"{{{modes}, "margin": {{"feed_mm": 0.1}}}}"#),
    );
    assert_eq!(
        sandbox.json(&words(
            "margin turning-light.csv --propose --profile lathe.json --save"
        ))["zone"],
        "insensitive"
    );
    assert_eq!(
        sandbox.json(&words("margin turning-near-limit.csv --profile lathe.json"))["zone"],
        "sensitive"
    );
    assert_eq!(
        sandbox.json(&words("margin turning-chatter.csv --profile lathe.json"))["zone"],
        "unstable"
    );
}

#[test]
fn every_shell_learns_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Sandbox::new()
                .text(&["completions", shell])
                .contains("acceleration-limit"),
            "{shell}"
        );
    }
}
