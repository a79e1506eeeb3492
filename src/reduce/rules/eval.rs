//! The rules that turn data or a file into program text: `eval` and `load`.

use crate::language::{Lookup, TopLevel};
use crate::print::Printer;
use crate::reader::{Reader, Syntax};
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex};
use crate::runtime::{syntax_of, value_of};
use crate::source::{FileId, Source};
use crate::term::{Builtin, Env, Exception, Fault, FaultKind, Kind, Shape, Term, Value, Wording};

const IS_ERROR: Builtin = Builtin::compute("(error? _)", |_| Ok(true.into()));

/// Prints an error as CS 61A's prompt does.
const REPORT: Builtin = Builtin::compute("(report _)", |call| {
    let message = call.printer().message(&FaultKind::Raised(call.arguments[0].clone()).into());
    call.effects.ports.write(&format!("Error: {message}\n"));
    Ok(Value::Void)
});

const END_OF_FILE: Builtin = Builtin::compute("(newline)", |call| {
    call.effects.ports.write("\n");
    Ok(Value::Void)
});

impl Redex<'_> {
    /// `(eval 'e)` → `e`.
    pub fn eval(&mut self) -> Outcome {
        Rule::Eval.enters(&self.parsed(&self.values[1].clone())?, self.env_for_new_text())
    }

    fn env_for_new_text(&self) -> Env {
        if self.program.language.lookup == Lookup::WhenReached {
            self.frame.env.clone()
        } else {
            Env::default()
        }
    }

    fn parsed(&mut self, text: &Value) -> Result<Term, Fault> {
        let language = self.program.language;
        let span = self.frame.term.span;
        let other = |part: &Value| {
            let shown = Printer::new(&self.effects.store, &language.dialect).brief(part);
            match (language.dialect.wording, part) {
                (Wording::Cs61a(_), Value::Void) => Ok(Syntax::word(&shown, span)),
                (Wording::Cs61a(_), _) => Err(Fault::failure(format!("malformed list: {shown}"))),
                _ => Err(Fault::unsupported(format!(
                    "eval: a value such as {shown} inside an expression is unsupported in substep"
                ))),
            }
        };
        let syntax = syntax_of(text, &self.effects.store, span, &other)?;
        Ok(self
            .program
            .names
            .borrow_mut()
            .evaluated(&syntax, &mut self.effects.declarations)
            .map_err(FaultKind::Invalid)?)
    }

    /// `(load "file")` → `(begin form ...)`. One at the top level with a literal name was replaced before the run.
    pub fn load(&mut self) -> Outcome {
        let (source, language, site) = (self.loaded_source()?, self.program.language, self.site());
        let reader =
            Reader::new(source.text(), source.body_start(), FileId::default(), language.dialect.reading);
        let forms = reader
            .collect::<Result<Vec<Syntax>, _>>()
            .map_err(|error| Fault::failure(format!("load: {}: {}", source.name(), error.message)))?;
        let env = self.env_for_new_text();
        let mut in_a_row = |forms: &[Syntax]| {
            let values =
                forms.iter().map(value_of).collect::<Result<Vec<_>, _>>().map_err(FaultKind::Invalid)?;
            self.parsed(&if let [only] = &values[..] {
                only.clone()
            } else {
                Value::cons(Value::symbol("begin"), Value::list(values))
            })
        };
        if language.top_level != TopLevel::Resuming {
            return Rule::Eval.enters(&in_a_row(&forms)?, env);
        }
        // An error abandons the rest of its line, and the file goes on.
        let line = |offset| source.position(offset).line;
        let guarded = |forms| {
            let term = in_a_row(forms)?;
            Ok(Term::new(
                Kind::Handle,
                [Term::from(&IS_ERROR), Term::from(&REPORT), term.clone()],
                Shape::from(&term),
                site.0,
            ))
        };
        let lines = forms
            .chunk_by(|a, b| line(a.span().end) == line(b.span().start))
            .map(guarded)
            .collect::<Result<_, Fault>>()?;
        Rule::Eval.leads_to(&site.begin(lines, site.call(&END_OF_FILE, Term::NONE)))
    }

    fn loaded_source(&mut self) -> Result<Source, Fault> {
        let name = match &self.values[1] {
            Value::Symbol(name) => name.to_string(),
            _ => self.builtin_call("load", 1, &[]).string(0)?.to_owned(),
        };
        let outside = &self.program.outside;
        let path = outside.resolve(&name, self.frame.term.span.file);
        let bytes = match self.effects.read_file(outside, &path)? {
            Err(_) => self.effects.read_file(outside, &format!("{path}.scm"))?,
            found => found,
        };
        let missing = |reason| match self.program.language.dialect.wording {
            Wording::Cs61a(_) => Fault::failure(format!(
                "[Errno 2] No such file or directory: '{}.scm'",
                name.trim_end_matches(".scm")
            )),
            _ => FaultKind::Message(Exception::Filesystem, format!("load: cannot open {path}: {reason}"))
                .into(),
        };
        Source::decode(&path, &bytes.map_err(missing)?)
            .map_err(|error| Fault::failure(format!("load: {path}: {error}")))
    }
}
