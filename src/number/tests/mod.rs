//! The tables hold what Racket 8.7 answers.

use std::cmp::Ordering;

use num_integer::Integer;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn number(text: &str) -> Number {
    Number::parse(text, 10, Decimals::Inexact).unwrap().unwrap()
}

fn apply(operation: &str, operands: &[Number]) -> Computed {
    let truth = |holds: bool| Number::Small(holds.into());
    Ok(match (operation, operands) {
        ("+", [a, b]) => a.plus(b)?,
        ("-", [a, b]) => a.minus(b)?,
        ("*", [a, b]) => a.times(b)?,
        ("/", [a, b]) => a.divided_by(b)?,
        ("=", [a, b]) => truth(a.equals(b)),
        ("<", [a, b]) => truth(a.compare(b) == Some(Ordering::Less)),
        ("eqv?", [a, b]) => truth(a.eqv(b)),
        ("max", [a, b]) => a.extreme(b, Ordering::Greater),
        ("min", [a, b]) => a.extreme(b, Ordering::Less),
        ("quotient", [a, b]) => a.divide_whole(b, Division::Quotient)?,
        ("remainder", [a, b]) => a.divide_whole(b, Division::Remainder)?,
        ("modulo", [a, b]) => a.divide_whole(b, Division::Modulo)?,
        ("gcd", [a, b]) => a.gcd(b)?,
        ("lcm", [a, b]) => a.lcm(b)?,
        ("expt", [a, b]) => a.expt(b)?,
        ("atan", [a, b]) => Number::direction(a, b)?,
        ("make-polar", [a, b]) => Number::polar(a, b),
        ("rationalize", [a, b]) => a.rationalize(b)?,
        ("arithmetic-shift", [a, b]) => a.shifted(b)?,
        ("floor", [a]) => a.rounded(Rounding::Floor),
        ("ceiling", [a]) => a.rounded(Rounding::Ceiling),
        ("truncate", [a]) => a.rounded(Rounding::Truncate),
        ("round", [a]) => a.rounded(Rounding::Nearest),
        ("numerator", [a]) => a.numerator()?,
        ("denominator", [a]) => a.denominator()?,
        ("integer-sqrt", [a]) => a.integer_sqrt()?,
        ("order-of-magnitude", [a]) => a.order_of_magnitude()?.into(),
        ("exact->inexact", [a]) => a.to_inexact(),
        ("inexact->exact", [a]) => a.to_exact()?,
        ("magnitude", [a]) => a.magnitude(),
        ("angle", [a]) => a.angle()?,
        ("sqrt", [a]) => a.sqrt(),
        ("exp", [a]) => a.exp(),
        ("log", [a]) => a.log()?,
        ("sin", [a]) => a.sin(),
        ("cos", [a]) => a.cos(),
        ("tan", [a]) => a.tan(),
        ("asin", [a]) => a.asin(),
        ("acos", [a]) => a.acos(),
        ("atan", [a]) => a.atan()?,
        ("sinh", [a]) => a.sinh(),
        ("cosh", [a]) => a.cosh(),
        ("tanh", [a]) => a.tanh(),
        _ => panic!("no operation {operation} on {} operands", operands.len()),
    })
}

/// These go through the platform's mathematical library, so their last digits may differ.
const ROUNDED: &str =
    "expt atan make-polar angle magnitude sqrt exp log sin cos tan asin acos sinh cosh tanh";

fn is_close(ours: &Number, theirs: &Number) -> bool {
    let tolerance = Number::Float(theirs.magnitude().to_f64() * 1e-13);
    let are_alike = !ours.is_exact() && !theirs.is_exact() && ours.is_real() == theirs.is_real();
    are_alike && tolerance.is_finite() && ours.is_within(theirs, &tolerance)
}

#[test]
fn operations_agree_with_racket() {
    for row in include_str!("operations.txt").lines() {
        let (call, expected) = row.split_once(" => ").unwrap();
        let (operation, operands) = call.split_once(' ').unwrap();
        let result = apply(operation, &operands.split(' ').map(number).collect::<Vec<_>>());
        let text = result.as_ref().map_or("error".to_owned(), |result| result.to_text(Notation::Racket));
        let may_differ = ROUNDED.split(' ').any(|name| name == operation);
        let is_near = || may_differ && result.is_ok_and(|result| is_close(&result, &number(expected)));
        assert!(text == expected || is_near(), "{row}, but ours is {text}");
    }
}

