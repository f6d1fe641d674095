//! Reads every `#[automock]` and `mock!` of a workspace.

use std::collections::BTreeMap;

use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::{Attribute, FnArg, GenericParam, Generics, ImplItem, Item, Signature, TraitItem};

use super::attributes::{self, Found};
use super::mock::{Implemented, Method, Mock, Parameter, Subject};
use super::mock_macro::MockMacro;
use crate::source::{
    Definition, File, FileId, Import, ModuleId, Resolved, Sources, Span, Token, cfgs_of,
    imports_of, span_of, visit_lists,
};

pub fn mocks_in(sources: &Sources) -> Vec<Mock> {
    let mut mocks = Vec::new();
    for (id, module) in sources.modules() {
        let mut reader = Reader { sources, module: id, local: None, mocks: &mut mocks };
        module.items.iter().for_each(|item| reader.visit_item(item));
    }
    // A file that several tests include is read once for each.
    mocks.sort_by_key(|mock| (mock.file, mock.span.start));
    mocks.dedup_by_key(|mock| (mock.file, mock.span.start));
    for (id, file) in sources.files() {
        for tokens in file.doctests.iter().chain([&file.tokens]) {
            visit_lists(tokens, &mut |list| add_unreadable(list, id, &mut mocks));
        }
    }
    mocks
}

/// Adds the declarations among these tokens that the syntax tree does not have as items.
fn add_unreadable(list: &[Token], file: FileId, mocks: &mut Vec<Mock>) {
    for (at, token) in list.iter().enumerate() {
        let named = match (&list[at + 1..], token.brackets()) {
            ([bang, body, ..], _) if token.is_word("mock") && bang.is('!') => {
                let body = body.braces().or(body.parentheses()).unwrap_or_default();
                body.iter().find(|token| token.word().is_some_and(|word| word != "pub"))
            }
            (rest, Some(attribute)) if Token::mention(attribute, "automock") => {
                let is_keyword =
                    |token: &Token| ["trait", "impl", "mod"].iter().any(|word| token.is_word(word));
                rest.iter()
                    .skip_while(|token| !is_keyword(token))
                    .skip(1)
                    .find(|token| token.word().is_some())
            }
            _ => continue,
        };
        if mocks.iter().all(|mock| mock.file != file || !mock.span.contains(&token.span.start)) {
            let reason =
                "it is declared inside a macro, a doctest or a file that no `mod` line names";
            mocks.push(Mock {
                name: format!("Mock{}", named.and_then(Token::word).unwrap_or_default()),
                file,
                module: None,
                span: token.span.clone(),
                attributes: Vec::new(),
                cfgs: Vec::new(),
                condition: None,
                visibility: String::new(),
                parameters: Vec::new(),
                subject: Err(reason.into()),
                methods: Vec::new(),
            });
        }
    }
}

struct Reader<'s> {
    sources: &'s Sources,
    module: ModuleId,
    /// Inside a function's body, the imports there.
    local: Option<Vec<Import>>,
    mocks: &'s mut Vec<Mock>,
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &Item) {
        let mock = match item {
            Item::Trait(item) => self.of_trait(item),
            Item::Impl(item) => self.of_impl(item),
            // A module's items are read with that module.
            Item::Mod(item) => return self.mocks.extend(self.of_module(item)),
            Item::Macro(item) => self.of_macro(&item.mac, &item.attrs, span_of(item)),
            _ => None,
        };
        self.mocks.extend(mock);
        visit::visit_item(self, item);
    }

    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.mocks.extend(self.of_macro(&statement.mac, &statement.attrs, span_of(statement)));
    }

    fn visit_block(&mut self, block: &syn::Block) {
        let outer = self.local.clone();
        for statement in &block.stmts {
            let imports = if let syn::Stmt::Item(Item::Use(item)) = statement {
                imports_of(item)
            } else {
                Vec::new()
            };
            self.local.get_or_insert_default().extend(imports);
        }
        visit::visit_block(self, block);
        self.local = outer;
    }
}

