//! The moment that is looked at, and the stretch of the cycle in view.

use crate::review::Span;

/// A few readings: a closer look would show nothing more.
const NARROWEST_S: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub struct Playhead {
    pub t: f64,
    pub view: Span,
    pub whole: Span,
    pub playing: bool,
    /// Times real time.
    pub pace: f64,
}

impl Playhead {
    pub fn new(whole: Span, t: f64) -> Self {
        Self {
            t: whole.nearest(t),
            view: whole,
            whole,
            playing: false,
            pace: 10.0,
        }
    }

    /// Moves to `t`, and brings it into view.
    pub fn seek(&mut self, t: f64) {
        self.t = self.whole.nearest(t);
        if !self.view.contains(self.t) {
            let lead = if self.playing { 0.05 } else { 0.5 };
            self.look(self.t - lead * self.view.length_s(), self.view.length_s());
        }
    }

    /// Plays on by this much wall time.
    pub fn advance(&mut self, seconds: f64) {
        self.seek(self.t + self.pace * seconds);
        self.playing = self.t < self.whole.to_s;
    }

    pub fn play_or_pause(&mut self) {
        self.playing = !self.playing;
        if self.playing && self.t >= self.whole.to_s {
            self.seek(self.whole.from_s);
        }
    }

    /// Magnifies by `factor`, with the moment `around` staying where it is.
    pub fn zoom(&mut self, factor: f64, around: f64) {
        let length_s = (self.view.length_s() / factor).max(NARROWEST_S);
        let share = (around - self.view.from_s) / self.view.length_s();
        self.look(around - share * length_s, length_s);
    }

    pub fn pan(&mut self, seconds: f64) {
        self.look(self.view.from_s + seconds, self.view.length_s());
    }

    pub fn zoomed(&self) -> bool {
        self.view != self.whole
    }

    /// Takes another extent, as when a longer cycle is laid over this one.
    pub fn cover(&mut self, whole: Span) {
        if whole != self.whole {
            (self.whole, self.view, self.t) = (whole, whole, whole.nearest(self.t));
        }
    }

    fn look(&mut self, from_s: f64, length_s: f64) {
        let from_s = from_s
            .min(self.whole.to_s - length_s)
            .max(self.whole.from_s);
        let fits = length_s < self.whole.length_s() - 1e-6;
        self.view = if fits {
            Span {
                from_s,
                to_s: from_s + length_s,
            }
        } else {
            self.whole
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_view_follows_the_playhead_and_stays_inside_the_cycle() {
        let mut playhead = Playhead::new(
            Span {
                from_s: 10.0,
                to_s: 110.0,
            },
            10.0,
        );
        playhead.zoom(4.0, 10.0);
        assert_eq!(
            playhead.view,
            Span {
                from_s: 10.0,
                to_s: 35.0
            }
        );
        playhead.play_or_pause();
        playhead.advance(60.0);
        assert_eq!((playhead.t, playhead.playing), (110.0, false));
        assert_eq!(
            playhead.view,
            Span {
                from_s: 85.0,
                to_s: 110.0
            }
        );
        playhead.zoom(0.1, 100.0);
        assert!(!playhead.zoomed());
    }
}
