use std::cmp::Ordering;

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

#[test]
fn grid() {
    let mut out = String::new();
    for row in std::fs::read_to_string("/tmp/num/grid.txt").unwrap().lines() {
        let (call, _) = row.split_once(" => ").unwrap();
        let words: Vec<_> = call.split(' ').collect();
        let operands: Vec<_> = words[1..].iter().map(|word| number(word)).collect();
        out += &apply(words[0], &operands).map_or("error".to_owned(), |n| n.to_text(Notation::Racket));
        out.push('\n');
    }
    std::fs::write("/tmp/num/ours.txt", out).unwrap();
}
