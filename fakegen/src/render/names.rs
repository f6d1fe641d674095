//! How one generated file names each item: shortly, with an import, where that cannot clash.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::variables::Import;
use super::{Shared, text};
use crate::model::{FakeId, Impl, ItemId, Origin, Type};
use crate::plan::{Cfgs, Condition, PRELUDE, Placed, PlanWorld, is_in_prelude, runtime_item};

/// What every file has from `support` besides the prelude. An import of the same name hides it.
const OF_RUNTIME: [&str; 7] = ["Arg", "Async", "Call", "Lends", "Mut", "Own", "Ref"];
/// The traits of std's prelude that generated code can do without, if the user has the name.
const OF_STD: [&str; 16] = [
    "AsMut",
    "AsRef",
    "Copy",
    "Default",
    "DoubleEndedIterator",
    "Drop",
    "Eq",
    "ExactSizeIterator",
    "Extend",
    "From",
    "Into",
    "IntoIterator",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "ToOwned",
];

/// Writes the code at one place in one file.
#[derive(Clone)]
pub(crate) struct Names<'a> {
    pub shared: &'a Shared<'a>,
    pub world: &'a PlanWorld<'a>,
    pub place: Place,
    /// When the code is compiled. An import is there whenever some use of it is.
    condition: Condition,
    /// What to write for `Self` where that keyword means something else.
    pub implementor: Option<Type>,
    /// Whether an `impl Trait` is written so that it means what it does in edition 2024.
    pub(super) captures_all: bool,
    claims: Rc<RefCell<BTreeMap<String, Claim>>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Fake(FakeId),
    Recipes,
    Tables,
    /// A doc comment, where each item goes by its own name.
    Prose,
}

/// What a name means in the file.
#[derive(Clone)]
enum Claim {
    /// Something that the file declares.
    Declared,
    /// An item that is in scope anyway.
    InScope(ItemId),
    /// The item at this path.
    Imported(Vec<String>, Condition),
}

