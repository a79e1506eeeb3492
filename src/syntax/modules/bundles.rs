//! Brings in the bundled libraries that a program needs.

use std::mem::{replace, take};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Loader, Purpose, TopForm, Visibility, language_named_in};
use crate::language::{Bundle, Reach};
use crate::reader::{Identifier, Symbol, Syntax};
use crate::source::Source;
use crate::syntax::Parsed;
use crate::syntax::bodies::name_in_header;
use crate::syntax::names::{Meaning, Names, contents};
use crate::syntax::parser::Parser;
use crate::term::{Definition, Kind, Library, Naming, Shape, Target, Term};

/// The name that `form` defines, going by its text alone.
fn defined_by(form: &Syntax) -> Option<Symbol> {
    let [keyword, header, ..] = form.items()? else { return None };
    keyword.name().filter(|keyword| keyword.starts_with("define"))?;
    Some(name_in_header(header)?.identifier()?.name)
}

impl Loader<'_> {
    /// The module that `bundle` is, parsed now if this is its first use. Its forms run before all others.
    pub(super) fn bundle(&mut self, names: &mut Names, bundle: &'static Bundle) -> Parsed<usize> {
        let path = PathBuf::from(bundle.title);
        if let Some(module) = self.required.get(&path) {
            return Ok(*module);
        }
        let file = self.add(Source::from_text(bundle.title, bundle.text), Path::new(""));
        let language = language_named_in(self.sources.get(file), file)?;
        let module = names.add_module(language.expect("a bundle names its language").for_a_bundle());
        names.modules[module].imported.extend(contents(Library::BUNDLED));
        names.modules[module].is_bundled = true;
        self.required.insert(path, module);
        let visibility =
            if let Reach::Prelude(_) = bundle.reach { Visibility::Library } else { Visibility::Bundled };
        let (others, mut parser) = (take(&mut self.forms), Parser::new(names, module));
        let reading = crate::reader::read(self.sources.get(file), file, parser.language().dialect.reading);
        let parsed = reading.error.map_or_else(|| self.module(&mut parser, &reading.forms, visibility), Err);
        self.bundled.extend(replace(&mut self.forms, others));
        let own = &mut names.modules[module];
        for name in bundle.offered().map(|offered| Symbol::new(offered.name)) {
            let global = own.defined.get(&Identifier::from(name)).cloned();
            own.exports.extend(global.map(|global| (name, Meaning::Variable(Target::Global(global)))));
        }
        parsed.map(|()| module)
    }

    /// Gives a file the bundled names that parsing it needs. A keyword that is not R5RS's gives way to a definition.
    pub(super) fn bundles_before<'s>(
        &mut self,
        parser: &mut Parser,
        forms: impl Iterator<Item = &'s Syntax>,
    ) -> Parsed<()> {
        let (id, here) = (parser.language().id, parser.place.module);
        for bundle in Bundle::reached_by(Reach::Prelude(id)) {
            let module = self.bundle(parser.names, bundle)?;
            let exports = parser.exports_of(module);
            parser.names.modules[here].imported.extend(exports);
        }
        if Bundle::reached_by(Reach::Fallback(id)).next().is_none() {
            return Ok(());
        }
        let mut pending: Vec<&Syntax> = forms.collect();
        self.defined_in_text.extend(pending.iter().filter_map(|form| Some((here, defined_by(form)?))));
        let mut heads = FxHashSet::default();
        while let Some(syntax) = pending.pop() {
            let items = syntax.items().unwrap_or_default();
            heads.extend(items.first().and_then(Syntax::name));
            pending.extend(items);
        }
        let own = &self.defined_in_text;
        heads.retain(|name| !own.contains(&(here, Symbol::new(name))));
        parser.names.modules[here].imported.retain(|name, meaning| {
            !matches!(meaning, Meaning::Form(form) if form.libraries == Library::LATER_SCHEME)
                || !own.contains(&(here, Symbol::new(name)))
        });
        for bundle in Bundle::reached_by(Reach::Fallback(id)) {
            for offered in bundle.offered().filter(|offered| offered.is_macro && heads.contains(offered.name))
            {
                let module = self.bundle(parser.names, bundle)?;
                if let Some(export) =
                    parser.exports_of(module).into_iter().find(|(name, _)| *name == offered.name)
                {
                    parser.names.modules[here].imported.entry(export.0).or_insert(export.1);
                }
            }
        }
        Ok(())
    }

    /// Defines each bundled name that the program uses and never defines, and puts the bundles' forms first.
    pub(super) fn bundles_after(&mut self, names: &mut Names) -> Parsed<()> {
        for here in 0..names.modules.len() {
            for bundle in Bundle::reached_by(Reach::Fallback(names.modules[here].language.id)) {
                for name in bundle.offered().filter(|own| !own.is_macro).map(|own| Symbol::new(own.name)) {
                    let Some(global) = names.modules[here].defined.get(&Identifier::from(name)).cloned()
                    else {
                        continue;
                    };
                    if self.defined_in_text.contains(&(here, name)) || global.initial.is_some() {
                        continue;
                    }
                    let module = self.bundle(names, bundle)?;
                    let original = Target::Global(names.global(module, name.into()));
                    let span = self.bundled.last().map(|form| form.term.span).unwrap_or_default();
                    let value = Parser::new(names, module).term_for(&original, span);
                    let shape = Shape::form("define", [Shape::Name(name), Shape::from(&value)]);
                    let definition =
                        Definition { targets: vec![Target::Global(global)], naming: Naming::Function };
                    let term = Term::new(Kind::Define(Box::new(definition)), [value], shape, span);
                    self.bundled.push(TopForm::new(term, Purpose::Definition, Visibility::Bundled));
                }
            }
        }
        self.forms.splice(..0, take(&mut self.bundled));
        Ok(())
    }
}
