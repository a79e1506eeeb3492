//! `substep [FILE]`: the interface.

use std::io;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::filters::FilterArguments;
use super::options::{Loaded, Options, is_capable};
use super::status::{Failure, Status};
use super::trace;
use crate::debug::Breakpoint;
use crate::source::Colour;
use crate::system::{Keyboard, open_source};
use crate::tui::{
    self, Alphabet, App, Command, Depth, Document, EXAMPLES, Example, Graphics, Look, Setup, Theme,
};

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
    let setup = Setup { settings: options.settings()?, writes: options.writes(), events };
    if !is_capable(&io::stdout()) {
        let loaded = match arguments.example {
            Some(example) => {
                let (program, disk) = Document::example(example).load(&setup, options.expression.as_deref());
                Loaded { program, disk }
            }
            None => options.load(arguments.file.as_deref())?,
        };
        return trace::as_text(loaded, arguments.step.filter(|step| *step > 0), &arguments.filters, options);
    }
    let document = match (&arguments.file, arguments.example) {
        (Some(file), _) => Document::file(open_source(file)?),
        (None, Some(example)) => Document::example(example),
        (None, None) => Document::blank(),
    };
    let alphabet = if options.ascii { Alphabet::Ascii } else { Alphabet::Unicode };
    let mut app = App::new(document, setup, Look::new(arguments.theme, depth(options), alphabet));
    // A program with a syntax error has no functions to name, and its error is what the user needs to see.
    if app.session().program().mistake.is_none() {
        app.set_filter(arguments.filters.filter(app.session().program())?);
        app.start_with(arguments.breakpoints, arguments.step)
            .map_err(|complaint| Failure::usage(format!("--break: {complaint}")))?;
    }
    let modes = [(arguments.present, Command::Present), (arguments.practice, Command::Practice)];
    modes.into_iter().filter(|(is_asked, _)| *is_asked).for_each(|(_, command)| app.perform(command));
    let graphics = arguments.graphics.unwrap_or_else(|| match app.look.depth {
        Depth::None => Graphics::Blocks,
        _ => Graphics::detect(|name| std::env::var(name).ok()),
    });
    let furthest = tui::run(app, graphics)
        .map_err(|error| Failure::usage(format!("cannot use the terminal: {error}")))?;
    options.save_turtle(&furthest)?;
    std::mem::forget(furthest);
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
