//! Measures substep against its targets for speed and memory: `cargo bench`,
//! or `cargo bench -- WORD` for some rows.
//!
//! Each ratio's two sides are measured in turn in this one run, and do the same work.
//! A figure is the median of several rounds, with the least and the greatest in brackets.
//! Rows that need `python3`, `racket` or `mit-scheme` say so if it is missing.

mod measure;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use measure::{Rounds, key_to_screen, processor_time, timed, times, times_by};

const SUBSTEP: &str = env!("CARGO_BIN_EXE_substep");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Set when this program runs itself in order to measure a whole process.
const ROLE: &str = "SUBSTEP_BENCH_ROLE";
/// Names an earlier build of substep, to compare `trace` with.
const BASELINE: &str = "SUBSTEP_BASELINE";
const PYTHON_FIB: &str = "def fib(n):\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\nprint(fib(30))";

type Section = fn(&Bench);

struct Bench {
    scratch: tempfile::TempDir,
}

fn main() -> ExitCode {
    if let Ok(role) = std::env::var(ROLE) {
        return play(&role);
    }
    let bench = Bench { scratch: tempfile::tempdir().expect("there is a temporary folder") };
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let sections: [(&str, Section); 10] = [
        ("programs", Bench::programs),
        ("classic", Bench::classic),
        ("fib", Bench::fib),
        ("mutation", Bench::mutation),
        ("baseline", Bench::baseline),
        ("trace", Bench::trace),
        ("start", Bench::start),
        ("seek", Bench::seek),
        ("memory", Bench::memory),
        ("scaling", Bench::scaling),
    ];
    for (name, section) in sections.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        println!("\n{name}");
        section(&bench);
    }
    ExitCode::SUCCESS
}

/// Runs a program in this process, and prints the most memory that the process held.
fn play(role: &str) -> ExitCode {
    let status = match role {
        "command" => substep::run_command_line(),
        path => {
            let mut trace = load(Path::new(path)).trace();
            trace.seek(u64::MAX);
            std::mem::forget(trace);
            ExitCode::SUCCESS
        }
    };
    let facts = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    eprintln!("{}", facts.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or_default());
    status
}

fn load(path: &Path) -> substep::Program {
    substep::Program::from_bytes(&path.to_string_lossy(), &std::fs::read(path).expect("it was written"))
        .expect("it parses")
}

fn command(program: impl AsRef<std::ffi::OsStr>, arguments: &[&str], file: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).arg(file).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

fn run(file: &Path) -> Command {
    command(SUBSTEP, &["run"], file)
}

fn in_role(role: &std::ffi::OsStr, file: &Path) -> Command {
    let mut command = command(std::env::current_exe().expect("this program has a path"), &["run"], file);
    command.env(ROLE, role);
    command
}

/// The JSON that `command` prints.
fn report(mut command: Command) -> serde_json::Value {
    let output = command.stdout(Stdio::piped()).output().map(|output| output.stdout).unwrap_or_default();
    serde_json::from_slice(&output).unwrap_or_default()
}

fn steps(file: &Path) -> f64 {
    report(command(SUBSTEP, &["run", "--format", "json"], file))["steps"].as_f64().unwrap_or(f64::NAN)
}

fn row(what: &str, measured: String, target: &str) {
    println!("  {what:<52} {measured:<44} {target}");
}

impl Bench {
    fn file(&self, text: &str) -> PathBuf {
        let (_, path) = tempfile::Builder::new()
            .suffix(".rkt")
            .tempfile_in(&self.scratch)
            .and_then(|file| Ok(file.keep()?))
            .expect("the folder can be written");
        std::fs::write(&path, text).expect("the file can be written");
        path
    }

    /// One of `programs/`, with another last line.
    fn program(&self, name: &str, last_line: &str) -> PathBuf {
        let text = std::fs::read_to_string(format!("{ROOT}/benches/programs/{name}.rkt"))
            .expect("the program is there");
        self.file(&format!(
            "{}\n{last_line}\n",
            text.trim_end().rsplit_once('\n').map_or("", |(start, _)| start)
        ))
    }

    fn programs(&self) {
        for (name, last_line) in [
            ("fib", "(fib 30)"),
            ("deep", "(sum 1000000)"),
            ("isort", "(length (isort (range 1500 0 -1)))"),
            ("local", "(loop 1000000 0)"),
            ("church", "(((times (church 1500) (church 1500)) add1) 0)"),
            ("queens", "(length (map describe (solutions 9)))"),
        ] {
            let file = self.program(name, last_line);
            let (Some([time]), steps) = (times(5, [run(&file)]), steps(&file)) else { continue };
            row(
                &format!("run {name}"),
                format!("{steps} steps in {time:.2} s, {:.0} million a second", steps / time.median() / 1e6),
                "",
            );
        }
    }

