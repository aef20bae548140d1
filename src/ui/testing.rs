//! Runs one screen in a test, with no display and no engine.

use egui::{Pos2, Ui};
use egui_kittest::{Harness, HarnessBuilder};

use super::{Action, Context, theme};
use crate::engine::{Config, Snapshot};

/// A screen and its surroundings. A test may change any of them between frames.
pub struct Fixture<S> {
    pub screen: S,
    pub snapshot: Snapshot,
    /// It has no data folder unless the test gives it one.
    pub config: Config,
    /// Everything that the screen has asked for.
    pub actions: Vec<Action>,
}

/// A themed window of 1280 × 800 points.
pub fn window<State>() -> HarnessBuilder<State> {
    Harness::builder()
        .with_size([1280.0, 800.0])
        .with_context_setup(theme::install)
}

/// Shows `screen` with the reference machine, which has yet to deliver a sample.
pub fn harness<S: 'static>(
    screen: S,
    draw: fn(&mut S, &mut Ui, &mut Context),
) -> Harness<'static, Fixture<S>> {
    let config = Config::demo();
    let fixture = Fixture {
        screen,
        snapshot: Snapshot::starting(&config),
        config,
        actions: Vec::new(),
    };
    let frame = move |ui: &mut Ui, fixture: &mut Fixture<S>| {
        let mut cx = Context::new(&fixture.snapshot, &fixture.config, &mut fixture.actions);
        draw(&mut fixture.screen, ui, &mut cx);
    };
    window().build_ui_state(frame, fixture)
}

/// Drags the pointer from one point to another, a frame at a time.
pub fn drag<State>(harness: &mut Harness<'_, State>, from: Pos2, to: Pos2) {
    harness.hover_at(from);
    harness.step();
    harness.drag_at(from);
    harness.step();
    for share in [0.5, 1.0] {
        harness.hover_at(from.lerp(to, share));
        harness.step();
    }
    harness.drop_at(to);
    harness.step();
}
