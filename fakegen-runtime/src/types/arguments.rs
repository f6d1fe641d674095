//! The arguments of one call, together with the method that describes them.

#![allow(unsafe_code)]

use super::{Described, Method, Parts, Passing};
use crate::erased::{Bytes, Bytewise, Confined, Peek, Stored, Value};

/// The arguments of a call under way. What they borrow lasts for `'a`, which ends with the call.
pub(crate) struct Arguments<'s, 'a> {
    method: &'static Method,
    values: &'s mut [Value<'a>],
}

impl<'s> Arguments<'s, 'static> {
    /// For a method that takes everything by value. Each use of such a value checks its type.
    #[inline]
    pub(crate) fn owned(method: &'static Method, values: &'s mut [Value<'static>]) -> Self {
        assert!(method.params.iter().all(|param| param.passing == Passing::Value));
        Self { method, values }
    }
}

impl<'s, 'a> Arguments<'s, 'a> {
    /// # Safety
    /// Each value is of the type that the method's parameter in its place describes.
    #[inline(always)]
    pub(crate) unsafe fn new(method: &'static Method, values: &'s mut [Value<'a>]) -> Self {
        Self { method, values }
    }

    #[inline(always)]
    pub(crate) fn method(&self) -> &'static Method {
        self.method
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether a part of a rule has taken the argument.
    pub(crate) fn is_taken(&self, at: usize) -> bool {
        self.values[at].is_empty()
    }

    pub(crate) fn first_taken(&self) -> Option<usize> {
        self.values.iter().position(Value::is_empty)
    }

    /// The argument or, if it is a reference, what it refers to.
    #[inline(always)]
    pub(crate) fn peek(&self, at: usize) -> Peek<'_> {
        let (param, value) = (&self.method.params[at], &self.values[at]);
        match param.passing {
            Passing::Value => value.peek(),
            // SAFETY: the parameter says that it is a reference to the type of its table.
            Passing::Reference | Passing::Unique => unsafe { value.peek_behind(param.table.key) },
        }
    }

    /// Whether each of them is a number or a string, and so has `bytes`.
    #[inline(always)]
    pub(crate) fn are_all_bytewise(&self) -> bool {
        let (params, mut at) = (self.method.params, 0);
        while at < params.len() {
            if let Bytewise::No = params[at].table.bytewise {
                return false;
            }
            at += 1;
        }
        true
    }

    /// The bytes of what `peek` gives. Panics unless that is a number or a string.
    pub(crate) fn bytes(&self, at: usize) -> Bytes<'_> {
        let (param, value) = (&self.method.params[at], &self.values[at]);
        // SAFETY: the compiler gave the table its `bytewise`, and the parameter says whether the
        // argument is a reference to the type of that table.
        unsafe {
            match param.passing {
                Passing::Value => value.bytes(param.table.key, param.table.bytewise),
                Passing::Reference | Passing::Unique => value.bytes_behind(param.table.bytewise),
            }
        }
    }

    pub(crate) fn peek_all(&self) -> Vec<Peek<'_>> {
        let mut all = Vec::with_capacity(self.len());
        while all.len() < self.len() {
            all.push(self.peek(all.len()));
        }
        all
    }

    /// As `peek`, with the table that knows most about it.
    #[inline(always)]
    pub(crate) fn described(&self, at: usize) -> Described<'_> {
        // SAFETY: the table is that of this argument's parameter.
        unsafe { Described::new(self.method.params[at].table, self.peek(at)) }
    }

    /// Takes the argument itself, if it is owned and can outlive the call.
    #[inline(always)]
    pub(crate) fn store(&mut self, at: usize) -> Option<Stored> {
        let param = &self.method.params[at];
        let table = param.table.best();
        if !matches!(param.passing, Passing::Value) || table.may_borrow() {
            return None;
        }
        // SAFETY: its table says that it borrows nothing, and how far it can be shared.
        Some(unsafe { self.values[at].detach().outlive().confine(table.best_sharing()) })
    }

    /// The arguments for one closure. An owned one is cloned unless this closure is the last.
    pub(crate) fn share(&mut self, is_last: bool) -> Vec<Value<'_>> {
        let mut shares = Vec::with_capacity(self.values.len());
        for (param, value) in self.method.params.iter().zip(&mut *self.values) {
            let clone = match param.passing {
                Passing::Reference => {
                    // SAFETY: the parameter says that it is a shared reference, or one whose
                    // lifetime occurs nowhere else in the signature, which a closure cannot keep.
                    shares.push(unsafe { value.reborrow() });
                    continue;
                }
                // SAFETY: the table is that of this argument's parameter, and a clone borrows
                // only what its original does, which lasts for `'a`.
                Passing::Value if !is_last => unsafe {
                    Described::new(param.table, value.peek()).duplicate().map(|it| it.outlive())
                },
                Passing::Value | Passing::Unique => None,
            };
            shares.push(clone.unwrap_or_else(|| value.detach()));
        }
        shares
    }

    /// The arguments themselves, for the closure that answers the call.
    #[inline(always)]
    pub(crate) fn values(&mut self) -> &mut [Value<'a>] {
        self.values
    }

    pub(crate) fn take_all(&mut self) -> Parts<'a> {
        Parts::new(self.values.iter_mut().map(Value::detach).collect())
    }

    /// Takes the owned arguments that no rule has taken, for the future of an `async fn` to hold.
    pub(crate) fn confine_owned(&mut self) -> Vec<Confined<'a>> {
        let mut owned = Vec::new();
        for (param, value) in self.method.params.iter().zip(&mut *self.values) {
            if param.passing == Passing::Value && !value.is_empty() {
                owned.push(param.confine(value.detach()));
            }
        }
        owned
    }

    /// Whether none of them borrows, so that all could be used after the call has returned.
    #[inline]
    pub(crate) fn are_all_owned(&self) -> bool {
        let mut params = self.method.params.iter();
        params.all(|it| it.passing == Passing::Value && !it.table.best().may_borrow())
    }

    /// Takes the arguments, to wait in a future that may move to another thread.
    #[inline]
    pub(crate) fn confine_all(parts: &mut Parts<'a>, method: &Method) -> Vec<Confined<'a>> {
        let mut all = Vec::with_capacity(method.params.len());
        for param in method.params {
            all.push(param.confine(parts.next_value()));
        }
        all
    }
}