    fn classic(&self) {
        let folder = std::fs::read_dir(format!("{ROOT}/benches/classic")).expect("the folder is there");
        let mut files: Vec<PathBuf> = folder.flatten().map(|entry| entry.path()).collect();
        files.sort();
        let mut product = Rounds::of(5, |_| 1.0);
        for file in &files {
            let mut mit = command("mit-scheme", &["--quiet", "--load"], file);
            mit.args(["--eval", "(exit 0)"]).stdin(Stdio::null());
            let Some([ours, theirs]) = times_by(processor_time, 0, 5, [run(file), mit]) else { return };
            let ratio = ours.over(&theirs);
            row(
                &format!("{}, against MIT Scheme", file.file_stem().unwrap_or_default().display()),
                format!("{ratio:.2} times; {:.2} s and {:.2} s", ours.median(), theirs.median()),
                "at most 1.2",
            );
            product = product.with(&ratio, |product, ratio| product * ratio.powf(1.0 / files.len() as f64));
        }
        row("their geometric mean", format!("{product:.2} times"), "at most 0.5");
    }

    fn mutation(&self) {
        let pure = self.program("fib", "(fib 30)");
        for (what, name) in [("vector-set!", "vector"), ("hash-set!", "table")] {
            let file = self.program(name, "(fill 1000000)");
            let Some([own, other]) = times(7, [run(&file), run(&pure)]) else { continue };
            let share = steps(&pure) / steps(&file);
            let ratio = own.with(&other, |own, other| own / other * share);
            row(
                &format!("a step of a loop of {what}, against one of fib"),
                format!("{ratio:.1} times"),
                "at most 3",
            );
        }
        let table = self.program("table", "(fill -1)");
        let list = self.file("#lang racket\n(define (grow n all) (grow (+ n 1) (cons n all)))\n(grow 0 '())");
        if let Some([table, list]) = times_by(|work| timed(work), 3, 3, [run(&table), run(&list)]) {
            row(
                "an endless table's message, against an endless list's",
                format!("{:.1} times; {:.1} s and {:.1} s", table.over(&list), table.median(), list.median()),
                "at most 2",
            );
        }
    }

    fn baseline(&self) {
        let Some(earlier) = std::env::var_os(BASELINE) else {
            return println!("  not measured: {BASELINE} names no earlier build");
        };
        for (name, last_line) in
            [("fib", "(fib 20)"), ("deep", "(sum 2000)"), ("isort", "(isort (range 60 0 -1))")]
        {
            for format in ["text", "jsonl"] {
                let (file, options) =
                    (self.program(name, last_line), ["trace", "--max-steps", "1000000", "--format", format]);
                let both = [command(SUBSTEP, &options, &file), command(&earlier, &options, &file)];
                let Some([own, other]) = times(5, both) else { continue };
                row(
                    &format!("trace of {last_line} as {format}"),
                    format!(
                        "{:.1} times faster; {:.0} steps a second",
                        other.over(&own),
                        steps(&file) / own.median()
                    ),
                    "at least 5",
                );
            }
        }
    }

    fn fib(&self) {
        let file = self.program("fib", "(fib 30)");
        let script = self.file(PYTHON_FIB);
        let own_python = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
        // A version manager's shim would add its own start to Python's time.
        let python = own_python
            .map_or("python3".into(), |output| String::from_utf8_lossy(&output.stdout).trim().to_owned());
        if let Some([ours, theirs]) = times(7, [run(&file), command(python, &[], &script)]) {
            row(
                "run (fib 30), against CPython",
                format!(
                    "{:.1} times; {:.2} s and {:.2} s",
                    ours.over(&theirs),
                    ours.median(),
                    theirs.median()
                ),
                "at most 2.5",
            );
        }
        if let Some([plain, kept]) =
            times(7, [in_role("command".as_ref(), &file), in_role(file.as_os_str(), &file)])
        {
            row(
                "the same keeping history, against run",
                format!("{:.2} times", kept.over(&plain)),
                "at most 1.2",
            );
        }
    }

    /// Both write each step's two sides as JSON, and the time of a program with no steps is taken off both.
    fn trace(&self) {
        let oracle = format!("{ROOT}/tools/drracket.rkt");
        for (name, last_line) in [("fib", "(fib 10)"), ("deep", "(sum 80)")] {
            let (file, idle) = (self.program(name, last_line), self.program(name, "1"));
            let ours = |file| command(SUBSTEP, &["trace", "--format", "jsonl"], file);
            let theirs = |file| command("racket", &[&oracle, "steps"], file);
            let Some([own, own_start, other, other_start]) =
                times(5, [ours(&file), ours(&idle), theirs(&file), theirs(&idle)])
            else {
                continue;
            };
            let (count, their_steps) =
                (steps(&file), report(theirs(&file))["steps"].as_array().map(Vec::len));
            if their_steps != Some(count as usize) {
                println!("  not measured: substep took {count} steps, and DrRacket {their_steps:?}");
                continue;
            }
            let [own, other] = [(own, own_start), (other, other_start)]
                .map(|(all, start)| all.with(&start, |all, start| all - start));
            row(
                &format!("trace of {last_line}, against DrRacket"),
                format!(
                    "{} times; {:.0} and {:.0} steps a second",
                    other.over(&own),
                    count / own.median(),
                    count / other.median()
                ),
                "at least 1000",
            );
        }
    }

