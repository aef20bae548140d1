use egui::{Key, pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Learn;
use super::explore::{SPEEDS, WIDEST_MM};
use crate::store::DataDir;
use crate::ui::testing::{self, Fixture};

type Screen = Harness<'static, Fixture<Learn>>;

fn open() -> Screen {
    testing::harness(Learn::default(), Learn::ui)
}

fn click(screen: &mut Screen, label: &str) {
    screen.get_by_label(label).click();
    screen.run_steps(2);
}

fn shows(screen: &Screen, text: &str) -> bool {
    screen.query_all_by_label_contains(text).next().is_some()
}

/// Lets a simulation run to its end, after which the screen must stop repainting.
fn settle(screen: &mut Screen) {
    assert!(
        (0..2000).any(|_| screen.try_run().is_ok()),
        "it never came to rest"
    );
}

/// Drags on a chart whose top is at `top_mm`, along the width of 70 mm.
fn drag(screen: &mut Screen, from_rpm: f64, to_rpm: f64, top_mm: f64) {
    let chart = screen.get_by_label("Chart of speed and width").rect();
    let at = |rpm: f64| {
        let across = (rpm - SPEEDS.min_rpm) / (SPEEDS.max_rpm - SPEEDS.min_rpm);
        pos2(
            chart.left() + chart.width() * across as f32,
            chart.bottom() - chart.height() * (70.0 / top_mm) as f32,
        )
    };
    testing::drag(screen, at(from_rpm), at(to_rpm));
}

#[test]
fn dragging_the_point_into_a_pocket_makes_it_stable() {
    let mut screen = open();
    assert!(shows(&screen, "Chatter: harmonic 4"));
    drag(&mut screen, 930.0, 1064.0, WIDEST_MM);
    assert!(
        shows(&screen, "Stable: the dangerous band") && shows(&screen, "between harmonics 3 and 4")
    );
    let wheel = screen.state().screen.explore.profile().wheel;
    assert!(
        (wheel.nominal_rpm.unwrap() - 1064.0).abs() <= 1.0 && (wheel.width_mm - 70.0).abs() <= 1.0,
        "{wheel:?}"
    );
}

#[test]
fn the_keyboard_can_stiffen_the_machine_until_it_is_stable() {
    let mut screen = open();
    screen
        .get_by_role_and_label(egui::Role::Slider, "Stiffness")
        .focus();
    // A slider claims the arrow keys a frame after it gains the focus.
    screen.run_steps(3);
    for _ in 0..120 {
        screen.key_press(Key::ArrowRight);
        screen.step();
    }
    screen.run();
    let structure = screen.state().screen.explore.profile().structure;
    assert!(shows(&screen, "Stable:"), "{structure:?}");
}

#[test]
fn grinding_at_an_unstable_point_grows_lobes_and_asks_nothing_of_the_engine() {
    let mut screen = open();
    click(&mut screen, "Grind here");
    settle(&mut screen);
    assert!(shows(&screen, "4 lobes of") && shows(&screen, "9.2 mm apart"));
    assert!(screen.state().actions.is_empty());
}

#[test]
fn an_exercise_is_failed_then_passed_and_explained() {
    let mut screen = open();
    click(&mut screen, "Exercises");
    click(&mut screen, "Start: Find a stable pocket");
    click(&mut screen, "Grind and see");
    settle(&mut screen);
    assert!(
        shows(&screen, "Not this time.")
            && shows(&screen, "Hint:")
            && !shows(&screen, "Each shaded region")
    );

    click(&mut screen, "Try again");
    drag(&mut screen, 930.0, 1064.0, 140.0);
    click(&mut screen, "Grind and see");
    settle(&mut screen);
    assert!(shows(&screen, "Well done.") && shows(&screen, "Each shaded region"));
    click(&mut screen, "All exercises");
    assert!(shows(&screen, "1 of 6 passed"));
}

#[test]
fn an_instructors_question_is_read_from_the_data_folder() {
    let (data, _guard) = DataDir::temporary();
    let folder = data.root().join("exercises");
    std::fs::create_dir(&folder).unwrap();
    let exercise = r#"{"version": 1, "title": "Ours", "task": "Guess.", "explanation": "Because.", "before_s": 5, "after_s": 20,
        "answers": [{"text": "Still good", "when": [{"measure": "roll_um", "below": 1}]}]}"#;
    std::fs::write(folder.join("ours.json"), exercise).unwrap();
    std::fs::write(folder.join("torn.json"), &exercise[..40]).unwrap();

    let mut screen = open();
    screen.state_mut().config.data = Some(data);
    click(&mut screen, "Exercises");
    assert!(shows(&screen, "torn.json is left out"));
    for label in ["Start: Ours", "Still good", "Grind and see"] {
        click(&mut screen, label);
        settle(&mut screen);
    }
    assert!(shows(&screen, "Because."));
}

#[test]
fn a_roll_teaches_the_practice_map_until_it_is_forgotten() {
    let mut screen = open();
    click(&mut screen, "Learned map");
    click(&mut screen, "One");
    settle(&mut screen);
    assert!(shows(&screen, "930 → "));
    click(&mut screen, "Forget");
    assert!(shows(&screen, "No roll has been ground yet."));
    assert!(screen.state().actions.is_empty());
}

#[test]
fn the_damping_switch_acts_in_mid_cut() {
    let mut screen = open();
    click(&mut screen, "Active damping");
    click(&mut screen, "Grind");
    assert!(shows(&screen, "Damping is on"));
    click(&mut screen, "Damping off");
    settle(&mut screen);
    assert!(shows(&screen, "Damping is off") && shows(&screen, "After 60 s"));
}

#[test]
fn the_simulated_grinder_stops_when_dressing_is_due() {
    let mut screen = open();
    for label in ["Roughness", "10 ×", "Grind"] {
        click(&mut screen, label);
    }
    settle(&mut screen);
    assert!(shows(&screen, "Dress now") && shows(&screen, "6 parts ground since dressing"));
    click(&mut screen, "Dress the wheel");
    assert!(shows(&screen, "Dress after 6 more parts") && screen.state().actions.is_empty());
}

#[test]
fn the_simulated_lathe_leaves_chatter_and_distrusts_a_fallen_sensor() {
    let mut screen = open();
    let wait_for = |screen: &mut Screen, text: &str| {
        let mut frames = (0..400).map(|_| {
            screen.step();
            shows(screen, text)
        });
        assert!(frames.any(|shown| shown), "{text}");
    };
    click(&mut screen, "Distance to the limit");
    click(&mut screen, "Start unstable");
    wait_for(&mut screen, "The cut chatters.");
    wait_for(&mut screen, "the most productive stable point");
    click(&mut screen, "Accelerometer attached");
    wait_for(&mut screen, "A faulty sensor is no proof");
    assert!(screen.state().actions.is_empty());
}
