//! Ways to see a value as an object of one of the crate's traits.

use crate::model::*;
use crate::plan::fakes::{Member, is_given};
use crate::plan::names::bare;
use crate::plan::needs::{Node, cfg};
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::solve::Truth;
use crate::plan::{Code, FunctionCode, ImplCode, ImplHead, ViewCode};

impl Planner<'_> {
    /// The name of the view, if there can be one.
    pub(super) fn view(&mut self, of: &Path, is_sized: bool) -> Option<Code> {
        let key = (of.clone(), is_sized);
        if !self.types.view_indexes.contains_key(&key) {
            let at = self.types.views.len();
            let view = self.as_user(Node::View(at), |this| this.plan_view(of, is_sized));
            self.types.view_indexes.insert(key.clone(), view.as_ref().map(|_| at));
            self.types.views.extend(view);
        }
        let at = self.types.view_indexes[&key]?;
        self.need(Node::View(at));
        let module = if matches!(self.user.node, Node::Table(_)) { "" } else { "distances::" };
        Some(format!("{module}{}", self.types.views[at].name))
    }

    /// What is not sized cannot become an object. A reference to it can if the trait is
    /// implemented for references, and otherwise a wrapper that passes every call on.
    fn plan_view(&mut self, of: &Path, is_sized: bool) -> Option<ViewCode> {
        let name = bare(of.id.name());
        let mut view = ViewCode {
            cfg: None,
            name: String::new(),
            of: self.speller().path(of).ok()?,
            wrapper: None,
            impls: Vec::new(),
        };
        if !is_sized {
            let any = Type::Param("T".into());
            let assumed = [Predicate::Type {
                binder: Vec::new(),
                subject: any.clone(),
                bounds: vec![bound(of.clone()), Bound::MaybeSized],
            }];
            let reference = Type::Ref(Lifetime::Elided, Mutability::Shared, any.into());
            view.wrapper = Some(if self.holds(&reference, of, &assumed) == Truth::Yes {
                "rt::itself".into()
            } else {
                view.impls = self.forwarding_impls(of, &view.of)?;
                self.types.view_names.take(&format!("{name}Wrapper"))
            });
        }
        view.name = self
            .types
            .view_names
            .take(&format!("{}As{name}", if is_sized { "" } else { "Unsized" }));
        Some(view)
    }

    fn forwarding_impls(&self, of: &Path, bound_text: &str) -> Option<Vec<ImplCode>> {
        let head = ImplHead {
            params: format!("T: ?Sized + {bound_text}"),
            arguments: "'_, T".into(),
            predicates: Code::new(),
        };
        let family = self.with_supertraits(&[bound(of.clone())]);
        let mut impls = Vec::new();
        for path in &family {
            let definition = self.world.trait_(&path.id).ok()?;
            let covers_wrapper = |it: &Impl| {
                let asked = crate::plan::solve::bounds_on(&it.self_type, &it.generics.predicates);
                matches!(it.self_type, Type::Param(_))
                    && traits(&asked).all(|it| {
                        it.is_auto()
                            || it.is(SIZED)
                            || it.types().next().is_some()
                            || family.iter().any(|own| own.id == it.id)
                    })
            };
            if path.is(SEND) && family.iter().any(|it| it.is(SYNC))
                || path.is(SYNC)
                || path.is(UNPIN)
            {
                continue;
            }
            let is_plain = definition.types.is_empty()
                && definition.consts.is_empty()
                && !definition.is_unsafe
                && !is_static(&definition.supertraits);
            if !is_plain
                || (is_given(path) && !path.is(DEBUG) && !path.is(DISPLAY))
                || self.world.impls_of(&path.id).iter().any(covers_wrapper)
            {
                return None;
            }
            let of = self.speller().path(path).ok()?;
            let member = Member { path: path.clone(), definition };
            let functions = member
                .definition
                .methods
                .iter()
                .map(|it| self.forwarding(&of, &it.fold(&mut member.substitution())));
            let functions = functions.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
            impls.push(ImplCode { head: head.clone(), of, functions, ..ImplCode::default() });
        }
        Some(impls)
    }

    /// Nothing for a provided method that a formatter could not call.
    fn forwarding(&self, of: &str, method: &Method) -> Option<Option<FunctionCode>> {
        let needs_size = method
            .generics
            .predicates
            .iter()
            .any(|it| it.subject() == Some(&Type::Implementor) && it.asks_for_trait());
        let is_callable = !needs_size
            && matches!(&method.receiver, Some(Type::Ref(_, Mutability::Shared, it)) if **it == Type::Implementor);
        if !is_callable && method.body.is_some() {
            return Some(None);
        }
        if method.is_unsafe
            || method.output.has_impl_trait()
            || method.generics.params.iter().any(|it| it.name == "T")
        {
            return None;
        }
        let values: Code = method.params.iter().map(|it| format!(", {}", it.name)).collect();
        let body = match is_callable {
            true => format!("<T as {of}>::{}(self.0{values})", method.name),
            false => "::core::unreachable!(\"a formatter has only a shared reference\")".into(),
        };
        Some(Some(FunctionCode {
            cfg: cfg(&method.gates),
            signature: self.declaration(method, |_| false).ok()?,
            body,
        }))
    }
}
