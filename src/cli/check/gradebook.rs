//! A class's marks as a table, as CSV or as JSON Lines.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::practice::{Exercise, Mark, Verdict};
use crate::source::printable;

const COLUMNS: [&str; 6] = ["file", "verdict", "right_steps", "steps", "line", "message"];
const LONGEST_MESSAGE: usize = 200;
/// A longer name moves the rest of its own row, and of no other.
const WIDEST_NAME: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For the terminal, with the step that most papers got wrong
    Table,
    /// For a spreadsheet
    Csv,
    /// One line for each paper
    Json,
}

pub struct Gradebook<'a> {
    exercise: &'a Exercise,
    papers: &'a [PathBuf],
    format: Format,
    name_width: usize,
    verdicts: Vec<Verdict>,
    /// The CSV's rows. How it starts depends on them all.
    rows: String,
    /// How many papers first went wrong at each step.
    wrong_steps: BTreeMap<usize, usize>,
}

/// A mark, as one paper's process hands it over.
pub fn encode(mark: &Mark) -> Value {
    json!([mark.verdict.name(), mark.right_steps, mark.wrong_step, mark.line, mark.message])
}

pub fn decode(bytes: &[u8]) -> Option<Mark> {
    let (verdict, right_steps, wrong_step, line, message): (String, _, _, _, _) =
        serde_json::from_slice(bytes).ok()?;
    let verdict = Verdict::ALL.into_iter().find(|own| own.name() == verdict)?;
    Some(Mark { verdict, right_steps, wrong_step, line, message })
}

fn on_one_line(text: &str) -> String {
    printable(text).replace('\n', "␊")
}

/// A spreadsheet takes a cell that starts with `'` for text, whatever follows.
fn cell(value: &Value) -> String {
    let Value::String(text) = value else {
        return value.as_u64().map_or(String::new(), |number| number.to_string());
    };
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    // In some countries a `;` ends a cell, and quotes are honoured only at the start of one.
    let text = on_one_line(text).replace(';', ";'").replace(";' ", "; ");
    let text = if is_formula { format!("'{text}") } else { text };
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

impl<'a> Gradebook<'a> {
    pub fn new(exercise: &'a Exercise, papers: &'a [PathBuf], format: Format) -> Gradebook<'a> {
        let widths = papers.iter().map(|paper| on_one_line(&paper.to_string_lossy()).width());
        let name_width =
            widths.filter(|width| *width <= WIDEST_NAME).max().unwrap_or(0).max(COLUMNS[0].len());
        let (verdicts, rows, wrong_steps) = Default::default();
        Gradebook { exercise, papers, format, name_width, verdicts, rows, wrong_steps }
    }

    fn table_row(
        &self,
        [name, verdict, steps, line, message]: [&str; 5],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let padding = self.name_width.saturating_sub(name.width());
        let width = 2 * self.exercise.steps().to_string().len() + " of ".len();
        writeln!(
            out,
            "{}",
            format!("{name}{:padding$}  {verdict:<10}  {steps:>width$}  {line:>4}  {message}", "").trim_end()
        )
    }

    pub fn begin(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Table => self.table_row(["file", "verdict", "steps", "line", "message"], out),
            Format::Csv | Format::Json => Ok(()),
        }
    }

    pub fn add(&mut self, paper: &Path, mark: &Mark, out: &mut dyn Write) -> io::Result<()> {
        self.verdicts.push(mark.verdict);
        mark.wrong_step.into_iter().for_each(|step| *self.wrong_steps.entry(step).or_default() += 1);
        let (name, verdict, steps) = (paper.to_string_lossy(), mark.verdict.name(), self.exercise.steps());
        let message: String =
            mark.message.lines().next().unwrap_or_default().chars().take(LONGEST_MESSAGE).collect();
        let values = [
            json!(name),
            json!(verdict),
            json!(mark.right_steps),
            json!(steps),
            json!(mark.line),
            json!(message),
        ];
        match self.format {
            Format::Table => {
                let (steps, line) = (format!("{} of {steps}", mark.right_steps), cell(&json!(mark.line)));
                self.table_row([&on_one_line(&name), verdict, &steps, &line, &on_one_line(&message)], out)
            }
            Format::Csv => {
                self.rows.extend([&values.each_ref().map(cell).join(","), "\r\n"]);
                Ok(())
            }
            Format::Json => writeln!(out, "{}", Value::from_iter(COLUMNS.into_iter().zip(values))),
        }
    }

    pub fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Table => self.sum_up(out),
            Format::Csv => {
                // Without this mark, Excel takes the file for the computer's own encoding.
                let mark = if self.rows.is_ascii() { "" } else { "\u{feff}" };
                write!(out, "{mark}{}\r\n{}", COLUMNS.join(","), self.rows)
            }
            Format::Json => Ok(()),
        }
    }

    fn sum_up(&self, out: &mut dyn Write) -> io::Result<()> {
        let count = |verdict| self.verdicts.iter().filter(|own| **own == verdict).count();
        let counts = Verdict::ALL.into_iter().filter(|verdict| count(*verdict) > 0);
        let counts: Vec<String> =
            counts.map(|verdict| format!("{} {}", count(verdict), verdict.name())).collect();
        writeln!(out, "\n{}.", counts.join(", "))?;
        let worst = self.wrong_steps.iter().max_by_key(|(step, papers)| (**papers, Reverse(**step)));
        let Some((step, papers)) = worst.filter(|_| self.papers.len() > 1) else { return Ok(()) };
        writeln!(out, "Most often wrong: step {step}, in {papers} of {} papers.", self.papers.len())?;
        self.exercise.sentence(*step).map_or(Ok(()), |sentence| writeln!(out, "{}", on_one_line(&sentence)))
    }

    pub fn is_all_right(&self) -> bool {
        self.verdicts.iter().all(|verdict| *verdict == Verdict::Right)
    }
}
