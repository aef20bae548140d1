//! The Review screen on an hour of 9 channels at 4 kHz, at 1920 × 1080, up to but not including rasterising.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::ensure;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use quietwheel::internals::review::{Raw, Screen, record};

const HOUR_S: u32 = 3600;
const SEEKS: usize = 200;

fn main() -> anyhow::Result<()> {
    if let Some(path) = std::env::args().skip(1).find(|arg| arg.ends_with(".mcap")) {
        return review(Path::new(&path));
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("hour.mcap");
    record(&path, 9, HOUR_S)?;
    println!("recording: {} MB", path.metadata()?.len() / 1_000_000);
    // A process of its own, so that the peak of memory is that of reviewing alone.
    ensure!(
        Command::new(std::env::current_exe()?)
            .arg(&path)
            .status()?
            .success()
    );
    Ok(())
}

fn review(path: &Path) -> anyhow::Result<()> {
    let started = Instant::now();
    let mut window = Harness::builder()
        .with_size([1920.0, 1080.0])
        .with_context_setup(Screen::install_theme)
        .build_ui_state(
            |ui, screen: &mut Screen| screen.show(ui),
            Screen::opening(path.into()),
        );
    while window.query_by_label("Timeline").is_none() {
        ensure!(
            started.elapsed().as_secs() < 60,
            "the recording did not open"
        );
        std::thread::sleep(Duration::from_millis(5));
        window.step();
    }
    println!("overview drawn after {:.2?}", started.elapsed());

    window.get_by_label("Moment").click();
    window.run_steps(2);
    let mut random = fastrand::Rng::with_seed(1);
    for name in [
        "seek, whole hour in view",
        "seek, zoomed in twofold",
        "seek, zoomed in fourfold",
    ] {
        let bar = window.get_by_label("Position in the cycle").rect();
        time(name, || {
            let at = bar.lerp_inside([random.f32(), 0.5]);
            window.drag_at(at);
            window.drop_at(at);
            window.step();
            Ok(())
        })?;
        window.get_by_label("Zoom in").click();
        window.run_steps(2);
    }
    let raw = Raw::open(path)?;
    time("4 s of raw samples", || {
        let from_s = f64::from(random.u32(..HOUR_S - 4));
        ensure!(
            raw.read(from_s, from_s + 4.0)? == 16_000,
            "samples are missing at {from_s} s"
        );
        Ok(())
    })?;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    println!(
        "peak memory: {}",
        peak.map_or("unknown on this system", str::trim)
    );
    Ok(())
}

fn time(name: &str, mut work: impl FnMut() -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut times = Vec::new();
    for _ in 0..SEEKS {
        let started = Instant::now();
        work()?;
        times.push(started.elapsed());
    }
    times.sort();
    println!(
        "{name}: median {:.1?}, slowest {:.1?}",
        times[SEEKS / 2],
        times[SEEKS - 1]
    );
    Ok(())
}
