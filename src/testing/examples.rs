//! Random programs in all of every language, grown from the examples in the help.
//!
//! Each form and each built-in must have an example that runs, so a new one is covered as soon as it is declared.
//! A program is one example with some of its literals replaced, by other literals or by other examples.

use std::ops::Range;
use std::rc::Rc;

use super::load;
use crate::builtins::offered_by;
use crate::language::{Bundle, LANGUAGES, LIBRARIES, Language, TopLevel};
use crate::reduce::{Ending, Event, Reported, State};
use crate::runtime::{Feed, Random, Store};
use crate::syntax::{Purpose, forms_offered_by};
use crate::term::{Behaviour, Kind, Library, Shape, Term, Value};

/// A program that takes more steps than this is made again, smaller.
const MOST_STEPS: u64 = 300;
const DEEPEST: usize = 2;

pub struct Sample {
    /// The form or built-in that it is about.
    pub subject: &'static str,
    pub language: &'static Language,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Boolean,
    Numbers,
}

struct Example {
    subject: &'static str,
    language: &'static Language,
    /// The `require` that it needs, if any.
    preamble: String,
    text: &'static str,
    /// The bytes of each top-level form.
    forms: Vec<Range<usize>>,
    /// The bytes of each literal that is an expression, in order.
    literals: Vec<(Range<usize>, Sort)>,
    /// What it gives, if it is one expression that could stand for a literal.
    sort: Option<Sort>,
}

thread_local! {
    static EXAMPLES: Rc<[Example]> = examples().into();
}

fn sort_of(value: &Value, store: &Store) -> Option<Sort> {
    match value {
        Value::Number(number) if number.is_integer() => Some(Sort::Number),
        Value::Boolean(_) => Some(Sort::Boolean),
        Value::Pair(_)
            if store.is_list(value) && store.items(value).all(|item| item.as_number().is_some()) =>
        {
            Some(Sort::Numbers)
        }
        _ => None,
    }
}

fn examples() -> Vec<Example> {
    let own = LANGUAGES.iter().map(|language| (language, language.libraries, String::new()));
    let required = LIBRARIES.iter().filter_map(|(path, library, host)| {
        let host = Language::with_id(host).filter(|host| !host.libraries.contains(*library))?;
        Some((host, *library, format!("(require {path})\n")))
    });
    let examples_in = |(language, library, preamble): (&'static Language, Library, String)| {
        let unfolding = offered_by(library)
            .filter(|builtin| matches!(builtin.behaviour, Behaviour::Unfold(_) | Behaviour::Control(_)))
            .map(|builtin| (builtin.name, builtin.help.example));
        let forms = forms_offered_by(library).map(|form| (form.name, form.help.example));
        let bundled =
            Bundle::of(language.id).flat_map(Bundle::offered).filter(move |_| library == language.libraries);
        let all = forms.chain(unfolding).chain(bundled.map(|offered| (offered.name, offered.help.example)));
        all.filter(|(subject, _)| language.withheld().all(|own| own != *subject))
            .map(move |(subject, text)| Example::new(subject, language, &preamble, text))
    };
    own.chain(required).flat_map(examples_in).collect()
}

/// The state at the end of a program that is sound and short.
fn short_run(language: &Language, text: &str) -> Option<State> {
    let mut state = State::start(load(language.id, text));
    while state.steps() <= MOST_STEPS && state.program.mistake.is_none() {
        match state.run(MOST_STEPS) {
            Event::End => return Some(state).filter(|state| state.ending != Some(Ending::ReachedLimit)),
            Event::Waiting(need) => Feed::default().meet(need, &state.program.outside),
            _ => {}
        }
    }
    None
}

impl Example {
    fn new(
        subject: &'static str,
        language: &'static Language,
        preamble: &str,
        text: &'static str,
    ) -> Example {
        let whole = format!("{preamble}{text}");
        let (program, store) = (load(language.id, &whole), Store::default());
        let bytes = |span: crate::source::Span| {
            span.start as usize - preamble.len()..span.end as usize - preamble.len()
        };
        let mut literals = Vec::new();
        let mut pending: Vec<Shape> = program.forms.iter().map(|form| Shape::from(&form.term)).collect();
        while let Some(shape) = pending.pop() {
            match &shape {
                Shape::Part(term) => match literal_sort(term, &store) {
                    Some(sort) if term.span.start < term.span.end && term.span.file == program.file => {
                        literals.push((bytes(term.span), sort))
                    }
                    _ => pending.push(term.written.shape.clone()),
                },
                _ => pending.extend(shape.items().iter().cloned()),
            }
        }
        literals.sort_by_key(|(bytes, _)| bytes.start);
        literals.dedup_by(|later, earlier| later.0.start < earlier.0.end);
        let reader =
            crate::reader::Reader::new(&whole, preamble.len() as u32, program.file, language.dialect.reading);
        let forms: Vec<_> = reader.flatten().map(|form| bytes(form.span())).collect();
        let is_expression =
            forms.len() == 1 && program.forms.last().is_some_and(|form| form.purpose == Purpose::Expression);
        let sort = short_run(language, &whole).filter(|_| is_expression).and_then(|end| {
            let Reported::Value(value, _) = &end.reports.back()?.content else { return None };
            sort_of(value, &end.effects.store)
        });
        Example { subject, language, preamble: preamble.into(), text, forms, literals, sort }
    }
}

