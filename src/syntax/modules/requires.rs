//! `require` and `provide`.

use super::Loader;
use crate::language::{Bundle, Gaps, Language, Offer, library_named};
use crate::reader::{Datum, Symbol, Syntax};
use crate::source::Diagnostic;
use crate::syntax::names::{Meaning, contents};
use crate::syntax::parser::Parser;
use crate::syntax::student::described;
use crate::syntax::{Directive, Form, Grammar, Parsed, Use};
use crate::term::{Library, Target};

const REQUIRE: Form =
    Form::new("require", Library::STUDENT.union(Library::RACKET), Grammar::Directive(Directive::Require))
        .help(
            "(require library) or (require \"file.rkt\")",
            "Makes the names of a library, or of a file beside this one, available.",
            "(require racket/list) (last (list 1 2 3))",
        );
const PROVIDE: Form = Form::new("provide", Library::RACKET, Grammar::Directive(Directive::Provide)).help(
    "(provide name ...)",
    "Offers the names to the files that require this one.",
    "(provide answer) (define answer 42) answer",
);

/// A word of `provide`'s own. It has a meaning so that a file can offer it to a student's.
const fn export_word(name: &'static str) -> Form {
    Form::new(name, Library::RACKET, Grammar::Auxiliary("allowed only inside provide")).like(&PROVIDE)
}

pub static FORMS: &[Form] = &[
    export_word("all-defined-out"),
    export_word("all-from-out"),
    export_word("except-out"),
    export_word("rename-out"),
    export_word("struct-out"),
    REQUIRE,
    PROVIDE,
    Form::new("#%require", Library::RACKET_AND_SCHEME, Grammar::Directive(Directive::Require)).like(&REQUIRE),
    Form::new("#%provide", Library::RACKET_AND_SCHEME, Grammar::Directive(Directive::Provide)).like(&PROVIDE),
];

