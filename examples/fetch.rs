//! Downloads puzzles, and prints the id and the publisher's level of each.
//!
//! `cargo run --example fetch -- dks 1..3`

use std::error::Error;
use std::ops::ControlFlow;

use cagewright::{Fetch, Fetched};

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let site = args
        .next()
        .ok_or("name a site and a selection, such as: dks 1..3")?;
    Fetch::new(site, args).run(|fetched| {
        match fetched {
            Fetched::Puzzle(record) => {
                println!("{} {}", record.id, record.source.label.unwrap_or_default())
            }
            Fetched::Failed { id, cause, .. } => eprintln!("{id}: {cause}"),
            _ => {}
        }
        ControlFlow::Continue(())
    })?;
    Ok(())
}
