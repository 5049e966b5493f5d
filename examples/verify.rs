//! Checks the puzzles in a file, and prints each problem and each repair.
//!
//! `cargo run --example verify -- datasets/examples/typo.txt`

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name a file of puzzles")?;
    for record in cagewright::read(path)? {
        let record = record?;
        let check = cagewright::verify_and_suggest(&record);
        println!("{}: {:?}", record.id, check.status);
        for problem in &check.problems {
            println!("  {}: {}", problem.code, problem.message);
        }
        for repair in check.repairs.iter().flatten() {
            println!("  repair: {}", repair.description);
        }
    }
    Ok(())
}
