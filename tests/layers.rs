//! Cargo keeps the crates in layers. This does the same for the folders of the page, which are one crate.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: [&str; 9] = ["browser", "compute", "loading", "document", "app", "widgets", "tabs", "shell", "api"];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().filter(|kind| *kind == "rs").map(|_| path.to_owned()).into_iter().collect(),
    }
}

/// The names that follow `prefix` in `code`.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix).skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[test]
fn the_page_uses_its_layers_in_one_direction_and_no_tab_uses_another() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/ui");
    let files = sources(&root);
    assert!(files.len() > LAYERS.len());
    for file in files.iter().filter(|file| **file != root.join("mod.rs")) {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let module: Vec<_> = path.iter().filter_map(|part| part.to_str()).filter(|part| *part != "mod").collect();
        let own = LAYERS.iter().position(|layer| *layer == module[0]).expect("every folder is in LAYERS");
        let code = fs::read_to_string(file).unwrap();
        for name in names_after(&code, "crate::ui::") {
            assert!(!LAYERS[own + 1..].contains(&name), "{module:?} uses {name}, which comes after it");
        }
        let is_in_tab = module[0] == "tabs" && module.len() > 1;
        for tab in names_after(&code, "crate::ui::tabs::").filter(|_| is_in_tab) {
            assert_eq!(tab, module[1], "{module:?} uses another tab");
        }
        // A path that left its layer or its tab by way of `super` would escape the checks above.
        let way_out = "super::".repeat(module.len() - usize::from(is_in_tab));
        assert!(!code.contains(&way_out), "{module:?} should name other layers as crate::ui::…");
    }
}
