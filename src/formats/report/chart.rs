//! Line charts as inline SVG, styled by the page.

use std::ops::RangeInclusive;

use base64::Engine as _;
use html_escape::{encode_double_quoted_attribute, encode_text};

const WIDTH: f64 = 880.0;
/// The margins around the plotting area: room for the legend, the ticks and the axis labels.
const LEFT: f64 = 68.0;
const RIGHT: f64 = 16.0;
const TOP: f64 = 26.0;
const BOTTOM: f64 = 40.0;

/// A line's role. Each differs in weight or dashes as well as colour, for a black-and-white print.
#[derive(Clone, Copy, Debug)]
pub enum Stroke {
    Main,
    Second,
    Limit,
    Guide,
}

impl Stroke {
    fn class(self) -> &'static str {
        match self {
            Self::Main => "main",
            Self::Second => "second",
            Self::Limit => "limit",
            Self::Guide => "guide",
        }
    }
}

/// One line. A point that is not finite breaks it, and an empty name keeps it out of the legend.
pub struct Series {
    pub name: String,
    pub stroke: Stroke,
    pub points: Vec<[f64; 2]>,
}

/// Grey levels that fill the plotting area, row by row from the top.
pub struct Picture {
    pub width: usize,
    pub greys: Vec<u8>,
}

impl Picture {
    fn data_url(&self) -> Option<String> {
        let height = self.greys.len().checked_div(self.width)?;
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Grayscale);
        let mut writer = encoder.write_header().ok()?;
        writer.write_image_data(&self.greys).ok()?;
        writer.finish().ok()?;
        let text = base64::engine::general_purpose::STANDARD.encode(bytes);
        Some(format!("data:image/png;base64,{text}"))
    }
}

/// A chart with labelled axes.
pub struct Chart {
    pub x_label: String,
    pub y_label: String,
    pub x: RangeInclusive<f64>,
    pub y: RangeInclusive<f64>,
    /// The plotting area's height, where the whole chart is 880 wide.
    pub height: f64,
    pub series: Vec<Series>,
    /// Positions on the x axis to mark with a dotted line.
    pub marks: Vec<f64>,
    pub picture: Option<Picture>,
}

impl Chart {
    pub(super) fn svg(&self) -> String {
        let (width, height) = (WIDTH - LEFT - RIGHT, self.height);
        let mut svg = format!(
            "<svg viewBox=\"0 0 {WIDTH} {}\" role=\"img\" aria-label=\"{}\">\n\
             <g transform=\"translate({LEFT} {TOP})\">\n",
            TOP + height + BOTTOM,
            encode_double_quoted_attribute(&format!("{} against {}", self.y_label, self.x_label)),
        );
        svg += &self.axes();
        // A nested viewport clips whatever leaves the axes.
        svg += &format!("<svg width=\"{width}\" height=\"{height}\">\n");
        if let Some(url) = self.picture.as_ref().and_then(Picture::data_url) {
            svg += &format!(
                "<image width=\"{width}\" height=\"{height}\" \
                 preserveAspectRatio=\"none\" href=\"{url}\"/>\n"
            );
        }
        for &mark in &self.marks {
            svg += &path("mark", &format!("M{:.1} 0V{height}", self.across(mark)));
        }
        for series in self.series.iter().rev() {
            svg += &path(series.stroke.class(), &self.trace(&series.points));
        }
        svg += "</svg>\n";
        svg += &format!("<rect class=\"frame\" width=\"{width}\" height=\"{height}\"/>\n");
        svg + &self.legend() + "</g></svg>\n"
    }

    fn axes(&self) -> String {
        let (width, height) = (WIDTH - LEFT - RIGHT, self.height);
        let mut svg = String::new();
        for (value, label) in ticks(&self.x, 10.0) {
            let x = self.across(value);
            svg += &path("grid", &format!("M{x:.1} 0V{height}"));
            svg += &text(x, height + 16.0, "middle", &label);
        }
        for (value, label) in ticks(&self.y, height / 24.0) {
            let y = self.down(value);
            svg += &path("grid", &format!("M0 {y:.1}H{width}"));
            svg += &text(-6.0, y + 4.0, "end", &label);
        }
        svg += &text(width / 2.0, height + 34.0, "middle", &self.x_label);
        let y_label = text(-height / 2.0, 14.0 - LEFT, "middle", &self.y_label);
        svg + "<g transform=\"rotate(-90)\">" + &y_label + "</g>\n"
    }

    fn legend(&self) -> String {
        const CHARACTER_WIDTH: f64 = 7.0;
        let mut svg = String::new();
        let mut x = 0.0;
        for series in self.series.iter().filter(|series| !series.name.is_empty()) {
            svg += &path(series.stroke.class(), &format!("M{x} -12h24"));
            svg += &text(x + 30.0, -8.0, "start", &series.name);
            x += 54.0 + CHARACTER_WIDTH * series.name.chars().count() as f64;
        }
        svg
    }

    fn trace(&self, points: &[[f64; 2]]) -> String {
        let mut steps = String::new();
        let mut pen = 'M';
        for &[x, y] in points {
            let (x, y) = (self.across(x), self.down(y));
            if x.is_finite() && y.is_finite() {
                steps += &format!("{pen}{x:.1} {y:.1}");
                pen = 'L';
            } else {
                pen = 'M';
            }
        }
        steps
    }

    fn across(&self, x: f64) -> f64 {
        share(x, &self.x) * (WIDTH - LEFT - RIGHT)
    }

    fn down(&self, y: f64) -> f64 {
        (1.0 - share(y, &self.y)) * self.height
    }
}

fn share(value: f64, range: &RangeInclusive<f64>) -> f64 {
    (value - range.start()) / (range.end() - range.start())
}

fn path(class: &str, steps: &str) -> String {
    format!("<path class=\"{class}\" d=\"{steps}\"/>\n")
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    let words = encode_text(words);
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>\n")
}

/// Round values inside the range with their labels, at most about `most` of them.
fn ticks(range: &RangeInclusive<f64>, most: f64) -> Vec<(f64, String)> {
    let least_step = (range.end() - range.start()) / most;
    let decade = 10f64.powf(least_step.log10().floor());
    let mut steps = [1.0, 2.0, 5.0, 10.0].into_iter().map(|n| n * decade);
    let Some(step) = steps.find(|&step| step >= least_step && step.is_normal()) else {
        return Vec::new();
    };
    let decimals = (-step.log10()).ceil().clamp(0.0, 12.0) as usize;
    let first = (range.start() / step).ceil();
    (0..=most as u32)
        .map(|n| (first + f64::from(n)) * step)
        .take_while(|&value| value <= range.end() + step * 1e-9)
        .map(|value| (value, format!("{value:.decimals$}")))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: RangeInclusive<f64>, most: f64) -> Vec<String> {
        ticks(&range, most).into_iter().map(|tick| tick.1).collect()
    }

    #[test]
    fn ticks_are_round_and_inside_the_range() {
        assert_eq!(labels(0.0..=0.6, 4.0), ["0.0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels(905.0..=1080.0, 5.0), ["950", "1000", "1050"]);
    }

    #[test]
    fn an_empty_range_has_no_ticks() {
        assert!(labels(1.0..=1.0, 5.0).is_empty());
        assert!(labels(f64::NAN..=1.0, 5.0).is_empty());
    }
}
