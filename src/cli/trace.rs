//! `substep trace`: a program's steps, written out.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{Args, ColorChoice, value_parser};

use super::filters::FilterArguments;
use super::options::Options;
use super::status::{Failure, Status};
use crate::export::{Format, Layout, Selection, Sheet, Style, Walk, export, export_to_file};
use crate::print::{Budget, Telling};
use crate::reduce::{Program, State};
use crate::runtime::Keyboard;
use crate::source::{Colour, printable};

const BUFFER_BYTES: usize = 64 << 10;

#[derive(Args, Default)]
pub struct Arguments {
    /// The program; `-` is standard input
    file: Option<PathBuf>,
    /// What to write [default: as the ending of --output says, or text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// How to arrange the steps [default: before-after in HTML and slides, else calculation]
    #[arg(long, value_enum)]
    layout: Option<Layout>,
    /// The first step to write
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    from: Option<u64>,
    /// The last step to write
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    to: Option<u64>,
    /// Begin with the program's text, as documents and worksheets do
    #[arg(long, overrides_with = "no_listing")]
    listing: bool,
    /// Leave the program's text out
    #[arg(long)]
    no_listing: bool,
    /// Leave the results blank, for students to fill in
    #[arg(long, conflicts_with = "answer_key")]
    worksheet: bool,
    /// Write the worksheet with its blanks filled in
    #[arg(long)]
    answer_key: bool,
    /// Show the environments and the data beside each step
    #[arg(long)]
    diagram: bool,
    /// Abridge and fold nothing, however large
    #[arg(long)]
    whole: bool,
    #[command(flatten)]
    filters: FilterArguments,
}

impl Arguments {
    fn destination(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn format(&self) -> Result<Format, Failure> {
        match (self.format, self.destination().filter(|path| path.extension().is_some())) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Text),
            (None, Some(path)) => Format::of_path(path).ok_or_else(|| {
                Failure::usage(format!(
                    "{} does not end in .txt, .md, .tex, .html or .jsonl; say which is meant with --format",
                    path.display()
                ))
            }),
        }
    }

    fn style(&self, options: &Options) -> Result<Style, Failure> {
        let sheet = match (self.worksheet, self.answer_key) {
            (true, _) => Sheet::Worksheet,
            (_, true) => Sheet::AnswerKey,
            _ => Sheet::Trace,
        };
        let mut style = Style::usual(self.format()?, sheet);
        if style.format == Format::Jsonl && sheet != Sheet::Trace {
            return Err(Failure::usage(
                "a worksheet and its key are for people to read, so jsonl has neither",
            ));
        }
        if style.format == Format::Beamer && self.layout == Some(Layout::Calculation) {
            return Err(Failure::usage(
                "slides show one step each; for a calculation use --format latex-fragment",
            ));
        }
        style.width = options.width.map_or(style.width, usize::from);
        if self.diagram && (self.layout == Some(Layout::Calculation) || style.format == Format::Jsonl) {
            return Err(Failure::usage(
                "--diagram goes beside single steps, so not with a calculation or with jsonl",
            ));
        }
        style.layout = self.layout.unwrap_or(if self.diagram { Layout::BeforeAfter } else { style.layout });
        style.has_diagrams = self.diagram;
        style.telling = style.telling.or(self.whole.then_some(Telling::LITERAL));
        style.has_listing = self.listing || (style.has_listing && !self.no_listing);
        style.budget = if self.whole { Budget::WHOLE } else { style.budget };
        if self.destination().is_none() && style.format == Format::Text {
            (style.width, style.colour) = (options.width(), options.colour(&io::stdout()));
        } else if style.format == Format::Text && options.color == ColorChoice::Always {
            style.colour = Colour::Ansi;
        }
        Ok(style)
    }

    fn selection(&self, options: &Options, program: &Program) -> Result<Selection, Failure> {
        if let Some((from, to)) = self.from.zip(self.to).filter(|(from, to)| from > to) {
            return Err(Failure::usage(format!("--from {from} comes after --to {to}")));
        }
        let filter = self.filters.filter(program)?;
        Ok(Selection { filter, from: self.from, to: self.to, most_steps: options.max_steps })
    }
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Failure> {
    let style = arguments.style(options)?;
    write(options.load(arguments.file.as_deref())?, style, &arguments, options)
}

/// What a plain `substep trace` writes, from step `from` on, of a program that is loaded already.
pub fn as_text(
    program: Rc<Program>,
    from: Option<u64>,
    filters: &FilterArguments,
    options: &Options,
) -> Result<Status, Failure> {
    let arguments = Arguments { from, filters: filters.clone(), ..Arguments::default() };
    write(program, arguments.style(options)?, &arguments, options)
}

fn write(
    program: Rc<Program>,
    style: Style,
    arguments: &Arguments,
    options: &Options,
) -> Result<Status, Failure> {
    let selection = arguments.selection(options, &program)?;
    let mut walk = Walk::new(State::start(program), selection, Some(options.feed(Keyboard::StandardInput)));
    let mut notices = Vec::from_iter(walk.state().program.notice.clone());
    let stop = match arguments.destination() {
        Some(path) => {
            let stop = export_to_file(&mut walk, style, path).map_err(Failure::usage)?;
            notices.extend(stop.message(walk.state()).filter(|_| stop.is_limit()));
            if Status::of(walk.state()) != Status::Success {
                notices
                    .push(format!("the program has an error or a failed test; {} shows it", path.display()));
            }
            stop
        }
        None => {
            let mut out = io::BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
            let stop = export(&mut walk, style, &mut out)?;
            out.flush()?;
            stop
        }
    };
    for notice in notices.into_iter().chain(walk.state().program.outside.held_back()) {
        writeln!(io::stderr(), "note: {}", printable(&notice))?;
    }
    options.save_turtle(walk.state())?;
    Ok(if stop.is_limit() { Status::Limit } else { Status::of(walk.state()) })
}
