//! The top level of a file, and the order in which a program's forms run.

mod bundles;
mod files;
pub mod requires;
pub mod submodules;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::files::normalised;
use self::submodules::file_as_module;
use super::bodies::Item;
use super::names::Names;
use super::parser::Parser;
use super::{Directive, Expectation, Grammar, Parsed, Purpose, TopForm, Use, Visibility};
use crate::builtins::teachpacks::suites::TEST;
use crate::language::{Language, TopLevel};
use crate::reader::{Reader, Symbol, Syntax, read};
use crate::runtime::{Declarations, Host};
use crate::source::{Cause, Diagnostic, FileId, Source, Sources, Span};
use crate::term::{Kind, Scope, ScopeKind, Term, Value};

/// Whether CS 61A's `; expect` comments and `tests/*.py` count as tests. The course's prompt knows nothing of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum CourseTests {
    #[default]
    Ignored,
    Run,
}

/// Gathers a program's forms from its files.
pub struct Loader<'a> {
    pub sources: Sources,
    /// The folder of each source.
    pub folders: Vec<String>,
    pub forms: Vec<TopForm>,
    /// The files that the program names and that could not be read.
    pub missing: Vec<PathBuf>,
    tests: Vec<TopForm>,
    bundled: Vec<TopForm>,
    /// Each module with each name that its text defines, where a bundle might otherwise.
    defined_in_text: FxHashSet<(usize, Symbol)>,
    pub(super) host: &'a (dyn Host + 'static),
    course_tests: CourseTests,
    /// The module that each required file became.
    required: FxHashMap<PathBuf, usize>,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
}

/// What the first look at a module's form found.
enum Scanned {
    Item(Item),
    Test(Syntax),
}

/// Whether `term` is `(test)`.
fn calls_the_tests(term: &Term) -> bool {
    matches!((&term.kind, &*term.operands), (Kind::Call, [only]) if only.as_constant().is_some_and(|callee| callee.eqv(&Value::from(&TEST))))
}

/// The language that a file's header names, if it has one.
pub fn language_named_in(source: &Source, file: FileId) -> Parsed<Option<&'static Language>> {
    let Some(header) = source.header() else {
        return Ok(file_as_module(source, file)?.map(|(language, _)| language));
    };
    let span = Span { file, start: header.span.start, end: header.span.end };
    let unknown = || {
        Diagnostic::new(format!("the language `{}` is unsupported in substep", header.language), span)
            .with_hint("substep has the five student languages, racket, racket/base, lazy, sicp and r5rs")
    };
    Language::with_header(&header.language).map(Some).ok_or_else(unknown)
}

