//! The `psq` command.

fn main() -> std::process::ExitCode {
    psq::command_line()
}
