//! The cases in an assignment's `tests/*.py`, as forms that run after the student's file.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use super::python::{Literal, test_in};
use super::{Assignment, Expectation, Printed, files_in};
use crate::reader::{Datum, Reader, Syntax};
use crate::source::{FileId, Source, Span};
use crate::syntax::parser::Parser;
use crate::syntax::{Loader, Parsed, Purpose, Setting, Visibility};

const PROMPT: &str = "scm> ";
const CONTINUATION: &str = ".... ";

/// What is typed at one prompt, and the lines that follow it.
struct Exchange {
    typed: Range<usize>,
    answer: Vec<String>,
}

fn exchanges(text: &str, place: Range<usize>) -> Vec<Exchange> {
    let (mut all, mut end) = (Vec::<Exchange>::new(), place.start);
    for line in text[place].split_inclusive('\n') {
        end += line.len();
        match (line.trim_start().strip_prefix(PROMPT), all.last_mut()) {
            (Some(typed), _) => all.push(Exchange { typed: end - typed.len()..end, answer: Vec::new() }),
            (None, Some(last)) if line.trim_start().starts_with(CONTINUATION) => last.typed.end = end,
            (None, Some(last)) if !line.trim().is_empty() && !line.trim().starts_with("# ") => {
                last.answer.push(line.trim().into())
            }
            _ => {}
        }
    }
    all
}

/// The open Scheme cases of a file, each as its suite's setup and its own code.
fn cases(text: &str) -> Option<Vec<[Vec<Exchange>; 2]>> {
    let (test, mut cases) = (test_in(text)?, Vec::new());
    let place = |literal: &Literal, key| literal.get(key, text)?.place();
    let says = |literal: &Literal, key, word| place(literal, key).is_some_and(|place| &text[place] == word);
    for suite in test.get("suites", text)?.items().iter().filter(|suite| says(suite, "type", "scheme")) {
        for case in suite.get("cases", text).map_or(&[][..], Literal::items) {
            if let Some(code) = place(case, "code").filter(|_| !says(case, "locked", "True")) {
                cases.push(
                    [place(suite, "setup").unwrap_or_default(), code].map(|place| exchanges(text, place)),
                );
            }
        }
    }
    Some(cases)
}

/// Whether `syntax` loads the file at `path`, by its name or with all the others.
fn loads(syntax: &Syntax, path: &Path) -> bool {
    let name = |syntax: &Syntax| match syntax.items().and_then(<[_]>::last).unwrap_or(syntax).datum() {
        Datum::Identifier(identifier) => Some(identifier.name.to_string()),
        Datum::String(name) => Some(name.to_string()),
        _ => None,
    };
    let Some([head, file]) = syntax.items() else { return false };
    match (name(head).as_deref(), name(file)) {
        (Some("load"), Some(file)) => Path::new(&file).file_stem() == path.file_stem(),
        (head, _) => head == Some("load-all"),
    }
}

impl Loader<'_> {
    /// Adds the cases that are about the student's `file`.
    pub(in crate::syntax) fn add_cases(&mut self, parser: &mut Parser, file: FileId) -> Parsed<()> {
        let path = Path::new(self.sources.get(file).name()).to_owned();
        let assignments = Assignment::beside(&path, self.host);
        let own = assignments.iter().find(|assignment| assignment.lists(&path));
        if !self.host.is_file(&path) || (own.is_none() && !assignments.is_empty()) {
            return Ok(());
        }
        let folder = path.with_file_name("tests");
        let mut others =
            own.iter().flat_map(|own| &own.files).filter(|name| path.with_file_name(name) != path);
        for name in files_in(&folder, ".py", self.host) {
            let Ok(source) = self.host.open_source(&folder.join(name)) else { continue };
            let (cases, text) = (cases(source.text()).unwrap_or_default(), without_continuations(&source));
            if cases.is_empty() {
                continue;
            }
            // Tests that load every file may need the assignment's others too.
            while text.contains("(load-all")
                && let Some(other) = others.next()
            {
                self.load_quietly(parser, other, Span { file, ..Span::default() })?;
            }
            let tests = self.add(source, &path);
            for case in cases {
                self.add_case(parser, case, &text, tests, &path);
            }
        }
        Ok(())
    }

    fn add_case(
        &mut self,
        parser: &mut Parser,
        case: [Vec<Exchange>; 2],
        text: &str,
        file: FileId,
        path: &Path,
    ) {
        let style = parser.language().dialect.reading;
        let read = |Exchange { typed, answer }| {
            Some((Reader::new(&text[..typed.end], typed.start as u32, file, style).next()?.ok()?, answer))
        };
        let [setup, code] = case.map(|exchanges| exchanges.into_iter().filter_map(read).collect::<Vec<_>>());
        if !setup.iter().chain(&code).any(|(syntax, _)| loads(syntax, path)) {
            return;
        }
        let (first, setup_length) = (self.forms.len(), setup.len());
        let lines = setup.into_iter().chain(code).enumerate().filter(|(_, (syntax, _))| !loads(syntax, path));
        for (index, (syntax, answer)) in lines {
            let start = self.forms.len();
            if self.interactive(parser, &syntax, Visibility::Shown).is_err() {
                return self.forms.truncate(first);
            }
            let is_test = index >= setup_length
                && self.forms.len() == start + 1
                && self.forms[start].purpose != Purpose::Definition;
            let expectation = is_test.then(|| Rc::new(Expectation::new(answer, Printed::All, style)));
            for form in &mut self.forms[start..] {
                (form.purpose, form.visibility) = if is_test {
                    (Purpose::Test, Visibility::Shown)
                } else {
                    (Purpose::Effect, Visibility::Hidden)
                };
                form.expectation = expectation.clone();
            }
        }
        self.forms.get_mut(first).into_iter().for_each(|form| form.setting = Setting::AsTheFileLeftIt);
    }
}

/// The text, byte for byte in place, with the prompts of continued lines blanked out.
fn without_continuations(source: &Source) -> String {
    let blanked = |line: &str| match line.trim_start().starts_with(CONTINUATION) {
        true => line.replacen(CONTINUATION, &" ".repeat(CONTINUATION.len()), 1),
        false => line.into(),
    };
    source.text().split_inclusive('\n').map(blanked).collect()
}
