//! What only the source can say: `cfg`s, hidden items, method bodies and restricted re-exports.

mod body;
mod branches;
mod cfg;
mod conditions;
mod constants;
mod expressions;
mod hidden;
mod members;
mod namesakes;
mod outline;
mod readings;
mod spellings;
mod unseen_fields;
mod unseen_impls;

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustdoc_types::Id;

pub(super) use cfg::{Standing, negation};
pub(super) use expressions::Expressions;
pub(super) use outline::Reexport;

use super::CfgPredicate;
use super::memo::Memo;
use outline::Node;

/// The source files of one crate, each read and parsed at most once.
#[derive(Default)]
pub(super) struct Files {
    files: Memo<PathBuf, Rc<File>>,
    cfgs: Memo<Id, BTreeSet<CfgPredicate>>,
    /// For each module, the names that it declares more than once, and where any of each is there.
    namesakes: Memo<Id, Rc<[(String, cfg::Cfg)]>>,
    /// The module whose body each file is.
    modules: OnceCell<HashMap<PathBuf, Id>>,
    /// Every Rust file beside and below the crate's root.
    sources: OnceCell<Vec<PathBuf>>,
}

/// A file that is missing or does not parse reads as an empty one.
struct File {
    text: String,
    has_cfg: bool,
    has_platform_cfg: bool,
    has_restricted_use: bool,
    outline: OnceCell<Node>,
    /// By the name of a trait, whether the text may have an impl of it.
    mentions_impl: Memo<String, bool>,
    impl_heads: OnceCell<Vec<unseen_impls::ImplHead>>,
}

impl Files {
    fn get(&self, path: &Path) -> Rc<File> {
        self.files.get(&path.to_owned(), || {
            let text = std::fs::read_to_string(path).unwrap_or_default();
            let has_cfg = may_have_cfgs(&text);
            Rc::new(File {
                has_cfg,
                has_platform_cfg: has_cfg && cfg::PLATFORM.iter().any(|word| text.contains(word)),
                has_restricted_use: text.contains(") use "),
                text,
                outline: OnceCell::new(),
                mentions_impl: Memo::default(),
                impl_heads: OnceCell::new(),
            })
        })
    }
}

impl File {
    fn outline(&self) -> &Node {
        self.outline.get_or_init(|| Node::parse(&self.text))
    }
}

/// Most files have no `cfg` but that of a test module, in which nothing is ever looked for.
fn may_have_cfgs(text: &str) -> bool {
    text.match_indices("cfg").any(|(at, _)| {
        let conditional =
            text[at..].strip_prefix("cfg(test)]").filter(|_| text[..at].ends_with("#["));
        !conditional.is_some_and(|item| item.trim_start().starts_with("mod "))
    })
}

#[cfg(test)]
mod tests {
    use super::may_have_cfgs;

    #[test]
    fn a_test_module_alone_is_no_reason_to_parse() {
        assert!(!may_have_cfgs("trait T {}\n#[cfg(test)]\r\nmod fakes;"));
        assert!(may_have_cfgs("#[cfg(test)] trait T {}"));
        assert!(may_have_cfgs("#[cfg(test)] mod fakes; #[cfg(unix)] mod sys;"));
    }
}