    fn start(&self) {
        let file = self.file("#lang htdp/bsl\n(+ 1 2)\n");
        if let Some([ours, theirs]) = times(7, [run(&file), command("racket", &[], &file)]) {
            row(
                "the whole process on (+ 1 2), against racket",
                format!("{} times faster; {:.1} ms", theirs.over(&ours), ours.median() * 1e3),
                "at least 100",
            );
        }
    }

    fn seek(&self) {
        const RECORDED: u64 = 100_000_000;
        let mut trace = load(&self.program("fib", "(fib 35)")).trace();
        let forward = timed(|| drop(trace.seek(RECORDED))) / RECORDED as f64;
        let in_steps = |times: Rounds| {
            format!("{} forward steps", Rounds::of(times.0.len(), |round| times.0[round] / forward))
        };
        let (mut jumps, mut backs) = (vec![0f64; 5], vec![0f64; 5]);
        for index in 0..1000 {
            let (place, round) = ((index as u64 + 1) * 0x9e37_79b9 % RECORDED + 2, index / 200);
            jumps[round] = jumps[round].max(timed(|| drop(trace.seek(place))));
            backs[round] = backs[round].max(timed(|| drop(trace.seek(place - 1))));
        }
        row("the slowest of 200 jumps in 100 million steps", in_steps(Rounds(jumps)), "under 500000");
        row("the slowest step back after them", in_steps(Rounds(backs)), "under 500000");
        match key_to_screen(&self.program("deep", "(sum 1000000)"), 4_000_000) {
            Some(time) => {
                row("from a key to the screen at a depth of a million", in_steps(time), "under 500000")
            }
            None => println!("  not measured: the interface did not show the step"),
        }
    }

    fn memory(&self) {
        for (what, name, last_line, target) in [
            ("(loop 5000000 0)", "local", "(loop 5000000 0)", "under 100 MB"),
            ("(sum 1000000)", "deep", "(sum 1000000)", "under 400 MB"),
            (
                "a list of five million, by build-list",
                "table",
                "(length (build-list 5000000 add1))",
                "under 600 MB",
            ),
            ("ten million set!s", "assign", "(count-to 10000000)", "under 100 MB"),
            ("a million cycles built and dropped", "cycles", "(churn 1000000)", "under 100 MB"),
        ] {
            let file = self.program(name, last_line);
            let megabytes = |role: &std::ffi::OsStr| {
                let report =
                    in_role(role, &file).stderr(Stdio::piped()).output().expect("this program runs").stderr;
                String::from_utf8_lossy(&report)
                    .split_whitespace()
                    .next()
                    .and_then(|kilobytes| kilobytes.parse::<f64>().ok())
                    .map_or(f64::NAN, |kilobytes| kilobytes / 1024.0)
            };
            row(
                what,
                format!(
                    "{} MB, and {} MB with history",
                    Rounds::of(3, |_| megabytes("command".as_ref())),
                    Rounds::of(3, |_| megabytes(file.as_os_str()))
                ),
                target,
            );
        }
    }

    fn scaling(&self) {
        let definitions = |count: usize| {
            (0..count)
                .map(|index| {
                    format!("(define (f{index} x) (+ x {index}))\n(check-expect (f{index} 0) {index})\n")
                })
                .collect::<String>()
        };
        let pairs = [
            ("steps", [300_000, 3_000_000].map(|count| self.program("local", &format!("(loop {count} 0)")))),
            ("depth", [200_000, 2_000_000].map(|count| self.program("deep", &format!("(sum {count})")))),
            (
                "list length",
                [100_000, 1_000_000].map(|count| {
                    self.file(&format!("(foldl + 0 (map add1 (filter even? (range 0 {count} 1))))"))
                }),
            ),
            ("source size", [5_000, 50_000].map(|count| self.file(&definitions(count)))),
        ];
        for (what, files) in pairs {
            if let Some([small, large]) = times(5, files.each_ref().map(|file| run(file))) {
                row(
                    &format!("ten times the {what}"),
                    format!(
                        "{:.1} times; {:.3} s and {:.3} s",
                        large.over(&small),
                        small.median(),
                        large.median()
                    ),
                    "at most 13",
                );
            }
        }
    }
}
