//! The `cagewright` command.

fn main() -> std::process::ExitCode {
    cagewright::cli::main()
}