pub(crate) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// The tokens of what the model holds as text: a constant, a lifetime or a `cfg` predicate.
pub(crate) fn tokens(source: &str) -> TokenStream {
    source.parse().unwrap_or_else(|_| quote!(::core::compile_error!(#source)))
}

/// The predicate of a `#[cfg(..)]`, if one is needed.
pub(crate) fn cfg(condition: &Condition) -> Option<String> {
    let combine = |operator: &str, mut parts: Vec<String>| {
        if parts.len() > 1 {
            Some(format!("{operator}({})", parts.join(", ")))
        } else {
            parts.pop()
        }
    };
    let ways =
        condition.0.iter().map(|way| combine("all", way.iter().map(|it| it.0.clone()).collect()));
    combine("any", ways.collect::<Option<_>>()?)
}

pub(crate) fn cfg_of(cfgs: &Cfgs) -> Option<String> {
    cfg(&Condition([cfgs.clone()].into()))
}

impl<'a> Names<'a> {
    /// For a file that has items or type parameters with the names `declared`.
    pub fn new(
        shared: &'a Shared<'a>,
        place: Place,
        declared: impl IntoIterator<Item = String>,
    ) -> Self {
        let prelude = PRELUDE.into_iter().chain(["None", "Err"]).map(String::from);
        let claims = prelude.chain(declared).map(|name| (name, Claim::Declared)).collect();
        let condition = Condition([Cfgs::new()].into());
        Self {
            shared,
            world: shared.world,
            implementor: None,
            captures_all: false,
            place,
            condition,
            claims: Rc::new(RefCell::new(claims)),
        }
    }

    /// For an item with this condition.
    pub fn when(&self, condition: &Condition) -> Self {
        Self { condition: condition.clone(), ..self.clone() }
    }

    /// For code that is under these `cfg`s too.
    pub fn under(&self, cfgs: &Cfgs) -> Self {
        self.when(&Condition(self.condition.0.iter().map(|way| way | cfgs).collect()))
    }

    /// A type, or an item of std or the runtime such as `std::rc::Rc::new`.
    pub fn item(&self, id: &ItemId) -> TokenStream {
        let (owner, last) = id.path.rsplit_once("::").unwrap_or_default();
        let is_member =
            owner.rsplit("::").next().is_some_and(|it| it.starts_with(char::is_uppercase));
        match (id.std_path(), last) {
            (Some(_), "Ok" | "None") => tokens(last),
            (Some(_), _) if is_member => {
                let (owner, last) = (self.item(&ItemId::std(owner)), ident(last));
                quote!(#owner::#last)
            }
            _ => self.named(id, true),
        }
    }

    pub fn trait_(&self, id: &ItemId) -> TokenStream {
        // In scope, a trait that every type has could take over a call to the runtime.
        let is_blanket = |it: &Impl| matches!(it.self_type, Type::Param(_));
        self.named(
            id,
            self.place == Place::Prose
                || is_in_prelude(id)
                || !self.world.impls_of(id).iter().any(is_blanket),
        )
    }

    pub fn runtime(&self, name: &str) -> TokenStream {
        self.item(&runtime_item(name))
    }

    pub fn std(&self, path: &str) -> TokenStream {
        self.item(&ItemId::std(path))
    }

    fn named(&self, id: &ItemId, may_import: bool) -> TokenStream {
        let name = id.name();
        // These mean little without their module, as in `io::Result`.
        let is_vague = id.origin == Origin::Std && ["Error", "Result"].contains(&name);
        let is_in_scope = match id.origin {
            Origin::Runtime => OF_RUNTIME.contains(&name) && !self.shared.has_old_templates,
            Origin::Std => OF_STD.contains(&name),
            _ => false,
        };
        let path = match (id.origin, self.place) {
            _ if is_in_prelude(id) || id.origin == Origin::Runner => return tokens(name),
            (_, Place::Prose) => {
                return tokens(if is_vague { &id.path["std::".len()..] } else { name });
            }
            _ if is_in_scope && self.claim(name, Claim::InScope(id.clone())) => {
                return tokens(name);
            }
            (Origin::Runtime, _) => return tokens(&format!("rt::{name}")),
            (Origin::Fake(fake), _) => self.path_to_fake(fake),
            _ => self
                .world
                .import(id)
                .map_or_else(|_| id.path.split("::").map(String::from).collect(), |it| it.segments),
        };
        // Locals are in lower case and constants in capitals, so only a name with both is safe.
        let short = path
            .last()
            .filter(|it| it.starts_with(char::is_uppercase) && it.contains(char::is_lowercase));
        match short {
            Some(short) if may_import && !is_vague && path.len() > 1 => self.import(short, &path),
            _ => self.full(&path),
        }
    }

    /// `name` if it can stand for `path` in this file, and otherwise the whole path.
    pub fn import(&self, name: &str, path: &[String]) -> TokenStream {
        let is_ambiguous = (path[0] == "std" && self.shared.renames_to_std)
            || self.world.everywhere().contains(&path[0]);
        let has_imports =
            !self.shared.has_old_templates && !self.world.is_edition_2015() && !is_ambiguous;
        let claim = Claim::Imported(path.to_vec(), Condition::default());
        if has_imports && self.claim(name, claim) { tokens(name) } else { self.full(path) }
    }

    /// Whether the name has this meaning, which it gets if it had none.
    fn claim(&self, name: &str, claim: Claim) -> bool {
        let mut claims = self.claims.borrow_mut();
        match (claims.entry(name.into()).or_insert_with(|| claim.clone()), claim) {
            (Claim::InScope(known), Claim::InScope(id)) => *known == id,
            (Claim::Imported(known, condition), Claim::Imported(path, _)) if *known == path => {
                self.condition.0.iter().for_each(|way| _ = condition.widen(way));
                true
            }
            _ => false,
        }
    }

    /// A module, by its whole path.
    pub fn module(&self, path: &[String]) -> TokenStream {
        self.full(path)
    }

    fn full(&self, path: &[String]) -> TokenStream {
        // Under `everywhere`, a dependency's own name leads to its doubles.
        if path[0] != "std" && self.world.everywhere().contains(&path[0]) {
            let shared = tokens(&super::everywhere::shared_crate(&path[0]));
            let segments = path.iter().map(|segment| ident(segment));
            return quote!(#shared::real #(::#segments)*);
        }
        // In edition 2015, a leading `::` means the crate's own root.
        let is_extern = path.len() > 1
            && !matches!(&*path[0], "crate" | "std" | "super")
            && !self.world.is_edition_2015();
        let (root, segments) = (is_extern.then(|| quote!(::)), path.iter().map(|it| ident(it)));
        quote!(#root #(#segments)::*)
    }

    fn path_to_fake(&self, fake: FakeId) -> Vec<String> {
        let layout = &self.shared.plan.layout;
        let Placed { modules, name, .. } = &layout.fakes[&fake];
        let own = match self.place {
            Place::Fake(own) if own == fake => return vec![name.clone()],
            Place::Fake(own) => layout.fakes[&own].modules.as_slice(),
            _ => &[],
        };
        let common = own.iter().zip(modules).take_while(|(a, b)| a == b).count();
        // Edition 2015 gets no imports, and a double of functions repeats its signatures in an inner
        // module, where `super` means something else. Both modules have `fakes` from a glob.
        let has_inner_module = matches!(self.place, Place::Fake(own)
            if layout.fakes[&own].fake.double.as_ref().is_some_and(|doubling| doubling.double.real.is_none()));
        let has_glob = !self.shared.has_old_templates && own.len() + modules.len() > 0;
        let (start, rest) = match own.len() - common + 1 {
            _ if has_inner_module && has_glob && self.world.is_edition_2015() => {
                (vec!["fakes"], &modules[..])
            }
            3.. if !self.shared.has_old_templates => {
                (vec!["super", &layout.support, "fakes"], &modules[..])
            }
            levels => (vec!["super"; levels], &modules[common..]),
        };
        start.into_iter().map(String::from).chain(rest.iter().chain([name]).cloned()).collect()
    }

    /// The file's `use` items, for its template. To be asked for last.
    pub fn imports(&self) -> Vec<Import> {
        let mut groups: BTreeMap<_, Vec<Ident>> = BTreeMap::new();
        for (name, claim) in self.claims.borrow().iter() {
            if let Claim::Imported(path, condition) = claim {
                let rank =
                    ["std", "", "crate", "super"].iter().position(|it| *it == path[0]).unwrap_or(1);
                groups
                    .entry((cfg(condition), rank, path[..path.len() - 1].to_vec()))
                    .or_default()
                    .push(ident(name));
            }
        }
        let imports = groups.into_iter().map(|((cfg, rank, module), names)| {
            let is_hidden =
                rank == 1 && ["rt", "fakes", "distances", "recipes"].contains(&&*module[0]);
            let (root, module) = (is_hidden.then(|| quote!(::)), module.iter().map(|it| ident(it)));
            Import { cfg, tree: text(quote!(#root #(#module)::*::{#(#names),*})) }
        });
        imports.collect()
    }
}
