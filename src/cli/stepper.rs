//! `substep [FILE]`: the interface.

use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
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
use crate::host::{Computer, plain, terminal};
use crate::runtime::{Host, Keyboard};
use crate::session::{Document, EXAMPLES, Example, Mode, Setup, Site, Workspace};
use crate::source::Colour;
use crate::syntax::CourseTests;
use crate::tui::{Alphabet, App, Depth, Graphics, Look, Theme};

// What to open, and where. A link takes the same.
#[derive(Args)]
pub struct Opening {
    /// The program to step; `-` is standard input
    file: Option<PathBuf>,
    /// Open a bundled example
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    #[arg(value_parser = example_parser(), hide_possible_values = true)]
    example: Option<&'static Example>,
    /// Open at this step
    #[arg(long, value_name = "N")]
    pub step: Option<u64>,
    /// Open in projector mode: only the term, one click at a time
    #[arg(long, conflicts_with = "practice")]
    present: bool,
    /// Open in practice mode: pick each redex and type its result
    #[arg(long)]
    practice: bool,
    #[command(flatten)]
    lecture: LectureArguments,
    /// Open at a breakpoint: a function, a line, or a condition such as 'fib if (< n 0)'
    #[arg(long = "break", value_name = "WHERE")]
    breakpoints: Vec<Breakpoint>,
    #[command(flatten)]
    filters: FilterArguments,
}

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    opening: Opening,
    /// Write one line after another and read commands as lines, for a screen reader; TERM=dumb does so too
    #[arg(long, conflicts_with_all = ["present", "practice"])]
    plain: bool,
    /// The interface's colours
    #[arg(long, value_enum, default_value_t, env = "SUBSTEP_THEME")]
    theme: Theme,
    /// How to draw pictures [default: the best way that the terminal is known to have]
    #[arg(long, value_enum, value_name = "WAY", env = "SUBSTEP_GRAPHICS")]
    graphics: Option<Graphics>,
    /// Where the browser build is served, for the key that makes a link
    #[arg(long, value_name = "URL", env = "SUBSTEP_SITE")]
    site: Option<Site>,
}

fn example_parser() -> impl TypedValueParser<Value = &'static Example> {
    let names = EXAMPLES.iter().map(|example| PossibleValue::new(example.name()).alias(example.file));
    PossibleValuesParser::new(names).try_map(|name| Example::named(&name).ok_or("there is no such example"))
}

fn setup(options: &Options) -> Result<Setup, Failure> {
    let events = options.feed(Keyboard::Absent).events;
    Ok(Setup { settings: options.settings()?, events, host: Rc::new(Computer) })
}

impl Opening {
    /// The process is soon to end, which frees a long history sooner than dropping it would.
    pub fn open(&self, options: &Options, theme: Theme) -> Result<ManuallyDrop<App>, Failure> {
        let mut setup = setup(options)?;
        setup.settings.course_tests = CourseTests::Run;
        let document = match (&self.file, self.example) {
            (Some(file), _) => Document::file(Computer.open_source(file)?, &setup),
            (None, Some(example)) => Document::example(example),
            (None, None) => Document::blank(),
        };
        let mut workspace = Workspace::new(document, setup);
        // A program with a syntax error has no functions to name, and its error is what the user needs to see.
        if workspace.session().program().mistake.is_none() {
            let filter = self.filters.filter(workspace.session().program())?;
            workspace.session_mut().change_view(|view| view.filter = filter);
            workspace
                .start_with(self.breakpoints.clone(), self.step)
                .map_err(|complaint| Failure::usage(format!("--break: {complaint}")))?;
        }
        let alphabet = if options.ascii { Alphabet::Ascii } else { Alphabet::Unicode };
        let mut app = App::new(workspace, Look::new(theme, depth(options), alphabet));
        self.lecture.prepare(&mut app);
        Ok(ManuallyDrop::new(app))
    }

    pub fn mode(&self) -> Mode {
        match (self.present, self.practice) {
            (true, _) => Mode::Present,
            (_, true) => Mode::Practice,
            _ => Mode::Step,
        }
    }

    /// With nobody to step for, the steps are written out.
    fn trace(&self, options: &Options) -> Result<Status, Failure> {
        let program = match self.example {
            Some(example) => {
                Document::example(example).load(&setup(options)?, Vec::from_iter(options.expression.clone()))
            }
            None => options.load(self.file.as_deref())?,
        };
        trace::as_text(program, self.step.filter(|step| *step > 0), &self.filters, options)
    }
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Failure> {
    let (opening, has_screen) = (&arguments.opening, is_capable(&io::stdout()));
    let is_input_free = opening.file.as_ref().is_none_or(|file| file.as_os_str() != "-");
    if arguments.plain && !is_input_free {
        return Err(Failure::usage(
            "--plain reads its commands from standard input, so the program cannot come from there",
        ));
    }
    let is_plain = arguments.plain || (!has_screen && io::stdout().is_terminal() && is_input_free);
    if !is_plain && !has_screen {
        return opening.trace(options);
    }
    let mut app = opening.open(options, arguments.theme)?;
    app.workspace.site = arguments.site;
    if is_plain {
        plain::run(&mut app)?;
    } else {
        app.enter(opening.mode());
        let graphics = arguments.graphics.unwrap_or_else(|| match app.look.depth {
            Depth::None => Graphics::Blocks,
            _ => terminal::graphics::detect(|name| std::env::var(name).ok()),
        });
        terminal::run(&mut app, graphics)
            .map_err(|error| Failure::usage(format!("cannot use the terminal: {error}")))?;
    }
    let last = app.workspace.session().timeline().furthest().clone();
    if let Some(advice) = how_to_reopen(&mut app.workspace) {
        writeln!(io::stdout(), "{advice}")?;
    }
    options.save_turtle(&last)?;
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
