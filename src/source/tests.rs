use super::*;

const CLEAN: &str = "#lang htdp/bsl\n; déjà vu\n(string-length \"“é”\")\n";

fn decoded(bytes: &[u8]) -> String {
    Source::decode("a.rkt", bytes).map_or_else(|error| error.to_string(), |source| source.text().to_owned())
}

#[test]
fn every_encoding_gives_the_clean_text() {
    for text in [CLEAN.to_owned(), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r")] {
        assert_eq!(decoded(&encoding_rs::WINDOWS_1252.encode(&text).0), CLEAN);
        for text in [format!("\u{feff}{text}"), text] {
            assert_eq!(decoded(text.as_bytes()), CLEAN);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decoded(&text.encode_utf16().flat_map(order).collect::<Vec<_>>()), CLEAN);
            }
        }
    }
}

#[test]
fn one_damaged_byte_spares_the_rest() {
    assert_eq!(decoded(b"\xce\xbb \xce\xbb \xff"), "λ λ \u{fffd}");
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_eq!(decoded(b"%PDF-1.4"), "this is a PDF document, not the text of a program");
    assert_eq!(decoded(&[0; 64]), "this is a binary file, not the text of a program");
    assert_eq!(decoded(&(0..=255).collect::<Vec<u8>>()), "this is a binary file, not the text of a program");
    assert_eq!(decoded(b"{\\rtf1\\ansi"), "this is a Rich Text document; save the program as plain text");
    assert_eq!(decoded(b""), "");
    assert!(Source::decode("a.rkt", &vec![b' '; MOST_BYTES + 1]).is_err_and(|error| error.is_limit()));
}

#[test]
fn positions_count_characters() {
    let source = Source::from_text("a.rkt", "ab\nλ😀x\n\n");
    assert_eq!(source.position(0), Position { line: 1, column: 0 });
    assert_eq!(source.position(9), Position { line: 2, column: 2 });
    assert_eq!([1, 2, 3, 9].map(|number| source.line(number)), ["ab", "λ😀x", "", ""]);
    assert_eq!((source.line_count(), source.line_start(2)), (3, 3));
    assert_eq!(Source::from_text("a.rkt", "").line_count(), 1);
}

#[test]
fn lang_lines() {
    for (text, language, body) in [
        ("#lang htdp/bsl\n1", "htdp/bsl", "\n1"),
        ("; a\n\n#| b #| c |# |#\n#lang\u{a0}racket/base (f)", "racket/base", " (f)"),
        ("#! /usr/bin/env racket\n#lang planet neil/sicp; a", "planet neil/sicp", "; a"),
        ("#!r6rs\n", "r6rs", "\n"),
    ] {
        let source = Source::from_text("a.rkt", text);
        assert_eq!(source.header().unwrap().language, language);
        assert_eq!(&text[source.body_start() as usize..], body);
        assert_eq!(source.hidden_lines(), 0);
    }
    for text in
        ["1\n#lang racket", "#lang\n", "#language", "#reader(lib \"htdp-beginner-reader.ss\" \"lang\")(("]
    {
        assert_eq!(Source::from_text("a.rkt", text).header(), None, "{text}");
    }
}

#[test]
fn drrackets_header() {
    let text = r#";; one
;; two
#reader(lib "htdp-beginner-abbr-reader.ss" "lang")((modname |a (1|) (read-case-sensitive #t) (teachpacks ((lib "image.rkt" "teachpack" "2htdp") (lib "teachpack/htdp/dir.ss"))) (htdp-settings #(#t constructor ((lib "image.rkt" "teachpack" "2htdp")) #f)))
(+ 1 2)"#;
    let source = Source::from_text("a.rkt", text);
    let header = source.header().unwrap();
    assert_eq!(header.language, "htdp-beginner-abbr");
    assert_eq!(header.teachpacks, ["2htdp/image", "htdp/dir"]);
    assert_eq!(&text[source.body_start() as usize..], "\n(+ 1 2)");
    assert_eq!(source.hidden_lines(), 3);
}

fn rendered(text: &str, build: impl Fn(&dyn Fn(&str) -> Span) -> Diagnostic) -> String {
    let mut sources = Sources::default();
    let file = sources.add(Source::from_text("a.rkt", text));
    let span_of = |part: &str| {
        let start = text.find(part).unwrap() as u32;
        Span { file, start, end: start + part.len() as u32 }
    };
    build(&span_of).render(&sources, Colour::Plain)
}

#[test]
fn a_diagnostic_shows_its_place_notes_and_hint() {
    let text = "(define x 1)\n\n\n\n(define 長 (+ x\n  2))\n";
    let shown = rendered(text, |span_of| {
        Diagnostic::new("wrong", span_of("(+ x\n  2)"))
            .with_note(span_of("x"), "defined here")
            .with_hint("mend it")
    });
    let expected = "\
error: wrong
 --> a.rkt:5:10
  |
1 | (define x 1)
  |         - defined here
...
5 | (define 長 (+ x
  |            ^^^^
  |
  = hint: mend it";
    assert_eq!(shown, expected);
}

#[test]
fn a_diagnostic_is_short_and_cannot_command_the_terminal() {
    let text = format!("{0}\x1b[2J\u{202e}here{0}", "λ".repeat(100_000));
    let shown =
        rendered(&text, |span_of| Diagnostic::new("\x1b]0;\x07", span_of("here")).with_hint("\u{9b}"));
    assert!(shown.contains("λ␛[2J\\u202Ehereλ") && shown.contains("a.rkt:1:100005"), "{shown}");
    assert!(shown.len() < 600 && printable(&shown) == shown, "{shown}");
}

#[test]
fn a_header_of_another_family_of_languages_names_it() {
    let text = r#"#reader(lib "beginner-reader.rkt" "deinprogramm" "sdp")((modname m) (teachpacks ())) 1"#;
    assert_eq!(Source::from_text("m.rkt", text).header().unwrap().language, "DeinProgramm beginner");
}
