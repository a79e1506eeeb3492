//! Made-up files, for what Racket's editor cannot be made to save: older versions, and damage.
//! Files that it did save are in `tests/editor`.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::source::{Pasted, Source, SourceError};

const CLASSES: [&str; 5] = [
    "wxtext",
    "wximage",
    r#"(lib "comment-snip.ss" "framework")"#,
    r#"(lib "number-snip.ss" "drscheme" "private")"#,
    r#"((lib "image-core.ss" "mrlib") (lib "image-core-wxme.rkt" "mrlib"))"#,
];

fn bytes(text: &str) -> String {
    let escaped: String = text.bytes().map(|byte| format!("\\{byte:03o}")).collect();
    format!("{} #\"{escaped}\"", text.len())
}

fn text(text: &str) -> String {
    format!("0 1 3 {} 0", bytes(text))
}

fn comment_box(content: &[String]) -> String {
    format!("2 1 0 0 0 {} {} 0 0", content.len(), content.join("\n"))
}

fn fraction(number: &str) -> String {
    format!("3 8 1 {} 0", [&format!("{number}\0"), "#e\0", "mixed\0", "1\0"].map(bytes).join(" "))
}

fn bitmap(pieces: [&str; 2]) -> String {
    format!("1 13 1 {} 2 -1.0 -1.0 0.0 0.0 0 2 {} 0", bytes("\0"), pieces.map(bytes).join(" "))
}

/// A file with two styles, of which the second joins two others.
fn file(version: u8, elements: &[String]) -> String {
    let classes = CLASSES
        .map(|name| {
            format!(
                "{} 3 {}",
                bytes(&format!("{name}\0")),
                u8::from(name == "wxtext" || name.contains("comment"))
            )
        })
        .join("\n");
    let (name, settings) = (bytes("Standard\0"), "-1 ".repeat(if version < 11 { 28 } else { 32 }));
    format!(
        "#reader(lib\"read.ss\"\"wxme\")WXME01{version:02} ## \n#| a notice |#\n{} {classes} 1 {}\n\
         0 0 3 0 {name} 0 75 {name} {settings} 1 {name} 1 1\n0 {} {} 0",
        CLASSES.len(),
        bytes("wxloc\0"),
        elements.len(),
        elements.join("\n")
    )
}

fn decoded(file: &str) -> String {
    Source::decode("a.rkt", file.as_bytes()).map_or_else(|error| error.to_string(), |source| source.text)
}

#[track_caller]
fn check(elements: &[String], expected: &str) {
    for version in super::VERSIONS {
        assert_eq!(decoded(&file(version, elements)), expected);
    }
}

#[test]
fn every_way_to_write_bytes() {
    let ways =
        [r#"3 #"\t\"\1""#, r#"2 (#"a" #"\x62")"#, "2 (7 #\"c\"\n#\"d\")", "2 7", "4 (8 4\n\")λ\n)", "4 8"];
    check(&ways.map(|way| format!("0 1 3 {way} 0")), "\t\"\x01abcdcd\")λ\")λ");
}

#[test]
fn a_comment_box_becomes_comments_and_hides_no_code() {
    let note = || comment_box(&[text("one |#\n\n"), comment_box(&[text("two")])]);
    check(&[note(), text("\n"), text("1")], "; one |#\n;\n; ; two\n1");
    check(&[text("(f x"), note(), text(")")], "(f x ; one |#\n     ;\n     ; ; two\n)");
    check(&[text("#\\; "), note(), fraction("1/3")], "#\\; ; one |#\n    ;\n    ; ; two\n1/3");
    check(&[text("; "), note(), text("off")], "; ; one |#\n  ;\n  ; ; two off");
    check(&[text("#|\n"), note(), text("|#")], "#|\n; one | #\n;\n; ; two |#");
}

#[test]
fn a_fraction_stays_apart_from_its_neighbours() {
    check(&[text("(+"), fraction("1/3"), text("2 "), fraction("-5/2"), text(")")], "(+ 1/3 2 -5/2)");
}

#[test]
fn pictures_keep_their_bytes() {
    let image = format!("4 2 1 {} 1 1.5 2.5 0", bytes("(a shape)"));
    let elements = [text("#lang htdp/bsl\n(beside "), bitmap(["PN", "G"]), image, text(")")];
    let source = Source::decode("a.rkt", file(11, &elements).as_bytes()).unwrap();
    assert_eq!(source.text(), "#lang htdp/bsl\n(beside #<image> #<image>)");
    assert_eq!(source.header().unwrap().language, "htdp/bsl");
    let pictures: Vec<_> =
        source.pictures().iter().map(|place| (place.range.clone(), &*place.picture)).collect();
    assert_eq!(
        pictures,
        [(23..31, &Pasted::Bitmap("PNG".into(), 1.0)), (32..40, &Pasted::Image("(a shape)".into()))]
    );
}

#[test]
fn an_element_cannot_stand_in_a_string() {
    let refusal = "line 2 holds a picture inside a string, which substep cannot read";
    check(&[text("\n\"a"), bitmap(["", ""])], refusal);
    check(&[text("#<<END\nEN"), bitmap(["", ""])], refusal);
}

#[test]
fn a_broken_file_says_so() {
    let whole = file(9, &[text("a"), comment_box(&[fraction("1/2")])]);
    for end in whole.find('\n').unwrap()..whole.len() {
        assert_eq!(decoded(&whole[..end]), SourceError::Unfollowable.to_string());
    }
    assert!(decoded("WXME0104 ## \x01").starts_with("this file is in version 4 of DrRacket's editor format"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_changed_item_never_misplaces_a_picture(index: prop::sample::Index, item in "[0-9]{1,20}|[-(#\")]") {
        let whole = file(10, &[text("λ"), bitmap(["a", "b"]), comment_box(&[text("c")]), fraction("1/2")]);
        let mut items: Vec<_> = whole.split(' ').collect();
        *index.get_mut(&mut items) = &item;
        if let Ok(source) = Source::decode("a.rkt", items.join(" ").as_bytes()) {
            prop_assert!(source.pictures().iter().all(|place| ["#<image>", "#<element>"].contains(&&source.text()[place.range.clone()])));
        }
    }
}
