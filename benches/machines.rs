//! The controller on seeded random grinders: `cargo bench --bench machines -- [FIRST_SEED COUNT]`.
//!
//! It fails unless 95 % of the curable ones stay under the limit, and no stable one has its speed changed.

use std::process::ExitCode;

use quietwheel::internals::monitor::{Class, Knowledge, RandomGrinder};

const SECONDS: f64 = 900.0;
const LIMIT_UM: f64 = 1.0;

struct Score {
    class: Class,
    knowledge: Knowledge,
    peak_um: f64,
    changes: u32,
}

fn score(seed: u64) -> Score {
    let grinder = RandomGrinder::new(seed);
    let (class, knowledge, outcome) = (grinder.class(), grinder.knowledge, grinder.grind(SECONDS));
    let (peak_um, changes) = (outcome.peak_roll_um, outcome.interventions);
    if (class == Class::Stable && changes > 0) || (class != Class::Stable && peak_um >= LIMIT_UM) {
        let rpm = grinder.machine.start_rpm;
        let doubling_s = std::f64::consts::LN_2 / grinder.growth_per_s(rpm);
        println!(
            "seed {seed}: {class:?}, {knowledge:?}, doubles in {doubling_s:.0} s at {rpm} rpm: peak {peak_um:.2} µm, {changes} changes"
        );
    }
    Score {
        class,
        knowledge,
        peak_um,
        changes,
    }
}

fn summarise(label: &str, scores: Vec<&Score>) {
    let mut peaks: Vec<f64> = scores.iter().map(|score| score.peak_um).collect();
    peaks.sort_by(f64::total_cmp);
    let Some(median_um) = peaks.get(peaks.len() / 2) else {
        return;
    };
    let good = peaks.iter().filter(|&&peak_um| peak_um < LIMIT_UM).count();
    let changes: u32 = scores.iter().map(|score| score.changes).sum();
    let changed = scores.iter().filter(|score| score.changes > 0).count();
    let count = scores.len();
    println!(
        "{label}: {good} of {count} under {LIMIT_UM} µm, median peak {median_um:.2} µm, {changes} speed changes on {changed} of them"
    );
}

fn main() -> ExitCode {
    let numbers: Vec<u64> = std::env::args()
        .filter_map(|argument| argument.parse().ok())
        .collect();
    let [first, count] = numbers.try_into().unwrap_or([2000, 300]);
    let scores: Vec<Score> = (first..first + count).map(score).collect();

    let of = |class: Class| scores.iter().filter(move |score| score.class == class);
    for class in [Class::Stable, Class::Curable, Class::Incurable] {
        summarise(&format!("{class:?}"), of(class).collect());
    }
    for knowledge in [Knowledge::Rough, Knowledge::NoModel, Knowledge::Wrong] {
        summarise(
            &format!("Curable, {knowledge:?}"),
            of(Class::Curable)
                .filter(|score| score.knowledge == knowledge)
                .collect(),
        );
    }
    let cried_wolf = of(Class::Stable).any(|score| score.changes > 0);
    let cured = of(Class::Curable)
        .filter(|score| score.peak_um < LIMIT_UM)
        .count();
    ExitCode::from(u8::from(
        cried_wolf || 100 * cured < 95 * of(Class::Curable).count(),
    ))
}
