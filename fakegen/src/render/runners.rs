//! The calls between a fake and the runner of its provided bodies.

use proc_macro2::TokenStream;
use quote::quote;

use super::{MethodCode, mapped, tokens};
use crate::model::Type;
use crate::plan::{Crossing, Mapping, Timing, self_as};

impl MethodCode<'_> {
    /// The statement that runs the provided body.
    pub(super) fn on_runner(
        &self,
        runner: &Type,
        crossing: &Crossing,
        call: &TokenStream,
    ) -> TokenStream {
        let names = &self.names;
        let value = self.across(runner, crossing, self.kept_arguments(call), false);
        match self.timing() {
            Timing::ImplFuture { is_send: true } => {
                quote!(#call = rt::answer_later(#value).outcome())
            }
            Timing::ImplFuture { is_send: false } => {
                quote!(#call = rt::answer_later_here(#value).outcome())
            }
            timing => {
                let wait = matches!(timing, Timing::AsyncFn | Timing::BoxedAsyncFn { .. })
                    .then(|| quote!(.await));
                let result = mapped(names, &crossing.result, quote!(#value #wait), None);
                quote!(return #result)
            }
        }
    }

    /// The body of a runner's method that passes its call back to the fake.
    pub fn passing_back(&self, fake: &Type, crossing: &Crossing) -> TokenStream {
        let arguments = self.method.signature.arguments.iter().map(|it| tokens(&it.name));
        let call = self.across(fake, crossing, arguments, true);
        let recast = |value| mapped(&self.names, &crossing.result, value, None);
        match self.timing() {
            Timing::AsyncFn => recast(quote!(#call.await)),
            Timing::BoxedAsyncFn { .. } if crossing.result != Mapping::Same => {
                let result = recast(quote!(#call.await));
                quote!(Box::pin(async move { #result }))
            }
            _ => recast(call),
        }
    }

    /// A call from the fake to a runner, or back.
    fn across(
        &self,
        to: &Type,
        crossing: &Crossing,
        arguments: impl Iterator<Item = TokenStream>,
        names_all: bool,
    ) -> TokenStream {
        let receiver = crossing.receiver.iter().map(|it| (it, quote!(self)));
        let values = receiver.chain(crossing.arguments.iter().zip(arguments));
        let values = values.map(|(mapping, value)| mapped(&self.names, mapping, value, None));
        let of = self.trait_().fold(&mut self_as(to));
        let (to, of) = (self.names.ty(to), self.names.bound(&of));
        self.forwarded(quote!(<#to as #of>), names_all).call(values)
    }
}
