//! The whole monitor and controller on one core. Throughput is in seconds of signal, so it reads as
//! times real time.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use quietwheel::internals::monitor::Signal;

const SECONDS: u32 = 300;

fn monitor(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("monitor");
    group
        .sample_size(10)
        .throughput(Throughput::Elements(SECONDS.into()));
    for sensors in [3, 9] {
        let signal = Signal::new(sensors, SECONDS);
        group.bench_function(format!("{sensors} channels at 4 kHz"), |bencher| {
            bencher.iter(|| signal.supervise())
        });
    }
    group.finish();
}

criterion_group!(benches, monitor);
criterion_main!(benches);
