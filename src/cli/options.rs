//! The options that every command shares.

use std::hash::{BuildHasher, RandomState};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, ValueEnum};

use super::status::Failure;
use crate::host::{Computer, terminal};
use crate::language::{LANGUAGES, Language, RULE_SETS, RuleSet};
use crate::reduce::{Program, Settings, State};
use crate::runtime::{Feed, Host, Keyboard, Script, Writes};
use crate::source::{Colour, Source};
use crate::syntax::{CourseTests, IdleSteps};
use crate::term::Order;

pub const USUAL_WIDTH: usize = 80;

#[derive(Args, Clone)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// The expression to step, with FILE's definitions in scope
    #[arg(short, long = "expression", value_name = "EXPR", global = true, allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The language [default: the file's header, SUBSTEP_LANG, an .ok file, or what its name and text suggest]
    #[arg(long, value_name = "NAME", global = true, value_parser = language_parser())]
    pub lang: Option<&'static Language>,
    /// Run a CS 61A file's `; expect` comments and tests/*.py too, as the stepper always does
    #[arg(long, global = true)]
    tests: bool,
    /// Whose rules of substitution the steps follow [default: SUBSTEP_RULES, or drracket]
    #[arg(long, value_name = "NAME", global = true, value_parser = rules_parser())]
    pub rules: Option<&'static RuleSet>,
    /// When arguments are evaluated
    #[arg(long, global = true, value_enum, default_value_t = OrderChoice::Applicative)]
    order: OrderChoice,
    /// Stop after this many steps [default: 10000 when printing steps or calls, 1000000000 for run]
    #[arg(long, value_name = "N", global = true)]
    pub max_steps: Option<u64>,
    /// Make `random` repeatable
    #[arg(long, value_name = "N", global = true)]
    pub seed: Option<u64>,
    /// Events for a world, such as 'tick*10 key:left click:40,60'
    #[arg(long, value_name = "EVENTS", global = true)]
    events: Option<Script>,
    /// Let the program write to the disk
    #[arg(long, global = true)]
    write_files: bool,
    /// Save the turtle's drawing as a PNG file when the program ends
    #[arg(long, value_name = "PATH", global = true)]
    turtle_save_path: Option<PathBuf>,
    /// The width to lay terms out in [default: the terminal's, or 80]
    #[arg(long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..))]
    pub width: Option<u16>,
    /// When to use colour; NO_COLOR is honoured
    #[arg(long, value_name = "WHEN", global = true, default_value_t = ColorChoice::Auto)]
    pub color: ColorChoice,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub ascii: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderChoice {
    /// Before the call
    Applicative,
    /// When they are needed, each time
    Normal,
    /// When they are first needed, once for all their copies
    Lazy,
}

/// Whether `stream` is a terminal that obeys control codes.
pub fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && terminal::obeys_control_codes()
}

fn language_parser() -> impl TypedValueParser<Value = &'static Language> {
    let names = LANGUAGES.iter().map(|language| PossibleValue::new(language.id).help(language.title));
    PossibleValuesParser::new(names).try_map(|id| Language::with_id(&id).ok_or("there is no such language"))
}

fn rules_parser() -> impl TypedValueParser<Value = &'static RuleSet> {
    let names = RULE_SETS.iter().map(|rules| PossibleValue::new(rules.id).help(rules.title));
    PossibleValuesParser::new(names).try_map(|id| RuleSet::with_id(&id).ok_or("there are no such rules"))
}

/// The row of `table` that an environment variable names, if it is set.
fn named_by<T>(
    variable: &str,
    table: &'static [T],
    id: fn(&T) -> &str,
) -> Result<Option<&'static T>, Failure> {
    let Some(name) = std::env::var(variable).ok().filter(|name| !name.is_empty()) else { return Ok(None) };
    table.iter().find(|row| id(row) == name).map(Some).ok_or_else(|| {
        let ids: Vec<&str> = table.iter().map(id).collect();
        Failure::usage(format!("{variable} is `{name}`, which is not one of {}", ids.join(", ")))
    })
}

impl Options {
    pub fn settings(&self) -> Result<Settings, Failure> {
        Ok(Settings {
            language: self.lang,
            usual_language: named_by("SUBSTEP_LANG", &LANGUAGES, |language| language.id)?,
            rules: match self.rules {
                None => named_by("SUBSTEP_RULES", &RULE_SETS, |rules| rules.id)?,
                chosen => chosen,
            },
            expression: self.expression.clone(),
            typed_earlier: Vec::new(),
            order: match self.order {
                OrderChoice::Applicative => Order::Applicative,
                OrderChoice::Normal => Order::Normal,
                OrderChoice::Lazy => Order::Lazy,
            },
            writes: if self.write_files { Writes::ReachTheDisk } else { Writes::StayInMemory },
            seed: self.seed.unwrap_or_else(|| RandomState::new().hash_one(())),
            course_tests: if self.tests { CourseTests::Run } else { CourseTests::Ignored },
            idle_steps: IdleSteps::Omitted,
        })
    }

    /// For a command that shows no steps, and prints results as DrRacket does.
    pub fn under_the_usual_rules(self) -> Options {
        Options { rules: Some(RuleSet::usual()), ..self }
    }

    /// The program in `file`. With no file, there must be an expression.
    pub fn load(&self, file: Option<&Path>) -> Result<Rc<Program>, Failure> {
        let source = match (file, &self.expression) {
            (Some(file), _) => Computer.open_source(file)?,
            (None, Some(_)) => Source::from_text("-e", ""),
            (None, None) => return Err(Failure::usage("name a FILE, or give an expression with -e")),
        };
        Ok(Program::load(source, &self.settings()?, Rc::new(Computer)))
    }

    pub fn feed(&self, keyboard: Keyboard) -> Feed {
        Feed { keyboard, events: self.events.clone().unwrap_or_default() }
    }

    pub fn colour(&self, stream: &impl IsTerminal) -> Colour {
        let is_wanted = match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                is_capable(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
        };
        if is_wanted { Colour::Ansi } else { Colour::Plain }
    }

    pub fn width(&self) -> usize {
        self.width.or_else(terminal::width).filter(|width| *width > 0).map_or(USUAL_WIDTH, usize::from)
    }

    /// Writes the turtle's drawing where the user asked for it, if they did.
    pub fn save_turtle(&self, state: &State) -> Result<(), Failure> {
        let Some(path) = &self.turtle_save_path else { return Ok(()) };
        let path = if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
            path.clone()
        } else {
            path.with_added_extension("png")
        };
        let cannot = |reason: &dyn std::fmt::Display| {
            Failure::usage(format!("cannot write {}: {reason}", path.display()))
        };
        let png = state.effects.turtle.picture().to_png().map_err(|error| cannot(&error))?;
        Computer.write_file(&path, &mut |out| out.write_all(&png)).map_err(|error| cannot(&error))
    }
}