impl<'a> Loader<'a> {
    pub fn new(host: &'a (dyn Host + 'static), course_tests: CourseTests) -> Loader<'a> {
        let (sources, folders, forms, missing, tests, required, open) = Default::default();
        let (bundled, defined_in_text) = Default::default();
        Loader {
            sources,
            folders,
            forms,
            missing,
            tests,
            bundled,
            defined_in_text,
            host,
            course_tests,
            required,
            open,
        }
    }

    /// Adds a source whose paths are relative to the folder of the file at `path`.
    pub fn add(&mut self, source: Source, path: &Path) -> FileId {
        self.folders.push(path.parent().unwrap_or(Path::new("")).to_string_lossy().into_owned());
        self.sources.add(source)
    }

    /// Parses the program's own file. The last of the `typed` texts, if there are any, runs in place of the file's
    /// expressions and tests, and the others prepare for it.
    pub fn program(
        &mut self,
        names: &mut Names,
        language: &'static Language,
        file: FileId,
        typed: &[FileId],
    ) -> Parsed<()> {
        self.open.push(normalised(Path::new(self.sources.get(file).name())));
        let module = names.add_module(language);
        let mut parser = Parser::new(names, module);
        let visibility = if typed.is_empty() { Visibility::Shown } else { Visibility::Hidden };
        self.file(&mut parser, file, visibility)?;
        if let Some(question) = typed.last() {
            self.forms.retain(|form| match form.purpose {
                Purpose::Definition => true,
                Purpose::Expression | Purpose::Effect => language.has_effects,
                Purpose::Test => false,
            });
            self.forms.iter_mut().for_each(|form| form.visibility = Visibility::Hidden);
            let own = parser.names.modules[module].defined.clone();
            for text in typed {
                self.tests.clear();
                let module = &mut parser.names.modules[module];
                module.submodules.retain(|name, _| !RUN.contains(&name.as_str()));
                module.replaceable =
                    module.defined.keys().filter(|name| !own.contains_key(*name)).copied().collect();
                self.file(
                    &mut parser,
                    *text,
                    if text == question { Visibility::Shown } else { Visibility::Hidden },
                )?;
            }
        }
        for name in RUN {
            self.submodule(names, module, Symbol::new(name), Visibility::Shown)?;
        }
        self.forms.append(&mut self.tests);
        if typed.is_empty() && self.runs_course_tests(language) {
            self.add_cases(&mut Parser::new(names, module), file)?;
        }
        self.bundles_after(names)
    }

    fn runs_course_tests(&self, language: &Language) -> bool {
        self.course_tests == CourseTests::Run && language.top_level == TopLevel::Resuming
    }

    fn file(&mut self, parser: &mut Parser, file: FileId, visibility: Visibility) -> Parsed<()> {
        let (source, language) = (self.sources.get(file), parser.language());
        for teachpack in source.header().map_or(&[][..], |header| &header.teachpacks) {
            parser.import_library(teachpack);
        }
        let read: Vec<Parsed<Syntax>> = if language.top_level == TopLevel::Resuming {
            Reader::new(source.text(), source.body_start(), file, language.dialect.reading).collect()
        } else if let Some((_, forms)) = file_as_module(source, file)? {
            forms.into_iter().map(Ok).collect()
        } else {
            let reading = read(source, file, language.dialect.reading);
            reading.forms.into_iter().map(Ok).chain(reading.error.map(Err)).collect()
        };
        parser.names.survey(read.iter().flatten());
        self.bundles_before(parser, read.iter().flatten())?;
        if language.top_level == TopLevel::Module {
            return self.module(parser, &read.into_iter().collect::<Parsed<Vec<_>>>()?, visibility);
        }
        let mut last_line = 0;
        for form in read {
            let span = form.as_ref().map_or_else(|error| error.span.unwrap_or_default(), Syntax::span);
            let line = |offset| self.sources.get(file).position(offset).line;
            let (shares_line, first) = (line(span.start) == last_line, self.forms.len());
            last_line = line(span.end);
            match form.and_then(|syntax| self.interactive(parser, &syntax, visibility)) {
                Err(mistake) if mistake.cause == Cause::Mistake => {
                    self.forms.push(TopForm::failing(mistake, span, &self.sources, visibility))
                }
                done => done?,
            }
            self.forms.get_mut(first).into_iter().for_each(|form| form.shares_line = shares_line);
            if self.runs_course_tests(language)
                && visibility == Visibility::Shown
                && self.forms.len() == first + 1
            {
                let after = self.sources.get(file).text().get(span.end as usize..).unwrap_or_default();
                self.forms[first].expectation =
                    Expectation::in_comment(after, language.dialect.reading).map(Rc::new);
            }
        }
        Ok(())
    }

    fn push(&mut self, term: Term, purpose: Purpose, visibility: Visibility) {
        let forms = if purpose == Purpose::Test { &mut self.tests } else { &mut self.forms };
        forms.push(TopForm::new(term, purpose, visibility));
    }

    fn push_item(&mut self, parser: &mut Parser, item: Item, visibility: Visibility) -> Parsed<()> {
        let defines = item.defines();
        let term = parser.top_level(|parser| parser.finish(item))?;
        let purpose = if defines || matches!(term.kind, Kind::DefineLate(_)) {
            Purpose::Definition
        } else {
            Purpose::Expression
        };
        if calls_the_tests(&term) && !self.tests.is_empty() {
            // As in DrRacket, they run again at the end.
            self.forms.extend(self.tests.iter().cloned());
            // DrRacket's stepper shows the tests in the place of the call.
            if parser.language().is_stepped_by_drracket {
                return Ok(());
            }
        }
        // What only the parser needed, such as a macro's definition, leaves nothing to run.
        if !(defines && term.as_constant().is_some()) {
            self.push(term, purpose, visibility);
        }
        Ok(())
    }

    fn push_test(&mut self, parser: &mut Parser, syntax: &Syntax, visibility: Visibility) -> Parsed<()> {
        if let Some((used, Grammar::Test(parse))) = parser.use_of(syntax) {
            let term = parser.top_level(|parser| parse(parser, used))?;
            self.push(term, Purpose::Test, visibility);
        }
        Ok(())
    }

    /// All the names of a module are declared before any expression is parsed.
    pub(super) fn module(
        &mut self,
        parser: &mut Parser,
        forms: &[Syntax],
        visibility: Visibility,
    ) -> Parsed<()> {
        let (mut scanned, mut provides) = (Vec::new(), Vec::new());
        let mut pending: Vec<&Syntax> = forms.iter().rev().collect();
        while let Some(syntax) = pending.pop() {
            match parser.use_of(syntax) {
                Some((used, Grammar::Splice(_))) => pending.extend(used.parts.iter().rev()),
                Some((_, Grammar::Test(_))) => scanned.push(Scanned::Test(syntax.clone())),
                Some((used, Grammar::Directive(directive))) => match directive {
                    Directive::Require => self.require(parser, used)?,
                    Directive::Provide => provides.push(used),
                    Directive::Submodule => parser.declare_submodule(used)?,
                    Directive::Annotation => {}
                },
                _ => scanned.push(Scanned::Item(parser.scan(syntax)?)),
            }
        }
        for form in scanned {
            match form {
                Scanned::Item(item) => self.push_item(parser, item, visibility)?,
                Scanned::Test(syntax) => self.push_test(parser, &syntax, visibility)?,
            }
        }
        provides.into_iter().try_for_each(|used| parser.provide(used))
    }

    pub(super) fn interactive(
        &mut self,
        parser: &mut Parser,
        syntax: &Syntax,
        visibility: Visibility,
    ) -> Parsed<()> {
        match parser.use_of(syntax) {
            Some((used, Grammar::Directive(Directive::Require))) => self.require(parser, used),
            Some((used, Grammar::Directive(Directive::Provide))) => {
                parser.module_mut().provides.push(used.syntax.clone());
                Ok(())
            }
            Some((used, Grammar::Directive(Directive::Submodule))) => parser.declare_submodule(used),
            Some((_, Grammar::Test(_))) => self.push_test(parser, syntax, visibility),
            _ if self.load(parser, syntax, visibility)? => Ok(()),
            _ => {
                let item = parser.scan(syntax)?;
                self.push_item(parser, item, visibility)
            }
        }
    }
}

/// The submodules that run after the program's own file.
const RUN: [&str; 2] = ["test", "main"];

impl Parser<'_> {
    fn use_of<'s>(&self, syntax: &'s Syntax) -> Option<(Use<'s>, Grammar)> {
        let form = self.form_of(syntax)?;
        Some((Use { syntax, name: form.name, parts: &syntax.items()?[1..] }, form.grammar))
    }
}

impl Names {
    /// Parses a question about variables with these names, as if they were bound at the top level of the
    /// program's file.
    pub fn over(&mut self, names: &[Symbol], syntax: &Syntax) -> Parsed<(Rc<Scope>, Term)> {
        Parser::new(self, 0).scoped(ScopeKind::Block, |parser, scope| {
            names.iter().for_each(|name| drop(scope.declare((*name).into())));
            Ok((scope.clone(), parser.expression(syntax)?))
        })
    }

    /// Parses text that the program has made as it runs, at the top level of its own file.
    pub fn evaluated(&mut self, syntax: &Syntax, version: &mut Declarations) -> Parsed {
        self.as_of(version, |names| {
            let mut parser = Parser::new(names, 0);
            let item = parser.scan(syntax)?;
            parser.finish(item)
        })
    }
}
