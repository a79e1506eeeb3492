//! `substep check`: marks calculations that were written by hand.

mod exercise;
mod gradebook;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::Args;

use self::gradebook::Format;
use super::options::Options;
use super::status::{Failure, Status};
use crate::export::{TRACE_BUDGET, so_many_steps};
use crate::host::Computer;
use crate::language::Language;
use crate::practice::{
    CalculationFile, Grade, Layout, Marked, Marker, Progress, Skips, Standard, as_typed, language_of,
    rules_of,
};
use crate::reduce::{Program, Settings};
use crate::runtime::{FileKind, Host, Keyboard};
use crate::source::{Cause, Colour, Diagnostic, FileId, Source, Sources, printable};
use crate::syntax::{IdleSteps, language_named_in};

const USUAL_LONGEST_LEAP: u64 = 1_000_000;
const LONGEST_QUOTED: usize = 48;
const ADVICE_TO_NAME_THE_PROGRAM: &str =
    "\nThis file defines nothing. Name its program too: substep check CALCULATION PROGRAM";

pub const EXPLANATION: &str = "\
A calculation is a term, and under it each step's result after `==`:

  (define (area r) (* 3 (sqr r)))

     (area 2)
  == (* 3 (sqr 2))
  == (* 3 4)
  == 12

`=*` stands for any number of steps, and a last line `=* ...` for the rest.

