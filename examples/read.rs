//! Reads a file in any format and writes its puzzles as CSV.
//!
//! `cargo run --example read -- puzzles.txt`

use std::error::Error;
use std::io::{BufWriter, stdout};

use cagewright::{Format, Writer};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name a file of puzzles")?;
    let csv = Format::named("csv").ok_or("there is no such format")?;
    let mut writer = Writer::new(BufWriter::new(stdout()), csv)?;
    for record in cagewright::read(path)? {
        // An error is about one puzzle, and the others still come.
        match record {
            Ok(record) => writer.write(&record)?,
            Err(error) => eprintln!("{error}"),
        }
    }
    writer.finish()?;
    Ok(())
}
