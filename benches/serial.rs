//! Nine channels at 50 kHz through a pseudo-terminal into the whole program, in real time, for a minute.
//!
//! `cargo bench --bench serial [-- SECONDS]`. It fails if a single scan is lost.

use std::f32::consts::TAU;
use std::fs::File;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use quietwheel::internals::devices::{Decoder, Header, Line, Socket, encode};
use serde_json::{Value, json};

const CHANNELS: u8 = 9;
const RATE_HZ: u32 = 50_000;
const FRAME_SCANS: u32 = 200;
/// What a small microcontroller can hold. Beyond it the board drops frames, as a real one would.
const BOARD_BUFFER_BYTES: usize = 128 << 10;

fn main() -> anyhow::Result<()> {
    let seconds = std::env::args()
        .find_map(|argument| argument.parse().ok())
        .unwrap_or(60);
    let signal = one_second();
    decode(&signal)?;
    stream(&signal, seconds)
}

/// A tone and noise, as from a wheel at 900 rpm.
fn one_second() -> Vec<f32> {
    let mut noise = fastrand::Rng::with_seed(1);
    let tone = |scan: u32| 0.2 * (TAU * 15.0 * scan as f32 / RATE_HZ as f32).sin();
    (0..RATE_HZ)
        .flat_map(|scan| [tone(scan); CHANNELS as usize])
        .map(|sample| sample + noise.f32() - 0.5)
        .collect()
}

fn header(sequence: u32) -> Header {
    Header {
        channels: CHANNELS,
        sequence,
        rate_hz: RATE_HZ as f32,
        scale: Some(1e-3),
        wheel_rpm: Some(900.0),
    }
}

fn decode(signal: &[f32]) -> anyhow::Result<()> {
    const ROUNDS: usize = 200;
    let (mut bytes, mut samples, mut scans) = (Vec::new(), Vec::new(), 0);
    encode(header(0), signal, &mut bytes);
    let (mut decoder, began) = (Decoder::default(), Instant::now());
    for read in (0..ROUNDS).flat_map(|_| bytes.chunks(4096)) {
        decoder.push(read);
        while let Some(frame) = decoder.next_frame() {
            samples.clear();
            frame.append_to(std::hint::black_box(&mut samples));
            scans += frame.scans();
        }
    }
    ensure!(scans == ROUNDS * RATE_HZ as usize, "the decoder lost scans");
    println!(
        "Decoding alone: {:.0} MB/s",
        (ROUNDS * bytes.len()) as f64 / 1e6 / began.elapsed().as_secs_f64()
    );
    Ok(())
}

fn stream(signal: &[f32], seconds: u32) -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    let mut line = Line::open(&Socket::Terminal(path("daq")))?;
    let sensors: Vec<_> = (1..=CHANNELS)
        .map(|number| json!({"channel": format!("a{number}"), "unit": "m/s2"}))
        .collect();
    let acquisition =
        json!({"format": "binary", "source": format!("serial:{}", path("daq").display())});
    std::fs::write(
        path("profile.json"),
        json!({"sensors": sensors, "acquisition": acquisition}).to_string(),
    )?;
    let mut program = Command::new(env!("CARGO_BIN_EXE_quietwheel"))
        .args([
            "run",
            "--headless",
            "--json",
            "--profile",
            "profile.json",
            "--data-dir",
            "data",
            "--duration",
            &seconds.to_string(),
        ])
        .current_dir(folder.path())
        .stdout(File::create(path("output"))?)
        .spawn()?;

    let frames = signal
        .chunks((FRAME_SCANS * u32::from(CHANNELS)) as usize)
        .cycle();
    let mut frames = (0..).step_by(FRAME_SCANS as usize).zip(frames).peekable();
    let (mut began, mut dropped, mut fullest) = (None, 0, 0);
    let status = loop {
        if let Some(status) = program.try_wait()? {
            break status;
        }
        if line.listen(Duration::from_millis(2)).is_none() {
            std::thread::sleep(Duration::from_millis(2));
            continue;
        }
        let due = began
            .get_or_insert_with(Instant::now)
            .elapsed()
            .as_secs_f64()
            * f64::from(RATE_HZ);
        while let Some((sequence, samples)) =
            frames.next_if(|(sequence, _)| f64::from(sequence + FRAME_SCANS) <= due)
        {
            let mut bytes = Vec::new();
            encode(header(sequence), samples, &mut bytes);
            if line.backlog_bytes() < BOARD_BUFFER_BYTES {
                line.send(&bytes);
            } else if sequence < seconds * RATE_HZ {
                dropped += FRAME_SCANS;
            }
            fullest = fullest.max(line.backlog_bytes());
        }
    };
    ensure!(status.success(), "the program ended with {status}");

    let lines = std::fs::read_to_string(path("output"))?
        .lines()
        .map(serde_json::from_str)
        .collect::<Result<Vec<Value>, _>>()?;
    let gaps = lines.iter().filter(|line| line["kind"] == "gap").count();
    let analysed_s = lines
        .iter()
        .rfind(|line| line["type"] == "reading")
        .and_then(|line| line["t"].as_f64())
        .context("no reading")?;
    println!(
        "{CHANNELS} channels at {RATE_HZ} Hz: {analysed_s:.1} s analysed in {:.1} s, {gaps} gaps, {dropped} scans dropped by the board, whose buffer held at most {} kB",
        began
            .context("the port was never opened")?
            .elapsed()
            .as_secs_f64(),
        fullest / 1000
    );
    ensure!(
        gaps == 0 && dropped == 0 && analysed_s > f64::from(seconds) - 1.0,
        "scans were lost"
    );
    Ok(())
}
