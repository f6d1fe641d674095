//! The known word that a mistyped one most likely meant.

/// The closest of `known` by edit distance, whatever the case. Ties go to the alphabet.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: Vec<char> = word.to_lowercase().chars().collect();
    known.into_iter().min_by_key(|other| (distance(&word, &other.to_lowercase()), *other))
}

fn distance(word: &[char], other: &str) -> usize {
    let mut row: Vec<usize> = (0..=word.len()).collect();
    for theirs in other.chars() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, &ours) in word.iter().enumerate() {
            let replaced = diagonal + usize::from(ours != theirs);
            diagonal = row[at + 1];
            row[at + 1] = replaced.min(diagonal + 1).min(row[at] + 1);
        }
    }
    row[word.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_the_closest_word() {
        assert_eq!(nearest("clok", ["Codec", "Clock", "Block"]), Some("Clock"));
        assert_eq!(nearest("clok", []), None);
    }
}
