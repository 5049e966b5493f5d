//! The `cagewright` command.

fn main() {}
