//! From the lines and their history to one finding.

mod evidence;
mod finding;

use super::history::{History, Running, Span, Trend};
use super::lines::{CLEAR, Line, is_hum};
use super::{Diagnosis, HOP_S};
use crate::grinder::profile::Rule;
pub use evidence::Evidence;
use evidence::{MATERIAL, NOTABLE};
use finding::Finding;

/// Any spindle has harmonics, so a line off them is named before one this many times larger.
const SURPRISE: f64 = 4.0;
/// A harmonic that lies on a known hum must exceed it by this factor to be more than the hum.
const OVER_HUM: f64 = 1.5;
/// Readings in a row that must agree before a finding is given.
const CONFIRM: u32 = 4;
/// How long a high line must refuse to fade: at first, and after chatter at another speed, whose
/// lobes and marks take time to go.
const HIGH_FOR_S: [f64; 2] = [20.0, 100.0];
/// Chatter that stops growing while still low for this long was none.
const STALLED_S: f64 = 180.0;

/// Chatter that has been found and has not ended.
#[derive(Clone, Copy)]
struct Episode {
    order: usize,
    running: Running,
    growth_per_s: Option<f64>,
    peak_um: f64,
    stalled_s: f64,
}

#[derive(Default)]
pub struct Diagnoser {
    history: History,
    /// Readings in a row that have spoken for chatter.
    suspicion: u32,
    episode: Option<Episode>,
    /// The order of the last chatter, whose lobes the wheel may still have.
    lobed: Option<usize>,
    /// The frequencies at which chatter has marked this roll.
    marked_hz: Vec<f64>,
    /// The lesser finding that is shown, and for how many readings another has differed.
    shown: (Finding, u32),
}

impl Diagnoser {
    pub fn forget_wheel(&mut self) {
        *self = Self {
            marked_hz: std::mem::take(&mut self.marked_hz),
            ..Self::default()
        };
    }

    pub fn diagnose(&mut self, evidence: &Evidence) -> Finding {
        self.history.push(evidence.lines);
        let spans = self.history.spans();
        let suspect = match evidence.profile.monitor.rule {
            Rule::Growth => self
                .growing(evidence, &spans)
                .or_else(|| self.established(evidence, &spans)),
            Rule::Paper => loud(evidence),
        };
        self.suspicion = if suspect.is_some() {
            self.suspicion.saturating_add(1)
        } else {
            0
        };
        self.episode = match suspect.filter(|_| self.suspicion >= CONFIRM) {
            Some(suspect) => Some(suspect),
            None if evidence.profile.monitor.rule == Rule::Paper => None,
            None => self
                .episode
                .and_then(|episode| self.continuing(episode, evidence, &spans)),
        };

        // Lobes that neither grow nor fade for minutes are no longer watched as chatter.
        let idle = |order: &usize| {
            let long = spans.last().filter(|span| span.seconds() >= STALLED_S);
            long.is_some_and(|span| self.history.trend(*order, span).change().abs() < 0.15)
        };
        self.lobed = self.lobed.filter(|order| !idle(order));

        if let Some(Episode {
            order,
            growth_per_s,
            ..
        }) = self.episode
        {
            let hz = order as f64 * evidence.lines.rotation_hz;
            self.lobed = Some(order);
            if !self.is_marked(hz) {
                self.marked_hz.push(hz);
            }
            self.shown = (Finding::default(), CONFIRM);
            return Finding {
                of_chatter: true,
                ..evidence.harmonic(Diagnosis::WheelChatter, order, growth_per_s)
            };
        }
        let finding = self.lesser(evidence, &spans);
        let (shown, differing) = &mut self.shown;
        *differing += 1;
        if finding.diagnosis == shown.diagnosis
            || *differing >= CONFIRM
            || shown.diagnosis == Diagnosis::Unknown
        {
            self.shown = (finding, 0);
        }
        self.shown.0
    }

    fn is_marked(&self, hz: f64) -> bool {
        self.marked_hz
            .iter()
            .any(|marked| (hz / marked - 1.0).abs() < 0.02)
    }

