//! Imports run one way: no folder of the libraries is in a cycle with its neighbours.
//!
//! An import that goes through a re-export counts as one of the module that defines the name.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names from a crate's root down to a module or an item.
type Route = Vec<String>;

/// The one folder whose own folders refer to each other, since the public traits do: `Rep::unpack` gives an
/// `Error` that is made from a `Rep`, and `Pack::pack` a `Packed` of a `Pack`.
const KNOT: [&str; 2] = ["runtime", "value"];

/// What one file names in its own crate.
#[derive(Default)]
struct Module {
    is_folder: bool,
    routes: Vec<Route>,
}

type Crate = BTreeMap<Route, Module>;

/// The words and the signs of some code. Comments, and the tests at the end of a file, are left out.
fn tokens(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap_or(source);
    let mut tokens: Vec<String> = Vec::new();
    for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
        let mut is_in_word = false;
        for letter in line.replace("::", "/").chars() {
            let is_of_word = letter.is_alphanumeric() || letter == '_' || letter == '$';
            match tokens.last_mut() {
                Some(word) if is_of_word && is_in_word => word.push(letter),
                _ if letter.is_whitespace() => {}
                _ => tokens.push(letter.into()),
            }
            is_in_word = is_of_word;
        }
    }
    tokens
}

/// Reads the path or the tree of paths that `tokens` start with, and gives the tokens after it.
fn read_tree<'a>(mut tokens: &'a [String], mut route: Route, routes: &mut Vec<Route>) -> &'a [String] {
    while let [first, rest @ ..] = tokens {
        tokens = rest;
        match first.as_str() {
            "{" => {
                while tokens[0] != "}" {
                    tokens = read_tree(tokens, route.clone(), routes);
                    let end = tokens.iter().position(|token| token == "," || token == "}").unwrap();
                    tokens = &tokens[end + usize::from(tokens[end] == ",")..];
                }
                return &tokens[1..];
            }
            "crate" => route.clear(),
            "super" => _ = route.pop(),
            "self" => {}
            name => route.push(name.into()),
        }
        match tokens {
            [separator, rest @ ..] if separator == "/" => tokens = rest,
            _ => break,
        }
    }
    routes.push(route);
    tokens
}

fn read_module(file: &Path, name: &Route) -> Module {
    let tokens = tokens(&fs::read_to_string(file).unwrap());
    let mut routes = Vec::new();
    // For each open brace, the module that the code inside it is in.
    let mut scopes = vec![name.clone()];
    let mut left = tokens.as_slice();
    while let [first, second, third, ..] = left {
        let scope = scopes.last().unwrap().clone();
        left = match (first.as_str(), second.as_str(), third.as_str()) {
            ("use", ..) => read_tree(&left[1..], scope, &mut routes),
            ("crate" | "super", "/", _) => read_tree(left, scope, &mut routes),
            // A visibility imports nothing.
            ("in", "crate", _) => &left[2..],
            ("mod", inner, "{") => {
                scopes.push([scope, vec![inner.into()]].concat());
                &left[3..]
            }
            ("{", ..) => {
                scopes.push(scope);
                &left[1..]
            }
            // A brace in a literal may have no partner.
            ("}", ..) if scopes.len() > 1 => {
                scopes.pop();
                &left[1..]
            }
            _ => &left[1..],
        };
    }
    Module { is_folder: file.ends_with("mod.rs") || file.ends_with("lib.rs"), routes }
}

fn read_folder(folder: &Path, name: &Route, modules: &mut Crate) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let child = [name.as_slice(), &[stem.into()]].concat();
        match stem {
            _ if path.is_dir() => read_folder(&path, &child, modules),
            "mod" | "lib" => _ = modules.insert(name.clone(), read_module(&path, name)),
            _ => _ = modules.insert(child.clone(), read_module(&path, &child)),
        }
    }
}

/// The last module on a route. A name from another crate stays in the module that imports it.
fn last_module<'a>(modules: &Crate, route: &'a [String]) -> &'a [String] {
    let depth = (0..=route.len()).rfind(|depth| modules.contains_key(&route[..*depth])).unwrap();
    &route[..depth]
}

/// The module that a route leads to, through any re-exports by name.
fn home(modules: &Crate, route: &[String]) -> Route {
    let module = last_module(modules, route);
    let item = route.get(module.len());
    let re_exports = |import: &&Route| import.last() == item && last_module(modules, import) != module;
    match modules[module].routes.iter().find(re_exports) {
        Some(import) if item.is_some() => home(modules, import),
        _ => module.into(),
    }
}

/// For each entry of a folder, the other entries that it imports from.
fn imports_within(modules: &Crate, folder: &Route) -> BTreeMap<String, BTreeSet<String>> {
    let entry_of = |route: &Route| route.strip_prefix(folder.as_slice())?.first().cloned();
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (name, module) in modules {
        let Some(from) = entry_of(name) else { continue };
        let used = module.routes.iter().filter_map(|route| entry_of(&home(modules, route)));
        imports.entry(from.clone()).or_default().extend(used.filter(|to| *to != from));
    }
    imports
}

/// Extends `way` until it comes back to its start, and says whether it does.
fn closes(
    imports: &BTreeMap<String, BTreeSet<String>>,
    way: &mut Vec<String>,
    seen: &mut BTreeSet<String>,
) -> bool {
    for next in &imports[way.last().unwrap()] {
        way.push(next.clone());
        if *next == way[0] || (seen.insert(next.clone()) && closes(imports, way, seen)) {
            return true;
        }
        way.pop();
    }
    false
}

/// A cycle through each folder that is in one. Files of one folder may refer to each other, as recursion
/// needs.
fn cycles(modules: &Crate) -> Vec<String> {
    let mut cycles = Vec::new();
    for (name, _) in modules.iter().filter(|(_, module)| module.is_folder) {
        let Some((folder, parent)) = name.split_last() else { continue };
        let mut way = vec![folder.clone()];
        if parent != KNOT && closes(&imports_within(modules, &parent.into()), &mut way, &mut BTreeSet::new())
        {
            cycles.push(format!("in `{}`: {}", parent.join("/"), way.join(" -> ")));
        }
    }
    cycles
}

fn read_crate(package: &str) -> Crate {
    let mut modules = Crate::new();
    read_folder(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src"),
        &Route::new(),
        &mut modules,
    );
    modules
}

#[test]
fn no_folder_is_in_a_cycle() {
    for package in ["rig-core", "rig-derive"] {
        let cycles = cycles(&read_crate(package));
        assert!(cycles.is_empty(), "{package} has cycles of imports:\n{}", cycles.join("\n"));
    }
}

/// The root re-exports the whole runtime with a glob, which would hide where a name comes from.
#[test]
fn nothing_is_imported_through_the_root() {
    let modules = read_crate("rig-core");
    for (name, module) in modules.iter().filter(|(name, _)| !name.is_empty()) {
        for route in &module.routes {
            // An exported macro has no other path.
            let is_macro = route.last().is_some_and(|item| item.starts_with("__"));
            let is_direct = route.is_empty() || !home(&modules, route).is_empty();
            assert!(is_direct || is_macro, "`{}` imports `crate::{}`", name.join("/"), route.join("::"));
        }
    }
}

#[test]
fn an_upward_import_is_found_behind_a_re_export() {
    let mut modules = read_crate("rig-core");
    let route = |text: &str| text.split('/').map(String::from).collect::<Route>();
    modules.get_mut(&route("runtime/bits/frame")).unwrap().routes.push(route("runtime/Layout"));
    assert!(cycles(&modules).contains(&"in `runtime`: bits -> layout -> bits".into()));
}
