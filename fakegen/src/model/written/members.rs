//! A trait's members as its source has them, beside those that rustdoc saw.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustdoc_types::{Item, ItemEnum};

use super::File;
use super::outline::{Kind, Node};
use crate::model::identifier::escaped;
use crate::model::library::Library;
use crate::model::{Body, CfgPredicate, HiddenItem};

pub(in crate::model) struct WrittenTrait<'a> {
    library: &'a Library,
    item: &'a Item,
    members: &'a [&'a Item],
    methods: BTreeSet<&'a str>,
    file: Option<Rc<File>>,
}

impl Library {
    pub fn written_trait<'a>(&'a self, item: &'a Item, members: &'a [&Item]) -> WrittenTrait<'a> {
        let has_body =
            |member: &&Item| matches!(&member.inner, ItemEnum::Function(f) if f.has_body);
        let has_bodies = members.iter().any(has_body);
        let file = if has_bodies { self.source(item) } else { self.source_with_cfgs(item) };
        let methods = members.iter().filter(|member| matches!(member.inner, ItemEnum::Function(_)));
        let methods = methods.filter_map(|method| method.name.as_deref()).collect();
        WrittenTrait { library: self, item, members, methods, file }
    }
}

impl WrittenTrait<'_> {
    pub fn cfgs(&self, member: &Item) -> BTreeSet<CfgPredicate> {
        // One that a macro wrote has no node of its own, but the macro's call may have a condition.
        let call = || {
            let around = self.node()?.around(member.span.as_ref()?.begin).nth(1);
            around.filter(|node| matches!(node.kind, Kind::Macro))
        };
        let node = self.member(member).or_else(call);
        let written = node.map(|node| self.library.shared(&node.cfgs)).unwrap_or_default();
        if self.library.document.seen_in.is_empty() {
            return written;
        }
        let of_trait = self.library.cfgs(self.item);
        &self.library.as_read(member, &written | &of_trait) - &(&of_trait - &written)
    }

    pub fn body(&self, member: &Item) -> Body {
        match self.member(member).map(|node| &node.kind) {
            Some(Kind::Member { words: Some(words), .. }) => words.body(&self.methods),
            _ => Body { mentions: BTreeSet::new(), is_opaque: true },
        }
    }

    /// The members that rustdoc did not see, where the fakes can spell the whole condition.
    pub fn hidden(&self) -> Vec<HiddenItem> {
        [self.under_false_cfgs(), self.with_unread_types()].concat()
    }

    /// A member whose signature has a name that is imported from elsewhere under another feature.
    fn with_unread_types(&self) -> Vec<HiddenItem> {
        let imports = self.library.unread_imports(self.item);
        let members = self.members.iter().filter(|_| !imports.is_empty());
        let affected = members.filter_map(|member| {
            let json = serde_json::to_string(&member.inner).ok()?;
            let (_, cfgs) = imports.iter().find(|(name, _)| {
                ["\"", "::"].iter().any(|end| json.contains(&format!("\"path\":\"{name}{end}")))
            })?;
            Some(HiddenItem {
                name: escaped(member.name.as_ref()?),
                cfgs: self.library.shared(cfgs),
                location: self.library.location(member),
                is_required: true,
            })
        });
        affected.collect()
    }

    fn under_false_cfgs(&self) -> Vec<HiddenItem> {
        let (Some(node), Some(file)) = (self.node(), self.library.file(self.item)) else {
            return Vec::new();
        };
        let is_seen = |node: &Node| {
            self.members.iter().any(|it| self.member(it).is_some_and(|it| std::ptr::eq(it, node)))
        };
        let unseen =
            node.items().into_iter().filter(|node| !node.cfgs.is_empty() && !is_seen(node));
        let unseen = unseen.filter(|node| !self.library.was_read(&node.cfgs));
        let described = unseen.filter_map(|node| {
            let Kind::Member { is_required, .. } = node.kind else { return None };
            let cfgs = node.cfgs.iter().map(|cfg| cfg.shared(self.library.standing));
            Some(HiddenItem {
                name: escaped(&node.name),
                cfgs: cfgs.collect::<Option<_>>()?,
                location: Some(self.library.location_in(&file, node.line)),
                is_required,
            })
        });
        described.collect()
    }

    fn node(&self) -> Option<&Node> {
        let mut around = self.file.as_ref()?.outline().around(self.item.span.as_ref()?.begin);
        around.find(|node| {
            matches!(node.kind, Kind::Trait { .. }) && Some(&node.name) == self.item.name.as_ref()
        })
    }

    /// Found by name, since an attribute macro may have moved its span. The span only decides
    /// between members of one name under different conditions.
    fn member(&self, member: &Item) -> Option<&Node> {
        let node = self.node()?;
        let has_name = |node: &&Node| Some(&node.name) == member.name.as_ref();
        let at_span = member.span.as_ref().and_then(|span| node.around(span.begin).skip(1).last());
        at_span.filter(has_name).or_else(|| node.items().into_iter().find(has_name))
    }
}
