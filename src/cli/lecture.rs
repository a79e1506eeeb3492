//! The options that prepare a lecture, and the command that opens it again.

use clap::parser::ValueSource;
use clap::{Args, CommandFactory};

use super::Cli;
use crate::session::{EXAMPLES, Workspace};
use crate::source::printable;
use crate::tui::{App, Command};

/// The options that say what was on show. The workspace knows that better than the command line does.
const REPLACED: [&str; 6] = ["file", "example", "expression", "rules", "step", "bookmarks"];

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

/// The arguments that give the same run, with the same numbers for its steps.
fn what_is_on_show(workspace: &Workspace) -> Vec<String> {
    let (document, mut words) = (&workspace.document, Vec::new());
    match EXAMPLES.iter().find(|example| example.file == document.source.name()) {
        Some(example) if document.path().is_none() => {
            words.extend(["--example".into(), example.name().into()])
        }
        _ => words.extend((!document.is_blank()).then(|| document.source.name().into())),
    }
    if let Some(texts) = workspace.asked_texts() {
        words.extend(["-e".into(), texts.join("\n")]);
    }
    if let Some(rules) = workspace.setup.settings.rules {
        words.extend(["--rules".into(), rules.id.into()]);
    }
    words
}

/// What to say on leaving, if there are bookmarks.
pub fn how_to_reopen(workspace: &mut Workspace) -> Option<String> {
    if workspace.session_mut().bookmarked_steps().is_empty() {
        workspace.return_to_the_file();
    }
    let steps: Vec<String> = workspace.session_mut().bookmarked_steps().iter().map(u64::to_string).collect();
    if steps.is_empty() {
        return None;
    }
    let words = [vec!["substep".into()], what_is_on_show(workspace), kept_options()].concat();
    let command = format!("{} --bookmark {}", shell_words::join(words), steps.join(","));
    Some(format!("To open these bookmarks again:\n  {}", printable(&command)))
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::host::Computer;
    use crate::session::{Document, Setup};

    #[test]
    fn bookmarks_open_under_the_rules_that_a_key_chose() {
        let setup =
            Setup { settings: Default::default(), events: Default::default(), host: Rc::new(Computer) };
        let mut workspace = Workspace::new(Document::example(&EXAMPLES[0]), setup);
        assert_eq!(what_is_on_show(&workspace), ["--example", "area"]);
        workspace.change_rules();
        assert_eq!(what_is_on_show(&workspace), ["--example", "area", "--rules", "cs135"]);
    }
}
