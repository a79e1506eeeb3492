//! Comparing with DrRacket's answers.

/// Drops whatever follows `#<image` and the like, which DrRacket prints without a size or with a place in a file.
pub fn masked(line: &str) -> String {
    let mut pieces = line.split("#<");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let kind = ["image", "procedure", "promise"].into_iter().find(|kind| piece.starts_with(kind));
        text + "#<"
            + &kind
                .zip(piece.find('>'))
                .map_or(piece.into(), |(kind, end)| format!("{kind}{}", &piece[end..]))
    })
}
