//! The points of a UFF record, in text or in binary.

use std::io::{self, Write};

use super::header::Header;
use super::lines::{Lines, is_delimiter, numbers};
use crate::formats::Error;
use crate::formats::sample::{Encoding, Kind};
use crate::formats::series::Run;

/// What a `58b` line says about the bytes that follow the header.
#[derive(Clone, Copy)]
pub struct Binary {
    pub big_endian: bool,
    pub bytes: u64,
}

/// Where a record's points lie, and how each is made up.
pub struct Points {
    pub offset: u64,
    pub count: u64,
    /// The abscissa if it is uneven, the real part, and the imaginary part if there is one.
    pub parts: Vec<Encoding>,
}

impl Points {
    pub fn stride(&self) -> u64 {
        self.parts.iter().map(|part| part.size()).sum()
    }

    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.parts.iter().scan(self.offset, |offset, &part| {
            *offset += part.size();
            Some(Run::once(
                *offset - part.size(),
                self.count,
                self.stride(),
                part,
            ))
        })
    }

    /// The numbers in `bytes`, which hold these points.
    pub fn decode(&self, mut bytes: &[u8]) -> Vec<f64> {
        let parts = self.parts.iter().cycle().map_while(|part| {
            let (value, rest) = bytes.split_at_checked(part.size() as usize)?;
            bytes = rest;
            Some(part.decode(value))
        });
        parts.collect()
    }
}

/// Finds the binary points that follow a header, and leaves `lines` after the end of the data set.
pub fn locate(lines: &mut Lines, header: &Header, binary: Binary) -> Result<Points, Error> {
    let encoding = |kind| Encoding {
        kind,
        big_endian: binary.big_endian,
    };
    let ordinate = encoding(if header.double { Kind::F64 } else { Kind::F32 });
    let offset = lines.position;
    let mut points = Points {
        offset,
        count: header.points,
        parts: vec![ordinate; header.point_values()],
    };
    let size_of = |points: &Points| header.points.saturating_mul(points.stride());
    // Programs get the count of bytes wrong, so a size is trusted where the delimiter follows it.
    let ends_after = |lines: &mut Lines, size: u64| {
        lines
            .seek(offset.saturating_add(size))
            .and_then(|()| delimiter_follows(lines))
    };
    // An uneven abscissa is in single precision, but some programs write it like the ordinate.
    if header.spacing.is_none()
        && size_of(&points) != binary.bytes
        && !ends_after(lines, size_of(&points))?
    {
        points.parts[0] = encoding(Kind::F32);
    }
    let mut size = size_of(&points);
    if !ends_after(lines, size)? {
        size = size.min(binary.bytes);
        lines.seek(offset.saturating_add(binary.bytes))?;
    }
    points.count = size.min(lines.length - offset) / points.stride();
    lines.skip_to_delimiter()?;
    Ok(points)
}

fn delimiter_follows(lines: &mut Lines) -> io::Result<bool> {
    let start = lines.position;
    let mut next = [0; 8];
    let available = (lines.length - start).min(8) as usize;
    lines.read_exact(&mut next[..available])?;
    lines.seek(start)?;
    Ok(next.windows(3).any(|bytes| bytes == b" -1") && next.trim_ascii_start().starts_with(b"-1"))
}

/// Writes the points in text that follow a header to `out` as doubles, as far as they are legible,
/// and leaves `lines` after the end of the data set. `written` is what `out` holds already.
pub fn unpack(
    lines: &mut Lines,
    header: &Header,
    out: &mut impl Write,
    written: u64,
    check: impl Fn(u64) -> Result<(), Error>,
) -> Result<Points, Error> {
    let width = header.point_values() as u64;
    let wanted = header.points.saturating_mul(width);
    let (mut count, mut legible, mut values) = (0, true, Vec::new());
    while let Some(line) = lines.read()?.filter(|line| !is_delimiter(line)) {
        values.clear();
        legible = legible && numbers(line, &mut values);
        if !line.ends_with(b"\n") {
            // The file may end in the middle of this number.
            values.pop();
        }
        for value in values
            .iter()
            .take((wanted - count).min(usize::MAX as u64) as usize)
        {
            out.write_all(&value.to_le_bytes())?;
            count += 1;
        }
        check(written + count * 8)?;
    }
    let parts = vec![
        Encoding {
            kind: Kind::F64,
            big_endian: false
        };
        width as usize
    ];
    Ok(Points {
        offset: written,
        count: count / width,
        parts,
    })
}
