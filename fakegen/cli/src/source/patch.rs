//! Replacements in one file, and the way back from the new text to the old.

use super::Span;

/// Replacements by span. `Label` says what a replacement is for, so that a compiler error in the
/// new text can be traced to it.
pub struct Patch<'t, Label> {
    text: &'t str,
    edits: Vec<Edit<Label>>,
}

struct Edit<Label> {
    span: Span,
    text: String,
    label: Option<Label>,
}

pub struct Patched<Label> {
    pub text: String,
    /// For each replacement that was made: its new span, its old span and its label.
    replacements: Vec<(Span, Span, Option<Label>)>,
}

impl<'t, Label: Clone> Patch<'t, Label> {
    pub fn new(text: &'t str) -> Self {
        Self { text, edits: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// A replacement that lies inside another is dropped. To keep it, build the outer one's text
    /// with [`Self::text_of`].
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(Edit { span, text: text.into(), label: None });
    }

    pub fn replace_for(&mut self, label: Label, span: Span, text: impl Into<String>) {
        self.edits.push(Edit { span, text: text.into(), label: Some(label) });
    }

    /// Insertions at one offset appear in the order in which they were made.
    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.replace(offset..offset, text);
    }

    /// Inserts before whatever else is inserted at this offset.
    pub fn insert_first(&mut self, offset: usize, text: impl Into<String>) {
        self.edits.insert(0, Edit { span: offset..offset, text: text.into(), label: None });
    }

    pub fn remove(&mut self, span: Span) {
        self.replace(span, "");
    }

    /// A piece of the file, with the replacements so far that lie inside it.
    pub fn text_of(&self, span: &Span) -> String {
        self.within(span, "\n").text
    }

    pub fn apply(&self) -> Patched<Label> {
        let is_crlf = self.text.matches("\r\n").count() * 2 > self.text.matches('\n').count();
        self.within(&(0..self.text.len()), if is_crlf { "\r\n" } else { "\n" })
    }

    fn within(&self, whole: &Span, line_end: &str) -> Patched<Label> {
        let is_inside =
            |edit: &&Edit<Label>| whole.start <= edit.span.start && edit.span.end <= whole.end;
        let mut edits = Vec::from_iter(self.edits.iter().filter(is_inside));
        edits.sort_by_key(|edit| {
            (edit.span.start, !edit.span.is_empty(), usize::MAX - edit.span.end)
        });
        let (mut text, mut replacements, mut done) = (String::new(), Vec::new(), whole.start);
        for edit in edits {
            if edit.span.start < done {
                // Two removals may both take the blank line between them.
                if edit.text.is_empty() {
                    done = done.max(edit.span.end);
                }
                continue;
            }
            text += &self.text[done..edit.span.start];
            let start = text.len();
            text += &edit.text.replace("\r\n", "\n").replace('\n', line_end);
            replacements.push((start..text.len(), edit.span.clone(), edit.label.clone()));
            done = edit.span.end;
        }
        text += &self.text[done..whole.end];
        Patched { text, replacements }
    }
}

impl<Label> Patched<Label> {
    /// The offset in the old text that an offset in the new one comes from, and the label of the
    /// replacement that has it.
    pub fn origin(&self, offset: usize) -> (usize, Option<&Label>) {
        match self.replacements.iter().rfind(|(new, ..)| new.start <= offset) {
            Some((new, old, label)) if offset < new.end => (old.start, label.as_ref()),
            Some((new, old, _)) => (old.end + offset - new.end, None),
            None => (offset, None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outer_replacement_wins_and_offsets_lead_back() {
        let mut patch = Patch::new("one two three\r\n");
        patch.replace(4..7, "2");
        let inner = patch.text_of(&(0..7));
        patch.replace_for("outer", 0..7, format!("[{inner}]\n"));
        patch.insert(8, "and ");
        let patched = patch.apply();
        assert_eq!(patched.text, "[one 2]\r\n and three\r\n");
        assert_eq!(patched.origin(3), (0, Some(&"outer")));
        assert_eq!(patched.origin(patched.text.find("three").unwrap()), (8, None));
    }
}
