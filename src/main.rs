//! The stock program.

fn main() -> std::process::ExitCode {
    vfdash::Vfdash::new().run()
}
