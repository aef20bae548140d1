//! MATLAB's MAT files of versions 5 to 7: real numeric arrays, also inside structures and cells.

#[cfg(test)]
pub(super) mod tests;
mod variable;

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use flate2::read::ZlibDecoder;

use super::label::{Label, words};
use super::sample::unsigned;
use super::series::{self, Run, Series, Source};
use super::sheet::{Document, Input, Timing};
use super::text::settings::Settings;
use super::warning::{Concern, Warnings};
use super::{Error, limits};
use variable::{Array, Walker};

const HEADER_BYTES: u64 = 128;
const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;

pub fn is_mat(head: &[u8]) -> bool {
    matches!(
        head.get(124..128),
        Some([0, 1 | 2, b'I', b'M'] | [1 | 2, 0, b'M', b'I'])
    )
}

pub(super) fn open(input: Box<dyn Input>, head: &[u8]) -> Result<Document, Error> {
    let big_endian = head[126] == b'M';
    if unsigned(&head[124..126], big_endian) != 0x100 {
        return Err(Error::unsupported(
            "a MAT file of version 7.3, which is HDF5",
            "save it again with the option -v7",
        ));
    }
    let (mut file, mut spool) = (BufReader::new(input), series::spool());
    let length = file.seek(SeekFrom::End(0))?;
    let mut walker = Walker::new(big_endian);
    let mut at = HEADER_BYTES;
    while at + 8 <= length {
        let mut tag = [0; 8];
        file.seek(SeekFrom::Start(at))?;
        file.read_exact(&mut tag)?;
        let size = unsigned(&tag[4..], big_endian);
        let walked = match unsigned(&tag[..4], big_endian) {
            MATRIX => walker.walk(&mut file, at..length, false),
            COMPRESSED => {
                let start = spool.seek(SeekFrom::End(0))?;
                let end = start + unpack(file.by_ref().take(size), &mut spool, start, big_endian)?;
                walker.walk(&mut spool, start..end, true)
            }
            _ => Err(damaged("something other than a variable follows")),
        };
        match walked {
            Err(Error::Damaged { cause, .. }) if !walker.arrays.is_empty() => {
                walker.warnings.add(Concern::CutOff, || format!("the file is cut off or damaged at byte {at}, where {cause}; what comes before is kept"));
                break;
            }
            other => other?,
        }
        at += 8 + size;
    }
    let Walker {
        arrays,
        scalars,
        mut warnings,
        ..
    } = walker;
    let mut settings = Settings::default();
    for (name, value) in scalars {
        settings.note(name.rsplit('.').next().unwrap_or(&name), value, "");
    }
    let sources = [Source::new(file.into_inner()), Source::new(Box::new(spool))];
    let series = signals(arrays, &mut warnings)
        .into_iter()
        .flat_map(|array| {
            let source = sources[usize::from(array.spooled)].clone();
            columns(array, source, settings.timing())
        });
    let sheets = series::into_sheets(series.collect(), &mut warnings)?;
    Ok(Document {
        format: "MAT",
        sheets,
        warnings,
        ..Document::default()
    })
}

/// Inflates a variable as far as it is whole, and returns its size.
fn unpack(
    packed: impl Read,
    spool: &mut impl io::Write,
    spooled: u64,
    big_endian: bool,
) -> Result<u64, Error> {
    let mut unpacked = UntilDamage(ZlibDecoder::new(packed));
    let mut tag = [0; 8];
    if unpacked.read_exact(&mut tag).is_err() {
        return Ok(0);
    }
    let size = unsigned(&tag[4..], big_endian);
    limits::UNPACKED_BYTES.check(spooled + size)?;
    let copied = io::copy(&mut tag.chain(unpacked.by_ref().take(size)), spool)?;
    // Only the checksum at the end shows a changed byte, and then no part can be trusted.
    let corrupt = unpacked
        .0
        .read(&mut [0])
        .is_err_and(|error| error.kind() != io::ErrorKind::UnexpectedEof);
    Ok(if corrupt { 0 } else { copied })
}

/// Ends where the compressed stream breaks, so that a failure to write is told from one to inflate.
struct UntilDamage<R>(R);

impl<R: Read> Read for UntilDamage<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(self.0.read(buffer).unwrap_or(0))
    }
}

/// Where a vector of times is among the arrays, those of another length are something else, such as spectra.
fn signals(arrays: Vec<Array>, warnings: &mut Warnings) -> Vec<Array> {
    let is_time = |array: &&Array| {
        let name = words(array.name.rsplit('.').next().unwrap_or(""));
        array.width() == 1
            && name
                .first()
                .is_some_and(|word| matches!(word.as_str(), "t" | "time" | "tout"))
    };
    let timed: Vec<u64> = arrays.iter().filter(is_time).map(Array::length).collect();
    let longest = arrays.iter().map(Array::length).max().unwrap_or(0);
    let fits = |array: &Array| !timed.contains(&longest) || timed.contains(&array.length());
    let (kept, others): (Vec<Array>, Vec<Array>) = arrays.into_iter().partition(fits);
    if !others.is_empty() {
        let names: Vec<&str> = others
            .iter()
            .take(16)
            .map(|array| array.name.as_str())
            .collect();
        warnings.add(Concern::LeftOut, || {
            format!(
                "{} arrays are left out, as they are not as long as the time: {}",
                others.len(),
                names.join(", ")
            )
        });
    }
    kept
}

/// A matrix's longer side is taken as time.
fn columns(array: Array, source: Source, timing: Timing) -> impl Iterator<Item = Series> {
    let (size, length, width) = (array.encoding.size(), array.length(), array.width());
    let (between_channels, stride) = if array.rows >= array.columns {
        (length * size, size)
    } else {
        (size, width * size)
    };
    (0..width).map(move |index| {
        let first = index * between_channels;
        let present = array
            .present_bytes
            .checked_sub(first + size)
            .map_or(0, |spare| spare / stride + 1);
        let label = match (width, array.name.rsplit_once('.')) {
            (1, Some((_, field))) if field.eq_ignore_ascii_case("time") || field == "t" => {
                Label::parse(field)
            }
            (1, _) => Label::parse(&array.name),
            _ => Label::anonymous(format!("{}[{}]", array.name, index + 1)),
        };
        let runs = vec![Run::once(
            array.offset + first,
            present.min(length),
            stride,
            array.encoding,
        )];
        Series {
            label,
            section: format!("length {length}"),
            timing,
            source: source.clone(),
            runs,
            scales: Vec::new(),
        }
    })
}

fn damaged(cause: &str) -> Error {
    Error::damaged("MAT", cause)
}
