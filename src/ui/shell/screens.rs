//! The screens, each of which keeps its state while another is shown.

use std::path::PathBuf;

use egui::Ui;

use crate::acquire::SourceSpec;
use crate::engine::Config;
use crate::ui::learn::Learn;
use crate::ui::operate::Operate;
use crate::ui::productivity::Productivity;
use crate::ui::setup::Setup;
use crate::ui::{Action, Context, Screen, widgets};

#[derive(Default)]
pub struct Screens {
    operate: Operate,
    learn: Learn,
    productivity: Productivity,
    setup: Setup,
}

impl Screens {
    pub fn ui(&mut self, screen: Screen, ui: &mut Ui, cx: &mut Context) {
        match screen {
            Screen::Operate => self.operate.ui(ui, cx),
            Screen::Review => widgets::placeholder(ui, "Review"),
            Screen::Learn => self.learn.ui(ui, cx),
            Screen::Productivity => self.productivity.ui(ui, cx),
            Screen::Setup => self.setup.ui(ui, cx),
        }
    }

    /// Opens a signal or a recording: in Review if that is shown, and otherwise to replay it.
    pub fn open(&mut self, _screen: Screen, path: PathBuf, cx: &mut Context) {
        let config = Config::new(SourceSpec::File(path), cx.config.profile.clone());
        cx.act(Action::Start(Box::new(config)));
    }
}
