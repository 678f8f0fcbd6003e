//! Builds every file under `machines/` into the crate, so that adding one needs no code.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn sorted(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=machines");
    let mut table = String::from("&[");
    for folder in sorted(&Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("machines"))?.iter().filter(|p| p.is_dir()) {
        for file in sorted(folder)?.iter().filter(|file| file.extension().is_some_and(|e| e == "toml" || e == "asm")) {
            let [machine, name] = [folder, file].map(|path| path.file_name().unwrap_or_default().to_string_lossy());
            // The folder is looked up when the crate is compiled, so a moved checkout can keep its build.
            let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), {:?})", format!("/machines/{machine}/{name}"));
            writeln!(table, "({machine:?}, {name:?}, include_str!({path})),")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("machines.rs"), table + "]")?)
}