Examples:
  substep check work.txt hw3.rkt                                 Mark your own calculations
  substep check --exercise hw3.rkt papers/* --format csv         Mark a class's";

const NOTE_ON_BARE_EXPRESSIONS: &str =
    "These expressions have no `==` between them, so each was read as the step after the one above it.";

#[derive(Args)]
pub struct Arguments {
    /// The file with the calculations, and then the program that they are about [default: the definitions in
    /// CALCULATION, or a .rkt or .scm file of the same name]. With --exercise, any number of papers. `-` is
    /// standard input
    #[arg(value_name = "CALCULATION", required = true)]
    files: Vec<PathBuf>,
    /// Show what each wrong step should have been
    #[arg(long, conflicts_with = "exercise")]
    answers: bool,
    /// Mark each paper against this program's expression, or the one that -e gives
    #[arg(long, value_name = "PROGRAM")]
    exercise: Option<PathBuf>,
    /// Let a paper leave steps out
    #[arg(long, requires = "exercise")]
    allow_skips: bool,
    /// How to report the papers' marks
    #[arg(long, value_enum, default_value_t = Format::Table, requires = "exercise")]
    format: Format,
}

fn standard(skips: Skips, options: &Options) -> Standard {
    Standard { skips, longest_leap: options.max_steps.unwrap_or(USUAL_LONGEST_LEAP), abridging: TRACE_BUDGET }
}

/// The program that lies beside a calculation under the same name.
fn namesake(calculation: &Path) -> Option<PathBuf> {
    let mut paths = ["rkt", "scm"].into_iter().map(|ending| calculation.with_extension(ending));
    paths.find(|path| {
        path != calculation && Computer.look_at(path).is_some_and(|facts| facts.kind == FileKind::File)
    })
}

fn language(file: &Source, program: Option<&Source>, settings: &Settings) -> &'static Language {
    let named = |source| language_named_in(source, FileId::default()).ok().flatten();
    let chosen = |program: &Source| Program::load(program.clone(), settings, Rc::new(Computer)).language;
    let language = settings.language.or_else(|| language_of(file)).or_else(|| program.map(chosen));
    let language = language.or_else(|| named(file)).or(settings.usual_language);
    language.unwrap_or_else(|| Language::usual_for(file.name()))
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    match (&arguments.exercise, &arguments.files[..]) {
        (Some(program), _) => exercise::run(program, arguments, options),
        (None, [calculation]) => mark_one(calculation, None, arguments.answers, options),
        (None, [calculation, program]) => mark_one(calculation, Some(program), arguments.answers, options),
        _ => Err(Failure::usage(
            "check takes one calculation and its program; --exercise PROGRAM marks many papers",
        )),
    }
}

fn mark_one(
    path: &Path,
    program: Option<&Path>,
    shows_answers: bool,
    options: &Options,
) -> Result<Status, Failure> {
    let (source, mut settings) = (as_typed(&Computer.open_source(path)?), options.settings()?);
    let (colour, mut sources) = (options.colour(&io::stdout()), Sources::default());
    sources.add(source.clone());
    let mut out = io::stdout().lock();
    let style = |program: Option<&Source>| {
        language(&source, program, &settings).set_up(program.unwrap_or(&source).preferences()).dialect.reading
    };
    let is_self_sufficient = || CalculationFile::read(&source, style(None), Layout::Signed).has_definitions();
    let program = program.map(Path::to_owned).or_else(|| namesake(path).filter(|_| !is_self_sufficient()));
    let program = program.map(|path| Computer.open_source(&path)).transpose()?;
    let style = style(program.as_ref());
    settings.language = Some(language(&source, program.as_ref(), &settings));
    settings.rules = options.rules.or_else(|| rules_of(&source)).or(settings.rules);
    settings.idle_steps = IdleSteps::Kept;
    let mut found = None;
    for layout in Layout::ALL {
        let file = CalculationFile::read(&source, style, layout);
        if let Some(error) = &file.flaw {
            writeln!(out, "{}", error.render(&sources, colour))?;
            return Ok(status_of(error));
        }
        let marker = Marker {
            file: &file,
            program: program.clone(),
            settings: settings.clone(),
            host: Rc::new(Computer),
            feed: options.feed(Keyboard::Absent),
            standard: standard(Skips::WhereSigned, options),
        };
        let (marks, is_certain) = (marker.mark(colour), file.has_calculation());
        if is_certain || (found.is_none() && !marks.is_empty()) {
            found = Some((file, layout, marks));
        }
        if is_certain {
            break;
        }
    }
    let Some((file, layout, marks)) = found else {
        let is_swapped = program.is_some_and(|program| {
            CalculationFile::read(&as_typed(&program), style, Layout::Signed).has_calculation()
        });
        let advice = match is_swapped {
            true => "name the calculation first, and then the program",
            false => "write each step on a line that starts with `==`",
        };
        return Err(Failure::usage(format!("{} has no calculation: {advice}", source.name())));
    };
    let lacks_program = program.is_none() && !file.has_definitions();
    let report = Report { file, sources, colour, shows_answers, lacks_program };
    let statuses: Vec<Status> =
        marks.iter().map(|marked| report.write(marked, &mut out)).collect::<io::Result<_>>()?;
    if layout.is_bare() && statuses.iter().any(|status| *status != Status::Success) {
        writeln!(out, "{NOTE_ON_BARE_EXPRESSIONS}")?;
    }
    if marks.len() > 1 {
        let right = statuses.iter().filter(|status| **status == Status::Success).count();
        writeln!(out, "{right} of {} calculations right.", marks.len())?;
    }
    Ok(statuses.into_iter().max().unwrap_or(Status::Success))
}

fn status_of(error: &Diagnostic) -> Status {
    if error.cause == Cause::Limit { Status::Limit } else { Status::Mistake }
}

struct Report {
    file: CalculationFile,
    sources: Sources,
    colour: Colour,
    shows_answers: bool,
    lacks_program: bool,
}

impl Report {
    fn write(
        &self,
        Marked { start, progress: Progress { rows: right_steps, skipped, .. }, unsigned, grade }: &Marked,
        out: &mut dyn Write,
    ) -> io::Result<Status> {
        let source = self.sources.get(start.file);
        let mut term = self.file.quoted(*start);
        if let Some((end, _)) = term.char_indices().nth(LONGEST_QUOTED) {
            term.replace_range(end.., "…");
        }
        let mut steps = so_many_steps(*right_steps as u64);
        steps.extend((*skipped > 0).then(|| format!(" ({skipped} skipped)")));
        let shown = |diagnostic: Diagnostic| Some(diagnostic.render(&self.sources, self.colour));
        let (status, verdict, details) = match grade {
            Grade::Right => (Status::Success, format!("right, {steps}"), None),
            Grade::RestLeftOut => (Status::Success, format!("right, {steps}, with the rest skipped"), None),
            Grade::Unreadable(error) => {
                (status_of(error), format!("step {} cannot be read", right_steps + 1), shown(error.clone()))
            }
            Grade::Unfinished(place) => {
                let mut error = Diagnostic::new("this is not a value yet", *place)
                    .with_hint("go on, or end with `=* ...` to leave the rest out");
                error
                    .notes
                    .extend(unsigned.map(|next| {
                        (next, "this is not read as the next step, since it has no `==`".into())
                    }));
                (Status::Mistake, format!("right for {steps}, but unfinished"), shown(error))
            }
            Grade::Wrong { place, hint, answer, .. } => {
                let mut advice = hint.to_string();
                if self.shows_answers && !answer.is_empty() {
                    advice += &format!("\nThe step gives:\n{}", answer.join("\n"));
                }
                let error = Diagnostic::new(hint.name(), *place).with_hint(advice);
                (Status::Mistake, format!("step {} is wrong", right_steps + 1), shown(error))
            }
            Grade::TooLong(place) => {
                let error = Diagnostic::new("this term is not reached within the limit", *place)
                    .with_hint("--max-steps says how many steps one `=*` may stand for");
                (Status::Limit, format!("right for {steps}, and not marked further"), shown(error))
            }
            Grade::NotRun(error) => {
                let mut details =
                    error.clone().unwrap_or_else(|| "It takes no step: it is a value already.".into());
                if self.lacks_program && error.is_some() {
                    details += ADVICE_TO_NAME_THE_PROGRAM;
                }
                (Status::Mistake, "cannot be run".into(), Some(details))
            }
        };
        writeln!(out, "line {}: {}: {verdict}", source.position(start.start).line, printable(&term))?;
        details.map_or(Ok(()), |details| writeln!(out, "\n{}\n", details.trim_end()))?;
        Ok(status)
    }
}
