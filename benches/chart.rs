//! The time to compute a stability chart of 1,000 speeds, with its force-field test.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use quietwheel::internals::calibrate;

fn chart(criterion: &mut Criterion) {
    for (name, modes) in [("one mode", 1), ("four modes in two directions", 4)] {
        if let Some(chart) = calibrate::chart(modes) {
            criterion.bench_function(&format!("chart of 1000 speeds, {name}"), |bencher| {
                bencher.iter(|| chart(black_box(1000)))
            });
        }
    }
}

criterion_group!(benches, chart);
criterion_main!(benches);