/// A constant, or a call of `list` on numbers.
fn literal_sort(term: &Term, store: &Store) -> Option<Sort> {
    match (&term.kind, &*term.operands) {
        (Kind::Constant(value), _) => sort_of(value, store),
        (Kind::Call, [head, items @ ..]) => {
            let is_list = head.as_constant().and_then(Value::procedure_name) == Some("list");
            let are_numbers = items.iter().all(|item| literal_sort(item, store) == Some(Sort::Number));
            (is_list && are_numbers).then_some(Sort::Numbers)
        }
        _ => None,
    }
}

struct Generator<'a> {
    random: Random,
    /// The examples that may stand inside the outermost.
    parts: Vec<&'a Example>,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    /// These bytes of the example, with about half of their literals replaced.
    fn vary(&mut self, example: &Example, bytes: Range<usize>, depth: usize) -> String {
        let (mut text, mut copied) = (String::new(), bytes.start);
        for (literal, sort) in example.literals.iter().filter(|(literal, _)| bytes.contains(&literal.start)) {
            if self.below(2) == 0 {
                text += &example.text[copied..literal.start];
                text += &self.expression(*sort, depth);
                copied = literal.end;
            }
        }
        text + &example.text[copied..bytes.end]
    }

    fn expression(&mut self, sort: Sort, depth: usize) -> String {
        let fitting: Vec<&Example> =
            self.parts.iter().copied().filter(|part| part.sort == Some(sort)).collect();
        if depth > 0 && !fitting.is_empty() && self.below(2) == 0 {
            let part = fitting[self.below(fitting.len())];
            return self.vary(part, part.forms[0].clone(), depth - 1);
        }
        match sort {
            Sort::Number => self.below(5).to_string(),
            Sort::Boolean => ["#t", "#f"][self.below(2)].into(),
            Sort::Numbers => {
                let items: String = (0..self.below(6)).map(|_| format!(" {}", self.below(5))).collect();
                format!("(list{items})")
            }
        }
    }

    fn program(&mut self, example: &Example, depth: usize) -> String {
        let mut forms: Vec<String> =
            example.forms.iter().map(|form| self.vary(example, form.clone(), depth)).collect();
        if example.sort.is_some() && self.below(4) == 0 {
            forms.push(forms[0].clone());
        }
        let is_evaluated = example.language.top_level == TopLevel::Interactive && self.below(2) == 0;
        let forms = if is_evaluated && forms.len() > 1 && forms.iter().all(|form| form.starts_with('(')) {
            through_eval(&forms)
        } else {
            forms
        };
        format!("{}{}", example.preamble, forms.join("\n"))
    }
}

/// The forms as data for `eval`. The last is tried first too, when its first word is a function of the program's own.
fn through_eval(forms: &[String]) -> Vec<String> {
    let last = &forms[forms.len() - 1];
    let head = last.trim_start_matches('(').split([' ', ')']).next().unwrap_or_default();
    let evaluated =
        std::iter::once(last).chain(forms).map(|form| format!("(eval '{form} (interaction-environment))"));
    std::iter::once(format!("(define ({head} . parts) 'function)")).chain(evaluated).collect()
}

/// How many samples it takes to have one of each example in each language.
pub fn sample_count() -> usize {
    EXAMPLES.with(|examples| examples.len())
}

/// Whether `word` is the subject or the language of the program with this number.
pub fn is_about(number: usize, word: &str) -> bool {
    EXAMPLES.with(|examples| {
        let example = &examples[number % examples.len()];
        [example.subject, example.language.id].contains(&word)
    })
}

/// The program with this number. It ends soon, perhaps with an error.
pub fn sample(number: usize) -> Sample {
    let examples = EXAMPLES.with(Rc::clone);
    let example = &examples[number % examples.len()];
    let can_stand_inside = |part: &&Example| {
        part.language.id == example.language.id
            && (part.preamble.is_empty() || part.preamble == example.preamble)
    };
    let mut generator = Generator {
        random: Random(number as u64),
        parts: examples.iter().filter(can_stand_inside).collect(),
    };
    let varied = (0..=DEEPEST).rev().map(|depth| generator.program(example, depth));
    let text = varied.into_iter().find(|text| short_run(example.language, text).is_some());
    let text = text.unwrap_or_else(|| format!("{}{}", example.preamble, example.text));
    Sample { subject: example.subject, language: example.language, text }
}
