//! The help for each built-in and form, with its example run.

use std::rc::Rc;

use crate::builtins::offered_by;
use crate::language::{BUNDLES, Bundle, LANGUAGES, LIBRARIES, Language};
use crate::reduce::{Event, Program, Reported, Settings, State};
use crate::runtime::{Nowhere, Supply};
use crate::source::Source;
use crate::syntax::forms_offered_by;
use crate::term::{Help, Library, Need};

const MOST_EXAMPLE_STEPS: u64 = 1_000_000;

pub struct Topic {
    pub help: Help,
    /// The languages and libraries that have the name.
    pub homes: Vec<&'static str>,
    /// Where the example runs: a language, and a library to require there.
    language: &'static Language,
    library: Option<&'static str>,
}

fn entries(libraries: Library) -> impl Iterator<Item = (&'static str, Help)> {
    let builtins = offered_by(libraries).flat_map(|builtin| builtin.names().map(|name| (name, builtin.help)));
    builtins.chain(forms_offered_by(libraries).map(|form| (form.name, form.help)))
}

/// A language or a library, with the names that it has.
struct Home {
    title: &'static str,
    language: &'static Language,
    library: Option<&'static str>,
    entries: Vec<(&'static str, Help)>,
}

fn homes() -> impl Iterator<Item = Home> {
    let offered = |bundle: &Bundle| bundle.offered().map(|offered| (offered.name, offered.help));
    let languages = LANGUAGES.iter().map(move |language| {
        let bundled: Vec<_> = Bundle::of(language.id).flat_map(offered).collect();
        let is_kept =
            |name| language.withheld().chain(bundled.iter().map(|(own, _)| *own)).all(|own| own != name);
        let entries =
            entries(language.libraries).filter(|(name, _)| is_kept(*name)).chain(bundled.clone()).collect();
        Home { title: language.id, language, library: None, entries }
    });
    let built_in = LIBRARIES.iter().map(|(path, library, host)| (*path, *host, entries(*library).collect()));
    let bundled =
        BUNDLES.iter().filter_map(move |bundle| Some((bundle.path()?, "racket", offered(bundle).collect())));
    languages.chain(built_in.chain(bundled).filter_map(|(title, host, entries)| {
        Some(Home { title, language: Language::with_id(host)?, library: Some(title), entries })
    }))
}

/// The names most like `name`.
pub fn near_topics(name: &str) -> Vec<&'static str> {
    let mut near: Vec<_> = homes()
        .flat_map(|home| home.entries)
        .map(|(known, _)| (strsim::osa_distance(known, name), known))
        .filter(|(distance, _)| *distance <= 2)
        .collect();
    near.sort_unstable();
    near.dedup();
    near.iter().take_while(|(distance, _)| *distance == near[0].0).take(3).map(|(_, known)| *known).collect()
}

impl Topic {
    /// The help for `name` in `preferred`, or else in the first language or library that has it.
    pub fn named(name: &str, preferred: Option<&'static Language>) -> Option<Topic> {
        let with_help = |home: Home| Some((home.entries.iter().find(|(known, _)| *known == name)?.1, home));
        let found: Vec<(Help, Home)> = homes().filter_map(with_help).collect();
        let preferred =
            preferred.and_then(|own| Some((own, found.iter().find(|(_, home)| home.title == own.id)?)));
        let (language, (help, home)) = preferred.or(found.first().map(|first| (first.1.language, first)))?;
        let homes = found.iter().map(|(_, home)| home.title).collect();
        Some(Topic { help: *help, homes, language, library: home.library })
    }

    /// What the example prints.
    pub fn example_result(&self) -> String {
        self.run_example().unwrap_or_else(|error| error)
    }

    /// An error holds the output too.
    fn run_example(&self) -> Result<String, String> {
        let require = self.library.map(|path| format!("(require {path}) ")).unwrap_or_default();
        let settings = Settings { language: Some(self.language), ..Settings::default() };
        let mut state = State::start(Program::load(
            Source::from_text("example", &(require + self.help.example)),
            &settings,
            Rc::new(Nowhere),
        ));
        let mut text = String::new();
        while state.steps() < MOST_EXAMPLE_STEPS {
            let event = state.run(MOST_EXAMPLE_STEPS);
            text += &state.effects.ports.take_console();
            match (event, state.reports.back().map(|report| &report.content)) {
                (Event::End, _) => break,
                (Event::Value, Some(Reported::Value(_, value))) => text.extend([value, "\n"]),
                (Event::Error, Some(Reported::Error(error))) => return Err(text + &error.message),
                (Event::Waiting(Need::InputLine), _) => state.program.outside.supply(Supply::InputLine(None)),
                (Event::Waiting(_), _) => state.program.outside.supply(Supply::Player(false)),
                _ => {}
            }
        }
        for verdict in &state.effects.verdicts {
            text.extend([
                verdict.failure.as_ref().map_or("The test passed.", |failure| &failure.message),
                "\n",
            ]);
        }
        Ok(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// These exist to fail, so their examples do.
    const FAILING: &[&str] = &["error", "raise-user-error", "raise-argument-error", "bitmap/url"];

    #[test]
    fn every_name_has_help_and_an_example_that_runs() {
        let (mut wrong, mut seen) = (Vec::new(), std::collections::HashSet::new());
        for Home { language, library, entries, .. } in homes() {
            for (name, help) in entries.into_iter().filter(|(name, help)| seen.insert((*name, help.example)))
            {
                assert!(
                    !help.signature.is_empty() && !help.purpose.is_empty() && !help.example.is_empty(),
                    "{name} lacks help"
                );
                let outcome = Topic { help, homes: Vec::new(), language, library }.run_example();
                wrong.extend(
                    outcome
                        .err()
                        .filter(|_| !FAILING.contains(&name))
                        .map(|error| format!("{name}: {} gives {error}", help.example)),
                );
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    }

    #[test]
    fn no_language_or_library_has_two_meanings_for_a_name() {
        for libraries in LANGUAGES
            .iter()
            .map(|language| language.libraries)
            .chain(LIBRARIES.iter().map(|(_, library, _)| *library))
        {
            let mut seen = std::collections::HashSet::new();
            let twice: Vec<&str> =
                entries(libraries).map(|(name, _)| name).filter(|name| !seen.insert(*name)).collect();
            assert!(twice.is_empty(), "{libraries:?} declares {twice:?} twice");
        }
    }
}
