//! Runs an example as a user does.

use std::io::Write;
use std::process::{Command, Stdio};

pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

pub fn run(example: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--features", "explain_by_hand,thin,wire", "--example", example, "--"])
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code(), out, err }
}

impl Run {
    #[track_caller]
    pub fn prints(&self, parts: &[&str]) {
        assert_eq!(self.code, Some(0), "{}", self.err);
        assert!(parts.iter().all(|part| self.out.contains(part)), "wanted {parts:#?} in:\n{}", self.out);
    }

    #[track_caller]
    pub fn fails(&self, parts: &[&str]) {
        assert_eq!(self.code, Some(1), "{}", self.err);
        assert!(parts.iter().all(|part| self.err.contains(part)), "wanted {parts:#?} in:\n{}", self.err);
    }
}

pub fn file(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}
