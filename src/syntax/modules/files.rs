//! Finds and reads the other files that a program loads or requires.

use std::path::{Component, Path, PathBuf};

use super::{Loader, language_named_in};
use crate::language::{Bundle, TopLevel};
use crate::reader::{Datum, Syntax};
use crate::source::{Diagnostic, FileId, Source, Span};
use crate::syntax::names::Meaning;
use crate::syntax::parser::Parser;
use crate::syntax::{Parsed, Purpose, Visibility};
use crate::term::{Site, Target, Term};

/// Links can give one file many names, so a loop is not always seen as one.
const MOST_NESTED_FILES: usize = 64;

/// `path` without its `.` and `..`, so that one file has one name.
pub(super) fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}

impl Loader<'_> {
    /// Puts a file's forms in the place of `(load "file")`, so that its macros are known and its text can be shown.
    /// Returns whether `syntax` is such a form. Any other `load` happens as the program runs.
    pub(super) fn load(
        &mut self,
        parser: &mut Parser,
        syntax: &Syntax,
        visibility: Visibility,
    ) -> Parsed<bool> {
        let Some([head, name, ..]) = syntax.items() else { return Ok(false) };
        let is_load = parser.is_word(head, "load") && parser.means_builtin(head);
        let name = match (name.datum(), name.items()) {
            (Datum::String(name), _) if is_load => name.to_string(),
            (_, Some([quote, name]))
                if is_load
                    && parser.is_word(quote, "quote")
                    && let Some(name) = name.identifier() =>
            {
                name.name.to_string()
            }
            _ => return Ok(false),
        };
        let paths = [name.clone(), name + ".scm"].map(|name| self.beside(syntax.span(), &name));
        let Some((path, bytes)) =
            paths.iter().find_map(|path| Some((path.clone(), self.host.read_file(path.to_str()?).ok()?)))
        else {
            self.missing.extend(paths);
            return Ok(false);
        };
        if let Some(bundle) = Bundle::in_place_of(&path) {
            let module = self.bundle(parser.names, bundle)?;
            let exports = parser.exports_of(module);
            parser.module_mut().imported.extend(exports);
            return Ok(true);
        }
        let first = self.forms.len();
        self.inside("load", path, &bytes, syntax.span(), |loader, file| {
            loader.file(parser, file, visibility)
        })?;
        let resumes = parser.language().top_level == TopLevel::Resuming;
        // Scheme's `load` gives the value of the last form.
        let quiet = self.forms.len() - usize::from(!resumes && self.forms.len() > first);
        for form in
            self.forms[first..quiet].iter_mut().filter(|form| resumes || form.purpose == Purpose::Expression)
        {
            form.purpose = Purpose::Effect;
        }
        if resumes && let Some(Meaning::Builtin(newline)) = parser.module().imported.get("newline") {
            self.push(Site(syntax.span()).call(*newline, Term::NONE), Purpose::Effect, visibility);
        }
        Ok(true)
    }

    /// Adds the forms of the file `name`, if there is one, so that they print nothing and are not listed.
    pub(in crate::syntax) fn load_quietly(
        &mut self,
        parser: &mut Parser,
        name: &str,
        span: Span,
    ) -> Parsed<()> {
        let path = self.beside(span, name);
        let Ok(bytes) = self.host.read_file(&path.to_string_lossy()) else { return Ok(()) };
        self.inside("load", path, &bytes, span, |loader, file| loader.file(parser, file, Visibility::Hidden))
    }

    fn beside(&self, span: Span, name: &str) -> PathBuf {
        normalised(&Path::new(&self.folders[span.file.0 as usize]).join(name))
    }

    /// Reads the file at `path`, which `who` names at `span`.
    fn inside<T>(
        &mut self,
        who: &str,
        path: PathBuf,
        bytes: &[u8],
        span: Span,
        read: impl FnOnce(&mut Self, FileId) -> Parsed<T>,
    ) -> Parsed<T> {
        let name = path.to_string_lossy().into_owned();
        if self.open.contains(&path) || self.open.len() > MOST_NESTED_FILES {
            return Err(Diagnostic::limit(
                format!("{who}: {name} is already being loaded, so these files load each other without end"),
                span,
            ));
        }
        let source = Source::decode(&name, bytes)
            .map_err(|error| Diagnostic::new(format!("{who}: {name}: {error}"), span))?;
        let file = self.add(source, &path);
        self.open.push(path);
        let result = read(self, file);
        self.open.pop();
        result
    }

    /// The module that the file `name` is, parsed now if this is the first time that it is required.
    pub(super) fn required_file(&mut self, requirer: &mut Parser, name: &str, span: Span) -> Parsed<usize> {
        let path = self.beside(span, name);
        if let Some(module) = self.required.get(&path) {
            return Ok(*module);
        }
        let missing = |reason| {
            self.missing.push(path.clone());
            Diagnostic::new(format!("require: cannot open module file {}: {reason}", path.display()), span)
        };
        let bytes = self.host.read_file(&path.to_string_lossy()).map_err(missing)?;
        let module = self.inside("require", path.clone(), &bytes, span, |loader, file| {
            let language = language_named_in(loader.sources.get(file), file)?.unwrap_or(requirer.language());
            let language = language.as_named_in(loader.sources.get(file));
            let module = requirer.names.add_module(language.under(requirer.language().rules));
            let mut parser = Parser::new(requirer.names, module);
            loader.file(&mut parser, file, Visibility::Library)?;
            for provide in std::mem::take(&mut parser.names.modules[module].provides) {
                parser.use_of(&provide).map_or(Ok(()), |(used, _)| parser.provide(used))?;
            }
            Ok(module)
        })?;
        self.required.insert(path, module);
        Ok(module)
    }
}

impl Parser<'_> {
    fn means_builtin(&self, name: &Syntax) -> bool {
        match self.meaning_at_head(name) {
            Some(Meaning::Variable(Target::Global(global))) => global.initial.is_some(),
            meaning => matches!(meaning, Some(Meaning::Builtin(_))),
        }
    }
}
