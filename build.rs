//! Linker options that keep the program's resident memory small.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=packaging/layout.ld");
    let setting = |name| std::env::var(name).unwrap_or_default();
    // Only for the stock linker, and for this machine: gold and mold read no such script.
    let is_stock = setting("RUSTC_LINKER").is_empty() && !setting("CARGO_ENCODED_RUSTFLAGS").contains("link");
    if !is_stock || setting("PROFILE") != "release" || setting("HOST") != setting("TARGET") {
        return;
    }
    println!("cargo::rustc-link-arg-bins=-T{}/packaging/layout.ld", setting("CARGO_MANIFEST_DIR"));
    if loads_packed_relocations() {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}

/// glibc does from 2.36 on.
fn loads_packed_relocations() -> bool {
    let answer = std::process::Command::new("getconf").arg("GNU_LIBC_VERSION").output();
    let version = answer.map(|answer| String::from_utf8_lossy(&answer.stdout).into_owned()).unwrap_or_default();
    let minor = version.trim().strip_prefix("glibc 2.").and_then(|minor| minor.split('.').next()?.parse::<u32>().ok());
    minor >= Some(36)
}
