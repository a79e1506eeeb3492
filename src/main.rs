fn main() -> std::process::ExitCode {
    substep::run_command_line()
}
