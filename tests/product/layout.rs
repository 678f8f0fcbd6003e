//! The source keeps to the order of modules that the architecture page gives.

use std::fs;
use std::path::{Path, PathBuf};

/// The modules in the page's table, from the top.
fn documented_order() -> Vec<&'static str> {
    let (_, table) = include_str!("../../docs/architecture.md").split_once("| Module | Job |\n|---|---|\n").unwrap();
    let first_cells = table.lines().map_while(|row| row.split('|').nth(1));
    first_cells.flat_map(|cell| cell.split(',')).map(|name| name.trim().trim_matches('`')).collect()
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name of each path that starts at `crate::`, also where several are in braces.
fn names_from_the_root(source: &str) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_name = |path: &str| path.trim().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    let mut names = Vec::new();
    for path in code.split("crate::").skip(1) {
        match path.strip_prefix('{').and_then(|list| list.split_once('}')) {
            Some((list, _)) => names.extend(list.split(',').map(first_name)),
            None => names.push(first_name(path)),
        }
    }
    names
}

#[test]
fn a_module_imports_only_from_those_above_it() {
    let order = documented_order();
    let place = |name: &str| order.iter().position(|&module| module == name);
    let mut imports_seen = 0;
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let own_place = place(module).unwrap_or_else(|| panic!("the page does not list {module}"));
        for file in files_under(&path) {
            for name in names_from_the_root(&fs::read_to_string(&file).unwrap()) {
                let Some(imported) = place(&name) else { continue };
                assert!(imported <= own_place, "{} imports from {name}", file.display());
                imports_seen += 1;
            }
        }
    }
    assert!(imports_seen > 100);
}
