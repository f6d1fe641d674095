//! Finds each expectation, context and checkpoint among a file's tokens, in macros and doctests too.

use crate::source::{File, FileId, Kind, Span, Token, path_start};

/// The methods of mockall's builder.
const VERBS: [&str; 14] = [
    "with",
    "withf",
    "withf_st",
    "times",
    "once",
    "never",
    "in_sequence",
    "returning",
    "returning_st",
    "return_once",
    "return_once_st",
    "return_const",
    "return_const_st",
    "return_var",
];

/// Identifies a site by its file and the offset of its name.
pub type SiteId = (FileId, usize);

pub struct Site<'f> {
    pub file: FileId,
    pub kind: SiteKind,
    /// The word `expect_load`, `expect`, `open_context` or `checkpoint`.
    pub name: &'f Token,
    /// The expression before the dot or, for a context, the path before the `::`.
    pub receiver: &'f [Token],
    /// What is between the angle brackets of `::<..>`, and the span of all of that.
    pub turbofish: Option<(&'f [Token], Span)>,
    /// The `()` after the name.
    pub parentheses: &'f Token,
    pub links: Vec<Link<'f>>,
    /// The tokens before the receiver and after the last link, within the same brackets.
    pub before: &'f [Token],
    pub after: &'f [Token],
    pub place: Place<'f>,
}

#[derive(Clone, PartialEq)]
pub enum SiteKind {
    /// `mock.expect_load()`, with the method's name.
    Expectation(String),
    /// `MockStore::open_context()`, with the function's name.
    Context(String),
    /// `context.expect()`.
    ContextExpectation,
    Checkpoint,
}

/// One call of the builder, such as `.times(2)`.
pub struct Link<'f> {
    pub verb: &'f Token,
    pub arguments: &'f Token,
    /// From the dot to the closing parenthesis.
    pub span: Span,
    /// Where the previous link ends.
    pub previous_end: usize,
}

/// What is around a site.
#[derive(Clone, Copy, Default)]
pub struct Place<'f> {
    /// The outermost function.
    pub function: Option<Function<'f>>,
    /// It is in a loop, a closure or a macro's definition, so it may run more than once.
    pub may_repeat: bool,
    /// It is in a doctest or a macro's definition, where no import can be added for it.
    pub needs_full_paths: bool,
}

#[derive(Clone, Copy)]
pub struct Function<'f> {
    pub body: &'f Token,
    pub is_test: bool,
}

impl<'f> Link<'f> {
    pub fn name(&self) -> &'f str {
        self.verb.word().unwrap_or_default()
    }

    pub fn tokens(&self) -> &'f [Token] {
        self.arguments.parentheses().unwrap_or_default()
    }
}

impl<'f> Site<'f> {
    pub fn id(&self) -> SiteId {
        (self.file, self.name.span.start)
    }

    pub fn span(&self) -> Span {
        self.receiver[0].span.start
            ..self.links.last().map_or(self.parentheses.span.end, |last| last.span.end)
    }

    /// The last link with one of these names, which is the one that mockall goes by.
    pub fn link(&self, names: &[&str]) -> Option<&Link<'f>> {
        self.links.iter().rfind(|link| names.contains(&link.name()))
    }

    /// Whether it is a whole statement, so that nothing goes on with its builder.
    pub fn is_statement(&self) -> bool {
        self.before.last().is_none_or(|last| last.is(';') || last.braces().is_some())
            && self.after.first().is_some_and(|next| next.is(';'))
    }

    /// The variable of `let variable = <this>`.
    pub fn variable(&self) -> Option<&'f str> {
        let [.., keyword, name, equals] = self.before else { return None };
        name.word().filter(|_| equals.is('=') && (keyword.is_word("let") || keyword.is_word("mut")))
    }
}

pub fn sites_in(id: FileId, file: &File) -> Vec<Site<'_>> {
    let mut sites = Vec::new();
    walk(id, &file.tokens, Place::default(), &mut sites);
    for doctest in &file.doctests {
        walk(id, doctest, Place { needs_full_paths: true, ..Place::default() }, &mut sites);
    }
    sites
}

