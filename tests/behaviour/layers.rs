//! The runtime's modules import one way, in the order that docs/architecture.md draws.

use std::fs;
use std::path::{Path, PathBuf};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// From the lowest layer up, as the rows of the table have them.
fn layers() -> Vec<Vec<String>> {
    let page = fs::read_to_string(format!("{CHECKOUT}/docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Layer |")).skip(2);
    let names = |row: &str| {
        let cell = row.split('|').nth(1).unwrap();
        cell.split(',').map(|name| name.trim().trim_matches('`').to_owned()).collect()
    };
    rows.take_while(|line| line.starts_with('|')).map(names).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name of each path from the crate's root, except for those in docs and in `$crate` paths,
/// which a user's crate resolves.
fn imports(source: &str) -> Vec<String> {
    let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<String>().replace("$crate::", "");
    assert!(!code.contains("super::super"), "a path leaves its module by `super`");
    let name = |text: &str| {
        text.trim_start()
            .chars()
            .take_while(|c| c.is_alphanumeric() || *c == '_')
            .collect::<String>()
    };
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').map(name).collect(),
        None => vec![name(rest)],
    };
    code.split("crate::").skip(1).flat_map(names).filter(|it: &String| !it.is_empty()).collect()
}

#[test]
fn each_module_imports_only_from_lower_layers() {
    let (layers, root) = (layers(), Path::new(CHECKOUT).join("fakegen-runtime/src"));
    let level = |module: &str| layers.iter().position(|layer| layer.iter().any(|it| it == module));
    let module_of = |file: &Path| {
        let first = file.strip_prefix(&root).unwrap().iter().next().unwrap();
        first.to_str().unwrap().trim_end_matches(".rs").to_owned()
    };
    let files = sources(&root).into_iter().filter(|file| !file.ends_with("lib.rs"));
    let files: Vec<_> = files.map(|file| (fs::read_to_string(&file).unwrap(), file)).collect();
    let home = |name: &str| {
        let definition = format!("macro_rules! {name} ");
        let defining = files.iter().find(|(source, _)| source.contains(&definition));
        defining.map_or(name.trim_start_matches("__").to_owned(), |(_, file)| module_of(file))
    };
    let mut count = 0;
    for (source, file) in &files {
        let own = module_of(file);
        assert!(level(&own).is_some(), "`{own}` is in no layer");
        for imported in imports(source).iter().map(|name| home(name)).filter(|it| *it != own) {
            let is_lower = level(&imported).is_some_and(|it| Some(it) < level(&own));
            assert!(is_lower, "{} imports `{imported}`", file.display());
            count += 1;
        }
    }
    assert!(count > 100, "only {count} imports were found");
}

#[test]
fn each_module_of_the_generator_imports_only_from_earlier_ones() {
    let page = fs::read_to_string(format!("{CHECKOUT}/docs/architecture.md")).unwrap();
    let listed = page.split_once("in this order:").unwrap().1.split_once(", with").unwrap().0;
    let order = Vec::from_iter(listed.split('`').skip(1).step_by(2));
    let (root, mut count) = (Path::new(CHECKOUT).join("fakegen/src"), 0);
    for file in sources(&root).iter().filter(|file| {
        !file.ends_with("lib.rs")
            && !file.starts_with(root.join("settings"))
            && file.extension().unwrap() == "rs"
    }) {
        let own = file
            .strip_prefix(&root)
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        let level = order
            .iter()
            .position(|module| *module == own)
            .unwrap_or_else(|| panic!("`{own}` is not listed"));
        let source = fs::read_to_string(file).unwrap();
        for import in
            source.split("\nuse crate::").skip(1).map(|rest| rest.split_once(';').unwrap().0)
        {
            let modules =
                import.strip_prefix('{').map_or(vec![import], |list| list.split(',').collect());
            for module in modules.iter().map(|path| path.trim().split([':', '}']).next().unwrap()) {
                assert!(
                    !order[level + 1..].contains(&module),
                    "{} imports `{module}`",
                    file.display()
                );
                count += 1;
            }
        }
    }
    assert!(count > 100, "only {count} imports were found");
}

/// The folders of `plan/`, from the lowest up. Folders that share a row may import each other.
fn folders_of_the_plan() -> Vec<Vec<String>> {
    let page = fs::read_to_string(format!("{CHECKOUT}/docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Folder of `plan` |")).skip(2);
    let names = |row: &str| {
        row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).map(str::to_owned).collect()
    };
    rows.take_while(|line| line.starts_with('|')).map(names).collect()
}

/// The words of each `use` in `source` that starts with `prefix`, without that prefix.
fn words_of_imports<'a>(source: &'a str, prefix: &str) -> Vec<Vec<&'a str>> {
    let words = |rest: &'a str| {
        let tree = rest.split_once(';').unwrap().0;
        tree.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|w| !w.is_empty()).collect()
    };
    source.split(prefix).skip(1).map(words).collect()
}

#[test]
fn each_folder_of_the_plan_imports_only_from_lower_ones() {
    let (rows, root) = (folders_of_the_plan(), Path::new(CHECKOUT).join("fakegen/src/plan"));
    let level = |folder: &str| rows.iter().position(|row| row.iter().any(|name| name == folder));
    let exports = fs::read_to_string(root.join("mod.rs")).unwrap();
    let exports = words_of_imports(&exports, "\npub(crate) use ");
    let mut count = 0;
    for file in sources(&root).iter().filter(|file| file.parent() != Some(&root)) {
        let own = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
        assert!(level(own).is_some(), "`{own}` is in no row");
        let source = fs::read_to_string(file).unwrap();
        for word in words_of_imports(&source, "\nuse crate::plan::").concat() {
            // A name that `plan` exports again belongs to the folder that defines it.
            let export = exports.iter().find(|words| words.contains(&word));
            let folder = export.map_or(word, |words| words[0]);
            assert!(level(folder) <= level(own), "{} imports `{word}`", file.display());
            count += usize::from(level(folder).is_some());
        }
    }
    assert!(count > 100, "only {count} imports were found");
}
