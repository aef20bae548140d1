//! The engine behind the window, and its replacement by another.

use std::sync::Arc;
use std::time::Duration;

use crate::engine::{Config, Engine, Record, Request, RunState, Snapshot};
use crate::store;

/// A new snapshot is drawn within this time. Waiting lets several share one frame.
const REDRAW: Duration = Duration::from_millis(40);

pub struct Session {
    pub config: Config,
    /// What this frame shows.
    pub snapshot: Arc<Snapshot>,
    /// `None` if it could not start, which the snapshot says.
    engine: Option<Engine>,
    /// The window has paused the twin or the file, and will resume it.
    held: bool,
}

impl Session {
    /// Shows `snapshot`, with no engine.
    pub fn still(config: Config, snapshot: Snapshot) -> Self {
        Self {
            config,
            snapshot: Arc::new(snapshot),
            engine: None,
            held: false,
        }
    }

    /// Replaces the engine. A file or a twin that cannot start leaves a running one alone.
    pub fn start(&mut self, ctx: &egui::Context, config: Config) -> Result<(), String> {
        // Only one engine at a time can hold a port, a machine or a map.
        if config.source.origin().is_live() || config.teaches() {
            self.engine = None;
        }
        let ctx = ctx.clone();
        match Engine::start(config.clone(), move || ctx.request_repaint_after(REDRAW)) {
            Ok(engine) => {
                let snapshot = engine.snapshot();
                *self = Self {
                    config,
                    snapshot,
                    engine: Some(engine),
                    held: false,
                };
                Ok(())
            }
            Err(error) if self.engine.is_some() => Err(format!("{error:#}")),
            Err(error) => {
                let failed = Snapshot::starting(&config).failed(&format!("{error:#}"));
                *self = Self::still(config, failed);
                Ok(())
            }
        }
    }

    /// The same run from its beginning. A real machine keeps the wheel that it has been given since.
    pub fn again(&self) -> Config {
        let mut config = self.config.clone();
        if config.monitor && self.snapshot.origin.is_live() {
            config.profile = Some((*self.snapshot.status.profile).clone());
        }
        if let Record::To(path) = &mut config.record {
            *path = store::unused(path);
        }
        config
    }

    /// Ends the cycle, and frees the port and the machine.
    pub fn stop(&mut self) {
        self.engine = None;
    }

    pub fn refresh(&mut self) {
        if let Some(engine) = &self.engine {
            self.snapshot = engine.snapshot();
        }
    }

    pub fn send(&self, request: Request) {
        if let Some(engine) = &self.engine {
            engine.send(request);
        }
    }

    pub fn is_running(&self) -> bool {
        self.engine.is_some() && matches!(self.snapshot.run, RunState::Starting | RunState::Running)
    }

    /// Whether a real roll would go unwatched if this session ended.
    pub fn watches_machine(&self) -> bool {
        self.config.monitor && self.snapshot.origin.is_live() && self.is_running()
    }

    /// Holds the twin or a file while nobody is looking at it. A pause of the user's own stays.
    pub fn hold(&mut self, wanted: bool) {
        let can_hold = self.is_running() && !self.snapshot.origin.is_live();
        if wanted != self.held && (self.held || can_hold) {
            self.held = wanted;
            self.send(Request::Pause(wanted));
        }
    }
}
