//! The places where a breakpoint can be set: a program's functions, the names that it calls and its lines of code.

use std::rc::Rc;

use crate::reader::Symbol;
use crate::reduce::Program;
use crate::source::Span;
use crate::syntax::{TopForm, Visibility};
use crate::term::{Kind, Lambda, Term, all_terms};

#[derive(Default)]
pub struct Outline {
    /// Each with the span of its definition.
    pub functions: Vec<(Rc<Lambda>, Span)>,
    /// The names of functions, top-level variables and the built-ins that are used.
    pub names: Vec<Symbol>,
    /// The top-level variables that are used, and that only a definition can give a meaning.
    pub needed: Vec<Symbol>,
    /// Where the terms are, in no order.
    pub spans: Vec<Span>,
}

impl Outline {
    pub fn of(program: &Program) -> Outline {
        Outline::of_terms(program.forms.iter().map(|form| &form.term))
    }

    pub fn of_terms<'t>(terms: impl DoubleEndedIterator<Item = &'t Term>) -> Outline {
        let mut outline = Outline::default();
        all_terms(terms).for_each(|term| outline.add(&term));
        outline
    }

    fn add(&mut self, term: &Term) {
        self.spans.push(term.span);
        match &term.kind {
            Kind::Lambda(lambda) => {
                for clause in std::iter::successors(Some(lambda), |clause| clause.otherwise.as_ref()) {
                    self.functions.push((clause.clone(), term.span));
                    self.names.extend(clause.name);
                }
            }
            Kind::Constant(value) => self.names.extend(value.procedure_name().map(Symbol::new)),
            _ if let Some(global) = term.as_global() => {
                self.names.push(global.name);
                self.needed.extend(global.initial.is_none().then_some(global.name));
            }
            _ => self.names.extend(term.defined_globals().iter().map(|global| global.name)),
        }
    }

    fn function_names(&self) -> impl Iterator<Item = Symbol> {
        self.functions.iter().filter_map(|(function, _)| function.name)
    }

    /// Complains, with a suggestion if there is one, unless the program defines or uses `name`.
    pub fn check_name(&self, name: Symbol) -> Result<(), String> {
        if self.names.contains(&name) {
            return Ok(());
        }
        let distance = |other: &&Symbol| strsim::damerau_levenshtein(name.as_str(), other.as_str());
        let is_near = |other: &&Symbol| distance(other) <= (name.as_str().len() / 3).max(1);
        let hint = self.names.iter().min_by_key(distance).filter(is_near);
        let hint = hint.map(|other| format!("; did you mean `{other}`?")).unwrap_or_default();
        Err(format!("this program has no function called `{name}`{hint}"))
    }
}

/// Complains about the first of `names` that the program neither defines nor uses.
pub fn check_names(names: &[Symbol], program: &Program) -> Result<(), String> {
    // A program that does not parse has no names, and its own error is the one to report.
    if names.is_empty() || program.mistake.is_some() {
        return Ok(());
    }
    let outline = Outline::of(program);
    names.iter().try_for_each(|name| outline.check_name(*name))
}

/// The functions that are stepped over unless the user asks: those of required files where DrRacket does so, and the
/// bundled ones that do not call what they are given.
pub fn required_functions(program: &Program) -> Vec<Symbol> {
    // An expression that the user asks about is shown, and is in a file of its own.
    let is_own =
        |form: &&TopForm| form.term.span.file == program.file || form.visibility == Visibility::Shown;
    let outline = |forms: Vec<&TopForm>| Outline::of_terms(forms.into_iter().map(|form| &form.term));
    let (own, mut required): (_, Vec<_>) = program.forms.iter().partition(is_own);
    let skips_all = program.language.is_stepped_by_drracket;
    required
        .retain(|form| skips_all || form.visibility == Visibility::Bundled && !calls_a_parameter(&form.term));
    if required.is_empty() {
        return Vec::new();
    }
    let (own, required) = (outline(own), outline(required));
    let is_taken = |name: &Symbol| own.names.contains(name) && !own.function_names().any(|own| own == *name);
    required.function_names().filter(is_taken).collect()
}

fn calls_a_parameter(definition: &Term) -> bool {
    let Some(Kind::Lambda(function)) = definition.operands.first().map(|value| &value.kind) else {
        return false;
    };
    let is_parameter =
        |term: &Term| matches!(&term.kind, Kind::Local(local) if Rc::ptr_eq(&local.scope, &function.scope));
    let is_call = |term: &Term| matches!(term.kind, Kind::Call | Kind::LazyCall);
    all_terms([&function.body].into_iter()).any(|term| is_call(&term) && is_parameter(&term.operands[0]))
}
