//! Lines of five columns a second, from a stream and from a file, on one core.

use std::fmt::Write;

use criterion::{Criterion, Throughput};
use quietwheel::internals::formats::{parse_stream, read_file};

const LINES: usize = 400_000;

fn text(
    header: &str,
    line: fn(&mut String, f64, [f64; 3]) -> std::fmt::Result,
) -> anyhow::Result<String> {
    let (mut text, mut random) = (header.to_owned(), fastrand::Rng::with_seed(1));
    for row in 0..LINES {
        line(
            &mut text,
            row as f64 / 4000.0,
            [(); 3].map(|()| random.f64() - 0.5),
        )?;
    }
    Ok(text)
}

fn main() -> anyhow::Result<()> {
    let plain = text("time_s,a1,a2,a3,wheel_rpm\n", |text, t, [a, b, c]| {
        writeln!(text, "{t:.6},{a:.4},{b:.4},{c:.4},930")
    })?;
    let labelled = text("", |text, t, [a, b, c]| {
        writeln!(
            text,
            "time_s:{t:.6},a1:{a:.4},a2:{b:.4},a3:{c:.4},wheel_rpm:930"
        )
    })?;
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, &plain)?;

    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let mut group = criterion.benchmark_group("text");
    group.throughput(Throughput::Elements(LINES as u64));
    let cases: [(&str, &dyn Fn() -> anyhow::Result<usize>); 4] = [
        ("stream, reads of 4 KiB", &|| {
            parse_stream(plain.as_bytes(), 4096)
        }),
        ("stream, reads of 64 bytes", &|| {
            parse_stream(plain.as_bytes(), 64)
        }),
        ("stream of label:value", &|| {
            parse_stream(labelled.as_bytes(), 4096)
        }),
        ("file", &|| read_file(file.path())),
    ];
    for (name, case) in cases {
        anyhow::ensure!(case()? == LINES, "{name}: lines were lost");
        group.bench_function(name, |bencher| bencher.iter(case));
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
