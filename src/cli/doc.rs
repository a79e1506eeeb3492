//! `substep doc`: what a built-in or a form does.

use std::io::{self, Write};

use clap::Args;

use super::options::Options;
use super::status::{Failure, Status};
use crate::trace::{Topic, near_topics};

#[derive(Args)]
pub struct Arguments {
    /// A built-in or a keyword, such as foldr or cond
    name: String,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    let (name, settings) = (&arguments.name, options.settings()?);
    let Some(topic) = Topic::named(name, settings.language.or(settings.usual_language)) else {
        let near = near_topics(name);
        let hint =
            if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) };
        return Err(Failure::usage(format!("there is no built-in called `{name}`{hint}")));
    };
    let mut out = io::stdout().lock();
    writeln!(out, "{}\n\n{}\n\n  > {}", topic.help.signature, topic.help.purpose, topic.help.example)?;
    topic.example_result().lines().try_for_each(|line| writeln!(out, "  {line}"))?;
    writeln!(out, "\nIn: {}", topic.homes.join(", "))?;
    Ok(Status::Success)
}