    fn episode(&self, order: usize, span: &Span, trend: &Trend) -> Episode {
        let peak_um = self.history.recent_um(order).unwrap_or(0.0);
        Episode {
            order,
            running: span.running,
            growth_per_s: Some(trend.growth_per_s()),
            peak_um,
            stalled_s: 0.0,
        }
    }

    /// The largest order that has grown steadily, to more than it has ever been.
    fn growing(&self, evidence: &Evidence, spans: &[Span]) -> Option<Episode> {
        let grown = |(order, line): (usize, &Line)| {
            let material = evidence.is_material(line);
            if line.clearance() < if material { CLEAR } else { 2.5 * CLEAR }
                || line.displacement_um < OVER_HUM * line.hum_um
            {
                return None;
            }
            // A small line may be watched for longer, and one that could beat with the mains must be.
            let caution = if !material || is_hum(line.hz) {
                2.0
            } else {
                1.0
            };
            let needed = evidence.profile.monitor.growth_factor.ln() * caution;
            // The grits' noise wears small lobes at random. They may rise steadily for seconds, and to a
            // little more than before, by chance.
            let small = evidence.severity(line) < 1.0;
            let shortest_s = if small && line.clearance() < 2.5 * CLEAR {
                40.0
            } else {
                0.0
            };
            let record = if small { 1.4 } else { 1.1 };
            let mut judged = spans
                .iter()
                .rev()
                .filter(|span| span.seconds() >= shortest_s);
            judged.find_map(|span| {
                let trend = self.history.trend(order, span);
                let brevity = (45.0 / span.seconds()).powf(0.75).max(1.0);
                let grows = trend.change() >= needed * brevity
                    && trend.is_steady()
                    && self.history.over_earlier_peak(order, span) > record;
                grows.then(|| self.episode(order, span, &trend))
            })
        };
        evidence
            .lines
            .lobes()
            .filter_map(grown)
            .max_by(|a, b| a.peak_um.total_cmp(&b.peak_um))
    }

    /// Chatter that grew before monitoring began: high, synchronous and not fading.
    fn established(&self, evidence: &Evidence, spans: &[Span]) -> Option<Episode> {
        let order = evidence.strongest_order().filter(|_| evidence.calibrated)?;
        let high_um = evidence.high_um(order as f64 * evidence.lines.rotation_hz);
        let wait_s = HIGH_FOR_S[usize::from(self.lobed.is_some() && self.episode.is_none())];
        let mut high = spans
            .iter()
            .map(|span| (span, self.history.trend(order, span)))
            .filter(|(_, trend)| trend.lowest_um() >= high_um);
        let (span, trend) = high
            .next_back()
            .filter(|(span, _)| span.seconds() >= wait_s)?;
        let holds = trend.change() > -0.02
            && trend.growth_per_s() > -5e-4
            && self.history.over_earlier_peak(order, span) > 0.9;
        let synchronous = evidence.chat_ind >= evidence.profile.monitor.chat_ind_threshold;
        (holds && synchronous && evidence.could_regenerate(order))
            .then(|| self.episode(order, span, &trend))
    }

    /// Chatter lasts until the speed changes, or its order falls, or it stalls while still low.
    fn continuing(
        &self,
        mut episode: Episode,
        evidence: &Evidence,
        spans: &[Span],
    ) -> Option<Episode> {
        let now_um = self.history.recent_um(episode.order)?;
        episode.stalled_s = if now_um > episode.peak_um {
            0.0
        } else {
            episode.stalled_s + HOP_S
        };
        episode.peak_um = episode.peak_um.max(now_um);
        let hz = episode.order as f64 * evidence.lines.rotation_hz;
        let varied = episode.running.deviation_hz > 0.01 * episode.running.mean_hz;
        let lasting: Vec<Span> = spans
            .iter()
            .copied()
            .filter(|span| span.seconds() >= 80.0)
            .collect();
        let ended = !episode
            .running
            .includes(evidence.lines.rotation_hz / evidence.lines.speed_ratio)
            || (!varied && now_um < episode.peak_um / 3.0)
            || self.fading(episode.order, &lasting).is_some()
            || (episode.stalled_s > STALLED_S && now_um < evidence.high_um(hz));
        (!ended).then_some(episode)
    }

