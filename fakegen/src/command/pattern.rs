//! The patterns that `--package` and `--exclude` take: `*`, `?`, `[a-c]` and `[!a-c]`.

pub(super) fn matches(pattern: &str, name: &str) -> bool {
    matches_letters(&Vec::from_iter(pattern.chars()), &Vec::from_iter(name.chars()))
}

fn matches_letters(pattern: &[char], name: &[char]) -> bool {
    match (pattern, name) {
        ([], _) => name.is_empty(),
        (['*', '*', ..], _) => matches_letters(&pattern[1..], name),
        (['*', rest @ ..], _) => (0..=name.len()).any(|at| matches_letters(rest, &name[at..])),
        (_, []) => false,
        (['[', rest @ ..], [letter, name @ ..]) => {
            let Some(end) = rest.iter().position(|&it| it == ']') else { return false };
            let is_wanted = match &rest[..end] {
                ['!', class @ ..] => !is_in(class, *letter),
                class => is_in(class, *letter),
            };
            is_wanted && matches_letters(&rest[end + 1..], name)
        }
        ([wanted, rest @ ..], [letter, name @ ..]) => {
            (*wanted == '?' || wanted == letter) && matches_letters(rest, name)
        }
    }
}

fn is_in(class: &[char], letter: char) -> bool {
    match class {
        [first, '-', last, rest @ ..] => (*first..=*last).contains(&letter) || is_in(rest, letter),
        [first, rest @ ..] => *first == letter || is_in(rest, letter),
        [] => false,
    }
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn each_kind_of_wildcard_matches_and_refuses() {
        for pattern in ["shop-b", "shop-*", "*b", "s**", "sho?-?", "shop-[a-c]", "shop[_-][!a]"] {
            assert!(matches(pattern, "shop-b"), "{pattern}");
        }
        for pattern in ["shop", "*a", "shop-b?", "shop-[c-e]", "shop-[!b]", "shop-[b"] {
            assert!(!matches(pattern, "shop-b"), "{pattern}");
        }
    }
}