impl<'s> Reader<'s> {
    fn file(&self) -> &'s File {
        &self.sources[self.sources[self.module].file]
    }

    fn source(&self, syntax: &impl syn::spanned::Spanned) -> String {
        self.file().text.get(span_of(syntax)).unwrap_or_default().to_owned()
    }

    fn resolve(&self, path: &syn::Path) -> Vec<Resolved> {
        let words = Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string()));
        self.sources.resolve(self.module, self.local.as_deref().unwrap_or_default(), &words)
    }

    fn mock(
        &self,
        name: String,
        span: Span,
        attributes: &[Attribute],
        generics: &Generics,
        subject: Subject,
    ) -> Mock {
        let parameter = |parameter: &GenericParam| match parameter {
            GenericParam::Type(it) => {
                Some(Parameter { name: it.ident.to_string(), declaration: it.ident.to_string() })
            }
            GenericParam::Const(it) => Some(Parameter {
                name: it.ident.to_string(),
                declaration: format!("const {}: {}", it.ident, self.source(&it.ty)),
            }),
            GenericParam::Lifetime(_) => None,
        };
        Mock {
            name: name.replace("r#", ""),
            file: self.sources[self.module].file,
            module: Some(self.module),
            span,
            attributes: Vec::new(),
            cfgs: cfgs_of(attributes, self.file()),
            condition: None,
            visibility: String::new(),
            parameters: generics.params.iter().filter_map(parameter).collect(),
            subject: Ok(subject),
            methods: Vec::new(),
        }
    }

    /// Completes a mock that an attribute declares. `members` has the attributes of each method.
    fn with_attribute<'a>(
        &self,
        mut mock: Mock,
        automock: Found,
        members: impl Iterator<Item = &'a Vec<Attribute>>,
    ) -> Mock {
        let concretized =
            members.flat_map(|attributes| attributes::find(attributes, "concretize", self.file()));
        mock.attributes = concretized.map(|found| found.span).chain([automock.span]).collect();
        mock.condition = automock.condition;
        if self.local.is_some() {
            mock.subject = Err(
                "its item is declared inside a function, where the fakes cannot name it".into(),
            );
        }
        mock
    }

    fn automock(&self, attributes: &[Attribute]) -> Option<(Found, bool)> {
        let automock = attributes::find(attributes, "automock", self.file()).pop()?;
        // Attributes are expanded from the top down.
        let expanded = attributes::find(attributes, "async_trait", self.file());
        let sees_async_fn = expanded.iter().all(|other| other.position >= automock.position);
        Some((automock, sees_async_fn))
    }

    fn of_trait(&self, item: &syn::ItemTrait) -> Option<Mock> {
        let (automock, sees_async_fn) = self.automock(&item.attrs)?;
        let (mut name, mut types) = (item.ident.to_string(), BTreeMap::new());
        // The arguments read `type Item = u32;` or `target = SendStore`.
        let settings = |input: ParseStream| {
            while !input.is_empty() {
                let is_type = input.parse::<Option<syn::Token![type]>>()?.is_some();
                let key = input.parse::<syn::Ident>()?;
                input.parse::<syn::Token![=]>()?;
                let value = self.source(&input.parse::<syn::Type>()?);
                if is_type {
                    _ = types.insert(key.to_string(), value)
                } else {
                    name = value
                }
                input.parse::<Option<syn::Token![;]>>()?;
                input.parse::<Option<syn::Token![,]>>()?;
            }
            Ok(())
        };
        let is_understood = settings.parse2(automock.arguments.clone()).is_ok();
        let mut mock = self.mock(
            format!("Mock{name}"),
            span_of(item),
            &item.attrs,
            &item.generics,
            Subject::Traits(Vec::new()),
        );
        let meanings = vec![Resolved::Item(Definition { module: self.module, name: name.clone() })];
        let arguments = mock.parameters.iter().map(|parameter| parameter.name.clone()).collect();
        let methods = item.items.iter().filter_map(|member| {
            if let TraitItem::Fn(method) = member { Some(method) } else { None }
        });
        mock.methods = methods
            .clone()
            .map(|method| self.method(&method.sig, Some(&name), sees_async_fn))
            .collect();
        mock.visibility = self.source(&item.vis);
        mock.subject = match is_understood {
            true => Ok(Subject::Traits(vec![Implemented {
                name,
                meanings,
                arguments,
                types,
                consts: BTreeMap::new(),
            }])),
            false => Err("the arguments of its `#[automock]` are not understood".into()),
        };
        Some(self.with_attribute(mock, automock, methods.map(|method| &method.attrs)))
    }

    fn of_impl(&self, item: &syn::ItemImpl) -> Option<Mock> {
        let (automock, sees_async_fn) = self.automock(&item.attrs)?;
        let syn::Type::Path(self_type) = &*item.self_ty else { return None };
        let name = format!("Mock{}", self_type.path.segments.last()?.ident);
        let mut mock = self.mock(
            name,
            span_of(item),
            &item.attrs,
            &item.generics,
            Subject::Struct(self.resolve(&self_type.path)),
        );
        let owner = item.trait_.as_ref().and_then(|(path, _)| self.declared_name(path));
        let methods = item.items.iter().filter_map(|member| {
            if let ImplItem::Fn(method) = member { Some(method) } else { None }
        });
        mock.methods = methods
            .clone()
            .map(|method| self.method(&method.sig, owner.as_ref(), sees_async_fn))
            .collect();
        mock.visibility = "pub".into();
        Some(self.with_attribute(mock, automock, methods.map(|method| &method.attrs)))
    }

    fn of_module(&self, item: &syn::ItemMod) -> Option<Mock> {
        let (automock, _) = self.automock(&item.attrs)?;
        let subject = Subject::Module(self.sources.child(self.module, &item.ident.to_string())?);
        let mut mock = self.mock(
            format!("mock_{}", item.ident),
            span_of(item),
            &item.attrs,
            &Generics::default(),
            subject,
        );
        let mut attributes = Vec::new();
        for member in &item.content.as_ref()?.1 {
            let foreign = if let Item::ForeignMod(block) = member { &block.items[..] } else { &[] };
            let foreign = foreign.iter().filter_map(|it| {
                if let syn::ForeignItem::Fn(it) = it { Some((&it.sig, &it.attrs)) } else { None }
            });
            let own = if let Item::Fn(function) = member {
                Some((&function.sig, &function.attrs))
            } else {
                None
            };
            for (signature, own_attributes) in foreign.chain(own) {
                mock.methods.push(self.method(signature, None, true));
                attributes.push(own_attributes);
            }
        }
        mock.visibility = self.source(&item.vis);
        Some(self.with_attribute(mock, automock, attributes.into_iter()))
    }

    fn of_macro(&self, call: &syn::Macro, attributes: &[Attribute], span: Span) -> Option<Mock> {
        call.path.segments.last().filter(|last| last.ident == "mock")?;
        let MockMacro { visibility, name, generics, methods, impls } = call.parse_body().ok()?;
        let mut all =
            Vec::from_iter(methods.iter().map(|signature| self.method(signature, None, true)));
        let mut traits = Vec::new();
        for block in &impls {
            let last = block.path.segments.last()?;
            let (owner, arguments) =
                (self.declared_name(&block.path)?, self.type_arguments(&last.arguments));
            all.extend(
                block.methods.iter().map(|signature| self.method(signature, Some(&owner), true)),
            );
            let types =
                block.types.iter().map(|it| (it.ident.to_string(), self.source(&it.ty))).collect();
            let consts = block
                .consts
                .iter()
                .map(|it| (it.ident.to_string(), self.source(&it.expr)))
                .collect();
            traits.push(Implemented {
                name: owner,
                meanings: self.resolve(&block.path),
                arguments,
                types,
                consts,
            });
        }
        // Methods of its own can only be those of a struct.
        let subject = if methods.is_empty() && !traits.is_empty() {
            Subject::Traits(traits)
        } else {
            Subject::Struct(self.resolve(&name.clone().into()))
        };
        let mock = self.mock(format!("Mock{name}"), span, attributes, &generics, subject);
        Some(Mock { methods: all, visibility: self.source(&visibility), ..mock })
    }

    /// The name under which a trait is declared, as `Timer` is for an import `Timer as Countdown`.
    fn declared_name(&self, path: &syn::Path) -> Option<String> {
        match self.resolve(path).into_iter().next() {
            Some(Resolved::Item(definition)) => Some(definition.name),
            Some(Resolved::External(mut words)) => words.pop(),
            _ => Some(path.segments.last()?.ident.to_string()),
        }
    }

    fn type_arguments(&self, arguments: &syn::PathArguments) -> Vec<String> {
        let syn::PathArguments::AngleBracketed(list) = arguments else { return Vec::new() };
        let kept = list
            .args
            .iter()
            .filter(|argument| !matches!(argument, syn::GenericArgument::Lifetime(_)));
        kept.map(|argument| self.source(argument)).collect()
    }

    fn method(&self, signature: &Signature, owner: Option<&String>, sees_async_fn: bool) -> Method {
        let parameter = |(at, input): (usize, &FnArg)| {
            let FnArg::Typed(typed) = input else { return None };
            let name = if let syn::Pat::Ident(name) = &*typed.pat {
                name.ident.to_string()
            } else {
                format!("argument{at}")
            };
            Some((name, self.source(&typed.ty)))
        };
        let result = if let syn::ReturnType::Type(_, result) = &signature.output {
            self.source(result)
        } else {
            String::new()
        };
        Method {
            name: signature.ident.to_string(),
            owner: owner.cloned(),
            has_receiver: signature.receiver().is_some(),
            parameters: signature.inputs.iter().enumerate().filter_map(parameter).collect(),
            type_parameters: signature
                .generics
                .type_params()
                .map(|parameter| parameter.ident.to_string())
                .collect(),
            result: if result == "()" { String::new() } else { result },
            is_async_fn: signature.asyncness.is_some() && sees_async_fn,
        }
    }
}
