//! What a piece of work costs: time, or instructions as callgrind counts them.

use std::cell::Cell;
use std::hint::black_box;
use std::process::{self, Command, ExitCode};
use std::time::Instant;
use std::{env, fs};

/// Tells the process under callgrind the path that its dumps start with.
const DUMPS: &str = "RIG_REP_BENCH_DUMPS";

pub enum Meter {
    Clock,
    Callgrind { prefix: String, dumps: Cell<usize> },
}

impl Meter {
    /// The meter of a process that [`rerun_under_callgrind`] started.
    fn under_callgrind() -> Option<Self> {
        Some(Self::Callgrind { prefix: env::var(DUMPS).ok()?, dumps: Cell::new(0) })
    }

    pub fn unit(&self) -> &'static str {
        match self {
            Self::Clock => "nanoseconds",
            Self::Callgrind { .. } => "instructions",
        }
    }

    /// Whether one measurement is as good as many.
    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Callgrind { .. })
    }

    /// The cost of `work` for each of its `elements`.
    pub fn measure<R>(&self, elements: usize, mut work: impl FnMut() -> R) -> f64 {
        self.total(&mut || drop(black_box(work()))) / elements as f64
    }

    fn total(&self, work: &mut dyn FnMut()) -> f64 {
        let start = Instant::now();
        measured(work);
        let Self::Callgrind { prefix, dumps } = self else { return start.elapsed().as_nanos() as f64 };
        dumps.set(dumps.get() + 1);
        let dump = fs::read_to_string(format!("{prefix}.{}", dumps.get())).expect("callgrind wrote a dump");
        let total = dump.lines().find_map(|line| line.strip_prefix("totals:")?.trim().parse().ok());
        total.expect("a dump ends with its total")
    }
}

/// Callgrind counts inside this function alone, and writes a dump each time it returns.
#[inline(never)]
fn measured(work: &mut dyn FnMut()) {
    black_box(work)();
    // Keeps the call above from becoming a jump.
    black_box(());
}

/// Does `work` with the clock, or runs the program again with its `args` to count `instructions`.
pub fn with_meter(
    instructions: bool,
    args: &[String],
    work: impl FnOnce(&Meter),
) -> Result<ExitCode, String> {
    if cfg!(debug_assertions) {
        return Err("figures from a debug build mean nothing: add `--release`".into());
    }
    match Meter::under_callgrind() {
        Some(meter) => work(&meter),
        None if instructions => return rerun_under_callgrind(args),
        None => work(&Meter::Clock),
    }
    Ok(ExitCode::SUCCESS)
}

fn rerun_under_callgrind(args: &[String]) -> Result<ExitCode, String> {
    let program = env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?;
    let folder = env::temp_dir().join(format!("rig-rep-bench-{}", process::id()));
    fs::create_dir(&folder).map_err(|error| format!("cannot create {}: {error}", folder.display()))?;
    let prefix = folder.join("dump");
    let function = std::any::type_name_of_val(&measured);
    let status = Command::new("valgrind")
        .args(["--tool=callgrind", "--quiet"])
        .args([format!("--toggle-collect={function}"), format!("--dump-after={function}")])
        .arg(format!("--callgrind-out-file={}", prefix.display()))
        .arg(program)
        .args(args)
        .env(DUMPS, &prefix)
        .status();
    fs::remove_dir_all(&folder).map_err(|error| format!("cannot remove {}: {error}", folder.display()))?;
    let status = status.map_err(|error| format!("`--instructions` needs valgrind on the PATH: {error}"))?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