/// A row is a literal, its value where decimals are inexact, and its value where they are exact.
#[test]
fn literals_read_as_in_racket() {
    for row in include_str!("literals.txt").lines() {
        let [literal, inexact, exact] = row.split(' ').collect::<Vec<_>>()[..] else { panic!("{row}") };
        for (decimals, expected) in [(Decimals::Inexact, inexact), (Decimals::Exact, exact)] {
            match Number::parse(literal, 10, decimals) {
                Ok(Some(ours)) if literal.contains('@') && is_close(&ours, &number(expected)) => {}
                Ok(Some(ours)) => assert_eq!(ours.to_text(Notation::Racket), expected, "{literal}"),
                Ok(None) => assert_eq!("symbol", expected, "{literal}"),
                Err(_) => assert_eq!("error", expected, "{literal}"),
            }
        }
    }
}

#[test]
fn students_see_decimals_where_they_end() {
    for (literal, shown) in [
        ("1/2", "0.5"),
        ("-7/3", "-7/3"),
        ("-1/8", "-0.125"),
        ("1/16777216", "0.000000059604644775390625"),
        ("1/2+1/3i", "0.5+1/3i"),
        ("+i", "0+1i"),
        ("1e21", "#i1e+21"),
        ("1e13", "#i10000000000000.0"),
        ("1.234567890123e15", "#i1234567890123000.0"),
        ("1e-7", "#i1e-7"),
        ("-0.0", "#i-0.0"),
        ("+1.0i", "#i0.0+1.0i"),
        ("+inf.0+nan.0i", "#i+inf.0+nan.0i"),
    ] {
        assert_eq!(number(literal).to_text(Notation::Student), shown);
    }
}

#[test]
fn python_numbers_read_and_print() {
    let shown = |text| Number::parse_python(text).map(|number| number.to_text(Notation::Python));
    let literals = ["+5", "007", ".5", "5.", "1e3", "1_000", "-inf", "1e15", "1e16", "0.0001", "0.00001"];
    let printed =
        ["5", "7", "0.5", "5.0", "1000.0", "1000", "-inf", "1000000000000000.0", "1e+16", "0.0001", "1e-05"];
    assert_eq!(literals.map(shown), printed.map(|text| Some(text.to_owned())));
    for symbol in ["1/2", "0x10", "1+", "+", "-", "...", "inf", "1__0", "1_", "1_.5"] {
        assert_eq!(shown(symbol), None, "{symbol}");
    }
}

#[test]
fn exact_numbers_beyond_the_floats_keep_their_size() {
    let (huge, tiny) = (number("#e1e400"), number("#e3e-400"));
    let text = |result: Computed| result.unwrap().to_text(Notation::Racket);
    assert_eq!(text(huge.times(&number("1e-300"))), "1e+100");
    assert_eq!(text(huge.times(&number("0.0"))), "0.0");
    assert_eq!(text(huge.plus(&number("-inf.0"))), "-inf.0");
    assert_eq!(text(number("1e-300").divided_by(&tiny)), "3.333333333333333e+99");
    assert_eq!(huge.compare(&number("+inf.0")), Some(Ordering::Less));
    assert!(!number("9007199254740993").equals(&number("9007199254740992.0")));
}

#[test]
fn work_beyond_the_limit_is_refused() {
    let largest_power = Number::ONE.shifted(&Number::Small(MOST_BITS as i64 - 1)).unwrap();
    for result in [
        largest_power.plus(&largest_power),
        largest_power.times(&largest_power),
        largest_power.divided_by(&number("1/2")),
        number("10").expt(&number("10000000000")),
        number("2/3").expt(&number("#e-1e30")),
        number("1").shifted(&number("#e1e30")),
        Number::parse("1e999999999", 10, Decimals::Exact).map(Option::unwrap),
        Number::parse("1e-99999999999999999999", 10, Decimals::Exact).map(Option::unwrap),
    ] {
        assert_eq!(result.err(), Some(NumberError::TooLarge));
    }
    assert!(number("1e999999999").eqv(&number("+inf.0")));
    assert!(number("-1").expt(&number("#e1e30")).unwrap().eqv(&Number::ONE));
}

fn big_integers() -> impl Strategy<Value = BigInt> {
    prop::collection::vec(any::<u8>(), 0..80).prop_map(|bytes| BigInt::from_signed_bytes_le(&bytes))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn lehmer_agrees_with_the_binary_gcd(a in big_integers(), b in big_integers(), shared in big_integers()) {
        let (a, b) = (a * &shared, b * &shared);
        prop_assert_eq!(fraction::gcd(&a, &b), Ok(a.gcd(&b)));
    }

    #[test]
    fn what_students_see_reads_back(
        bits in any::<u64>(), top in big_integers(), twos in 0..90u32, fives in 0..90u32
    ) {
        let decimal = Number::from(top).divided_by(&(BigInt::from(5).pow(fives) << twos).into()).unwrap();
        prop_assert!(!decimal.to_text(Notation::Student).contains('/'));
        for number in [Number::Float(f64::from_bits(bits)), decimal] {
            let read = Number::parse(&number.to_text(Notation::Student), 10, Decimals::Exact);
            prop_assert!(read.unwrap().unwrap().eqv(&number));
        }
    }
}
