//! Writes a module for each member of the family.
//!
//! `DISPATCH_ONLY` keeps those whose names hold one of its words.

mod by_hand;
mod declaration;
mod family;
mod layout;
mod member;
mod work;

use member::Member;
use std::path::Path;
use std::{env, fs};

fn module(member: &Member) -> String {
    let layout = member.layout();
    let name = &member.name;
    let declaration = declaration::declaration(member, &layout);
    let matches = declaration::matches(member);
    let by_hand = by_hand::functions(member, &layout);
    let draws: Vec<_> = layout.arms.iter().map(|arm| (arm.lowest, arm.drawn)).collect();
    let is_small = member.is_small();
    let has_codes = layout.key.is_none();

    let mut files = vec!["matches"];
    files.extend(member.has_word().then_some("word_matches"));
    files.extend(is_small.then_some("moves"));
    files.extend((is_small && member.has_word()).then_some("word_moves"));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/ways");
    let mut modules = String::new();
    for file in ["input"].iter().chain(&files) {
        modules += &format!("#[path = {:?}] mod {file};\n", folder.join(file).with_extension("rs"));
    }
    let files = files.join("::measure, ");

    format!(
        "mod {name} {{
            use rig_rep::{{OneNan, int::*, prelude::*}};

            {declaration}
            {matches}
            {by_hand}
            {modules}

            pub const MEMBER: crate::Member = crate::Member {{
                name: {name:?},
                has_codes: {has_codes},
                draws: &{draws:?},
                ways: &[{files}::measure],
            }};
        }}\n"
    )
}

fn main() {
    println!("cargo::rerun-if-changed=generator");
    println!("cargo::rerun-if-env-changed=DISPATCH_ONLY");
    let only = env::var("DISPATCH_ONLY").unwrap_or_default();
    let mut members = family::members();
    members.retain(|member| only.split(' ').any(|word| member.name.contains(word)));

    let modules: String = members.iter().map(module).collect();
    let list: String = members.iter().map(|member| format!("{}::MEMBER, ", member.name)).collect();
    let code = format!("{modules}pub const MEMBERS: &[crate::Member] = &[{list}];\n");
    let folder = env::var("OUT_DIR").expect("Cargo names a folder for the output");
    fs::write(Path::new(&folder).join("family.rs"), code).expect("that folder is writable");
}
