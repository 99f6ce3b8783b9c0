//! Finds and reads the vectors.

use std::{collections::HashMap, fs, path::PathBuf};

pub type Row = HashMap<String, String>;

/// The rows of a file of tab-separated values with a header.
pub fn rows(file: &str, least: usize) -> Vec<Row> {
    let path = path(file);
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from).collect::<Vec<_>>());
    let header = lines.next().unwrap_or_default();
    let rows: Vec<Row> = lines
        .inspect(|cells| assert_eq!(cells.len(), header.len(), "{file}: {cells:?}"))
        .map(|cells| header.iter().cloned().zip(cells).collect())
        .collect();
    assert!(rows.len() >= least, "{file} has {} rows, and needs {least}", rows.len());
    rows
}

fn path(file: &str) -> PathBuf {
    let folder =
        std::env::var_os("RIG_REP_VECTORS").expect("RIG_REP_VECTORS must name the folder of vectors");
    PathBuf::from(folder).join(file)
}

/// The names and bytes of a folder's files, in order.
pub fn files(folder: &str, least: usize) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(path(folder)).unwrap_or_else(|error| panic!("{folder}: {error}"));
    let read =
        |entry: fs::DirEntry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap());
    let mut files: Vec<_> = entries.map(|entry| read(entry.unwrap())).collect();
    assert!(files.len() >= least, "{folder} has {} files, and needs {least}", files.len());
    files.sort();
    files
}

/// A row made of our own values, where several share a cell as they do in the tables.
#[derive(Default)]
pub struct Cells(pub HashMap<&'static str, Vec<String>>);

impl Cells {
    pub fn add(&mut self, column: &'static str, value: impl ToString) {
        self.0.entry(column).or_default().push(value.to_string());
    }

    pub fn extend(&mut self, column: &'static str, values: impl IntoIterator<Item: ToString>) {
        values.into_iter().for_each(|value| self.add(column, value));
    }

    /// Compares every column, where `-` must be a value that we lack too.
    #[track_caller]
    pub fn agree(&self, row: &Row) {
        assert!(self.0.keys().all(|column| row.contains_key(*column)), "{:?}", self.0.keys());
        for (column, theirs) in row {
            let ours = self.0.get(&**column).map_or("-".into(), |values| values.join(","));
            assert_eq!(ours, *theirs, "{column} of {} {:?}", row["file"], row.get("frame.number"));
        }
    }
}
