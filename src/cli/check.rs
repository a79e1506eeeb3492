//! `substep check`: marks calculations that were written by hand.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::Args;

use super::options::Options;
use super::status::{Failure, Status};
use crate::export::{TRACE_BUDGET, so_many_steps};
use crate::host::Computer;
use crate::language::Language;
use crate::practice::{CalculationFile, Grade, Marked, Marker, Progress, Skips, Standard, language_of};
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

`=*` stands for any number of steps, and a last line `=* ...` for the rest.";

#[derive(Args)]
pub struct Arguments {
    /// The text file with the calculations; `-` is standard input
    calculation: PathBuf,
    /// The program that they are about [default: the definitions in CALCULATION, or a .rkt or .scm file
    /// of the same name]
    program: Option<PathBuf>,
    /// Show what each wrong step should have been
    #[arg(long)]
    answers: bool,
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
    let (source, mut settings) = (Computer.open_source(&arguments.calculation)?, options.settings()?);
    let (colour, mut sources) = (options.colour(&io::stdout()), Sources::default());
    sources.add(source.clone());
    let mut out = io::stdout().lock();
    let read = |program: Option<&Source>| {
        let language = language(&source, program, &settings).set_up(program.unwrap_or(&source).preferences());
        CalculationFile::read(source.clone(), language.dialect.reading)
    };
    let is_self_sufficient = || read(None).is_ok_and(|file| file.has_definitions());
    let path = arguments
        .program
        .clone()
        .or_else(|| namesake(&arguments.calculation).filter(|_| !is_self_sufficient()));
    let program = path.as_deref().map(|path| Computer.open_source(path)).transpose()?;
    let file = match read(program.as_ref()) {
        Ok(file) => file,
        Err(error) => {
            writeln!(out, "{}", error.render(&sources, colour))?;
            return Ok(if error.cause == Cause::Limit { Status::Limit } else { Status::Mistake });
        }
    };
    settings.language = Some(language(&source, program.as_ref(), &settings));
    settings.idle_steps = IdleSteps::Kept;
    let lacks_program = program.is_none() && !file.has_definitions();
    let marker = Marker {
        file: &file,
        program,
        settings,
        host: Rc::new(Computer),
        feed: options.feed(Keyboard::Absent),
        standard: Standard {
            skips: Skips::WhereSigned,
            longest_leap: options.max_steps.unwrap_or(USUAL_LONGEST_LEAP),
            abridging: TRACE_BUDGET,
        },
    };
    let marks = marker.mark(colour);
    if marks.is_empty() {
        let name = source.name();
        return Err(Failure::usage(format!(
            "{name} has no calculation: write each step on a line that starts with `==`"
        )));
    }
    let report = Report { sources, colour, shows_answers: arguments.answers, lacks_program };
    let statuses: Vec<Status> =
        marks.iter().map(|marked| report.write(marked, &mut out)).collect::<io::Result<_>>()?;
    if marks.len() > 1 {
        let right = statuses.iter().filter(|status| **status == Status::Success).count();
        writeln!(out, "{right} of {} calculations right.", marks.len())?;
    }
    Ok(statuses.into_iter().max().unwrap_or(Status::Success))
}

struct Report {
    sources: Sources,
    colour: Colour,
    shows_answers: bool,
    lacks_program: bool,
}

impl Report {
    fn write(
        &self,
        Marked { start, progress: Progress { rows: right_steps, skipped, .. }, grade }: &Marked,
        out: &mut dyn Write,
    ) -> io::Result<Status> {
        let source = self.sources.get(start.file);
        let words = source.text()[start.start as usize..start.end as usize].split_whitespace();
        let mut term = words.filter(|word| !word.starts_with('^')).collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = term.char_indices().nth(LONGEST_QUOTED) {
            term.replace_range(end.., "…");
        }
        let mut steps = so_many_steps(*right_steps as u64);
        steps.extend((*skipped > 0).then(|| format!(" ({skipped} skipped)")));
        let shown = |diagnostic: Diagnostic| Some(diagnostic.render(&self.sources, self.colour));
        let (status, verdict, details) = match grade {
            Grade::Right => (Status::Success, format!("right, {steps}"), None),
            Grade::RestLeftOut => (Status::Success, format!("right, {steps}, with the rest skipped"), None),
            Grade::Unfinished(place) => {
                let error = Diagnostic::new("this is not a value yet", *place)
                    .with_hint("go on, or end with `=* ...` to leave the rest out");
                (Status::Mistake, format!("right for {steps}, but unfinished"), shown(error))
            }
            Grade::Wrong { place, hint, answer } => {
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
