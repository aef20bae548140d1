//! Cuts a stream of bytes into lines, however it arrives.

/// Of a longer line only this much is kept, which is enough to reject it.
pub const LONGEST_LINE: usize = 8 << 10;

#[derive(Default)]
pub struct Splitter {
    /// The line that has begun and not yet ended.
    partial: Vec<u8>,
}

impl Splitter {
    /// Calls `take` with the whole lines that `bytes` completes, line ends included.
    pub fn push(&mut self, mut bytes: &[u8], mut take: impl FnMut(&[u8])) {
        if !self.partial.is_empty()
            && let Some(end) = memchr::memchr2(b'\n', b'\r', bytes)
        {
            self.keep(&bytes[..end]);
            self.partial.push(b'\n');
            take(&self.partial);
            self.partial.clear();
            bytes = &bytes[end + 1..];
        }
        let whole = memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |end| end + 1);
        take(&bytes[..whole]);
        self.keep(&bytes[whole..]);
    }

    fn keep(&mut self, bytes: &[u8]) {
        let room = (LONGEST_LINE + 1).saturating_sub(self.partial.len());
        self.partial.extend(&bytes[..bytes.len().min(room)]);
    }
}
