//! The places in a program's text that take values as it runs: its expressions and its variables.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::debug::observer::is_call;
use crate::reader::Brackets;
use crate::reduce::Program;
use crate::source::{FileId, Span};
use crate::term::{Kind, Local, Scope, Term, all_terms};

#[derive(Clone)]
pub struct Subject {
    pub span: Span,
    pub(super) sort: Sort,
}

#[derive(Clone)]
pub(super) enum Sort {
    /// The addresses of its terms. A macro may have made several.
    Expression(Rc<[usize]>),
    /// A parameter, or the variable of a `let`, where it is bound.
    Variable(Local),
}

/// Whether the term's value is worth asking for. That of a literal or a `lambda` is in plain sight.
fn has_telling_value(term: &Term) -> bool {
    !matches!(
        term.kind,
        Kind::Constant(_)
            | Kind::Predefined(_)
            | Kind::Lambda(_)
            | Kind::Define(_)
            | Kind::DefineLate(_)
            | Kind::DefineStruct(_)
            | Kind::Check(_)
            | Kind::Fail(_)
    )
}

fn scope_of(term: &Term) -> Option<&Rc<Scope>> {
    match &term.kind {
        Kind::Lambda(lambda) => Some(&lambda.scope),
        Kind::Let(form) | Kind::LazyLet(form) => Some(&form.scope),
        _ => None,
    }
}

/// Where the names and literals of `file` are, in order.
fn atoms(program: &Program, file: FileId) -> Vec<Span> {
    let source = program.sources.get(file);
    let offset = source.body_start();
    let atoms = Brackets::of(&source.text()[offset as usize..], program.language.dialect.reading).atoms;
    atoms
        .into_iter()
        .map(|atom| Span { file, start: offset + atom.start as u32, end: offset + atom.end as u32 })
        .collect()
}

/// Those in `file`, in order, each before those inside it.
pub fn subjects(program: &Program, file: FileId) -> Vec<Subject> {
    let terms = all_terms(program.forms.iter().map(|form| &form.term));
    let terms: Vec<Term> = terms.filter(|term| term.span.file == file && !term.span.is_empty()).collect();
    let operators = terms
        .iter()
        .filter(|term| is_call(term))
        .map(|call| &call.operands[0])
        .filter(|operator| operator.as_global().is_some());
    let dull: FxHashSet<Span> =
        terms.iter().filter(|term| !has_telling_value(term)).chain(operators).map(|term| term.span).collect();
    let mut expressions: FxHashMap<Span, Vec<usize>> = FxHashMap::default();
    for term in terms.iter().filter(|term| !dull.contains(&term.span) && term.written.dropped.is_empty()) {
        expressions.entry(term.span).or_default().push(term.address());
    }
    let atoms = atoms(program, file);
    let mut subjects = Vec::new();
    for term in &terms {
        let within = atoms[atoms.partition_point(|atom| atom.start < term.span.start)..]
            .iter()
            .take_while(|atom| atom.end <= term.span.end);
        for local in scope_of(term).into_iter().flat_map(Scope::locals) {
            // A binder has no span of its own. It is the first such word in its form that is no expression.
            let is_binder = |atom: &&Span| {
                program.sources.text(**atom) == local.name().as_str() && !expressions.contains_key(atom)
            };
            subjects.extend(
                within
                    .clone()
                    .find(is_binder)
                    .map(|span| Subject { span: *span, sort: Sort::Variable(local.clone()) }),
            );
        }
    }
    subjects.extend(
        expressions.into_iter().map(|(span, terms)| Subject { span, sort: Sort::Expression(terms.into()) }),
    );
    subjects.sort_by_key(|subject| (subject.span.start, Reverse(subject.span.end)));
    subjects.dedup_by_key(|subject| subject.span);
    subjects
}
