//! `module`, `module*` and `module+`. A submodule is parsed when it is first required or run.

use super::requires::library_path;
use super::{Loader, Visibility};
use crate::headroom::with_stack;
use crate::language::Language;
use crate::reader::{Datum, ReadStyle, Symbol, Syntax, read};
use crate::source::{Diagnostic, FileId, Source};
use crate::syntax::names::{Meaning, Names};
use crate::syntax::parser::Parser;
use crate::syntax::{Directive, Form, Grammar, Parsed, Use};
use crate::term::{Library, Target};

const SUBMODULE: Grammar = Grammar::Directive(Directive::Submodule);

pub static FORMS: &[Form] = &[
    Form::new("module+", Library::RACKET, SUBMODULE).help(
        "(module+ name form ...)",
        "Forms that run after the file, and only when it is not being required. The names test and main run.",
        "(module+ main (+ 1 2))",
    ),
    Form::new("module*", Library::RACKET, SUBMODULE).help(
        "(module* name #f form ...)",
        "Like module+, in one piece.",
        "(module* main #f (+ 1 2))",
    ),
    Form::new("module", Library::RACKET, SUBMODULE).help(
        "(module name language form ...)",
        "A module inside this one, with names of its own. It runs when it is required.",
        "(module inner racket (provide x) (define x 1)) (require 'inner) x",
    ),
];

pub enum Submodule {
    Declared { language: Basis, forms: Vec<Syntax> },
    BeingParsed,
    Parsed(usize),
}

/// Which names a submodule starts with.
pub enum Basis {
    /// All those of the module around it.
    Enclosing,
    Language(&'static Language),
}

fn language_of(path: &Syntax) -> Parsed<&'static Language> {
    let name = library_path(path).unwrap_or_default();
    let header = name.trim_start_matches("lang/").trim_end_matches(".rkt").trim_end_matches(".ss");
    Language::with_header(header).ok_or_else(|| {
        Diagnostic::new("module: this module's language is unsupported in substep", path.span())
    })
}

/// The language and the forms of a file that is one `(module name language form ...)`.
pub fn file_as_module(source: &Source, file: FileId) -> Parsed<Option<(&'static Language, Vec<Syntax>)>> {
    if source.header().is_some() || !source.text().contains("(module") {
        return Ok(None);
    }
    let reading = read(source, file, ReadStyle::Racket);
    match &reading.forms[..] {
        [only]
            if reading.error.is_none()
                && let Some([head, _, language, forms @ ..]) = only.items()
                && head.name() == Some("module") =>
        {
            Ok(Some((language_of(language)?, forms.to_vec())))
        }
        _ => Ok(None),
    }
}

impl Parser<'_> {
    /// All the `module+` forms with one name make one module.
    pub fn declare_submodule(&mut self, used: Use) -> Parsed<()> {
        let (name, language, forms) = match used.parts {
            [name, forms @ ..] if used.name == "module+" => (name, Basis::Enclosing, forms),
            [name, none, forms @ ..]
                if used.name == "module*" && matches!(none.datum(), Datum::Boolean(false)) =>
            {
                (name, Basis::Enclosing, forms)
            }
            [name, language, forms @ ..] => (name, Basis::Language(language_of(language)?), forms),
            _ => return Err(used.bad_syntax()),
        };
        let name = name.identifier().ok_or_else(|| used.bad_syntax())?.name;
        let submodules = &mut self.module_mut().submodules;
        match submodules.get_mut(&name) {
            None => drop(submodules.insert(name, Submodule::Declared { language, forms: forms.to_vec() })),
            Some(Submodule::Declared { language: Basis::Enclosing, forms: earlier })
                if used.name == "module+" =>
            {
                earlier.extend_from_slice(forms)
            }
            Some(_) => return Err(used.error("submodule already declared with the same name")),
        }
        Ok(())
    }
}

impl Loader<'_> {
    /// The submodule of `outer` that has `name`, unless there is none or it is still being parsed.
    pub fn submodule(
        &mut self,
        names: &mut Names,
        outer: usize,
        name: Symbol,
        visibility: Visibility,
    ) -> Parsed<Option<usize>> {
        let Some(state) = names.modules[outer].submodules.get_mut(&name) else { return Ok(None) };
        let module = match std::mem::replace(state, Submodule::BeingParsed) {
            Submodule::BeingParsed => return Ok(None),
            Submodule::Parsed(module) => module,
            Submodule::Declared { language, forms } => {
                let module = names.add_submodule(outer, language);
                with_stack(|| self.module(&mut Parser::new(names, module), &forms, visibility))?;
                module
            }
        };
        names.modules[outer].submodules.insert(name, Submodule::Parsed(module));
        Ok(Some(module))
    }

    /// The module that `(submod root name ...)` names. The root is `"."`, `".."` or a file.
    pub(super) fn module_at(
        &mut self,
        parser: &mut Parser,
        root: &str,
        path: &[Syntax],
        whole: &Syntax,
    ) -> Parsed<usize> {
        let unknown = || Diagnostic::new("require: unknown module", whole.span());
        let mut module = match root {
            "." => parser.place.module,
            ".." => parser.module().enclosing.ok_or_else(unknown)?,
            file => self.required_file(parser, file, whole.span())?,
        };
        for step in path {
            module = match step.datum() {
                Datum::String(up) if &**up == ".." => parser.names.modules[module].enclosing,
                Datum::Identifier(name) => {
                    self.submodule(parser.names, module, name.name, Visibility::Library)?
                }
                _ => None,
            }
            .ok_or_else(unknown)?;
        }
        Ok(module)
    }
}

impl Names {
    fn add_submodule(&mut self, outer: usize, basis: Basis) -> usize {
        let module = match basis {
            Basis::Language(language) => self.add_module(language),
            Basis::Enclosing => {
                let module = self.add_module(self.modules[outer].language);
                let enclosing = &self.modules[outer];
                let own = enclosing
                    .defined
                    .values()
                    .map(|global| (global.name.as_str(), Meaning::Variable(Target::Global(global.clone()))));
                let (visible, gaps) =
                    (enclosing.imported.clone().into_iter().chain(own).collect(), enclosing.gaps.clone());
                (self.modules[module].imported, self.modules[module].gaps) = (visible, gaps);
                module
            }
        };
        self.modules[module].enclosing = Some(outer);
        module
    }
}
