//! The syntax inside `mock! { .. }`.

use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Generics, Ident, ImplItemConst, ImplItemType, Path, Signature, Token, Visibility,
    braced,
};

pub struct MockMacro {
    pub visibility: Visibility,
    /// Without `Mock`.
    pub name: Ident,
    pub generics: Generics,
    /// Those that belong to no trait.
    pub methods: Vec<Signature>,
    pub impls: Vec<TraitBlock>,
}

/// `impl Trait for Name { .. }`, whose methods have no bodies.
pub struct TraitBlock {
    pub path: Path,
    pub methods: Vec<Signature>,
    pub types: Vec<ImplItemType>,
    pub consts: Vec<ImplItemConst>,
}

impl Parse for MockMacro {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.call(Attribute::parse_outer)?;
        let (visibility, name, generics): (_, Ident, _) =
            (input.parse()?, input.parse()?, input.parse()?);
        let methods = members(input, name.clone().into())?.methods;
        let mut impls = Vec::new();
        while !input.is_empty() {
            impls.push(input.parse()?);
        }
        Ok(Self { visibility, name, generics, methods, impls })
    }
}

impl Parse for TraitBlock {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.call(Attribute::parse_outer)?;
        input.parse::<Visibility>()?;
        input.parse::<Option<Token![unsafe]>>()?;
        // Before version 0.9, mockall had `trait Store { .. }` here.
        if input.parse::<Option<Token![trait]>>()?.is_some() {
            return members(input, input.parse()?);
        }
        input.parse::<Token![impl]>()?;
        input.parse::<Generics>()?;
        let path = input.parse()?;
        input.parse::<Token![for]>()?;
        input.parse::<syn::Type>()?;
        members(input, path)
    }
}

/// Reads a `where` clause if there is one, and then the members in braces.
fn members(input: ParseStream, path: Path) -> syn::Result<TraitBlock> {
    input.parse::<Option<syn::WhereClause>>()?;
    let body;
    braced!(body in input);
    let mut block = TraitBlock { path, methods: Vec::new(), types: Vec::new(), consts: Vec::new() };
    while !body.is_empty() {
        body.call(Attribute::parse_outer)?;
        body.parse::<Visibility>()?;
        if body.peek(Token![type]) {
            block.types.push(body.parse()?);
        } else if body.peek(Token![const]) && body.peek3(Token![:]) {
            block.consts.push(body.parse()?);
        } else {
            block.methods.push(body.parse::<syn::TraitItemFn>()?.sig);
        }
    }
    Ok(block)
}
