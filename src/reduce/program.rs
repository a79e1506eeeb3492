//! A program, loaded and ready to be stepped.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::choice::choose;
use crate::language::{BUNDLES, Language, RuleSet};
use crate::runtime::{Host, Outside, Writes};
use crate::source::{Diagnostic, FileId, Source, Sources};
use crate::syntax::{CourseTests, IdleSteps, Loader, Names, TopForm, Visibility, language_named_in};
use crate::term::Order;

/// The choices that are the user's rather than the file's.
#[derive(Clone, Default)]
pub struct Settings {
    /// Overrides the file's header.
    pub language: Option<&'static Language>,
    /// For a file that has no header.
    pub usual_language: Option<&'static Language>,
    /// What to step in place of the file's own expressions and tests.
    pub expression: Option<String>,
    /// What was typed before that, and runs unseen.
    pub typed_earlier: Vec<String>,
    /// Whose rules of substitution, if not the usual ones.
    pub rules: Option<&'static RuleSet>,
    pub order: Order,
    pub writes: Writes,
    pub seed: u64,
    pub course_tests: CourseTests,
    pub idle_steps: IdleSteps,
}

/// Everything about a run that no step changes.
pub struct Program {
    pub language: &'static Language,
    /// Why it has that language, if nobody said and it is not the usual one, or lacks the rules that were asked for.
    pub notice: Option<String>,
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
    pub order: Order,
}

impl Program {
    /// Whether `file` is one of substep's own libraries.
    pub fn is_bundled(&self, file: FileId) -> bool {
        file != self.file && BUNDLES.iter().any(|bundle| bundle.title == self.sources.get(file).name())
    }

    /// The source's name is its path, which the files that it names are relative to.
    pub fn load(source: Source, settings: &Settings, host: Rc<dyn Host>) -> Rc<Program> {
        let parse = |language| Program::parse(source.clone(), language, settings, host.clone());
        let named = settings
            .language
            .map_or_else(|| language_named_in(&source, FileId::default()), |chosen| Ok(Some(chosen)));
        let usual = Language::usual_for(source.name());
        let mut program = match named.map(|named| named.or(settings.usual_language)) {
            Ok(Some(language)) => parse(language),
            Ok(None) => choose(&source, usual, &*host, parse),
            Err(mistake) => parse(settings.usual_language.unwrap_or(usual)).refused(mistake),
        };
        if let Some(rules) =
            settings.rules.and_then(RuleSet::if_unusual).filter(|_| !program.language.takes_other_rules())
        {
            let notice = format!(
                "{} are for the student languages, so {} keeps its own",
                rules.title, program.language.title
            );
            program.notice =
                Some(program.notice.map_or(notice.clone(), |other| format!("{other}; {notice}")));
        }
        Rc::new(program)
    }

    fn parse(
        source: Source,
        language: &'static Language,
        settings: &Settings,
        host: Rc<dyn Host>,
    ) -> Program {
        let (path, language) = (Path::new(source.name()).to_owned(), language.as_named_in(&source));
        let language = settings.rules.map_or(language, |rules| language.under(rules));
        let mut loader = Loader::new(&*host, settings.course_tests);
        let mut names = Names::new(settings.order, settings.idle_steps);
        let file = loader.add(source, &path);
        let earlier = settings.typed_earlier.iter().map(|text| Source::from_text("typed earlier", text));
        let question = settings.expression.iter().map(|text| Source::from_text("expression", text));
        let typed: Vec<FileId> = earlier.chain(question).map(|source| loader.add(source, &path)).collect();
        let parsed = loader.program(&mut names, language, file, &typed);
        let Loader { sources, folders, forms, missing, .. } = loader;
        let (outside, names, seed) =
            (Outside::new(host, settings.writes, folders), RefCell::new(names), settings.seed);
        let program = Program {
            language,
            notice: None,
            sources,
            file,
            forms,
            mistake: None,
            missing,
            outside,
            names,
            seed,
            order: settings.order,
        };
        match parsed {
            Ok(()) => program,
            Err(mistake) => program.refused(mistake),
        }
    }

    fn refused(self, mistake: Diagnostic) -> Program {
        let form = TopForm::failing(
            mistake.clone(),
            mistake.span.unwrap_or_default(),
            &self.sources,
            Visibility::Shown,
        );
        Program { forms: vec![form], mistake: Some(mistake), ..self }
    }
}
