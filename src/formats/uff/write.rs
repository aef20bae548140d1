//! Writes frequency response functions as UFF data sets 58, in text and in SI.

use std::io::{self, Write};

use super::header;
use crate::formats::{FrfRecord, Response};

/// Writes each FRF, followed by its coherence if it has one.
pub fn write_uff(out: impl Write, frfs: &[FrfRecord]) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    for (index, frf) in frfs.iter().enumerate() {
        let values = frf.values.iter().map(|value| vec![value.re, value.im]);
        write_record(
            &mut out,
            frf,
            index + 1,
            header::FREQUENCY_RESPONSE,
            values.collect(),
        )?;
        if let Some(coherence) = &frf.coherence {
            write_record(
                &mut out,
                frf,
                index + 1,
                header::COHERENCE,
                coherence.iter().map(|&value| vec![value]).collect(),
            )?;
        }
    }
    out.flush()
}

fn write_record(
    out: &mut impl Write,
    frf: &FrfRecord,
    id: usize,
    function: i32,
    mut points: Vec<Vec<f64>>,
) -> io::Result<()> {
    points.truncate(frf.frequency_hz.len());
    let complex = function == header::FREQUENCY_RESPONSE;
    let spacing = even_spacing(&frf.frequency_hz);
    let name: String = frf
        .name
        .chars()
        .take(80)
        .map(|c| {
            if c == ' ' || c.is_ascii_graphic() {
                c
            } else {
                '?'
            }
        })
        .collect();
    // A line of "-1" alone would end the data set.
    let name = if matches!(name.trim(), "" | "-1") {
        "NONE"
    } else {
        &name
    };
    writeln!(
        out,
        "    -1\n    58\n{name}\nWritten by Quietwheel\nNONE\nNONE\nNONE"
    )?;
    write!(out, "{function:5}{id:10}{:5}{:10}", 0, 0)?;
    for dof in [frf.response_dof, frf.reference_dof] {
        write!(out, " {:<10}{:10}{:4}", "NONE", dof.node, dof.direction)?;
    }
    let (first, step) = spacing.unwrap_or_default();
    let (ordinate, even) = (if complex { 6 } else { 4 }, u8::from(spacing.is_some()));
    writeln!(
        out,
        "\n{ordinate:10}{:10}{even:10}{}{}{}",
        points.len(),
        single(first),
        single(step),
        single(0.0)
    )?;

    let nothing = (0, 0, 0, "NONE", "NONE");
    let motion = frf
        .response
        .filter(|_| complex)
        .map(|response| match response {
            Response::Displacement => (header::DISPLACEMENT, 1, 0, "Displacement", response.unit()),
            Response::Velocity => (header::VELOCITY, 1, 0, "Velocity", response.unit()),
            Response::Acceleration => (header::ACCELERATION, 1, 0, "Acceleration", response.unit()),
        });
    let force = motion.map(|_| (header::FORCE, 0, 1, "Force", "N"));
    for axis in [
        Some((header::FREQUENCY, 0, 0, "Frequency", "Hz")),
        motion,
        force,
        None,
    ] {
        let (measures, length_power, force_power, label, unit) = axis.unwrap_or(nothing);
        writeln!(
            out,
            "{measures:10}{length_power:5}{force_power:5}{:5} {label:<20} {unit:<20}",
            0
        )?;
    }

    let per_line = match (spacing, complex) {
        (Some(_), false) => 4,
        (Some(_), true) | (None, false) => 2,
        (None, true) => 1,
    };
    for (line, frequencies) in points
        .chunks(per_line)
        .zip(frf.frequency_hz.chunks(per_line))
    {
        for (point, &hz) in line.iter().zip(frequencies) {
            let abscissa = spacing.is_none().then(|| single(hz));
            let fields: String = abscissa
                .into_iter()
                .chain(point.iter().map(|&value| fortran(value, 20, 12)))
                .collect();
            out.write_all(fields.as_bytes())?;
        }
        writeln!(out)?;
    }
    writeln!(out, "    -1")
}

/// The first frequency and the step, if they give all the others.
fn even_spacing(frequencies: &[f64]) -> Option<(f64, f64)> {
    let [first, .., last] = *frequencies else {
        return None;
    };
    let step = (last - first) / (frequencies.len() - 1) as f64;
    let on_grid =
        |(index, hz): (usize, &f64)| (first + index as f64 * step - hz).abs() <= 1e-3 * step;
    frequencies
        .iter()
        .enumerate()
        .all(on_grid)
        .then_some((first, step))
}

fn single(value: f64) -> String {
    fortran(value, 13, 5)
}

/// A number in Fortran's E format, whose exponent has a sign and two digits.
fn fortran(value: f64, width: usize, decimals: usize) -> String {
    let text = format!(
        "{:.decimals$E}",
        if value.abs() < 1e-99 { 0.0 } else { value }
    );
    let parts = text
        .split_once('E')
        .and_then(|(mantissa, exponent)| Some((mantissa, exponent.parse::<i32>().ok()?)));
    format!(
        "{:>width$}",
        parts.map_or_else(
            || text.clone(),
            |(mantissa, exponent)| format!("{mantissa}E{exponent:+03}")
        )
    )
}
