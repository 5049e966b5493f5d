//! Grades every puzzle in a file: `cargo run --example grade -- puzzles.txt`.

use cagewright::GradeOptions;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a file of puzzles")?;
    let options = GradeOptions::default();
    for record in cagewright::read(path)? {
        let record = record?;
        match cagewright::grade(&record, &options) {
            Ok(grade) => match grade.level.zip(grade.hardest) {
                Some((level, rule)) => println!("{}: {level}, for its {rule}", record.id),
                None => println!("{}: {} candidates left", record.id, grade.candidates_left),
            },
            Err(check) => {
                for problem in check.problems {
                    println!("{}: {}", record.id, problem.message);
                }
            }
        }
    }
    Ok(())
}
