//! The window's size and scale on its monitor.

use egui::{Key, Ui, Vec2, ViewportCommand, vec2};

use super::Shell;

/// The scale stops short of leaving less than this, so that Approve is never out of reach.
pub const LEAST_WINDOW: Vec2 = vec2(850.0, 530.0);
/// The height that a title bar and a task bar take from a monitor.
const DESKTOP_BARS: f32 = 80.0;

impl Shell {
    /// Keeps the settings and the window's size and scale in step.
    pub(super) fn follow_window(&mut self, ui: &Ui) {
        if ui.input(|input| input.key_pressed(Key::F11)) {
            self.change_settings(|settings| settings.fullscreen = !settings.fullscreen);
        }
        let viewport = ui.input(|input| input.viewport().clone());
        let size = (ui.max_rect().size() * self.ctx.zoom_factor()).round();
        let zoom = f32::from(self.settings.scale_percent) / 100.0;
        let zoom = zoom.min((size / LEAST_WINDOW).min_elem().max(1.0));
        if (zoom - self.ctx.zoom_factor()).abs() > 0.005 {
            self.ctx.set_zoom_factor(zoom);
        }
        if self.settings.fullscreen {
            return;
        }
        self.settings.maximized = viewport.maximized == Some(true);
        if !self.settings.maximized {
            self.settings.window_size = [size.x as u16, size.y as u16];
        }
        // On a small panel the alarm bar would otherwise start below the edge.
        if let Some(monitor) = viewport.monitor_size
            && !std::mem::replace(&mut self.fitted, true)
            && size.y + DESKTOP_BARS > monitor.y * self.ctx.zoom_factor()
        {
            self.ctx.send_viewport_cmd(ViewportCommand::Maximized(true));
        }
    }
}
