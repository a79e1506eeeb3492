//! The options that prepare a lecture, and the command that opens it again.

use clap::parser::ValueSource;
use clap::{Args, CommandFactory};

use super::Cli;
use crate::session::{EXAMPLES, Workspace};
use crate::source::printable;
use crate::tui::{App, Command};

/// The options that say what was on show. The workspace knows that better than the command line does.
const REPLACED: [&str; 5] = ["file", "example", "expression", "step", "bookmarks"];

#[derive(Args)]
pub struct LectureArguments {
    /// Set bookmarks at these steps
    #[arg(long = "bookmark", value_name = "N,...", value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    bookmarks: Vec<u64>,
    /// Open with the environment diagram beside the term
    #[arg(long)]
    diagram: bool,
}

impl LectureArguments {
    pub fn prepare(&self, app: &mut App) {
        app.workspace.session_mut().bookmark_steps(&self.bookmarks);
        if self.diagram {
            app.perform(Command::Diagram);
        }
    }
}

/// The options that the user gave, but for those that are `REPLACED`.
fn kept_options() -> Vec<String> {
    let (command, matches) = (Cli::command(), Cli::command().get_matches());
    let mut words = Vec::new();
    for option in command.get_arguments() {
        let id = option.get_id().as_str();
        let is_kept = !REPLACED.contains(&id) && matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(name) = option.get_long().filter(|_| is_kept) else { continue };
        match matches.get_raw(id).filter(|_| option.get_action().takes_values()) {
            Some(values) => {
                words.extend(values.flat_map(|value| [format!("--{name}"), value.to_string_lossy().into()]))
            }
            None => words.push(format!("--{name}")),
        }
    }
    words
}

/// What to say on leaving, if there are bookmarks.
pub fn how_to_reopen(workspace: &mut Workspace) -> Option<String> {
    let steps: Vec<String> = workspace.session_mut().bookmarked_steps().iter().map(u64::to_string).collect();
    if steps.is_empty() {
        return None;
    }
    let (document, mut words) = (&workspace.document, vec!["substep".to_owned()]);
    match EXAMPLES.iter().find(|example| example.file == document.source.name()) {
        Some(example) if document.path().is_none() => {
            words.extend(["--example".into(), example.name().into()])
        }
        _ => words.extend((!document.is_blank()).then(|| document.source.name().into())),
    }
    if let Some(texts) = workspace.asked_texts() {
        words.extend(["-e".into(), texts.join("\n")]);
    }
    words.extend(kept_options());
    let command = format!("{} --bookmark {}", shell_words::join(words), steps.join(","));
    Some(format!("To open these bookmarks again:\n  {}", printable(&command)))
}
