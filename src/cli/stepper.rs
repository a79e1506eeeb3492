//! `substep [FILE]`: the interface.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::options::Options;
use super::status::{Failure, Status};
use super::trace;
use crate::source::Colour;
use crate::system::{Keyboard, open_source};
use crate::tui::{self, Alphabet, Command, Depth, Document, EXAMPLES, Example, Launch, Look, Setup, Theme};

#[derive(Args)]
pub struct Arguments {
    /// The program to step; `-` is standard input
    file: Option<PathBuf>,
    /// Open a bundled example
    #[arg(long, value_name = "NAME", conflicts_with = "file", value_parser = example_parser(), hide_possible_values = true)]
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
}

fn example_parser() -> impl TypedValueParser<Value = &'static Example> {
    let names = EXAMPLES.iter().map(|example| PossibleValue::new(example.name()).alias(example.file));
    PossibleValuesParser::new(names).try_map(|name| Example::named(&name).ok_or("there is no such example"))
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Failure> {
    if !io::stdout().is_terminal() {
        let mut traced = trace::Arguments::default();
        traced.file = arguments.file;
        return trace::run(traced, options);
    }
    let document = match (&arguments.file, arguments.example) {
        (Some(file), _) => Document::new(open_source(file)?),
        (None, Some(example)) => Document::example(example),
        (None, None) => Document::blank(),
    };
    let events = options.feed(Keyboard::Absent).events;
    let setup = Setup { settings: options.settings()?, writes: options.writes(), events };
    let alphabet = if options.ascii { Alphabet::Ascii } else { Alphabet::Unicode };
    let look = Look::new(arguments.theme, depth(options), alphabet);
    let modes = [(arguments.present, Command::Present), (arguments.practice, Command::Practice)];
    let commands = modes.into_iter().filter_map(|(is_asked, command)| is_asked.then_some(command)).collect();
    let launch = Launch { document, setup, look, step: arguments.step, commands };
    let furthest =
        tui::run(launch).map_err(|error| Failure::usage(format!("cannot use the terminal: {error}")))?;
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
