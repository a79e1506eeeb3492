//! Chooses the language of a file that names none, from its text and without running it.
//!
//! A file leaves its usual language only if it is certain to fail there, so none that works is taken for another.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::headroom::with_stack;
use crate::language::{Bundle, Language, Reach};
use crate::reader::Symbol;
use crate::runtime::Host;
use crate::source::Source;
use crate::syntax::{Assignment, Visibility};
use crate::term::{Answer, Behaviour, Kind, Otherwise, Shape, Target, Term, Value, all_terms};

/// The languages to try, in order.
const OTHERS: [&str; 3] = ["racket", "cs61a-2024", "cs61a"];

pub fn choose(
    source: &Source,
    usual: &'static Language,
    host: &(dyn Host + 'static),
    parse: impl Fn(&'static Language) -> Program,
) -> Program {
    let path = Path::new(source.name());
    let with_notice = |program: Program, reason: String| {
        let notice = format!(
            "this file is taken as {}, because {reason}; --lang chooses another",
            program.language.title
        );
        Program { notice: Some(notice), ..program }
    };
    if let Some(assignment) =
        Assignment::beside(path, host).into_iter().find(|assignment| assignment.lists(path))
    {
        return with_notice(parse(assignment.language), format!("{} lists it", assignment.name));
    }
    let own = parse(usual);
    if source.text().is_empty() || !is_certain_to_fail(&own) {
        return own;
    }
    let others: Vec<Program> = OTHERS.into_iter().filter_map(Language::with_id).map(parse).collect();
    // A name that no language has is a slip, or a word that a macro takes.
    let bundled: Vec<_> = Bundle::reached_by(Reach::Fallback(usual.id)).flat_map(Bundle::offered).collect();
    let is_known = |name: Symbol| {
        others.iter().chain([&own]).any(|program| offers(program, name))
            || bundled.iter().any(|own| own.name == name.as_str())
    };
    let gain = |other: &Program| {
        let names = free_names(other)?;
        let has_all = names.iter().all(|name| offers(other, *name) || !is_known(*name));
        let gained = names.iter().find(|name| has_all && offers(other, **name) && !offers(&own, **name));
        gained.map(Symbol::to_string).or_else(|| (has_all && has_bare_empty_list(other)).then(|| "()".into()))
    };
    let Some((index, name)) =
        others.iter().enumerate().find_map(|(index, other)| Some((index, gain(other)?)))
    else {
        return own;
    };
    let chosen = others.into_iter().nth(index).unwrap_or(own);
    with_notice(chosen, format!("it uses `{name}`, which {} lacks", usual.title))
}

fn offers(program: &Program, name: Symbol) -> bool {
    program.names.borrow().is_offered(name)
}

fn terms_of(program: &Program) -> impl Iterator<Item = Term> {
    // A bundled name counts as lacking, so that it keeps no file from a language that has all its names built in.
    all_terms(
        program.forms.iter().filter(|form| form.visibility != Visibility::Bundled).map(|form| &form.term),
    )
}

fn has_bare_empty_list(program: &Program) -> bool {
    terms_of(program).any(|term| {
        matches!(term.kind, Kind::Constant(Value::Empty)) && program.sources.text(term.span) == "()"
    })
}

/// The names and keywords that the program uses and does not define, in order. None if some of it is no program.
fn free_names(program: &Program) -> Option<Vec<Symbol>> {
    let (mut used, mut defined) = (Vec::new(), FxHashSet::default());
    for term in terms_of(program) {
        defined.extend(term.defined_globals().iter().map(|global| global.name));
        match (&term.kind, &term.written.shape, term.written.shape.items().first()) {
            (Kind::Fail(_), ..) => return None,
            _ if let Some(global) = term.as_global() => used.push((term.span, global.name)),
            // A body of several expressions has a `begin` that nobody wrote.
            (_, Shape::Name(name), _) | (_, _, Some(Shape::Word(name)))
                if program.sources.text(term.span).contains(name.as_str()) =>
            {
                used.push((term.span, *name))
            }
            _ => {}
        }
    }
    used.sort_by_key(|(span, _)| (span.file.0, span.start));
    Some(used.into_iter().map(|(_, name)| name).filter(|name| !defined.contains(name)).collect())
}

fn is_certain_to_fail(program: &Program) -> bool {
    let mut functions = FxHashMap::default();
    for term in terms_of(program) {
        for global in term.defined_globals() {
            let function = term.operands.first().filter(|_| global.initial.is_none()).cloned();
            functions.entry(global.slot).and_modify(|known| *known = None).or_insert(function);
        }
        if let Kind::Assign(Target::Global(global), _) = &term.kind {
            functions.insert(global.slot, None);
        }
    }
    let mut paths = Paths { functions, entered: FxHashMap::default() };
    let may_escape = |term: Term| {
        let meaning = term.as_global().and_then(|global| global.initial.as_ref()).or(term.as_constant());
        matches!(meaning, Some(Value::Builtin(own)) if matches!(own.behaviour, Behaviour::Control(_)) || own.name == "exit")
    };
    let forms = program.forms.iter().map(|form| &form.term);
    forms
        .take_while(|form| !all_terms(std::iter::once(*form)).any(may_escape))
        .any(|form| paths.all_fail(form))
}

/// Follows every way through a term, as far as its text tells.
struct Paths {
    /// By slot, each top-level variable that the program defines, with its right-hand side if it has only one.
    functions: FxHashMap<usize, Option<Term>>,
    entered: FxHashMap<usize, bool>,
}

impl Paths {
    /// Whether every way leads to a syntax error, or to a name that has no meaning.
    fn all_fail(&mut self, term: &Term) -> bool {
        let needed = match &term.kind {
            _ if term.called_check().is_some() => return false,
            Kind::Fail(_) => return true,
            Kind::Global(global) => {
                return global.initial.is_none() && !self.functions.contains_key(&global.slot);
            }
            Kind::Handle | Kind::Check(_) | Kind::LazyLet(_) => return false,
            Kind::Connective(_) | Kind::LazyCall | Kind::NeedCall => 1,
            _ => usize::MAX,
        };
        with_stack(|| {
            term.operands.iter().take(needed).any(|operand| self.all_fail(operand))
                || self.all_fail_after(term)
        })
    }

    /// Likewise, once the operands have their values.
    fn all_fail_after(&mut self, term: &Term) -> bool {
        match &term.kind {
            Kind::Begin(rest) | Kind::Pending(rest) | Kind::Expand(rest) => self.all_fail(rest),
            Kind::Let(form) => self.all_fail(&form.body),
            Kind::Lift(block) => self.all_fail(&block.contents),
            Kind::If(arms) => [&arms.then, &arms.otherwise]
                .iter()
                .all(|arm| arm.as_ref().is_some_and(|arm| self.all_fail(arm))),
            Kind::Cond(clause) if let Answer::Term(answer) = &clause.answer => {
                self.all_fail(answer)
                    && (term.operands.is_empty()
                        || matches!(&clause.otherwise, Otherwise::Rest(rest) if self.all_fail(rest)))
            }
            Kind::Call if let Some(global) = term.operands[0].as_global() => self.call_fails(global.slot),
            _ => false,
        }
    }

    fn call_fails(&mut self, slot: usize) -> bool {
        if let Some(known) = self.entered.get(&slot) {
            return *known;
        }
        // Nothing is assumed of a recursive call.
        self.entered.insert(slot, false);
        let function = self.functions.get(&slot).cloned().flatten();
        let fails = function.is_some_and(|function| {
            matches!(&function.kind, Kind::Lambda(lambda) if lambda.clauses().all(|clause| self.all_fail(&clause.body)))
        });
        self.entered.insert(slot, fails);
        fails
    }
}