type Imports = Vec<(&'static str, Meaning)>;

fn text(syntax: &Syntax) -> Option<&str> {
    match syntax.datum() {
        Datum::String(text) => Some(text),
        Datum::Identifier(identifier) => Some(identifier.name.as_str()),
        _ => None,
    }
}

/// The path that `name` or `(lib "file" "folder" ...)` spells.
pub fn library_path(syntax: &Syntax) -> Option<String> {
    match syntax.items() {
        Some([head, file, folders @ ..]) if text(head) == Some("lib") => {
            Some(folders.iter().chain([file]).map(text).collect::<Option<Vec<_>>>()?.join("/"))
        }
        _ => syntax.identifier().map(|path| path.name.to_string()),
    }
}

/// The two names of `name` or `[old new]`.
fn renaming(used: Use, syntax: &Syntax) -> Parsed<(Symbol, Symbol)> {
    let (old, new) = if let Some([old, new]) = syntax.items() { (old, new) } else { (syntax, syntax) };
    old.identifier()
        .zip(new.identifier())
        .map(|(old, new)| (old.name, new.name))
        .ok_or_else(|| used.error_at(syntax, "bad syntax"))
}

impl Loader<'_> {
    pub(super) fn require(&mut self, parser: &mut Parser, used: Use) -> Parsed<()> {
        let is_students_own = parser.language().is_for_students();
        match used.parts {
            [] if is_students_own => {
                return Err(used.error("expected a module name after `require', but found nothing"));
            }
            [_, _, ..] if is_students_own && !parser.module().imported.contains_key("provide") => {
                return Err(used.error(format_args!(
                    "expected a single module name after `require', but found {} parts",
                    used.parts.len()
                )));
            }
            _ => {}
        }
        for specification in used.parts {
            let imports = self.imports(parser, used, specification)?;
            let module = parser.module_mut();
            module.imported.extend(imports);
            if let Some(level) = library_path(specification).and_then(|path| Language::level_at(&path)) {
                module.language = module.language.requiring(level);
            }
        }
        Ok(())
    }

    fn imports(&mut self, parser: &mut Parser, used: Use, specification: &Syntax) -> Parsed<Imports> {
        let malformed = || {
            used.error_at(
                specification,
                format_args!(
                    "expected a module name as a string, a `lib' form, or a `planet' form, found {}",
                    described(specification)
                ),
            )
        };
        let (head, parts) = match (specification.datum(), specification.items()) {
            _ if let Some(path) = library_path(specification)
                && let Some(bundle) = Bundle::at(&path) =>
            {
                let module = self.bundle(parser.names, bundle)?;
                parser.module_mut().gaps.add(&path);
                return Ok(parser.exports_of(module));
            }
            _ if let Some(path) = library_path(specification) => return Ok(parser.library(&path)),
            (Datum::String(_), _) => ("file", std::slice::from_ref(specification)),
            (_, Some([head, parts @ ..])) => (text(head).ok_or_else(malformed)?, parts),
            _ => return Err(malformed()),
        };
        let mut inner = |parser: &mut Parser, inner: &Syntax| {
            parser.deeper(inner, |parser| self.imports(parser, used, inner))
        };
        let renamings =
            |all: &[Syntax]| all.iter().map(|syntax| renaming(used, syntax)).collect::<Parsed<Vec<_>>>();
        Ok(match (head, parts) {
            ("submod", [root, path @ ..]) if let Datum::String(root) = root.datum() => {
                let module = self.module_at(parser, root, path, specification)?;
                parser.exports_of(module)
            }
            ("quote", [_]) => {
                let module = self.module_at(parser, ".", parts, specification)?;
                parser.exports_of(module)
            }
            ("planet" | "submod", [name, ..]) => {
                parser.library(&format!("({head} {})", text(name).unwrap_or("…")))
            }
            ("only-in" | "only", [from, wanted @ ..]) => {
                let (all, wanted) = (inner(parser, from)?, renamings(wanted)?);
                parser.module_mut().gaps.add_renamings(&wanted);
                let find = |old: Symbol| {
                    all.iter().find(|(name, _)| *name == old.as_str()).map(|(_, meaning)| meaning.clone())
                };
                // A library may have a name that substep lacks, which is reported if it is used.
                let is_file = matches!(from.datum(), Datum::String(_));
                if let Some((old, _)) = wanted.iter().find(|(old, _)| is_file && find(*old).is_none()) {
                    let message = format!("{head}: identifier `{old}' not included in nested require spec");
                    return Err(Diagnostic::new(message, specification.span()));
                }
                wanted.into_iter().filter_map(|(old, new)| Some((new.as_str(), find(old)?))).collect()
            }
            ("except-in" | "all-except", [from, unwanted @ ..]) => {
                let unwanted = renamings(unwanted)?;
                inner(parser, from)?
                    .into_iter()
                    .filter(|(name, _)| unwanted.iter().all(|(old, _)| old.as_str() != *name))
                    .collect()
            }
            ("rename-in", [from, renamed @ ..]) => {
                let renamed = renamings(renamed)?;
                parser.module_mut().gaps.add_renamings(&renamed);
                let rename = |name| {
                    renamed.iter().find(|(old, _)| old.as_str() == name).map_or(name, |(_, new)| new.as_str())
                };
                inner(parser, from)?.into_iter().map(|(name, meaning)| (rename(name), meaning)).collect()
            }
            ("prefix-in" | "prefix", [prefix, from]) => {
                let prefix = text(prefix).ok_or_else(malformed)?;
                parser.module_mut().gaps.add_prefix(prefix);
                inner(parser, from)?
                    .into_iter()
                    .map(|(name, meaning)| (Symbol::new(&format!("{prefix}{name}")).as_str(), meaning))
                    .collect()
            }
            ("for-syntax" | "for-label", _) => Vec::new(),
            ("combine-in", all) => {
                all.iter().map(|from| inner(parser, from)).collect::<Parsed<Vec<_>>>()?.concat()
            }
            ("rename", [from, new, old]) => {
                let (new, old) = (renaming(used, new)?.0, renaming(used, old)?.0);
                let wanted = inner(parser, from)?.into_iter().filter(|(name, _)| *name == old.as_str());
                wanted.map(|(_, meaning)| (new.as_str(), meaning)).collect()
            }
            ("file", [name]) => {
                let module =
                    self.required_file(parser, text(name).ok_or_else(malformed)?, specification.span())?;
                parser.exports_of(module)
            }
            _ => return Err(malformed()),
        })
    }
}

