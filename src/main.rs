/// Steps make and free many small nodes, which takes the system's allocator a fifth of a run.
#[cfg(not(target_family = "wasm"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    substep::run_command_line()
}
