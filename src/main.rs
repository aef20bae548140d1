fn main() -> std::process::ExitCode {
    quietwheel::main()
}