impl Parser<'_> {
    pub(super) fn exports_of(&mut self, module: usize) -> Imports {
        let exported = self.names.modules[module].exported_gaps.clone();
        self.module_mut().gaps.include(&exported);
        self.names.modules[module]
            .exports
            .iter()
            .map(|(name, meaning)| (name.as_str(), meaning.clone()))
            .collect()
    }

    /// The names of the library at `path`. One that substep lacks has none, and is remembered.
    fn library(&mut self, path: &str) -> Imports {
        let module = self.module_mut();
        module.gaps.add(path);
        match library_named(path) {
            Some(Offer::Everything(libraries)) => contents(libraries).collect(),
            Some(Offer::Additions(libraries)) => {
                contents(libraries).filter(|(name, _)| !module.imported.contains_key(name)).collect()
            }
            None => Vec::new(),
        }
    }

    pub fn import_library(&mut self, path: &str) {
        let imports = self.library(path);
        self.module_mut().imported.extend(imports);
    }

    pub fn provide(&mut self, used: Use) -> Parsed<()> {
        for specification in used.parts {
            let exports = self.exports(used, specification)?;
            self.module_mut().exports.extend(exports);
        }
        Ok(())
    }

    fn exports(&mut self, used: Use, specification: &Syntax) -> Parsed<Vec<(Symbol, Meaning)>> {
        let module = self.module();
        let defined = || {
            module
                .defined
                .values()
                .map(|global| (global.name, Meaning::Variable(Target::Global(global.clone()))))
        };
        let export = |syntax: &Syntax| {
            let (old, new) = renaming(used, syntax)?;
            let undefined = || match module.gaps.explain(old.as_str()) {
                Some(reason) => Diagnostic::new(reason, syntax.span()),
                None => used
                    .error_at(syntax, format_args!("provided identifier is not defined or required: {old}")),
            };
            Ok((new, self.resolve(old.into()).ok_or_else(undefined)?))
        };
        let Some([head, parts @ ..]) = specification.items() else { return Ok(vec![export(specification)?]) };
        match (text(head).unwrap_or_default(), parts) {
            ("all-defined-out" | "all-defined", []) => Ok(defined().collect()),
            ("rename-out", renamed) => renamed.iter().map(export).collect(),
            ("struct-out", [name]) => {
                let name = text(name).unwrap_or_default();
                let belongs = |other: &str| {
                    ["", "make-", "set-"]
                        .iter()
                        .filter_map(|prefix| other.strip_prefix(prefix)?.strip_prefix(name))
                        .any(|ending| matches!(ending, "" | "?") || ending.starts_with('-'))
                };
                Ok(defined().filter(|(other, _)| belongs(other.as_str())).collect())
            }
            ("all-from-out" | "all-from", _) => {
                let own: Vec<&str> = contents(module.language.libraries).map(|(name, _)| name).collect();
                let is_required =
                    |name, meaning: &Meaning| matches!(meaning, Meaning::Variable(_)) || !own.contains(name);
                let required = module.imported.iter().filter(|(name, meaning)| is_required(name, meaning));
                let exports = required.map(|(name, meaning)| (Symbol::new(name), meaning.clone())).collect();
                let mut gaps = Gaps::default();
                parts.iter().filter_map(library_path).for_each(|path| gaps.add(&path));
                self.module_mut().exported_gaps.include(&gaps);
                Ok(exports)
            }
            ("except-out", [from, unwanted @ ..]) => {
                let all = self.deeper(from, |parser| parser.exports(used, from))?;
                Ok(all
                    .into_iter()
                    .filter(|(name, _)| unwanted.iter().all(|other| text(other) != Some(name.as_str())))
                    .collect())
            }
            (other, _) => {
                Err(used.error_at(specification, format_args!("{other} is unsupported in substep")))
            }
        }
    }
}
