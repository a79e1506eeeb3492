use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::ReadStyle::{Cs61a, Racket};
use super::*;
use crate::source::{Case, Cause, Colour, Sources};

const STUDENT: ReadStyle = ReadStyle::Student(Case::Kept);

fn written(syntax: &Syntax) -> String {
    let all = |items: &[Syntax]| items.iter().map(written).collect::<Vec<_>>().join(" ");
    match syntax.datum() {
        Datum::Identifier(identifier) => write_symbol(identifier.name.as_str()).into_owned(),
        Datum::Keyword(name) => format!("#:{name}"),
        Datum::Boolean(truth) => String::from(if *truth { "#t" } else { "#f" }),
        Datum::Number(number) => format!("{}{}", if number.is_exact() { "" } else { "#i" }, number.to_f64()),
        Datum::Character(c) => write_character(*c),
        Datum::String(string) => write_string(string),
        Datum::List(List { bracket, items, tail }) => {
            let tail = tail.as_ref().map(|tail| format!(" . {}", written(tail))).unwrap_or_default();
            format!("{}{}{tail}{}", bracket.opener(), all(items), bracket.closer())
        }
        Datum::Vector(items) => format!("#({})", all(items)),
        Datum::Pasted(_) => "#<picture>".into(),
    }
}

fn reader(text: &str, style: ReadStyle) -> Reader<'_> {
    Reader::new(text, 0, FileId(0), style)
}

/// Each text gives these forms and errors.
#[track_caller]
fn check(style: ReadStyle, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let results = reader(text, style).map(|result| match result {
            Ok(form) => written(&form),
            Err(error) => format!("!{}", error.message.trim_start_matches("read-syntax: ")),
        });
        assert_eq!(results.collect::<Vec<_>>().join(" "), *expected, "{text}");
    }
}

