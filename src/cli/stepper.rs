//! `substep [FILE]`: the interface.

use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::filters::FilterArguments;
use super::lecture::{LectureArguments, how_to_reopen};
use super::options::{Options, is_capable};
use super::status::{Failure, Status};
use super::trace;
use crate::debug::Breakpoint;
use crate::host::{Computer, terminal};
use crate::runtime::{Host, Keyboard};
use crate::session::{Document, EXAMPLES, Example, Setup, Workspace};
use crate::source::Colour;
use crate::syntax::CourseTests;
use crate::tui::{Alphabet, App, Command, Depth, Graphics, Look, Theme};

#[derive(Args)]
pub struct Arguments {
    /// The program to step; `-` is standard input
    file: Option<PathBuf>,
    /// Open a bundled example
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    #[arg(value_parser = example_parser(), hide_possible_values = true)]
    example: Option<&'static Example>,
    /// Open at this step
    #[arg(long, value_name = "N")]
    step: Option<u64>,
    /// Open in projector mode: only the term, one click at a time
    #[arg(long, conflicts_with = "practice")]
    present: bool,
    /// Open in practice mode: pick each redex and type its result
    #[arg(long)]
    practice: bool,
    #[command(flatten)]
    lecture: LectureArguments,
    /// The interface's colours
    #[arg(long, value_enum, default_value_t, env = "SUBSTEP_THEME")]
    theme: Theme,
    /// How to draw pictures [default: the best way that the terminal is known to have]
    #[arg(long, value_enum, value_name = "WAY", env = "SUBSTEP_GRAPHICS")]
    graphics: Option<Graphics>,
    /// Open at a breakpoint: a function, a line, or a condition such as 'fib if (< n 0)'
    #[arg(long = "break", value_name = "WHERE")]
    breakpoints: Vec<Breakpoint>,
    #[command(flatten)]
    filters: FilterArguments,
}

fn example_parser() -> impl TypedValueParser<Value = &'static Example> {
    let names = EXAMPLES.iter().map(|example| PossibleValue::new(example.name()).alias(example.file));
    PossibleValuesParser::new(names).try_map(|name| Example::named(&name).ok_or("there is no such example"))
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Failure> {
    let events = options.feed(Keyboard::Absent).events;
    let mut setup = Setup { settings: options.settings()?, events, host: Rc::new(Computer) };
    if !is_capable(&io::stdout()) {
        let program = match arguments.example {
            Some(example) => {
                Document::example(example).load(&setup, Vec::from_iter(options.expression.clone()))
            }
            None => options.load(arguments.file.as_deref())?,
        };
        return trace::as_text(program, arguments.step.filter(|step| *step > 0), &arguments.filters, options);
    }
    setup.settings.course_tests = CourseTests::Run;
    let document = match (&arguments.file, arguments.example) {
        (Some(file), _) => Document::file(Computer.open_source(file)?, &setup),
        (None, Some(example)) => Document::example(example),
        (None, None) => Document::blank(),
    };
    let alphabet = if options.ascii { Alphabet::Ascii } else { Alphabet::Unicode };
    let mut workspace = Workspace::new(document, setup);
    // A program with a syntax error has no functions to name, and its error is what the user needs to see.
    if workspace.session().program().mistake.is_none() {
        let filter = arguments.filters.filter(workspace.session().program())?;
        workspace.session_mut().change_view(|view| view.filter = filter);
        workspace
            .start_with(arguments.breakpoints, arguments.step)
            .map_err(|complaint| Failure::usage(format!("--break: {complaint}")))?;
    }
    let mut app = App::new(workspace, Look::new(arguments.theme, depth(options), alphabet));
    arguments.lecture.prepare(&mut app);
    let modes = [(arguments.present, Command::Present), (arguments.practice, Command::Practice)];
    modes.into_iter().filter(|(is_asked, _)| *is_asked).for_each(|(_, command)| app.perform(command));
    let graphics = arguments.graphics.unwrap_or_else(|| match app.look.depth {
        Depth::None => Graphics::Blocks,
        _ => terminal::graphics::detect(|name| std::env::var(name).ok()),
    });
    // The process is about to end, which frees a long history sooner than dropping it would.
    let mut app = std::mem::ManuallyDrop::new(app);
    terminal::run(&mut app, graphics)
        .map_err(|error| Failure::usage(format!("cannot use the terminal: {error}")))?;
    if let Some(advice) = how_to_reopen(&mut app.workspace) {
        writeln!(io::stdout(), "{advice}")?;
    }
    options.save_turtle(app.workspace.session().timeline().furthest())?;
    Ok(Status::Success)
}

fn depth(options: &Options) -> Depth {
    let says = |variable, words: &[&str]| {
        std::env::var(variable).is_ok_and(|value| words.iter().any(|word| value.contains(word)))
    };
    match options.colour(&io::stdout()) {
        Colour::Plain => Depth::None,
        _ if says("COLORTERM", &["truecolor", "24bit"]) || cfg!(windows) => Depth::True,
        _ if says("TERM", &["256", "kitty", "ghostty", "alacritty", "foot", "direct"]) => Depth::Indexed,
        _ => Depth::Sixteen,
    }
}
