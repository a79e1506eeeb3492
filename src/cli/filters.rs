//! The options that hide steps.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::status::Failure;
use crate::debug::{Filter, StepKind, check_names, required_functions};
use crate::reader::Symbol;
use crate::reduce::Program;

#[derive(Args, Clone, Default)]
pub struct FilterArguments {
    /// Hide these kinds of step; the others keep their numbers
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', value_parser = kind_parser())]
    hide: Vec<StepKind>,
    /// Show only the calls of the program's own functions
    #[arg(long)]
    only_calls: bool,
    /// Show only the terms in which a call is about to be made or has just returned
    #[arg(long, conflicts_with = "only_calls")]
    condensed: bool,
    /// Treat these functions as built-ins, so that a call becomes its value in one step
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    skip: Vec<String>,
    /// Step into the functions of bundled libraries, and of required files, which bsl to isl+ skip as DrRacket does
    #[arg(long)]
    into_required: bool,
}

fn kind_parser() -> impl TypedValueParser<Value = StepKind> {
    let names = StepKind::ALL.map(|kind| PossibleValue::new(kind.name()).help(kind.description()));
    PossibleValuesParser::new(names).try_map(|name| {
        StepKind::ALL.into_iter().find(|kind| kind.name() == name).ok_or("there is no such kind of step")
    })
}

/// The functions that `option` names, each of which the program must have.
pub fn functions_named(option: &str, names: &[String], program: &Program) -> Result<Vec<Symbol>, Failure> {
    let names: Vec<Symbol> = names.iter().map(|name| Symbol::new(name.trim())).collect();
    check_names(&names, program).map_err(|complaint| Failure::usage(format!("{option}: {complaint}")))?;
    Ok(names)
}

impl FilterArguments {
    pub fn filter(&self, program: &Program) -> Result<Filter, Failure> {
        let mut skipped = functions_named("--skip", &self.skip, program)?;
        if !self.into_required {
            for name in required_functions(program) {
                skipped.extend((!skipped.contains(&name)).then_some(name));
            }
        }
        Ok(Filter {
            hidden: self.hide.clone(),
            only_calls: self.only_calls,
            is_condensed: self.condensed,
            skipped,
        })
    }
}