#[test]
fn data() {
    check(
        Racket,
        &[
            ("(a [b {c}])\u{a0}#(1 x)", "(a [b {c}]) #(1 x)"),
            ("a ; b\n#| c #| d |# |# #;(e) #; #; f g h (i #;j)", "a h (i)"),
            ("'a `(,b ,@c) #'d", "(quote a) (quasiquote ((unquote b) (unquote-splicing c))) (syntax d)"),
            ("#t #true #T #f #false #F", "#t #t #t #f #f #f"),
            ("1.5 #e1.5 #xff 1+ - ...", "#i1.5 1.5 255 1+ - ..."),
            (r"|a b|c a\|b 1|2| || a#b #%c #:key", r"|a bc| a\|b |12| || a#b #%c #:key"),
            (
                r"#\a #\SPACE #\( #\101 #\u3bb #\U1F600 #\null #\a1",
                r"#\a #\space #\( #\A #\λ #\😀 #\nul #\a 1",
            ),
            (r#""\t\e\101\x41\u3bb\uD83D\uDE00\'\1""#, r#""\t\eAAλ😀'\u0001""#),
            ("\"a\\\n b\" #<<E\na\nEb\nE\n1", r#""a b" "a\nEb" 1"#),
            ("(a . b) (a . (b . (c))) (1 . < . 2 3) (a . b #;c)", "(a . b) (a b c) (< 1 2 3) (a . b)"),
            ("#rx\"a\" #hash((a . 1)) #\"b\"", "(#%regexp \"a\") (#%hash ((a . 1))) (#%bytes \"b\")"),
        ],
    );
    check(STUDENT, &[("1.5 #i1.5", "1.5 #i1.5"), ("1 '(a . b) 2", "1 !illegal use of `.`")]);
}

#[test]
fn spellings_and_spans() {
    let forms: Vec<_> = reader("#true 1.50 'λ #px\"a\"", STUDENT).map(Result::unwrap).collect();
    let spellings: Vec<_> = forms.iter().map(|form| &**form.spelling().unwrap()).collect();
    assert_eq!(spellings, ["#true", "1.50", "'", "#px"]);
    assert_eq!((forms[2].span().start, forms[2].span().end), (11, 14));
    assert_eq!(forms[2].literal_notation(), None);
    assert_eq!(forms[3].literal_notation(), Some("regular expressions"));
}

#[test]
fn only_a_pasted_picture_reads_as_one() {
    let file = br##"WXME0109 ## 2 7 #"wxtext\0" 3 1 8 #"wximage\0" 2 0 0   0 0 1 0 3
        0 0 0 1 #"'" 0
        1 12 0 1 #"\0" 2 -1.0 -1.0 0.0 0.0 0 1 3 #"PNG" 0
        0 0 0 8 #"#<image>" 0   0"##;
    let Reading { forms, error } = read(&Source::decode("a.rkt", file).unwrap(), FileId(0), STUDENT);
    assert_eq!(forms.iter().map(written).collect::<Vec<_>>(), ["(quote #<picture>)"]);
    assert_eq!(error.unwrap().message, "read-syntax: bad syntax `#<`");
}

#[test]
fn rackets_messages() {
    check(
        Racket,
        &[
            ("(a", "!expected a `)` to close `(`"),
            ("(a]", "!expected `)` to close preceding `(`, found instead `]`"),
            ("([a)", "!missing `]` to close preceding `[`, found instead `)`"),
            (
                "(cond [(a) b\n [c d])",
                "!missing `]` to close `[` on line 1, found instead `)`\n  \
                 possible cause: indentation suggests a missing `]` before line 2",
            ),
            ("(cond\n]", "!expected `)` to close preceding `(`, found instead `]`"),
            ("#lambda", "!bad syntax `#lam`"),
            ("#sum", "!expected `(`, `[`, or `{` after `#s`"),
            ("a) b", "a !unexpected `)`"),
            ("(')", "!unexpected `)`"),
            ("(a .)", "!unexpected `)`"),
            ("(a . b c)", "!illegal use of `.`"),
            ("(a . b .)", "!illegal use of `.`"),
            ("#(a . b)", "!illegal use of `.`"),
            ("\"a\\", "!expected a closing `\"`"),
            (r#""a\qb""#, r"!unknown escape sequence `\q` in string"),
            (r#""\x""#, r"!no hex digit following `\x`"),
            (r#""\777""#, r"!escape sequence `\777` is out of range in string"),
            (r"#\foo", r"!bad character constant `#\foo`"),
            (r"#\12", r"!bad character constant `#\12`"),
            ("#| a", "!end of file in `#|` comment"),
            ("#;", "!expected a commented-out element for `#;`, but found end-of-file"),
            ("'", "!expected an element for quoting \"'\", found end-of-file"),
            ("|a", "!end-of-file following `|` in symbol"),
            ("#True", "!bad syntax `#Tr`"),
            ("#truex", "!bad syntax `#truex`"),
            ("# a", "!bad syntax `# `"),
            ("#<foo>", "!bad syntax `#<`"),
            ("1/0", "!division by zero in `1/0`"),
            ("#b12", "!bad digit `2`"),
        ],
    );
}

#[test]
fn cs61a() {
    check(
        Cs61a(super::Edition::Of2020),
        &[
            ("(Define X [NIL True #f]) 1/2 1_000 5.", "(define x [() #t #f]) |1/2| 1000 #i5"),
            ("(a . b) a;b", "(a (variadic b)) a"),
            (r#""A\n\q\u00e9""#, r#""A\n\\qé""#),
            ("1 a#b 2\n3", "!invalid numeral or symbol: a#b 3"),
            ("(1\n2 \"a\n3", "!invalid string: \" 3"),
            ("1 ) 2\n3", "1 !unexpected token: ) 3"),
            ("(a] 2\n3", "!Expected ) to match with ( but got ] 3"),
            (
                "(a . b c)\n(. a)\n'. x",
                "!expected one element after . !. cannot be the first token in a list !unexpected token: .",
            ),
            ("1 (a\n", "1 !unexpected end of file"),
        ],
    );
}

#[test]
fn an_unfinished_datum_is_told_from_other_errors() {
    for (text, failure) in
        [("(a \"b", Failure::Unfinished), ("(a]", Failure::Structure), ("#z", Failure::Token)]
    {
        let mut reader = reader(text, Racket);
        assert!(reader.next().unwrap().is_err());
        assert_eq!(reader.failure(), Some(failure));
    }
    let mut reader = reader("(a) b", Racket);
    reader.next();
    assert_eq!(reader.offset(), 3);
}

fn rendered_error(text: &str, style: ReadStyle) -> Option<String> {
    let mut sources = Sources::default();
    let file = sources.add(Source::from_text("a.rkt", text));
    read(sources.get(file), file, style).error.map(|error| error.render(&sources, Colour::Plain))
}

#[test]
fn advice() {
    let programs = [
        "(define (f x)\n  (cond [(< x 0 (- x)]\n        [else x]))",
        "(define (f x)\n  (if (< x 0\n      (- x)\n      x))\n\n(f 1)",
        "(define (f x)\n  (+ x 1)\n\n(define y 2)",
        "(define (f x)\n  (if (< x 0)\n      (- x)))\n      x))",
        "(+ 1 2))",
        "(define a \"one)\n(define b \"two\")",
        "(string-length \"one”)",
        "(string-length “one :)”)",
        "# my program",
    ];
    let shown = programs.map(|text| format!("{text}\n\n{}\n", rendered_error(text, STUDENT).unwrap()));
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("reading_advice", shown.join("\n────────\n"));
    });
}

#[test]
fn nesting_has_a_limit_and_deep_forms_drop() {
    let nested = |depth| "(".repeat(depth) + &")".repeat(depth);
    assert!(reader(&nested(DEEPEST_NESTING), Racket).all(|form| form.is_ok()));
    for text in [nested(DEEPEST_NESTING + 1), "'".repeat(1_000_000), "#e1e999999999".into()] {
        assert_eq!(reader(&text, STUDENT).next().unwrap().unwrap_err().cause, Cause::Limit);
    }
    let span = Default::default();
    drop((0..200_000).fold(Syntax::word("a", span), |inner, _| Syntax::list(vec![inner], span)));
}

#[test]
fn writing_agrees_with_racket() {
    let names = ["", ".", "a|b c", "#a", "#%a", "1/0", "+", "+i", "#|", "a\\b"];
    assert_eq!(names.map(write_symbol).join(" "), r"|| |.| a\|b\ c |#a| #%a |1/0| + |+i| \#\| |a\b|");
    assert_eq!(
        write_string("\0\x07\x7f\u{a0}\u{200b}\u{10ffff}'"),
        "\"\\u0000\\a\\u007F\u{a0}\\u200B\\U0010FFFF'\""
    );
    assert_eq!(
        ['\x07', '\x7f', '\u{a0}', 'é'].map(write_character).join(" "),
        r"#\u0007 #\rubout #\u00A0 #\é"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_is_written_reads_back(text in r"[ -/0-9a-e|\\]{0,4}|(?s:.{0,6})", c: char) {
        let source = format!("{} {} {}", write_symbol(&text), write_string(&text), write_character(c));
        let forms: Vec<_> = reader(&source, Racket).map(Result::unwrap).collect();
        prop_assert_eq!(forms.len(), 3);
        prop_assert_eq!(forms[0].identifier().map(|identifier| identifier.name.as_str()), Some(text.as_str()));
        prop_assert!(matches!(forms[1].datum(), Datum::String(string) if **string == text));
        prop_assert!(matches!(forms[2].datum(), Datum::Character(read) if *read == c));
    }

    #[test]
    fn any_error_can_be_shown(text in r##"([()\[\]{}"'`,@.;|\\ \n\t\x1b01a-fxuλ“長]|#[;|\\(<tu&!]?| \. ){0,30}"##) {
        for shown in [STUDENT, Racket, Cs61a(super::Edition::Of2020)].map(|style| rendered_error(&text, style)).into_iter().flatten() {
            prop_assert!(shown.contains("a.rkt:") && !shown.contains('\x1b'), "{}", shown);
        }
    }
}