    /// The order's rate of growth, if it falls steadily.
    fn fading(&self, order: usize, spans: &[Span]) -> Option<f64> {
        let mut trends = spans.iter().map(|span| self.history.trend(order, span));
        trends
            .rfind(|trend| trend.change() < -0.1 && trend.is_steady())
            .map(|trend| trend.growth_per_s())
    }

    /// Whether a line off the harmonics comes from marks that chatter left on the roll.
    fn is_mark(&self, line: &Line) -> bool {
        self.is_marked(line.hz) && !is_hum(line.hz)
    }

    /// The line that is most worth a word, if any is, with its order if it is a harmonic.
    fn most_severe<'a>(&self, evidence: &'a Evidence) -> Option<(Option<usize>, &'a Line)> {
        let harmonics = evidence.lines.harmonics.iter().enumerate().skip(1);
        let harmonics = harmonics.map(|(order, line)| (Some(order), line));
        let foreign = evidence.lines.foreign.iter().map(|line| (None, line));
        let rank = |(order, line): (Option<usize>, &Line)| {
            // What chatter left is followed for as long as it could matter.
            let left_by_chatter = order.map_or(self.is_mark(line), |_| order == self.lobed);
            let severity = match order {
                _ if left_by_chatter => evidence.severity(line) * NOTABLE / MATERIAL,
                // Every wheel has some unbalance, and it leaves no waves.
                Some(1) => evidence.severity(line) / 2.0,
                _ => evidence.severity(line),
            };
            let surprising = order.is_none() && !left_by_chatter && !is_hum(line.hz);
            (severity >= 1.0).then_some(severity * if surprising { SURPRISE } else { 1.0 })
        };
        let ranked = harmonics
            .chain(foreign)
            .filter_map(|found| Some((rank(found)?, found)));
        ranked
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, found)| found)
    }

    /// The finding when there is no chatter.
    fn lesser(&self, evidence: &Evidence, spans: &[Span]) -> Finding {
        let Some((order, line)) = self.most_severe(evidence) else {
            return Finding::plain(Diagnosis::Quiet);
        };
        let Some(order) = order else {
            let of_chatter = self.is_mark(line);
            let diagnosis = if of_chatter {
                Diagnosis::RollMarks
            } else {
                Diagnosis::Asynchronous
            };
            return Finding {
                hz: Some(line.hz),
                of_chatter,
                ..Finding::plain(diagnosis)
            };
        };

        let of_chatter = self.lobed == Some(order);
        let Some(longest) = spans.iter().rfind(|span| span.seconds() <= 120.0) else {
            return Finding::default();
        };
        let trend = self.history.trend(order, longest);
        let (diagnosis, growth_per_s) = match self.fading(order, spans) {
            Some(growth_per_s) if order > 1 => (Diagnosis::Fading, growth_per_s),
            _ if order == 1 => (Diagnosis::Forced, trend.growth_per_s()),
            _ if trend.change() < -0.15 => (Diagnosis::Fading, trend.growth_per_s()),
            _ if of_chatter
                && longest.seconds() > 60.0
                && trend.change() > 0.0
                && self.history.over_earlier_peak(order, longest) < 0.9 =>
            {
                (Diagnosis::RollMarks, trend.growth_per_s())
            }
            _ if !of_chatter && trend.growth_per_s().abs() * longest.seconds() < 0.2 => {
                (Diagnosis::Forced, trend.growth_per_s())
            }
            _ => return Finding::default(),
        };
        Finding {
            of_chatter,
            ..evidence.harmonic(diagnosis, order, Some(growth_per_s))
        }
    }
}

/// The paper's rule: high RMS, with ChatInd over its threshold.
fn loud(evidence: &Evidence) -> Option<Episode> {
    let settings = &evidence.profile.monitor;
    let loud = evidence.rms_m_s2 >= settings.rms_threshold_m_s2
        && evidence.chat_ind >= settings.chat_ind_threshold;
    let running = Running {
        mean_hz: evidence.lines.rotation_hz,
        deviation_hz: 0.0,
    };
    let order = evidence.strongest_order().filter(|_| loud)?;
    Some(Episode {
        order,
        running,
        growth_per_s: None,
        peak_um: 0.0,
        stalled_s: 0.0,
    })
}
