//! A program, loaded and ready to be stepped.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::language::Language;
use crate::runtime::{Host, Outside, Writes};
use crate::source::{Diagnostic, FileId, Source, Sources};
use crate::syntax::{Loader, Names, Purpose, TopForm, Visibility, language_named_in};
use crate::term::{FaultKind, Kind, Order, Shape, Term};

/// The choices that are the user's rather than the file's.
#[derive(Clone, Default)]
pub struct Settings {
    /// Overrides the file's header.
    pub language: Option<&'static Language>,
    /// For a file that has no header.
    pub usual_language: Option<&'static Language>,
    /// What to step in place of the file's own expressions and tests.
    pub expression: Option<String>,
    pub order: Order,
    pub writes: Writes,
    pub seed: u64,
}

/// Everything about a run that no step changes.
pub struct Program {
    pub language: &'static Language,
    pub sources: Sources,
    /// The program's own file.
    pub file: FileId,
    pub forms: Vec<TopForm>,
    /// What stops the program from starting. Its one form then reports this.
    pub mistake: Option<Diagnostic>,
    /// The files that it names and that could not be read.
    pub missing: Vec<PathBuf>,
    pub outside: Outside,
    pub names: RefCell<Names>,
    pub seed: u64,
}

impl Program {
    /// The source's name is its path, which the files that it names are relative to.
    pub fn load(source: Source, settings: &Settings, host: Rc<dyn Host>) -> Rc<Program> {
        let path = Path::new(source.name()).to_owned();
        let usual = settings.usual_language.unwrap_or_else(|| Language::usual_for(source.name()));
        let (mut loader, mut names) = (Loader::new(&*host), Names::new(settings.order));
        let file = loader.add(source, &path);
        let question =
            settings.expression.as_ref().map(|text| loader.add(Source::from_text("expression", text), &path));
        let chosen = settings
            .language
            .map_or_else(|| language_named_in(loader.sources.get(file), file), |chosen| Ok(Some(chosen)));
        let language = chosen.as_ref().ok().copied().flatten().unwrap_or(usual);
        let mistake = chosen.and_then(|_| loader.program(&mut names, language, file, question)).err();
        let Loader { sources, folders, mut forms, missing, .. } = loader;
        if let Some(mistake) = &mistake {
            forms = vec![failing_form(mistake, &sources)];
        }
        let (outside, names) = (Outside::new(host, settings.writes, folders), RefCell::new(names));
        Rc::new(Program {
            language,
            sources,
            file,
            forms,
            mistake,
            missing,
            outside,
            names,
            seed: settings.seed,
        })
    }
}

fn failing_form(mistake: &Diagnostic, sources: &Sources) -> TopForm {
    let span = mistake.span.unwrap_or_default();
    let text = sources.get(span.file).text().get(span.start as usize..span.end as usize).unwrap_or_default();
    let shape = Shape::Spelled(text.lines().next().unwrap_or_default().into());
    let term = Term::new(Kind::Fail(FaultKind::Invalid(mistake.clone()).into()), [], shape, span);
    TopForm { term, purpose: Purpose::Expression, visibility: Visibility::Shown, shares_line: false }
}
