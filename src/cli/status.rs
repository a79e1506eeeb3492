//! How a command ends.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::reduce::{Ending, Reported, State};
use crate::runtime::OpenError;
use crate::source::printable;

/// Of several files, the greatest is the command's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// An error in the program, or a failed test.
    Mistake = 1,
    Usage = 2,
    Limit = 3,
}

/// Why a command could not do its work.
pub enum Failure {
    Message(Status, String),
    /// Whoever was reading the output has seen enough.
    ClosedPipe,
}

impl Status {
    pub fn with_code(code: u8) -> Status {
        [Status::Success, Status::Mistake, Status::Usage]
            .get(usize::from(code))
            .copied()
            .unwrap_or(Status::Limit)
    }

    /// How the run that has come to `state` went.
    pub fn of(state: &State) -> Status {
        let is_error = |moment| {
            state
                .reports
                .iter()
                .any(|report| report.moment == moment && matches!(report.content, Reported::Error(_)))
        };
        let has_error = state.failures().last().is_some_and(is_error);
        let has_failure = state.tally().failed > 0 || !state.effects.violations.is_empty();
        match state.ending {
            Some(Ending::ReachedLimit) => Status::Limit,
            _ if has_error || has_failure => Status::Mistake,
            _ => Status::Success,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Message(Status::Usage, message.into())
    }

    pub fn report(self) -> Status {
        let Failure::Message(status, message) = self else { return Status::Success };
        // With no standard error to write to, the status still tells.
        let _ = writeln!(io::stderr(), "substep: {}", printable(&message));
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Failure::ClosedPipe
        } else {
            Failure::usage(format!("cannot write: {error}"))
        }
    }
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Failure {
        Failure::Message(if error.is_limit { Status::Limit } else { Status::Usage }, error.to_string())
    }
}
