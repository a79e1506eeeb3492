//! The command line.

mod calls;
mod check;
mod diagram;
mod doc;
mod filters;
mod lecture;
mod link;
mod manual;
mod options;
mod report;
mod run;
mod status;
mod stepper;
mod trace;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::status::{Failure, Status};
use crate::headroom::with_a_full_stack;

const EXAMPLES: &str = "\
Examples:
  substep                             Choose an example, or type an expression
  substep hw3.rkt                     Step through a file
  substep hw3.rkt -e '(sort> l)'      Step one expression with its definitions
  substep hw3.rkt --present           Show the steps on a projector
  substep run *.rkt                   Run files and report their tests
  substep trace hw3.rkt -o hw3.html   Write the steps as a page
  substep calls hw3.rkt --depth 2     List the calls and their results
  substep doc foldr                   Say what a built-in does

Exit status:
  0  The program ran and its tests passed
  1  An error or a failed test
  2  Wrong usage, or a file that cannot be read
  3  A limit was reached";

/// An algebraic stepper and tracing debugger for the HtDP student languages, Racket and Scheme
///
/// substep rewrites a program one substitution at a time. In the stepper, the arrow keys go forward and
/// back, ? lists the other keys, and q quits.
#[derive(Parser)]
#[command(name = "substep", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    stepper: stepper::Arguments,
    #[command(flatten)]
    options: options::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Print a program's output, values, error and test report
    Run(run::Arguments),
    /// Print a program's steps
    Trace(trace::Arguments),
    /// Mark calculations written by hand, and point to the first wrong step of each
    #[command(after_help = check::EXPLANATION)]
    Check(check::Arguments),
    /// Print a program's calls and their results as a tree
    Calls(calls::Arguments),
    /// Draw the environments and the data at one step
    Diagram(diagram::Arguments),
    /// Print the address that opens a program at a step in the browser build
    Link(link::Arguments),
    /// Print a built-in's signature, purpose and an example
    Doc(doc::Arguments),
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

/// Runs the `substep` command with the process's own arguments.
pub fn main() -> ExitCode {
    with_a_full_stack(carry_out)
}

fn carry_out() -> ExitCode {
    // No shell of Windows turns `*.rkt` into names.
    let Cli { command, stepper, options } = Cli::parse_from(wild::args_os());
    let outcome = match command {
        None => stepper::run(stepper, &options),
        Some(Command::Run(arguments)) => run::run(&arguments, &options.under_the_usual_rules()),
        Some(Command::Trace(arguments)) => trace::run(arguments, &options),
        Some(Command::Check(arguments)) => check::run(&arguments, &options),
        Some(Command::Calls(arguments)) => calls::run(&arguments, &options),
        Some(Command::Diagram(arguments)) => diagram::run(&arguments, &options),
        Some(Command::Link(arguments)) => link::run(arguments, &options),
        Some(Command::Doc(arguments)) => doc::run(&arguments, &options),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "substep", &mut script);
            io::stdout().write_all(&script).map(|()| Status::Success).map_err(Failure::from)
        }
        Some(Command::Man) => {
            manual::write(&Cli::command(), &mut io::stdout()).map(|()| Status::Success).map_err(Failure::from)
        }
    };
    outcome.unwrap_or_else(Failure::report).into()
}
