//! Enough of the language server protocol to ask rust-analyzer about one file.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, fs};

pub const SOURCE: &str = include_str!("project.rs");

pub struct Client {
    server: Child,
    replies: BufReader<ChildStdout>,
    file: String,
    requests: u32,
}

/// The position of the `|` in a piece of the source, which occurs once.
pub fn position(marked: &str) -> Value {
    let text = marked.replace('|', "");
    assert_eq!(SOURCE.matches(&text).count(), 1, "{text}");
    let before = &SOURCE[..SOURCE.find(&text).unwrap() + marked.find('|').unwrap()];
    json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len() })
}

fn offset(position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    SOURCE.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
}

/// A crate that has the source and depends on the library.
fn write_project(project: &Path) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"project\"\nedition = \"2024\"\n\
         [dependencies]\nrig-rep.path = {root:?}\n"
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::write(project.join("src/lib.rs"), SOURCE).unwrap();
}

impl Client {
    /// Starts the server, and waits until it has loaded the project.
    pub fn start() -> Self {
        let tools = env::var("RIG_REP_ANALYZER")
            .expect("RIG_REP_ANALYZER is the folder of rust-analyzer and its toolchain");
        let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor");
        write_project(&project);
        let mut server = Command::new(format!("{tools}/rust-analyzer"))
            .current_dir(&project)
            .envs([("CARGO", format!("{tools}/cargo")), ("RUSTC", format!("{tools}/rustc"))])
            .env("PATH", format!("{tools}:{}", env::var("PATH").unwrap()))
            .env_remove("LD_LIBRARY_PATH")
            .env_remove("CARGO_TARGET_DIR")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let root = format!("file://{}", project.display());
        let mut client = Self { server, replies, file: format!("{root}/src/lib.rs"), requests: 0 };
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        client.request(
            "initialize",
            json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }),
        );
        client.send(json!({ "method": "initialized", "params": {} }));
        let status = client.wait_for(|message| message["params"]["quiescent"] == true);
        assert_ne!(status["params"]["health"], "error", "{status}");
        client
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let headers =
                self.replies.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
            let len = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok()).last();
            let mut body = vec![0; len.expect("the server has stopped")];
            self.replies.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        const CONTENT_MODIFIED: i32 = -32801;
        self.requests += 1;
        let id = self.requests;
        self.send(json!({ "id": id, "method": method, "params": params }));
        let mut reply = self.wait_for(|message| message["id"] == id && message["method"].is_null());
        if reply["error"]["code"] == CONTENT_MODIFIED {
            return self.request(method, params);
        }
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].take()
    }

    /// Asks about the file, with these further parameters.
    pub fn ask(&mut self, what: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.file });
        self.request(&format!("textDocument/{what}"), params)
    }

    pub fn ask_at(&mut self, what: &str, marked: &str) -> Value {
        self.ask(what, json!({ "position": position(marked) }))
    }

    /// The source after a rename.
    pub fn renamed(&mut self, marked: &str, name: &str) -> String {
        let reply = self.ask("rename", json!({ "position": position(marked), "newName": name }));
        let mut source = SOURCE.to_string();
        let edits = reply["documentChanges"][0]["edits"].as_array();
        for edit in edits.unwrap_or_else(|| panic!("{reply}")).iter().rev() {
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            source.replace_range(range, edit["newText"].as_str().unwrap());
        }
        source
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = (self.server.kill(), self.server.wait());
    }
}
