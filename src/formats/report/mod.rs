//! What leaves the product: a self-contained HTML page, and tables and signals for other programs.
//!
//! Everything here takes users' text as text. It is escaped in a page, and cannot become a
//! formula in a spreadsheet.

mod chart;
mod page;
mod sheet;
mod wav;

pub use chart::{Chart, Picture, Series, Stroke};
pub use page::{Page, Tone};
pub use sheet::Sheet;
pub use wav::Wav;
