//! CSV that a spreadsheet opens without running or garbling anything.

use std::{
    fmt::{Display, Write as _},
    io::{self, Write},
};

/// A CSV table, written a cell at a time.
pub struct Sheet<W: Write> {
    csv: csv::Writer<W>,
    cell: String,
}

impl<W: Write> Sheet<W> {
    /// Starts a table with its row of column names.
    pub fn new<S: AsRef<str>>(mut sink: W, columns: &[S]) -> io::Result<Self> {
        // Without a byte order mark, Excel reads UTF-8 in the local code page.
        sink.write_all("\u{feff}".as_bytes())?;
        let mut sheet = Self {
            csv: csv::Writer::from_writer(sink),
            cell: String::new(),
        };
        for column in columns {
            sheet.text(column.as_ref())?;
        }
        sheet.end_row()?;
        Ok(sheet)
    }

    /// A cell of text. An apostrophe goes before whatever a spreadsheet would take for a formula,
    /// also after a semicolon, a tab or a line break, where some locales split the cell.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.cell.clear();
        let mut at_start = true;
        for character in text.chars() {
            if at_start && matches!(character, '=' | '+' | '-' | '@') {
                self.cell.push('\'');
            }
            self.cell.push(character);
            at_start = matches!(character, ';' | '\t' | '\r' | '\n')
                || (at_start && (character.is_whitespace() || character == '"'));
        }
        Ok(self.csv.write_field(&self.cell)?)
    }

    /// A number in its shortest exact form, or an empty cell when it is unknown.
    pub fn number(&mut self, value: Option<impl Display>) -> io::Result<()> {
        self.cell.clear();
        if let Some(value) = value {
            write!(self.cell, "{value}").map_err(io::Error::other)?;
        }
        Ok(self.csv.write_field(&self.cell)?)
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        Ok(self.csv.write_record(None::<&[u8]>)?)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.csv.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(text: &str) -> String {
        let mut bytes = Vec::new();
        let mut sheet = Sheet::new(&mut bytes, &["value", "note"]).unwrap();
        sheet.number(Some(-0.25)).unwrap();
        sheet.text(text).unwrap();
        sheet.end_row().unwrap();
        sheet.finish().unwrap();
        let mut reader = csv::Reader::from_reader(bytes.as_slice());
        let row = reader.records().next().unwrap().unwrap();
        assert_eq!(&row[0], "-0.25");
        row[1].to_owned()
    }

    #[test]
    fn formulas_stay_text() {
        assert_eq!(cell("=1+1"), "'=1+1");
        assert_eq!(cell("  @SUM(A1)"), "  '@SUM(A1)");
        assert_eq!(cell("-5 µm"), "'-5 µm");
        assert_eq!(cell("dressed;=A1\n+2"), "dressed;'=A1\n'+2");
    }

    #[test]
    fn ordinary_text_is_unchanged() {
        let text = "Roll \"W-17\", 2+2 passes\nsecond line";
        assert_eq!(cell(text), text);
    }
}