fn walk<'f>(file: FileId, list: &'f [Token], place: Place<'f>, sites: &mut Vec<Site<'f>>) {
    // The tokens of the current item or statement so far.
    let mut start = 0;
    for (at, token) in list.iter().enumerate() {
        sites.extend(site_at(file, list, at, place));
        if let Kind::Group(_, inner) = &token.kind {
            walk(file, inner, place_inside(token, &list[start..at], place), sites);
        }
        if token.is(';') || token.braces().is_some() {
            start = at + 1;
        }
    }
}

/// `head` has the tokens that lead up to the group.
fn place_inside<'f>(group: &'f Token, head: &[Token], mut place: Place<'f>) -> Place<'f> {
    let has =
        |words: &[&str]| head.iter().any(|token| words.iter().any(|word| token.is_word(word)));
    if has(&["macro_rules"]) {
        (place.may_repeat, place.needs_full_paths) = (true, true);
    } else if group.braces().is_some() && has(&["fn"]) && place.function.is_none() {
        let mut attributes = head.iter().filter_map(Token::brackets);
        let is_test = attributes.any(|attribute| {
            attribute.iter().any(|it| it.word().is_some_and(|word| word.contains("test")))
        });
        place.function = Some(Function { body: group, is_test });
    } else if place.function.is_some()
        && (has(&["for", "while", "loop", "fn"]) || head.iter().any(|token| token.is('|')))
    {
        place.may_repeat = true;
    }
    place
}

fn site_at<'f>(file: FileId, list: &'f [Token], at: usize, place: Place<'f>) -> Option<Site<'f>> {
    let name = &list[at];
    let (kind, receiver_end) = match (name.word()?, &list[..at]) {
        ("expect", [.., dot]) if dot.is('.') => (SiteKind::ContextExpectation, at - 1),
        ("checkpoint", [.., dot]) if dot.is('.') => (SiteKind::Checkpoint, at - 1),
        (word, [.., dot]) if dot.is('.') => {
            (SiteKind::Expectation(word.strip_prefix("expect_")?.into()), at - 1)
        }
        (word, [.., a, b]) if a.is(':') && b.is(':') => {
            (SiteKind::Context(word.strip_suffix("_context")?.into()), at - 2)
        }
        _ => return None,
    };
    let (turbofish, mut next) = turbofish_at(list, at + 1);
    let parentheses =
        list.get(next).filter(|token| token.parentheses().is_some_and(<[Token]>::is_empty))?;
    next += 1;
    let mut links = Vec::new();
    while let [dot, verb, ..] = &list[next..] {
        let (_, arguments_at) = turbofish_at(list, next + 2);
        let is_link = dot.is('.') && verb.word().is_some_and(|verb| VERBS.contains(&verb));
        let Some(arguments) =
            list.get(arguments_at).filter(|token| is_link && token.parentheses().is_some())
        else {
            break;
        };
        links.push(Link {
            verb,
            arguments,
            span: dot.span.start..arguments.span.end,
            previous_end: list[next - 1].span.end,
        });
        next = arguments_at + 1;
    }
    let start = path_start(list, receiver_end);
    let (before, receiver, after) = (&list[..start], &list[start..receiver_end], &list[next..]);
    let may_repeat = place.may_repeat || before.last().is_some_and(|last| last.is('|'));
    let place = Place { may_repeat, ..place };
    (!receiver.is_empty()).then_some(Site {
        file,
        kind,
        name,
        receiver,
        turbofish,
        parentheses,
        links,
        before,
        after,
        place,
    })
}

/// The turbofish that starts at an index, if one does, and the index after it.
pub fn turbofish_at(list: &[Token], at: usize) -> (Option<(&[Token], Span)>, usize) {
    if !matches!(list.get(at..at + 3), Some([a, b, open]) if a.is(':') && b.is(':') && open.is('<'))
    {
        return (None, at);
    }
    let mut depth = 0;
    for end in at + 2..list.len() {
        depth +=
            i32::from(list[end].is('<')) - i32::from(list[end].is('>') && !list[end - 1].is('-'));
        if depth == 0 {
            return (Some((&list[at + 3..end], list[at].span.start..list[end].span.end)), end + 1);
        }
    }
    (None, at)
}
