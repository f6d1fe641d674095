//! A trait's members as its source has them, beside those that rustdoc saw.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustdoc_types::{Item, ItemEnum};

use super::File;
use super::outline::{Kind, Node};
use crate::model::identifier::escaped;
use crate::model::library::Library;
use crate::model::{Body, Gate, HiddenItem};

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
        let file = if has_bodies { self.source(item) } else { self.gated_source(item) };
        let methods = members.iter().filter(|member| matches!(member.inner, ItemEnum::Function(_)));
        let methods = methods.filter_map(|method| method.name.as_deref()).collect();
        WrittenTrait { library: self, item, members, methods, file }
    }
}

impl WrittenTrait<'_> {
    pub fn gates(&self, member: &Item) -> BTreeSet<Gate> {
        // One that a macro wrote has no node of its own, but the macro's call may have a gate.
        let call = || {
            let around = self.node()?.around(member.span.as_ref()?.begin).nth(1);
            around.filter(|node| matches!(node.kind, Kind::Other))
        };
        let node = self.member(member).or_else(call);
        node.map(|node| self.library.shared(&node.cfgs)).unwrap_or_default()
    }

    pub fn body(&self, member: &Item) -> Body {
        match self.member(member).map(|node| &node.kind) {
            Some(Kind::Member { words: Some(words), .. }) => words.body(&self.methods),
            _ => Body { mentions: BTreeSet::new(), is_opaque: true },
        }
    }

    /// The members that rustdoc did not see, where the fakes can spell the whole condition.
    pub fn hidden(&self) -> Vec<HiddenItem> {
        let (Some(node), Some(file)) = (self.node(), self.library.file(self.item)) else {
            return Vec::new();
        };
        let is_seen = |node: &Node| {
            self.members.iter().any(|it| self.member(it).is_some_and(|it| std::ptr::eq(it, node)))
        };
        let unseen = node.children.iter().filter(|node| !node.cfgs.is_empty() && !is_seen(node));
        let described = unseen.filter_map(|node| {
            let Kind::Member { is_required, .. } = node.kind else { return None };
            let gates = node.cfgs.iter().map(|cfg| cfg.gate(self.library.standing));
            Some(HiddenItem {
                name: escaped(&node.name),
                gates: gates.collect::<Option<_>>()?,
                location: Some(self.library.location_in(&file, node.line)),
                is_required,
            })
        });
        described.collect()
    }

    fn node(&self) -> Option<&Node> {
        let mut around = self.file.as_ref()?.outline().around(self.item.span.as_ref()?.begin);
        around.find(|node| {
            matches!(node.kind, Kind::Trait) && Some(&node.name) == self.item.name.as_ref()
        })
    }

    /// Found by name, since an attribute macro may have moved its span. The span only decides
    /// between members of one name under different gates.
    fn member(&self, member: &Item) -> Option<&Node> {
        let node = self.node()?;
        let has_name = |node: &&Node| Some(&node.name) == member.name.as_ref();
        let at_span = member.span.as_ref().and_then(|span| node.around(span.begin).nth(1));
        at_span.filter(has_name).or_else(|| node.children.iter().find(has_name))
    }
}
